//! What every kind of curve can do.

use std::ops::Range;

use super::measure::{features, nearest};
use super::point::{dot, moved, norm, scaled, unit};
use super::{ControlPoint, Nearest, Ruler, Span};

/// The type of a curve's derivatives.
pub type VectorOf<C> = <<C as Curve>::Point as ControlPoint>::Vector;

/// A parametric curve in any number of dimensions.
///
/// A kind of curve says how it evaluates, splits and converts to Béziers; its measures follow from
/// that. [`PlaneCurve`](crate::PlaneCurve) adds those that need a plane, and
/// [`Flattener`](crate::Flattener) flattens any of them.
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
        unit(self.derivative(t)).or_else(|| {
            let (before, after) = self.split(t);
            features::singular_tangent(self.eval(t), before.spans(), after.spans())
        })
    }

    /// The derivative of the unit tangent by length: towards the centre of curvature, and as long
    /// as the curvature. There is none where the curve stands still.
    fn curvature_vector(&self, t: f64) -> Option<VectorOf<Self>> {
        let velocity = self.derivative(t);
        let acceleration = self.second_derivative(t);
        let tangent = unit(velocity)?;
        let across = moved(acceleration, tangent, -dot(acceleration, tangent));
        Some(scaled(across, dot(velocity, velocity).recip()))
    }

    /// One over the radius of curvature at `t`. Where the curve stands still, it is zero on a
    /// straight curve and otherwise infinite.
    fn curvature(&self, t: f64) -> f64 {
        match self.curvature_vector(t) {
            Some(vector) => norm(vector),
            None if features::span_at(balanced_spans(self), t)
                .is_none_or(|span| span.is_straight()) =>
            {
                0.0
            }
            None => f64::INFINITY,
        }
    }

    /// The unit vector towards the centre of curvature, unless the curve is straight or stands
    /// still at `t`.
    fn principal_normal(&self, t: f64) -> Option<VectorOf<Self>> {
        unit(self.curvature_vector(t)?)
    }

    /// The length, to about `accuracy` in all.
    fn length(&self, accuracy: f64) -> f64 {
        self.ruler(accuracy).length()
    }

    /// A table that turns lengths into parameters and back, to about `accuracy`.
    fn ruler(&self, accuracy: f64) -> Ruler<'_, Self> {
        Ruler::new(balanced_spans(self).collect(), accuracy)
    }

    /// The point of the curve that is nearest to `point`.
    fn nearest(&self, point: Self::Point) -> Nearest<Self::Point> {
        nearest::on_spans(balanced_spans(self), point)
    }

    /// The parameters inside the curve at which the coordinate along `axis` turns back.
    fn extrema_along(&self, axis: usize) -> Vec<f64> {
        features::extrema(balanced_spans(self), axis)
    }

    /// The parameters inside the curve's spans at which it stops and turns back.
    fn cusps(&self) -> Vec<f64> {
        features::cusps(balanced_spans(self))
    }
}

/// The spans that every measure works on.
pub(crate) fn balanced_spans<C: Curve>(curve: &C) -> impl Iterator<Item = Span<C::Point>> {
    curve.spans().flat_map(Span::balanced)
}
