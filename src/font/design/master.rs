//! A glyph across its design space: as separate [`Master`]s, or as one [`VariableGlyph`].

use super::Blend;
use crate::font::{GlyphPoints, Location};

/// One of the drawings between which a glyph is interpolated.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Master {
    /// Its name in a source. In a compiled font, it is the name of the instance that lies there, or
    /// else its location as text.
    pub name: String,
    /// Where it lies.
    pub location: Location,
    /// The drawing.
    pub points: GlyphPoints,
    /// Its location in normalised coordinates.
    pub(crate) coords: Vec<f64>,
}

/// A glyph with compatible masters, which can be interpolated at any coordinates.
#[derive(Clone, Debug)]
pub(crate) struct VariableGlyph {
    /// The glyph at the default location.
    pub default: GlyphPoints,
    /// How its [values](GlyphPoints::values) vary.
    pub blend: Blend,
}

impl VariableGlyph {
    pub fn at(&self, coords: &[f64]) -> GlyphPoints {
        self.default.with_values(&self.blend.at(coords))
    }
}
