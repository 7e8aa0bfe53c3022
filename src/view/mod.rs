//! What people look at: previews, glyph sheets, explanations and web pages.

mod explain;
#[cfg(feature = "font")]
mod glyph_page;
#[cfg(feature = "font")]
mod glyph_sheet;
mod picture;
pub(crate) mod plot_page;
pub(crate) mod preview;
mod shade;
mod template;

pub use explain::Explanation;
#[cfg(feature = "font")]
pub use glyph_page::{GlyphPage, PageEntry, glyph_page};
#[cfg(feature = "font")]
pub use glyph_sheet::GlyphOverlay;
pub use picture::Picture;
pub use shade::shade;
