//! Fills and strokes, and the paint that they use.

use kurbo::{Cap, Join};

use super::Color;
use crate::FillRule;

/// A solid colour with an opacity. Gradients and patterns are reduced to their mean colour.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Paint {
    /// The colour. For a gradient or a pattern, its mean.
    pub color: Color,
    /// From 0, invisible, to 1, opaque. It includes the opacity of every group around the shape.
    pub opacity: f64,
    /// Whether the colour stands for a gradient or a pattern.
    pub is_mean: bool,
    /// Whether a blend mode mixes it with what lies under it, which it then doesn't hide.
    pub is_blended: bool,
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

/// The paint along an outline. Lengths are in the shape's own coordinates.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[doc(alias("StrokeOptions", "StrokeStyle"))]
pub struct Stroke {
    /// The colour.
    pub paint: Paint,
    /// The width. Zero is a hairline.
    pub width: f64,
    /// The shape of open ends.
    pub cap: Cap,
    /// The shape of corners.
    pub join: Join,
    /// The limit on a miter's length, as a multiple of the width.
    pub miter_limit: f64,
    /// Whether a longer miter is cut off at the limit, as with SVG's `miter-clip`. Otherwise it
    /// becomes a bevel.
    pub clips_miter: bool,
    /// The lengths of dashes and gaps in turn. Empty for a solid stroke.
    #[doc(alias("dash_pattern", "dasharray"))]
    pub dashes: Vec<f64>,
    /// How far into the dashes each subpath starts.
    pub dash_offset: f64,
}

impl From<Color> for Paint {
    fn from(color: Color) -> Self {
        Self {
            color,
            opacity: 1.0,
            is_mean: false,
            is_blended: false,
        }
    }
}

impl Fill {
    /// A fill with this paint and rule.
    pub fn new(paint: impl Into<Paint>, rule: FillRule) -> Self {
        Self {
            paint: paint.into(),
            rule,
        }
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
            clips_miter: false,
            dashes: Vec::new(),
            dash_offset: 0.0,
        }
    }
}
