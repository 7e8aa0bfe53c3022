//! Why a DXF file can't be read.

use std::fmt;

use crate::input::{DecodeError, Limit};

/// Why a DXF file can't be read.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ReadError {
    /// The bytes are of another kind, or can't be unpacked.
    Decode(DecodeError),
    /// It is text, but no DXF.
    NotDxf,
    /// The file has a fault.
    #[non_exhaustive]
    Damaged {
        /// The line, from 1. In a binary file, each code and each value counts as one.
        line: usize,
        /// What is wrong.
        cause: String,
    },
    /// It passes a limit.
    #[non_exhaustive]
    OverLimit {
        /// Which.
        limit: Limit,
        /// The line at which it does.
        line: usize,
    },
    /// Its extents are more than numbers can hold.
    TooLarge,
}

impl ReadError {
    pub(super) fn at(line: usize, cause: impl Into<String>) -> Self {
        Self::Damaged {
            line,
            cause: cause.into(),
        }
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Decode(error) => error.fmt(f),
            Self::NotDxf => {
                f.write_str("the file is not DXF, which begins with the lines 0 and SECTION")
            }
            Self::Damaged { line, cause } => write!(f, "line {line}: {cause}"),
            Self::OverLimit {
                limit: limit @ Limit::Copies,
                line,
            } => write!(
                f,
                "line {line}: the drawing passes the limit of {} copies of blocks",
                limit.value()
            ),
            Self::OverLimit {
                limit: limit @ Limit::Segments,
                line,
            } => write!(
                f,
                "line {line}: the drawing passes the limit of {} segments, with their copies",
                limit.value()
            ),
            Self::OverLimit { limit, line } => write!(f, "line {line}: the drawing passes {limit}"),
            Self::TooLarge => f.write_str("the drawing's extents are too large for any page"),
        }
    }
}

impl std::error::Error for ReadError {}
