//! Measures of curves: length, area, special points, nearest points and intersections.
//!
//! Length has three implementations. `ruler.rs` serves any curve and can be inverted,
//! `cubic_length.rs` is the fast path for one cubic, and `arc_length.rs` has a proven error for the
//! segments of a path.

pub(crate) mod arc_length;
pub(crate) mod area;
pub(crate) mod crossing_search;
pub(crate) mod cubic_length;
pub(crate) mod features;
pub(crate) mod intersect;
pub(crate) mod nearest;
mod quadrature;
pub(crate) mod ruler;
pub(crate) mod subsegment;
