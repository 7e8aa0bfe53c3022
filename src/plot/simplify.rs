//! Drops the vertices that a tolerance doesn't need.

use crate::Polylines;
use crate::curve::point::distance_to_chord;

/// Polylines through some of the same vertices, with the same ends, within `tolerance` both ways.
///
/// Each line reaches as far as it can: the reach is doubled until a skipped vertex is too far away, and then bisected.
pub fn simplify(lines: &Polylines, tolerance: f64) -> Polylines {
    let mut simple = Polylines::new();
    for points in lines.iter().map(|line| line.points()) {
        let last = points.len() - 1;
        let next = |&start: &usize| {
            let fits = |end: usize| {
                points[start + 1..end]
                    .iter()
                    .all(|&point| distance_to_chord(point, points[start], points[end]) <= tolerance)
            };
            let (mut reached, mut failed) = (start + 1, last + 1);
            while reached + 1 < failed {
                let end =
                    if failed > last { (2 * reached - start).min(last) } else { reached.midpoint(failed) };
                *(if fits(end) { &mut reached } else { &mut failed }) = end;
            }
            (start < last).then_some(reached)
        };
        simple.push(std::iter::successors(Some(0), next).map(|index| points[index]));
    }
    simple
}
