//! Moves a normal along a path, and divides its way into moves that are each within the error.
//!
//! The normals on the left are the negatives of those on the right, so one pass finds and proves
//! the moves of both sides. The right side is drawn at once. The left side runs backwards, so its
//! moves are kept for later.

use std::borrow::Borrow;

use fearless_simd::Level;
use kurbo::{Point, Vec2};

use super::fit::Problem;
use super::normals::{ControlPolygon, end_normals, legs_of, right_of};
use super::side::{EvoluteRun, Motion, Move, Settings, SideBuilder, normals};
use super::sink::Sink;
use super::steps::{Batch, EvenSteps};
use super::view::View;
use crate::{Cubic, Segment};

/// The fraction of the error that small approximations may take: taking an ellipse as cubics,
/// ignoring a slight kink, and taking a tiny cubic as its chord. Only the first adds to the error of
/// a fit or a step.
const NEGLIGIBLE_FRACTION: f64 = 1.0 / 8.0;
/// A straight step is not tried if the cosine between some normal and that of the chord is lower.
const STEP_COSINE: f64 = 0.7;
/// If one step would have up to this many times the allowed error, four are expected to be enough.
const FEW_STEPS_RATIO: f64 = 12.0;
const MAX_HALVINGS: u32 = 60;

/// Whether something applies to the right side, and to the left.
type Sides = [bool; 2];
const RIGHT: Sides = [true, false];
const LEFT: Sides = [false, true];

/// A segment that is more than a point. `B` is a segment or a reference to one.
#[derive(Clone, Copy)]
pub(super) struct Piece<B> {
    pub segment: B,
    pub normals: [Vec2; 2],
    /// Its length if it is a line, or else zero.
    pub line_length: f64,
}

impl<B: Borrow<Segment>> Piece<B> {
    /// Takes the next segment that is more than a point.
    #[inline(always)]
    pub fn next(segments: &mut impl Iterator<Item = B>, rounding: f64) -> Option<Self> {
        loop {
            if let Some(piece) = Self::new(segments.next()?, rounding) {
                return Some(piece);
            }
        }
    }

    #[inline(always)]
    fn new(segment: B, rounding: f64) -> Option<Self> {
        let (normals, line_length) = match segment.borrow() {
            Segment::Line(line) => {
                let length = line.p0.distance(line.p1);
                if length <= rounding {
                    return None;
                }
                ([right_of((line.p1 - line.p0) / length); 2], length)
            }
            curve => (normals(curve, rounding)?, 0.0),
        };
        Some(Self {
            segment,
            normals,
            line_length,
        })
    }
}

impl<'a, S: Sink> SideBuilder<'a, S> {
    /// Draws the side of a closed row of segments as a contour.
    pub fn around(
        settings: Settings,
        sink: &'a mut S,
        evolute: &'a mut EvoluteRun,
        mut segments: impl Iterator<Item = Segment>,
    ) {
        let Some(first) = Piece::next(&mut segments, settings.rounding) else {
            return;
        };
        let (start, normal) = (first.segment.start(), first.normals[0]);
        let mut side = Self::begin(settings, sink, evolute, start, normal);
        let onward = Some((normal, Some(&first.segment)));
        Sweep::new(&mut side, None, None).follow(first, segments, onward);
        side.close_with_join(start, normal, [0.0; 2]);
    }

    /// Draws the side of segments that start at the current foot, with their joins. `onward` is the
    /// normal of whatever will follow them.
    pub fn follow(&mut self, mut segments: impl Iterator<Item = Segment>, onward: Option<Vec2>) {
        if let Some(first) = Piece::next(&mut segments, self.settings.rounding) {
            let onward = onward.map(|normal| (normal, None));
            Sweep::new(self, None, None).follow(first, segments, onward);
        }
    }
}

/// One pass of a normal along a path.
pub(super) struct Sweep<'a, 'b, S> {
    settings: Settings,
    /// The error that is left for fits and steps.
    error: f64,
    /// The same as a fraction of the radius, and its reciprocal.
    relative_error: f64,
    per_error: f64,
    level: Level,
    right: &'a mut SideBuilder<'b, S>,
    /// The moves of the left side, if that is wanted. The last is to be made first.
    left: Option<&'a mut Vec<Move>>,
    view: Option<&'a View>,
    /// Where the latest piece ended, its normal there, and its `line_length`.
    pub foot: Point,
    pub normal: Vec2,
    pub line_length: f64,
}

impl<'a, 'b, S: Sink> Sweep<'a, 'b, S> {
    /// Begins at the current normal of the right side.
    #[inline]
    pub fn new(
        right: &'a mut SideBuilder<'b, S>,
        left: Option<&'a mut Vec<Move>>,
        view: Option<&'a View>,
    ) -> Self {
        let error = right.settings.error;
        Self {
            settings: right.settings,
            error,
            relative_error: error / right.settings.radius,
            per_error: error.recip(),
            level: Level::new(),
            foot: right.foot,
            normal: right.normal,
            line_length: 0.0,
            right,
            left,
            view,
        }
    }

    /// Follows segments and their joins. `onward` is the normal of whatever comes after them, with
    /// its segment if that is known.
    pub fn follow<B: Borrow<Segment>>(
        &mut self,
        first: Piece<B>,
        mut rest: impl Iterator<Item = B>,
        onward: Option<(Vec2, Option<&Segment>)>,
    ) {
        let sides = [true, self.left.is_some()];
        let mut previous: Option<B> = None;
        let mut current = Some(first);
        while let Some(piece) = current {
            current = Piece::next(&mut rest, self.settings.rounding);
            let segment = piece.segment.borrow();
            let [start, mut end] = piece.normals;
            let is_exact = match segment {
                Segment::Line(_) => true,
                Segment::Arc(arc) => arc.circle_radius().is_some(),
                _ => false,
            };
            // A curve takes up a slight kink at its ends, so that a joint which is meant to be
            // smooth needs no join.
            let before = previous.as_ref().map(B::borrow);
            if self.normal != start
                && (is_exact || !self.is_slight_kink([self.normal, start], [before, Some(segment)]))
            {
                let lines = [self.line_length, piece.line_length];
                let normals = [self.normal, start];
                self.make(sides, [self.foot; 2], normals, Motion::Join { lines });
                self.normal = start;
            }
            if !is_exact {
                let next = current.as_ref();
                let next = next.map(|next| (next.normals[0], Some(next.segment.borrow())));
                if let Some((normal, after)) = next.or(onward)
                    && self.is_slight_kink([end, normal], [Some(segment), after])
                {
                    end = normal;
                }
            }
            self.segment(segment, [self.normal, end], is_exact, sides);
            self.normal = end;
            self.line_length = piece.line_length;
            previous = Some(piece.segment);
        }
    }

    #[inline(always)]
    fn segment(&mut self, segment: &Segment, normals: [Vec2; 2], is_exact: bool, sides: Sides) {
        self.foot = match segment {
            Segment::Line(line) => {
                self.make(sides, [self.foot, line.p1], normals, Motion::Straight);
                line.p1
            }
            Segment::Quadratic(curve) => {
                self.curve(&curve.elevate(), normals, sides, 0);
                curve.end()
            }
            Segment::Cubic(curve) => {
                self.curve(curve, normals, sides, 0);
                curve.end()
            }
            Segment::Arc(arc) if is_exact => {
                let feet = [self.foot, arc.end()];
                let [radial, _] = arc.semi_diameters();
                let sweep = arc.signed_sweep();
                self.make(RIGHT, feet, normals, Motion::Circle { radial, sweep });
                if sides[1] {
                    let [radial, _] = arc.semi_diameters_at(1.0);
                    self.make(LEFT, feet, normals, Motion::Circle { radial, sweep });
                }
                arc.end()
            }
            Segment::Arc(arc) => {
                let mut cubics = arc
                    .to_cubics(self.settings.error * NEGLIGIBLE_FRACTION)
                    .peekable();
                let mut normal = normals[0];
                self.set_error(self.settings.error * (1.0 - NEGLIGIBLE_FRACTION));
                while let Some(cubic) = cubics.next() {
                    if let Some(next) = cubics.peek() {
                        normal = self.curve_before(&cubic, next, normal, sides, 0);
                    } else {
                        self.curve(&cubic, [normal, normals[1]], sides, 0);
                    }
                }
                self.set_error(self.settings.error);
                arc.end()
            }
        };
    }

    fn set_error(&mut self, error: f64) {
        self.error = error;
        self.relative_error = error / self.settings.radius;
        self.per_error = error.recip();
    }

    /// Makes a move from one normal to another. Both are given as on the right.
    #[inline(always)]
    fn make(&mut self, sides: Sides, feet: [Point; 2], normals: [Vec2; 2], motion: Motion) {
        if sides[0] {
            self.right.make(&Move {
                foot: feet[1],
                normal: normals[1],
                motion,
            });
        }
        if sides[1]
            && let Some(left) = &mut self.left
        {
            left.push(Move {
                foot: feet[0],
                normal: -normals[0],
                motion: motion.reversed(),
            });
        }
    }

    /// Whether the turn between two segments is so slight that either may end on the other's
    /// normal.
    #[inline]
    fn is_slight_kink(&self, [from, to]: [Vec2; 2], segments: [Option<&Segment>; 2]) -> bool {
        let Settings { radius, error, .. } = self.settings;
        let negligible = error * NEGLIGIBLE_FRACTION;
        let cosine = from.dot(to);
        if cosine <= 0.99 || radius * (1.0 - cosine) > negligible {
            return false;
        }
        // Inside the kink, the wedge between the two normals is then drawn once instead of twice.
        // Unless all is round, one of the segments might end before it has swept that wedge.
        let wedge = radius * from.cross(to).abs();
        !self.settings.draws_beyond_evolute
            || wedge <= negligible
            || segments
                .into_iter()
                .flatten()
                .all(|segment| sweeps_wedge(segment, radius, wedge))
    }

    /// Follows a cubic from one normal to another, which need not be its own.
    ///
    /// Each side tries one fitted cubic if the sink keeps curves, and then one straight step. If
    /// neither is within the error, the cubic is subdivided.
    #[inline(always)]
    fn curve(&mut self, cubic: &Cubic, normals: [Vec2; 2], sides: Sides, halvings: u32) {
        if S::KEEPS_CURVES
            && let Some(handles) = self
                .problem(cubic, normals)
                .circular(self.settings.rounding)
        {
            self.fitted(cubic, normals, handles, sides);
        } else {
            self.general_curve(cubic, normals, sides, halvings);
        }
    }

    fn general_curve(
        &mut self,
        cubic: &Cubic,
        normals: [Vec2; 2],
        mut sides: Sides,
        halvings: u32,
    ) {
        let Settings {
            radius,
            rounding,
            draws_beyond_evolute,
            ..
        } = self.settings;
        let feet = [cubic.start(), cubic.end()];
        let polygon = ControlPolygon::new(legs_of(cubic));
        if polygon.longest_leg() <= rounding {
            return self.make(sides, feet, normals, Motion::Pivot);
        }
        let cosine = polygon.min_cosine(normals, rounding);
        if let Some(view) = self.view {
            let is_hidden = view.hides_sides(cubic, &polygon, cosine, radius);
            self.make(both(sides, is_hidden), feet, normals, Motion::Straight);
            sides = without(sides, is_hidden);
        }
        let mut tight_ends = [0; 2];
        if S::KEEPS_CURVES {
            // No fit passes where normals cross.
            tight_ends = polygon.tight_ends(radius);
            let may_fit = both(sides, [tight_ends[0] == 0, tight_ends[1] == 0]);
            if (may_fit[0] | may_fit[1]) & (cosine > 0.0) & (polygon.thickness() > rounding) {
                let (handles, is_proven) = self.problem(cubic, normals).least_squares(self.level);
                self.fitted(cubic, normals, handles, both(sides, is_proven));
                sides = without(sides, is_proven);
            }
        }
        if sides == [false; 2] {
            return;
        }
        // A chord can't stand for a loop however small, since the normal must go all the way round.
        let is_tiny = polygon.length() <= self.error * NEGLIGIBLE_FRACTION && !may_loop(cubic);
        if cosine >= STEP_COSINE {
            let errors = self.step_errors(&polygon, cosine, sides);
            let is_within = [errors[0] <= self.error, errors[1] <= self.error];
            self.make(both(sides, is_within), feet, normals, Motion::Step);
            sides = without(sides, is_within);
            // Where curves are kept, halving may yet find a fit. That saves nothing if the bend is
            // tight all over, or if it is tight at one end and a few steps are enough.
            let takes_steps = if S::KEEPS_CURVES {
                let is_tight = |side: usize| {
                    let is_short = errors[side] <= FEW_STEPS_RATIO * self.error;
                    (tight_ends[side] + u8::from(is_short) >= 2) & !draws_beyond_evolute & !is_tiny
                };
                both(sides, [is_tight(0), is_tight(1)])
            } else {
                sides
            };
            if takes_steps != [false; 2] && halvings < MAX_HALVINGS && polygon.min_speed() >= 0.0 {
                self.divide_evenly(cubic, normals, errors, takes_steps, halvings + 1);
                sides = without(sides, takes_steps);
            }
            if sides == [false; 2] {
                return;
            }
        }
        if is_tiny || halvings >= MAX_HALVINGS {
            self.tiny_cubic(feet, normals, sides);
        } else {
            let (head, tail) = halves(cubic);
            let middle = self.curve_before(&head, &tail, normals[0], sides, halvings + 1);
            self.curve(&tail, [middle, normals[1]], sides, halvings + 1);
        }
    }

    /// Follows a cubic from `normal` on, and returns the normal on which the `next` one starts.
    #[inline(always)]
    fn curve_before(
        &mut self,
        cubic: &Cubic,
        next: &Cubic,
        normal: Vec2,
        sides: Sides,
        halvings: u32,
    ) -> Vec2 {
        let rounding = self.settings.rounding;
        let tangent = next.points[1] - cubic.points[2];
        let length = tangent.length();
        let [end, start] = if length > 2.0 * rounding {
            [right_of(tangent / length); 2]
        } else {
            // The path stops here, and may go on in another direction.
            let end = end_normals(legs_of(cubic), rounding).map_or(normal, |ends| ends[1]);
            let start = end_normals(legs_of(next), rounding).map_or(end, |ends| ends[0]);
            [end, start]
        };
        self.curve(cubic, [normal, end], sides, halvings);
        if end != start {
            self.make(sides, [cubic.end(); 2], [end, start], Motion::Pivot);
        }
        start
    }

    #[inline(always)]
    fn problem(&self, cubic: &Cubic, normals: [Vec2; 2]) -> Problem {
        Problem {
            legs: legs_of(cubic),
            normals,
            radius: self.settings.radius,
            error: self.relative_error,
        }
    }

    /// Makes the moves of a fit. `handles` are the inner control points of its unit normals.
    #[inline(always)]
    fn fitted(&mut self, cubic: &Cubic, normals: [Vec2; 2], handles: [Vec2; 2], sides: Sides) {
        let [start, first, second, end] = cubic.points;
        let [near, far] = [handles[0], handles[1]].map(|handle| handle * self.settings.radius);
        let right = Motion::Cubic([first + near, second + far]);
        let left = Motion::Cubic([first - near, second - far]);
        self.make(both(sides, RIGHT), [start, end], normals, right);
        self.make(both(sides, LEFT), [start, end], normals, left);
    }

    /// Bounds how far one straight step is from each true side: the tips of all its normals lie in
    /// a band this wide. See `docs/areas.md`, "A side as a straight step".
    #[inline]
    fn step_errors(&self, polygon: &ControlPolygon, cosine: f64, sides: Sides) -> [f64; 2] {
        let radius = self.settings.radius;
        let thickness = polygon.thickness();
        let band = thickness + radius * (1.0 - cosine);
        let is_wide = polygon.is_wider_than(radius);
        let mut errors = [0.0; 2];
        for side in 0..2 {
            // Where normals cross, their crossing stands for the evolute, which costs the
            // thickness again.
            errors[side] = band + if is_wide[side] { 0.0 } else { thickness };
            if self.settings.draws_beyond_evolute && sides[side] && !is_wide[side] {
                let angle = 2.0 * cosine.min(1.0).acos();
                errors[side] = errors[side].max(polygon.evolute_error(side, radius, angle));
            }
        }
        errors
    }

    /// Divides a cubic for sides on which one step would have these errors.
    #[inline]
    fn divide_evenly(
        &mut self,
        cubic: &Cubic,
        normals: [Vec2; 2],
        errors: [f64; 2],
        sides: Sides,
        halvings: u32,
    ) {
        // A step's error grows with the square of its length, so the root of the ratio estimates
        // how many steps are needed.
        let count = |error: f64| ((error * self.per_error).sqrt() * 1.1 + 1.0).min(32.0) as u8;
        let [right, left] = [count(errors[0]), count(errors[1])];
        if sides == [true; 2] && right != left {
            self.even_steps(cubic, normals, right, RIGHT, halvings);
            self.even_steps(cubic, normals, left, LEFT, halvings);
        } else {
            let count = if sides[0] { right } else { left };
            self.even_steps(cubic, normals, count, sides, halvings);
        }
    }

    /// Follows a cubic in `count` equal steps of its parameter.
    fn even_steps(
        &mut self,
        cubic: &Cubic,
        normals: [Vec2; 2],
        count: u8,
        sides: Sides,
        halvings: u32,
    ) {
        let steps = EvenSteps {
            ends: [cubic.start(), cubic.end()],
            legs: legs_of(cubic),
            last_normal: normals[1],
            count,
            radius: self.settings.radius,
            error: self.error,
            may_cross: !self.settings.draws_beyond_evolute,
        };
        let mut from = (cubic.start(), normals[0]);
        for first in (0..count).step_by(4) {
            let batch = steps.batch(self.level, first, from.1);
            let lanes = usize::from(count - first).min(4);
            let to = batch.end(lanes - 1);
            let is_full = |set: u8| set.trailing_ones() as usize >= lanes;
            let is_plain = [is_full(batch.plain[0]), is_full(batch.plain[1])];
            let (feet, normals) = ([from.0, to.0], [from.1, to.1]);
            let tip = |lane: usize, radius: f64| {
                let (foot, normal) = batch.end(lane);
                foot + normal * radius
            };
            let (radius, inner) = (steps.radius, lanes as u8 - 1);
            let right = Motion::Lines([0, 1, 2].map(|lane| tip(lane, radius)), inner);
            self.make(both(both(sides, is_plain), RIGHT), feet, normals, right);
            // The left tips are listed backwards, from the last lane but one.
            let left = Motion::Lines([2, 1, 0].map(|lane| tip(lanes + lane, -radius)), inner);
            self.make(both(both(sides, is_plain), LEFT), feet, normals, left);
            let others = without(sides, is_plain);
            if others != [false; 2] {
                self.single_steps(cubic, &batch, [first, count], from, others, halvings);
            }
            from = to;
        }
    }

    /// Makes the steps of a batch one by one, from number `first` of `count` on. A step that failed
    /// its test goes back to [`Self::general_curve`].
    #[inline(never)]
    fn single_steps(
        &mut self,
        cubic: &Cubic,
        batch: &Batch,
        [first, count]: [u8; 2],
        mut from: (Point, Vec2),
        sides: Sides,
        halvings: u32,
    ) {
        for (lane, index) in (0..4).zip(first..count) {
            let to = batch.end(lane);
            let (feet, normals) = ([from.0, to.0], [from.1, to.1]);
            let is_valid = batch.valid.map(|set| set >> lane & 1 == 1);
            self.make(both(sides, is_valid), feet, normals, Motion::Step);
            let others = without(sides, is_valid);
            if others != [false; 2] {
                let count = f64::from(count);
                let handle = |index: u8| cubic.derivative(f64::from(index) / count) / (3.0 * count);
                let part = Cubic::new(
                    from.0,
                    from.0 + handle(index),
                    to.0 - handle(index + 1),
                    to.0,
                );
                self.general_curve(&part, normals, others, halvings);
            }
            from = to;
        }
    }

    /// Replaces a tiny cubic with its chord, and pivots the normal at both ends of that.
    #[cold]
    fn tiny_cubic(&mut self, [from, to]: [Point; 2], [mut start, end]: [Vec2; 2], sides: Sides) {
        // Through a cusp, rounding decides which way the path turns, and both sides might take
        // themselves for the inner one. A full circle covers the cusp in either case.
        if start.dot(end) < -0.99 {
            self.make(sides, [from; 2], [start; 2], Motion::FullTurn);
        }
        if from.distance(to) > self.settings.rounding {
            let normal = right_of((to - from).normalize());
            self.make(sides, [from; 2], [start, normal], Motion::Pivot);
            self.make(sides, [from, to], [normal; 2], Motion::Step);
            start = normal;
        }
        self.make(sides, [to; 2], [start, end], Motion::Pivot);
    }
}

#[inline(always)]
fn both(a: Sides, b: Sides) -> Sides {
    [a[0] & b[0], a[1] & b[1]]
}

#[inline(always)]
fn without(a: Sides, b: Sides) -> Sides {
    [a[0] & !b[0], a[1] & !b[1]]
}

/// Whether the legs of a cubic lie in no half-plane, so that it may turn by more than a half turn.
fn may_loop(cubic: &Cubic) -> bool {
    let [a, b, c] = legs_of(cubic);
    let turns = [a.cross(b), b.cross(c), c.cross(a)];
    turns.iter().all(|&turn| turn > 0.0) || turns.iter().all(|&turn| turn < 0.0)
}

/// Splits a cubic in the middle. A handle of no length keeps none.
#[inline(always)]
fn halves(cubic: &Cubic) -> (Cubic, Cubic) {
    let [a, b, c, d] = cubic.points;
    let [ab, bc, cd] = [a.midpoint(b), b.midpoint(c), c.midpoint(d)];
    let [abc, bcd] = [ab.midpoint(bc), bc.midpoint(cd)];
    let middle = abc.midpoint(bcd);
    (
        Cubic::new(a, ab, abc, middle),
        Cubic::new(middle, bcd, cd, d),
    )
}

/// Whether the normals of a segment surely sweep a wedge at either of its ends, whose wide end
/// measures `wedge`. They do if its radius of curvature is at least twice their length, so that
/// their tips have half the speed of their feet, and it is three times as long as that.
fn sweeps_wedge(segment: &Segment, radius: f64, wedge: f64) -> bool {
    let is_wide = |cubic: &Cubic| {
        ControlPolygon::new(legs_of(cubic)).is_wider_than(2.0 * radius) == [true; 2]
    };
    segment.start().distance(segment.end()) >= 3.0 * wedge
        && match segment {
            Segment::Line(_) => true,
            Segment::Quadratic(curve) => is_wide(&curve.elevate()),
            Segment::Cubic(curve) => is_wide(curve),
            Segment::Arc(arc) => {
                let radii = arc.radii();
                radii.y * radii.y >= 2.0 * radius * radii.x
            }
        }
}
