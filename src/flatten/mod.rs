//! Converts curves to polylines, or to circular arcs and lines, within a proven tolerance.
//!
//! The flattener guesses where the vertices go, and keeps a chord only if an upper bound on its
//! distance from the curve passes. So a poor guess costs time or lines, but never accuracy.
//! `docs/bound.md` has the proofs.
//!
//! A call goes from [`Flattener`] to `path/`, which follows the elements of a path, and from there,
//! directly or through `segment/`, to the kernel in `modes/` that places the vertices. `bound/`
//! holds the error bounds and the error budget, and `math/` the arithmetic that scalar and SIMD
//! code share. `arcs/` is the separate [`ArcFitter`].

mod any_curve;
pub(crate) mod arcs;
mod bound;
pub(crate) mod element;
mod error;
mod flattener;
#[cfg(any(feature = "tiny-skia", feature = "lyon"))]
mod interop;
mod math;
mod modes;
mod path;
mod polylines;
mod segment;
mod settings;
mod source;
mod vertices;

pub use arcs::{ArcFitter, Move};
pub use error::FlattenError;
pub use flattener::{Flattener, flatten};
#[cfg(feature = "lyon")]
pub use interop::lyon_elements;
#[cfg(feature = "tiny-skia")]
pub use interop::tiny_skia_elements;
pub use polylines::{Polyline, PolylineIter, Polylines, Vertex};
pub use settings::Mode;
pub use source::PathSource;
