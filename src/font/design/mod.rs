//! Design spaces, and numbers that vary over them. Compiled fonts and sources both use this model.
//!
//! A *location* is in user units, such as `wght=700`. Its *coordinates* are normalised: there is
//! one for each axis, from -1 to 1, and it is 0 at the default. `space.rs` converts between the
//! two, `blend.rs` interpolates numbers at given coordinates, and `master.rs` applies that to a
//! glyph.

mod blend;
mod master;
mod space;

pub(crate) use blend::{Blend, Region, Tent};
pub use master::Master;
pub(crate) use master::VariableGlyph;
pub(crate) use space::DesignSpace;
#[cfg(feature = "font-sources")]
pub(super) use space::piecewise_linear;

/// How many of a font's first axes are checked in pairs. The number of pairs grows by its square.
pub(super) const MAX_PAIRED_AXES: usize = 6;

/// The Manhattan distance between two sets of coordinates.
pub(super) fn distance(from: &[f64], to: &[f64]) -> f64 {
    from.iter()
        .zip(to)
        .map(|(from, to)| (from - to).abs())
        .sum()
}
