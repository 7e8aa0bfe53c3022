//! What path data can hold: lines, Béziers and exact arcs, in subpaths.

pub(crate) mod arc;
mod as_curve;
pub(crate) mod conversion;
pub(crate) mod dash;
pub(crate) mod display;
pub(crate) mod edits;
pub(crate) mod merge;
pub(crate) mod outline;
pub(crate) mod parse;
mod scanner;
pub(crate) mod segment;
pub(crate) mod winding;
