//! Arcs of circles and of ellipses.

use std::f64::consts::TAU;

use kurbo::{Point, Vec2};

use super::record::Record;
use super::space::{Space, cross, direction, extrusion, frame, length, triple, unit};
use super::turns::{is_whole_in_degrees, is_whole_in_radians};
use crate::{EllipticalArc, Segment};

/// Returns the anticlockwise arc between two angles in degrees. Angles that differ by a whole turn,
/// allowing for their rounding, give the full circle.
pub(super) fn circular(center: Point, radius: f64, [from, to]: [f64; 2]) -> EllipticalArc {
    let (to, sweep) = if is_whole_in_degrees([from, to]) {
        (from, 360.0)
    } else {
        (to, (to - from).rem_euclid(360.0))
    };
    let [first, last] = [from, to].map(|angle| direction(angle) * radius);
    EllipticalArc::around(center + first, center + last, first, sweep.to_radians())
}

/// Returns the arc of an ellipse between two parameters in radians. `major` and `minor` are its
/// semi-axes. Parameters that are nearly equal, or a whole turn apart, give the full ellipse.
pub(super) fn elliptical(
    center: Point,
    major: Vec2,
    minor: Vec2,
    [from, to]: [f64; 2],
) -> EllipticalArc {
    let sweep = (to - from).rem_euclid(TAU);
    let is_whole = sweep < 1e-9 || is_whole_in_radians([from, to]);
    let first = Vec2::from_angle(from);
    let last = if is_whole {
        first
    } else {
        Vec2::from_angle(to)
    };
    frame(major, minor, center)
        * EllipticalArc::around(
            first.to_point(),
            last.to_point(),
            first,
            if is_whole { TAU } else { sweep },
        )
}

/// Reads an `ARC` or a `CIRCLE`: its centre (group 10), radius (40) and angles (50 and 51), in
/// object coordinates.
pub(super) fn arc(record: &Record<'_>, space: &Space) -> Segment {
    let angles = if record.kind == b"ARC" {
        [record.number(50), record.find(51).unwrap_or(360.0)]
    } else {
        [0.0, 360.0]
    };
    (space.of_object(record).plane(record.number(30))
        * circular(record.point(10), record.number(40).abs(), angles))
    .into()
}

/// Reads an `ELLIPSE`: its centre (group 10), major semi-axis (11), ratio of axes (40) and
/// parameters (41 and 42). Unlike an arc, it is not given in object coordinates.
pub(super) fn ellipse(record: &Record<'_>, space: &Space) -> Segment {
    let major = triple(record.point_3d(11));
    let minor = unit(cross(extrusion(record), major))
        .unwrap_or_default()
        .map(|part| part * length(major) * record.find(40).unwrap_or(1.0));
    let range = [record.number(41), record.find(42).unwrap_or(TAU)];
    elliptical(
        space.point(record.point_3d(10)),
        space.vector(major),
        space.vector(minor),
        range,
    )
    .into()
}
