//! Dispatches a plot to the writer of its format, and tells a caller what that writer needs.

use std::io::{BufWriter, Write};

use kurbo::{Point, Size};

use super::program::knife::compensate_for_knife;
use super::program::{gcode, hpgl};
use super::{Format, WriteError, WriteOptions, dxf, html, json, png, svg};
use crate::plot::Plot;

/// Writes a plot in `format`. Output is buffered here, so `out` needs no buffer of its own.
///
/// # Errors
///
/// If the plot doesn't suit the format, the options or the machine, which is found before the first
/// byte is written. After that, only `out` itself can fail.
pub fn write(
    plot: &Plot,
    format: Format,
    options: &WriteOptions,
    out: impl Write,
) -> Result<(), WriteError> {
    let grid = options.grid(format, plot.tolerance)?;
    // The bound holds for the numbers as written only if their rounding fits in the unspent part of
    // the tolerance. See `docs/plotting.md`, "Tolerance".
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

/// Returns the point of a page at which the machine has its zero. If the options name no device,
/// the default one for `format` is used.
pub fn machine_zero(page: Size, format: Format, options: &WriteOptions) -> Point {
    options
        .frame(page, options.device_or_default(format).profile())
        .zero()
}

/// Returns the furthest, in millimetres, that the writer's rounding moves a point of a plot with
/// this tolerance. It is zero for previews, which keep no tolerance.
///
/// # Errors
///
/// If the format can't be written finely enough for the tolerance, or if it is G-code or HP-GL and
/// the device reads another format.
pub fn rounding_error(
    format: Format,
    options: &WriteOptions,
    tolerance: f64,
) -> Result<f64, WriteError> {
    let error = options.grid(format, tolerance)?.error();
    Ok(if format.is_preview() { 0.0 } else { error })
}

/// Returns the part of the tolerance that a plot must leave for this writer, to be given as
/// [`PlotOptions::slack`](crate::plot::PlotOptions::slack). It equals [`rounding_error`], and fails
/// in the same cases.
#[doc(alias = "error budget")]
pub fn wanted_slack(
    format: Format,
    options: &WriteOptions,
    tolerance: f64,
) -> Result<f64, WriteError> {
    rounding_error(format, options, tolerance)
}

/// Whether the writer uses true curves. If so, the plot should be made with
/// [`keep_curves`](crate::plot::PlotOptions::keep_curves), or the writer gets only its polylines.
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
