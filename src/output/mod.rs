//! Plots as files: SVG, G-code, HP-GL, DXF, JSON and previews, and the profiles of the machines
//! that read them.
//!
//! ```
//! use loftsman::output::{Format, WriteOptions, write};
//! use loftsman::plot::{Plot, PlotLayer};
//! use loftsman::{Polylines, drawing::Color, kurbo::{Point, Size}};
//!
//! let mut strokes = Polylines::new();
//! strokes.push([Point::new(10.0, 10.0), Point::new(30.0, 10.0)]);
//! let mut plot = Plot::new(Size::new(50.0, 40.0), 0.05);
//! plot.layers.push(PlotLayer::new("line", Color::BLACK, strokes));
//!
//! let mut program = Vec::new();
//! write(&plot, Format::Gcode, &WriteOptions::default(), &mut program)?;
//! assert!(String::from_utf8(program)?.contains("G0 X10 Y30"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#[cfg(feature = "font")]
mod baseline;
pub(crate) mod dxf;
pub(crate) mod json;
mod obj;
pub(crate) mod svg;
mod svg_path;
mod true_curves;

#[cfg(feature = "font")]
pub use baseline::Baseline;
pub use obj::write_obj;

// Machines and pictures have folders of their own, and one public name with the files.
#[cfg(feature = "job")]
pub(crate) use crate::machine::checked_cautions;
pub use crate::machine::{
    Caution, Device, Estimate, JobEntry, JobFile, Origin, PlotEstimate, WriteOptions, cautions,
    estimate, strokes_before,
};
pub use crate::view::*;
pub use crate::write::{draws_curves, machine_zero, rounding_error, wanted_slack, write};
pub use crate::writer::{DxfVersion, Format, WriteError};
