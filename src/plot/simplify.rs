//! Drops the vertices that a tolerance doesn't need.

use kurbo::Point;

use crate::curve::point::all_near_chord;
use crate::curve::reach::furthest;
use crate::{Outline, Polylines};

/// Polylines through some of the same vertices, with the same ends, within `tolerance` both ways.
pub fn simplify(lines: &Polylines, tolerance: f64) -> Polylines {
    let mut simple = Polylines::new();
    lines
        .iter()
        .for_each(|line| simple.push(simplified(line.points(), tolerance)));
    simple
}

/// Each line reaches as far as it can.
pub(crate) fn simplified(points: &[Point], tolerance: f64) -> impl Iterator<Item = Point> {
    let last = points.len() - 1;
    let next = move |&start: &usize| {
        let fits = |end: usize| {
            all_near_chord(
                &points[start + 1..end],
                points[start],
                points[end],
                tolerance,
            )
            .then_some(())
        };
        (start < last).then(|| furthest(start, last, 2, fits).map_or(start + 1, |(end, ())| end))
    };
    std::iter::successors(Some(0), next).map(|index| points[index])
}

/// The outline with each run of straight lines simplified, and its curves as they are.
pub(super) fn simplify_runs(outline: &Outline, tolerance: f64) -> Outline {
    let Ok(simple) = outline.redraw_runs(|run, simple| {
        simplified(run, tolerance)
            .skip(1)
            .for_each(|point| simple.line_to(point));
        Ok::<(), std::convert::Infallible>(())
    });
    simple
}
