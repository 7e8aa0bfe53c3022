//! Curves to polylines, with the bound.

mod polylines;

pub use polylines::{Polyline, Polylines};
