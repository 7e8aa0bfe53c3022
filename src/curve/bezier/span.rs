//! [`Span`], one Bézier piece of a curve. Every kind of curve is converted to spans to be measured.

use std::f64::consts::FRAC_PI_2;
use std::ops::Range;

use kurbo::Point;

use super::bernstein::{self, combined, derivative, largest, product, sign_changes};
use super::param_map::{ParamMap, Warp};
use crate::curve::point::{distance, distance_to_chord, moved, scaled_difference};
use crate::curve::{ControlPoint, EllipticalArc, RationalBezier};

/// The greatest ratio of weights in a balanced span. Up to it, the curve's motion is spread well
/// over its parameter.
const MAX_WEIGHT_RATIO: f64 = 4.0;
/// The most parts that a span is cut into to even out its weights.
const MAX_PARTS: usize = 1 << 14;

/// A part of a [`Curve`](crate::Curve), as one Bézier curve. Its weights are all equal unless the
/// curve is rational or an elliptical arc.
///
/// The span's own parameter need not run in proportion to the curve's. Convert it with
/// [`parameter`](Self::parameter).
#[derive(Clone, Debug, PartialEq)]
pub struct Span<P: ControlPoint = Point> {
    /// The parameters that it covers on the whole curve.
    pub range: Range<f64>,
    /// Its shape, with a parameter of its own from 0 to 1.
    pub bezier: RationalBezier<P>,
    warp: Warp,
    /// How often it has been halved to balance its weights. Each halving adds rounding error.
    pub(crate) halvings: u32,
}

impl<P: ControlPoint> Span<P> {
    /// A span whose own parameter runs evenly over `range`.
    pub fn new(range: Range<f64>, bezier: RationalBezier<P>) -> Self {
        Self {
            range,
            bezier,
            warp: Warp::Bias(1.0),
            halvings: 0,
        }
    }

    /// The whole curve's parameter at the span's own parameter `local`.
    pub fn parameter(&self, local: f64) -> f64 {
        self.param_map().parameter(local)
    }

    pub(in crate::curve) fn param_map(&self) -> ParamMap {
        ParamMap {
            start: self.range.start,
            end: self.range.end,
            warp: self.warp,
        }
    }

    /// Splits the span into parts whose weights are all near one.
    ///
    /// Under uneven weights a curve rests near one control point after another, and leaps between
    /// them in less of its parameter than `f64` may resolve. Multiplying weight `i` by `kⁱ` changes
    /// only the parametrisation, so that is used to make the end weights equal. The span is then
    /// halved and treated so again until the inner weights are even too. See `docs/bound.md`, "Any
    /// degree or dimension".
    pub(crate) fn balanced(self) -> impl Iterator<Item = Self> {
        let mut next = Some(self);
        let mut pending = Vec::new();
        let mut parts = 1;
        std::iter::from_fn(move || {
            let mut span = next.take().or_else(|| pending.pop())?;
            let is_balanced = span
                .bezier
                .weights()
                .all(|weight| (0.5..=2.0).contains(&weight));
            while let Warp::Bias(bias) = span.warp
                && !is_balanced
            {
                let (bias, weight_ratio) = span.normalize_weights(bias);
                span.warp = Warp::Bias(bias);
                if weight_ratio <= MAX_WEIGHT_RATIO || parts == MAX_PARTS {
                    break;
                }
                // Each half of a Möbius map is one too, with the biases below.
                let middle = span.parameter(0.5);
                let first_bias = bias.midpoint(1.0);
                let (before, after) = span.bezier.split(0.5);
                let halvings = span.halvings + 1;
                pending.push(Self {
                    warp: Warp::Bias(bias / first_bias),
                    halvings,
                    ..Self::new(middle..span.range.end, after)
                });
                span = Self {
                    warp: Warp::Bias(first_bias),
                    halvings,
                    ..Self::new(span.range.start..middle, before)
                };
                parts += 1;
            }
            Some(span)
        })
    }

    /// Reparametrises the span so that its end weights are nearly equal, and scales all weights to
    /// lie around one. Returns the new bias, and the ratio of the greatest weight to the least.
    fn normalize_weights(&mut self, bias: f64) -> (f64, f64) {
        // The work is done on logarithms. Multiples of 1/1024 keep the exponents exact, so each
        // factor is rounded only once.
        let on_grid = |exponent: f64| (exponent * 1024.0).round() / 1024.0;
        let logs: Vec<_> = self.bezier.weights().map(f64::log2).collect();
        let slope = on_grid((logs[0] - logs[logs.len() - 1]) / self.bezier.degree().max(1) as f64);
        let tilted = logs
            .iter()
            .zip(0..)
            .map(|(log, index)| log + slope * f64::from(index));
        let min = tilted.clone().fold(f64::INFINITY, f64::min);
        let max = tilted.fold(f64::NEG_INFINITY, f64::max);
        let shift = min.midpoint(max).round();
        let level = |(weight, index): (f64, u32)| {
            // In two steps, since the factor alone may pass the range of `f64`.
            let root = ((slope * f64::from(index) - shift) / 2.0).exp2();
            weight * root * root
        };
        self.bezier = RationalBezier::from_valid(
            self.bezier
                .points()
                .zip(self.bezier.weights().zip(0..).map(level)),
        );
        (
            (bias * slope.exp2()).clamp(1e-300, 1e300),
            (max - min).exp2(),
        )
    }

    /// The span as Bernstein polynomials: a numerator for each coordinate, measured from `origin`,
    /// and the common denominator. That is `None` if the weights are all equal.
    pub(in crate::curve) fn polynomials(&self, origin: P) -> (Vec<Vec<f64>>, Option<Vec<f64>>) {
        let along = |axis| {
            let entries = self.bezier.points().zip(self.bezier.weights());
            entries
                .map(|(point, weight)| (point.coordinate(axis) - origin.coordinate(axis)) * weight)
                .collect()
        };
        (
            (0..P::DIMENSIONS).map(along).collect(),
            (!self.bezier.is_polynomial()).then(|| self.bezier.weights().collect()),
        )
    }

    /// The numerator of the derivative, `X′W - XW′`, as one polynomial for each axis. It points
    /// along the tangent. If the weights are all equal it is `X′`, the derivative times that
    /// weight.
    pub(in crate::curve) fn velocity(&self) -> Vec<Vec<f64>> {
        let (axes, weight) = self.polynomials(self.bezier.start());
        let along = |axis: &Vec<f64>| match &weight {
            Some(weight) => combined(
                product(&derivative(axis), weight),
                &product(axis, &derivative(weight)),
                -1.0,
            ),
            None => derivative(axis),
        };
        axes.iter().map(along).collect()
    }

    /// An estimate of the rounding error in the coefficients of [`velocity`](Self::velocity).
    /// Smaller ones count as zero.
    pub(in crate::curve) fn noise(&self) -> f64 {
        let magnitude = self
            .bezier
            .points()
            .map(crate::curve::point::norm)
            .fold(0.0, f64::max);
        let weight = self.bezier.weights().fold(0.0, f64::max);
        16.0 * f64::EPSILON * magnitude * weight * weight * self.bezier.degree() as f64
    }

    /// The span's own parameters at which the length of [`velocity`](Self::velocity) has a local
    /// minimum or maximum, apart from the ends.
    pub(in crate::curve) fn speed_extrema(&self) -> Vec<f64> {
        let velocity = self.velocity();
        let change: Vec<_> = velocity.iter().map(|axis| derivative(axis)).collect();
        let slope = bernstein::dot(&velocity, &change);
        let noise = 1e-13 * largest(&slope);
        sign_changes(slope, noise)
    }

    /// The span's own parameters at which the speed is nearly zero and the direction reverses.
    pub(in crate::curve) fn cusps(&self) -> Vec<f64> {
        let size = self.bezier.size();
        let turns_back = |&t: &f64| {
            let step = 1e-4 * t.min(1.0 - t);
            let [before, at, after] = [t - step, t, t + step].map(|t| self.bezier.derivative(t));
            crate::curve::point::norm(at) <= 1e-8 * size
                && crate::curve::point::dot(before, after) < 0.0
        };
        self.speed_extrema()
            .into_iter()
            .filter(turns_back)
            .collect()
    }

    /// Whether all control points lie on one line.
    pub(in crate::curve) fn is_straight(&self) -> bool {
        let start = self.bezier.start();
        let far = self
            .bezier
            .points()
            .max_by(|a, b| distance(start, *a).total_cmp(&distance(start, *b)))
            .unwrap_or(start);
        // Extend the line as far behind the start, since points may lie on both sides of it.
        let behind = moved(start, scaled_difference(far, start, 1.0), 1.0);
        self.bezier.points().all(|point| {
            distance_to_chord(point, behind, far) <= 1e-12 * distance(start, far) + self.noise()
        })
    }
}

impl Span {
    /// Converts an arc exactly to rational quadratics of at most a quarter turn each. For a sweep
    /// of 2α, the handle is where the end tangents meet, and its weight is cos α.
    pub(in crate::curve) fn of_arc(arc: EllipticalArc) -> impl Iterator<Item = Self> {
        // The margin keeps a quarter turn in one span in spite of rounding.
        let count = (arc.sweep() / (FRAC_PI_2 * (1.0 + 1e-9)))
            .ceil()
            .clamp(1.0, 1e6);
        let half = arc.sweep() / count / 2.0;
        (0..count as u32).map(move |index| {
            let range = f64::from(index) / count..f64::from(index + 1) / count;
            let start = arc.eval(range.start);
            let end = arc.eval(range.end);
            let handle = start + arc.semi_diameters_at(range.start)[1] * half.tan();
            let bezier =
                RationalBezier::from_valid([(start, 1.0), (handle, half.cos()), (end, 1.0)]);
            Self {
                warp: Warp::Angle(half / 2.0),
                ..Self::new(range, bezier)
            }
        })
    }
}
