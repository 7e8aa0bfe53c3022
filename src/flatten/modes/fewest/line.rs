//! The error bound for a line whose ends lie off the curve. See `docs/bound.md`, "Vertices off the
//! curve".
//!
//! Lengths are in units of the budget's limit, so a distance of 1 just passes.

use crate::flatten::bound::chord::Polynomial;
use crate::flatten::math::real::{Real, cross, dot, scaled, scaled_plus};

/// How far a vertex lies from the curve. It is under 1, so that every short enough line passes.
const OFFSET_DISTANCE: f64 = 0.998;

/// A vertex that lies off the curve.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct OffsetVertex<R> {
    pub t: R,
    /// The vector from the curve's point at `t` to the vertex.
    pub offset: [R; 2],
}

impl<R: Real> OffsetVertex<R> {
    /// Returns the vertex along the normal at `t`, on the outside of the bend. At the curve's end,
    /// the vertex lies on the curve.
    #[inline(always)]
    pub fn at(shape: &Polynomial<R>, t: R) -> Self {
        let (velocity, half_acceleration) = shape.derivatives(t);
        let outward = t
            .constant(OFFSET_DISTANCE)
            .with_sign_of(cross(half_acceleration, velocity));
        let outward = R::choose(t.is_below(t.constant(1.0)), outward, t.constant(0.0));
        // The tiny term avoids dividing by zero at a cusp.
        let speed = (dot(velocity, velocity) + t.constant(1e-200)).root();
        Self {
            t,
            offset: scaled([-velocity[1], velocity[0]], outward / speed),
        }
    }

    /// Adds `term` to every field. The search adds zero, to steer the compiler's choice of
    /// instructions.
    #[inline(always)]
    pub fn plus(self, term: R) -> Self {
        Self {
            t: self.t + term,
            offset: [self.offset[0] + term, self.offset[1] + term],
        }
    }

    #[inline(always)]
    pub fn choose(condition: R::Bool, if_so: Self, if_not: Self) -> Self {
        Self {
            t: R::choose(condition, if_so.t, if_not.t),
            offset: [
                R::choose(condition, if_so.offset[0], if_not.offset[0]),
                R::choose(condition, if_so.offset[1], if_not.offset[1]),
            ],
        }
    }
}

/// A part of a curve, measured across and along the line between two vertices.
#[derive(Clone, Copy)]
pub(super) struct Line<R> {
    /// The coefficients of the part's distance across the line, times the line's length, as a cubic
    /// in `s` from 0 to 1.
    across: [R; 4],
    /// The square root of the discriminant of that cubic's derivative. It is NaN if the derivative
    /// has no real root.
    root: R,
    /// The larger distance of the part's two ends from the line, times the line's length.
    ends: R,
    /// How far the part may project past an end of the line, times the line's length.
    along: R,
    /// The reciprocal of the line's length.
    inverse_length: R,
}

impl<R: Real> Line<R> {
    /// Measures the part of `shape` between two vertices against the line that joins them.
    #[inline(always)]
    pub fn between(shape: &Polynomial<R>, from: OffsetVertex<R>, to: OffsetVertex<R>) -> Self {
        let span = to.t - from.t;
        // The part is `a₁s + a₂s² + a₃s³`.
        let (velocity, half_acceleration) = shape.derivatives(from.t);
        let a1 = scaled(velocity, span);
        let a2 = scaled(half_acceleration, span * span);
        let a3 = scaled(shape.cube, span * span * span);
        let x = (a1[0] - from.offset[0]) + (a2[0] + a3[0]) + to.offset[0];
        let y = (a1[1] - from.offset[1]) + (a2[1] + a3[1]) + to.offset[1];
        // Lengthen the line very slightly, so that it always has a direction.
        let line = [x + x.constant(1e-6).with_sign_of(x), y];
        let length_squared = dot(line, line);
        let f = [
            cross(from.offset, line),
            cross(line, a1),
            cross(line, a2),
            cross(line, a3),
        ];

        // Along the line, the part stays between its control points. Project those onto the line,
        // measured from its middle.
        let half_length = length_squared * span.constant(0.5);
        let third = span.constant(1.0 / 3.0);
        let start = -dot(from.offset, line) - half_length;
        let near = dot(a1, line).times_plus(third, start);
        let far = dot(scaled_plus(a1, span.constant(2.0), a2), line).times_plus(third, start);
        let end = half_length - dot(to.offset, line);
        let handles = near.magnitude().at_least(far.magnitude());
        let furthest = start
            .magnitude()
            .at_least(end.magnitude())
            .at_least(handles);
        Self {
            across: f,
            root: (f[2] * f[2] - f[1] * f[3] * span.constant(3.0)).root(),
            ends: f[0]
                .magnitude()
                .at_least(cross(line, to.offset).magnitude()),
            along: furthest - half_length,
            inverse_length: span.constant(1.0) / length_squared.root(),
        }
    }

    /// Returns a number that is at most one if the part and the line are within the limit of each
    /// other. It is about proportional to the part's span, which suits the secant method.
    #[inline(always)]
    pub fn error_ratio(&self) -> R {
        let Self {
            across: f,
            inverse_length,
            ..
        } = *self;
        let [zero, half, one] = [
            inverse_length.constant(0.0),
            inverse_length.constant(0.5),
            inverse_length.constant(1.0),
        ];
        // Find the cubic's two extremes, by the stable form of the quadratic formula. The second
        // derivative has the sign of `f[2]` at the first and the opposite sign at the second, which
        // tells the side towards which each bulges.
        let q = -(f[2] + self.root.with_sign_of(f[2]));
        let outward = inverse_length.with_sign_of(f[2]);
        let first = height(f, f[1] / q, -outward);
        let second = height(f, q / (f[3] * inverse_length.constant(3.0)), outward);
        let peak = first.at_least(second).at_least(-one);

        let across = peak.at_least(self.ends * inverse_length);
        let along = self.along * inverse_length;
        let squared = across.times_plus(across, along * along);
        let is_past_an_end = zero.is_below(along) & one.is_below(squared);
        // At constant curvature, the peak is -1 plus a multiple of the span's square. So √((peak +
        // 1)/2) is proportional to the span, and is 1 where the peak is.
        R::choose(is_past_an_end, squared, peak)
            .times_plus(half, half)
            .root()
    }
}

/// Returns the cubic with the coefficients `f` at `s`, times `factor`, or -1 if `s` is NaN or
/// outside the part.
#[inline(always)]
fn height<R: Real>(f: [R; 4], s: R, factor: R) -> R {
    let one = s.constant(1.0);
    let value = s
        .times_plus(f[3], f[2])
        .times_plus(s, f[1])
        .times_plus(s, f[0]);
    R::choose(
        s.constant(0.0).is_below(s) & s.is_below(one),
        value * factor,
        -one,
    )
}
