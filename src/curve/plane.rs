//! The [`PlaneCurve`] trait: the operations that need a curve to be two-dimensional.

use std::ops::Range;

use kurbo::{BezPath, Point, Rect, Vec2};

use super::measure::{area, features, intersect};
use super::path::conversion;
use super::point::lerp;
use super::traits::balanced_spans;
use super::{Curve, CurveError, Intersection, Nearest, Outline};

/// The operations of a [`Curve`] that lies in the plane. Every such curve implements it.
///
/// ```
/// use loftsman::{Cubic, PlaneCurve, kurbo::Point};
///
/// let looped = Cubic { points: [(30.0, 80.0), (130.0, 5.0), (-30.0, 5.0), (70.0, 80.0)].map(Point::from) };
/// let crossings = looped.self_intersections(1e-9);
/// assert_eq!((crossings.len(), crossings[0].point.x.round()), (1, 50.0));
/// ```
pub trait PlaneCurve: Curve<Point = Point> {
    /// The unit normal at `t`: the [tangent](Curve::tangent) turned by 90° from +x towards +y. It
    /// is `None` where there is no tangent.
    fn normal(&self, t: f64) -> Option<Vec2> {
        self.tangent(t).map(Vec2::turn_90)
    }

    /// The curvature, positive where the curve bends towards its [`normal`](Self::normal).
    fn signed_curvature(&self, t: f64) -> f64 {
        let turning = |t| self.derivative(t).cross(self.second_derivative(t));
        let Range { start, end } = self.domain();
        // Where the cross product is zero, as at a cusp, the sign is taken from a nearby parameter.
        let side = if turning(t) == 0.0 {
            turning(lerp(t, if t < end { end } else { start }, 1e-6))
        } else {
            turning(t)
        };
        // Adding zero turns -0 into 0.
        self.curvature(t).copysign(side) + 0.0
    }

    /// The tight bounding box: the smallest upright rectangle around the curve itself.
    #[doc(alias("bounding_box", "computeTightBounds"))]
    fn bounds(&self) -> Rect {
        features::bounds(balanced_spans(self))
    }

    /// The parameters at which the curvature changes sign.
    #[doc(alias = "for_each_inflection_t")]
    fn inflections(&self) -> Vec<f64> {
        features::inflections(balanced_spans(self).collect())
    }

    /// The area enclosed by the curve and a straight line back to its start, by Green's theorem. It
    /// is positive if the curve turns from +x towards +y.
    fn signed_area(&self) -> f64 {
        area::of_spans(balanced_spans(self))
    }

    /// Finds where the curve meets `other`: crossings, points of tangency and overlaps, in order
    /// along `self`.
    ///
    /// Curves that come within `tolerance` of each other count as meeting. A tolerance below about
    /// 10⁻¹² of the coordinates is raised to that.
    #[doc(alias("intersect", "cubic_intersections"))]
    fn intersections(&self, other: &impl PlaneCurve, tolerance: f64) -> Vec<Intersection> {
        intersect::between(self, other, tolerance)
    }

    /// Like [`intersections`](Self::intersections), with the infinite line through two points. The
    /// line's parameter is 0 at `from` and 1 at `to`. If the points are equal, the result is empty.
    #[doc(alias = "intersect_line")]
    fn line_intersections(&self, from: Point, to: Point, tolerance: f64) -> Vec<Intersection> {
        intersect::with_line(self, from, to, tolerance)
    }

    /// Like [`line_intersections`](Self::line_intersections), for tuples.
    fn line_intersections_xy<P: Into<Point>>(
        &self,
        from: P,
        to: P,
        tolerance: f64,
    ) -> Vec<Intersection> {
        self.line_intersections(from.into(), to.into(), tolerance)
    }

    /// Like [`nearest`](Curve::nearest), for a tuple.
    ///
    /// ```
    /// use loftsman::{Nurbs, PlaneCurve};
    ///
    /// let circle = Nurbs::circle_xy((0.0, 0.0), 2.0)?;
    /// assert!((circle.nearest_xy((3.0, 4.0)).distance - 3.0).abs() < 1e-12);
    /// assert_eq!(circle.line_intersections_xy((0.0, 1.0), (1.0, 1.0), 1e-9).len(), 2);
    /// # Ok::<(), loftsman::CurveError>(())
    /// ```
    fn nearest_xy(&self, point: impl Into<Point>) -> Nearest {
        self.nearest(point.into())
    }

    /// Finds where the curve meets itself. The joints between its spans don't count, nor do its two
    /// ends if it is closed.
    fn self_intersections(&self, tolerance: f64) -> Vec<Intersection> {
        intersect::within(self, tolerance)
    }

    /// Converts the curve to a path. Polynomial spans up to degree three are copied exactly, and
    /// other spans become cubics within `tolerance`. A part that returns to its start is closed.
    ///
    /// It fails if the tolerance is not finite and positive, or is too fine to reach.
    fn to_outline(&self, tolerance: f64) -> Result<Outline, CurveError> {
        conversion::to_outline(self, tolerance)
    }

    /// Like [`to_outline`](Self::to_outline), as kurbo's type.
    #[doc(alias = "to_path")]
    fn to_bez_path(&self, tolerance: f64) -> Result<BezPath, CurveError> {
        Ok(self.to_outline(tolerance)?.to_bez_path(tolerance))
    }
}

impl<C: Curve<Point = Point>> PlaneCurve for C {}
