//! The tolerances that an input allows, and the error budget of a boolean. See `docs/areas.md`,
//! "Why booleans keep the bound".

use super::AreaError;
use crate::Segment;

/// Fourth powers of coordinates must not overflow, nor those of the tolerance vanish.
const MAX_COORDINATE: f64 = 1e60;
const MIN_TOLERANCE: f64 = 1e-60;
/// The finest tolerance, as a fraction of the largest coordinate. The grid's step is over 2⁻¹⁸
/// tolerances, so this keeps grid coordinates within the ±2⁵² that `f64` holds exactly.
const FINEST: f64 = 1.0 / (1_u64 << 34) as f64;

/// Returns an upper bound on the coordinates of all points of the segments, or an error if one is
/// out of range.
pub(crate) fn magnitude<'a>(
    segments: impl IntoIterator<Item = &'a Segment>,
) -> Result<f64, AreaError> {
    let mut largest: f64 = 0.0;
    for segment in segments {
        // An arc has no handles to bound it, so allow for how far it can get from its ends.
        let reach = if let Segment::Arc(arc) = segment {
            arc.semi_diameters()
                .iter()
                .map(|radius| radius.length())
                .sum::<f64>()
                * arc.sweep().min(2.0)
        } else {
            0.0
        };
        for point in [segment.start(), segment.end()]
            .iter()
            .chain(segment.handles())
        {
            let size = point.x.abs() + point.y.abs() + reach;
            if size.is_nan() || size > MAX_COORDINATE {
                return Err(AreaError::NotFinite);
            }
            largest = largest.max(size);
        }
    }
    Ok(largest)
}

/// Like [`magnitude`], for the lines of closed contours, each of which ends where another starts.
pub(super) fn line_magnitude(lines: &[kurbo::Line]) -> Result<f64, AreaError> {
    let (mut largest, mut are_in_range) = (0.0, true);
    for line in lines {
        let size = line.p0.x.abs() + line.p0.y.abs();
        are_in_range &= size <= MAX_COORDINATE;
        largest = if size > largest { size } else { largest };
    }
    are_in_range.then_some(largest).ok_or(AreaError::NotFinite)
}

/// The finest tolerance for coordinates of this size.
pub(crate) fn finest(magnitude: f64) -> f64 {
    (magnitude * FINEST).max(MIN_TOLERANCE)
}

/// Fails unless the tolerance is positive, finite, and coarse enough for coordinates of this size.
pub(super) fn check_tolerance(tolerance: f64, magnitude: f64) -> Result<(), AreaError> {
    AreaError::require(
        tolerance > 0.0 && tolerance.is_finite(),
        "tolerance",
        "finite and above zero",
    )?;
    if magnitude > MAX_COORDINATE {
        return Err(AreaError::NotFinite);
    }
    let finest = finest(magnitude);
    if tolerance >= finest {
        Ok(())
    } else {
        Err(AreaError::ToleranceTooFine { tolerance, finest })
    }
}

/// The distances that the stages of a boolean work to, all derived from its tolerance.
#[derive(Clone, Copy)]
pub(super) struct ErrorBudget {
    /// Edges that run together within this become one, and no vertex moves further.
    pub merge: f64,
    /// Points this near to each other are one, and a curve this near to its chord may be taken for
    /// it.
    pub snap: f64,
    /// A contour that fits in a strip this wide is dropped.
    pub sliver: f64,
    /// The step of the grid on which chords are compared exactly.
    pub grid: f64,
}

impl ErrorBudget {
    pub fn of(tolerance: f64) -> Self {
        let tolerance = tolerance.min(MAX_COORDINATE);
        Self {
            merge: tolerance / 2.0,
            snap: tolerance / 64.0,
            sliver: tolerance / 4.0,
            grid: (tolerance.log2().floor() - 17.0).exp2(),
        }
    }
}
