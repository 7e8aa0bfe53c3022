//! Reads the files that designers edit: UFO, designspace and Glyphs. A [`Source`] is one of the two
//! backends of a `Font`.
//!
//! Each format's reader (`ufo.rs`, `designspace.rs`, `glyphs.rs`) fills a [`Builder`], which makes
//! the model of `model.rs`. `interpolation.rs` then interpolates its glyphs on demand as a compiler
//! would, but nothing is rounded or converted, and overlaps stay. See `docs/fonts.md`, "Sources".

mod axis;
mod builder;
mod designspace;
mod files;
mod glyphs;
mod glyphs_syntax;
mod interpolation;
mod model;
mod ufo;

use std::path::Path;

pub(super) use model::{Family, Layer, Source};

use super::FontError;
#[cfg(doc)]
use builder::Builder;

type Reader = fn(&Path) -> Result<Family, FontError>;

impl Family {
    /// Chooses a reader by the path's extension, in any case.
    pub fn reader_for(path: &Path) -> Option<Reader> {
        let extension = path.extension()?.to_str()?.to_ascii_lowercase();
        match extension.as_str() {
            "ufo" => Some(ufo::open),
            "designspace" => Some(designspace::open),
            "glyphs" | "glyphspackage" => Some(glyphs::open),
            _ => None,
        }
    }

    pub fn open(path: &Path) -> Result<Self, FontError> {
        const UNKNOWN: &str =
            "a source's name ends in .ufo, .designspace, .glyphs or .glyphspackage";
        Self::reader_for(path).ok_or(FontError::BadOption(UNKNOWN))?(path)
    }
}
