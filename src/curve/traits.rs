//! The [`Curve`] trait, which every kind of curve implements.

use std::ops::Range;

use super::measure::{features, nearest};
use super::point::{dot, moved, norm, scaled, unit};
use super::{ControlPoint, Nearest, Ruler, Span};

/// The type of a curve's derivatives.
pub type VectorOf<C> = <<C as Curve>::Point as ControlPoint>::Vector;

/// A parametric curve in any number of dimensions.
///
/// An implementation says how the curve evaluates, splits and converts to Bézier
/// [`spans`](Self::spans). Length, curvature and the other measures are derived from those.
/// [`PlaneCurve`](crate::PlaneCurve) adds the measures that need a plane, and
/// [`Flattener`](crate::Flattener) turns any curve into lines.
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
#[doc(alias = "ParamCurve")]
pub trait Curve: Sized {
    /// The type of its points.
    type Point: ControlPoint;

    /// The range of the parameter `t`. It is `0..1` for a single curve, and is given by the knots
    /// for a spline.
    fn domain(&self) -> Range<f64> {
        0.0..1.0
    }

    /// The point at `t`.
    #[doc(alias = "sample")]
    fn eval(&self, t: f64) -> Self::Point;

    /// The first derivative at `t`. At a joint, it is that of the span that starts there.
    #[doc(alias = "deriv")]
    fn derivative(&self, t: f64) -> VectorOf<Self>;

    /// The second derivative at `t`.
    fn second_derivative(&self, t: f64) -> VectorOf<Self>;

    /// Splits the curve into the parts before and after `t`. The parts of a spline keep its
    /// parameters, while those of a single curve each run from 0 to 1.
    #[doc(alias("subdivide", "chop"))]
    fn split(&self, t: f64) -> (Self, Self);

    /// Converts the curve exactly to Bézier curves, in order.
    fn spans(&self) -> impl Iterator<Item = Span<Self::Point>>;

    /// The unit tangent at `t`.
    ///
    /// Where the derivative is zero, as at a handle of no length, it is the direction in which the
    /// curve moves on, or at its end the one in which it arrived. It is `None` if the whole curve
    /// is one point.
    fn tangent(&self, t: f64) -> Option<VectorOf<Self>> {
        unit(self.derivative(t)).or_else(|| {
            let (before, after) = self.split(t);
            features::singular_tangent(self.eval(t), before.spans(), after.spans())
        })
    }

    /// The derivative of the unit tangent by arc length. It points to the centre of curvature, and
    /// its length is the curvature. It is `None` where the first derivative is zero.
    fn curvature_vector(&self, t: f64) -> Option<VectorOf<Self>> {
        let velocity = self.derivative(t);
        let acceleration = self.second_derivative(t);
        let tangent = unit(velocity)?;
        let across = moved(acceleration, tangent, -dot(acceleration, tangent));
        Some(scaled(across, dot(velocity, velocity).recip()))
    }

    /// The unsigned curvature at `t`, which is one over the radius of curvature. Where the first
    /// derivative is zero, it is zero on a straight span and otherwise infinite.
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

    /// The unit vector towards the centre of curvature. It is `None` where the curvature or the
    /// first derivative is zero.
    fn principal_normal(&self, t: f64) -> Option<VectorOf<Self>> {
        unit(self.curvature_vector(t)?)
    }

    /// The arc length, by numerical quadrature. `accuracy` is the absolute error to aim for over
    /// the whole curve. That error is estimated, and not proven.
    #[doc(alias("arclen", "arc length", "approximate_length"))]
    fn length(&self, accuracy: f64) -> f64 {
        self.ruler(accuracy).length()
    }

    /// Builds a table that converts between arc lengths and parameters, to about `accuracy`.
    #[doc(alias("inv_arclen", "arc length parameterization"))]
    fn ruler(&self, accuracy: f64) -> Ruler<'_, Self> {
        Ruler::new(balanced_spans(self).collect(), accuracy)
    }

    /// Finds the point of the curve that is nearest to `point`, among the ends of the spans and the
    /// roots of the distance's derivative.
    #[doc(alias("closest point", "project"))]
    fn nearest(&self, point: Self::Point) -> Nearest<Self::Point> {
        nearest::on_spans(balanced_spans(self), point)
    }

    /// The parameters at which one coordinate has a local minimum or maximum, apart from the
    /// curve's ends. Axis 0 is x. An axis that the points don't have gives none.
    fn extrema_along(&self, axis: usize) -> Vec<f64> {
        features::extrema(balanced_spans(self), axis)
    }

    /// The parameters at which the derivative vanishes and the curve reverses. Only the insides of
    /// spans are searched, so a reversal at a joint is not listed.
    fn cusps(&self) -> Vec<f64> {
        features::cusps(balanced_spans(self))
    }
}

/// The curve's spans, with rational ones split until their weights are nearly equal. The measures
/// work on these, for the reason given at [`Span::balanced`].
pub(crate) fn balanced_spans<C: Curve>(curve: &C) -> impl Iterator<Item = Span<C::Point>> {
    curve.spans().flat_map(Span::balanced)
}
