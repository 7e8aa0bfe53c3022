//! Turns a drawing into the strokes of a pen, a laser or a knife.
//!
//! The function `plot` runs all stages: it places the drawing on the page, paints its shapes as
//! lines, trims them to what shows, sorts them into layers, prepares cuts, and joins and orders the
//! strokes. Most stages can also be called alone.
//!
//! ```
//! use loftsman::plot::{PlotOptions, plot};
//! # use loftsman::drawing::{Color, Drawing, Shape, Style};
//! # use loftsman::kurbo::{BezPath, Size};
//! # let mut drawing = Drawing::new(Size::new(50.0, 50.0));
//! # let path = BezPath::from_svg("M10 10Q25 90 40 10")?;
//! # drawing.shapes.push(Shape::new((&path).into(), Style::hairline(Color::BLACK)));
//!
//! let mut options = PlotOptions::default();
//! options.layout.page = Some(Size::new(210.0, 297.0));
//! options.layout.fit = true;
//! let plot = plot(&drawing, &options)?;
//! assert_eq!(plot.bounds().map(|ink| ink.width().round()), Some(210.0));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub(crate) mod budget;
mod cut;
mod diagnostics;
mod error;
pub(crate) mod geometry;
mod layers;
mod model;
mod options;
mod paint;
mod pipeline;
mod place;
mod route;
mod settings;
mod tool;
mod trim;

pub use error::PlotError;
pub use geometry::crop::crop;
pub use geometry::region::Region;
pub use geometry::simplify::simplify;
pub use model::{Plot, PlotLayer};
pub use options::{
    HatchOptions, LayerMode, PatternMode, PlotOptions, RouteMode, RouteOptions, StrokeMode,
};
pub use paint::{Hatch, boundary, dash, try_insets, try_widen};
#[allow(deprecated)]
pub use paint::{insets, widen};
pub use pipeline::{plot, plot_from_home, plot_with_progress};
pub use place::layout::{Layout, Placement};
pub use route::{dedupe, inner_first, join, order};
pub use settings::{FillMode, LayerPlan, LayerSettings};
pub use tool::{Blade, overcut};
pub use trim::Covers;
