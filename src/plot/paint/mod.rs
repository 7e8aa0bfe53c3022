//! From shapes to lines: dashes, wide strokes, patterns and fills.

mod fill;
mod hatch;
pub(super) mod mark;
pub(super) mod marks;
pub(super) mod paint_options;
pub(super) mod painter;
mod polygons;
mod stroke_style;
mod tapers;
mod tiles;
pub(super) mod weld;

pub use hatch::Hatch;
pub use polygons::{boundary, insets};
#[allow(deprecated)]
pub use stroke_style::widen;
pub use stroke_style::{dash, try_widen};
