//! An upper bound on the Hausdorff distance between a part of a cubic and its chord.
//!
//! It is generic over [`Real`], so the same code bounds one chord, or one in each SIMD lane. The
//! derivation is in `docs/bound.md`, "Cubics and quadratics", whose symbols the comments here use.

use crate::flatten::math::real::{Real, cross, dot, scaled, scaled_plus};

/// Returns an upper bound on the maximum of `(1 - τ²)(b + cτ)` over `-1 ≤ τ ≤ 1`, for `b ≥ 0`.
///
/// It is exact where `b` or `c` is zero, and at most 1% too large otherwise.
#[inline(always)]
fn peak<R: Real>(b: R, c: R) -> R {
    let part = b * b.constant(8.0 / 27.0);
    let root = part.times_plus(part, c * c * c.constant(4.0 / 27.0)).root();
    b.times_plus(b.constant(19.0 / 27.0), root)
}

/// The curve `linear·t + square·t² + cube·t³`, which starts at the origin. Each coefficient holds x
/// and y.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Polynomial<R> {
    pub linear: [R; 2],
    pub square: [R; 2],
    pub cube: [R; 2],
}

/// A squared distance as a fraction, so that comparing it needs no division.
pub(crate) struct SquaredBound<R> {
    pub numerator: R,
    pub denominator: R,
}

impl<T> Polynomial<T> {
    /// Applies `each` to all six numbers.
    #[inline(always)]
    pub fn map<R>(&self, each: impl Fn(&T) -> R) -> Polynomial<R> {
        let Self {
            linear,
            square,
            cube,
        } = self;
        Polynomial {
            linear: [each(&linear[0]), each(&linear[1])],
            square: [each(&square[0]), each(&square[1])],
            cube: [each(&cube[0]), each(&cube[1])],
        }
    }
}

impl<R: Real> Polynomial<R> {
    /// Returns the point at `t`, by Horner's method.
    #[inline(always)]
    pub fn eval(&self, t: R) -> [R; 2] {
        scaled(
            scaled_plus(scaled_plus(self.cube, t, self.square), t, self.linear),
            t,
        )
    }

    /// Returns the first derivative at `t`, and half of the second.
    #[inline(always)]
    pub fn derivatives(&self, t: R) -> ([R; 2], [R; 2]) {
        let triple = scaled(self.cube, t.constant(3.0));
        let twice = scaled(self.square, t.constant(2.0));
        (
            scaled_plus(scaled_plus(triple, t, twice), t, self.linear),
            scaled_plus(triple, t, self.square),
        )
    }

    /// Returns the [`bound`](Self::bound) from 0 to 1, with the terms simplified for that range.
    #[inline(always)]
    pub fn whole_bound(&self) -> SquaredBound<R> {
        let Self {
            linear,
            square,
            cube,
        } = *self;
        let one = cube[0].constant(1.0);
        let chord = scaled(
            scaled_plus(scaled_plus(cube, one, square), one, linear),
            one.constant(0.5),
        );
        let quadratic_term = scaled_plus(
            cube,
            one.constant(0.375),
            scaled(square, one.constant(0.25)),
        );
        SquaredBound::of_part(chord, quadratic_term, scaled(cube, one.constant(0.125)))
    }

    /// Returns an upper bound on the squared Hausdorff distance between the curve over `start..end`
    /// and its chord.
    #[inline(always)]
    pub fn bound(&self, start: R, end: R) -> SquaredBound<R> {
        let half = start.constant(0.5);
        let radius = (end - start) * half;
        let (velocity, half_acceleration) = self.derivatives((start + end) * half);
        // Expand the curve about the middle of the range, to get the terms B, C and D.
        let quadratic_term = scaled(half_acceleration, radius * radius);
        let cubic_term = scaled(self.cube, radius * radius * radius);
        SquaredBound::of_part(
            scaled_plus(velocity, radius, cubic_term),
            quadratic_term,
            cubic_term,
        )
    }
}

impl<R: Real> SquaredBound<R> {
    /// Returns the bound for the part `D·τ - (1 - τ²)(B + C·τ)`, with τ from -1 to 1.
    ///
    /// The arguments are `D`, which is half the chord, `B` and `C`, all in tolerances.
    #[inline(always)]
    pub fn of_part([x, y]: [R; 2], quadratic_term: [R; 2], cubic_term: [R; 2]) -> Self {
        let zero = x.constant(0.0);
        // Lengthen D by a millionth of the tolerance, so that it always has a direction.
        let chord = [x + x.constant(1e-6).with_sign_of(x), y];
        let length_squared = dot(chord, chord);

        // The distance from the chord's line. To avoid a division, this and all the distances below
        // are multiplied by |D|.
        let b = cross(quadratic_term, chord).magnitude();
        let across = peak(b, cross(cubic_term, chord));

        // The overshoot along the chord. `near` and `far` are 3/2 of how far the two inner control
        // points project past the end that B points to.
        let beta = dot(quadratic_term, chord).magnitude();
        let gamma = dot(cubic_term, chord);
        let twice_beta = beta + beta;
        let twice_gamma_plus_length = gamma + gamma + length_squared;
        let near = (twice_beta - twice_gamma_plus_length).at_least(zero);
        let far = (twice_beta + twice_gamma_plus_length - length_squared * gamma.constant(3.0))
            .at_least(zero);
        // An inner control point's Bernstein weight is at most 4/9, and 4/9 · 2/3 = 8/27.
        let along = (near + far) * near.constant(8.0 / 27.0);

        Self {
            numerator: across.times_plus(across, along * along),
            denominator: length_squared,
        }
    }
}
