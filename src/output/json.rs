//! A plot as JSON.

use std::io;

use super::grid::Grid;
use super::text::{Text, tidy};
use crate::plot::Plot;

pub(super) fn write(plot: &Plot, grid: Grid, text: &mut Text<'_>) -> io::Result<()> {
    let (width, height, tolerance) = (tidy(plot.page.width), tidy(plot.page.height), tidy(plot.tolerance));
    text.put(&format!(
        r#"{{"version":1,"unit":"mm","page":{{"width":{width},"height":{height}}},"tolerance":{tolerance},"layers":["#
    ));
    let mut steps = Vec::new();
    let comma = |index: usize| if index == 0 { "" } else { "," };
    for (index, layer) in plot.layers.iter().enumerate() {
        let (name, color, pen) = (serde_json::to_string(&layer.name)?, layer.color, layer.pen);
        text.put(comma(index))
            .put(&format!("\n{{\"name\":{name},\"color\":\"{color}\",\"pen\":{pen},\"strokes\":["));
        for (index, stroke) in layer.strokes.iter().enumerate() {
            grid.snap_stroke(stroke.points(), plot.slack, &mut steps);
            text.put(comma(index)).put("\n[");
            for (index, &[x, y]) in steps.iter().enumerate() {
                text.put(comma(index))
                    .put("[")
                    .fixed(x, grid.decimals)
                    .put(",")
                    .fixed(y, grid.decimals)
                    .put("]")
                    .spill()?;
            }
            text.put("]");
        }
        text.put("]}");
    }
    text.put("]}\n");
    Ok(())
}
