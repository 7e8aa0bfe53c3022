//! Stroke expansion: the area that a stroke covers.
//!
//! In this folder a *normal* is a line segment from its *foot* on the path to its *tip*, half the
//! stroke's width away. A stroke is what the normals of both sides sweep, with its joins and caps.
//! Each side is drawn so that a normal which passes over a point adds one to its winding number,
//! and never takes one away, so nothing cancels. `docs/areas.md`, "Why strokes and offsets keep
//! it", has the proof.
//!
//! `stroker.rs` takes a subpath through its dashes and caps. `sweep.rs` divides it into moves of
//! the normal, with the error bounds of `fit.rs`, `steps.rs` and `normals.rs`, and `side.rs` draws
//! those into a `Sink`. `projection.rs` adds a renderer's transform and viewport.

mod clip;
mod corners;
mod fit;
mod lanes;
mod methods;
mod normals;
mod projection;
pub(super) mod side;
pub(super) mod sink;
mod steps;
pub(super) mod stroker;
mod style;
mod subpaths;
mod sweep;
mod view;

pub use corners::Corners;
pub use style::StrokeStyle;
