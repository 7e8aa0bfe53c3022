//! Takes one curve through the stages of its solver.

use fearless_simd::{f32x4, prelude::*};

use super::evaluate::append;
use super::solver::{Solver, Stage, passes_as_one_chord};
use crate::flatten::bound::budget::{Budget, SegmentError};
use crate::flatten::math::power_basis::PowerBasis;
use crate::flatten::modes::prepared::Prepared;
use crate::flatten::vertices::Vertices;

/// Appends the vertices after the start of one curve. They are the same as it would get in a batch.
#[inline(always)]
pub(crate) fn place<S: Simd>(
    basis: &PowerBasis<S>,
    budget: Budget,
    out: &mut Vertices,
) -> Result<(), SegmentError> {
    let simd = basis.start.simd;
    let curve = &Prepared::from_power_basis(basis, budget);
    let mut solver = Solver::default();
    let mut stage = solver.begin(curve);
    if stage == Stage::TryOneChord {
        let limit = f32x4::splat(simd, solver.one_chord_test().1);
        if passes_as_one_chord(&solver.shape(simd), limit) != 0 {
            return curve.finish(out);
        }
    }
    loop {
        stage = match stage {
            Stage::TryOneChord | Stage::Estimate => {
                solver.estimate(simd);
                solver.choose_count();
                Stage::Prove
            }
            Stage::Respace => solver.respace(simd),
            Stage::Prove => {
                solver.place_and_prove(simd);
                let stage = solver.judge();
                if solver.is_full() {
                    let (stage, kept) = solver.judge_full(simd);
                    append(basis, (solver.ends().0, kept), out);
                    stage
                } else {
                    stage
                }
            }
            Stage::March => {
                // Guess the first chord's span from the estimated count.
                let start = f64::from(solver.start());
                return curve.march_from(
                    start,
                    (1.0 - start) / f64::from(solver.remaining_count() + 1.0).max(4.0),
                    out,
                );
            }
            Stage::Done => {
                append(basis, solver.ends(), out);
                return curve.finish(out);
            }
        };
    }
}
