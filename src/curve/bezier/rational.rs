//! Rational Bézier curves: polynomial ones in homogeneous coordinates.

use std::ops::Range;

use kurbo::Point;

use crate::curve::error::{check_count, check_finite};
use crate::curve::point::{distance, distance_to_chord, scaled};
use crate::curve::{Bezier, ControlPoint, Curve, CurveError, Span};

/// A point times its weight, and the weight as one more coordinate.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::curve) struct Homogeneous<P> {
    product: P,
    pub(in crate::curve) weight: f64,
}

impl<P: ControlPoint> ControlPoint for Homogeneous<P> {
    type Vector = Homogeneous<P::Vector>;
    const DIMENSIONS: usize = P::DIMENSIONS + 1;

    #[inline]
    fn coordinate(self, axis: usize) -> f64 {
        if axis < P::DIMENSIONS {
            self.product.coordinate(axis)
        } else {
            self.weight
        }
    }

    #[inline]
    fn from_coordinates(mut coordinate: impl FnMut(usize) -> f64) -> Self {
        Self {
            product: P::from_coordinates(&mut coordinate),
            weight: coordinate(P::DIMENSIONS),
        }
    }
}

impl<P: ControlPoint> Homogeneous<P> {
    fn new((point, weight): (P, f64)) -> Self {
        Self {
            product: scaled(point, weight),
            weight,
        }
    }

    /// One entry for each point and its weight, which must be finite and above zero.
    pub(in crate::curve) fn checked(
        points: &[P],
        weights: &[f64],
    ) -> Result<Vec<Self>, CurveError> {
        check_count("weights", points.len(), weights.len())?;
        check_finite("weight", weights)?;
        match weights.iter().position(|&weight| weight <= 0.0) {
            Some(index) => Err(CurveError::WeightNotPositive { index }),
            None => Ok(points
                .iter()
                .copied()
                .zip(weights.iter().copied())
                .map(Self::new)
                .collect()),
        }
    }

    #[inline]
    pub(in crate::curve) fn point(self) -> P {
        P::from_coordinates(|axis| self.product.coordinate(axis) / self.weight)
    }
}

/// The derivative of the projection of a homogeneous curve, by the quotient rule.
pub(in crate::curve) fn projected_derivative<P: ControlPoint>(
    curve: &impl Curve<Point = Homogeneous<P>>,
    t: f64,
) -> P::Vector {
    let at = curve.eval(t);
    let first = curve.derivative(t);
    let point = at.point();
    P::Vector::from_coordinates(|axis| {
        (first.coordinate(axis) - first.weight * point.coordinate(axis)) / at.weight
    })
}

pub(in crate::curve) fn projected_second_derivative<P: ControlPoint>(
    curve: &impl Curve<Point = Homogeneous<P>>,
    t: f64,
) -> P::Vector {
    let at = curve.eval(t);
    let first = curve.derivative(t);
    let second = curve.second_derivative(t);
    let point = at.point();
    let velocity = projected_derivative(curve, t);
    P::Vector::from_coordinates(|axis| {
        (second.coordinate(axis)
            - 2.0 * first.weight * velocity.coordinate(axis)
            - second.weight * point.coordinate(axis))
            / at.weight
    })
}

/// A Bézier curve of any degree whose control points have weights. Those of degree two are the
/// conic sections.
///
/// ```
/// use loftsman::{Curve, RationalBezier, kurbo::Point};
///
/// let corner = [(1.0, 0.0), (1.0, 1.0), (0.0, 1.0)].map(Point::from);
/// let quarter_circle = RationalBezier::new(&corner, &[1.0, 0.5_f64.sqrt(), 1.0])?;
/// assert!((quarter_circle.eval(0.3).distance(Point::ZERO) - 1.0).abs() < 1e-15);
/// # Ok::<(), loftsman::CurveError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct RationalBezier<P = Point>(pub(in crate::curve) Bezier<Homogeneous<P>>);

impl<P: ControlPoint> RationalBezier<P> {
    /// The curve with these control points and one weight above zero for each.
    pub fn new(points: &[P], weights: &[f64]) -> Result<Self, CurveError> {
        Bezier::new(Homogeneous::checked(points, weights)?).map(Self)
    }

    pub(in crate::curve) fn from_valid(entries: impl IntoIterator<Item = (P, f64)>) -> Self {
        Self(Bezier::from_valid(
            entries.into_iter().map(Homogeneous::new).collect(),
        ))
    }

    /// The control points.
    pub fn points(&self) -> impl DoubleEndedIterator<Item = P> + ExactSizeIterator + Clone {
        self.0.points().iter().map(|entry| entry.point())
    }

    /// The weights.
    pub fn weights(&self) -> impl DoubleEndedIterator<Item = f64> + ExactSizeIterator + Clone {
        self.0.points().iter().map(|entry| entry.weight)
    }

    /// One less than the number of control points.
    pub fn degree(&self) -> usize {
        self.0.degree()
    }

    /// The point at `t` = 0.
    pub fn start(&self) -> P {
        self.0.points()[0].point()
    }

    /// The point at `t` = 1.
    pub fn end(&self) -> P {
        self.0.points()[self.degree()].point()
    }

    /// Whether all weights are equal, so that they make no difference.
    pub fn is_polynomial(&self) -> bool {
        self.weights()
            .all(|weight| weight == self.0.points()[0].weight)
    }

    /// The same curve without weights, if they are all equal.
    pub fn to_polynomial(&self) -> Option<Bezier<P>> {
        self.is_polynomial().then(|| self.0.map(Homogeneous::point))
    }

    /// The rows of de Casteljau's triangle at `t`, from the control points down to the point on the
    /// curve.
    pub fn triangle(&self, t: f64) -> Vec<Vec<P>> {
        self.0
            .triangle(t)
            .into_iter()
            .map(|row| row.into_iter().map(Homogeneous::point).collect())
            .collect()
    }

    /// The part over `range`, which must lie within `0..1` and may run backwards.
    #[must_use]
    pub fn subrange(&self, range: Range<f64>) -> Self {
        Self(self.0.subrange(range))
    }

    /// The same curve, one degree higher.
    #[must_use]
    pub fn elevate(&self) -> Self {
        Self(self.0.elevate())
    }

    /// The curve with each control point mapped. For an affine map, that is the curve's image.
    pub fn map<Q: ControlPoint>(&self, map: impl FnMut(P) -> Q) -> RationalBezier<Q> {
        RationalBezier::from_valid(self.points().map(map).zip(self.weights()))
    }

    /// How far its control points reach from its start.
    pub(crate) fn size(&self) -> f64 {
        self.points()
            .map(|point| distance(point, self.start()))
            .fold(0.0, f64::max)
    }

    /// A bound on the distance from the curve to a line: it stays in the hull of its control
    /// points.
    pub(crate) fn reach_from(&self, from: P, to: P) -> f64 {
        self.points()
            .map(|point| distance_to_chord(point, from, to))
            .fold(0.0, f64::max)
    }
}

impl<P: ControlPoint> Curve for RationalBezier<P> {
    type Point = P;

    fn eval(&self, t: f64) -> P {
        self.0.eval(t).point()
    }

    fn derivative(&self, t: f64) -> P::Vector {
        projected_derivative(&self.0, t)
    }

    fn second_derivative(&self, t: f64) -> P::Vector {
        projected_second_derivative(&self.0, t)
    }

    fn split(&self, t: f64) -> (Self, Self) {
        let (before, after) = self.0.split(t);
        (Self(before), Self(after))
    }

    fn spans(&self) -> impl Iterator<Item = Span<P>> {
        std::iter::once(Span::new(0.0..1.0, self.clone()))
    }
}

impl<P: ControlPoint> From<Bezier<P>> for RationalBezier<P> {
    fn from(curve: Bezier<P>) -> Self {
        Self(curve.map(|product| Homogeneous {
            product,
            weight: 1.0,
        }))
    }
}
