//! Converts between a curve's own units and those of the search, in which the limit is 1.

use fearless_simd::prelude::*;
use kurbo::{Point, Vec2};

use super::line::OffsetVertex;
use super::search::Search;
use crate::flatten::math::real::Real;
use crate::flatten::modes::prepared::Prepared;

impl Prepared {
    /// Starts a scalar search for fewer than `to_beat` lines.
    #[inline(always)]
    pub(super) fn search(&self, to_beat: usize) -> Search<f64> {
        let factor = self.budget.limit.recip();
        Search::new(self.shape.map(|&term| term * factor), to_beat as u32 as f64)
    }

    /// Starts the same search in every lane of a vector.
    #[inline(always)]
    pub(super) fn search_in_lanes<S: Simd, V: SimdFloat<S, Element = f64> + Real>(
        &self,
        simd: S,
        to_beat: usize,
    ) -> Search<V> {
        let factor = self.budget.limit.recip();
        Search::new(
            self.shape.map(
                #[inline(always)]
                |term| V::splat(simd, term * factor),
            ),
            V::splat(simd, to_beat as u32 as f64),
        )
    }

    /// Converts a vertex of the search to a point. The curve's end is copied exactly.
    #[inline(always)]
    pub(super) fn vertex(&self, OffsetVertex { t, offset: [x, y] }: OffsetVertex<f64>) -> Point {
        if t == 1.0 {
            return self.end;
        }
        self.point(t) + Vec2::new(x, y) * (self.budget.limit / self.budget.scale)
    }
}
