//! Writes a plot as SVG, with one Inkscape layer for each of its layers.

mod axidraw;
mod path;

use std::io::Write;

use self::path::put_path;
use super::grid::{Grid, GridPoint};
use super::limits::checked_frame;
use super::text::{Text, escape_xml, write_strokes};
use super::true_curves::TrueCurves;
use super::{WriteError, WriteOptions};
use crate::machine::Origin;
use crate::plot::{Plot, PlotLayer};
use crate::tidy::tidy;

pub(super) fn write(
    plot: &Plot,
    grid: Grid,
    options: &WriteOptions,
    out: &mut dyn Write,
) -> Result<(), WriteError> {
    let (layers, labels) = checked_layers_and_labels(plot, grid, options)?;
    // `tidy` rounds off the noise of floating point.
    let width = tidy(plot.page.width);
    let height = tidy(plot.page.height);
    let pen_width = tidy(options.checked_pen_width()?);
    write!(
        out,
        r#"<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape" width="{width}mm" height="{height}mm" viewBox="0 0 {width} {height}" fill="none" stroke-width="{pen_width}" stroke-linecap="round" stroke-linejoin="round">
"#
    )?;

    for ((layer, label), number) in layers.iter().zip(labels).zip(1..) {
        let label = escape_xml(&label);
        let color = layer.color;
        writeln!(
            out,
            r#"<g id="layer{number}" inkscape:groupmode="layer" inkscape:label="{label}" stroke="{color}">"#
        )?;
        if options.curves {
            let curves = TrueCurves::new(plot, layer, grid);
            write_strokes(&layer.strokes, out, |index, _, segments, text| {
                // This fills `segments`, and says how much error the writer may still add.
                let (start, budget) = curves.stroke(index, segments);
                put_path(start, segments, budget, grid, text);
            })?;
        } else {
            write_strokes(&layer.strokes, out, |_, stroke, steps, text| {
                grid.snap_stroke(stroke.points(), plot, steps);
                put_polyline(steps, grid, text);
            })?;
        }
        writeln!(out, "</g>")?;
    }
    Ok(writeln!(out, "</svg>")?)
}

/// Appends a `<polygon>` for a closed stroke, and otherwise a `<polyline>`. A dot's point is
/// written twice, so that its round caps show.
fn put_polyline(steps: &mut Vec<GridPoint>, grid: Grid, text: &mut Text) {
    let closed = steps.len() > 3 && steps.first() == steps.last();
    if closed {
        steps.pop();
    } else if let [dot] = steps[..] {
        steps.push(dot);
    }
    text.put(if closed {
        "<polygon points=\""
    } else {
        "<polyline points=\""
    });
    for (index, &[x, y]) in steps.iter().enumerate() {
        if index > 0 {
            text.put(" ");
        }
        text.fixed(x, grid.decimals)
            .put(",")
            .fixed(y, grid.decimals);
    }
    text.put("\"/>\n");
}

/// Returns the layers to write and their labels.
///
/// For a device that reads SVG, this also checks the machine's limits, leaves out the layers that
/// it skips, and numbers the labels as AxiDraw's software needs.
fn checked_layers_and_labels<'a>(
    plot: &'a Plot,
    grid: Grid,
    options: &WriteOptions,
) -> Result<(Vec<&'a PlotLayer>, Vec<String>), WriteError> {
    let Some(device) = options.svg_device() else {
        return Ok(plot
            .layers
            .iter()
            .map(|layer| (layer, layer.name.clone()))
            .unzip());
    };
    if options
        .origin
        .or(options.bed_origin)
        .is_some_and(|origin| origin != Origin::TopLeft)
    {
        return Err(WriteError::BadOption(
            "this device's zero is always at the top left",
        ));
    }
    let layers: Vec<_> = plot
        .layers
        .iter()
        .filter(|layer| !device.skips_layer(&layer.name))
        .collect();
    checked_frame(
        plot.page,
        layers.iter().copied(),
        device.profile(),
        options,
        grid,
    )?;
    let labels = axidraw::labels(&layers, options.pause);
    Ok((layers, labels))
}
