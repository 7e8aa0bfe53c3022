//! Why a document can't be read.

use std::fmt;

use crate::input::xml::XmlError;
use crate::input::{DecodeError, Limit};

/// Why a document can't be read. Lines and columns count from 1.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ReadError {
    /// The bytes are not text.
    Decode(DecodeError),
    /// The text is not XML.
    #[non_exhaustive]
    Xml {
        /// The line of the fault.
        line: u32,
        /// The column of the fault.
        column: u32,
        /// What is wrong there.
        cause: String,
    },
    /// The XML is not SVG.
    #[non_exhaustive]
    NotSvg {
        /// The name of its root element.
        root: String,
    },
    /// The width or the height of the page is not above zero, or is not finite.
    #[non_exhaustive]
    BadSize {
        /// The line of the `svg` element.
        line: u32,
    },
    /// The document passes a limit.
    #[non_exhaustive]
    OverLimit {
        /// Which one.
        limit: Limit,
        /// The line at which it was passed.
        line: u32,
    },
    /// The page that was asked for is not there.
    #[non_exhaustive]
    NoSuchPage {
        /// How many there are.
        pages: usize,
    },
    /// usvg refused the document; the text is its reason.
    Refused(String),
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Decode(error @ DecodeError::WrongType(_)) => write!(f, "{error}, not SVG"),
            Self::Decode(error) => error.fmt(f),
            &Self::Xml {
                line,
                column,
                ref cause,
            } => XmlError::Syntax {
                line,
                column,
                cause: cause.clone(),
            }
            .fmt(f),
            Self::NotSvg { root } => write!(f, "the root element is <{root}>, not <svg>"),
            Self::BadSize { line } => {
                write!(
                    f,
                    "line {line}: the page's width and height must be above zero and finite"
                )
            }
            &Self::OverLimit { limit, line } => XmlError::OverLimit { limit, line }.fmt(f),
            Self::NoSuchPage { pages: 1 } => f.write_str("the document has only one page"),
            Self::NoSuchPage { pages } => write!(f, "the document has only {pages} pages"),
            Self::Refused(cause) => f.write_str(cause),
        }
    }
}

impl std::error::Error for ReadError {}

impl From<DecodeError> for ReadError {
    fn from(error: DecodeError) -> Self {
        Self::Decode(error)
    }
}

impl From<XmlError> for ReadError {
    fn from(error: XmlError) -> Self {
        match error {
            XmlError::Syntax {
                line,
                column,
                cause,
            } => Self::Xml {
                line,
                column,
                cause,
            },
            XmlError::OverLimit { limit, line } => Self::OverLimit { limit, line },
        }
    }
}
