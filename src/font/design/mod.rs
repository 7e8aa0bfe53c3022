//! Design spaces: their coordinates, and what varies over them.
//!
//! A *location* is in the units that users give, such as `wght=700`. Its *coordinates* are
//! normalised: one for each axis, from -1 to 1, and 0 at the default.

mod blend;
mod master;
mod space;

pub(crate) use blend::{Blend, Region, Tent};
pub use master::Master;
pub(crate) use master::VariableGlyph;
pub(crate) use space::DesignSpace;
#[cfg(feature = "font-sources")]
pub(super) use space::piecewise_linear;

/// Pairs of axes grow by the square of their number, so only those of the first few are swept.
pub(super) const MAX_PAIRED_AXES: usize = 6;

/// How far apart two places are, summed over the axes.
pub(super) fn distance(from: &[f64], to: &[f64]) -> f64 {
    from.iter()
        .zip(to)
        .map(|(from, to)| (from - to).abs())
        .sum()
}
