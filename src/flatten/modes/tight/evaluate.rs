//! Turns proven parameters into vertices.

use fearless_simd::{f32x8, prelude::*};

use crate::flatten::math::power_basis::PowerBasis;
use crate::flatten::vertices::Vertices;

/// Appends the curve's points at the first `count` values of `ts`, evaluated in `f64`.
///
/// It reads whole blocks of eight values, and at least one block, so `ts` must be that long.
#[inline(always)]
pub(super) fn append<S: Simd>(
    curve: &PowerBasis<S>,
    (ts, count): (&[f32], usize),
    out: &mut Vertices,
) {
    const BLOCK: usize = 8;
    let mut done = 0;
    loop {
        let t = f32x8::from_slice(curve.start.simd, &ts[done..][..BLOCK]);
        // Repeat each value, for x and for y.
        let (low, high) = t.interleave(t);
        let block = out.block::<BLOCK>(done);
        for (t, four) in [low, high].into_iter().zip(block.chunks_exact_mut(4)) {
            let (low, high) = t.widen();
            curve.write_four::<4>(low.combine(high), four);
        }
        done += BLOCK;
        if done >= count {
            break;
        }
    }
    out.set_len(out.len() + count);
    if let Some(parameters) = &mut out.parameters {
        parameters.extend(ts[..count].iter().map(|&t| f64::from(t)));
    }
}
