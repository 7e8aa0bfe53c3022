//! Bézier curves, SVG paths and font outlines, drawn within a proven tolerance.

mod curve;
mod flatten;

#[cfg(feature = "drawing")]
pub mod drawing;
#[cfg(feature = "output")]
pub mod output;
#[cfg(feature = "plot")]
pub mod plot;
#[cfg(feature = "svg")]
pub mod svg;

pub use curve::*;
pub use flatten::*;
pub use kurbo;
