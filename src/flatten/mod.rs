//! Curves to polylines, with the bound. `docs/bound.md` has the proof.

mod any_curve;
mod arc;
mod arc_fit;
mod budget;
mod chord;
mod cubic;
mod error;
mod flattener;
mod guess;
mod lanes;
mod march;
#[cfg(test)]
#[path = "../../tests/oracle/chord.rs"]
mod oracle;
mod polylines;
mod vertices;
mod walk;

pub use arc_fit::{ArcFitter, Move};
pub use error::FlattenError;
pub use flattener::{Flattener, Mode, flatten};
pub use polylines::{Polyline, Polylines};
