//! Draws the right side of a sequence of segments, as the path of the tip of a normal that moves
//! along them. See `docs/areas.md`, "Why strokes and offsets keep it".

use std::f64::consts::{PI, TAU};

use kurbo::{Cap, Join, Point, Vec2};

use super::normals::{ControlPolygon, crossing, is_valid_step, right_of};
use super::sink::Sink;
use super::{Corners, fit};
use crate::{Cubic, EllipticalArc, Segment};

/// The fraction of the error that is set aside for small approximations: taking an ellipse as
/// cubics, ignoring a slight kink, and taking a tiny cubic as its chord.
const NEGLIGIBLE_FRACTION: f64 = 1.0 / 8.0;
/// A straight step is not tried if the cosine between some normal and that of the chord is lower.
const STEP_COSINE: f64 = 0.7;
/// Normals that differ by less than this sine are the same, or opposite.
const SAME_DIRECTION: f64 = 1e-9;
const MAX_HALVINGS: u32 = 60;

/// What holds for all sides of one stroke or offset.
#[derive(Clone, Copy)]
pub(in crate::area) struct Settings {
    /// The length of a normal: half the stroke's width, or the distance of an offset.
    pub radius: f64,
    pub corners: Corners,
    /// How far the side may be from the true one.
    pub error: f64,
    /// Lengths up to this are rounding errors, and count as zero.
    pub rounding: f64,
    /// Whether to draw what normals sweep beyond their centres of curvature. With round joins and
    /// caps, other normals cover that area anyway.
    pub draws_beyond_evolute: bool,
}

/// Consecutive normals that each cross the next, where the radius of curvature is less than their
/// length. They are collected until the run ends, and then drawn together.
#[derive(Clone, Debug, Default)]
pub(crate) struct EvoluteRun {
    /// The crossings, which trace the evolute.
    crossings: Vec<Point>,
    /// The tip of each normal. With it comes the angle to the next tip, if the way there is an arc
    /// about their crossing and not a line.
    tips: Vec<(Point, Option<f64>)>,
}

/// Draws one contour, by moving a normal along the path.
pub(in crate::area) struct SideBuilder<'a, S> {
    settings: Settings,
    sink: &'a mut S,
    evolute: &'a mut EvoluteRun,
    /// The current normal: its point on the path, and its unit direction.
    foot: Point,
    normal: Vec2,
}

impl<'a, S: Sink> SideBuilder<'a, S> {
    /// Begins a contour at the tip of this normal.
    pub fn begin(
        settings: Settings,
        sink: &'a mut S,
        evolute: &'a mut EvoluteRun,
        foot: Point,
        normal: Vec2,
    ) -> Self {
        sink.begin(foot + normal * settings.radius);
        evolute.crossings.clear();
        evolute.tips.clear();
        Self {
            settings,
            sink,
            evolute,
            foot,
            normal,
        }
    }

    /// Draws the side of a closed row of segments as a contour.
    pub fn around(
        settings: Settings,
        sink: &'a mut S,
        evolute: &'a mut EvoluteRun,
        segments: impl Iterator<Item = Segment> + Clone,
    ) {
        let Some((first, [normal, _])) = segments
            .clone()
            .find_map(|first| Some((first, normals(&first, settings.rounding)?)))
        else {
            return;
        };
        let mut side = Self::begin(settings, sink, evolute, first.start(), normal);
        side.follow(segments, Some(normal));
        side.join(normal);
        side.snap_to(first.start(), normal);
        side.close();
    }

    /// Replaces the current normal with one that differs only by rounding, so that the contour
    /// closes with no further segment.
    pub fn snap_to(&mut self, foot: Point, normal: Vec2) {
        self.foot = foot;
        self.normal = normal;
        self.flush_evolute();
        self.sink.end_on(self.tip());
    }

    pub fn close(mut self) {
        self.flush_evolute();
        self.sink.close();
    }

    /// Draws the side of segments that start at the current foot, with their joins. `onward` is the
    /// normal of whatever will follow them.
    pub fn follow(&mut self, segments: impl Iterator<Item = Segment>, onward: Option<Vec2>) {
        let rounding = self.settings.rounding;
        let mut segments = segments
            .filter_map(|segment| Some((segment, normals(&segment, rounding)?)))
            .peekable();
        while let Some((segment, [start, end])) = segments.next() {
            // A curve takes up a slight kink at its ends, so that a joint which is meant to be
            // smooth needs no join.
            let next = segments.peek().map(|next| next.1[0]).or(onward);
            let last = next
                .filter(|&next| self.is_negligible_turn(end, next))
                .unwrap_or(end);
            let circle = if let Segment::Arc(arc) = &segment {
                arc.circle_radius()
            } else {
                None
            };
            let is_exact = circle.is_some() || matches!(segment, Segment::Line(_));
            if is_exact || !self.is_negligible_turn(self.normal, start) {
                self.join(start);
            }
            match segment {
                Segment::Line(line) => self.step(line.p1, end),
                Segment::Quadratic(curve) => self.curve(&curve.elevate(), Some(last), 0),
                Segment::Cubic(curve) => self.curve(&curve, Some(last), 0),
                Segment::Arc(arc) if circle.is_some() => self.circle(&arc, end),
                Segment::Arc(arc) => {
                    let mut cubics = arc
                        .to_cubics(self.settings.error * NEGLIGIBLE_FRACTION)
                        .peekable();
                    while let Some(cubic) = cubics.next() {
                        self.curve(&cubic, cubics.peek().is_none().then_some(last), 0);
                    }
                }
            }
        }
    }

    /// Draws the cap of an open path, and turns the normal to the path's other side.
    pub fn cap(&mut self, cap: Cap) {
        self.flush_evolute();
        let radial_offset = self.normal * self.settings.radius;
        let end = self.foot - radial_offset;
        match cap {
            Cap::Butt => self.sink.line(end),
            Cap::Round => self.sink.arc(radial_offset, PI, end),
            Cap::Square => [
                self.tip() + radial_offset.turn_90(),
                end + radial_offset.turn_90(),
                end,
            ]
            .into_iter()
            .for_each(|corner| self.sink.line(corner)),
        }
        self.normal = -self.normal;
    }

    fn tip(&self) -> Point {
        self.foot + self.normal * self.settings.radius
    }

    /// Whether turning one normal into the other changes the tip's distance from the path by a
    /// negligible amount.
    fn is_negligible_turn(&self, from: Vec2, to: Vec2) -> bool {
        let cosine = from.dot(to);
        cosine > 0.99
            && self.settings.radius * (1.0 - cosine) <= self.settings.error * NEGLIGIBLE_FRACTION
    }

    /// Turns the normal at a corner of the path, and draws the join.
    fn join(&mut self, to: Vec2) {
        let Settings {
            radius, corners, ..
        } = self.settings;
        let sine = self.normal.cross(to);
        let cosine = self.normal.dot(to);
        if sine.abs() <= SAME_DIRECTION && cosine > 0.0 {
            return;
        }
        self.flush_evolute();
        let end = self.foot + to * radius;
        // The cosine of half the turn. A miter reaches `radius / half_cosine` from the corner.
        let half_cosine = (0.5 + 0.5 * cosine).max(0.0).sqrt();
        match corners.join {
            // Inside a corner the two segments overlap, and each must be drawn whole.
            _ if sine < -SAME_DIRECTION => self.sink.line(self.foot),
            Join::Round => self
                .sink
                .arc(self.normal * radius, sine.abs().atan2(cosine), end),
            Join::Miter if half_cosine * corners.miter_limit >= 1.0 => self
                .sink
                .line(self.foot + (self.normal + to) * (radius / (1.0 + cosine))),
            Join::Miter if corners.clips_miter && corners.miter_limit > half_cosine => {
                let reach =
                    radius * (corners.miter_limit - half_cosine) / (0.5 - 0.5 * cosine).sqrt();
                self.sink.line(self.tip() + self.normal.turn_90() * reach);
                self.sink.line(end - to.turn_90() * reach);
            }
            Join::Miter | Join::Bevel => {}
        }
        self.sink.line(end);
        self.normal = to;
    }

    /// Turns the normal about its foot with a round join, as at a cusp. Where the path turns right
    /// back, both sides go round the outside.
    fn pivot(&mut self, to: Vec2) {
        let sine = self.normal.cross(to);
        let cosine = self.normal.dot(to);
        if sine.abs() <= SAME_DIRECTION && cosine > 0.0 {
            return;
        }
        let angle = sine.atan2(cosine);
        if sine < 0.0 && cosine > -0.999_999 {
            self.cross_at(self.foot, Some(angle));
        } else {
            self.flush_evolute();
            self.sink.arc(
                self.normal * self.settings.radius,
                angle.rem_euclid(TAU),
                self.foot + to * self.settings.radius,
            );
        }
        self.normal = to;
    }

    /// Moves to another normal in one straight step.
    #[inline]
    fn step(&mut self, to: Point, normal: Vec2) {
        if let Some(point) = crossing([self.foot, to], [self.normal, normal], self.settings.radius)
        {
            self.cross_at(point, None);
        } else {
            self.flush_evolute();
            self.sink.line(to + normal * self.settings.radius);
        }
        self.foot = to;
        self.normal = normal;
    }

    /// Records that the next normal crosses the current one at `point`.
    fn cross_at(&mut self, point: Point, angle: Option<f64>) {
        self.evolute.crossings.push(point);
        self.evolute.tips.push((self.tip(), angle));
    }

    /// Draws the run of crossing normals that ends at the current one, if there is any.
    ///
    /// Their tips move backwards, so following them would give a negative winding and cancel ink.
    /// The side follows the crossings instead. What lies beyond those is a loop of its own, which
    /// goes back along the tips and so winds positively.
    #[inline]
    fn flush_evolute(&mut self) {
        if self.evolute.crossings.is_empty() {
            return;
        }
        let last = self.tip();
        let along_crossings = |sink: &mut S| {
            self.evolute
                .crossings
                .iter()
                .chain([&last])
                .for_each(|&point| sink.line(point))
        };
        along_crossings(self.sink);
        if self.settings.draws_beyond_evolute {
            let mut from = last;
            for (&(tip, angle), &center) in
                self.evolute.tips.iter().zip(&self.evolute.crossings).rev()
            {
                match angle {
                    Some(angle) => self.sink.arc(from - center, -angle, tip),
                    None => self.sink.line(tip),
                }
                from = tip;
            }
            along_crossings(self.sink);
        }
        self.evolute.crossings.clear();
        self.evolute.tips.clear();
    }

    /// Draws the side of a circular arc exactly. It is a concentric arc, unless the normals reach
    /// the centre and all cross there.
    fn circle(&mut self, arc: &EllipticalArc, end: Vec2) {
        let [radial, _] = arc.semi_diameters();
        let sweep = arc.signed_sweep();
        let scale = 1.0 + self.settings.radius.copysign(sweep) / radial.length();
        if scale * radial.length() > self.settings.rounding {
            self.flush_evolute();
            self.sink.arc(
                radial * scale,
                sweep,
                arc.end() + end * self.settings.radius,
            );
        } else {
            self.cross_at(
                arc.center(),
                (scale * radial.length() < -self.settings.rounding).then_some(sweep),
            );
        }
        self.foot = arc.end();
        self.normal = end;
    }

    /// Draws the side of a cubic. `last` is the normal to end on, if not the cubic's own.
    ///
    /// It tries one fitted cubic if the sink keeps curves, and then one straight step. If neither
    /// is within the error, it subdivides.
    fn curve(&mut self, cubic: &Cubic, last: Option<Vec2>, halvings: u32) {
        let Settings {
            radius,
            error,
            rounding,
            ..
        } = self.settings;
        let error = error * (1.0 - NEGLIGIBLE_FRACTION);
        let polygon = ControlPolygon::new(cubic, rounding);
        let Some([start, end]) = polygon.normals() else {
            return self.pivot(last.unwrap_or(self.normal));
        };
        if !self.is_negligible_turn(self.normal, start) {
            self.pivot(start);
        }
        let normals = [self.normal, last.unwrap_or(end)];
        let cosine = polygon.min_cosine(normals);
        let error_ratio = if cosine >= STEP_COSINE {
            self.step_error(&polygon, cosine) / error
        } else {
            f64::INFINITY
        };
        if S::KEEPS_CURVES
            && cosine > 0.0
            && polygon.thickness() > rounding
            && let Some(side) = fit::side(cubic, normals, radius, error)
        {
            self.flush_evolute();
            self.sink.cubic(side);
            self.foot = cubic.end();
            self.normal = normals[1];
        } else if error_ratio <= 1.0 {
            self.step(cubic.end(), normals[1]);
        } else if (polygon.length <= error * NEGLIGIBLE_FRACTION
            && (S::KEEPS_CURVES || !error_ratio.is_finite()))
            || halvings == MAX_HALVINGS
        {
            self.tiny_cubic(cubic, &polygon, normals[1]);
        } else {
            // A step's error grows with the square of its length, so the root of the ratio
            // estimates how many steps are needed. Without that estimate, or for curves, halve.
            if S::KEEPS_CURVES || !error_ratio.is_finite() {
                let (head, tail) = cubic.split(0.5);
                self.curve(&head, None, halvings + 1);
                self.curve(&tail, last, halvings + 1);
            } else {
                self.even_steps(
                    cubic,
                    (error_ratio.sqrt() * 1.1 + 1.0).min(32.0) as u8,
                    normals[1],
                    halvings + 1,
                );
            }
        }
    }

    /// Draws the side of a cubic in `count` equal steps of its parameter. A step that fails the
    /// fast test goes back to [`Self::curve`].
    fn even_steps(&mut self, cubic: &Cubic, count: u8, last: Vec2, halvings: u32) {
        let Settings { radius, error, .. } = self.settings;
        let width = f64::from(count).recip();
        let mut from = cubic.start();
        let mut out = cubic.derivative(0.0) * (width / 3.0);
        for index in 1..=count {
            let t = if index == count {
                1.0
            } else {
                f64::from(index) * width
            };
            let to = cubic.eval(t);
            let back = cubic.derivative(t) * (width / 3.0);
            let normal = if index == count {
                last
            } else {
                right_of(back * back.length().recip())
            };
            if is_valid_step(
                to - from,
                [out, back],
                [self.normal, normal],
                radius,
                error * (1.0 - NEGLIGIBLE_FRACTION),
            ) {
                self.flush_evolute();
                self.foot = to;
                self.normal = normal;
                self.sink.line(self.tip());
            } else {
                self.curve(
                    &Cubic::new(from, from + out, to - back, to),
                    (index == count).then_some(last),
                    halvings,
                );
            }
            from = to;
            out = back;
        }
    }

    /// Bounds how far one straight step is from the true side: the tips of all its normals lie in a
    /// band this wide. See `docs/areas.md`, "A side as a straight step".
    #[inline]
    fn step_error(&self, polygon: &ControlPolygon, cosine: f64) -> f64 {
        let Settings {
            radius,
            draws_beyond_evolute,
            ..
        } = self.settings;
        let band = polygon.thickness() + radius * (1.0 - cosine);
        if polygon.max_curvature() * radius <= 1.0 {
            return band;
        }
        // Where normals cross, their crossing stands for the evolute, which costs the thickness
        // again.
        let evolute_error = if draws_beyond_evolute {
            polygon.evolute_error(radius, 2.0 * cosine.min(1.0).acos())
        } else {
            0.0
        };
        (band + polygon.thickness()).max(evolute_error)
    }

    /// Replaces a tiny cubic with its chord, and pivots the normal at both ends of that.
    fn tiny_cubic(&mut self, cubic: &Cubic, polygon: &ControlPolygon, end: Vec2) {
        // Through a cusp, rounding decides which way the path turns, and both sides might take
        // themselves for the inner one. A full circle covers the cusp in either case.
        if self.normal.dot(end) < -0.99 {
            self.flush_evolute();
            self.sink
                .arc(self.normal * self.settings.radius, TAU, self.tip());
        }
        if polygon.chord.length() > self.settings.rounding {
            let normal = right_of(polygon.chord.normalize());
            self.pivot(normal);
            self.step(cubic.end(), normal);
        }
        self.pivot(end);
    }
}

/// The normals at a segment's start and end, unless it is only a point.
pub(in crate::area) fn normals(segment: &Segment, rounding: f64) -> Option<[Vec2; 2]> {
    let of = |direction: Vec2| right_of(direction.normalize());
    match segment {
        Segment::Line(line) => {
            (line.p0.distance(line.p1) > rounding).then(|| [of(line.p1 - line.p0); 2])
        }
        Segment::Quadratic(curve) => ControlPolygon::new(&curve.elevate(), rounding).normals(),
        Segment::Cubic(curve) => ControlPolygon::new(curve, rounding).normals(),
        Segment::Arc(arc) if arc.radii().x * arc.sweep() <= rounding => None,
        Segment::Arc(_) => Some([of(segment.start_direction()?), of(segment.end_direction()?)]),
    }
}
