//! Reads fonts, checks their outlines, compares their versions and sets text in them.
//!
//! A [`FontFile`] holds a compiled font or a designer's source, and gives a [`Font`] at one
//! location of its design space. From that come a [`Glyph`]'s curves, its stored [`GlyphPoints`],
//! the [`Finding`]s of a check and the [`Changes`] since another version. [`set_text`] sets text in
//! such a font or in a [`StrokeFont`].
//!
//! Outlines are in font units with y up, and keep the segments that the font has.
//!
//! ```
//! use loftsman::font::{CheckOptions, FontFile};
//!
//! let file = FontFile::new(dejavu::sans::regular().to_vec())?;
//! let font = file.font(0)?;
//! let glyph = font.glyph(font.glyph_for_char('o')?)?;
//! assert_eq!(glyph.outline.subpaths().count(), 2);
//! assert!(font.check(&glyph, &CheckOptions::default()).is_empty());
//! # Ok::<(), loftsman::font::FontError>(())
//! ```

// A baseline is TOML, and the `output` feature brings the crates for that.
#[cfg(feature = "output")]
mod baseline;
mod binary;
mod changes;
mod check;
mod color;
pub(crate) mod design;
mod error;
mod face;
mod file;
mod finding;
mod glyph;
mod hausdorff;
mod layout;
mod location;
mod masters;
mod metrics;
mod points;
mod report;
mod rule_text;
mod rules;
mod shaping;
mod single_line;
#[cfg(feature = "font-sources")]
mod source;
mod stroke_font;
mod variation;

#[cfg(feature = "output")]
pub use baseline::Baseline;
pub use changes::{Change, ChangeKind, Changes};
pub use check::CheckOptions;
pub use design::Master;
pub use error::FontError;
pub use face::Font;
pub use file::FontFile;
pub use finding::{Finding, Rule, Severity};
pub use glyph::{Glyph, GlyphId, Landmarks};
pub use layout::{Align, SetText, TextOptions, Typeface, set_text, set_text_with_fallbacks};
pub use location::{Axis, Instance, Location};
pub use metrics::Metrics;
pub use points::{Component, Contour, GlyphPoints, Node, NodeKind};
pub use report::Report;
pub use shaping::{Feature, PlacedGlyph};
pub use stroke_font::StrokeFont;
