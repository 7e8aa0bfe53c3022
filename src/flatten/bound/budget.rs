//! The error budget: how much of the tolerance is left for a curve's chords once floating-point
//! rounding has been allowed for.
//!
//! The allowances are derived in `docs/bound.md`, "Rounding", and the smallest tolerances in
//! "Limits".

use kurbo::Point;

use crate::FlattenError;
use crate::flatten::math::real::larger;

/// Beyond this, sums of a few coordinates could overflow.
pub(crate) const MAX_COORDINATE: f64 = 1e300;
/// Below this, the reciprocal could overflow and rounding errors stop being relative.
const MIN_TOLERANCE: f64 = 1e-290;
/// The allowance for rounding a vertex, as a fraction of the curve's largest coordinate: 8 unit
/// roundoffs.
const ROUNDING_BY_MAGNITUDE: f64 = 1.0 / (1_u64 << 50) as f64;
/// The allowance for all `f64` arithmetic relative to the curve's start, as a fraction of the
/// curve's size: 4096 unit roundoffs.
const ROUNDING_BY_SIZE: f64 = 1.0 / (1_u64 << 41) as f64;
/// The smallest tolerance, as a fraction of the largest coordinate. Rounding a vertex then takes a
/// 64th of it.
const MIN_TOLERANCE_BY_MAGNITUDE: f64 = 1.0 / (1_u64 << 44) as f64;
/// The smallest tolerance, as a fraction of a curve's size. This limits its number of lines.
const MIN_TOLERANCE_BY_SIZE: f64 = 1.0 / (1_u64 << 34) as f64;
/// The fraction of the tolerance that covers relative errors in a bound, and the small terms that
/// keep a bound from dividing by zero.
const RESERVE: f64 = 2e-5;
/// All curves whose absolute coordinates add up to at most this many tolerances share one budget,
/// which saves computing one for each.
const SHARED_MAX_SUM: f64 = (1 << 24) as f64;
/// The limit of the shared budget. It allows for the rounding of the largest curve that may use it.
const SHARED_LIMIT: f64 =
    1.0 - RESERVE - SHARED_MAX_SUM * (2.0 * ROUNDING_BY_MAGNITUDE + ROUNDING_BY_SIZE);

/// A tolerance that is positive and finite, with the values that budgets need computed in advance.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tolerance {
    value: f64,
    reciprocal: f64,
    /// [`SHARED_MAX_SUM`] in the path's units.
    shared_max_sum: f64,
    /// A sixteenth of `shared_max_sum`, once for x and once for y, ready for a SIMD comparison.
    shared_max_coordinates: [f64; 2],
}

/// The error that the chords of one curve may have.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Budget {
    /// The reciprocal of the tolerance. It converts lengths to tolerances, the unit of every bound.
    pub scale: f64,
    /// The largest error bound that passes, in tolerances. It is somewhat under one.
    pub limit: f64,
}

/// Why a segment can't be flattened. [`Tolerance::error`] adds its index in the path.
#[derive(Clone, Copy, Debug)]
pub(crate) enum SegmentError {
    /// A coordinate is NaN or beyond [`MAX_COORDINATE`].
    NotFinite,
    /// The segment needs at least this tolerance.
    TooFine(f64),
}

impl Tolerance {
    pub fn new(value: f64) -> Result<Self, FlattenError> {
        if value > 0.0 && value.is_finite() {
            // A negative maximum sends every curve to `individual_budget`, which reports the error.
            let coordinate_sum = if value < MIN_TOLERANCE {
                -1.0
            } else {
                (value * SHARED_MAX_SUM).min(MAX_COORDINATE)
            };
            Ok(Self {
                value,
                reciprocal: value.recip(),
                shared_max_sum: coordinate_sum,
                shared_max_coordinates: [coordinate_sum / 16.0; 2],
            })
        } else {
            Err(FlattenError::InvalidTolerance { tolerance: value })
        }
    }

    pub fn value(self) -> f64 {
        self.value
    }

    /// Returns the budget of a curve that stays within `size` of `start` along each axis.
    ///
    /// `extra_error` is any further error that its vertices are known to have, such as that of a
    /// transform. It may be at most an eighth of the tolerance.
    #[inline]
    pub fn budget(self, start: Point, size: f64, extra_error: f64) -> Result<Budget, SegmentError> {
        let magnitude = larger(start.x.abs(), start.y.abs()) + size;
        let finest = larger(
            larger(
                magnitude * MIN_TOLERANCE_BY_MAGNITUDE,
                size * MIN_TOLERANCE_BY_SIZE,
            ),
            larger(8.0 * extra_error, MIN_TOLERANCE),
        );
        if self.value < finest {
            return Err(SegmentError::TooFine(finest));
        }
        let rounding = magnitude * ROUNDING_BY_MAGNITUDE + size * ROUNDING_BY_SIZE + extra_error;
        let limit = (1.0 - RESERVE) - rounding * self.reciprocal;
        Ok(Budget {
            scale: self.reciprocal,
            limit,
        })
    }

    /// Returns the budget of the Bézier curve with these control points.
    #[inline(always)]
    pub fn bezier_budget(
        &self,
        points: &[Point],
        extra_error: f64,
    ) -> Result<Budget, SegmentError> {
        self.bezier_budget_with_sum(
            points
                .iter()
                .map(|point| point.x.abs() + point.y.abs())
                .sum(),
            points,
            extra_error,
        )
    }

    /// Like [`bezier_budget`](Self::bezier_budget), for a caller that already has an upper bound on
    /// the sum of the absolute coordinates.
    #[inline(always)]
    pub fn bezier_budget_with_sum(
        &self,
        coordinate_sum: f64,
        points: &[Point],
        extra_error: f64,
    ) -> Result<Budget, SegmentError> {
        // This one comparison also fails for NaN, and for an extra error of more than an eighth of
        // the tolerance.
        if coordinate_sum <= self.shared_max_sum - extra_error * (8.0 * SHARED_MAX_SUM) {
            Ok(self.shared_budget(extra_error))
        } else {
            self.individual_budget(points, extra_error)
        }
    }

    /// Returns the largest absolute x and y up to which a curve may use the shared budget, provided
    /// that its extra error is under a sixteenth of the tolerance.
    #[inline(always)]
    pub fn shared_max_coordinates(&self) -> [f64; 2] {
        self.shared_max_coordinates
    }

    /// Returns the shared budget, less `extra_error`. The caller must have checked that it applies.
    #[inline(always)]
    pub fn shared_budget(&self, extra_error: f64) -> Budget {
        Budget {
            scale: self.reciprocal,
            limit: SHARED_LIMIT - extra_error * self.reciprocal,
        }
    }

    /// Computes the budget of a curve that can't use the shared one, from its position and size.
    #[cold]
    fn individual_budget(
        &self,
        points: &[Point],
        extra_error: f64,
    ) -> Result<Budget, SegmentError> {
        check_finite(points)?;
        let offsets = points.iter().map(|&point| point - points[0]);
        self.budget(
            points[0],
            offsets.fold(0.0, |size, offset| {
                offset.x.abs().max(offset.y.abs()).max(size)
            }),
            extra_error,
        )
    }

    /// Makes the public error for a failure at the path element with this index.
    #[cold]
    pub fn error(self, failure: SegmentError, element: usize) -> FlattenError {
        match failure {
            SegmentError::NotFinite => FlattenError::NotFinite { element },
            SegmentError::TooFine(finest) => FlattenError::ToleranceTooFine {
                tolerance: self.value,
                finest,
            },
        }
    }
}

/// Fails if a coordinate is NaN or beyond [`MAX_COORDINATE`].
#[inline]
pub(crate) fn check_finite(points: &[Point]) -> Result<(), SegmentError> {
    let usable =
        |point: &Point| (point.x.abs() <= MAX_COORDINATE) & (point.y.abs() <= MAX_COORDINATE);
    if points.iter().fold(true, |all, point| all & usable(point)) {
        Ok(())
    } else {
        Err(SegmentError::NotFinite)
    }
}
