//! What every curve in the plane can do.

use std::ops::Range;

use kurbo::{BezPath, Point, Rect, Vec2};

use super::measure::{area, features, intersect};
use super::path::conversion;
use super::point::lerp;
use super::traits::balanced_spans;
use super::{Curve, CurveError, Intersection, Outline};

/// What every [`Curve`] in the plane can do as well.
///
/// ```
/// use loftsman::{Cubic, PlaneCurve, kurbo::Point};
///
/// let looped = Cubic { points: [(30.0, 80.0), (130.0, 5.0), (-30.0, 5.0), (70.0, 80.0)].map(Point::from) };
/// let crossings = looped.self_intersections(1e-9);
/// assert_eq!((crossings.len(), crossings[0].point.x.round()), (1, 50.0));
/// ```
pub trait PlaneCurve: Curve<Point = Point> {
    /// The unit tangent turned a quarter from +x towards +y.
    fn normal(&self, t: f64) -> Option<Vec2> {
        self.tangent(t).map(Vec2::turn_90)
    }

    /// The curvature, positive where the curve bends towards its [`normal`](Self::normal).
    fn signed_curvature(&self, t: f64) -> f64 {
        let turning = |t| self.derivative(t).cross(self.second_derivative(t));
        let Range { start, end } = self.domain();
        // At rest, the side shows a little further in.
        let side = if turning(t) == 0.0 {
            turning(lerp(t, if t < end { end } else { start }, 1e-6))
        } else {
            turning(t)
        };
        self.curvature(t).copysign(side) + 0.0
    }

    /// The smallest rectangle around the curve.
    fn bounds(&self) -> Rect {
        features::bounds(balanced_spans(self))
    }

    /// The parameters at which the curvature changes sign.
    fn inflections(&self) -> Vec<f64> {
        features::inflections(balanced_spans(self).collect())
    }

    /// The area inside the curve and the line back to its start, positive if it runs from +x
    /// towards +y.
    fn signed_area(&self) -> f64 {
        area::of_spans(balanced_spans(self))
    }

    /// Where it comes within `tolerance` of `other`: crossings, tangent points and overlaps, in
    /// order along `self`.
    fn intersections(&self, other: &impl PlaneCurve, tolerance: f64) -> Vec<Intersection> {
        intersect::between(self, other, tolerance)
    }

    /// The same for the endless line through two points, whose own parameter is 0 at `from` and 1
    /// at `to`.
    fn line_intersections(&self, from: Point, to: Point, tolerance: f64) -> Vec<Intersection> {
        intersect::with_line(self, from, to, tolerance)
    }

    /// Where it meets itself. The joints between its spans, and its two ends if it is closed, don't
    /// count.
    fn self_intersections(&self, tolerance: f64) -> Vec<Intersection> {
        intersect::within(self, tolerance)
    }

    /// The curve as a path: exact for polynomial spans up to degree three, and otherwise cubics
    /// within `tolerance`.
    fn to_outline(&self, tolerance: f64) -> Result<Outline, CurveError> {
        conversion::to_outline(self, tolerance)
    }

    /// Like [`to_outline`](Self::to_outline), as kurbo's type.
    fn to_bez_path(&self, tolerance: f64) -> Result<BezPath, CurveError> {
        Ok(self.to_outline(tolerance)?.to_bez_path(tolerance))
    }
}

impl<C: Curve<Point = Point>> PlaneCurve for C {}
