//! Where the edge of a stroke goes: into an outline, or straight into polygons.

use std::f64::consts::PI;

use kurbo::{Point, Vec2};

use super::view::View;
use crate::{Cubic, EllipticalArc, Outline, OutlineEl};

/// With a viewport, an arc that needs more chords than this is halved, to find its hidden parts.
const MAX_UNCULLED_CHORDS: f64 = 16.0;

/// Receives the closed contours of a stroke, one segment at a time.
pub(crate) trait Sink {
    /// Whether it keeps cubics. If not, it is given none.
    const KEEPS_CURVES: bool;
    /// Whether a join may lengthen or shorten the lines beside it, which saves points. Such a sink
    /// must get both sides of the path, and implement `move_line_end` and `move_start`.
    const TRIMS_LINES: bool = false;

    fn begin(&mut self, start: Point);

    fn line(&mut self, end: Point);

    fn cubic(&mut self, cubic: Cubic);

    /// An arc of a circle from the current point, which lies at `radial` from its centre.
    fn arc(&mut self, radial: Vec2, sweep: f64, end: Point);

    /// Moves the current point to one that differs from it only by rounding.
    fn end_on(&mut self, end: Point);

    fn close(&mut self);

    /// The number of segments or vertices so far.
    fn len(&self) -> usize;

    /// Lines through the first `count` of some points, and on to `end`.
    #[inline]
    fn lines(&mut self, points: [Point; 3], count: usize, end: Point) {
        points[..count].iter().for_each(|&point| self.line(point));
        self.line(end);
    }

    /// Moves the end of the latest segment, which is a line, along that line.
    fn move_line_end(&mut self, _end: Point) {}

    /// Moves the start of the contour along its first segment, which is a line.
    fn move_start(&mut self, _start: Point) {}

    /// Moves the contours that were drawn since `len` was `later` in front of those since it was
    /// `earlier`, if their order matters to this sink.
    fn move_to_front(&mut self, _earlier: usize, _later: usize) {}
}

impl Sink for Outline {
    const KEEPS_CURVES: bool = true;

    fn begin(&mut self, start: Point) {
        self.move_to(start);
    }

    fn line(&mut self, end: Point) {
        if self.open_end() != Some(end) {
            self.line_to(end);
        }
    }

    fn cubic(&mut self, cubic: Cubic) {
        self.draw_on(cubic.into());
    }

    fn arc(&mut self, radial: Vec2, sweep: f64, end: Point) {
        self.arc_to(EllipticalArc::around(
            self.open_end().unwrap_or(end),
            end,
            radial,
            sweep,
        ));
    }

    fn end_on(&mut self, end: Point) {
        self.move_end(end);
    }

    fn close(&mut self) {
        Outline::close(self);
    }

    fn len(&self) -> usize {
        self.elements().len()
    }
}

/// Appends to the elements of an [`Outline`], without the checks of its methods.
pub(super) struct Curves<'a> {
    elements: &'a mut Vec<OutlineEl>,
    /// The index of the contour's `MoveTo`.
    start: usize,
    current: Point,
}

impl<'a> Curves<'a> {
    pub fn new(outline: &'a mut Outline) -> Self {
        Self {
            elements: outline.elements_mut(),
            start: 0,
            current: Point::ZERO,
        }
    }

    /// Appends an element. It is built only once there is room, so that it is written in place.
    #[inline(always)]
    fn push(&mut self, end: Point, element: impl FnOnce() -> OutlineEl) {
        self.elements.extend(std::iter::once_with(element));
        self.current = end;
    }
}

impl Sink for Curves<'_> {
    const KEEPS_CURVES: bool = true;
    const TRIMS_LINES: bool = true;

    #[inline]
    fn begin(&mut self, start: Point) {
        self.start = self.elements.len();
        self.push(start, || OutlineEl::MoveTo(start));
    }

    #[inline(always)]
    fn line(&mut self, end: Point) {
        if self.current != end {
            self.push(end, || OutlineEl::LineTo(end));
        }
    }

    #[inline(always)]
    fn cubic(&mut self, cubic: Cubic) {
        let [_, first, second, end] = cubic.points;
        self.push(end, || OutlineEl::CurveTo(first, second, end));
    }

    #[inline]
    fn arc(&mut self, radial: Vec2, sweep: f64, end: Point) {
        let arc = Box::new(EllipticalArc::around(self.current, end, radial, sweep));
        self.push(end, || OutlineEl::ArcTo(arc));
    }

    #[inline]
    fn end_on(&mut self, to: Point) {
        match self.elements.last_mut() {
            Some(
                OutlineEl::MoveTo(end)
                | OutlineEl::LineTo(end)
                | OutlineEl::QuadTo(_, end)
                | OutlineEl::CurveTo(_, _, end),
            ) => *end = to,
            Some(OutlineEl::ArcTo(arc)) => **arc = arc.with_ends(arc.start(), to),
            Some(OutlineEl::ClosePath) | None => {}
        }
        self.current = to;
    }

    #[inline]
    fn close(&mut self) {
        self.push(self.current, || OutlineEl::ClosePath);
    }

    fn len(&self) -> usize {
        self.elements.len()
    }

    #[inline]
    fn move_line_end(&mut self, end: Point) {
        if let Some(OutlineEl::LineTo(last)) = self.elements.last_mut() {
            *last = end;
            self.current = end;
        }
    }

    fn move_start(&mut self, start: Point) {
        self.elements[self.start] = OutlineEl::MoveTo(start);
    }

    fn move_to_front(&mut self, earlier: usize, later: usize) {
        self.elements[earlier..].rotate_left(later - earlier);
    }
}

/// The buffers of some [`Polylines`](crate::Polylines).
pub(super) struct Polygons<'a> {
    pub points: &'a mut Vec<Point>,
    pub ends: &'a mut Vec<usize>,
    /// How far a chord may be from its arc.
    pub arc_tolerance: f64,
    pub view: Option<&'a View>,
}

impl Polygons<'_> {
    /// Draws an arc as its chord if that and the arc are hidden, and otherwise by halves.
    fn visible_arc(&mut self, view: &View, radial: Vec2, sweep: f64, [start, end]: [Point; 2]) {
        let sagitta = radial.length() * sweep * sweep / 8.0;
        if sweep.abs() <= PI && view.clearance([start, end]) > sagitta {
            return self.points.push(end);
        }
        let step = chord(radial, (0.25 * sweep).sin_cos());
        self.arc(radial, 0.5 * sweep, start + step);
        self.arc(radial + step, 0.5 * sweep, end);
    }
}

/// The chord from the end of `radial` over an angle, given the sine and cosine of half of that.
#[inline]
fn chord(radial: Vec2, (sin, cos): (f64, f64)) -> Vec2 {
    (radial.turn_90() * cos - radial * sin) * (2.0 * sin)
}

impl Sink for Polygons<'_> {
    const KEEPS_CURVES: bool = false;
    const TRIMS_LINES: bool = true;

    #[inline]
    fn begin(&mut self, start: Point) {
        self.points.push(start);
    }

    #[inline]
    fn line(&mut self, end: Point) {
        if self.points.last() != Some(&end) {
            self.points.push(end);
        }
    }

    /// Writes four points and keeps some, which needs no branch.
    #[inline(always)]
    fn lines(&mut self, [a, b, c]: [Point; 3], count: usize, end: Point) {
        let last = self.points.len() + count;
        self.points.extend_from_slice(&[a, b, c, end]);
        self.points[last] = end;
        self.points.truncate(last + 1);
    }

    fn cubic(&mut self, _: Cubic) {
        unreachable!("polygons keep no curves");
    }

    fn arc(&mut self, mut radial: Vec2, sweep: f64, end: Point) {
        // A chord over the angle θ is less than r·θ²/8 from its arc. The floor of 0.64 chords to
        // the radian keeps each chord under a quarter turn.
        let count = (sweep.abs()
            * (radial.length() / (8.0 * self.arc_tolerance))
                .sqrt()
                .max(0.64))
        .ceil();
        if let Some(&(mut point)) = self.points.last().filter(|_| count > 1.0) {
            if let Some(view) = self.view.filter(|_| count > MAX_UNCULLED_CHORDS) {
                return self.visible_arc(view, radial, sweep, [point, end]);
            }
            let half_angle = (0.5 * sweep / count).sin_cos();
            // Summing the steps keeps a short arc of a huge circle as precise as its ends.
            self.points.extend((1..count as usize).map(|_| {
                let step = chord(radial, half_angle);
                radial += step;
                point += step;
                point
            }));
        }
        self.points.push(end);
    }

    #[inline]
    fn end_on(&mut self, end: Point) {
        self.points
            .last_mut()
            .into_iter()
            .for_each(|last| *last = end);
    }

    fn close(&mut self) {
        self.line(self.points[self.ends.last().copied().unwrap_or(0)]);
        self.ends.push(self.points.len());
    }

    fn len(&self) -> usize {
        self.points.len()
    }

    #[inline]
    fn move_line_end(&mut self, end: Point) {
        self.end_on(end);
    }

    fn move_start(&mut self, start: Point) {
        self.points[self.ends.last().copied().unwrap_or(0)] = start;
    }

    fn move_to_front(&mut self, earlier: usize, later: usize) {
        let moved = self.points.len() - later;
        self.points[earlier..].rotate_right(moved);
        let [first, middle] =
            [earlier, later].map(|at| self.ends.partition_point(|&end| end <= at));
        let (before, after) = self.ends[first..].split_at_mut(middle - first);
        before.iter_mut().for_each(|end| *end += moved);
        after.iter_mut().for_each(|end| *end -= later - earlier);
        self.ends[first..].rotate_left(middle - first);
    }
}
