//! A stroke's style together with its corners.

use std::f64::consts::SQRT_2;

use kurbo::{Cap, Join, Stroke};

use super::Corners;

/// A [`Stroke`], and the [`Corners`] that stand in place of its join. A bare `&Stroke` converts to
/// this, and so does a pair of both, as for SVG 2's `miter-clip`.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct StrokeStyle<'a> {
    /// The width, the caps and the dashes.
    pub stroke: &'a Stroke,
    /// The joins.
    pub corners: Corners,
}

impl StrokeStyle<'_> {
    /// The furthest that the stroke extends from its path.
    pub(super) fn reach(&self) -> f64 {
        let is_square = self.stroke.start_cap == Cap::Square || self.stroke.end_cap == Cap::Square;
        let caps = if is_square { SQRT_2 } else { 1.0 };
        let joins = match self.corners.join {
            // The corners of a clipped miter lie up to half the width to its sides.
            Join::Miter => (self.corners.miter_limit.powi(2) + 1.0).sqrt(),
            Join::Round | Join::Bevel => 1.0,
        };
        self.stroke.width / 2.0 * joins.max(caps)
    }
}

impl<'a> From<&'a Stroke> for StrokeStyle<'a> {
    fn from(stroke: &'a Stroke) -> Self {
        (stroke, stroke.into()).into()
    }
}

impl<'a> From<(&'a Stroke, Corners)> for StrokeStyle<'a> {
    fn from((stroke, corners): (&'a Stroke, Corners)) -> Self {
        Self { stroke, corners }
    }
}
