//! Curves of many spans: making them, fitting them, and how smoothly they join.

pub(crate) mod bspline;
pub(crate) mod continuity;
pub(crate) mod cubic;
pub(crate) mod fit;
mod knots;
pub(crate) mod nurbs;
pub(crate) mod piecewise;
