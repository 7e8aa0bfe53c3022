//! Stroke expansion: the area that a stroke covers.
//!
//! In this folder a *normal* is a line segment from its *foot* on the path to its *tip*, half the
//! stroke's width away. A stroke is what the normals of both sides sweep, with its joins and caps.
//! Each side is drawn so that a normal which passes over a point adds one to its winding number,
//! and never takes one away, so nothing cancels. `docs/areas.md`, "Why strokes and offsets keep
//! it", has the proof.
//!
//! `stroker.rs` walks a path, and `side.rs` draws one side of it into a `Sink`. `fit.rs` and
//! `normals.rs` hold the error bounds.

mod corners;
mod fit;
mod methods;
mod normals;
pub(super) mod side;
pub(super) mod sink;
pub(super) mod stroker;

pub use corners::Corners;
