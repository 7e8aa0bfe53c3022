//! Why a path could not be flattened.

use std::fmt;

/// Why a path could not be flattened within the tolerance.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum FlattenError {
    /// The tolerance is zero, negative or not finite.
    #[non_exhaustive]
    InvalidTolerance {
        /// The tolerance that was asked for.
        tolerance: f64,
    },
    /// A curve is too large, or too far from the origin, for the tolerance.
    ///
    /// The tolerance must be at least 2⁻⁴⁴ of a curve's largest coordinate, so that rounding fits
    /// inside it, and 2⁻³⁴ of the curve's size, so that no curve becomes more than about 300,000
    /// lines.
    #[non_exhaustive]
    ToleranceTooFine {
        /// The tolerance that was asked for.
        tolerance: f64,
        /// The finest tolerance that works for the whole path.
        finest: f64,
    },
    /// A coordinate is infinite, not a number, or beyond ±10³⁰⁰, where sums of coordinates
    /// overflow. For `f32` the limit is ±10³⁰.
    #[non_exhaustive]
    NotFinite {
        /// The index of the path element that holds it.
        element: usize,
    },
    /// The step of a grid is negative or not finite.
    #[non_exhaustive]
    InvalidGrid {
        /// The step that was asked for.
        grid: f64,
    },
}

impl FlattenError {
    /// Chooses which of two errors in one path to report.
    ///
    /// The first error that no tolerance would cure wins. If both ask for a coarser tolerance, the
    /// one that asks for the coarser wins, so that the reported tolerance works for both.
    #[cold]
    pub(super) fn worse(self, later: Self) -> Self {
        match (self, later) {
            (
                Self::ToleranceTooFine { finest, .. },
                Self::ToleranceTooFine { finest: other, .. },
            ) if finest >= other => self,
            (Self::ToleranceTooFine { .. }, _) => later,
            _ => self,
        }
    }
}

impl fmt::Display for FlattenError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::InvalidTolerance { tolerance } => {
                write!(
                    formatter,
                    "the tolerance must be positive and finite, not {tolerance}"
                )
            }
            Self::ToleranceTooFine { tolerance, finest } => write!(
                formatter,
                "the tolerance {tolerance:.1e} is too fine for these coordinates; the finest that works is {:.1e}",
                // Raised by the most that rounding to two digits can take away.
                finest * 1.05
            ),
            Self::InvalidGrid { grid } => write!(
                formatter,
                "the grid must be finite and not negative, not {grid}"
            ),
            Self::NotFinite { element } => {
                write!(
                    formatter,
                    "path element {element} has a coordinate that is not finite or is too large"
                )
            }
        }
    }
}

impl std::error::Error for FlattenError {}
