//! [`Mode::Tight`](crate::Mode::Tight) with SIMD: adaptive flattening with nearly the fewest
//! vertices on the curve.
//!
//! As in Levien's method, which kurbo uses, the density of chords is integrated along the curve and
//! vertices go at equal steps of that integral. Here the integral is sampled, and every chord is
//! then checked against an error bound. See `docs/bound.md`, "Placing the vertices of Tight".
//!
//! `solver.rs` has the stages. `single.rs` runs them for one curve, and `batch.rs` for many.

mod batch;
mod counts;
mod evaluate;
mod lanes;
mod single;
mod solver;

pub(crate) use batch::{BATCH_SIZE, Batch};
pub(crate) use single::place;
