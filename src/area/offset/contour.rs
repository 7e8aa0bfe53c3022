//! Draws the raw offset of one contour, with as few loops as the proof allows. See `docs/areas.md`,
//! "Corners of an offset".
//!
//! A stroker leads its side in to the path and out again at each inner corner. Those lines are as
//! long as the offset, and cross those of many other corners. Here most of them are left out.

use std::ops::Range;

use kurbo::{Join, Point, Rect, Vec2};

use super::cusps::{Cusp, Cusps, inner_cusp};
use super::raw::RawOffset;
use crate::Segment;
use crate::area::sources::is_line_or_circle;
use crate::area::stroke::side::{Settings, normals};
use crate::area::stroke::sink::Sink;
use crate::curve::point::widened;

/// How the side goes from one segment to the next.
#[derive(Clone, Copy, PartialEq)]
enum Corner {
    /// As a stroke's side does.
    Stroked,
    /// An inner corner at which the sides of two lines end where they cross.
    Trimmed(Point),
    /// An inner corner, passed by a line from the end of one side to the start of the next.
    Chord,
    /// An inner corner, passed by way of its vertex.
    Vertex,
    /// A cusp that needs an outer join, though its tangents say otherwise.
    OuterCusp,
}

/// A closed contour, ready to be offset to its right.
pub(super) struct Contour {
    settings: Settings,
    segments: Vec<Segment>,
    /// The unit normals at both ends of each segment.
    normals: Vec<[Vec2; 2]>,
    /// The corner at the end of each segment.
    corners: Vec<Corner>,
    /// The cusps that get a disc, in case their joins fall short.
    discs: Vec<Point>,
}

impl Contour {
    /// Sides whose ends are within `snap` at a corner are simply connected.
    pub fn new(
        mut segments: Vec<Segment>,
        settings: Settings,
        snap: f64,
        cusps: &Cusps<'_>,
    ) -> Self {
        let mut all_normals = Vec::with_capacity(segments.len());
        segments.retain(|segment| {
            let own = normals(segment, settings.rounding);
            all_normals.extend(own);
            own.is_some()
        });
        let mut contour = Self {
            settings,
            corners: Vec::with_capacity(segments.len()),
            discs: segments.iter().filter_map(inner_cusp).collect(),
            segments,
            normals: all_normals,
        };
        for index in 0..contour.len() {
            let corner = contour.corner(index, snap, cusps);
            contour.corners.push(corner);
        }
        contour
    }

    pub fn len(&self) -> usize {
        self.segments.len()
    }

    fn after(&self, index: usize) -> usize {
        if index + 1 == self.len() {
            0
        } else {
            index + 1
        }
    }

    fn corner(&mut self, index: usize, snap: f64, cusps: &Cusps<'_>) -> Corner {
        let next = self.after(index);
        let segments = [&self.segments[index], &self.segments[next]];
        let [from, to] = [self.normals[index][1], self.normals[next][0]];
        let is_inner = from.cross(to) < 0.0;
        let vertex = segments[0].end();
        if cusps.needs_disc(segments, [from, to]) {
            self.discs.push(vertex);
        }
        match cusps.judge(vertex, [from, to]) {
            Some(Cusp::Outer) => return Corner::OuterCusp,
            Some(Cusp::Inner) => return Corner::Vertex,
            None if !segments.into_iter().all(is_line_or_circle) => return Corner::Stroked,
            None => {}
        }
        if let [Segment::Line(_), Segment::Line(_)] = segments
            && is_inner
            && let Some(crossing) = self.crossing_of_sides(index)
        {
            return Corner::Trimmed(crossing);
        }
        match is_inner {
            true if (to - from).length() * self.settings.radius <= snap => Corner::Chord,
            true => Corner::Vertex,
            false => Corner::Stroked,
        }
    }

    /// The point at which the sides of two lines cross at an inner corner, if each line's normals
    /// sweep all that the other would lose by ending there.
    fn crossing_of_sides(&self, index: usize) -> Option<Point> {
        let next = self.after(index);
        let [from, to] = [self.normals[index][1], self.normals[next][0]];
        let (sine, cosine) = (to.cross(from), from.dot(to));
        let radius = self.settings.radius;
        let [before, after] = [&self.segments[index], &self.segments[next]];
        let crossing = before.end() + (from + to) * (radius / (1.0 + cosine));
        // Past a right angle, the end of one side lies on the left of the other line.
        let are_long_enough = radius * cosine >= -self.settings.rounding
            && [before, after]
                .iter()
                .all(|line| line.start().distance_squared(line.end()) >= (radius * sine).powi(2));
        // What the two corners of a line take from its side must not overlap.
        let is_clear_of = |corner: Option<&Corner>, heading: Vec2| match corner {
            Some(&Corner::Trimmed(other)) => (other - crossing).dot(heading) >= 0.0,
            _ => true,
        };
        let previous = index
            .checked_sub(1)
            .and_then(|previous| self.corners.get(previous));
        (are_long_enough
            && is_clear_of(previous, -from.turn_90())
            && is_clear_of(self.corners.get(next), to.turn_90()))
        .then_some(crossing)
    }

    /// Whether a chord may stand for the way through a vertex. That takes round joins, exact sides,
    /// and a contour so large that no point is near all of it.
    fn allows_chords(&self) -> bool {
        let start = self.segments[0].start();
        let ends = self.segments.iter().map(Segment::end);
        let bounds = ends.fold(Rect::from_points(start, start), widened);
        let reach_squared = (self.segments.iter().zip(&self.corners))
            .filter_map(|(segment, corner)| match corner {
                Corner::Trimmed(crossing) => Some(crossing.distance_squared(segment.end())),
                _ => None,
            })
            .fold(self.settings.radius.powi(2), f64::max);
        self.settings.corners.join == Join::Round
            && bounds.size().max_side().powi(2) > 4.0 * reach_squared
            && self.segments.iter().all(is_line_or_circle)
    }

    /// Adds the whole side as a contour.
    pub fn draw(&self, raw: &mut RawOffset) {
        if self.segments.is_empty() {
            return;
        }
        let is_break = |corner: &Corner| *corner != Corner::Stroked;
        match self.corners.iter().rposition(is_break) {
            Some(last_break) => {
                let first = self.after(last_break);
                let chords = self.corners.contains(&Corner::Vertex) && self.allows_chords();
                raw.move_to(self.side_start(first));
                self.draw_sides(first..first + self.len(), chords, raw);
                self.draw_corner(last_break, chords, raw);
                // The result then starts where the contour does.
                raw.end_contour_near(self.side_start(0));
            }
            None => raw.closed_side(self.side_start(0), self.segments.iter().copied()),
        }
        self.draw_discs(raw);
    }

    /// Adds a contour that winds positively around all that the normals of some segments sweep. The
    /// indices may run on past the last segment.
    pub fn draw_band(&self, range: Range<usize>, raw: &mut RawOffset) {
        let first = range.start % self.len();
        raw.move_to(self.segments[first].start());
        raw.line(self.side_start(first));
        self.draw_sides(range.clone(), false, raw);
        for index in range.rev() {
            let segment = self.segments[index % self.len()];
            raw.line(segment.end());
            raw.push(segment.reversed());
        }
        raw.end_contour();
    }

    pub fn draw_discs(&self, raw: &mut RawOffset) {
        // A disc is so much smaller that it never shows where the sides are right.
        let radius = self.settings.radius - self.settings.error;
        for &center in self.discs.iter().filter(|_| radius > 0.0) {
            raw.disc(center, radius);
        }
    }

    fn side_start(&self, index: usize) -> Point {
        match self.corners[index.checked_sub(1).unwrap_or(self.len() - 1)] {
            Corner::Trimmed(crossing) => crossing,
            _ => self.segments[index].start() + self.normals[index][0] * self.settings.radius,
        }
    }

    /// Draws the sides of some segments and the corners between them, from the current point.
    fn draw_sides(&self, range: Range<usize>, chords: bool, raw: &mut RawOffset) {
        let mut left = range.len();
        let mut first = range.start % self.len();
        while left > 0 {
            // The stroker takes each row of segments whose corners it can draw.
            let (mut last, mut count) = (first, 1);
            while count < left && self.corners[last] == Corner::Stroked {
                last = self.after(last);
                count += 1;
            }
            let normal = self.normals[first][0];
            match (&self.segments[first], self.corners[last]) {
                (Segment::Line(_), Corner::Trimmed(crossing)) if count == 1 => raw.line(crossing),
                (Segment::Line(line), _) if count == 1 => {
                    raw.line(line.p1 + normal * self.settings.radius);
                }
                (segment, corner) => {
                    let row = self.segments[first..]
                        .iter()
                        .chain(self.segments.iter().cycle())
                        .take(count);
                    raw.side(segment.start(), normal, row.copied());
                    if let Corner::Trimmed(crossing) = corner {
                        raw.end_on(crossing);
                    }
                }
            }
            left -= count;
            if left > 0 {
                self.draw_corner(last, chords, raw);
            }
            first = self.after(last);
        }
    }

    /// Goes from the end of one segment's side to the start of the next one's.
    fn draw_corner(&self, index: usize, chords: bool, raw: &mut RawOffset) {
        let Settings {
            radius, corners, ..
        } = self.settings;
        let next = self.after(index);
        let vertex = self.segments[index].end();
        let [from, to] = [self.normals[index][1], self.normals[next][0]];
        let end = self.side_start(next);
        match self.corners[index] {
            Corner::Stroked | Corner::Trimmed(_) | Corner::Chord => {}
            Corner::Vertex if chords => {}
            Corner::OuterCusp if corners.join == Join::Round => {
                let sweep = from.cross(to).atan2(from.dot(to));
                raw.arc(from * radius, sweep.rem_euclid(std::f64::consts::TAU), end);
            }
            Corner::OuterCusp if corners.join == Join::Miter && corners.clips_miter => {
                let reach = radius * corners.miter_limit;
                raw.line(vertex + from * radius + from.turn_90() * reach);
                raw.line(end - to.turn_90() * reach);
            }
            Corner::Vertex | Corner::OuterCusp => raw.line(vertex),
        }
        raw.line(end);
    }
}
