//! Hands a plot to the writer of its format.

use std::io::{BufWriter, Write};

use kurbo::{Point, Size};

use crate::machine::frame::Frame;
use crate::machine::{Device, WriteOptions, gcode, hpgl};
use crate::output::{json, svg};
use crate::plot::Plot;
use crate::view::preview;
use crate::writer::{Format, WriteError};

/// Writes a plot. Whatever is refused is refused before the first byte. `out` needs no buffer of
/// its own.
pub fn write(
    plot: &Plot,
    format: Format,
    options: &WriteOptions,
    out: impl Write,
) -> Result<(), WriteError> {
    let grid = options.grid(format, plot.tolerance)?;
    if grid.error() > plot.slack && format != Format::Png {
        return Err(WriteError::NoSlack {
            rounding: grid.error(),
            slack: plot.slack,
        });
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

/// The point of a page at which the machine has its zero. With no device, the machine is that for
/// `format`.
pub fn machine_zero(page: Size, format: Format, options: &WriteOptions) -> Point {
    let device = options
        .device
        .clone()
        .unwrap_or_else(|| Device::default_for(format));
    Frame::new(page, device.profile(), options)
        .transform
        .inverse()
        * Point::ZERO
}

/// The furthest, in millimetres, that a writer's rounding moves a point of a plot with this
/// tolerance.
pub fn rounding_error(
    format: Format,
    options: &WriteOptions,
    tolerance: f64,
) -> Result<f64, WriteError> {
    let error = options.grid(format, tolerance)?.error();
    Ok(if format == Format::Png { 0.0 } else { error })
}

/// The figure for [`PlotOptions::slack`](crate::plot::PlotOptions::slack): the writer's rounding
/// or, for a machine that draws curves, most of the tolerance, so that they are fitted to finely
/// flattened strokes.
pub fn wanted_slack(
    format: Format,
    options: &WriteOptions,
    tolerance: f64,
) -> Result<f64, WriteError> {
    const CURVE_SHARE: f64 = 0.86;
    let draws_curves = matches!(format, Format::Gcode | Format::Hpgl)
        && options.arcs
        && options.machine(format)?.profile().has_curves();
    Ok(
        rounding_error(format, options, tolerance)?.max(if draws_curves {
            CURVE_SHARE * tolerance
        } else {
            0.0
        }),
    )
}
