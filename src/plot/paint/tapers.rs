//! The area of a stroke whose width changes along it.

use kurbo::{Line, Point, Vec2};

use crate::area::wide_polyline::{Taper, push_band};
use crate::curve::measure::arc_length::length_of;
use crate::curve::path::dash::{DashPattern, Dasher, Run};
use crate::curve::point::lerp;
use crate::drawing::{FillRule, Shape, Stroke};
use crate::{AreaError, Outline, Segment};

/// The boundary of the area that the stroke of a shape with tapers covers, within `tolerance`.
pub(super) fn tapered_area(
    shape: &Shape,
    stroke: &Stroke,
    dashes: &[f64],
    tolerance: f64,
) -> Result<Outline, AreaError> {
    let tapers = shape.outline.segments().zip(&shape.style.tapers);
    let tapers = Vec::from_iter(tapers.map(|(segment, &widths)| Taper { segment, widths }));
    let mut band = Outline::new();
    let mut push = |tapers: &[Taper], is_closed| {
        push_band(
            tapers,
            is_closed,
            stroke.miter_limit,
            tolerance / 2.0,
            &mut band,
        )
    };
    if let Some(pattern) = DashPattern::new(dashes, stroke.dash_offset) {
        // Dashes are placed on a straight line of the same length, whose x is then the distance
        // along the stroke.
        let mut joints = vec![0.0];
        for taper in &tapers {
            joints.push(joints[joints.len() - 1] + length_of([taper.segment]));
        }
        let straight = Segment::from(Line::new((0.0, 0.0), (joints[tapers.len()], 0.0)));
        let run = Run {
            start: Point::ZERO,
            segments: &[straight],
            is_closed: false,
            heading: Vec2::ZERO,
        };
        Dasher::default().for_each(run, pattern, |dash| {
            let end = dash.segments.last().map_or(dash.start, Segment::end);
            push(&between(&tapers, &joints, dash.start.x, end.x), false);
            Ok::<(), AreaError>(())
        })?;
    } else {
        push(
            &tapers,
            shape.outline.subpaths().all(|subpath| subpath.is_closed()),
        );
    }
    band.weld(FillRule::NonZero, tolerance / 2.0)
}

/// Returns the part of a stroke between two arc lengths. `joints` holds the arc lengths at the ends
/// of the tapers.
fn between(tapers: &[Taper], joints: &[f64], from: f64, to: f64) -> Vec<Taper> {
    let first = joints
        .partition_point(|&joint| joint <= from)
        .saturating_sub(1);
    let part = |(taper, ends): (&Taper, &[f64])| {
        let range = [from, to].map(|at| ((at - ends[0]) / (ends[1] - ends[0])).clamp(0.0, 1.0));
        (range[0] < range[1]).then(|| Taper {
            segment: taper.segment.subrange(range[0]..range[1]),
            widths: range.map(|t| lerp(taper.widths[0], taper.widths[1], t)),
        })
    };
    tapers
        .iter()
        .skip(first)
        .zip(joints[first..].windows(2).take_while(|ends| ends[0] < to))
        .filter_map(part)
        .collect()
}
