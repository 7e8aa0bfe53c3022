//! The error of curves and surfaces, and the checks of input that their constructors share.

use std::fmt;

use super::ControlPoint;
use super::point::is_finite;

/// The reason why a curve or a surface can't be made from its input. The indices in the fields
/// count from 0, but the messages count from 1.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum CurveError {
    /// There are too few points.
    #[non_exhaustive]
    TooFewPoints {
        /// How many there must be at least.
        needed: usize,
        /// How many there are.
        found: usize,
    },
    /// A list doesn't have the length that the others call for.
    #[non_exhaustive]
    WrongCount {
        /// What the list holds, such as "knots".
        what: &'static str,
        /// How many there must be.
        needed: usize,
        /// How many there are.
        found: usize,
    },
    /// An entry is infinite or not a number.
    #[non_exhaustive]
    NotFinite {
        /// What kind of entry, such as "point".
        what: &'static str,
        /// Which one.
        index: usize,
    },
    /// A knot is less than the one before it.
    #[non_exhaustive]
    DecreasingKnot {
        /// Which one.
        index: usize,
    },
    /// A weight is zero or less.
    #[non_exhaustive]
    WeightNotPositive {
        /// Which one.
        index: usize,
    },
    /// A single value is out of its range.
    #[non_exhaustive]
    OutOfRange {
        /// The value, in words.
        what: &'static str,
        /// What it must be.
        requirement: &'static str,
    },
    /// The result would pass a limit at this tolerance.
    #[non_exhaustive]
    TooFine {
        /// What there would be too many of.
        what: &'static str,
        /// The most that there may be.
        limit: usize,
    },
}

impl fmt::Display for CurveError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooFewPoints { needed, found } => {
                write!(f, "too few points: {found} given, at least {needed} needed")
            }
            Self::WrongCount {
                what,
                needed,
                found,
            } => {
                write!(f, "wrong number of {what}: {found} given, {needed} needed")
            }
            Self::NotFinite { what, index } => write!(f, "{what} {} is not finite", index + 1),
            Self::DecreasingKnot { index } => {
                write!(f, "knot {} is less than the one before it", index + 1)
            }
            Self::WeightNotPositive { index } => {
                write!(f, "weight {} is not above zero", index + 1)
            }
            Self::OutOfRange { what, requirement } => write!(f, "the {what} must be {requirement}"),
            Self::TooFine { what, limit } => {
                write!(
                    f,
                    "the tolerance is too fine: the result would pass the limit of {limit} {what}"
                )
            }
        }
    }
}

impl std::error::Error for CurveError {}

/// Fails at the first entry that is infinite or NaN. `what` names an entry in the message.
pub(crate) fn check_finite<P: ControlPoint>(
    what: &'static str,
    entries: &[P],
) -> Result<(), CurveError> {
    entries
        .iter()
        .position(|&entry| !is_finite(entry))
        .map_or(Ok(()), |index| Err(CurveError::NotFinite { what, index }))
}

/// Checks that there are at least `needed` points, and that all are finite.
pub(crate) fn check_points<P: ControlPoint>(points: &[P], needed: usize) -> Result<(), CurveError> {
    if points.len() < needed {
        return Err(CurveError::TooFewPoints {
            needed,
            found: points.len(),
        });
    }
    check_finite("point", points)
}

pub(crate) fn check_count(
    what: &'static str,
    needed: usize,
    found: usize,
) -> Result<(), CurveError> {
    if needed == found {
        Ok(())
    } else {
        Err(CurveError::WrongCount {
            what,
            needed,
            found,
        })
    }
}

/// Fails with "the `what` must be `requirement`" unless `holds` is true.
pub(crate) fn require(
    holds: bool,
    what: &'static str,
    requirement: &'static str,
) -> Result<(), CurveError> {
    if holds {
        Ok(())
    } else {
        Err(CurveError::OutOfRange { what, requirement })
    }
}

pub(crate) fn check_tolerance(tolerance: f64) -> Result<(), CurveError> {
    require(
        tolerance > 0.0 && tolerance.is_finite(),
        "tolerance",
        "finite and above zero",
    )
}

/// Limits the degree to 256. Products of polynomials need binomial coefficients of two and three
/// times the degree, and up to this limit those fit in `f64`.
pub(crate) fn check_degree(degree: usize) -> Result<(), CurveError> {
    require(degree <= 256, "degree", "at most 256")
}
