//! The limits on what an XML document or a DXF file may ask for. `docs/files.md` lists them all.

use std::fmt;

/// A bound on what a document may ask for, far above real use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// Elements inside one another. The limit is lower in WebAssembly, to fit its default stack.
    Nesting,
    /// Bytes that references to entities expand to.
    EntityBytes,
    /// Start and end tags.
    Tags,
    /// Attributes in the whole document.
    Attributes,
    /// Attributes of one element.
    ElementAttributes,
    /// Elements that `use`, markers and patterns copy, or that others link to. Plain rows of
    /// elements don't count.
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
            Self::Nesting if cfg!(target_family = "wasm") => 64,
            Self::Nesting => 1000,
            Self::EntityBytes => 64 << 20,
            Self::Tags => 5_000_000,
            Self::Attributes => 20_000_000,
            Self::ElementAttributes => 250,
            Self::Copies => 1_000_000,
            Self::Characters => 200_000,
            Self::Declarations => 1_000_000,
            Self::SelectorTests => 100_000_000,
            Self::Segments => crate::curve::path::parse::MAX_SEGMENTS,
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
