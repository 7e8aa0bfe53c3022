//! Why a document can't be read.

use std::fmt;

use crate::input::DecodeError;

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

/// A bound on what a document may ask for, far above real use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// Elements inside one another.
    Nesting,
    /// Bytes that references to entities expand to.
    EntityBytes,
    /// Start and end tags.
    Tags,
    /// Attributes in the whole document.
    Attributes,
    /// Attributes of one element.
    ElementAttributes,
    /// Elements that `use`, markers and patterns copy, or that others link to. Plain rows of elements don't count.
    Copies,
    /// Characters of text, with their copies.
    Characters,
    /// Declarations in style sheets, once for each selector.
    Declarations,
    /// Tests of an element against a part of a CSS selector.
    SelectorTests,
    /// Path segments, with the copies that `use` and markers make. An arc counts as three.
    Segments,
}

impl Limit {
    /// The most that is allowed.
    pub const fn value(self) -> usize {
        match self {
            Self::Nesting => 1000,
            Self::EntityBytes => 64 << 20,
            Self::Tags => 5_000_000,
            Self::Attributes => 20_000_000,
            Self::ElementAttributes => 250,
            Self::Copies => 1_000_000,
            Self::Characters => 200_000,
            Self::Declarations => 1_000_000,
            Self::SelectorTests => 100_000_000,
            Self::Segments => 20_000_000,
        }
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let what = match self {
            Self::Nesting => "levels of nesting",
            Self::EntityBytes => "bytes of expanded entities",
            Self::Tags => "tags",
            Self::Attributes => "attributes",
            Self::ElementAttributes => "attributes in one element",
            Self::Copies => "elements that are linked to or copied by <use>, markers and patterns",
            Self::Characters => "characters of text",
            Self::Declarations => "declarations in style sheets",
            Self::SelectorTests => "tests of CSS selectors",
            Self::Segments => "path segments, counting the copies that <use> and markers make",
        };
        write!(f, "the limit of {} {what}", self.value())
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Decode(error @ DecodeError::WrongType(_)) => write!(f, "{error}, not SVG"),
            Self::Decode(error) => error.fmt(f),
            Self::Xml { line, column, cause } => write!(f, "line {line}, column {column}: {cause}"),
            Self::NotSvg { root } => write!(f, "the root element is <{root}>, not <svg>"),
            Self::BadSize { line } => {
                write!(f, "line {line}: the page's width and height must be above zero and finite")
            }
            Self::OverLimit { limit, line } => write!(f, "line {line}: the document passes {limit}"),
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
