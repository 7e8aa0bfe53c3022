//! Hands a plot to the writer of its format.

use std::io::{BufWriter, Write};

use kurbo::{Point, Size};

use super::program::knife::compensate_for_knife;
use super::program::{gcode, hpgl};
use super::{Format, WriteError, WriteOptions, dxf, html, json, png, svg};
use crate::plot::Plot;

/// Writes a plot. Whatever is refused is refused before the first byte. `out` needs no buffer of
/// its own.
pub fn write(
    plot: &Plot,
    format: Format,
    options: &WriteOptions,
    out: impl Write,
) -> Result<(), WriteError> {
    let grid = options.grid(format, plot.tolerance)?;
    if grid.error() > plot.slack && !format.is_preview() {
        return Err(WriteError::NoSlack {
            rounding: grid.error(),
            slack: plot.slack,
        });
    }
    grid.check_range(plot)?;
    let out = &mut BufWriter::new(out);
    let plot = &*compensate_for_knife(plot, format, options)?;
    match format {
        Format::Svg => svg::write(plot, grid, options, out)?,
        Format::Json => json::write(plot, grid, out)?,
        Format::Gcode => gcode::write(plot, grid, options, out)?,
        Format::Hpgl => hpgl::write(plot, grid, options, out)?,
        Format::Dxf => dxf::write(plot, grid, options, out)?,
        Format::Html => html::write(plot, options, out)?,
        Format::Png => out.write_all(&png::render(plot, options)?)?,
    }
    Ok(out.flush()?)
}

/// The point of a page at which the machine has its zero. With no device, the machine is that for
/// `format`.
pub fn machine_zero(page: Size, format: Format, options: &WriteOptions) -> Point {
    options
        .frame(page, options.device_or_default(format).profile())
        .zero()
}

/// The furthest, in millimetres, that a writer's rounding moves a point of a plot with this
/// tolerance.
pub fn rounding_error(
    format: Format,
    options: &WriteOptions,
    tolerance: f64,
) -> Result<f64, WriteError> {
    let error = options.grid(format, tolerance)?.error();
    Ok(if format.is_preview() { 0.0 } else { error })
}

/// The figure for [`PlotOptions::slack`](crate::plot::PlotOptions::slack), which is the writer's
/// rounding.
pub fn wanted_slack(
    format: Format,
    options: &WriteOptions,
    tolerance: f64,
) -> Result<f64, WriteError> {
    rounding_error(format, options, tolerance)
}

/// Whether the writer takes true curves, which a plot must then
/// [keep](crate::plot::PlotOptions::keep_curves).
pub fn draws_curves(format: Format, options: &WriteOptions) -> bool {
    match format {
        Format::Gcode | Format::Hpgl => {
            options.blade.is_some()
                || (options.arcs && options.device_or_default(format).profile().has_curves())
        }
        Format::Svg => options.curves,
        Format::Dxf => options.arcs,
        Format::Json | Format::Png | Format::Html => false,
    }
}
