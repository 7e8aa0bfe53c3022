//! The greedy search for a curve's longest lines, one after another.
//!
//! Like `bound/march.rs`, it uses the secant method, safeguarded by bisection. Here a step has no
//! branch, so that each lane of a vector can search a different curve.

use std::ops::IndexMut;

use super::line::{Line, OffsetVertex};
use crate::flatten::bound::chord::Polynomial;
use crate::flatten::math::real::Real;

/// A passing line whose error ratio is at least this is not worth lengthening.
const GOOD_ENOUGH: f64 = 0.996;
/// The error ratio that a secant step aims at, between [`GOOD_ENOUGH`] and one.
const TARGET_RATIO: f64 = 0.7 + 0.3 * GOOD_ENOUGH;
/// After this many tries at one line the search only bisects, which always ends.
const MAX_SECANT_TRIES: f64 = 6.0;
/// A `t` past the curve's end, which means that no try has failed yet.
const UNBOUNDED: f64 = 2.0;
/// The length of the first line relative to a chord. With one end on the curve it is
/// `(1 + √2) / 2`, and with neither it is `√2`.
const FIRST_LINE: f64 = 1.207;
/// The expected length of the second line relative to the first.
const SECOND_LINE: f64 = std::f64::consts::SQRT_2 / FIRST_LINE;

/// The state of the search along one curve, or along one curve in each lane.
#[derive(Clone, Copy)]
pub(super) struct Search<R> {
    shape: Polynomial<R>,
    /// The start of the line that is sought: the latest vertex.
    pub from: OffsetVertex<R>,
    /// The end to try next.
    end: R,
    /// The furthest end that passed, and the nearest that failed.
    passed: OffsetVertex<R>,
    failed: R,
    /// The latest end that was tried, and its error ratio.
    tried: [R; 2],
    tries: R,
    /// The span of the line before this one.
    span: R,
    /// How many more lines may be used while the total stays under the number to beat.
    pub lines_left: R,
}

/// The result of one step.
pub(super) struct Outcome<T> {
    /// A line was accepted, and the search's `from` is now its end.
    pub has_vertex: T,
    /// The search has ended. It succeeded if `from.t` is 1.
    pub is_over: T,
}

impl<R: Real> Search<R> {
    /// Starts a search for fewer than `to_beat` lines along `shape`, which is in units of the
    /// limit.
    #[inline(always)]
    pub fn new(shape: Polynomial<R>, to_beat: R) -> Self {
        let zero = to_beat.constant(0.0);
        let from = OffsetVertex {
            t: zero,
            offset: [zero; 2],
        };
        Self {
            shape,
            from,
            end: to_beat.constant(1.3) / to_beat,
            passed: from,
            failed: zero.constant(UNBOUNDED),
            tried: [zero; 2],
            tries: zero,
            span: zero,
            lines_left: to_beat - zero.constant(1.0),
        }
    }

    /// Tries one end, and chooses the next.
    #[inline(always)]
    pub fn step(&mut self) -> Outcome<R::Bool> {
        let to = self.trial_end();
        self.decide(to, self.line(to).error_ratio())
    }

    /// The first part of a step: returns the vertex to try. The parts are separate so that a batch
    /// can interleave those of several vectors.
    #[inline(always)]
    pub fn trial_end(&self) -> OffsetVertex<R> {
        OffsetVertex::at(&self.shape, self.end)
    }

    /// The second part of a step: measures the curve against the line to that vertex.
    #[inline(always)]
    pub fn line(&self, to: OffsetVertex<R>) -> Line<R> {
        Line::between(&self.shape, self.from, to)
    }

    /// The last part of a step: accepts a line or narrows the bracket, and chooses the next end.
    #[inline(always)]
    pub fn decide(&mut self, to: OffsetVertex<R>, error_ratio: R) -> Outcome<R::Bool> {
        let Self { from, end, .. } = *self;
        let [zero, half, one] = [end.constant(0.0), end.constant(0.5), end.constant(1.0)];
        // Keeping a field where a lane doesn't change would compile to a masked store, which is
        // slow. Adding zero makes it a blend.
        let from = from.plus(zero);
        let passes = error_ratio.is_within(one);
        let passed = OffsetVertex::choose(passes, to, self.passed.plus(zero));
        let failed = R::choose(passes, self.failed + zero, end);
        let span = passed.t - from.t;

        // Accept the longest passing line if it nearly uses up the limit, ends the curve, or can
        // hardly be lengthened.
        let is_good_enough = passes & end.constant(GOOD_ENOUGH).is_within(error_ratio);
        let is_done = one.is_within(passed.t);
        let is_bracket_narrow = (failed - passed.t).is_within(
            span.times_plus(end.constant(1.0 - GOOD_ENOUGH), end.constant(f64::EPSILON)),
        );
        let has_vertex = is_good_enough | is_done | is_bracket_narrow;

        // Otherwise take a secant step, if it stays in the bracket. Failing that, bisect, or triple
        // the span if nothing has failed yet.
        let [tried_end, tried_ratio] = self.tried;
        let secant = (end.constant(TARGET_RATIO) - error_ratio)
            .times_plus((end - tried_end) / (error_ratio - tried_ratio), end);
        let is_trusted = self.tries.is_below(end.constant(MAX_SECANT_TRIES))
            & passed.t.is_below(secant)
            & secant.is_below(failed);
        let fallback = R::choose(
            failed.is_within(one),
            (passed.t + failed) * half,
            span.times_plus(one + one, passed.t) + end.constant(f64::EPSILON),
        );
        let retry = R::choose(is_trusted, secant, fallback);

        // After an accepted line, guess that the next span grows by the same factor as this one
        // did.
        let is_first = from.t.is_within(zero);
        let growth = (span / self.span.at_least(end.constant(f64::EPSILON)))
            .at_most(end.constant(1.3))
            .at_least(end.constant(0.75));
        let growth = R::choose(is_first, end.constant(SECOND_LINE), growth);
        let next_end = span.times_plus(growth, passed.t);

        // Lanes that accepted a line start on the next. The others go on with the same line.
        self.from = OffsetVertex::choose(has_vertex, passed, from);
        self.end = R::choose(has_vertex, next_end, retry).at_most(one);
        self.passed = passed;
        self.failed = R::choose(has_vertex, end.constant(UNBOUNDED), failed);
        self.tried = [
            R::choose(has_vertex, passed.t, end),
            R::choose(has_vertex, zero, error_ratio),
        ];
        self.tries = R::choose(has_vertex, zero, self.tries + one);
        self.span = R::choose(
            has_vertex,
            R::choose(is_first, span * growth, span),
            self.span + zero,
        );
        self.lines_left = self.lines_left - R::choose(has_vertex, one, zero);
        let has_failed = span.is_within(zero) | self.lines_left.is_within(zero);
        Outcome {
            has_vertex,
            is_over: has_vertex & (is_done | has_failed),
        }
    }
}

impl<V: IndexMut<usize, Output = f64>> Search<V> {
    /// Returns the latest vertex of one lane.
    #[inline(always)]
    pub fn vertex_in(&self, lane: usize) -> OffsetVertex<f64> {
        let OffsetVertex { t, offset: [x, y] } = &self.from;
        OffsetVertex {
            t: t[lane],
            offset: [x[lane], y[lane]],
        }
    }

    /// Starts the new search `other` in one lane, whose own search must be new or over.
    #[inline(always)]
    pub fn set_lane(&mut self, lane: usize, other: &Search<f64>) {
        for axis in 0..2 {
            self.shape.linear[axis][lane] = other.shape.linear[axis];
            self.shape.square[axis][lane] = other.shape.square[axis];
            self.shape.cube[axis][lane] = other.shape.cube[axis];
            self.from.offset[axis][lane] = other.from.offset[axis];
        }
        self.from.t[lane] = other.from.t;
        self.passed.t[lane] = other.passed.t;
        self.end[lane] = other.end;
        self.lines_left[lane] = other.lines_left;
        // A finished search has already reset the other fields that a new one depends on.
        self.tried[0][lane] = other.tried[0];
    }
}
