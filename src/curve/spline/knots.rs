//! What splines do with their knots.

use std::ops::Range;

/// The knots of the reversed curve. The ends of the domain are kept exactly, and no knot passes
/// one.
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
