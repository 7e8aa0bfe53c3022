//! From a drawing to the strokes of a pen.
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

mod budget;
mod covers;
mod crop;
mod dedupe;
mod error;
mod hatch;
mod hints;
mod inker;
mod join;
mod layers;
mod layout;
mod mark;
mod marks;
mod model;
mod nearby;
mod options;
mod order;
mod pipeline;
mod polygons;
mod region;
mod route;
pub(crate) mod simplify;
mod strokes;
mod tiles;
mod tour;

pub use covers::Covers;
pub use crop::crop;
pub use dedupe::dedupe;
pub use error::PlotError;
pub use hatch::Hatch;
pub use join::join;
pub use layout::{Layout, Placement};
pub use model::{Plot, PlotLayer};
pub use options::{
    FillMode, HatchOptions, LayerMode, PatternMode, PlotOptions, RouteMode, RouteOptions,
    StrokeMode,
};
pub use order::order;
pub use pipeline::{plot, plot_with_progress};
pub use polygons::{boundary, insets};
pub use region::Region;
pub use route::{inner_first, overcut};
pub use simplify::simplify;
pub use strokes::{dash, widen};
