//! Tells whether a contour turns left or right at a cusp.
//!
//! Where two curves meet head to tail with nearly opposite tangents, they may cross again by less
//! than a weld can resolve. The tangents then show an inner corner at what is an outer one, or the
//! reverse, and a join is lost or gained by the whole distance. So the area itself is asked.

use std::cell::OnceCell;

use kurbo::{Join, Point, Vec2};

use crate::area::Stencil;
use crate::area::cutter::{Cutter, Side};
use crate::area::stroke::side::Settings;
use crate::{Curve, FillRule, Outline, Quadratic, Segment};

/// A corner is a cusp if the cosine of its turn is under this, which is within 8° of a reversal.
const CUSP_COSINE: f64 = -0.99;
/// A curve has a cusp where its speed falls to this fraction of its greatest.
const CUSP_SPEED: f64 = 1e-3;
/// The area is probed this many times the weld's tolerance ahead of a cusp.
const PROBE_DISTANCE: f64 = 16.0;
/// A curve that is shorter than this many times the weld's tolerance may head anywhere.
const TINY_LENGTH: f64 = 1e4;

/// What a corner needs besides the join that its tangents call for.
pub(super) enum Cusp {
    None,
    /// An outer join instead.
    Outer,
    /// An inner corner instead.
    Inner,
    /// Its tangents may hide a turn. A disc about it is always part of a round offset, and covers
    /// whatever that turn is.
    Doubtful,
}

pub(super) struct Cusps<'a> {
    /// The welded boundary, and the tolerance of that weld.
    boundary: &'a Outline,
    tolerance: f64,
    /// Where the right side of the boundary is.
    right: Side,
    is_round: bool,
    /// Is made when the first cusp needs it.
    area: OnceCell<Stencil>,
}

impl<'a> Cusps<'a> {
    pub fn new(boundary: &'a Outline, tolerance: f64, grows: bool, settings: Settings) -> Self {
        Self {
            boundary,
            tolerance,
            right: if grows { Side::Outside } else { Side::Inside },
            is_round: settings.corners.join == Join::Round,
            area: OnceCell::new(),
        }
    }

    /// Judges the corner between two segments, whose normals there are `from` and `to`.
    pub fn judge(&self, [before, after]: [&Segment; 2], [from, to]: [Vec2; 2]) -> Cusp {
        let cosine = from.dot(to);
        let looks_inner = from.cross(to) < 0.0;
        let mut is_inner = looks_inner;
        if cosine < CUSP_COSINE {
            // Just ahead of a corner lies the side on which it is an outer one.
            let ahead = (from - to).turn_90().normalize() * (PROBE_DISTANCE * self.tolerance);
            let area = (self.area).get_or_init(|| {
                Stencil::unchecked(self.boundary, FillRule::NonZero, self.tolerance)
            });
            let side = area.side(before.end() + ahead, self.tolerance);
            is_inner = side != self.right && side != Side::Edge;
            // A round join at an inner cusp lies within the offset anyway.
            match (looks_inner, is_inner) {
                (true, false) => return Cusp::Outer,
                (true, true) if self.is_round => return Cusp::Outer,
                (_, true) if !self.is_round => return Cusp::Inner,
                _ => {}
            }
        }
        let is_bezier = |segment: &Segment| !segment.handles().is_empty();
        let is_doubtful = self.is_round
            && (is_bezier(before) || is_bezier(after))
            && ((is_inner && cosine < -0.5)
                || self.has_hook(before, [1.0, 63.0 / 64.0], -from.turn_90())
                || self.has_hook(after, [0.0, 1.0 / 64.0], to.turn_90()));
        if is_doubtful {
            Cusp::Doubtful
        } else {
            Cusp::None
        }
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
