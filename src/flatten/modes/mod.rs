//! The kernels that place the vertices of a quadratic or a cubic.
//!
//! [`even`] serves `Mode::Fast`, [`quadratic`] and [`tight`] serve `Mode::Tight`, and [`fewest`]
//! improves on their result for `Mode::Fewest`.

pub(super) mod even;
pub(super) mod fewest;
pub(super) mod prepared;
pub(super) mod quadratic;
pub(super) mod tight;
