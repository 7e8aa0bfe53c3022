//! Rational Bézier curves: polynomial ones in homogeneous coordinates.

use std::ops::Range;

use kurbo::Point;

use crate::curve::error::{check_count, check_finite};
use crate::curve::point::{distance, distance_to_chord, scaled, scaled_difference};
use crate::curve::{Bezier, ControlPoint, CurveError};

/// A control point in homogeneous coordinates: the point times its weight, and then the weight.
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

    /// Pairs each point with its weight. It fails unless there is one finite, positive weight for
    /// each point.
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

    /// Returns a translation that moves the origin to the one of `points` that is nearest to
    /// `place`.
    ///
    /// A heavy weight holds the curve close to its control point. The derivatives there are small
    /// differences of large numbers, and would be lost in rounding about any other origin.
    pub(in crate::curve) fn recentered(
        points: impl Iterator<Item = P>,
        place: P,
    ) -> impl Fn(Self) -> Homogeneous<P::Vector> {
        let origin = points
            .min_by(|&a, &b| distance(a, place).total_cmp(&distance(b, place)))
            .unwrap_or(place);
        move |entry| Homogeneous::new((scaled_difference(origin, entry.point(), 1.0), entry.weight))
    }

    /// The entry with its point mapped.
    pub(in crate::curve) fn map<Q: ControlPoint>(self, map: impl FnOnce(P) -> Q) -> Homogeneous<Q> {
        Homogeneous::new((map(self.point()), self.weight))
    }

    /// Projects back to an ordinary point, by dividing by the weight.
    #[inline]
    pub(in crate::curve) fn point(self) -> P {
        P::from_coordinates(|axis| self.product.coordinate(axis) / self.weight)
    }
}

/// A Bézier curve of any degree whose control points have weights. Those of degree two are the
/// conic sections.
///
/// ```
/// use loftsman::{RationalBezier, kurbo::Point};
///
/// let corner = [(1.0, 0.0), (1.0, 1.0), (0.0, 1.0)].map(Point::from);
/// let quarter_circle = RationalBezier::new(&corner, &[1.0, 0.5_f64.sqrt(), 1.0])?;
/// assert!((quarter_circle.eval(0.3).distance(Point::ZERO) - 1.0).abs() < 1e-15);
/// # Ok::<(), loftsman::CurveError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[doc(alias("conic", "SkConic"))]
pub struct RationalBezier<P = Point>(pub(in crate::curve) Bezier<Homogeneous<P>>);

impl<P: ControlPoint> RationalBezier<P> {
    /// The curve with these control points and one weight above zero for each.
    pub fn new(points: &[P], weights: &[f64]) -> Result<Self, CurveError> {
        Bezier::new(Homogeneous::checked(points, weights)?).map(Self)
    }

    /// Makes the curve from points and their weights, with no checks.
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
    #[doc(alias = "subsegment")]
    pub fn subrange(&self, range: Range<f64>) -> Self {
        Self(self.0.subrange(range))
    }

    /// The same curve, one degree higher.
    #[must_use]
    #[doc(alias = "raise")]
    pub fn elevate(&self) -> Self {
        Self(self.0.elevate())
    }

    /// Applies `map` to each control point. If the map is affine, that transforms the curve
    /// exactly.
    pub fn map<Q: ControlPoint>(&self, map: impl FnMut(P) -> Q) -> RationalBezier<Q> {
        RationalBezier::from_valid(self.points().map(map).zip(self.weights()))
    }

    /// The greatest distance from its start to a control point. The whole curve lies within it.
    pub(crate) fn size(&self) -> f64 {
        self.points()
            .map(|point| distance(point, self.start()))
            .fold(0.0, f64::max)
    }

    /// An upper bound on the distance from the curve to the line segment from `from` to `to`, by
    /// the convex hull property. See `docs/bound.md`, "Any degree or dimension".
    pub(crate) fn hull_distance(&self, from: P, to: P) -> f64 {
        self.points()
            .map(|point| distance_to_chord(point, from, to))
            .fold(0.0, f64::max)
    }
}

impl<P: ControlPoint> RationalBezier<P> {
    /// The point at `t`.
    pub fn eval(&self, t: f64) -> P {
        self.0.eval(t).point()
    }

    /// The first derivative at `t`.
    pub fn derivative(&self, t: f64) -> P::Vector {
        let local = self
            .0
            .map(Homogeneous::recentered(self.points(), self.eval(t)));
        projected_derivative(local.eval(t), local.derivative(t))
    }

    /// The second derivative at `t`.
    pub fn second_derivative(&self, t: f64) -> P::Vector {
        let local = self
            .0
            .map(Homogeneous::recentered(self.points(), self.eval(t)));
        projected_second_derivative(
            local.eval(t),
            local.derivative(t),
            local.second_derivative(t),
        )
    }

    /// The parts before and after `t`.
    pub fn split(&self, t: f64) -> (Self, Self) {
        let (before, after) = self.0.split(t);
        (Self(before), Self(after))
    }

    /// The same curve from its end to its start.
    #[must_use]
    pub fn reversed(&self) -> Self {
        Self(self.0.reversed())
    }
}

/// The derivative of a rational curve, by the quotient rule. `at` is the homogeneous point, and
/// `first` is its derivative.
pub(in crate::curve) fn projected_derivative<V: ControlPoint>(
    at: Homogeneous<V>,
    first: Homogeneous<V>,
) -> V {
    let point = at.point();
    V::from_coordinates(|axis| {
        (first.coordinate(axis) - first.weight * point.coordinate(axis)) / at.weight
    })
}

/// Like [`projected_derivative`], for the second derivative.
pub(in crate::curve) fn projected_second_derivative<V: ControlPoint>(
    at: Homogeneous<V>,
    first: Homogeneous<V>,
    second: Homogeneous<V>,
) -> V {
    let point = at.point();
    let velocity = projected_derivative(at, first);
    V::from_coordinates(|axis| {
        (second.coordinate(axis)
            - 2.0 * first.weight * velocity.coordinate(axis)
            - second.weight * point.coordinate(axis))
            / at.weight
    })
}

impl<P: ControlPoint> From<Bezier<P>> for RationalBezier<P> {
    fn from(curve: Bezier<P>) -> Self {
        Self(curve.map(|product| Homogeneous {
            product,
            weight: 1.0,
        }))
    }
}
