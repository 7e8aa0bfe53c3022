//! Turns shapes into lines: dashes, wide strokes, patterns and fills. See `docs/picture.md`.
//!
//! `marks.rs` first lists each fill and each stroke as a `Mark`, and `weld.rs` may merge some.
//! `painter.rs` then makes the lines of each mark.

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
#[expect(deprecated)]
pub use polygons::insets;
pub use polygons::{boundary, try_insets};
#[allow(deprecated)]
pub use stroke_style::widen;
pub use stroke_style::{dash, try_widen};
