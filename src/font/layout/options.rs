//! The choices for setting text.

use crate::font::Feature;

/// Where a line lies across its block.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli-core", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Align {
    /// On the side where its paragraph is read from.
    #[default]
    Start,
    /// On the left.
    Left,
    /// In the middle.
    Center,
    /// On the right.
    Right,
}

/// How to set text. Lengths are in any one unit, which is that of the result.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct TextOptions {
    /// The size of the em.
    pub size: f64,
    /// The width at which lines wrap. A word that is wider stays whole.
    pub width: Option<f64>,
    /// Where lines lie.
    pub align: Align,
    /// The distance between baselines, as a multiple of the font's own.
    pub line_spacing: f64,
    /// Space added between letters, except those of a script that joins them, such as Arabic.
    pub letter_spacing: f64,
    /// Space added to each space.
    pub word_spacing: f64,
    /// OpenType features. A stroke font heeds only `kern`.
    pub features: Vec<Feature>,
    /// Whether to remove the overlaps of contours, within letters and between them.
    #[doc(alias = "remove overlap")]
    pub weld: bool,
    /// Whether to treat TrueType and CFF fonts as engraving fonts, whose contours are single
    /// strokes. Each stroke is then drawn once, without an unwanted closing line. A font that
    /// clearly has ordinary outlines keeps them.
    pub single_line: bool,
}

impl Default for TextOptions {
    fn default() -> Self {
        Self {
            size: 10.0,
            width: None,
            align: Align::Start,
            line_spacing: 1.0,
            letter_spacing: 0.0,
            word_spacing: 0.0,
            features: Vec::new(),
            weld: true,
            single_line: false,
        }
    }
}
