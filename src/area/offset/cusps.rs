//! Tells whether a contour turns left or right at a cusp.
//!
//! Where two curves meet head to tail with nearly opposite tangents, they may cross again by less
//! than a weld can resolve. The tangents then show an inner corner at what is an outer one, or the
//! reverse, and a join is lost or gained by the whole distance. A round join is then drawn either
//! way, and for other joins the area itself is asked.

use std::cell::OnceCell;

use kurbo::{Join, Point, Vec2};

use crate::area::cutter::{Cutter, Side};
use crate::area::{Corners, Stencil};
use crate::{Curve, FillRule, Outline, Quadratic, Segment};

/// A corner is a cusp if the cosine of its turn is under this, which is within 8° of a reversal.
const CUSP_COSINE: f64 = -0.99;
/// A curve has a cusp where its speed falls to this fraction of its greatest.
const CUSP_SPEED: f64 = 1e-3;
/// The area is probed this many times the weld's tolerance ahead of a cusp.
const PROBE_DISTANCE: f64 = 16.0;
/// A curve that is shorter than this many times the weld's tolerance may head anywhere.
const TINY_LENGTH: f64 = 1e4;

/// The kind of corner that a cusp is, where its tangents can't be left to tell.
pub(super) enum Cusp {
    Outer,
    Inner,
}

pub(super) struct Cusps<'a> {
    /// The welded boundary, and the tolerance of that weld.
    boundary: &'a Outline,
    tolerance: f64,
    /// How far the removal of a step may have moved a vertex.
    step: f64,
    /// Where the right side of the boundary is.
    right: Side,
    corners: Corners,
    /// Is made when the first cusp needs it.
    area: OnceCell<Stencil>,
}

impl<'a> Cusps<'a> {
    pub fn new(
        boundary: &'a Outline,
        tolerance: f64,
        step: f64,
        grows: bool,
        corners: Corners,
    ) -> Self {
        Self {
            boundary,
            tolerance,
            step,
            right: if grows { Side::Outside } else { Side::Inside },
            corners,
            area: OnceCell::new(),
        }
    }

    /// Judges the corner at `vertex`, at which the normal turns from `from` to `to`.
    pub fn judge(&self, vertex: Point, [from, to]: [Vec2; 2]) -> Option<Cusp> {
        let looks_inner = from.cross(to) < 0.0;
        if from.dot(to) >= CUSP_COSINE {
            return None;
        }
        // A round join at an inner cusp lies within the offset anyway.
        if self.corners.join == Join::Round {
            return looks_inner.then_some(Cusp::Outer);
        }
        // Just ahead of a corner lies the side on which it is an outer one.
        let distance = PROBE_DISTANCE * self.tolerance + 2.0 * self.step;
        let ahead = vertex + (from - to).turn_90().normalize() * distance;
        let area = (self.area)
            .get_or_init(|| Stencil::unchecked(self.boundary, FillRule::NonZero, self.tolerance));
        match area.side(ahead, self.tolerance) {
            side if side == self.right || side == Side::Edge => looks_inner.then_some(Cusp::Outer),
            _ => Some(Cusp::Inner),
        }
    }

    /// Whether the tangents at a corner may hide a turn, and a disc about it can make up for that.
    /// It can if the offset holds all that is within its distance, as with round joins and clipped
    /// miters.
    pub fn needs_disc(&self, [before, after]: [&Segment; 2], [from, to]: [Vec2; 2]) -> bool {
        let Corners {
            join,
            miter_limit,
            clips_miter,
            ..
        } = self.corners;
        let is_clipped = join == Join::Miter && clips_miter && miter_limit >= 1.0;
        let is_sharp_inner = from.cross(to) < 0.0 && from.dot(to) < -0.5;
        let has_bezier = !(before.handles().is_empty() && after.handles().is_empty());
        let has_hook = || {
            self.has_hook(before, [1.0, 63.0 / 64.0], -from.turn_90())
                || self.has_hook(after, [0.0, 1.0 / 64.0], to.turn_90())
        };
        // Between lines and arcs, only a removed step can hide a turn.
        (is_clipped && is_sharp_inner)
            || ((is_clipped || join == Join::Round) && has_bezier && (is_sharp_inner || has_hook()))
    }

    /// Whether a segment is tiny, or leaves its tangent between the two parameters, as it does with a
    /// handle that is only a rounding error.
    fn has_hook(&self, segment: &Segment, [end, near]: [f64; 2], tangent: Vec2) -> bool {
        let secant = segment.eval(near) - segment.eval(end);
        secant.dot(tangent) < 0.9 * secant.length()
            || segment.start().distance(segment.end()) < TINY_LENGTH * self.tolerance
    }
}

/// The point at which a Bézier curve nearly stops between its ends, if it does. It may make a loop
/// there that is too small for a weld to see, and so turn the wrong way round.
pub(super) fn inner_cusp(segment: &Segment) -> Option<Point> {
    let cubic = match segment {
        Segment::Quadratic(curve) => curve.elevate(),
        Segment::Cubic(curve) => *curve,
        Segment::Line(_) | Segment::Arc(_) => return None,
    };
    // The velocity is a positive sum of these, so it can vanish only if two of them are opposed.
    let [a, b, c] = cubic.derivative_points();
    if a.dot(b) >= 0.0 && b.dot(c) >= 0.0 && a.dot(c) >= 0.0 {
        return None;
    }
    let hodograph = Quadratic::new(a.to_point(), b.to_point(), c.to_point());
    let slowest = hodograph.nearest(Point::ZERO);
    let top_speed = a.length().max(b.length()).max(c.length());
    (slowest.distance <= CUSP_SPEED * top_speed && slowest.t > 0.0 && slowest.t < 1.0)
        .then(|| cubic.eval(slowest.t))
}
