//! Takes one curve through the stages of its solver.

use fearless_simd::{f32x4, prelude::*};

use super::evaluate::append;
use super::solver::{Job, Step, passes_whole};
use crate::flatten::bound::budget::{Budget, Refusal};
use crate::flatten::math::power_basis::Powers;
use crate::flatten::modes::prepared::Prepared;
use crate::flatten::vertices::Vertices;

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
