//! What a check found in each font.

use std::path::PathBuf;

use crate::font::{Finding, FontError, Location};
use crate::job::error::Error;

/// A finding, with all that reports say of it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ListedFinding {
    /// The finding.
    pub finding: Finding,
    /// The place in the design space at which it is worst.
    pub location: Location,
    /// The name of its glyph.
    pub glyph_name: String,
    /// The file of a source that draws the glyph, and the line in it.
    pub origin: Option<(PathBuf, usize)>,
    /// The glyph's name or, if that only numbers it, its character. This outlasts a new order of
    /// the glyphs.
    pub(super) lasting_name: String,
}

/// What was found in one font.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct CheckedFont {
    /// What reports call it.
    pub title: String,
    /// The name that it gives itself.
    pub font_name: String,
    /// The name of its file.
    pub path: PathBuf,
    /// The size of its em.
    pub units_per_em: f64,
    /// How many glyphs were checked.
    pub glyph_count: usize,
    /// At how many places of the design space.
    pub location_count: usize,
    /// The faults, the most visible first.
    pub findings: Vec<ListedFinding>,
    /// How many more the baseline accepts.
    pub known: usize,
    /// Why some of its glyphs could not be read.
    pub broken: Vec<FontError>,
    /// The web page, if one is asked for.
    pub(super) page: Vec<u8>,
}

impl CheckedFont {
    /// What each of its lines in a report starts with, which is its name unless it is the only font.
    pub(super) fn lead(&self, is_only_font: bool) -> String {
        if is_only_font {
            String::new()
        } else {
            format!("{}: ", self.title)
        }
    }
}

/// A font that could not be checked. It is reported, and doesn't stop the others.
#[derive(Debug)]
#[non_exhaustive]
pub struct UnreadFont {
    /// The name of its file.
    pub name: PathBuf,
    /// Why.
    pub error: Error,
}

impl UnreadFont {
    /// The font with this name, which failed with this error.
    pub fn new(name: impl Into<PathBuf>, error: Error) -> Self {
        Self {
            name: name.into(),
            error,
        }
    }
}
