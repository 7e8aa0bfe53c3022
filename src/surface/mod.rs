//! Tensor-product surfaces: Bézier and B-spline patches, their triangle meshes, and their
//! projection onto a page. See `docs/curves.md`, "Patches".

mod bspline_patch;
mod mesh;
mod patch;
mod seams;
mod view;

pub use bspline_patch::BSplinePatch;
pub use mesh::{Mesh, Triangle};
pub use patch::{BezierPatch, Direction, Surface};
pub use view::View;
