//! What can be asked of any curve: its length, its special points, and where it comes near a point
//! or another curve.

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
