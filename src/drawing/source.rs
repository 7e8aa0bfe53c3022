//! The files that a drawing was read from, so that a message can give a place in their coordinates.

use std::ops::Range;

use kurbo::Affine;

/// One of the files on a page.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Source {
    /// The layers that came from it.
    pub layers: Range<usize>,
    /// The file's own coordinates. With `None`, messages give places on the page.
    pub coordinates: Option<Coordinates>,
}

/// The coordinates that a CAD program shows for a file.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Coordinates {
    /// The transform from these coordinates to the drawing's page. It preserves angles.
    pub to_page: Affine,
    /// The short name of their unit.
    pub unit: &'static str,
}
