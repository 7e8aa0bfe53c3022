//! Tells a joint that should be smooth from a shallow corner that is intended.
//!
//! `joints.rs` finds every joint that turns by a few degrees. Good fonts have many, so each test
//! here recognises one feature of type design that has such a corner. A *crotch* is the sharp inner
//! corner where two strokes meet.

use std::f64::consts::FRAC_PI_4;

use kurbo::{Point, Vec2};

use super::reporter::FontContext;
use super::shape::{Shape, depth, diagonal, is_line};
use crate::font::glyph::with_next;
use crate::{PlaneCurve, Segment};

/// A curve hides a kink if it turns through the same angle within this many thousandths of the em.
/// That is one pixel at 100 pixels to the em.
const UNSEEN_LENGTH: f64 = 10.0;
/// To hide a kink, a curve must also have a radius under this many thousandths of the em, which is
/// about a stem's width.
const TIGHT_RADIUS: f64 = 80.0;
/// A curve may pass for straight if it keeps this near its chord, in thousandths of the em.
const STRAIGHT_DEPTH: f64 = 2.0;
/// How far ahead of a joint its crotch may lie, in thousandths of the em.
const BRANCH_LENGTH: f64 = 350.0;
/// How far to the side the crotch may lie, and how far ahead it must lie at least, in thousandths
/// of the em. It is half a stem, since designers thin the strokes where they join.
const CROTCH_OFFSET: f64 = 45.0;

/// Where two segments join.
pub(super) struct Joint<'a> {
    pub before: &'a Segment,
    pub after: &'a Segment,
    /// From the last handle or point before the joint, to the joint.
    pub arriving: Vec2,
    /// From the joint to the next handle or point.
    pub leaving: Vec2,
}

impl Joint<'_> {
    /// The angle through which the outline turns, in radians, positive to the left.
    pub fn turn(&self) -> f64 {
        angle(self.arriving, self.leaving)
    }

    /// The signed curvatures just before and just after the joint.
    pub fn curvatures(&self) -> [f64; 2] {
        [
            self.before.signed_curvature(1.0),
            self.after.signed_curvature(0.0),
        ]
    }

    /// Whether the joint's slight turn is an intended corner, or can't be told from a curve.
    pub fn is_intended(&self, shape: &Shape, context: FontContext) -> bool {
        self.joins_lines(context)
            || self.has_retracted_handle()
            || self.is_lost_in_bend(context)
            || is_overshoot(self.before, self.after, context)
            || is_overshoot(&self.after.reversed(), &self.before.reversed(), context)
            || self.is_ink_trap(shape, context.milli_em)
            || self.is_branch(shape, context.milli_em)
    }

    /// Whether both sides are straight but for rounding. Two lines are expected to meet at a
    /// corner.
    fn joins_lines(&self, context: FontContext) -> bool {
        depth(self.before).max(depth(self.after)) <= context.grid / 2.0
    }

    /// Whether the joint begins an ink trap, where an edge bends to cut deeper into a crotch. Both
    /// sides are then nearly straight, and one leads to the crotch.
    fn is_ink_trap(&self, shape: &Shape, milli_em: f64) -> bool {
        let is_straight = |side: &Segment| {
            depth(side) <= STRAIGHT_DEPTH * milli_em && total_turn(side).abs() < self.turn().abs()
        };
        let leads_to_crotch = |onward| self.crotches(onward, shape, milli_em).next().is_some();
        is_straight(self.before)
            && is_straight(self.after)
            && (leads_to_crotch(self.leaving) || leads_to_crotch(-self.arriving))
    }

    /// Whether a handle lies on the joint. Designers do that to make a corner.
    fn has_retracted_handle(&self) -> bool {
        let at = self.before.end();
        self.before.handles().last() == Some(&at) || self.after.handles().first() == Some(&at)
    }

    /// Whether a side is so tightly curved that the kink can't be seen, as on a rounded corner.
    ///
    /// A curve of curvature κ turns through the kink's angle θ within a length of θ / κ anyway. If
    /// the kink turns against the curve, the dent is only θ² / 2κ deep.
    fn is_lost_in_bend(&self, context: FontContext) -> bool {
        let widest = (UNSEEN_LENGTH / self.turn().abs()).min(TIGHT_RADIUS) * context.milli_em;
        let hides = |&bend: &f64| bend.abs() * widest > 1.0;
        let mean_curvatures =
            [self.before, self.after].map(|side| total_turn(side) / diagonal(side));
        self.curvatures().iter().chain(&mean_curvatures).any(hides)
    }

    /// Whether the joint is where a stroke branches from another, as the arch of `n` does from its
    /// stem.
    ///
    /// Two merged strokes meet in an inner corner on each side of the branch. So the joint must be
    /// an inner corner with one concave side, and its other side, if extended, must lead through
    /// the fill to a crotch.
    fn is_branch(&self, shape: &Shape, milli_em: f64) -> bool {
        let fill_sign = shape.fill_sign();
        let is_concave = |side: &Segment| total_turn(side) * fill_sign < -self.turn().abs();
        let at = self.before.end();
        let onward = match [self.before, self.after].map(is_concave) {
            [false, true] => self.arriving,
            [true, false] => -self.leaving,
            _ => return false,
        };
        let is_across_fill = |crotch: Point| {
            let on_the_way = [0.3, 0.6, 0.9].map(|fraction| at.lerp(crotch, fraction));
            on_the_way.iter().all(|&point| shape.winding(point) != 0)
        };
        self.turn() * fill_sign < 0.0
            && self
                .crotches(onward, shape, milli_em)
                .take(8)
                .any(is_across_fill)
    }

    /// Finds the inner corners of over 45° that lie ahead of the joint in the direction `onward`.
    fn crotches(&self, onward: Vec2, shape: &Shape, milli_em: f64) -> impl Iterator<Item = Point> {
        let at = self.before.end();
        let onward = onward.normalize();
        let fill_sign = shape.fill_sign();
        let is_ahead = move |step: Vec2| {
            (CROTCH_OFFSET..BRANCH_LENGTH).contains(&(onward.dot(step) / milli_em))
                && onward.cross(step).abs() < CROTCH_OFFSET * milli_em
        };
        shape
            .contours
            .iter()
            .take_while(|_| shape.is_small)
            .flat_map(|contour| with_next(&contour.segments))
            .filter(move |(before, _)| is_ahead(before.end() - at))
            .filter_map(move |(before, after)| {
                let turn = angle(before.end_direction()?, after.start_direction()?);
                (turn * fill_sign < -FRAC_PI_4).then_some(before.end())
            })
    }
}

/// The signed angle from one vector to another, in radians.
fn angle(from: Vec2, to: Vec2) -> f64 {
    from.cross(to).atan2(from.dot(to))
}

/// The signed angle through which a segment turns from end to end. It is summed over two halves,
/// each of which is taken to turn by less than 180°.
fn total_turn(side: &Segment) -> f64 {
    let middle = side.derivative(0.5);
    let ends = side.start_direction().zip(side.end_direction());
    ends.map_or(0.0, |(first, last)| {
        angle(first, middle) + angle(middle, last)
    })
}

/// Whether a curve leaves a horizontal or vertical line, swells past it and ends parallel to it, as
/// the bowl of Œ does from its bars. A curve that bends only one way must start at an angle to do
/// so.
fn is_overshoot(flat: &Segment, curve: &Segment, context: FontContext) -> bool {
    let edge = flat.end() - flat.start();
    let (Some(first), Some(last)) = (curve.start_direction(), curve.end_direction()) else {
        return false;
    };
    let along = edge.normalize();
    let rise = along.cross(curve.end() - curve.start());
    is_line(flat)
        && edge.x * edge.y == 0.0
        && along.cross(first) * rise > 0.0
        && along.dot(last) > 0.0
        && along.cross(last).abs() <= context.grid / 2.0
        && angle(along, first).abs() >= angle(along, curve.end() - curve.start()).abs()
}
