//! [`Mode::Tight`](crate::Mode::Tight) in SIMD lanes: for one curve, and for many together.

mod batch;
mod counts;
mod solver;

use fearless_simd::{f32x4, f32x8, prelude::*};

pub(crate) use batch::Batch;
use solver::{Job, Step, passes_whole};

use super::prepared::Prepared;
use crate::flatten::bound::budget::{Budget, Refusal};
use crate::flatten::math::power_basis::Powers;
use crate::flatten::math::real::Real;
use crate::flatten::vertices::Vertices;

/// A vector of `f32` that holds some chords of a window.
trait Chords<S: Simd>: SimdFloat<S, Element = f32, Block = f32x4<S>> + Real {}

impl<S: Simd, V: SimdFloat<S, Element = f32, Block = f32x4<S>> + Real> Chords<S> for V {}

/// Appends the vertices after the start.
#[inline(always)]
pub(crate) fn place<S: Simd>(
    powers: &Powers<S>,
    budget: Budget,
    out: &mut Vertices,
) -> Result<(), Refusal> {
    let simd = powers.start.simd;
    let curve = &Prepared::from_powers(powers, budget);
    let mut job = Job::default();
    let mut step = job.begin(curve);
    if step == Step::TryWhole {
        let limit = f32x4::splat(simd, job.whole().1);
        if passes_whole(&job.shape(simd), limit) != 0 {
            return curve.finish(out);
        }
    }
    loop {
        step = match step {
            Step::TryWhole | Step::Survey => {
                job.survey(simd);
                job.share_out();
                Step::Prove
            }
            Step::Respace => job.respace(simd),
            Step::Prove => {
                job.place_and_prove(simd);
                let step = job.judge();
                if job.is_full() {
                    let (step, kept) = job.judge_full(simd);
                    append(powers, (job.ends().0, kept), out);
                    step
                } else {
                    step
                }
            }
            Step::March => {
                let start = f64::from(job.start());
                return curve.march_from(
                    start,
                    (1.0 - start) / f64::from(job.load() + 1.0).max(4.0),
                    out,
                );
            }
            Step::Done => {
                append(powers, job.ends(), out);
                return curve.finish(out);
            }
        };
    }
}

/// Appends the points at the first `count` of `ts`, which must go on to a whole block of eight.
#[inline(always)]
fn append<S: Simd>(curve: &Powers<S>, (ts, count): (&[f32], usize), out: &mut Vertices) {
    const BLOCK: usize = 8;
    let mut done = 0;
    loop {
        let t = f32x8::from_slice(curve.start.simd, &ts[done..][..BLOCK]);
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
