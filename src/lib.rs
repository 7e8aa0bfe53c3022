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
//! The curve engine is at the crate's root and needs no feature. Everything else is in a module
//! behind the Cargo feature of the same name, except that `machine` and `view` come with `output`.
//! All features but `lyon` are on by default.
//!
//! | Module | What it does |
//! |---|---|
//! | `job` | Runs a whole plot, font check or comparison, from settings and input bytes to output bytes |
//! | `drawing` | Models a page in millimetres, with layers of painted shapes |
//! | `input` | Decodes bytes to text, whatever their encoding |
//! | `svg` | Reads SVG documents and path data |
//! | `dxf` | Reads DXF drawings |
//! | `font` | Reads fonts, checks their outlines and sets text |
//! | `plot` | Turns a drawing into pen strokes |
//! | `machine` | Describes devices and estimates their time |
//! | `output` | Writes SVG, G-code, HP-GL, DXF, JSON and previews |
//! | `view` | Draws pictures of curves, meshes and glyphs, and writes a font's web page |
//!
//! | Other feature | Adds |
//! |---|---|
//! | `tiny-skia`, `lyon` | Those crates' paths as the input and output of a [`Flattener`] |
//! | `svg-text` | Text in SVG documents, in `svg` |
//! | `font-sources` | UFO, designspace and Glyphs sources, in `font` |
//! | `parallel` | The current rayon pool's threads for large files and fonts, with the same results |
//! | `cli` | The command, and clap's `ValueEnum` for the enums that its flags take |
//! | `cli-core` | The same without `font-sources`, which compiles sooner |
//!
//! Functions named `parse` take text, and those named `read` take bytes. A *tolerance* is a proven
//! bound on the error, derived in `docs/bound.md`, while an *accuracy* is only an estimate of it.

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

// Runs the examples in the manual as doctests.
#[cfg(all(doctest, feature = "cli"))]
#[doc = concat!(include_str!("../README.md"), include_str!("../docs/rendering.md"), include_str!("../docs/recipes.md"), include_str!("../docs/areas.md"))]
struct Manual;

pub use area::*;
pub use curve::*;
pub use flatten::*;
pub use surface::*;
pub use {fearless_simd, kurbo};
