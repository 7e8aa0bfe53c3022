//! Places markers on the vertices of an exact outline.

use std::f64::consts::{PI, TAU};

use kurbo::{Affine, Point, Rect, Vec2};

use super::lengths::{Attributes, Axis};
use super::viewport::Viewport;
use crate::Outline;
use crate::input::xml::attribute;

/// Which of a path's vertices a marker is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Position {
    Start,
    Mid,
    End,
}

/// A vertex of a path, with the directions in which the path arrives and leaves.
#[derive(Clone, Copy)]
pub(super) struct Vertex {
    point: Point,
    arriving: Option<Vec2>,
    leaving: Option<Vec2>,
}

impl Vertex {
    /// Returns the angle of the bisector of the two directions, which `orient="auto"` follows.
    fn angle(&self) -> f64 {
        match (
            self.arriving.map(Vec2::atan2),
            self.leaving.map(Vec2::atan2),
        ) {
            (Some(arriving), Some(leaving)) => {
                arriving + ((leaving - arriving + PI).rem_euclid(TAU) - PI) / 2.0
            }
            (one, other) => one.or(other).unwrap_or(0.0),
        }
    }
}

/// The vertices that a marker in `position` is put on.
pub(super) fn vertices(outline: &Outline, position: Position) -> Vec<Vertex> {
    let mut all = Vec::new();
    for subpath in outline.subpaths() {
        let first = all.len();
        all.push(Vertex {
            point: subpath.start(),
            arriving: None,
            leaving: None,
        });
        for segment in subpath.segments() {
            let last = all.len() - 1;
            all[last].leaving = segment.start_direction();
            // A segment of no length goes on in the direction of the one before it.
            let arriving = segment.end_direction().or(all[last].arriving);
            all.push(Vertex {
                point: segment.end(),
                arriving,
                leaving: None,
            });
        }
        let last = all.len() - 1;
        // A vertex before a segment of no length leaves in the direction of the next segment that
        // has one.
        for index in (first..last).rev() {
            all[index].leaving = all[index].leaving.or(all[index + 1].leaving);
        }
        if subpath.is_closed() {
            all[first].arriving = all[last].arriving;
            all[last].leaving = all[first].leaving;
        }
    }
    let last = all.len().saturating_sub(1);
    let wanted = match position {
        Position::Start => all.get(..1),
        Position::Mid => all.get(1..last),
        Position::End => all.get(last..),
    };
    wanted.unwrap_or_default().to_vec()
}

/// The geometry of a `marker` element.
pub(super) struct Marker {
    /// The marker's own viewport, which has its corner at the origin.
    pub(super) area: Rect,
    pub(super) viewport: Viewport,
    /// The point of `area` that goes on the vertex.
    anchor: Point,
    orientation: Orientation,
}

enum Orientation {
    Fixed(f64),
    Along { reverse_at_start: bool },
}

impl Marker {
    /// Reads a `marker` element. Returns `None` if it has no area, and so shows nothing.
    pub(super) fn new(attributes: &mut Attributes<'_, '_>) -> Option<Self> {
        let width = attributes.length("markerWidth", Axis::X).unwrap_or(3.0);
        let height = attributes.length("markerHeight", Axis::Y).unwrap_or(3.0);
        if width <= 0.0 || height <= 0.0 {
            return None;
        }
        let area = Rect::new(0.0, 0.0, width, height);
        let viewport = Viewport::new(attributes, area);
        let orientation = match attribute(attributes.node, "orient").map(str::trim) {
            Some("auto") => Orientation::Along {
                reverse_at_start: false,
            },
            Some("auto-start-reverse") => Orientation::Along {
                reverse_at_start: true,
            },
            _ => Orientation::Fixed(
                attributes
                    .parsed::<svgtypes::Angle>("orient")
                    .map_or(0.0, |angle| angle.to_degrees().to_radians()),
            ),
        };
        Some(Self {
            area,
            viewport,
            anchor: viewport.transform * attributes.point("refX", "refY"),
            orientation,
        })
    }

    /// Returns the map from the coordinates of `area` to the path's, for a marker on `vertex`.
    pub(super) fn placement(&self, vertex: &Vertex, position: Position, scale: f64) -> Affine {
        let angle = match self.orientation {
            Orientation::Fixed(angle) => angle,
            Orientation::Along {
                reverse_at_start: true,
            } if position == Position::Start => vertex.angle() + PI,
            Orientation::Along { .. } => vertex.angle(),
        };
        Affine::translate(vertex.point.to_vec2())
            * Affine::rotate(angle)
            * Affine::scale(scale)
            * Affine::translate(-self.anchor.to_vec2())
    }
}
