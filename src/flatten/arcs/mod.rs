//! Approximates curves and polylines by few circular arcs and lines, as for G-code's `G2` and `G3`.
//!
//! Each move is checked as the machine will make it: with its end and centre rounded to the grid,
//! and with the chords into which the firmware divides an arc. See `docs/bound.md`, "Fitting arcs".

mod beziers;
mod fitter;
mod polyline;
mod segments;

pub use fitter::{ArcFitter, Move};
#[cfg(feature = "output")]
pub(crate) use segments::FitMemory;
