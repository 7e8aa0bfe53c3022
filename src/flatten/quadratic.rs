//! Quadratics in closed form.
//!
//! With `c(t) = a₁t + a₂t²`, a chord over the step `h` about `m` is parallel to `c′(m)`, and the
//! curve lies exactly `h²·|a₁ × a₂| / 4|c′(m)|` from it. The worst chord is the one where the curve
//! is slowest.

use fearless_simd::{f32x16, prelude::*};
use kurbo::Point;

use super::budget::Budget;
use super::even::{FOURTH_POWERS, for_each_count};
use super::powers::Powers;
use super::vertices::Vertices;

/// How far the middle of the first or the last chord is from the middle of the curve.
const REACHES: [f32; 16] = for_each_count!(f32, |count| 0.5 - 0.5 / count);
/// Covers the rounding of a squared speed in `f32`, as a share of the sum of its terms.
const ROUNDING: f64 = 1.0 / (1 << 20) as f64;

/// Appends the vertices after the start, if three even steps are enough, as they are for most
/// curves of small text.
///
/// This is too little work to choose a SIMD level for. It takes `|a₂|` for its part across the
/// chord.
#[inline(always)]
pub(super) fn place_few(
    &[start, handle, end]: &[Point; 3],
    budget: Budget,
    out: &mut Vertices,
) -> bool {
    let first = handle - start;
    let square = (end - handle) - (handle - start);
    let excess = (square * budget.scale).length_squared();
    let allowed = 16.0 * budget.limit * budget.limit;
    if excess > 81.0 * allowed {
        return false;
    }
    let inner = usize::from(excess > allowed) + usize::from(excess > 16.0 * allowed);
    let ts = [[0.5, 0.5], [0.5, 0.5], [1.0 / 3.0, 2.0 / 3.0]][inner];
    out.push_first(
        inner,
        &ts.map(|t| start + (first + first + square * t) * t),
        &ts,
    );
    out.push(end, 1.0);
    true
}

/// Appends the vertices after the start, if even steps need no more lines than any others would.
#[inline(always)]
pub(super) fn place<S: Simd>(curve: &Powers<S>, budget: Budget, out: &mut Vertices) -> bool {
    let simd = curve.start.simd;
    // c′(½ + s) = middle + 2s·square, in tolerances.
    let middle = (curve.linear + curve.square) * budget.scale;
    let square = curve.square * budget.scale;
    let turn = 0.25 * (middle[0] * square[1] - middle[1] * square[0]);
    let speed = (middle * middle).reduce_sum();
    let slope = 4.0 * (middle * square).reduce_sum().abs();
    let bend = 4.0 * (square * square).reduce_sum();
    // With a right angle or less between its handles, no part of the curve passes an end of its
    // chord.
    if 4.0 * speed <= bend {
        return false;
    }
    let lanes = |table| f32x16::simd_from(simd, table);
    let slowest = lanes(REACHES).min((slope / (2.0 * bend + 1e-30)) as f32);
    let least = slowest
        .mul_add(bend as f32, -slope as f32)
        .mul_add(slowest, (speed - ROUNDING * (speed + slope + bend)) as f32);
    let allowed = lanes(FOURTH_POWERS) * (budget.limit * budget.limit) as f32;
    let excess = (turn * turn) as f32;
    let failed = (allowed * least).simd_lt(excess).to_bitmask() as u32;
    // No spacing does much better than if the whole curve had the speed of its middle.
    let hopeless = (allowed * speed as f32).simd_lt(excess).to_bitmask() as u32;
    let index = failed.trailing_ones() as usize;
    if failed != hopeless || index >= REACHES.len() {
        return false;
    }
    curve.push_few_steps::<3>(index, out);
    true
}
