//! Single Bézier curves of every degree, with and without weights, and the arithmetic of their
//! polynomials.

pub(crate) mod any_degree;
pub(crate) mod basis;
pub(crate) mod bernstein;
pub(crate) mod casteljau;
pub(crate) mod extrema;
pub(crate) mod fixed_degree;
pub(crate) mod hermite;
pub(crate) mod hull;
pub(crate) mod param_map;
pub(crate) mod rational;
pub(crate) mod span;
