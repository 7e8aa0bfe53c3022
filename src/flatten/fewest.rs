//! [`Mode::Fewest`](super::Mode::Fewest): vertices stand off the outside of a bend, so that each
//! line crosses the curve twice and can be √2 times as long.

use kurbo::Vec2;

use super::budget::larger;
use super::march::longest_chord;
use super::prepared::Prepared;
use super::vertices::Vertices;

/// How far a vertex stands off, as a share of the limit. The rest lets every short enough line
/// pass.
const STAND_OFF: f64 = 0.998;
/// A line whose load is this near to full is not worth lengthening.
const FULL: f64 = 0.994;

/// Appends the vertices after the start, unless it takes `to_beat` lines or more.
pub(super) fn place(curve: &Prepared, to_beat: usize, out: &mut Vertices) -> bool {
    let mut start = 0.0;
    let mut step = 1.3 / to_beat as f64;
    let mut from = Vec2::ZERO;
    for _ in 1..to_beat {
        let shift = |end| stand_off(curve, end);
        let end = longest_chord(start, step, FULL, |end| {
            load(curve, start, end, from, shift(end))
        });
        if end == 1.0 {
            out.push(curve.end, 1.0);
            return true;
        }
        if end == start {
            break;
        }
        from = shift(end);
        out.push(curve.point(end) + from / curve.budget.scale, end);
        (start, step) = (end, end - start);
    }
    false
}

fn vector([x, y]: [f64; 2]) -> Vec2 {
    Vec2::new(x, y)
}

/// The way from the curve at `end` to its vertex, in tolerances.
#[inline]
fn stand_off(curve: &Prepared, end: f64) -> Vec2 {
    if end == 1.0 {
        return Vec2::ZERO;
    }
    let (velocity, bend) = curve.shape.derivatives(end);
    let velocity = vector(velocity);
    let outward = STAND_OFF.copysign(vector(bend).cross(velocity));
    velocity.turn_90() * (outward * curve.budget.limit / (velocity.length() + 1e-100))
}

/// One or less if the curve over `start..end` and the line between its shifted ends are within the
/// limit of each other. It grows about in step with `end - start`.
#[inline]
fn load(curve: &Prepared, start: f64, end: f64, from: Vec2, to: Vec2) -> f64 {
    // The part is `base + a₁s + a₂s² + a₃s³` for `s` from 0 to 1, seen from the line's start.
    let span = end - start;
    let (velocity, bend) = curve.shape.derivatives(start);
    let base = -from;
    let a1 = vector(velocity) * span;
    let a2 = vector(bend) * (span * span);
    let a3 = vector(curve.shape.cube) * (span * span * span);
    let mut line = base + a1 + a2 + a3 + to;
    // The nudge gives a line of no length a direction.
    line.x += 1e-6_f64.copysign(line.x);
    let length = line.length();
    let unit = 1.0 / (length * curve.budget.limit);

    // Across the line, the part peaks at its ends or where its slope vanishes.
    let [f0, f1, f2, f3] = [base, a1, a2, a3].map(|term| line.cross(term));
    let mut peak = -1.0;
    let discriminant = f2 * f2 - 3.0 * f1 * f3;
    if discriminant > 0.0 {
        let sign = 1.0_f64.copysign(f2);
        let q = -(f2 + sign * discriminant.sqrt());
        // The second derivative has the sign of `f2` at the first root, and the other sign at the
        // second.
        for (s, outward) in [(f1 / q, -sign), (q / (3.0 * f3), sign)] {
            if s > 0.0 && s < 1.0 {
                peak = larger(peak, outward * unit * (f0 + s * (f1 + s * (f2 + s * f3))));
            }
        }
    }
    let load = (0.5 + 0.5 * peak).sqrt();

    // Along it, the part stays between its control points.
    let controls = [
        base,
        base + a1 * (1.0 / 3.0),
        base + (a1 + a1 + a2) * (1.0 / 3.0),
        line - to,
    ];
    let half = 0.5 * length * length;
    let along = unit
        * controls.iter().fold(0.0, |most, &point| {
            larger(most, (point.dot(line) - half).abs() - half)
        });
    let across = larger(peak, unit * larger(f0.abs(), line.cross(to).abs()));
    let squared = across * across + along * along;
    if along > 0.0 && squared > 1.0 {
        larger(load, squared.sqrt().sqrt())
    } else {
        load
    }
}
