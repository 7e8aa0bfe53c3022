//! The tolerance, and how much of it rounding leaves to a curve's chords.

use kurbo::Point;

use crate::FlattenError;
use crate::flatten::math::real::larger;

/// Beyond this, sums of a few coordinates could overflow.
pub(crate) const MAX_COORDINATE: f64 = 1e300;
/// Below this, the reciprocal could overflow and rounding errors stop being relative.
const MIN_TOLERANCE: f64 = 1e-290;
/// The rounding of a vertex, as a share of the curve's largest coordinate: 8 unit roundoffs.
const ROUNDING_BY_MAGNITUDE: f64 = 1.0 / (1_u64 << 50) as f64;
/// All `f64` rounding about the curve's start, as a share of its size: 4096 unit roundoffs.
const ROUNDING_BY_SIZE: f64 = 1.0 / (1_u64 << 41) as f64;
/// The finest tolerance as a share of the largest coordinate. Rounding then takes a 64th of it.
const MIN_TOLERANCE_BY_MAGNITUDE: f64 = 1.0 / (1_u64 << 44) as f64;
/// The finest tolerance as a share of a curve's size, which bounds its number of lines.
const MIN_TOLERANCE_BY_SIZE: f64 = 1.0 / (1_u64 << 34) as f64;
/// The share of the tolerance that covers relative errors in a bound, and its guards against
/// dividing by zero.
const RESERVE: f64 = 2e-5;
/// In tolerances. Up to here, rounding takes less than what [`PLAIN_LIMIT`] leaves it.
const SHARED_MAX_SUM: f64 = (1 << 24) as f64;
const SHARED_LIMIT: f64 =
    1.0 - RESERVE - SHARED_MAX_SUM * (2.0 * ROUNDING_BY_MAGNITUDE + ROUNDING_BY_SIZE);

/// A valid tolerance.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tolerance {
    value: f64,
    reciprocal: f64,
    /// A curve whose coordinates add up to no more than this needs no budget of its own.
    shared_max_sum: f64,
    /// A sixteenth of that, once for x and once for y.
    shared_max_coordinates: [f64; 2],
}

/// What one curve's chords may spend.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Budget {
    /// Turns lengths into multiples of the tolerance, the unit of every bound.
    pub scale: f64,
    /// The largest bound that passes: a little under one.
    pub limit: f64,
}

/// Why a segment was refused, before its place in the path is known.
#[derive(Clone, Copy, Debug)]
pub(crate) enum SegmentError {
    NotFinite,
    TooFine(f64),
}

impl Tolerance {
    pub fn new(value: f64) -> Result<Self, FlattenError> {
        if value > 0.0 && value.is_finite() {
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

    /// The budget of a curve that stays within `size` of `start` along each axis.
    ///
    /// `gap` is any further error that its vertices are known to have.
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

    /// The budget of a Bézier curve.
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

    /// The same, given at least the sum of the magnitudes of its coordinates.
    #[inline(always)]
    pub fn bezier_budget_with_sum(
        &self,
        coordinate_sum: f64,
        points: &[Point],
        extra_error: f64,
    ) -> Result<Budget, SegmentError> {
        // One comparison also refuses NaN, and a gap of over an eighth of the tolerance.
        if coordinate_sum <= self.shared_max_sum - extra_error * (8.0 * SHARED_MAX_SUM) {
            Ok(self.shared_budget(extra_error))
        } else {
            self.individual_budget(points, extra_error)
        }
    }

    /// A curve with no coordinate beyond these has the plain budget, if its gap is under a
    /// sixteenth of the tolerance.
    #[inline(always)]
    pub fn shared_max_coordinates(&self) -> [f64; 2] {
        self.shared_max_coordinates
    }

    #[inline(always)]
    pub fn shared_budget(&self, extra_error: f64) -> Budget {
        Budget {
            scale: self.reciprocal,
            limit: SHARED_LIMIT - extra_error * self.reciprocal,
        }
    }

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

/// Refuses points that arithmetic can't be trusted with.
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
