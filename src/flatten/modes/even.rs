//! Uniform subdivision in `t`. It serves all of [`Mode::Fast`](crate::Mode::Fast), and most
//! quadratics in the other modes.
//!
//! The count comes from the second derivative, as in Wang's formula, but is a little tighter. Over
//! a step `h` about `m`, a cubic is `h²/8·(1 - τ²)·c″(m + hτ/6)` away from the point of its chord
//! at the same `τ`. So only `c″` from `h/3` to `1 - h/3` counts, and being linear it is longest at
//! one of these two. See `docs/bound.md`, "Even steps".

use std::hint::select_unpredictable;

use fearless_simd::{f32x8, f64x4, f64x8, prelude::*};
use kurbo::Point;

use super::prepared::Prepared;
use crate::flatten::bound::budget::Budget;
use crate::flatten::math::power_basis::{PowerBasis, point};
use crate::flatten::math::real::{dot, larger};
use crate::flatten::vertices::Vertices;

/// Builds a table of `$value` for each count of chords from 1 to 16.
macro_rules! for_each_count {
    ($kind:ty, |$count:ident| $value:expr) => {{
        let mut table = [0.0; 16];
        let mut lane = 0;
        while lane < table.len() {
            let $count = (lane + 1) as $kind;
            table[lane] = $value;
            lane += 1;
        }
        table
    }};
}
pub(crate) use for_each_count;

/// The step in `t` for each count.
const STEPS: [f64; 16] = for_each_count!(f64, |count| 1.0 / count);
/// The fourth power of each count. With `n` chords, the squared error falls by `n⁴`.
pub(crate) const FOURTH_POWERS: [f32; 16] =
    for_each_count!(f32, |count| count * count * count * count);
/// With [`SHORTER_WEIGHTS`], interpolates `|c″|²` between the curve's ends, at a third of a step
/// from the end where it is larger.
const LONGER_WEIGHTS: [f32; 16] = for_each_count!(f32, |count| 1.0 - 1.0 / (3.0 * count));
const SHORTER_WEIGHTS: [f32; 16] = for_each_count!(f32, |count| 1.0 / (3.0 * count));

/// Most quadratics in text need at most this many lines, so these counts have a shorter path.
pub(crate) const FEW: usize = 4;
pub(crate) const FEW_FOURTH_POWERS: [f64; FEW] = [1.0, 16.0, 81.0, 256.0];
/// The values of `t` for each count up to [`FEW`]. Each appears twice, for x and for y.
const FEW_STEPS: [[f64; 2 * FEW]; FEW] = {
    let mut table = [[0.0; 2 * FEW]; FEW];
    let mut cell = 0;
    while cell < 2 * FEW * FEW {
        let [row, column] = [cell / (2 * FEW), cell % (2 * FEW)];
        table[row][column] = (column / 2 + 1) as f64 * STEPS[row];
        cell += 1;
    }
    table
};

/// The number of points that are evaluated at a time. Evaluating too many and dropping the rest is
/// faster than branching on the exact count.
const BLOCK: usize = 8;
/// A SIMD level with at least this many `f64` lanes evaluates two blocks of a cubic at once.
const WIDE: usize = 4;

impl<S: Simd> PowerBasis<S> {
    /// Appends `inner` evenly spaced points of a quadratic, fewer than [`FEW`], and the end.
    #[inline(always)]
    pub fn push_few_steps(&self, inner: usize, out: &mut Vertices) {
        let block = out.block::<FEW>(0);
        self.write_four::<3>(f64x8::simd_from(self.start.simd, FEW_STEPS[inner]), block);
        block[inner] = point(self.end);
        keep_steps(inner + 1, STEPS[inner], out);
    }

    /// Appends `inner` evenly spaced points, fewer than sixteen, and the end.
    #[inline(always)]
    pub fn push_steps<const N: usize>(&self, inner: usize, out: &mut Vertices) {
        // This changes no valid count, and spares the bounds checks below.
        let inner = inner % STEPS.len();
        let step = STEPS[inner];
        let block = out.block::<{ 2 * BLOCK }>(0);
        // Most quadratics need few points. For a cubic, a wide processor evaluates all sixteen in
        // less time than a mispredicted branch takes.
        let always_written = if N == 3 {
            BLOCK / 2
        } else {
            BLOCK * if S::f64s::LEN >= WIDE { 2 } else { 1 }
        };
        let (first, rest) = block.split_at_mut(always_written);
        self.write_steps::<N>(0.0, step, first);
        if inner > always_written {
            self.write_steps::<N>(always_written as f64, step, rest);
        }
        block[inner] = point(self.end);
        keep_steps(inner + 1, step, out);
    }

    /// Appends `count` evenly spaced points, with the end as the last.
    #[inline(always)]
    fn push_many_steps<const N: usize>(&self, count: f64, out: &mut Vertices) {
        let step = count.recip();
        let count = count as u32 as usize;
        for done in (0..count - 1).step_by(2 * BLOCK) {
            self.write_steps::<N>(done as u32 as f64, step, out.block::<{ 2 * BLOCK }>(done));
        }
        *out.block(count - 1) = [point(self.end)];
        keep_steps(count, step, out);
    }

    /// Fills `block` with the points that follow the first `done` steps.
    #[inline(always)]
    fn write_steps<const N: usize>(&self, done: f64, step: f64, block: &mut [Point]) {
        let mut ordinals =
            f64x8::simd_from(self.start.simd, [1., 1., 2., 2., 3., 3., 4., 4.]) + done;
        for four in block.chunks_exact_mut(4) {
            self.write_four::<N>(ordinals * step, four);
            ordinals += 4.0;
        }
    }
}

/// Accepts the `count` points that were just written as vertices, and records their parameters if
/// the caller wants them.
#[inline(always)]
fn keep_steps(count: usize, step: f64, out: &mut Vertices) {
    out.set_len(out.len() + count);
    if let Some(parameters) = &mut out.parameters {
        push_parameters(parameters, count, step);
    }
}

#[inline(never)]
fn push_parameters(parameters: &mut Vec<f64>, count: usize, step: f64) {
    parameters.extend((1..count).map(|index| index as f64 * step).chain([1.0]));
}

/// Appends the vertices after the start of a curve with `N` control points, at even steps of `t`.
#[inline(always)]
pub(crate) fn place<S: Simd, const N: usize>(
    curve: &PowerBasis<S>,
    budget: Budget,
    out: &mut Vertices,
) {
    let simd = curve.start.simd;
    // Find the squared length of c″/8 at both ends, in tolerances. There c″ is twice the second
    // difference for a quadratic, and six times it for a cubic.
    let scale = budget.scale * if N == 3 { 0.25 } else { 0.75 };
    let near = curve.second_differences[0] * scale;
    let far = curve.second_differences[1] * scale;
    let near = (near * near).reduce_sum();
    let far = (far * far).reduce_sum();
    let longest = larger(near, far);
    let allowed = budget.limit * budget.limit;
    if longest <= f64::from(FOURTH_POWERS[15]) * allowed {
        // Each lane tests one count, and the first that passes wins. |c″|² is convex, so
        // interpolating between its values at the ends bounds it from above. Sixteen chords are
        // already known to pass.
        let shortest = if near < far { near } else { far };
        let mut passed = 1_u32 << 15;
        for first in [0, 8] {
            let available = f32x8::from_slice(simd, &FOURTH_POWERS[first..][..8]) * allowed as f32;
            let needed = f32x8::from_slice(simd, &LONGER_WEIGHTS[first..][..8]) * longest as f32;
            let available = f32x8::from_slice(simd, &SHORTER_WEIGHTS[first..][..8])
                .mul_add(-shortest as f32, available);
            passed |= (needed.simd_le(available).to_bitmask() as u32) << first;
        }
        let index = passed.trailing_zeros() as usize;
        curve.push_steps::<N>(index, out);
    } else {
        // More than sixteen chords: use c″ at the ends themselves, which is Wang's formula.
        curve.push_many_steps::<N>((longest / allowed).sqrt().sqrt().ceil(), out);
    }
}

/// Like [`place`] for a quadratic, but faster for up to [`FEW`] lines.
///
/// If `is_curve` is false, the element is a line and only its end is appended. This lets a caller
/// treat lines and quadratics alike, without a branch.
#[inline(always)]
pub(crate) fn place_quadratic<S: Simd>(
    curve: &PowerBasis<S>,
    is_curve: bool,
    budget: Budget,
    out: &mut Vertices,
) {
    let simd = curve.start.simd;
    let one_chord_error = f64x4::block_splat(curve.square) * (0.25 * budget.scale);
    let squares = one_chord_error * one_chord_error;
    // Add x² and y², so that every lane holds the squared error of a single chord.
    let squared_error = squares + squares.slide_within_blocks::<1>(squares);
    let allowed = f64x4::simd_from(simd, FEW_FOURTH_POWERS) * (budget.limit * budget.limit);
    // Each count that fails adds one inner vertex.
    let inner = allowed.simd_lt(squared_error).to_bitmask().count_ones() as usize;
    match select_unpredictable(is_curve, inner, 0) {
        inner @ 0..FEW => curve.push_few_steps(inner, out),
        _ => place::<S, 3>(curve, budget, out),
    }
}

/// Like [`place`], without SIMD. It always uses `c″` at the ends, which is Wang's formula.
pub(crate) fn place_scalar(curve: &Prepared, out: &mut Vertices) {
    let squared = |t| dot(curve.shape.derivatives(t).1, curve.shape.derivatives(t).1);
    let count = (larger(squared(0.0), squared(1.0)).sqrt() / (4.0 * curve.budget.limit))
        .sqrt()
        .ceil();
    for t in (1..count as u32).map(|index| f64::from(index) / count) {
        out.push(curve.point(t), t);
    }
    out.push(curve.end, 1.0);
}
