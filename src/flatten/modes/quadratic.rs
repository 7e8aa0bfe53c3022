//! Flattens quadratics for `Mode::Tight` in closed form, where even steps are good enough.
//!
//! With `c(t) = a₁t + a₂t²`, a chord over the step `h` about `m` is parallel to `c′(m)`, and the
//! curve lies exactly `h²·|a₁ × a₂| / 4|c′(m)|` from it. So the worst chord is the one where the
//! curve is slowest. See `docs/bound.md`, "Cubics and quadratics".

use std::hint::select_unpredictable;

use fearless_simd::{f32x8, f64x4, prelude::*};

use super::even::{FEW, FEW_FOURTH_POWERS, FOURTH_POWERS, for_each_count};
use crate::flatten::bound::budget::Budget;
use crate::flatten::math::power_basis::PowerBasis;
use crate::flatten::vertices::Vertices;

/// How many counts of chords are tested at a time.
const LANES: usize = 8;
/// For each count, the distance in `t` from the middle of the curve to the middle of its first or
/// last chord.
const OUTER_MIDPOINTS: [f32; 16] = for_each_count!(f32, |count| 0.5 - 0.5 / count);
/// The allowance for rounding a squared speed in `f32`, as a fraction of the sum of its terms.
const ROUNDING: f64 = 1.0 / (1 << 20) as f64;

/// Appends the vertices after the start, if up to sixteen even steps pass and uneven ones are not
/// expected to save a line. Otherwise it appends nothing and returns false.
///
/// If `is_curve` is false, the element is a line and only its end is appended.
#[inline(always)]
pub(crate) fn place<S: Simd>(
    curve: &PowerBasis<S>,
    is_curve: bool,
    budget: Budget,
    out: &mut Vertices,
) -> bool {
    let simd = curve.start.simd;
    // c′(½ + s) = middle + 2s·square, in tolerances.
    let middle = (curve.linear + curve.square) * budget.scale;
    let square = curve.square * budget.scale;
    let cross_term = 0.25 * (middle[0] * square[1] - middle[1] * square[0]);
    let speed_squared = (middle * middle).reduce_sum();
    let square_norm = (square * square).reduce_sum();
    // First a shortcut for up to four lines, which covers most curves of small text. `enough` inner
    // vertices pass by the looser bound of `even.rs`.
    let few = f64x4::simd_from(simd, FEW_FOURTH_POWERS) * (budget.limit * budget.limit);
    let enough = (few * 16.0).simd_lt(square_norm).to_bitmask().count_ones() as usize;
    // At least `needed` are required, since the slowest chord is no faster than the mean. The mean
    // of |c′|² at the middles of n even chords is |middle|² + (1 - 1/n²)/3·|square|².
    let mean = f64x4::simd_from(simd, [0.0, 1.0 / 4.0, 8.0 / 27.0, 5.0 / 16.0])
        .mul_add(square_norm, speed_squared);
    let needed = (few * mean)
        .simd_lt(cross_term * cross_term)
        .to_bitmask()
        .count_ones() as usize;
    let inner = select_unpredictable(is_curve, enough, 0);
    if inner <= needed && inner < FEW {
        curve.push_few_steps(inner, out);
        return true;
    }

    // At a distance s from the middle towards the slower end, the squared speed is constant_term -
    // linear_term·s + quadratic_term·s². It is least at `slowest`.
    let linear_term = 4.0 * (middle * square).reduce_sum().abs();
    let quadratic_term = 4.0 * square_norm;
    let slowest = (linear_term / (2.0 * quadratic_term + 1e-30)) as f32;
    let constant_term =
        (speed_squared - ROUNDING * (speed_squared + linear_term + quadratic_term)) as f32;
    let cross_squared = (cross_term * cross_term) as f32;
    // With a right angle or less between its handles, no part of the curve passes an end of its
    // chord.
    let stays_within_ends = 4.0 * speed_squared > quadratic_term;
    for first in [0, LANES] {
        // Each lane tests one count. No chord has its middle beyond that of the outer chord.
        let slowest = f32x8::from_slice(simd, &OUTER_MIDPOINTS[first..][..LANES]).min(slowest);
        let min_speed_squared = slowest
            .mul_add(quadratic_term as f32, -linear_term as f32)
            .mul_add(slowest, constant_term);
        let allowed = f32x8::from_slice(simd, &FOURTH_POWERS[first..][..LANES])
            * (budget.limit * budget.limit) as f32;
        let failed = (allowed * min_speed_squared)
            .simd_lt(cross_squared)
            .to_bitmask() as u32;
        // No spacing does much better than if the whole curve had the speed of its middle.
        let failed_at_middle_speed = (allowed * speed_squared as f32)
            .simd_lt(cross_squared)
            .to_bitmask() as u32;
        let inner = first + failed.trailing_ones() as usize;
        // Leave the curve to the general solver if uneven steps might save a line, or if the closed
        // form doesn't hold.
        if failed != failed_at_middle_speed || !stays_within_ends {
            return false;
        }
        if inner < first + LANES {
            curve.push_steps::<3>(inner, out);
            return true;
        }
    }
    false
}
