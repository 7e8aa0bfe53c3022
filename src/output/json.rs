//! Writes a plot's layers and polylines as JSON. See `docs/formats.md`, "JSON".

use std::io::{self, Write};

use super::grid::Grid;
use super::text::write_strokes;
use crate::plot::Plot;
use crate::tidy::tidy;

pub(super) fn write(plot: &Plot, grid: Grid, out: &mut dyn Write) -> io::Result<()> {
    let width = tidy(plot.page.width);
    let height = tidy(plot.page.height);
    let tolerance = tidy(plot.tolerance);
    write!(
        out,
        r#"{{"version":1,"unit":"mm","page":{{"width":{width},"height":{height}}},"tolerance":{tolerance},"layers":["#
    )?;
    let comma = |index: usize| if index == 0 { "" } else { "," };
    for (index, layer) in plot.layers.iter().enumerate() {
        let name = serde_json::to_string(&layer.name)?;
        let color = layer.color;
        let pen = layer.pen;
        write!(
            out,
            "{}\n{{\"name\":{name},\"color\":\"{color}\",\"pen\":{pen},\"strokes\":[",
            comma(index)
        )?;
        write_strokes(
            &layer.strokes,
            out,
            |index, stroke, steps: &mut Vec<_>, text| {
                grid.snap_stroke(stroke.points(), plot, steps);
                text.put(comma(index)).put("\n[");
                for (index, &[x, y]) in steps.iter().enumerate() {
                    text.put(comma(index))
                        .put("[")
                        .fixed(x, grid.decimals)
                        .put(",")
                        .fixed(y, grid.decimals)
                        .put("]");
                }
                text.put("]");
            },
        )?;
        write!(out, "]}}")?;
    }
    writeln!(out, "]}}")
}
