//! The tolerance, and how much of it rounding leaves to a curve's chords.

use kurbo::Point;

use crate::FlattenError;
use crate::flatten::math::real::larger;

/// Beyond this, sums of a few coordinates could overflow.
pub(crate) const LARGEST_COORDINATE: f64 = 1e300;
/// Below this, the reciprocal could overflow and rounding errors stop being relative.
const SMALLEST_TOLERANCE: f64 = 1e-290;
/// The rounding of a vertex, as a share of the curve's largest coordinate: 8 unit roundoffs.
const ROUNDING_BY_MAGNITUDE: f64 = 1.0 / (1_u64 << 50) as f64;
/// All `f64` rounding about the curve's start, as a share of its size: 4096 unit roundoffs.
const ROUNDING_BY_SIZE: f64 = 1.0 / (1_u64 << 41) as f64;
/// The finest tolerance as a share of the largest coordinate. Rounding then takes a 64th of it.
const FINEST_BY_MAGNITUDE: f64 = 1.0 / (1_u64 << 44) as f64;
/// The finest tolerance as a share of a curve's size, which bounds its number of lines.
const FINEST_BY_SIZE: f64 = 1.0 / (1_u64 << 34) as f64;
/// The share of the tolerance that covers relative errors in a bound, and its guards against
/// dividing by zero.
const RESERVE: f64 = 2e-5;
/// In tolerances. Up to here, rounding takes less than what [`PLAIN_LIMIT`] leaves it.
const PLAIN_REACH: f64 = (1 << 24) as f64;
const PLAIN_LIMIT: f64 =
    1.0 - RESERVE - PLAIN_REACH * (2.0 * ROUNDING_BY_MAGNITUDE + ROUNDING_BY_SIZE);

/// A valid tolerance.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tolerance {
    value: f64,
    reciprocal: f64,
    /// A curve whose coordinates add up to no more than this needs no budget of its own.
    plain_reach: f64,
    /// A sixteenth of that, once for x and once for y.
    plain_coordinates: [f64; 2],
}

/// What one curve's chords may spend.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Budget {
    /// Turns lengths into multiples of the tolerance, the unit of every bound.
    pub scale: f64,
    /// The largest bound that passes: a little under one.
    pub limit: f64,
}

/// Why a segment was refused, before its place in the path is known.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Refusal {
    NotFinite,
    Needs(f64),
}

impl Tolerance {
    pub fn new(value: f64) -> Result<Self, FlattenError> {
        if value > 0.0 && value.is_finite() {
            let reach = if value < SMALLEST_TOLERANCE {
                -1.0
            } else {
                (value * PLAIN_REACH).min(LARGEST_COORDINATE)
            };
            Ok(Self {
                value,
                reciprocal: value.recip(),
                plain_reach: reach,
                plain_coordinates: [reach / 16.0; 2],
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
    pub fn budget(self, start: Point, size: f64, gap: f64) -> Result<Budget, Refusal> {
        let magnitude = larger(start.x.abs(), start.y.abs()) + size;
        let finest = larger(
            larger(magnitude * FINEST_BY_MAGNITUDE, size * FINEST_BY_SIZE),
            larger(8.0 * gap, SMALLEST_TOLERANCE),
        );
        if self.value < finest {
            return Err(Refusal::Needs(finest));
        }
        let rounding = magnitude * ROUNDING_BY_MAGNITUDE + size * ROUNDING_BY_SIZE + gap;
        let limit = (1.0 - RESERVE) - rounding * self.reciprocal;
        Ok(Budget {
            scale: self.reciprocal,
            limit,
        })
    }

    /// The budget of a Bézier curve.
    #[inline(always)]
    pub fn bezier_budget(&self, points: &[Point], gap: f64) -> Result<Budget, Refusal> {
        self.budget_within(
            points
                .iter()
                .map(|point| point.x.abs() + point.y.abs())
                .sum(),
            points,
            gap,
        )
    }

    /// The same, given at least the sum of the magnitudes of its coordinates.
    #[inline(always)]
    pub fn budget_within(&self, reach: f64, points: &[Point], gap: f64) -> Result<Budget, Refusal> {
        // One comparison also refuses NaN, and a gap of over an eighth of the tolerance.
        if reach <= self.plain_reach - gap * (8.0 * PLAIN_REACH) {
            Ok(self.plain_budget(gap))
        } else {
            self.distant_budget(points, gap)
        }
    }

    /// A curve with no coordinate beyond these has the plain budget, if its gap is under a
    /// sixteenth of the tolerance.
    #[inline(always)]
    pub fn plain_coordinates(&self) -> [f64; 2] {
        self.plain_coordinates
    }

    #[inline(always)]
    pub fn plain_budget(&self, gap: f64) -> Budget {
        Budget {
            scale: self.reciprocal,
            limit: PLAIN_LIMIT - gap * self.reciprocal,
        }
    }

    #[cold]
    fn distant_budget(&self, points: &[Point], gap: f64) -> Result<Budget, Refusal> {
        check_finite(points)?;
        let ways = points.iter().map(|&point| point - points[0]);
        self.budget(
            points[0],
            ways.fold(0.0, |size, way| way.x.abs().max(way.y.abs()).max(size)),
            gap,
        )
    }

    #[cold]
    pub fn error(self, refusal: Refusal, element: usize) -> FlattenError {
        match refusal {
            Refusal::NotFinite => FlattenError::NotFinite { element },
            Refusal::Needs(finest) => FlattenError::ToleranceTooFine {
                tolerance: self.value,
                finest,
            },
        }
    }
}

/// Refuses points that arithmetic can't be trusted with.
#[inline]
pub(crate) fn check_finite(points: &[Point]) -> Result<(), Refusal> {
    let usable = |point: &Point| {
        (point.x.abs() <= LARGEST_COORDINATE) & (point.y.abs() <= LARGEST_COORDINATE)
    };
    if points.iter().fold(true, |all, point| all & usable(point)) {
        Ok(())
    } else {
        Err(Refusal::NotFinite)
    }
}
