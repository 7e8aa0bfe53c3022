//! The containers and operations that several stages of a plot share.

pub(super) mod crop;
pub(crate) mod curves;
pub(super) mod flatten;
pub(super) mod region;
pub(crate) mod simplify;
pub(super) mod strokes;
