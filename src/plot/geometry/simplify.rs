//! Simplifies polylines greedily: each line skips as many vertices as the tolerance allows.

use kurbo::Point;

use crate::curve::gallop::furthest;
use crate::curve::point::all_near_chord;
use crate::{Outline, Polylines, Segment};

/// Vertices count as collinear within this fraction of `true_edge`, the length above which a line
/// must be kept as it is.
const STRAIGHT_FRACTION: f64 = 1e-7;

/// Simplifies polylines by dropping vertices. Each keeps its ends, and its Hausdorff distance from
/// the original is at most `tolerance`.
pub fn simplify(lines: &Polylines, tolerance: f64) -> Polylines {
    let mut simple = Polylines::new();
    lines
        .iter()
        .for_each(|line| simple.push(simplified(line.points(), tolerance)));
    simple
}

/// Yields the vertices to keep of one polyline, which must not be empty.
pub(in crate::plot) fn simplified(points: &[Point], tolerance: f64) -> impl Iterator<Item = Point> {
    simplified_but_for_edges(points, tolerance, f64::INFINITY)
}

/// Like [`simplified`], but a line longer than `true_edge` is kept as it is, or merged only with
/// collinear neighbours. See `docs/route.md`, "True edges and arcs".
pub(crate) fn simplified_but_for_edges(
    points: &[Point],
    tolerance: f64,
    true_edge: f64,
) -> impl Iterator<Item = Point> {
    let last = points.len() - 1;
    let straight = tolerance.min(STRAIGHT_FRACTION * true_edge);
    // The first long line from here on begins at this vertex.
    let mut long = 0;
    let next = move |&start: &usize| {
        long = long.max(start);
        while long < last
            && points[long].distance_squared(points[long + 1]) <= true_edge * true_edge
        {
            long += 1;
        }
        let fits = |end: usize| {
            all_near_chord(
                &points[start + 1..end],
                points[start],
                points[end],
                if end > long { straight } else { tolerance },
            )
            .then_some(())
        };
        (start < last).then(|| furthest(start, last, 2, fits).map_or(start + 1, |(end, ())| end))
    };
    std::iter::successors(Some(0), next).map(|index| points[index])
}

/// Appends segments to `outline`, and replaces each run of them whose control points are within
/// `tolerance` of its chord with that chord. Arcs are kept, and so are lines longer than
/// `true_edge`, unless the run is collinear.
pub(in crate::plot) fn draw_simplified(
    segments: &[Segment],
    tolerance: f64,
    true_edge: f64,
    outline: &mut Outline,
) {
    let mut first = 0;
    while first < segments.len() {
        let fits = |end: usize| {
            let run = &segments[first..end];
            let [from, to] = [run[0].start(), run[run.len() - 1].end()];
            let is_long = |segment: &Segment| matches!(segment, Segment::Line(line) if line.p0.distance_squared(line.p1) > true_edge * true_edge);
            let is_near = |segment: &Segment, within: f64| {
                !matches!(segment, Segment::Arc(_))
                    && all_near_chord(&[segment.end()], from, to, within)
                    && all_near_chord(segment.handles(), from, to, within)
            };
            let are_near = |within: f64| run.iter().all(|segment| is_near(segment, within));
            (are_near(tolerance)
                && (!run.iter().any(is_long) || are_near(STRAIGHT_FRACTION * true_edge)))
            .then_some(to)
        };
        match furthest(first, segments.len(), 2, fits) {
            Some((end, point)) => {
                outline.line_to(point);
                first = end;
            }
            None => {
                outline.push_segment(segments[first]);
                first += 1;
            }
        }
    }
}
