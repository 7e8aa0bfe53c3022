//! Polylines, with their bulges and widths.

use kurbo::{Line, Point};

use super::groups::Group;
use crate::area::wide_polyline::Taper;
use crate::{EllipticalArc, Outline, Segment};

/// A vertex, with what it says of the segment to the next.
#[derive(Clone, Copy, Default)]
pub(super) struct Vertex {
    pub point: Point,
    /// The tangent of a quarter of the segment's sweep angle. It is zero for a line, and positive
    /// for an anticlockwise arc.
    pub bulge: f64,
    /// The width at the segment's start and at its end.
    pub widths: [f64; 2],
}

pub(super) struct Polyline {
    pub vertices: Vec<Vertex>,
    pub is_closed: bool,
}

impl Polyline {
    /// Reads the vertices of an `LWPOLYLINE`, or of a hatch's boundary. Each begins with its x
    /// (group 10).
    pub fn of_groups(groups: &[Group<'_>], is_closed: bool) -> Self {
        let mut vertices = Vec::<Vertex>::new();
        for group in groups {
            match (group.code, vertices.last_mut()) {
                (10, _) => vertices.push(Vertex {
                    point: Point::new(group.number, 0.0),
                    ..Vertex::default()
                }),
                (20, Some(last)) => last.point.y = group.number,
                (40, Some(last)) => last.widths[0] = group.number.abs(),
                (41, Some(last)) => last.widths[1] = group.number.abs(),
                (42, Some(last)) => last.bulge = group.number,
                _ => {}
            }
        }
        Self {
            vertices,
            is_closed,
        }
    }

    /// The centre line.
    pub fn outline(&self) -> Outline {
        join(self.tapers(), self.is_closed)
    }

    /// Returns each segment with the widths at its ends, including the closing one.
    pub fn tapers(&self) -> impl Iterator<Item = Taper> {
        let closing = self
            .vertices
            .first()
            .filter(|_| self.is_closed && self.vertices.len() > 1);
        let next = self.vertices.iter().skip(1).chain(closing);
        self.vertices.iter().zip(next).map(|(from, to)| Taper {
            segment: segment(from.point, to.point, from.bulge),
            widths: from.widths,
        })
    }

    /// Splits the polyline into runs of segments that have a width and runs that have none. Each
    /// comes with whether it is closed. The result is empty if there is no width anywhere.
    pub fn stretches(&self) -> Vec<(Vec<Taper>, bool)> {
        // A repeated vertex has no direction to be wide in.
        let tapers = || {
            self.tapers()
                .filter(|taper| taper.segment.start() != taper.segment.end())
        };
        if !tapers().any(|taper| is_wide(&taper)) {
            return Vec::new();
        }
        let mut tapers = Vec::from_iter(tapers());
        let first_thin = tapers.iter().position(|taper| !is_wide(taper));
        // A closed polyline is made to start at a thin segment, so that a wide run through its
        // first vertex stays in one piece and keeps its corner.
        tapers.rotate_left(first_thin.filter(|_| self.is_closed).unwrap_or(0));
        tapers
            .chunk_by(|a, b| is_wide(a) == is_wide(b))
            .map(|stretch| (stretch.to_vec(), self.is_closed && first_thin.is_none()))
            .collect()
    }
}

pub(super) fn is_wide(taper: &Taper) -> bool {
    taper.widths != [0.0; 2]
}

/// Returns the centre line of consecutive tapers.
pub(super) fn join(tapers: impl IntoIterator<Item = Taper>, is_closed: bool) -> Outline {
    let mut outline = Outline::new();
    tapers
        .into_iter()
        .for_each(|taper| outline.push_segment(taper.segment));
    if is_closed {
        outline.close();
    }
    outline
}

/// Returns the line or the circular arc between two vertices.
fn segment(from: Point, to: Point, bulge: f64) -> Segment {
    // The sagitta is half the chord times the bulge, so an arc this flat is a line.
    if bulge.abs() < 1e-12 || from == to {
        Line::new(from, to).into()
    } else {
        // The vector from the arc's centre to its start.
        let radial = (from - to) / 2.0 - (to - from).turn_90() * ((bulge.recip() - bulge) / 4.0);
        EllipticalArc::around(from, to, radial, 4.0 * bulge.atan()).into()
    }
}
