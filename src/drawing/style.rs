//! How a shape is painted.

use std::sync::Arc;

use kurbo::{Cap, Join};

use super::{Color, Pattern};

/// The fill and stroke of a shape. With neither, the shape is unpainted.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Style {
    /// The paint inside the outline.
    pub fill: Option<Fill>,
    /// The paint along the outline.
    pub stroke: Option<Stroke>,
    /// Whether the fill is painted over the stroke, and not under it.
    pub fill_on_top: bool,
    /// The tiles that the fill's paint is the mean of.
    pub fill_pattern: Option<Arc<Pattern>>,
    /// The tiles that the stroke's paint is the mean of.
    pub stroke_pattern: Option<Arc<Pattern>>,
}

/// One flat colour.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Paint {
    /// The colour. For a gradient or a pattern, its mean.
    pub color: Color,
    /// From 0, invisible, to 1, opaque, with the opacity of every group around the shape.
    pub opacity: f64,
    /// Whether the colour stands for a gradient or a pattern.
    pub is_mean: bool,
}

/// The paint inside an outline.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fill {
    /// The colour.
    pub paint: Paint,
    /// What counts as inside.
    pub rule: FillRule,
}

/// Which points are inside an outline that crosses itself or has holes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FillRule {
    /// Those that the outline winds around.
    #[default]
    NonZero,
    /// Those that it winds around an odd number of times.
    EvenOdd,
}

/// The paint along an outline. Lengths are in the shape's own coordinates.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stroke {
    /// The colour.
    pub paint: Paint,
    /// The width. Zero is a hairline.
    pub width: f64,
    /// The shape of open ends.
    pub cap: Cap,
    /// The shape of corners.
    pub join: Join,
    /// The longest miter, in widths.
    pub miter_limit: f64,
    /// The lengths of dashes and gaps in turn. Empty for a solid stroke.
    pub dashes: Vec<f64>,
    /// How far into the dashes each subpath starts.
    pub dash_offset: f64,
}

impl FillRule {
    /// Whether a point with this winding number is inside.
    pub fn fills(self, winding: i32) -> bool {
        if self == Self::EvenOdd { winding % 2 != 0 } else { winding != 0 }
    }
}

impl Style {
    /// A stroke of no width, and no fill.
    pub fn hairline(color: Color) -> Self {
        Self { stroke: Some(Stroke::new(color, 0.0)), ..Self::default() }
    }

    /// A fill, and no stroke.
    pub fn filled(color: Color, rule: FillRule) -> Self {
        Self { fill: Some(Fill::new(color, rule)), ..Self::default() }
    }

    /// Whether there is a fill or a stroke.
    pub fn is_painted(&self) -> bool {
        self.fill.is_some() || self.stroke.is_some()
    }
}

impl From<Color> for Paint {
    fn from(color: Color) -> Self {
        Self { color, opacity: 1.0, is_mean: false }
    }
}

impl Fill {
    /// A fill with this paint and rule.
    pub fn new(paint: impl Into<Paint>, rule: FillRule) -> Self {
        Self { paint: paint.into(), rule }
    }
}

impl Stroke {
    /// A solid stroke with SVG's defaults: butt caps, and miter joins up to four widths.
    pub fn new(paint: impl Into<Paint>, width: f64) -> Self {
        Self {
            paint: paint.into(),
            width,
            cap: Cap::Butt,
            join: Join::Miter,
            miter_limit: 4.0,
            dashes: Vec::new(),
            dash_offset: 0.0,
        }
    }
}
