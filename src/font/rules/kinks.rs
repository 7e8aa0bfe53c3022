//! Tells a joint that should be smooth from a shallow corner that was meant.

use std::f64::consts::FRAC_PI_4;

use kurbo::{Point, Rect, Vec2};

use super::search::Setting;
use super::shape::{Shape, depth, is_line, reach};
use crate::font::glyph::with_next;
use crate::{PlaneCurve, Segment};

/// A bend hides a kink if it turns as far within this many thousandths of the em, which is under a
/// pixel at 100 pixels to the em.
const UNSEEN_LENGTH: f64 = 7.0;
/// How far a stroke's edge may run on under a branch, in thousandths of the em.
const BRANCH_LENGTH: f64 = 350.0;
/// How far to the side of that edge the crotch may lie: half a stem, since joins are thinned.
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
    /// In radians, positive to the left.
    pub fn turn(&self) -> f64 {
        angle(self.arriving, self.leaving)
    }

    /// The curvatures before and after it.
    pub fn bends(&self) -> [f64; 2] {
        [
            self.before.signed_curvature(1.0),
            self.after.signed_curvature(0.0),
        ]
    }

    /// Whether its slight turn is a corner that was meant, or can't be told from a curve.
    pub fn is_meant(&self, shape: &Shape, setting: Setting) -> bool {
        self.joins_straight_edges(setting)
            || self.has_retracted_handle()
            || self.is_lost_in_bend(setting)
            || is_overshoot(self.before, self.after, setting)
            || is_overshoot(&self.after.reversed(), &self.before.reversed(), setting)
            || self.is_branch(shape, setting.mille)
    }

    /// As at an ink trap: a curve that doesn't bend is a line, and lines meet at corners.
    fn joins_straight_edges(&self, setting: Setting) -> bool {
        let is_straight = |side: &Segment| {
            let chord = side.end() - side.start();
            let mut tangents = [side.start_direction(), side.end_direction()]
                .into_iter()
                .flatten();
            depth(side) <= setting.mille.max(setting.grid)
                && tangents.all(|tangent| angle(tangent, chord).abs() < self.turn().abs() / 2.0)
        };
        is_straight(self.before) && is_straight(self.after)
    }

    /// A handle is pulled into its point to make a corner, and has no direction to line up.
    fn has_retracted_handle(&self) -> bool {
        let at = self.before.end();
        self.before.handles().last() == Some(&at) || self.after.handles().first() == Some(&at)
    }

    /// As on a rounded corner or tip: a curvature κ turns by θ within θ / κ anyway. A turn against
    /// the bend is a dent, and shows.
    fn is_lost_in_bend(&self, setting: Setting) -> bool {
        let turn = self.turn();
        let hides = |&bend: &f64| (0.0..UNSEEN_LENGTH * setting.mille).contains(&(turn / bend));
        let mean_bends = [self.before, self.after].map(|side| total_turn(side) / reach(side));
        self.bends().iter().chain(&mean_bends).any(hides)
    }

    /// As where an arch leaves a stem: two merged strokes meet in inner corners, one at each side
    /// of the branch. So the trunk's edge leads on through the fill, to a crotch.
    fn is_branch(&self, shape: &Shape, mille: f64) -> bool {
        let fill_sign = shape.fill_sign();
        let is_hollow = |side: &Segment| total_turn(side) * fill_sign < -self.turn().abs();
        let forks = |onward: Vec2| leads_to_crotch(self.before.end(), onward, shape, mille);
        shape.is_small
            && self.turn() * fill_sign < 0.0
            && (!is_hollow(self.before) && forks(self.arriving.normalize())
                || !is_hollow(self.after) && forks(-self.leaving.normalize()))
    }
}

fn angle(from: Vec2, to: Vec2) -> f64 {
    from.cross(to).atan2(from.dot(to))
}

/// How far a segment turns from end to end, if that is under a half turn.
fn total_turn(side: &Segment) -> f64 {
    let ends = side.start_direction().zip(side.end_direction());
    ends.map_or(0.0, |(first, last)| angle(first, last))
}

/// Whether a sharp inner corner lies ahead along a unit vector, with fill on the way.
fn leads_to_crotch(from: Point, onward: Vec2, shape: &Shape, mille: f64) -> bool {
    let fill_sign = shape.fill_sign();
    let aside = CROTCH_OFFSET * mille;
    let ahead = Rect::from_points(from, from + onward * (BRANCH_LENGTH * mille));
    let ahead = ahead.inflate(aside, aside);
    shape
        .contours
        .iter()
        .flat_map(|contour| with_next(&contour.segments))
        .filter(|(before, _)| ahead.contains(before.end()))
        .any(|(before, after)| {
            let step = before.end() - from;
            let directions = before.end_direction().zip(after.start_direction());
            let is_filled = |&share: &f64| shape.winding(from + step * share) != 0;
            onward.dot(step) > aside
                && onward.cross(step).abs() < aside
                && directions.is_some_and(|(a, b)| angle(a, b) * fill_sign < -FRAC_PI_4)
                && [0.3, 0.6, 0.9].iter().all(is_filled)
        })
}

/// As where the bowl of Œ leaves its bars: a curve swells past a flat edge, and levels off at a
/// point of its own. It can only start at an angle, if it is to bend one way.
fn is_overshoot(flat: &Segment, curve: &Segment, setting: Setting) -> bool {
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
        && along.cross(last).abs() <= setting.grid / 2.0
        && angle(along, first).abs() >= angle(along, curve.end() - curve.start()).abs()
}
