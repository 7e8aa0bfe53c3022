//! Collects a raw offset: the sides of contours, before their loops are removed.

use kurbo::{Line, Point, Vec2};

use crate::area::sources::Sources;
use crate::area::stroke::side::{EvoluteRun, Settings, SideBuilder};
use crate::area::stroke::sink::Sink;
use crate::{Cubic, EllipticalArc, Segment};

/// The input of a boolean, drawn one contour at a time. Lines that continue one another become one,
/// so that a miter adds no vertex.
pub(super) struct RawOffset {
    pub sources: Sources,
    settings: Settings,
    evolute: EvoluteRun,
    /// The current contour, with its start and its end so far.
    contour: Vec<Segment>,
    start: Point,
    end: Point,
    /// How far the vertices that the last line has replaced may lie from it.
    drift: f64,
}

impl RawOffset {
    pub fn new(settings: Settings, capacity: usize) -> Self {
        let mut sources = Sources::default();
        sources.reserve(capacity);
        Self {
            sources,
            settings,
            evolute: EvoluteRun::default(),
            contour: Vec::new(),
            start: Point::ZERO,
            end: Point::ZERO,
            drift: 0.0,
        }
    }

    /// Frees all but the contours.
    pub fn into_sources(self) -> Sources {
        self.sources
    }

    /// Starts a contour.
    pub fn move_to(&mut self, start: Point) {
        self.start = start;
        self.end = start;
    }

    /// Continues the contour with a segment that starts at its end, but for rounding.
    pub fn push(&mut self, segment: Segment) {
        self.contour.push(segment);
        self.end = segment.end();
    }

    /// Continues the contour with the right side of some segments, of which the first has the
    /// normal `normal` at its start.
    pub fn side(&mut self, start: Point, normal: Vec2, segments: impl Iterator<Item = Segment>) {
        let mut evolute = std::mem::take(&mut self.evolute);
        let mut side = SideBuilder::begin(self.settings, self, &mut evolute, start, normal);
        side.follow(segments, None);
        side.close();
        self.evolute = evolute;
    }

    /// Adds the right side of a closed row of segments as a contour.
    pub fn closed_side(&mut self, start: Point, segments: impl Iterator<Item = Segment> + Clone) {
        self.move_to(start);
        let mut evolute = std::mem::take(&mut self.evolute);
        SideBuilder::around(self.settings, self, &mut evolute, segments);
        self.evolute = evolute;
        self.end_contour();
    }

    /// Adds a circle that winds positively as a contour.
    pub fn disc(&mut self, center: Point, radius: f64) {
        let circle = EllipticalArc::ellipse(center, Vec2::new(radius, radius));
        self.move_to(circle.start());
        self.push(circle.into());
        self.end_contour();
    }

    /// Closes the contour, with a line unless it has come back to its start.
    pub fn end_contour(&mut self) {
        self.close_contour();
        self.sources.add_contour(self.contour.drain(..), 0);
    }

    /// Like [`end_contour`](Self::end_contour), and lets it begin at its vertex nearest to a point.
    pub fn end_contour_near(&mut self, point: Point) {
        self.close_contour();
        let distances = self
            .contour
            .iter()
            .map(|segment| segment.start().distance_squared(point));
        let nearest = distances
            .enumerate()
            .reduce(|a, b| if b.1 < a.1 { b } else { a });
        let (head, tail) = self
            .contour
            .split_at(nearest.map_or(0, |nearest| nearest.0));
        self.sources
            .add_contour(tail.iter().chain(head).copied(), 0);
        self.contour.clear();
    }

    fn close_contour(&mut self) {
        if self.end.distance(self.start) <= self.settings.rounding {
            self.end_on(self.start);
        } else {
            self.line(self.start);
        }
        if let [Segment::Line(first), _, .., Segment::Line(last)] = &mut self.contour[..]
            && detour(last.p0, first.p0, first.p1) <= self.settings.rounding
        {
            first.p0 = last.p0;
            self.contour.pop();
        }
    }
}

/// A [`SideBuilder`] draws on from the current point, and leaves the contour open.
impl Sink for RawOffset {
    const KEEPS_CURVES: bool = true;

    fn begin(&mut self, _: Point) {}

    #[inline]
    fn line(&mut self, end: Point) {
        let start = std::mem::replace(&mut self.end, end);
        if start == end {
            return;
        }
        if let [.., Segment::Line(last)] = &mut self.contour[..] {
            self.drift += detour(last.p0, start, end);
            if self.drift <= self.settings.rounding {
                last.p1 = end;
                return;
            }
        }
        self.drift = 0.0;
        self.contour.push(Line::new(start, end).into());
    }

    fn cubic(&mut self, mut cubic: Cubic) {
        cubic.points[0] = self.end;
        self.push(cubic.into());
    }

    fn arc(&mut self, radial: Vec2, sweep: f64, end: Point) {
        self.push(EllipticalArc::around(self.end, end, radial, sweep).into());
    }

    fn end_on(&mut self, end: Point) {
        self.end = end;
        match &mut self.contour[..] {
            [] => self.start = end,
            [.., Segment::Arc(arc)] => *arc = arc.with_ends(arc.start(), end),
            [.., last] => *last = last.with_ends_moved(last.start(), end),
        }
    }

    fn close(&mut self) {}

    fn len(&self) -> usize {
        self.sources.len() + self.contour.len()
    }
}

/// The distance of `joint` from the line between two points, or infinity if the way through it
/// turns back.
#[inline]
fn detour(from: Point, joint: Point, to: Point) -> f64 {
    let [before, after] = [joint - from, to - joint];
    if before.dot(after) > 0.0 {
        before.cross(after).abs() / (to - from).length()
    } else {
        f64::INFINITY
    }
}
