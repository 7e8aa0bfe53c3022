//! Which tolerances an input allows, and how a boolean shares its own out.

use super::AreaError;
use crate::Segment;

/// Fourth powers of coordinates must not overflow, nor those of the tolerance vanish.
const MAX_COORDINATE: f64 = 1e60;
const MIN_TOLERANCE: f64 = 1e-60;
/// The finest tolerance as a share of the largest coordinate.
const FINEST: f64 = 1.0 / (1_u64 << 34) as f64;

/// At least the largest coordinate of any point of some segments.
pub(crate) fn magnitude<'a>(
    segments: impl IntoIterator<Item = &'a Segment>,
) -> Result<f64, AreaError> {
    let mut largest: f64 = 0.0;
    for segment in segments {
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

/// The finest tolerance for coordinates of this size.
pub(crate) fn finest(magnitude: f64) -> f64 {
    (magnitude * FINEST).max(MIN_TOLERANCE)
}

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

/// Parts of a boolean's tolerance.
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
