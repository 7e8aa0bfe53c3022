//! The scalar path: one chord after another, each as long as its proof allows.
//!
//! It works for any curve that can bound its distance from a chord.

use super::budget::{Budget, SegmentError};

/// A chord whose load is this near to full is not worth lengthening.
const GOOD_ENOUGH: f64 = 0.999;
const TARGET_RATIO: f64 = 0.6 + 0.4 * GOOD_ENOUGH;
/// After this many tries the search only bisects, which always ends.
const MAX_SECANT_TRIES: usize = 6;

/// The curve leaps within one step of `f64`, so that even that chord fails, with this load.
pub(crate) struct Stalled(f64);

impl Stalled {
    pub fn into_error(self, budget: Budget) -> SegmentError {
        SegmentError::TooFine((self.0 * self.0).max(2.0) / budget.scale)
    }
}

/// Calls `vertex` with each `t` strictly between `start` and 1 at which a chord ends.
///
/// `load(a, b)` is the square root of a chord's bound over its limit, so it grows about in step
/// with `b - a`. A chord passes at one or less. `step` is a
/// first guess.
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
        (start, step) = (end, end - start);
    }
}

/// The end of a passing chord whose load is at least `full`, or that can't be lengthened by
/// `1 - full` of itself.
#[inline]
fn longest_chord(start: f64, step: f64, error_ratio: impl Fn(f64) -> f64) -> f64 {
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
        if failed - passed <= (passed - start) * (1.0 - GOOD_ENOUGH) || failed <= passed.next_up() {
            return passed;
        }
        tries += 1;
        let secant = end + (TARGET_RATIO - ratio) * (end - previous.0) / (ratio - previous.1);
        previous = (end, ratio);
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
