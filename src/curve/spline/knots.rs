//! Knot arithmetic that B-splines and piecewise curves share.

use std::ops::Range;

/// Reflects the knots within the domain, for the reversed curve. The domain's ends are kept
/// exactly, and rounding takes no knot past one.
pub(super) fn mirrored(knots: &[f64], Range { start, end }: Range<f64>) -> Vec<f64> {
    let mirror = |&knot: &f64| {
        if knot >= end {
            start - (knot - end)
        } else if knot <= start {
            end + (start - knot)
        } else {
            (start + (end - knot)).min(end)
        }
    };
    knots.iter().rev().map(mirror).collect()
}
