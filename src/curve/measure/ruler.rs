//! Arc length parametrisation of any curve, by a table of adaptive quadrature steps.

use std::marker::PhantomData;

use super::quadrature::{estimate, integrate};
use crate::curve::bezier::bernstein::Evaluator;
use crate::curve::bezier::param_map::ParamMap;
use crate::curve::point::lerp;
use crate::curve::{ControlPoint, Span};

/// Converts between arc lengths along a curve and its parameters.
/// [`Curve::ruler`](crate::Curve::ruler) makes one.
///
/// ```
/// use loftsman::{Cubic, Curve, kurbo::Point};
///
/// let uneven = Cubic { points: [0.0, 0.0, 1.0, 9.0].map(|x| Point::new(x, 0.0)) };
/// let marks: Vec<_> = uneven.ruler(1e-9).divide(3).map(|t| uneven.eval(t).x.round()).collect();
/// assert_eq!(marks, [0.0, 3.0, 6.0, 9.0]);
/// ```
#[derive(Clone, Debug)]
#[doc(alias("SkPathMeasure", "PathMeasurements", "arc length table"))]
pub struct Ruler<'a, C> {
    speeds: Vec<SpanSpeed>,
    /// The intervals that the quadrature ended with, in order. One rule is accurate over each.
    steps: Vec<Step>,
    accuracy: f64,
    curve: PhantomData<&'a C>,
}

/// What is needed of a span to evaluate its speed, and to map its parameter to the curve's.
#[derive(Clone, Debug)]
struct SpanSpeed {
    param_map: ParamMap,
    /// The numerator of the derivative, for each axis.
    velocity: Vec<Evaluator>,
    /// The weight, whose square is the denominator. It is `None` for a polynomial span.
    weight: Option<Evaluator>,
}

impl SpanSpeed {
    fn speed(&self, local: f64) -> f64 {
        let speed = self
            .velocity
            .iter()
            .map(|axis| axis.at(local).powi(2))
            .sum::<f64>()
            .sqrt();
        self.weight
            .as_ref()
            .map_or(speed, |weight| speed / weight.at(local).powi(2))
    }
}

/// An interval of one span: its ends in the span's own parameter, and the arc length from the
/// curve's start to each.
#[derive(Clone, Copy, Debug)]
struct Step {
    span: usize,
    ends: [f64; 2],
    lengths: [f64; 2],
}

impl<C> Ruler<'_, C> {
    pub(in crate::curve) fn new<P: ControlPoint>(spans: Vec<Span<P>>, accuracy: f64) -> Self {
        let mut ruler = Self {
            speeds: Vec::new(),
            steps: Vec::new(),
            accuracy,
            curve: PhantomData,
        };
        let mut total = 0.0;
        for (index, span) in spans.iter().enumerate() {
            let weights = (!span.bezier.is_polynomial()).then(|| span.bezier.weights().collect());
            // A polynomial span's velocity comes multiplied by its one weight, which is divided out
            // here.
            let scale = if weights.is_some() {
                1.0
            } else {
                span.bezier.weights().next().map_or(1.0, f64::recip)
            };
            let velocity = span
                .velocity()
                .into_iter()
                .map(|axis| Evaluator::new(axis, scale))
                .collect();
            let span_speed = SpanSpeed {
                param_map: span.param_map(),
                velocity,
                weight: weights.map(|weights| Evaluator::new(weights, 1.0)),
            };
            // The speed has a kink at a cusp, which quadrature handles badly. Splitting at the
            // speed's extrema puts any kink at the end of an interval.
            let mut start = 0.0;
            for end in span.speed_extrema().into_iter().chain([1.0]) {
                let step_accuracy =
                    (accuracy * (end - start) / spans.len() as f64).max(span.noise());
                integrate(
                    &|local| span_speed.speed(local),
                    start,
                    end,
                    step_accuracy,
                    0,
                    &mut |reached, length| {
                        ruler.steps.push(Step {
                            span: index,
                            ends: [start, reached],
                            lengths: [total, total + length],
                        });
                        start = reached;
                        total += length;
                    },
                );
            }
            ruler.speeds.push(span_speed);
        }
        ruler
    }

    /// The length of the whole curve.
    pub fn length(&self) -> f64 {
        self.steps.last().map_or(0.0, |last| last.lengths[1])
    }

    /// The length from the start up to `t`.
    pub fn length_at(&self, t: f64) -> f64 {
        let is_before = |step: &Step| self.speeds[step.span].param_map.parameter(step.ends[1]) <= t;
        let Some(step) = self.steps.get(self.steps.partition_point(is_before)) else {
            return self.length();
        };
        self.length_within(
            step,
            self.speeds[step.span].param_map.local(t).max(step.ends[0]),
        )
    }

    fn length_within(&self, step: &Step, local: f64) -> f64 {
        step.lengths[0]
            + estimate(
                &|local| self.speeds[step.span].speed(local),
                step.ends[0],
                local,
            )
            .0
    }

    /// The parameter at `length` from the start. A length outside the curve gives the nearer end.
    #[doc(alias = "inv_arclen")]
    pub fn parameter_at(&self, length: f64) -> f64 {
        let (Some(first), Some(last)) = (self.speeds.first(), self.speeds.last()) else {
            return 0.0;
        };
        if length <= 0.0 {
            return first.param_map.parameter(0.0);
        }
        let step = self
            .steps
            .get(self.steps.partition_point(|step| step.lengths[1] < length));
        let Some(step) = step.filter(|_| length < self.length()) else {
            return last.param_map.parameter(1.0);
        };
        let span_speed = &self.speeds[step.span];
        let [mut low, mut high] = step.ends;
        let [before, after] = step.lengths;
        let mut local = lerp(low, high, (length - before) / (after - before));
        // Newton's method within the step, with bisection whenever it would leave the bracket.
        for _ in 0..60 {
            let excess = self.length_within(step, local) - length;
            if excess.abs() <= (self.accuracy / 4.0).max(4.0 * f64::EPSILON * after) {
                break;
            }
            *(if excess > 0.0 { &mut high } else { &mut low }) = local;
            let newton = local - excess / span_speed.speed(local);
            local = if low < newton && newton < high {
                newton
            } else {
                low.midpoint(high)
            };
        }
        span_speed.param_map.parameter(local)
    }

    /// The parameters that divide the curve into `parts` of equal length, with both ends.
    pub fn divide(&self, parts: usize) -> impl Iterator<Item = f64> {
        (0..=parts).map(move |index| {
            self.parameter_at(self.length() * (index as f64 / parts.max(1) as f64))
        })
    }
}
