//! Removes tiny steps from a contour before it gets miters or bevels.
//!
//! Such a join depends on a segment's direction and not on its length. A step of a millionth, as a
//! boolean or a rounded coordinate leaves, would grow a barb as large as the offset. So would a
//! handle that short.

use std::f64::consts::PI;

use kurbo::Point;

use crate::{Cubic, Quadratic, Segment};

/// Replaces each row of segments that is no longer than `limit` by moving the end of a neighbour
/// across it. That turns the neighbour's normals, which are `radius` long, so it is done only if
/// their tips move by no more than `limit` either.
pub(super) fn without_steps(mut segments: Vec<Segment>, limit: f64, radius: f64) -> Vec<Segment> {
    let chord = |segment: &Segment| segment.start().distance(segment.end());
    let length = |segment: &Segment| match segment {
        Segment::Line(_) => chord(segment),
        _ if chord(segment) > limit => chord(segment),
        _ => segment.bounds().size().to_vec2().length(),
    };
    // Moving an end of a long arc would swing its middle out.
    let lever = |segment: &Segment| match segment {
        Segment::Arc(arc) if arc.sweep() > PI * (1.0 + 1e-9) => 0.0,
        _ => chord(segment),
    };
    segments
        .iter_mut()
        .for_each(|segment| retract_handles(segment, limit));
    let Some(first) = segments.iter().position(|segment| length(segment) > limit) else {
        return segments;
    };
    segments.rotate_left(first);
    let mut kept = Vec::<Segment>::with_capacity(segments.len());
    let mut index = 0;
    while index < segments.len() {
        kept.push(segments[index]);
        let rest = &segments[index + 1..];
        let count = rest
            .iter()
            .take_while(|segment| length(segment) <= limit)
            .count();
        let steps = &rest[..count];
        let gap: f64 = steps.iter().map(length).sum();
        index += count + 1;
        let last = kept.len() - 1;
        let [before, after] = [kept[last], segments.get(index).copied().unwrap_or(kept[0])];
        let longer = lever(&before).max(lever(&after));
        let is_alone = last == 0 && index == segments.len();
        if count == 0 || is_alone || gap > limit || gap * radius.max(limit) > limit * longer {
            kept.extend_from_slice(steps);
        } else if lever(&before) == longer {
            kept[last] = before.with_ends_moved(before.start(), after.start());
        } else {
            *segments.get_mut(index).unwrap_or(&mut kept[0]) =
                after.with_ends_moved(before.end(), after.end());
        }
    }
    kept
}

/// Moves a handle onto its end if it is within `limit` of it, and tiny beside the curve too.
fn retract_handles(segment: &mut Segment, limit: f64) {
    let limit = limit.min(1e-3 * segment.start().distance(segment.end()));
    let retract = |handle: &mut Point, end: Point| {
        if handle.distance(end) <= limit {
            *handle = end;
        }
    };
    match segment {
        Segment::Quadratic(Quadratic {
            points: [start, handle, end],
        }) => {
            retract(handle, *start);
            retract(handle, *end);
        }
        Segment::Cubic(Cubic {
            points: [start, first, second, end],
        }) => {
            retract(first, *start);
            retract(second, *end);
        }
        Segment::Line(_) | Segment::Arc(_) => {}
    }
}
