//! From a drawing to the strokes of a pen.

mod model;

pub use model::{Plot, PlotLayer};
