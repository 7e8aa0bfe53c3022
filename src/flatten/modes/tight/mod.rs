//! [`Mode::Tight`](crate::Mode::Tight) in SIMD lanes: for one curve, and for many together.

mod batch;
mod counts;
mod evaluate;
mod lanes;
mod single;
mod solver;

pub(crate) use batch::{BATCH_SIZE, Batch};
pub(crate) use single::place;
