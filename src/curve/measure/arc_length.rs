//! Arc length along a [`Segment`], with a proven error and no allocation. Dashes rely on it.
//! `ruler.rs` serves any curve, but only estimates its error.
//!
//! A segment is halved into intervals on which one 8-point Gauss-Legendre rule is enough. Taken as
//! a complex number, the velocity is an entire function of `t`. If it changes by less than its own
//! size within three half-widths of an interval's middle, then the speed is analytic there and at
//! most twice what it is at the middle. The rule is then off by less than 4·10⁻¹² of the length.
//! The proof is under "Dashes" in `docs/areas.md`.

use crate::curve::Segment;
use crate::curve::point::lerp;

/// The relative error that callers must allow for in these lengths.
pub(crate) const RELATIVE_ERROR: f64 = 1e-10;

/// The positive nodes of the 8-point Gauss-Legendre rule, each with its weight.
const RULE: [[f64; 2]; 4] = [
    [0.183_434_642_495_649_8, 0.362_683_783_378_362],
    [0.525_532_409_916_329, 0.313_706_645_877_887_3],
    [0.796_666_477_413_626_7, 0.222_381_034_453_374_5],
    [0.960_289_856_497_536_3, 0.101_228_536_290_376_3],
];
/// Halving stops at this width. Such an interval lies so near a zero of the speed that all of its
/// length is within the error.
const MIN_WIDTH: f64 = 1e-6;

/// An interval of a segment's parameter on which one quadrature rule is enough, and its length.
#[derive(Clone, Copy)]
pub(crate) struct Interval<'a> {
    segment: &'a Segment,
    from: f64,
    to: f64,
    pub length: f64,
}

/// Divides a segment into intervals and calls `visit` with each, in order, until that fails.
pub(crate) fn for_each_interval<'a, E>(
    segment: &'a Segment,
    visit: &mut impl FnMut(Interval<'a>) -> Result<(), E>,
) -> Result<(), E> {
    fn halve<'a, E>(
        segment: &'a Segment,
        from: f64,
        to: f64,
        visit: &mut impl FnMut(Interval<'a>) -> Result<(), E>,
    ) -> Result<(), E> {
        if to - from <= MIN_WIDTH || is_regular(segment, from, to) {
            return visit(Interval {
                segment,
                from,
                to,
                length: length(segment, from, to),
            });
        }
        halve(segment, from, from.midpoint(to), visit)?;
        halve(segment, from.midpoint(to), to, visit)
    }
    halve(segment, 0.0, 1.0, visit)
}

/// The total arc length of some segments.
#[cfg(feature = "plot")]
pub(crate) fn length_of(segments: impl IntoIterator<Item = Segment>) -> f64 {
    let mut sum = 0.0;
    for segment in segments {
        let Ok(()) = for_each_interval(&segment, &mut |interval| {
            sum += interval.length;
            Ok::<(), std::convert::Infallible>(())
        });
    }
    sum
}

/// Cuts out the part of a chain of segments that lies between the arc lengths `from` and `to`.
#[cfg(feature = "plot")]
pub(crate) fn part_between(
    segments: impl Iterator<Item = Segment>,
    from: f64,
    to: f64,
) -> Vec<Segment> {
    let mut parts = Vec::new();
    let mut done = 0.0;
    for segment in segments {
        if done >= to {
            break;
        }
        let mut range = [0.0; 2];
        let Ok(()) = for_each_interval(&segment, &mut |interval| {
            for (t, distance) in range.iter_mut().zip([from - done, to - done]) {
                if distance > 0.0 {
                    *t = if distance >= interval.length {
                        interval.to
                    } else {
                        interval.parameter_at(distance)
                    };
                }
            }
            done += interval.length;
            Ok::<(), std::convert::Infallible>(())
        });
        if range[0] < range[1] {
            parts.push(if range == [0.0, 1.0] {
                segment
            } else {
                segment.subrange(range[0]..range[1])
            });
        }
    }
    parts
}

impl Interval<'_> {
    /// The segment's parameter at the arc length `distance` from the start of the interval.
    pub fn parameter_at(&self, distance: f64) -> f64 {
        // Start from a linear guess, which is exact at constant speed, and refine it by Newton's
        // method.
        let mut t = lerp(self.from, self.to, (distance / self.length).clamp(0.0, 1.0));
        for _ in 0..if constant_speed(self.segment).is_some() {
            0
        } else {
            8
        } {
            let step = (length(self.segment, self.from, t) - distance)
                / self.segment.derivative(t).length();
            if step.is_nan() || step.abs() <= f64::EPSILON {
                break;
            }
            t = (t - step).clamp(self.from, self.to);
        }
        if t.is_nan() { self.from } else { t }
    }
}

/// The speed of a line or a circular arc. Other segments give `None`.
fn constant_speed(segment: &Segment) -> Option<f64> {
    match segment {
        Segment::Line(line) => Some(line.p0.distance(line.p1)),
        Segment::Arc(arc) => arc.circle_radius().map(|radius| radius * arc.sweep()),
        _ => None,
    }
}

/// Whether the velocity changes by less than its own size in the complex disc of three half-widths
/// around the middle. That is the condition of the error bound.
fn is_regular(segment: &Segment, from: f64, to: f64) -> bool {
    let middle = from.midpoint(to);
    let radius = 1.5 * (to - from);
    let speed = segment.derivative(middle).length();
    let acceleration = segment.second_derivative(middle).length();
    // Bound the change by the Taylor series about the middle. For an arc it sums to hyperbolic
    // functions, and for a Bézier curve it ends at the third derivative.
    let change = match segment {
        _ if constant_speed(segment).is_some() => return true,
        Segment::Arc(arc) => {
            speed * ((radius * arc.sweep()).cosh() - 1.0)
                + acceleration / arc.sweep() * (radius * arc.sweep()).sinh()
        }
        _ => {
            acceleration * radius
                + (segment.second_derivative(1.0) - segment.second_derivative(0.0)).length()
                    * radius
                    * radius
                    / 2.0
        }
    };
    // Halving gains nothing if the change is zero or not finite.
    !change.is_normal() || change < speed
}

/// The arc length between two parameters, by one application of the rule.
fn length(segment: &Segment, from: f64, to: f64) -> f64 {
    if let Some(speed) = constant_speed(segment) {
        return speed * (to - from);
    }
    let middle = from.midpoint(to);
    let radius = (to - from) / 2.0;
    let speed = |node: f64| segment.derivative(middle + radius * node).length();
    radius
        * RULE
            .iter()
            .map(|&[node, weight]| weight * (speed(node) + speed(-node)))
            .sum::<f64>()
}
