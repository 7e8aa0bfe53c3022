//! The area that a stroke covers.
//!
//! A *rib* is the normal at a point of the path, from there to half the width. The stroke is what
//! the ribs of both sides sweep, with its joins and caps. Each side is drawn so that it winds once
//! more around a point for each rib that passes over it, and never less, so nothing cancels.

mod corners;
mod fit;
mod methods;
mod normals;
pub(super) mod side;
mod sink;
pub(super) mod stroker;

pub use corners::Corners;
