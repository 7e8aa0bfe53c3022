//! A plot as SVG polylines.

use std::io::Write;

use super::grid::Grid;
use super::text::{escape_xml, tidy, write_strokes};
use super::{WriteError, WriteOptions};
use crate::plot::Plot;

pub(super) fn write(
    plot: &Plot,
    grid: Grid,
    options: &WriteOptions,
    out: &mut dyn Write,
) -> Result<(), WriteError> {
    let (width, height, pen) =
        (tidy(plot.page.width), tidy(plot.page.height), tidy(options.checked_pen_width()?));
    write!(
        out,
        r#"<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape" width="{width}mm" height="{height}mm" viewBox="0 0 {width} {height}" fill="none" stroke-width="{pen}" stroke-linecap="round" stroke-linejoin="round">
"#
    )?;

    for (layer, number) in plot.layers.iter().zip(1..) {
        let (label, color) = (escape_xml(&layer.name), layer.color);
        writeln!(
            out,
            r#"<g id="layer{number}" inkscape:groupmode="layer" inkscape:label="{label}" stroke="{color}">"#
        )?;
        write_strokes(&layer.strokes, out, |_, stroke, steps: &mut Vec<_>, text| {
            grid.snap_stroke(stroke.points(), plot.slack, steps);
            let closed = steps.len() > 3 && steps.first() == steps.last();
            if closed {
                steps.pop();
            } else if let [dot] = steps[..] {
                steps.push(dot);
            }
            text.put(if closed { "<polygon points=\"" } else { "<polyline points=\"" });
            for (index, &[x, y]) in steps.iter().enumerate() {
                if index > 0 {
                    text.put(" ");
                }
                text.fixed(x, grid.decimals).put(",").fixed(y, grid.decimals);
            }
            text.put("\"/>\n");
        })?;
        writeln!(out, "</g>")?;
    }
    Ok(writeln!(out, "</svg>")?)
}
