//! Flattens one segment of a path, in any mode: a Bézier curve or an elliptical arc.

pub(super) mod bezier;
pub(super) mod ellipse;
