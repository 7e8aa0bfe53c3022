//! Combines the results from all pairs of pieces into one list.

use std::ops::Range;

use kurbo::Point;

use super::intersection::{Contact, Intersection};
use super::tangency::side_beyond;
use crate::curve::Curve;
use crate::curve::point::lerp;

/// Sorts the intersections along `first`, and merges those that were found twice or in parts
/// because they lie at the joint of two pieces. It also decides `crosses` for each tangency.
pub(super) fn merge(
    mut found: Vec<Intersection>,
    first: &impl Curve<Point = Point>,
    second: &impl Curve<Point = Point>,
    tolerance: f64,
) -> Vec<Intersection> {
    /// Whether `a` and `b` name one place: the curve stays within `radius` between them, directly
    /// or around the ends of a closed curve. It is judged by five samples on each way.
    fn is_one_place(curve: &impl Curve<Point = Point>, a: f64, b: f64, radius: f64) -> bool {
        let Range { start, end } = curve.domain();
        let stays = |from: f64, to: f64| {
            (0..=4).all(|step| {
                curve
                    .eval(lerp(from, to, f64::from(step) / 4.0 * 0.999_999_999))
                    .distance(curve.eval(a))
                    <= radius
            })
        };
        a == b || stays(a.min(b), a.max(b)) || (stays(start, a.min(b)) && stays(a.max(b), end))
    }
    let radius = 16.0 * tolerance;
    let same = |p: [f64; 2], q: [f64; 2]| {
        is_one_place(first, p[0], q[0], radius) && is_one_place(second, p[1], q[1], radius)
    };
    let end_of = |found: &Intersection| match found.contact {
        Contact::Overlap { end_t, other_end_t } => Some([end_t, other_end_t]),
        _ => None,
    };
    found.sort_by(|p, q| p.t.total_cmp(&q.t).then(p.other_t.total_cmp(&q.other_t)));
    let (parts, points): (Vec<_>, Vec<_>) =
        found.into_iter().partition(|found| end_of(found).is_some());
    // First, chain each overlap onto the one that ends at its start. `joints` collects the places
    // that are accounted for.
    let mut joints = Vec::new();
    let mut merged: Vec<Intersection> = Vec::new();
    for part in parts {
        let start = [part.t, part.other_t];
        joints.extend(
            [Some(start), end_of(&part)]
                .into_iter()
                .flatten()
                .map(|at| (first.eval(at[0]), at)),
        );
        match merged
            .iter_mut()
            .rev()
            .find(|earlier| end_of(earlier).is_some_and(|end| same(end, start)))
        {
            Some(earlier) => earlier.contact = part.contact,
            None => merged.push(part),
        }
    }
    // Then keep each single point that is at no such place. With the places sorted by x, only near
    // neighbours need comparing.
    joints.sort_by(|p, q| p.0.x.total_cmp(&q.0.x));
    for found in points {
        let at = [found.t, found.other_t];
        let place = joints.partition_point(|known| known.0.x < found.point.x - radius);
        let mut near = joints[place..]
            .iter()
            .take_while(|known| known.0.x <= found.point.x + radius);
        if !near.any(|known| known.0.distance(found.point) <= radius && same(known.1, at)) {
            joints.insert(
                joints.partition_point(|known| known.0.x < found.point.x),
                (found.point, at),
            );
            merged.push(found);
        }
    }
    // A tangency is a crossing if the first curve is on opposite sides before and after it.
    for found in merged
        .iter_mut()
        .filter(|found| found.contact == Contact::Tangent)
    {
        let [before, after] = [-1.0, 1.0].map(|direction| {
            side_beyond(
                first,
                second,
                [found.t, found.other_t],
                direction,
                tolerance,
            )
        });
        found.crosses = before
            .zip(after)
            .is_some_and(|(before, after)| before != after);
    }
    merged.sort_by(|p, q| p.t.total_cmp(&q.t));
    merged
}
