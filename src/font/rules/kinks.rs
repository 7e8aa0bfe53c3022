//! Tells a joint that should be smooth from a shallow corner that was meant.

use kurbo::Vec2;

use super::search::Setting;
use super::shape::{depth, is_line};
use crate::{PlaneCurve, Segment};

/// A bend hides a kink if it turns as far within this many thousandths of the em, which is under a
/// pixel at 100 pixels to the em.
const UNSEEN_LENGTH: f64 = 7.0;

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
    pub fn is_meant(&self, setting: Setting) -> bool {
        self.joins_straight_edges(setting)
            || self.has_retracted_handle()
            || self.is_lost_in_bend(setting)
            || is_overshoot(self.before, self.after, setting)
            || is_overshoot(&self.after.reversed(), &self.before.reversed(), setting)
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
        self.bends().iter().any(hides)
    }
}

fn angle(from: Vec2, to: Vec2) -> f64 {
    from.cross(to).atan2(from.dot(to))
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
