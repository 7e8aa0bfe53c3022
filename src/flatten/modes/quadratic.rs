//! Quadratics in closed form.
//!
//! With `c(t) = a₁t + a₂t²`, a chord over the step `h` about `m` is parallel to `c′(m)`, and the
//! curve lies exactly `h²·|a₁ × a₂| / 4|c′(m)|` from it. The worst chord is the one where the curve
//! is slowest.

use std::hint::select_unpredictable;

use fearless_simd::{f32x8, f64x4, prelude::*};

use super::even::{FEW, FEW_FOURTH_POWERS, FOURTH_POWERS, for_each_count};
use crate::flatten::bound::budget::Budget;
use crate::flatten::math::power_basis::PowerBasis;
use crate::flatten::vertices::Vertices;

/// The counts of chords that are tried at a time.
const LANES: usize = 8;
/// How far the middle of the first or the last chord is from the middle of the curve.
const OUTER_MIDPOINTS: [f32; 16] = for_each_count!(f32, |count| 0.5 - 0.5 / count);
/// Covers the rounding of a squared speed in `f32`, as a share of the sum of its terms.
const ROUNDING: f64 = 1.0 / (1 << 20) as f64;

/// Appends the vertices after the start, if up to sixteen even steps need no more lines than any
/// others would. If `is_curve` is false, it appends only the end.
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
    // Most curves of small text need few lines, and no more by the looser bound of even steps.
    let few = f64x4::simd_from(simd, FEW_FOURTH_POWERS) * (budget.limit * budget.limit);
    let enough = (few * 16.0).simd_lt(square_norm).to_bitmask().count_ones() as usize;
    // The mean of |c′|² at the middles of n even chords has `(1 - 1/n²) / 3` of the spread.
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
