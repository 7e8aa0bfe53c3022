//! What a plot takes, in words and as JSON.

use std::fmt::Write as _;

use crate::machine::{Device, Estimate, PlotEstimate};
use crate::plot::{LayerSettings, Plot, PlotLayer};
use serde_json::{Value, json};

use crate::job::words::{counted, short};

fn duration(seconds: f64) -> String {
    match seconds.round() as u64 {
        seconds @ ..60 => format!("{seconds} s"),
        seconds @ ..3600 => format!("{} min {} s", seconds / 60, seconds % 60),
        seconds => format!("{} h {} min", seconds / 3600, seconds % 3600 / 60),
    }
}

fn distance(mm: f64) -> String {
    if mm < 1000.0 {
        format!("{mm:.1} mm")
    } else {
        format!("{:.2} m", mm / 1000.0)
    }
}

/// The summary for people to read.
pub(super) fn lines(
    source: &str,
    plot: &Plot,
    device: &Device,
    estimate: &PlotEstimate,
) -> Vec<String> {
    let [before, after] = [estimate.unrouted, estimate.total];
    const MAX_LAYERS: usize = 12;
    let mut size = format!(
        "{source}: page {} × {} mm",
        short(plot.page.width),
        short(plot.page.height)
    );
    if let Some(ink) = plot.bounds() {
        let [width, height, x, y] = [ink.width(), ink.height(), ink.x0, ink.y0].map(short);
        let _ = write!(size, ", drawing {width} × {height} mm at ({x}, {y})");
    }
    let mut lines = vec![size];
    lines.push(format!(
        "  {}, {}, ink {}, travel {}",
        counted(plot.layers.len(), "layer"),
        counted(plot.stroke_count(), "stroke"),
        distance(after.ink),
        distance(after.travel),
    ));
    lines.push(format!(
        "  about {} on {}, if it reaches the profile's speeds; in the document's order {}, {}, travel {}",
        duration(after.seconds),
        device.name(),
        duration(before.seconds),
        counted(before.lifts, "stroke"),
        distance(before.travel),
    ));
    if plot.layers.len() > 1
        || plot
            .layers
            .iter()
            .any(|layer| layer.settings != LayerSettings::default())
    {
        for (layer, own) in plot.layers.iter().zip(&estimate.layers).take(MAX_LAYERS) {
            let work = format!(
                "{}, ink {}, {}",
                counted(own.lifts, "stroke"),
                distance(own.ink),
                duration(own.seconds)
            );
            lines.push(format!(
                "  {:>3}. {}: {}, {}; {work}",
                layer.number,
                layer.name,
                layer.color,
                device.describe(layer)
            ));
        }
    }
    if plot.layers.len() > MAX_LAYERS {
        lines.push(format!(
            "       and {} more",
            plot.layers.len() - MAX_LAYERS
        ));
    }
    lines
}

/// The same figures as JSON.
pub(super) fn stats(plot: &Plot, device: &Device, estimate: &PlotEstimate) -> String {
    let figures = |of: &Estimate| json!({ "seconds": of.seconds, "ink": of.ink, "travel": of.travel, "lifts": of.lifts });
    let layer = |(layer, own): (&PlotLayer, &Estimate)| {
        let set = device.settings_for(layer);
        let fill = set.fill.map(|fill| format!("{fill:?}").to_lowercase());
        json!({
            "number": layer.number, "name": layer.name, "color": layer.color.to_string(), "pen": layer.pen,
            "power": set.power, "feed": set.feed, "passes": set.passes, "air": set.air, "fill": fill, "hatch-spacing": set.hatch_spacing,
            "weld": set.weld, "kerf": set.kerf, "tabs": set.tabs, "tab-width": set.tab_width,
            "seconds": own.seconds, "ink": own.ink, "travel": own.travel, "lifts": own.lifts,
        })
    };
    let layers = Value::from_iter(plot.layers.iter().zip(&estimate.layers).map(layer));
    let report = json!({ "version": 1, "device": device.name(), "before": figures(&estimate.unrouted), "after": figures(&estimate.total), "layers": layers });
    format!("{report}\n")
}
