//! Draws curves, meshes and glyphs for people to look at.
//!
//! A [`Picture`] explains a curve or shows a sheet of glyphs, as SVG or PNG, and [`shade()`] renders
//! a mesh. With the `font` feature, `GlyphPage` writes a web page for exploring a font. None of
//! these keeps a tolerance. The previews of a plot are formats of [`output`](crate::output).

mod explain;
#[cfg(feature = "font")]
mod glyph_page;
#[cfg(feature = "font")]
mod glyph_sheet;
mod picture;
mod shade;

pub use explain::Explanation;
#[cfg(feature = "font")]
pub use glyph_page::{GlyphPage, PageEntry, glyph_page};
#[cfg(feature = "font")]
pub use glyph_sheet::GlyphOverlay;
pub use picture::Picture;
pub use shade::shade;
