//! Where the edge of a stroke goes: into an outline, or straight into polygons.

use kurbo::{Point, Vec2};

use crate::{Cubic, EllipticalArc, Outline};

/// Receives the closed contours of a stroke, one segment at a time.
pub(crate) trait Sink {
    /// Whether it keeps cubics. If not, it is given none.
    const KEEPS_CURVES: bool;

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

/// The buffers of some [`Polylines`](crate::Polylines).
pub(super) struct Polygons<'a> {
    pub points: &'a mut Vec<Point>,
    pub ends: &'a mut Vec<usize>,
    /// How far a chord may be from its arc.
    pub arc_tolerance: f64,
}

impl Sink for Polygons<'_> {
    const KEEPS_CURVES: bool = false;

    fn begin(&mut self, start: Point) {
        self.points.push(start);
    }

    #[inline]
    fn line(&mut self, end: Point) {
        if self.points.last() != Some(&end) {
            self.points.push(end);
        }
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
            let (sin, cos) = (0.5 * sweep / count).sin_cos();
            // Summing the steps keeps a short arc of a huge circle as precise as its ends.
            self.points.extend((1..count as usize).map(|_| {
                let step = (radial.turn_90() * cos - radial * sin) * (2.0 * sin);
                radial += step;
                point += step;
                point
            }));
        }
        self.points.push(end);
    }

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
}
