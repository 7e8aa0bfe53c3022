//! Greedy scalar flattening: one chord after another, each nearly as long as its error bound
//! allows.
//!
//! It works for any curve that can bound its distance from a chord, and is the fallback of the SIMD
//! kernels. See `docs/bound.md`, "Placing the vertices of Tight".

use super::budget::{Budget, SegmentError};

/// A passing chord whose error ratio is at least this is not worth lengthening.
const GOOD_ENOUGH: f64 = 0.999;
/// The error ratio that a secant step aims at, between [`GOOD_ENOUGH`] and one.
const TARGET_RATIO: f64 = 0.6 + 0.4 * GOOD_ENOUGH;
/// After this many tries at one chord, the search gives up secant steps for bisection, which always
/// ends.
const MAX_SECANT_TRIES: usize = 6;

/// The search can't advance: even the chord to the next `f64` value of `t` fails. This holds that
/// chord's error ratio.
pub(crate) struct Stalled(f64);

impl Stalled {
    /// Makes an error that asks for the tolerance at which that chord would pass, and for at least
    /// twice the present one.
    pub fn into_error(self, budget: Budget) -> SegmentError {
        SegmentError::TooFine((self.0 * self.0).max(2.0) / budget.scale)
    }
}

/// Calls `vertex` with each `t` strictly between `start` and 1 at which a chord ends. `step` is a
/// guess at the first chord's span.
///
/// `error_ratio(a, b)` must return the square root of the chord's error bound divided by its limit.
/// A chord passes at one or less. The root makes the ratio about proportional to `b - a`, which
/// suits the secant method.
#[inline]
pub(crate) fn march(
    mut start: f64,
    mut step: f64,
    error_ratio: impl Fn(f64, f64) -> f64,
    mut vertex: impl FnMut(f64),
) -> Result<(), Stalled> {
    loop {
        let end = longest_chord(start, step, |end| error_ratio(start, end));
        if end == start {
            return Err(Stalled(error_ratio(start, start.next_up())));
        }
        if end == 1.0 {
            return Ok(());
        }
        vertex(end);
        // The next chord is first tried with the span of this one.
        (start, step) = (end, end - start);
    }
}

/// Returns the end of a passing chord from `start` that is nearly the longest, or `start` if none
/// passes.
///
/// It uses the secant method, safeguarded by bisection. `Mode::Fewest` has a branch-free search of
/// the same kind, with other constants, in `modes/fewest/search.rs`.
#[inline]
fn longest_chord(start: f64, step: f64, error_ratio: impl Fn(f64) -> f64) -> f64 {
    // The answer lies between the furthest end that passed and the nearest that failed.
    let mut passed = start;
    let mut failed = f64::INFINITY;
    let mut previous = (start, 0.0);
    let mut end = (start + step).max(start.next_up()).min(1.0);
    let mut tries = 0;
    loop {
        let ratio = error_ratio(end);
        if ratio <= 1.0 {
            if ratio >= GOOD_ENOUGH || end == 1.0 {
                return end;
            }
            passed = end;
        } else {
            failed = end;
        }
        // Stop once the bracket is narrow compared with the chord, or holds no other `f64`.
        if failed - passed <= (passed - start) * (1.0 - GOOD_ENOUGH) || failed <= passed.next_up() {
            return passed;
        }
        tries += 1;
        let secant = end + (TARGET_RATIO - ratio) * (end - previous.0) / (ratio - previous.1);
        previous = (end, ratio);
        // Take the secant step if it stays in the bracket. Otherwise bisect, or triple the span if
        // nothing has failed yet.
        end = if tries < MAX_SECANT_TRIES && secant > passed && secant < failed {
            secant
        } else if failed.is_finite() {
            passed.midpoint(failed)
        } else {
            start + 3.0 * (passed - start)
        }
        .min(1.0);
    }
}
