//! A glyph across its design space.

use super::Blend;
use crate::font::{GlyphPoints, Location};

/// One of the drawings between which a glyph is interpolated.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Master {
    /// Its name in a source. In a compiled font, that of the instance there, or else its location.
    pub name: String,
    /// Where it lies.
    pub location: Location,
    /// The drawing.
    pub points: GlyphPoints,
    pub(crate) coords: Vec<f64>,
}

/// A glyph whose masters match.
#[derive(Clone, Debug)]
pub(crate) struct VariableGlyph {
    /// The glyph at the default location.
    pub default: GlyphPoints,
    /// Its [values](GlyphPoints::values).
    pub blend: Blend,
}

impl VariableGlyph {
    pub fn at(&self, coords: &[f64]) -> GlyphPoints {
        self.default.with_values(&self.blend.at(coords))
    }
}
