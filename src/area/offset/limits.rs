//! How an offset divides its tolerance, and the input that it accepts.

use crate::Outline;
use crate::area::budget::{check_tolerance, magnitude};
use crate::area::stroke::stroker::check_corners;
use crate::area::{AreaError, Corners};

/// The fraction of the tolerance for drawing the sides.
pub(super) const SIDE_FRACTION: f64 = 0.75;
/// The fraction for welding them.
pub(super) const WELD_FRACTION: f64 = 0.2;
/// The most that the weld of the input may take.
pub(super) const BOUNDARY_FRACTION: f64 = 0.04;

/// Checks the arguments of an offset, and returns a bound on the coordinates of its result.
pub(super) fn checked_magnitude(
    outline: &Outline,
    distance: f64,
    corners: Corners,
    tolerance: f64,
) -> Result<f64, AreaError> {
    AreaError::require(distance.is_finite(), "distance", "finite")?;
    check_corners(corners)?;
    let largest = (outline.segments()).try_fold(0.0, |largest: f64, segment| {
        Ok(largest.max(magnitude([&segment])?))
    })?;
    let magnitude = 2.0 * (largest + 2.0 * distance.abs());
    check_tolerance(tolerance, magnitude / BOUNDARY_FRACTION)?;
    Ok(magnitude)
}
