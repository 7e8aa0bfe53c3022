//! Lines, arcs, ellipses and polylines.

use std::f64::consts::TAU;

use kurbo::{Line, Point, Vec2};

use super::groups::Group;
use super::record::Record;
use super::space::{Space, cross, direction, extrusion, frame, length, triple, unit};
use super::turns::{is_whole_in_degrees, is_whole_in_radians};
use crate::{EllipticalArc, Outline, Segment};

/// A polyline's vertex, and the tangent of a quarter of the turn to the next.
pub(super) type Vertex = (Point, f64);

/// The arc between two angles in degrees, anticlockwise. Angles that differ by a whole turn, but
/// for their rounding, give the circle.
pub(super) fn circular(center: Point, radius: f64, [from, to]: [f64; 2]) -> EllipticalArc {
    let (to, sweep) = if is_whole_in_degrees([from, to]) {
        (from, 360.0)
    } else {
        (to, (to - from).rem_euclid(360.0))
    };
    let [first, last] = [from, to].map(|angle| direction(angle) * radius);
    EllipticalArc::around(center + first, center + last, first, sweep.to_radians())
}

/// The same for an ellipse, between two of its parameters. Those that all but agree give the whole.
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

pub(super) fn vertices(groups: &[Group<'_>]) -> Vec<Vertex> {
    let mut vertices = Vec::<Vertex>::new();
    for group in groups {
        match (group.code, vertices.last_mut()) {
            (10, _) => vertices.push((Point::new(group.number, 0.0), 0.0)),
            (20, Some(last)) => last.0.y = group.number,
            (42, Some(last)) => last.1 = group.number,
            _ => {}
        }
    }
    vertices
}

pub(super) fn polyline(vertices: &[Vertex], is_closed: bool) -> Outline {
    let mut outline = Outline::new();
    let [first, _, ..] = vertices else {
        return outline;
    };
    outline.move_to(first.0);
    for (&(from, bulge), &(to, _)) in vertices
        .iter()
        .zip(vertices[1..].iter().chain(is_closed.then_some(first)))
    {
        // The sagitta is half the chord times the bulge.
        if bulge.abs() < 1e-12 || from == to {
            outline.push_segment(Line::new(from, to).into());
        } else {
            let radial =
                (from - to) / 2.0 - (to - from).turn_90() * ((bulge.recip() - bulge) / 4.0);
            outline.arc_to(EllipticalArc::around(from, to, radial, 4.0 * bulge.atan()));
        }
    }
    if is_closed {
        outline.close();
    }
    outline
}
