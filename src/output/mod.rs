//! Plots as files: SVG, G-code, HP-GL, JSON and PNG, and the profiles of the machines that read them.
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

mod axidraw;
mod caution;
mod device;
mod error;
mod estimate;
mod explain;
mod frame;
mod gcode;
#[cfg(feature = "font")]
mod glyph_page;
#[cfg(feature = "font")]
mod glyph_sheet;
mod grid;
mod hpgl;
mod json;
mod mesh;
mod options;
mod picture;
mod preview;
mod profile;
mod svg;
mod text;
mod tool_state;
mod toolpath;

use std::io::{BufWriter, Write};

pub use caution::{Caution, cautions};
pub use device::Device;
pub use error::WriteError;
pub use estimate::Estimate;
pub use explain::Explanation;
#[cfg(feature = "font")]
pub use glyph_page::{PageEntry, glyph_page};
#[cfg(feature = "font")]
pub use glyph_sheet::GlyphOverlay;
pub use mesh::{shade, write_obj};
pub use options::{Format, Origin, WriteOptions};
pub use picture::Picture;

use kurbo::{Point, Size};

use crate::plot::Plot;
use frame::Frame;
use grid::Grid;

/// Writes a plot. Whatever is refused is refused before the first byte. `out` needs no buffer of its own.
pub fn write(plot: &Plot, format: Format, options: &WriteOptions, out: impl Write) -> Result<(), WriteError> {
    let grid = Grid::new(format, options, plot.tolerance)?;
    if grid.error() > plot.slack && format != Format::Png {
        return Err(WriteError::NoSlack { rounding: grid.error(), slack: plot.slack });
    }
    grid.check_range(plot)?;
    let out = &mut BufWriter::new(out);
    match format {
        Format::Svg => svg::write(plot, grid, options, out)?,
        Format::Json => json::write(plot, grid, out)?,
        Format::Gcode => gcode::write(plot, grid, options, out)?,
        Format::Hpgl => hpgl::write(plot, grid, options, out)?,
        Format::Png => out.write_all(&preview::png(plot, options)?)?,
    }
    Ok(out.flush()?)
}

/// The point of a page at which the machine has its zero. With no device, the machine is that for `format`.
pub fn machine_zero(page: Size, format: Format, options: &WriteOptions) -> Point {
    let device = options.device.clone().unwrap_or_else(|| Device::default_for(format));
    Frame::new(page, device.profile(), options).transform.inverse() * Point::ZERO
}

/// The furthest, in millimetres, that a writer's rounding moves a point of a plot with this tolerance.
pub fn rounding_error(format: Format, options: &WriteOptions, tolerance: f64) -> Result<f64, WriteError> {
    let error = Grid::new(format, options, tolerance)?.error();
    Ok(if format == Format::Png { 0.0 } else { error })
}

/// The figure for [`PlotOptions::slack`](crate::plot::PlotOptions::slack): the writer's rounding or, for a machine
/// that draws curves, most of the tolerance, so that they are fitted to finely flattened strokes.
pub fn wanted_slack(format: Format, options: &WriteOptions, tolerance: f64) -> Result<f64, WriteError> {
    const CURVE_SHARE: f64 = 0.86;
    let draws_curves = matches!(format, Format::Gcode | Format::Hpgl)
        && options.arcs
        && options.machine(format)?.profile().has_curves();
    Ok(rounding_error(format, options, tolerance)?.max(if draws_curves {
        CURVE_SHARE * tolerance
    } else {
        0.0
    }))
}
