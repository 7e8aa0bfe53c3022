//! Decides which points the fast path may take.
//!
//! A point is *ordinary* if it is finite, near enough to the origin that all curves among such
//! points share one error budget, and inside the viewport if there is one. A segment with only
//! ordinary control points needs no further checks. See `docs/bound.md`, "Rounding".

use fearless_simd::{f64x2, prelude::*};
use kurbo::Point;

use super::walk::SegmentFlattener;
use crate::flatten::bound::budget::Budget;
use crate::flatten::math::power_basis::pair;
use crate::flatten::settings::Settings;

/// The coordinate space in which a path is flattened: its own for [`Settings`], or a device's for a
/// projection.
pub(crate) trait Space: SegmentFlattener {
    /// Returns the budget of every curve whose control points are ordinary.
    fn budget(&self) -> Budget;
    /// Returns the points mapped into this space, or `None` unless all are ordinary.
    fn admit<S: Simd, const N: usize>(&self, points: [f64x2<S>; N]) -> Option<[f64x2<S>; N]>;

    #[inline(always)]
    fn admit_point<S: Simd>(&self, simd: S, point: Point) -> Option<f64x2<S>> {
        Some(self.admit([pair(simd, point)])?[0])
    }
}

impl Space for Settings {
    #[inline(always)]
    fn budget(&self) -> Budget {
        self.tolerance.shared_budget(0.0)
    }

    #[inline(always)]
    fn admit<S: Simd, const N: usize>(&self, points: [f64x2<S>; N]) -> Option<[f64x2<S>; N]> {
        let is_ordinary = magnitudes(&points).simd_le(self.tolerance.shared_max_coordinates());
        is_ordinary.all_true().then_some(points)
    }
}

/// Returns the sums of the absolute x and of the absolute y. Unlike a maximum, a sum keeps a NaN.
#[inline(always)]
pub(crate) fn magnitudes<S: Simd, const N: usize>(points: &[f64x2<S>; N]) -> f64x2<S> {
    let mut sum = points[0].abs();
    for point in &points[1..] {
        sum += point.abs();
    }
    sum
}
