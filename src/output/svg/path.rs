//! Writes a stroke as an SVG `<path>` with arcs and Béziers.

use kurbo::Point;

use crate::output::grid::Grid;
use crate::output::text::Text;
use crate::{EllipticalArc, Segment};

/// The widest sweep of one `A` command, in radians: about a third of a turn. SVG gives an arc by
/// its ends and radii, and near a half turn its centre is very sensitive to their rounding.
const MAX_ARC_SWEEP: f64 = 2.1;
/// Up to that sweep, rounding moves a circular arc by less than this many times the grid's error.
/// For an ellipse, multiply by the ratio of its radii.
const ARC_ERROR_FACTOR: f64 = 4.0;
/// A path that has an arc gets this many more decimals than the grid has.
const ARC_DECIMALS: u8 = 2;
/// The decimals of an ellipse's rotation, in degrees.
const ANGLE_DECIMALS: u8 = 9;

/// Appends a `<path>` element. `budget` is the part of the tolerance that the segments have not
/// spent. With no segments, the path is a dot.
pub(super) fn put_path(
    start: Point,
    segments: &[Segment],
    budget: f64,
    grid: Grid,
    text: &mut Text,
) {
    let has_arcs = segments
        .iter()
        .any(|segment| matches!(segment, Segment::Arc(_)));
    let grid = if has_arcs {
        grid.finer(ARC_DECIMALS)
    } else {
        grid
    };
    let is_closed = segments.last().is_none_or(|last| last.end() == start);
    put(text.put("<path d=\""), "M", &[start], grid);
    for (index, segment) in segments.iter().enumerate() {
        match segment {
            // `Z` draws the closing line.
            Segment::Line(_) if is_closed && index + 1 == segments.len() => {}
            Segment::Line(line) => put(text, "L", &[line.p1], grid),
            Segment::Quadratic(curve) => put(text, "Q", &curve.points[1..], grid),
            Segment::Cubic(curve) => put(text, "C", &curve.points[1..], grid),
            Segment::Arc(arc) => put_arc(arc, budget, grid, text),
        }
    }
    if segments.is_empty() {
        put(text, "L", &[start], grid);
    } else if is_closed {
        text.put("Z");
    }
    text.put("\"/>\n");
}

fn put(text: &mut Text, command: &str, points: &[Point], grid: Grid) {
    for (index, &point) in points.iter().enumerate() {
        let [x, y] = grid.snap(point);
        text.put(if index == 0 { command } else { " " })
            .fixed(x, grid.decimals)
            .put(",")
            .fixed(y, grid.decimals);
    }
}

/// Appends an arc as `A` commands, or as cubics if it is so flat, small or large that rounding its
/// parameters might exceed the budget.
fn put_arc(arc: &EllipticalArc, budget: f64, grid: Grid, text: &mut Text) {
    let radii = arc.radii();
    let is_well_conditioned = ARC_ERROR_FACTOR * grid.error() * radii.x <= budget * radii.y
        && radii.y > 100.0 * grid.step()
        && radii.x < 1e7 * budget;
    if !is_well_conditioned {
        return arc
            .to_cubics(budget - grid.error())
            .for_each(|cubic| put(text, "C", &cubic.points[1..], grid));
    }
    let degrees = if arc.circle_radius().is_some() {
        0.0
    } else {
        arc.major_axis().0.atan2().to_degrees()
    };
    let count = (arc.sweep() / MAX_ARC_SWEEP).ceil();
    for index in 1..=count as u32 {
        put(text, "A", &[radii.to_point()], grid);
        text.put(" ").fixed(
            (degrees * 10_f64.powi(ANGLE_DECIMALS.into())).round() as i64,
            ANGLE_DECIMALS,
        );
        put(
            text,
            // These are the large-arc flag, which no part needs, and the sweep flag.
            if arc.signed_sweep() > 0.0 {
                " 0 1 "
            } else {
                " 0 0 "
            },
            &[arc.eval(f64::from(index) / count)],
            grid,
        );
    }
}
