//! Rational B-splines.

use std::ops::Range;

use kurbo::{Point, Vec2};

use crate::curve::bezier::rational::{
    Homogeneous, projected_derivative, projected_second_derivative,
};
use crate::curve::error::check_finite;
use crate::curve::{BSpline, ControlPoint, Curve, CurveError, EllipticalArc, RationalBezier, Span};

/// A B-spline whose control points have weights, which lets it draw circles and other conics
/// exactly.
///
/// ```
/// use loftsman::{Curve, Nurbs, kurbo::Point};
///
/// let circle = Nurbs::circle(Point::ZERO, 5.0)?;
/// assert!((circle.eval(1.234).distance(Point::ZERO) - 5.0).abs() < 1e-14);
/// # Ok::<(), loftsman::CurveError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Nurbs<P = Point>(BSpline<Homogeneous<P>>);

impl<P: ControlPoint> Nurbs<P> {
    /// Gives each of the spline's control points a weight above zero.
    pub fn new(spline: &BSpline<P>, weights: &[f64]) -> Result<Self, CurveError> {
        let points = Homogeneous::checked(spline.points(), weights)?;
        check_finite("weighted point", &points)?;
        Ok(Self(spline.with_points(points)))
    }

    /// A uniform curve that closes smoothly, as [`BSpline::closed`] does.
    pub fn closed(degree: usize, points: &[P], weights: &[f64]) -> Result<Self, CurveError> {
        BSpline::closed(degree, Homogeneous::checked(points, weights)?).map(Self)
    }

    /// The conic from `start` to `end` whose tangents meet at `apex`: part of an ellipse for a
    /// `weight` below 1, of a parabola for 1, and of a hyperbola above.
    pub fn conic(start: P, apex: P, end: P, weight: f64) -> Result<Self, CurveError> {
        Self::new(
            &BSpline::clamped(2, [start, apex, end])?,
            &[1.0, weight, 1.0],
        )
    }

    /// The degree.
    pub fn degree(&self) -> usize {
        self.0.degree()
    }

    /// The control points.
    pub fn points(&self) -> impl ExactSizeIterator<Item = P> {
        self.0.points().iter().map(|entry| entry.point())
    }

    /// The weights.
    pub fn weights(&self) -> impl ExactSizeIterator<Item = f64> {
        self.0.points().iter().map(|entry| entry.weight)
    }

    /// The knots.
    pub fn knots(&self) -> &[f64] {
        self.0.knots()
    }

    /// Evaluates the `degree + 1` rational basis functions that can be nonzero at `t`. Returns the
    /// index of the first one's control point, and their values.
    pub fn basis(&self, t: f64) -> (usize, Vec<f64>) {
        let (first, mut values) = self.0.basis(t);
        let total = self.0.eval(t).weight;
        values
            .iter_mut()
            .zip(&self.0.points()[first..])
            .for_each(|(value, entry)| *value *= entry.weight / total);
        (first, values)
    }

    /// The same curve with one more knot at `t`, and one more control point.
    pub fn insert_knot(&self, t: f64) -> Result<Self, CurveError> {
        self.0.insert_knot(t).map(Self)
    }

    /// Applies `map` to each control point. If the map is affine, that transforms the curve
    /// exactly.
    pub fn map<Q: ControlPoint>(&self, mut map: impl FnMut(P) -> Q) -> Nurbs<Q> {
        Nurbs(self.0.map(|entry| entry.map(&mut map)))
    }

    /// The same curve from its end to its start, over the same domain.
    #[must_use]
    pub fn reversed(&self) -> Self {
        Self(self.0.reversed())
    }

    /// The one span around `t`, translated so that its derivatives keep their precision. See
    /// [`Homogeneous::recentered`].
    fn recentered(&self, t: f64) -> BSpline<Homogeneous<P::Vector>> {
        let span = self.0.around(t);
        span.map(Homogeneous::recentered(
            span.points().iter().map(|entry| entry.point()),
            span.eval(t).point(),
        ))
    }
}

impl Nurbs {
    /// An exact circle, from +x towards +y, with one unit of the parameter to each quarter.
    pub fn circle(center: Point, radius: f64) -> Result<Self, CurveError> {
        Self::arc(&EllipticalArc::ellipse(center, Vec2::splat(radius)))
    }

    /// The exact arc, in equal spans of at most a quarter turn.
    pub fn arc(arc: &EllipticalArc) -> Result<Self, CurveError> {
        // The spans share their ends. Inner knots are double, and the outer ones triple.
        let mut points = Vec::new();
        let mut knots = vec![0.0; 3];
        for (span, end) in arc.spans().zip(1..) {
            points.extend(&span.bezier.0.points()[usize::from(end > 1)..]);
            knots.extend([f64::from(end); 2]);
        }
        knots.extend(knots.last().copied());
        BSpline::new(2, points, knots).map(Self)
    }
}

impl<P: ControlPoint> Curve for Nurbs<P> {
    type Point = P;

    fn domain(&self) -> Range<f64> {
        self.0.domain()
    }

    fn eval(&self, t: f64) -> P {
        self.0.eval(t).point()
    }

    fn derivative(&self, t: f64) -> P::Vector {
        let local = self.recentered(t);
        projected_derivative(local.eval(t), local.derivative(t))
    }

    fn second_derivative(&self, t: f64) -> P::Vector {
        let local = self.recentered(t);
        projected_second_derivative(
            local.eval(t),
            local.derivative(t),
            local.second_derivative(t),
        )
    }

    fn split(&self, t: f64) -> (Self, Self) {
        let (before, after) = self.0.split(t);
        (Self(before), Self(after))
    }

    fn spans(&self) -> impl Iterator<Item = Span<P>> {
        self.0
            .beziers()
            .map(|(range, bezier)| Span::new(range, RationalBezier(bezier)))
    }
}
