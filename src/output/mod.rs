//! Writes a plot as SVG, G-code, HP-GL, DXF or JSON, or as a preview in PNG or HTML.
//!
//! [`write()`] takes a [`Format`] and [`WriteOptions`], which name the
//! [device](crate::machine::Device). With the same arguments, [`cautions`] says what may go wrong
//! on the machine, and [`estimate()`] how long it will take. Before plotting, [`wanted_slack`],
//! [`draws_curves`] and [`machine_zero`] say what the writer needs of the plot.
//! See `docs/formats.md` for what each file holds.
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

// The public interface, and the dispatch to a format's writer.
mod caution;
mod dxf_version;
mod error;
mod estimate;
mod format;
mod options;
mod write;

// What the writers share.
mod grid;
mod limits;
pub(crate) mod raster;
pub(crate) mod template;
pub(crate) mod text;
mod true_curves;

// The writers.
mod dxf;
mod html;
mod json;
mod obj;
mod png;
mod program;
mod svg;

#[cfg(feature = "job")]
pub(crate) use caution::checked_cautions;
pub use caution::{Caution, cautions};
pub use dxf_version::DxfVersion;
pub use error::WriteError;
pub use estimate::{estimate, strokes_before};
pub use format::Format;
pub use obj::write_obj;
pub use options::WriteOptions;
pub use write::{draws_curves, machine_zero, rounding_error, wanted_slack, write};

// Released paths of items whose home is another module. They keep users' code compiling: don't use
// them in this crate, and don't add to them.
#[cfg(feature = "font")]
#[doc(hidden)]
pub use crate::{
    font::Baseline,
    view::{GlyphOverlay, GlyphPage, PageEntry, glyph_page},
};
#[doc(hidden)]
pub use crate::{
    job_file::{JobEntry, JobFile},
    machine::{Device, Estimate, Origin, PlotEstimate},
    view::{Explanation, Picture, shade},
};
