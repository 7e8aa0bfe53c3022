//! Writes the HTML preview, a web page that plays a plot as the machine will make it.
//!
//! The plot is embedded as JSON. `job.js` decodes it, `stage.js` draws it and `controls.js` handles
//! input. The scripts are copied into the page as they are, comments included.

use std::io::Write;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use kurbo::Rect;
use serde_json::{Value, json};

use super::estimate::estimator;
use super::limits::check_limits;
use super::template::{fill, script_data};
use super::text::escape_xml;
use super::{Format, WriteError, WriteOptions, cautions};
use crate::machine::Device;
use crate::machine::frame::Frame;
use crate::plot::{Plot, PlotLayer};

pub(super) fn write(
    plot: &Plot,
    options: &WriteOptions,
    out: &mut dyn Write,
) -> Result<(), WriteError> {
    let device = options.device_or_default(Format::Gcode);
    let frame = options.frame(plot.page, device.profile());
    let zero = frame.zero();

    let (times, seconds) = estimator(plot, device, options).timeline();
    // The bulk of the data is little-endian typed arrays in base64: `points` has pairs of `f32`,
    // `ends` the number of points up to the end of each stroke, and `times` two `f64` for each.
    let mut points = Vec::new();
    let mut ends = Vec::new();
    let mut layers = Vec::new();
    let mut done = 0;
    let time_after = |done: usize| done.checked_sub(1).map_or(0.0, |last| times[last][1]);
    for layer in &plot.layers {
        for stroke in layer.strokes.iter() {
            points.extend(
                stroke
                    .points()
                    .iter()
                    .flat_map(|point| [point.x as f32, point.y as f32])
                    .flat_map(f32::to_le_bytes),
            );
            ends.extend((points.len() as u32 / 8).to_le_bytes());
        }
        let first = done;
        done += layer.strokes.len();
        layers.push(describe(
            layer,
            device,
            time_after(done) - time_after(first),
        ));
    }
    let times = Vec::from_iter(times.iter().flatten().flat_map(|time| time.to_le_bytes()));
    let sides = |rect: Rect| [rect.x0, rect.y0, rect.x1, rect.y1];
    let data = json!({
        "page": sides(plot.page.to_rect()), "ink": plot.bounds().map(sides), "bed": frame.bed_on_page().map(sides), "zero": [zero.x, zero.y],
        "toMachine": frame.transform.as_coeffs(), "device": device.name(), "penWidth": options.checked_pen_width()?,
        "seconds": seconds, "layers": layers, "warnings": warnings(plot, &frame, options),
        "points": STANDARD.encode(points), "ends": STANDARD.encode(ends), "times": STANDARD.encode(times),
    });
    let title = escape_xml(if options.title.is_empty() {
        "Plot"
    } else {
        &options.title
    });
    let script = concat!(
        include_str!("job.js"),
        include_str!("stage.js"),
        include_str!("controls.js")
    );
    let parts = [
        &title,
        include_str!("page.css"),
        &title,
        &script_data(&data.to_string()),
        script,
    ];
    Ok(out.write_all(fill(include_str!("page.html"), &parts).as_bytes())?)
}

/// Makes a layer's entry for the page's list of layers.
fn describe(layer: &PlotLayer, device: &Device, seconds: f64) -> Value {
    json!({ "name": layer.name, "color": layer.color.to_string(), "settings": device.describe(layer), "strokes": layer.strokes.len(), "ink": layer.ink_length(), "seconds": seconds })
}

/// Collects the warnings to show. If the machine's own writer would refuse the plot for its
/// tolerance or the machine's limits, that reason comes first, and the preview is still written.
fn warnings(plot: &Plot, frame: &Frame<'_>, options: &WriteOptions) -> Vec<String> {
    let format = options.device_or_default(Format::Gcode).format();
    let refusal = options
        .grid(format, plot.tolerance)
        .and_then(|grid| check_limits(frame, plot.layers.iter(), grid))
        .err();
    let cautions = cautions(plot, format, options).unwrap_or_default();
    let mut all = Vec::from_iter(refusal.map(|refusal| refusal.to_string()));
    all.extend(options.warnings.iter().cloned());
    all.extend(plot.warnings.iter().map(|warning| warning.to_string()));
    all.extend(cautions.iter().map(ToString::to_string));
    all
}
