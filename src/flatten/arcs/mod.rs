//! Curves and polylines as few circular arcs and lines, proven on the numbers and the chords that a
//! machine gets.

mod beziers;
mod fitter;
mod polyline;
mod segments;

pub use fitter::{ArcFitter, Move};
#[cfg(feature = "output")]
pub(crate) use segments::FitMemory;
