//! Merges consecutive collinear lines, and consecutive arcs of one circle.

use std::f64::consts::TAU;

use kurbo::Line;

use crate::curve::point::distance_to_chord;
use crate::curve::{EllipticalArc, Segment};

/// The fraction of the tolerance within which two lines count as collinear. It is tiny, since the
/// error adds up along a row of lines.
const LINE_FRACTION: f64 = 1e-9;
/// The fraction of the tolerance within which two circles count as one. It is larger, since the
/// centre of a half circle is known only to the square root of the rounding of its ends.
const CIRCLE_FRACTION: f64 = 1e-4;

/// Appends a connected chain of segments to `merged`. Lines of no length are dropped, and
/// neighbours are merged where the change is negligible compared with `tolerance`.
pub(crate) fn merge_edges(
    segments: impl IntoIterator<Item = Segment>,
    tolerance: f64,
    merged: &mut Vec<Segment>,
) {
    for segment in segments {
        match (merged.last_mut(), segment) {
            (_, Segment::Line(line)) if line.p0 == line.p1 => {}
            (Some(Segment::Line(last)), Segment::Line(line))
                if distance_to_chord(line.p0, last.p0, line.p1) <= LINE_FRACTION * tolerance =>
            {
                *last = Line::new(last.p0, line.p1);
            }
            (Some(Segment::Arc(last)), Segment::Arc(arc))
                if continues_circle(last, &arc, CIRCLE_FRACTION * tolerance) =>
            {
                *last = EllipticalArc::around(
                    last.start(),
                    arc.end(),
                    last.semi_diameters()[0],
                    last.signed_sweep() + arc.signed_sweep(),
                );
            }
            _ => merged.push(segment),
        }
    }
}

/// Whether both arcs lie on one circle, run the same way, and make at most one turn together.
fn continues_circle(first: &EllipticalArc, second: &EllipticalArc, within: f64) -> bool {
    let (Some(radius), Some(other)) = (first.circle_radius(), second.circle_radius()) else {
        return false;
    };
    first.center().distance(second.center()) + (radius - other).abs() <= within
        && first.signed_sweep() * second.signed_sweep() > 0.0
        && (first.sweep() + second.sweep() - TAU) * radius <= 4.0 * within
}
