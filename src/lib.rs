//! Bézier curves, SVG paths and font outlines, drawn within a proven tolerance.
//!
//! Every point of a result lies within the tolerance of the true curve, and every point of the true
//! curve lies within the tolerance of the result.
//!
//! ```
//! use loftsman::{Flattener, Mode, Polylines, kurbo::BezPath};
//!
//! let cusp = BezPath::from_svg("M10 90C90 10 10 10 90 90")?;
//! let mut flattener = Flattener::new(0.01)?.with_mode(Mode::Tight);
//! let mut lines = Polylines::new();
//! flattener.flatten(&cusp, &mut lines)?;
//!
//! let tip = lines.points().iter().map(|point| point.y).fold(f64::INFINITY, f64::min);
//! assert!((tip - 30.0).abs() <= 0.01);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The curve engine stands at the root and needs no feature. Each other layer is a module behind
//! the Cargo feature of its name, except that `machine` and `view` come with `output`. `svg-text`
//! adds text to `svg`. The default is all features but `lyon`.
//!
//! | Module | Job |
//! |---|---|
//! | `job` | A whole plot, font check or comparison, from settings and bytes to bytes |
//! | `drawing` | A page in millimetres, with layers of painted shapes |
//! | `input` | Bytes to text, however a file was saved |
//! | `svg` | SVG documents and path data in |
//! | `dxf` | DXF drawings in |
//! | `font` | Font outlines, their faults, and text |
//! | `plot` | Drawings to pen strokes |
//! | `machine` | Device profiles and time estimates |
//! | `output` | SVG, G-code, HP-GL, DXF, JSON and previews out |
//! | `view` | Pictures of curves, meshes and glyphs, and a font's web page |
//!
//! | Other feature | Adds |
//! |---|---|
//! | `tiny-skia`, `lyon` | Their paths, into and out of a [`Flattener`] |
//! | `font-sources` | UFO, designspace and Glyphs sources, in `font` |
//! | `parallel` | Large files and fonts on the threads of the current rayon pool, with the same results |
//! | `cli` | The command, and clap's `ValueEnum` for the enums that its flags take |
//!
//! Text is `parse`d and bytes are `read`. A *tolerance* is a proven bound, and an *accuracy* is an
//! estimate.

mod area;
mod curve;
mod flatten;
// Public as `job::JobFile`. It stands outside `job/` because `output` alone must provide it too.
#[cfg(feature = "output")]
mod job_file;
#[cfg(any(feature = "svg", feature = "plot", feature = "font"))]
mod parallel;
#[cfg(feature = "plot")]
mod suggest;
mod surface;
#[cfg(feature = "output")]
mod tidy;

#[cfg(feature = "drawing")]
pub mod drawing;
#[cfg(feature = "dxf")]
pub mod dxf;
#[cfg(feature = "font")]
pub mod font;
#[cfg(feature = "input")]
pub mod input;
#[cfg(feature = "job")]
pub mod job;
#[cfg(feature = "output")]
pub mod machine;
#[cfg(feature = "output")]
pub mod output;
#[cfg(feature = "plot")]
pub mod plot;
#[cfg(feature = "svg")]
pub mod svg;
/// The part of `svg` that needs no more than `font` does.
#[cfg(all(feature = "font", not(feature = "svg")))]
pub mod svg {
    pub use crate::input::Limit;
    pub use crate::{PathDataError, parse_path};
}
#[cfg(feature = "output")]
pub mod view;

#[cfg(all(doctest, feature = "cli"))]
#[doc = concat!(include_str!("../README.md"), include_str!("../docs/rendering.md"), include_str!("../docs/recipes.md"), include_str!("../docs/areas.md"))]
struct Manual;

pub use area::*;
pub use curve::*;
pub use flatten::*;
pub use surface::*;
pub use {fearless_simd, kurbo};
