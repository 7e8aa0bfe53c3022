//! The choices in reading a document.

#[cfg(feature = "svg-text")]
use super::fonts::Fonts;
use crate::drawing::Dpi;

/// How to read a document.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The size of a pixel, which is also that of a number with no unit.
    pub dpi: Dpi,
    /// Which of Inkscape's pages to read, from 1. `None` reads the first, with a warning if there
    /// are more.
    pub page: Option<std::num::NonZeroU32>,
    /// Leaves out text and labels in HTML, with no warning. Text still shapes a clip or a mask.
    pub no_text: bool,
    /// The fonts for text.
    #[cfg(feature = "svg-text")]
    pub fonts: Fonts,
}
