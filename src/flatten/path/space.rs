//! The ordinary points of a path, which need no care of their own: they are finite, near enough to
//! zero that all curves among them share one budget, and not cut by a viewport.

use fearless_simd::{f64x2, prelude::*};
use kurbo::Point;

use super::walk::SegmentFlattener;
use crate::flatten::bound::budget::Budget;
use crate::flatten::math::power_basis::pair;
use crate::flatten::settings::Settings;

/// What a pencil does with ordinary points.
pub(crate) trait Space: SegmentFlattener {
    /// The budget of every curve whose control points are ordinary.
    fn budget(&self) -> Budget;
    /// Where these points are flattened, if all are ordinary.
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

/// The sums of the magnitudes of the x and of the y. Unlike a maximum, a sum keeps a NaN.
#[inline(always)]
pub(crate) fn magnitudes<S: Simd, const N: usize>(points: &[f64x2<S>; N]) -> f64x2<S> {
    let mut sum = points[0].abs();
    for point in &points[1..] {
        sum += point.abs();
    }
    sum
}
