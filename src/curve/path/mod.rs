//! Paths as SVG has them: subpaths of lines, Béziers and exact elliptical arcs.
//!
//! `outline.rs` defines [`Outline`](crate::Outline) and `segment.rs` its pieces. Most other files
//! add methods to those two.

pub(crate) mod arc;
mod as_curve;
pub(crate) mod conversion;
pub(crate) mod dash;
pub(crate) mod display;
pub(crate) mod edits;
mod kurbo_names;
pub(crate) mod merge;
pub(crate) mod outline;
pub(crate) mod parse;
mod scanner;
pub(crate) mod segment;
mod shapes;
pub(crate) mod winding;
