//! Drops the vertices that a tolerance doesn't need.

use kurbo::Point;

use crate::curve::point::all_near_chord;
use crate::{Outline, Polylines, Segment};

/// Polylines through some of the same vertices, with the same ends, within `tolerance` both ways.
pub fn simplify(lines: &Polylines, tolerance: f64) -> Polylines {
    let mut simple = Polylines::new();
    lines.iter().for_each(|line| simple.push(simplified(line.points(), tolerance)));
    simple
}

/// Each line reaches as far as it can: the reach is doubled until a skipped vertex is too far away, and then bisected.
pub(crate) fn simplified(points: &[Point], tolerance: f64) -> impl Iterator<Item = Point> {
    let last = points.len() - 1;
    let next = move |&start: &usize| {
        let fits =
            |end: usize| all_near_chord(&points[start + 1..end], points[start], points[end], tolerance);
        let (mut reached, mut failed) = (start + 1, last + 1);
        while reached + 1 < failed {
            let end = if failed > last { (2 * reached - start).min(last) } else { reached.midpoint(failed) };
            *(if fits(end) { &mut reached } else { &mut failed }) = end;
        }
        (start < last).then_some(reached)
    };
    std::iter::successors(Some(0), next).map(|index| points[index])
}

/// The outline with each run of straight lines simplified, and its curves as they are.
pub(super) fn simplify_runs(outline: &Outline, tolerance: f64) -> Outline {
    let mut simple = Outline::new();
    for subpath in outline.subpaths() {
        simple.move_to(subpath.start());
        for run in Vec::from_iter(subpath.segments())
            .chunk_by(|a, b| matches!((a, b), (Segment::Line(_), Segment::Line(_))))
        {
            match run {
                [single] => simple.draw_on(*single),
                _ => simplified(
                    &Vec::from_iter([run[0].start()].into_iter().chain(run.iter().map(Segment::end))),
                    tolerance,
                )
                .skip(1)
                .for_each(|point| simple.line_to(point)),
            }
        }
        if subpath.is_closed() {
            simple.close();
        }
    }
    simple
}
