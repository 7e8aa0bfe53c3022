//! Booleans, cuts, offsets and strokes on true curves, with the bound. `docs/areas.md` has the
//! proofs.

mod along;
#[cfg(any(feature = "dxf", feature = "plot"))]
pub(crate) mod band;
mod boolean;
pub(crate) mod boxes;
mod chords;
pub(crate) mod contacts;
pub(crate) mod cutter;
mod error;
mod faces;
#[cfg(feature = "plot")]
pub(crate) mod map;
mod net;
mod noding;
mod offset;
mod overlay;
mod restore;
pub(crate) mod sets;
pub(crate) mod shares;
pub(crate) mod stencil;
pub(crate) mod stroke;

pub use boolean::Boolean;
pub use error::AreaError;
pub use restore::Island;
pub use stencil::Stencil;
pub use stroke::Corners;
