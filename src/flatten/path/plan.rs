//! Works out the curves of a run together, before the walk along it asks for them.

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

/// The most elements in a run, so that all its cubics fit one batch.
pub(super) const RUN_LENGTH: usize = BATCH_SIZE;

#[derive(Clone, Debug, Default)]
pub(crate) struct Plan {
    /// For each planned curve, the index of its element in the run. What follows the last is none.
    elements: Vec<u8>,
    tight: Batch,
    candidates: Candidates,
}

/// The planned curves that a walk has not yet reached.
pub(crate) struct PlannedCurves<'a> {
    plan: &'a mut Plan,
    next: usize,
    /// The element of the next.
    element: usize,
    /// A curve with more lines than this gets a rival with vertices off the curve.
    candidate_threshold: usize,
}

const NONE: u8 = u8::MAX;

impl Plan {
    /// Plans the cubics whose start the element before them gives.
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
        let mut found = [0_u8; RUN_LENGTH];
        let mut count = 0;
        for (index, step) in run.iter().enumerate().skip(1) {
            found[count % RUN_LENGTH] = index as u8;
            count += usize::from(matches!(step.element(), Element::Path(PathEl::CurveTo(..))));
        }
        let mut element = NONE;
        // One curve has nothing to overlap with.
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

    /// Follows the walk along the run.
    #[inline(always)]
    pub fn finish(&mut self, level: Level, walk: &mut Walk<PolylineEnds>) {
        self.candidates.improve(level, walk);
    }

    /// Leaves out what is not ordinary.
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

/// Where an element leaves the pen, if it says so itself.
#[inline(always)]
fn end_of(step: impl Step) -> Option<Point> {
    match step.element() {
        Element::Path(element) => element.end_point(),
        Element::Arc(arc) => Some(arc.end()),
    }
}

impl PlannedCurves<'_> {
    /// The curve of the element at `index`, if it was planned.
    #[inline(always)]
    fn advance_to(&mut self, index: usize) -> Option<usize> {
        // Those that the walk took are passed over.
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

    /// Finishes a curve whose vertices begin at `first`, and draws it unless it `is_drawn`.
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

/// Gives the new length of `out`. It takes copies, so that the caller's values stay in registers.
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
