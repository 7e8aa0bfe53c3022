//! Draws one side of a path from the moves of its normal, so that nothing winds negatively. See
//! `docs/areas.md`, "Why strokes and offsets keep it".

use std::f64::consts::{PI, TAU};

use kurbo::{Cap, Join, Point, Vec2};

use super::Corners;
use super::lanes::smaller;
use super::normals::{crossing, end_normals, legs_of, right_of};
use super::sink::Sink;
use crate::{Cubic, Segment};

/// Normals that differ by less than this sine are the same, or opposite.
const SAME_DIRECTION: f64 = 1e-9;
/// The side of a line that is shorter than this fraction of the radius is never trimmed, since so
/// small a turn may have changed it.
const MIN_TRIMMED_LENGTH: f64 = 1e-6;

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

/// A move to another normal, which is known to be within the error.
#[derive(Clone, Copy, Debug)]
pub(super) struct Move {
    pub foot: Point,
    pub normal: Vec2,
    pub motion: Motion,
}

/// How a normal gets to its next place.
#[derive(Clone, Copy, Debug)]
pub(super) enum Motion {
    /// Its tip goes straight there.
    Straight,
    /// The same, unless the two normals cross.
    Step,
    /// Its tip goes there by way of the first so many of these points.
    Lines([Point; 3], u8),
    /// Its tip follows a cubic with these handles.
    Cubic([Point; 2]),
    /// Its foot follows a circle, from the point that lies at `radial` from the centre.
    Circle { radial: Vec2, sweep: f64 },
    /// It turns at a corner. `lines` holds the length of the segment before and of the one after,
    /// or zero for a curve.
    Join { lines: [f64; 2] },
    /// It turns about its foot with a round join, as at a cusp.
    Pivot,
    /// It turns once about its foot.
    FullTurn,
}

impl Motion {
    /// The same motion backwards. A circle's `radial` must already be that of its other end, and
    /// the points of lines must already be in the other order.
    #[inline(always)]
    pub fn reversed(self) -> Self {
        match self {
            Self::Cubic([first, second]) => Self::Cubic([second, first]),
            Self::Circle { radial, sweep } => Self::Circle {
                radial,
                sweep: -sweep,
            },
            Self::Join {
                lines: [before, after],
            } => Self::Join {
                lines: [after, before],
            },
            Self::Straight | Self::Step | Self::Lines(..) | Self::Pivot | Self::FullTurn => self,
        }
    }
}

/// Draws one contour, by moving a normal along the path. `sweep.rs` has the methods that take
/// segments.
pub(in crate::area) struct SideBuilder<'a, S> {
    pub(super) settings: Settings,
    sink: &'a mut S,
    evolute: &'a mut EvoluteRun,
    /// The current normal: its point on the path, and its unit direction.
    pub(super) foot: Point,
    pub(super) normal: Vec2,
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

    /// Draws the last join of a closed path, to the normal on which the contour began.
    pub(super) fn close_with_join(mut self, foot: Point, normal: Vec2, lines: [f64; 2]) {
        match self.join(normal, lines) {
            Some(corner) => self.sink.move_start(corner),
            None => self.snap_to(foot, normal),
        }
        self.close();
    }

    #[inline(always)]
    pub(super) fn make(
        &mut self,
        &Move {
            foot,
            normal,
            motion,
        }: &Move,
    ) {
        let tip = foot + normal * self.settings.radius;
        match motion {
            Motion::Straight => {
                self.flush_evolute();
                self.sink.line(tip);
            }
            Motion::Step => {
                match crossing(
                    [self.foot, foot],
                    [self.normal, normal],
                    self.settings.radius,
                ) {
                    Some(point) => self.cross_at(point, None),
                    None => {
                        self.flush_evolute();
                        self.sink.line(tip);
                    }
                }
            }
            Motion::Lines(tips, count) => {
                self.flush_evolute();
                self.sink.lines(tips, count.into(), tip);
            }
            Motion::Cubic([first, second]) => {
                self.flush_evolute();
                self.sink.cubic(Cubic::new(self.tip(), first, second, tip));
            }
            Motion::Circle { radial, sweep } => self.circle(radial, sweep, tip),
            Motion::Join { lines } => _ = self.join(normal, lines),
            Motion::Pivot => self.pivot(normal),
            Motion::FullTurn => {
                self.flush_evolute();
                self.sink.arc(self.normal * self.settings.radius, TAU, tip);
            }
        }
        self.foot = foot;
        self.normal = normal;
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

    /// Draws the join at a corner of the path. If the side then stands on the next line's side but
    /// not at its start, returns that point.
    fn join(&mut self, to: Vec2, lines: [f64; 2]) -> Option<Point> {
        let Settings {
            radius, corners, ..
        } = self.settings;
        let sine = self.normal.cross(to);
        let cosine = self.normal.dot(to);
        if sine.abs() <= SAME_DIRECTION && cosine > 0.0 {
            return None;
        }
        self.flush_evolute();
        let end = self.foot + to * radius;
        let trims = |length: f64| S::TRIMS_LINES && length > MIN_TRIMMED_LENGTH * radius;
        let [trims_before, trims_after] = [trims(lines[0]), trims(lines[1])];
        let miter = || self.foot + (self.normal + to) * (radius / (1.0 + cosine));
        // The squared cosine of half the turn. A miter reaches `radius / half_cosine` from the
        // corner.
        let squared_cosine = 0.5 + 0.5 * cosine;
        let [first, last] = match corners.join {
            _ if sine < -SAME_DIRECTION => {
                // Inside a corner the two segments overlap. Lines may stop where their sides cross,
                // if what that leaves out lies in the nearer half of both.
                let is_overlap_short = -2.0 * radius * sine
                    <= smaller(lines[0], lines[1]) * smaller(1.0, 1.0 + cosine);
                if !(trims_before & trims_after & is_overlap_short & (cosine > -0.99)) {
                    self.sink.line(self.foot);
                    self.sink.line(end);
                    return None;
                }
                [miter(); 2]
            }
            Join::Round => {
                self.sink
                    .arc(self.normal * radius, sine.abs().atan2(cosine), end);
                return None;
            }
            Join::Miter if squared_cosine * corners.miter_limit.powi(2) >= 1.0 => [miter(); 2],
            Join::Miter if corners.clips_miter && corners.miter_limit.powi(2) > squared_cosine => {
                let half_cosine = squared_cosine.max(0.0).sqrt();
                let reach =
                    radius * (corners.miter_limit - half_cosine) / (0.5 - 0.5 * cosine).sqrt();
                [
                    self.tip() + self.normal.turn_90() * reach,
                    end - to.turn_90() * reach,
                ]
            }
            Join::Miter | Join::Bevel => {
                self.sink.line(end);
                return None;
            }
        };
        // `first` lies on the tangent of the side before, and `last` on that of the side after.
        if trims_before {
            self.sink.move_line_end(first);
        } else {
            self.sink.line(first);
        }
        if last != first {
            self.sink.line(last);
        }
        if !trims_after {
            self.sink.line(end);
        }
        trims_after.then_some(last)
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
    }

    /// Records that the next normal crosses the current one at `point`.
    fn cross_at(&mut self, point: Point, angle: Option<f64>) {
        self.evolute.crossings.push(point);
        self.evolute.tips.push((self.tip(), angle));
    }

    #[inline(always)]
    fn flush_evolute(&mut self) {
        if !self.evolute.crossings.is_empty() {
            self.draw_evolute();
        }
    }

    /// Draws the run of crossing normals that ends at the current one.
    ///
    /// Their tips move backwards, so following them would give a negative winding and cancel ink.
    /// The side follows the crossings instead. What lies beyond those is a loop of its own, which
    /// goes back along the tips and so winds positively.
    fn draw_evolute(&mut self) {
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
    fn circle(&mut self, radial: Vec2, sweep: f64, tip: Point) {
        let scale = 1.0 + self.settings.radius.copysign(sweep) / radial.length();
        if scale * radial.length() > self.settings.rounding {
            self.flush_evolute();
            self.sink.arc(radial * scale, sweep, tip);
        } else {
            self.cross_at(
                self.foot - radial,
                (scale * radial.length() < -self.settings.rounding).then_some(sweep),
            );
        }
    }
}

/// The normals at a segment's start and end, unless it is only a point.
#[inline(always)]
pub(in crate::area) fn normals(segment: &Segment, rounding: f64) -> Option<[Vec2; 2]> {
    let of = |direction: Vec2| right_of(direction.normalize());
    match segment {
        Segment::Line(line) => {
            (line.p0.distance(line.p1) > rounding).then(|| [of(line.p1 - line.p0); 2])
        }
        Segment::Quadratic(curve) => {
            let [start, handle, end] = curve.points;
            end_normals([handle - start, Vec2::ZERO, end - handle], rounding)
        }
        Segment::Cubic(curve) => end_normals(legs_of(curve), rounding),
        // A circle's normals are its radii, which need no trigonometry.
        Segment::Arc(arc) if arc.circle_radius().is_some() => {
            let [radial, _] = arc.semi_diameters();
            let radials = [radial, radial + (arc.end() - arc.start())];
            let outward = 1_f64.copysign(arc.signed_sweep());
            let is_point = radial.length() * arc.sweep() <= rounding;
            (!is_point).then(|| radials.map(|radial| radial * (outward / radial.length())))
        }
        Segment::Arc(arc) if arc.radii().x * arc.sweep() <= rounding => None,
        Segment::Arc(_) => Some([of(segment.start_direction()?), of(segment.end_direction()?)]),
    }
}
