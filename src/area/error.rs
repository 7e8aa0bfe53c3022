//! Why an area can't be made within the tolerance.

use std::fmt;

use crate::{FlattenError, Outline};

/// Why a boolean, a cut, an offset or a stroke can't keep its bound.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum AreaError {
    /// A number is out of its range.
    #[non_exhaustive]
    OutOfRange {
        /// The number, in words.
        what: &'static str,
        /// What it must be.
        requirement: &'static str,
    },
    /// A coordinate is infinite, not a number, or beyond ±10⁶⁰, where products of coordinates
    /// overflow.
    NotFinite,
    /// The tolerance is under 2⁻³⁴ of the largest coordinate, so that rounding would not fit inside
    /// it.
    #[non_exhaustive]
    ToleranceTooFine {
        /// The tolerance that was asked for.
        tolerance: f64,
        /// The finest that works.
        finest: f64,
    },
    /// The work would pass a limit.
    #[non_exhaustive]
    TooIntricate {
        /// What there would be too many of.
        what: &'static str,
        /// The most that there may be.
        limit: usize,
    },
}

impl AreaError {
    /// Fails with [`Self::OutOfRange`] unless the condition holds.
    pub(super) fn require(
        holds: bool,
        what: &'static str,
        requirement: &'static str,
    ) -> Result<(), Self> {
        if holds {
            Ok(())
        } else {
            Err(Self::OutOfRange { what, requirement })
        }
    }

    /// Fails with [`Self::TooIntricate`] if `count` passes `limit`.
    pub(super) fn at_most(count: usize, limit: usize, what: &'static str) -> Result<(), Self> {
        if count <= limit {
            Ok(())
        } else {
            Err(Self::TooIntricate { what, limit })
        }
    }
}

impl fmt::Display for AreaError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::OutOfRange { what, requirement } => write!(f, "the {what} must be {requirement}"),
            Self::NotFinite => f.write_str("a coordinate is not finite or is too large"),
            Self::ToleranceTooFine { tolerance, finest } => {
                FlattenError::ToleranceTooFine { tolerance, finest }.fmt(f)
            }
            Self::TooIntricate { what, limit } => {
                write!(f, "the work passes the limit of {limit} {what}")
            }
        }
    }
}

impl std::error::Error for AreaError {}

/// The error of [`Outline::try_welded`]: some contours still overlap.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct WeldError {
    /// Why the first group of contours that failed could not be welded.
    pub cause: AreaError,
    /// The whole outline, in which the groups that failed are unchanged and the others are welded.
    pub partial: Outline,
}

impl fmt::Display for WeldError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "some contours can't be welded: {}", self.cause)
    }
}

impl std::error::Error for WeldError {}
