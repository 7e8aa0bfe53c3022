//! Curves to polylines, with the bound. `docs/bound.md` has the proof.

mod any_curve;
mod arc;
pub(crate) mod arcs;
mod bezier;
mod budget;
mod chord;
mod error;
mod even;
mod fewest;
mod flattener;
#[cfg(any(feature = "tiny-skia", feature = "lyon"))]
mod interop;
mod march;
mod plan;
mod polylines;
mod powers;
mod prepared;
mod projection;
mod quadratic;
mod real;
mod runs;
mod settings;
mod source;
mod space;
mod sprint;
mod tight;
mod vertices;
pub(crate) mod walk;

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
