//! Booleans, cuts, offsets and strokes on true curves, within a tolerance. `docs/areas.md` has the
//! bounds and their proofs.
//!
//! `overlay.rs` lists the stages of a boolean, and is the place to start. `circular/` is its short
//! way for lines and circular arcs. `stroke/` draws the sides of a path, `offset/` welds such sides,
//! and `stencil.rs` cuts paths by an area.

mod arrangement;
mod boolean;
pub(crate) mod boxes;
pub(crate) mod budget;
mod chords;
mod circular;
mod coincidence;
pub(crate) mod contacts;
pub(crate) mod cutter;
mod error;
mod faces;
mod grid_faces;
mod hulls;
#[cfg(feature = "plot")]
pub(crate) mod line_arrangement;
mod noding;
mod offset;
mod overlay;
mod restore;
mod sources;
pub(crate) mod stencil;
pub(crate) mod stroke;
pub(crate) mod union_find;
#[cfg(any(feature = "dxf", feature = "plot"))]
pub(crate) mod wide_polyline;

pub use boolean::Boolean;
pub use error::{AreaError, WeldError};
pub use restore::Island;
pub use stencil::Stencil;
pub use stroke::{Corners, StrokeStyle};
