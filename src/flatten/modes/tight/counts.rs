//! The cumulative estimated count of chords over sixteen successive spans of `t`, and its inverse,
//! which gives the `t` of each vertex. Both are piecewise linear.
//!
//! The spans form four groups of four, and the tables are stored transposed: row `r` holds span `r`
//! of each group. Looking up a group in a row is then a shuffle within 128 bits, which every SIMD
//! level has.

use fearless_simd::{f32x4, f32x8, f32x16, prelude::*};

use super::lanes::Chords;

/// The index of the span in each lane of a table.
pub(super) const SPANS: [f32; 16] = [
    0., 4., 8., 12., 1., 5., 9., 13., 2., 6., 10., 14., 3., 7., 11., 15.,
];
/// Added to each span's count, so that it can be divided by.
const MIN_COUNT: f32 = 1e-4;

/// The inverse of the cumulative count. Within a span, `t = slope·count + offset`.
#[derive(Clone, Debug, Default)]
pub(super) struct CountTable {
    /// The cumulative count at the end of each span.
    sums: [f32; 16],
    slopes: [f32; 16],
    offsets: [f32; 16],
}

/// Transposes sixteen successive numbers into the order of [`SPANS`].
#[inline(always)]
pub(super) fn in_table_order<S: Simd>(simd: S, numbers: &[f32]) -> f32x16<S> {
    let [first, second] = [&numbers[..8], &numbers[8..16]];
    let (even, odd) = f32x8::from_slice(simd, first).deinterleave(f32x8::from_slice(simd, second));
    let (upper_rows, lower_rows) = even.deinterleave(odd);
    upper_rows.combine(lower_rows)
}

impl CountTable {
    /// Builds the table from each span's start, width and estimated count, all in the order of
    /// [`SPANS`].
    #[inline(always)]
    pub fn set<S: Simd>(&mut self, starts: f32x16<S>, widths: f32x16<S>, counts: f32x16<S>) {
        let counts = counts + MIN_COUNT;
        // A prefix sum: first within each group, row by row, and then over the groups before it.
        let (upper, lower) = counts.split();
        let ((first, second), (third, fourth)) = (upper.split(), lower.split());
        let second = first + second;
        let third = second + third;
        let groups = third + fourth;
        let zero = f32x4::splat(counts.simd, 0.0);
        let before = zero.slide::<1>(groups) + zero.slide::<2>(groups) + zero.slide::<3>(groups);
        let sums =
            first.combine(second).combine(third.combine(groups)) + f32x16::block_splat(before);
        let slopes = widths / counts;
        self.sums = sums.to_array();
        self.slopes = slopes.to_array();
        self.offsets = (counts - sums).mul_add(slopes, starts).to_array();
    }

    /// Returns the estimated count of all spans together.
    #[inline(always)]
    pub fn total(&self) -> f32 {
        self.sums[15]
    }

    /// Returns the `t` at which the cumulative count reaches each target. The last span is
    /// extrapolated as far as needed.
    #[inline(always)]
    pub fn invert<S: Simd, V: Chords<S>>(&self, simd: S, targets: V) -> V {
        // First find each target's group. It is held as the shuffle indices of that group's four
        // bytes in a row.
        let bytes = |group: u32| f32::from_bits(0x0302_0100 + 0x0404_0404 * group);
        let mut group = V::splat(simd, bytes(0));
        for next in 1..4 {
            let is_past = targets.simd_gt(self.sums[11 + next as usize]);
            group = is_past.select(V::splat(simd, bytes(next)), group);
        }
        // Then find the span within the group.
        let mut slope = look_up(simd, &self.slopes, 0, group);
        let mut offset = look_up(simd, &self.offsets, 0, group);
        for row in 1..4 {
            let is_past = targets.simd_gt(look_up(simd, &self.sums, row - 1, group));
            slope = is_past.select(look_up(simd, &self.slopes, row, group), slope);
            offset = is_past.select(look_up(simd, &self.offsets, row, group), offset);
        }
        targets.mul_add(slope, offset)
    }
}

/// Returns, for each lane, the entry of `row` that belongs to the lane's group.
#[inline(always)]
fn look_up<S: Simd, V: Chords<S>>(simd: S, table: &[f32; 16], row: usize, group: V) -> V {
    let row = V::block_splat(f32x4::from_slice(simd, &table[4 * row..][..4]));
    row.swizzle_dyn_within_blocks(group.to_bytes())
}
