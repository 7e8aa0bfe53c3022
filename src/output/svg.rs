//! A plot as SVG polylines.

use super::grid::Grid;
use super::text::{Text, escape_xml, tidy};
use super::{WriteError, WriteOptions};
use crate::plot::Plot;

pub(super) fn write(
    plot: &Plot,
    grid: Grid,
    options: &WriteOptions,
    text: &mut Text<'_>,
) -> Result<(), WriteError> {
    let (width, height, pen) =
        (tidy(plot.page.width), tidy(plot.page.height), tidy(options.checked_pen_width()?));
    text.put(&format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape" width="{width}mm" height="{height}mm" viewBox="0 0 {width} {height}" fill="none" stroke-width="{pen}" stroke-linecap="round" stroke-linejoin="round">
"#
    ));
    let mut steps = Vec::new();
    for (layer, number) in plot.layers.iter().zip(1..) {
        let (label, color) = (escape_xml(&layer.name), layer.color);
        text.put(&format!("<g id=\"layer{number}\" inkscape:groupmode=\"layer\" inkscape:label=\"{label}\" stroke=\"{color}\">\n"));
        for stroke in layer.strokes.iter() {
            grid.snap_stroke(stroke.points(), plot.slack, &mut steps);
            let closed = steps.len() > 3 && steps.first() == steps.last();
            if closed {
                steps.pop();
            } else if let [dot] = steps[..] {
                steps.push(dot);
            }
            let mut separator = if closed { "<polygon points=\"" } else { "<polyline points=\"" };
            for &[x, y] in &steps {
                text.put(separator).fixed(x, grid.decimals).put(",").fixed(y, grid.decimals).spill()?;
                separator = " ";
            }
            text.put("\"/>\n");
        }
        text.put("</g>\n");
    }
    text.put("</svg>\n");
    Ok(())
}
