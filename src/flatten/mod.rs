//! Curves to polylines, with the bound. `docs/bound.md` has the proof.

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
