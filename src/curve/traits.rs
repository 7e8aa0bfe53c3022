//! What every kind of curve can do.

use std::iter::once;
use std::ops::Range;

use kurbo::{BezPath, Point, Rect, Vec2};

use super::measure::{features, intersect, length, nearest};
use super::path::conversion;
use super::point::{dot, lerp, moved, norm, unit};
use super::{
    Bezier, ControlPoint, Cubic, CurveError, EllipticalArc, Hermite, Intersection, Nearest,
    Outline, Quadratic, Ruler, Segment, Span,
};

/// The type of a curve's derivatives.
pub type VectorOf<C> = <<C as Curve>::Point as ControlPoint>::Vector;

/// A parametric curve in any number of dimensions.
///
/// A kind of curve says how it evaluates, splits and converts to Béziers; its measures follow from
/// that. [`PlaneCurve`] adds those that need a plane, and [`Flattener`](crate::Flattener) flattens
/// any of them.
///
/// ```
/// use loftsman::{Curve, Nurbs, kurbo::Point};
///
/// let circle = Nurbs::circle(Point::ZERO, 2.0)?;
/// assert!((circle.length(1e-9) - 4.0 * std::f64::consts::PI).abs() < 1e-9);
/// assert!((circle.curvature(0.3) - 0.5).abs() < 1e-12);
/// assert!((circle.nearest(Point::new(3.0, 4.0)).distance - 3.0).abs() < 1e-12);
/// # Ok::<(), loftsman::CurveError>(())
/// ```
pub trait Curve: Sized {
    /// The type of its points.
    type Point: ControlPoint;

    /// The parameters of its start and its end.
    fn domain(&self) -> Range<f64> {
        0.0..1.0
    }

    /// The point at `t`.
    fn eval(&self, t: f64) -> Self::Point;

    /// The first derivative at `t`. At a joint, it is that of the span that starts there.
    fn derivative(&self, t: f64) -> VectorOf<Self>;

    /// The second derivative at `t`.
    fn second_derivative(&self, t: f64) -> VectorOf<Self>;

    /// The parts before and after `t`. Splines keep their parameters; single curves run from 0 to 1
    /// again.
    fn split(&self, t: f64) -> (Self, Self);

    /// The same curve as one or more Bézier curves, exactly and in order.
    fn spans(&self) -> impl Iterator<Item = Span<Self::Point>>;

    /// The direction of travel at `t`, at unit length. Where the curve stands still, as at a handle
    /// of no length, it is the direction in which it moves on, or at its end the one in which it
    /// arrived. A point has none.
    fn tangent(&self, t: f64) -> Option<VectorOf<Self>> {
        unit(self.derivative(t)).or_else(|| features::tangent_at_rest(self, t))
    }

    /// The derivative of the unit tangent by length: towards the centre of curvature, and as long
    /// as the curvature. There is none where the curve stands still.
    fn curvature_vector(&self, t: f64) -> Option<VectorOf<Self>> {
        let velocity = self.derivative(t);
        let acceleration = self.second_derivative(t);
        let tangent = unit(velocity)?;
        let across = moved(acceleration, tangent, -dot(acceleration, tangent));
        Some(super::point::scaled(
            across,
            dot(velocity, velocity).recip(),
        ))
    }

    /// One over the radius of curvature at `t`. Where the curve stands still, it is zero on a
    /// straight curve and otherwise infinite.
    fn curvature(&self, t: f64) -> f64 {
        match self.curvature_vector(t) {
            Some(vector) => norm(vector),
            None if features::span_at(self, t).is_none_or(|span| span.is_straight()) => 0.0,
            None => f64::INFINITY,
        }
    }

    /// The unit vector towards the centre of curvature, unless the curve is straight or stands
    /// still at `t`.
    fn principal_normal(&self, t: f64) -> Option<VectorOf<Self>> {
        unit(self.curvature_vector(t)?)
    }

    /// The length, to about `accuracy`.
    fn length(&self, accuracy: f64) -> f64 {
        self.ruler(accuracy).length()
    }

    /// A table that turns lengths into parameters and back, to about `accuracy`.
    fn ruler(&self, accuracy: f64) -> Ruler<'_, Self> {
        Ruler::new(self, accuracy)
    }

    /// The point of the curve that is nearest to `point`.
    fn nearest(&self, point: Self::Point) -> Nearest<Self::Point> {
        nearest::on_spans(self, point)
    }

    /// The parameters inside the curve at which the coordinate along `axis` turns back.
    fn extrema_along(&self, axis: usize) -> Vec<f64> {
        features::extrema(self, axis)
    }

    /// The parameters inside the curve's spans at which it stops and turns back.
    fn cusps(&self) -> Vec<f64> {
        self.spans()
            .flat_map(|span| {
                span.cusps()
                    .into_iter()
                    .map(move |local| span.parameter(local))
            })
            .collect()
    }
}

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
        features::bounds(self)
    }

    /// The parameters at which the curvature changes sign.
    fn inflections(&self) -> Vec<f64> {
        features::inflections(self)
    }

    /// The area inside the curve and the line back to its start, positive if it runs from +x
    /// towards +y.
    fn signed_area(&self) -> f64 {
        length::area(self)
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

/// Passes the four basic methods on to the type's own, which work without the trait in scope.
macro_rules! own_methods {
    () => {
        #[inline]
        fn eval(&self, t: f64) -> Self::Point {
            Self::eval(self, t)
        }

        #[inline]
        fn derivative(&self, t: f64) -> VectorOf<Self> {
            Self::derivative(self, t)
        }

        #[inline]
        fn second_derivative(&self, t: f64) -> VectorOf<Self> {
            Self::second_derivative(self, t)
        }

        #[inline]
        fn split(&self, t: f64) -> (Self, Self) {
            Self::split(self, t)
        }
    };
}

/// The same for a curve that is one cubic, with the quick ways to measure one.
macro_rules! impl_as_cubic {
    ($curve:ident, $this:ident => $cubic:expr, $bezier:expr) => {
        impl<P: ControlPoint> Curve for $curve<P> {
            type Point = P;

            own_methods!();

            fn spans(&self) -> impl Iterator<Item = Span<P>> {
                let $this = *self;
                once(Span::new(0.0..1.0, Bezier::from($bezier).into()))
            }

            fn length(&self, accuracy: f64) -> f64 {
                let $this = *self;
                super::measure::cubic_length::length(&$cubic, accuracy)
            }

            fn nearest(&self, point: P) -> Nearest<P> {
                let $this = *self;
                nearest::on_cubic(&$cubic, point)
            }
        }
    };
}

impl_as_cubic!(Quadratic, curve => curve.elevate(), curve);
impl_as_cubic!(Cubic, curve => curve, curve);
impl_as_cubic!(Hermite, curve => Cubic::from(curve), Cubic::from(curve));

impl Curve for EllipticalArc {
    type Point = Point;

    own_methods!();

    fn spans(&self) -> impl Iterator<Item = Span> {
        Span::of_arc(*self)
    }
}

impl Curve for Segment {
    type Point = Point;

    own_methods!();

    fn spans(&self) -> impl Iterator<Item = Span> {
        let (points, arc): (&[Point], _) = match self {
            Self::Line(line) => (&[line.p0, line.p1], None),
            Self::Quadratic(curve) => (&curve.points, None),
            Self::Cubic(curve) => (&curve.points, None),
            Self::Arc(arc) => (&[], Some(*arc)),
        };
        let polynomial = arc
            .is_none()
            .then(|| Span::new(0.0..1.0, Bezier::from_valid(points.to_vec()).into()));
        polynomial
            .into_iter()
            .chain(arc.into_iter().flat_map(Span::of_arc))
    }

    fn length(&self, accuracy: f64) -> f64 {
        match self {
            Self::Line(line) => line.p0.distance(line.p1),
            Self::Quadratic(curve) => curve.length(accuracy),
            Self::Cubic(curve) => curve.length(accuracy),
            Self::Arc(arc) => arc.length(accuracy),
        }
    }

    fn nearest(&self, point: Point) -> Nearest {
        match self {
            Self::Quadratic(curve) => curve.nearest(point),
            Self::Cubic(curve) => curve.nearest(point),
            _ => nearest::on_spans(self, point),
        }
    }
}
