//! Solves the cubics of a run together before the run is drawn, and is then the fast path's kernel
//! for `Tight` and `Fewest`.

use fearless_simd::{Level, Simd, dispatch};
use kurbo::{PathEl, Point};

use super::fast_path::Kernel;
use super::space::Space;
use super::walk::{PolylineEnds, Walk};
use crate::Mode;
use crate::flatten::bound::budget::Budget;
use crate::flatten::element::{Element, Step};
use crate::flatten::math::power_basis::{PowerBasis, pair};
use crate::flatten::modes::fewest::Candidates;
use crate::flatten::modes::prepared::Prepared;
use crate::flatten::modes::quadratic;
use crate::flatten::modes::tight::{self, BATCH_SIZE, Batch};
use crate::flatten::vertices::{MAX_UNIMPROVABLE_LINES, Vertices};

/// The most elements in a run, so that all its cubics fit in one batch.
pub(super) const RUN_LENGTH: usize = BATCH_SIZE;

/// The results for one run. Its memory is reused for the next.
#[derive(Clone, Debug, Default)]
pub(crate) struct Plan {
    /// For each planned curve, the index of its element in the run. [`NONE`] follows the last.
    elements: Vec<u8>,
    tight: Batch,
    candidates: Candidates,
}

/// A position in a plan, which advances as the run is drawn.
pub(crate) struct PlannedCurves<'a> {
    plan: &'a mut Plan,
    /// The index in the batch of the next planned curve.
    next: usize,
    /// The index in the run of that curve's element.
    element: usize,
    /// A curve with more lines than this becomes a candidate for vertices off the curve. No curve
    /// does unless the mode is `Fewest`.
    candidate_threshold: usize,
}

/// Ends the list of planned elements. It is greater than any index in a run.
const NONE: u8 = u8::MAX;

impl Plan {
    /// Solves the cubics of `run` whose start point is given by the element before them. Other
    /// cubics are flattened alone when they are drawn.
    #[inline(always)]
    pub fn make<E>(&mut self, run: &[E], space: &impl Space, level: Level) -> PlannedCurves<'_>
    where
        for<'e> &'e E: Step,
    {
        let candidate_threshold = if space.settings().mode == Mode::Fewest {
            MAX_UNIMPROVABLE_LINES
        } else {
            usize::MAX
        };
        self.candidates.clear();
        // Collect the indices of the cubics without a branch: always write, and advance on a match.
        let mut found = [0_u8; RUN_LENGTH];
        let mut count = 0;
        for (index, step) in run.iter().enumerate().skip(1) {
            found[count % RUN_LENGTH] = index as u8;
            count += usize::from(matches!(step.element(), Element::Path(PathEl::CurveTo(..))));
        }
        let mut element = NONE;
        // A batch of one curve would have no work to overlap.
        if count > 1 {
            self.elements.resize(RUN_LENGTH, NONE);
            self.tight.clear(count);
            dispatch!(level, simd => self.prepare(simd, run, &found[..count], space));
            self.tight.solve(level);
            element = self.elements[0];
        }
        PlannedCurves {
            plan: self,
            next: 0,
            element: element.into(),
            candidate_threshold,
        }
    }

    /// Improves the candidates of `Fewest`. It must be called once the run has been drawn.
    #[inline(always)]
    pub fn finish(&mut self, level: Level, walk: &mut Walk<PolylineEnds>) {
        self.candidates.improve(level, walk);
    }

    /// Adds the cubics at the indices `found` to the batch, except those that are not ordinary or
    /// whose start is unknown.
    #[inline(always)]
    fn prepare<S: Simd, E>(&mut self, simd: S, run: &[E], found: &[u8], space: &impl Space)
    where
        for<'e> &'e E: Step,
    {
        let mut count = 0;
        for &element in found {
            let index = usize::from(element);
            let Some(start) = end_of(&run[index - 1]) else {
                continue;
            };
            let Element::Path(PathEl::CurveTo(first, second, end)) = (&run[index]).element() else {
                continue;
            };
            let points = [
                pair(simd, start),
                pair(simd, first),
                pair(simd, second),
                pair(simd, end),
            ];
            let Some(points) = space.admit(points) else {
                continue;
            };
            self.tight.begin(
                count,
                &Prepared::from_power_basis(&PowerBasis::of_pairs::<4>(points), space.budget()),
            );
            self.elements[count] = element;
            count += 1;
        }
        self.elements[count] = NONE;
    }
}

/// Returns the end point of an element. `ClosePath` doesn't hold its own.
#[inline(always)]
fn end_of(step: impl Step) -> Option<Point> {
    match step.element() {
        Element::Path(element) => element.end_point(),
        Element::Arc(arc) => Some(arc.end()),
    }
}

impl PlannedCurves<'_> {
    /// Advances to the element at `index`, and returns its curve's index in the batch if it was
    /// planned.
    #[inline(always)]
    fn advance_to(&mut self, index: usize) -> Option<usize> {
        // Skip any planned curves that the walk drew instead of the fast path.
        while self.element <= index {
            let is_there = self.element == index;
            self.next += 1;
            self.element = self.plan.elements[self.next].into();
            if is_there {
                return Some(self.next - 1);
            }
        }
        None
    }

    /// Finishes a curve whose vertices begin at `first`: flattens it alone unless it `is_drawn`,
    /// and records it as a candidate for `Fewest`. Returns false if flattening it failed.
    #[inline(always)]
    fn complete<S: Simd>(
        &mut self,
        curve: &PowerBasis<S>,
        budget: Budget,
        (first, is_drawn): (usize, bool),
        out: &mut Vertices,
    ) -> bool {
        if !is_drawn {
            let Some(length) = draw_alone(*curve, budget, out.detached()) else {
                return false;
            };
            out.set_len(length);
        }
        if out.len() - first > self.candidate_threshold {
            self.plan.candidates.push(
                Prepared::from_power_basis(curve, budget),
                first,
                out.len() - first,
            );
        }
        true
    }
}

/// Flattens a curve outside the batch, and returns the new length of `out`. It takes its arguments
/// by value, so that the caller's own can stay in registers.
#[inline(never)]
fn draw_alone<S: Simd>(curve: PowerBasis<S>, budget: Budget, mut out: Vertices) -> Option<usize> {
    curve
        .start
        .simd
        .vectorize(
            #[inline(always)]
            || tight::place(&curve, budget, &mut out),
        )
        .ok()?;
    Some(out.len())
}

impl<S: Simd> Kernel<S> for PlannedCurves<'_> {
    #[inline(always)]
    fn quadratic(
        &mut self,
        curve: &PowerBasis<S>,
        is_curve: bool,
        budget: Budget,
        out: &mut Vertices,
    ) -> bool {
        let drawn = (out.len(), quadratic::place(curve, is_curve, budget, out));
        self.complete(curve, budget, drawn, out)
    }

    #[inline(always)]
    fn cubic(
        &mut self,
        index: usize,
        curve: &PowerBasis<S>,
        budget: Budget,
        out: &mut Vertices,
    ) -> bool {
        let first = out.len();
        let is_drawn = match self.advance_to(index) {
            Some(planned) => self.plan.tight.append(planned, curve, out),
            None => false,
        };
        self.complete(curve, budget, (first, is_drawn), out)
    }
}
