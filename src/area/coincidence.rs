//! Tests whether two segments coincide, by bounding their Fréchet distance from above.

use crate::curve::measure::subsegment::Subsegment;
use crate::{Curve, Segment};

/// Halving this often takes the difference between an arc and a cubic below any tolerance.
const MAX_HALVINGS: u32 = 8;

/// Whether each point of one simple segment can be paired with a point of the other, in order,
/// within `reach`.
pub(super) fn are_coincident(a: &Segment, b: &Segment, reach: f64) -> bool {
    compare(a, b, reach, MAX_HALVINGS)
}

/// Tries two quick bounds. If neither is within `reach`, it splits `a` in the middle and `b` at the
/// nearest point to that, and compares the halves.
fn compare(a: &Segment, b: &Segment, reach: f64, halvings: u32) -> bool {
    let [first, second] = [a, b].map(Subsegment::whole);
    let gaps: [f64; 4] =
        std::array::from_fn(|index| first.points[index].distance(second.points[index]));
    let at_ends = gaps[0].max(gaps[3]);
    if at_ends > reach {
        return false;
    }
    // The difference of two cubics is a cubic, whose handles never weigh more than three quarters
    // together.
    let at_same_t = at_ends.max(0.25 * at_ends + 0.75 * gaps[1].max(gaps[2]))
        + apart_from_cubic(a)
        + apart_from_cubic(b);
    // The second bound goes from one curve to its chord, to the other chord, and to that curve.
    if at_same_t.min(at_ends + first.flatness + second.flatness) <= reach {
        return true;
    }
    let (head, tail) = a.split(0.5);
    let foot = b.nearest(head.end());
    let (other_head, other_tail) = b.split(foot.t);
    halvings > 0
        && foot.distance <= reach
        && compare(&head, &other_head, reach, halvings - 1)
        && compare(&tail, &other_tail, reach, halvings - 1)
}

/// How far a segment is from the cubic of its [`Subsegment`]; see
/// [`EllipticalArc::to_cubics`](crate::EllipticalArc::to_cubics).
fn apart_from_cubic(segment: &Segment) -> f64 {
    match segment {
        Segment::Arc(arc) => arc.radii().x * (arc.sweep() / 4.0).powi(6) / 11.0,
        _ => 0.0,
    }
}
