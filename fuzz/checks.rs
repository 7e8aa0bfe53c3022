//! What must hold for every output, whatever the input was.

use loftsman::drawing::{Color, Drawing, Shape, Style};
use loftsman::kurbo::Size;
use loftsman::output::{Format, WriteOptions, wanted_slack, write};
use loftsman::plot::{PlotOptions, plot};
use loftsman::{Outline, input};

/// The text of a file, if it is one.
pub fn text(bytes: &[u8]) -> Option<String> {
    Some(input::decode(bytes).ok()?.text.into_owned())
}

/// A small page and a coarse pen, so that a run is quick however large the drawing is.
pub fn small_plot() -> PlotOptions {
    let mut options = PlotOptions::default();
    (options.tolerance, options.hatch.spacing) = (0.2, 3.0);
    (options.layout.page, options.layout.fit) = (Some(Size::new(40.0, 30.0)), true);
    options
}

/// Plots an outline.
pub fn check_outline(outline: Outline, writing: &WriteOptions) {
    let mut drawing = Drawing::new(Size::new(100.0, 100.0));
    drawing
        .shapes
        .push(Shape::new(outline, Style::hairline(Color::BLACK)));
    let format = writing
        .device
        .as_ref()
        .map_or(Format::Gcode, |device| device.format());
    check_drawing(&drawing, small_plot(), format, writing);
}

/// Plots and writes a drawing. It may be refused, but what is written must be whole and safe.
pub fn check_drawing(
    drawing: &Drawing,
    mut options: PlotOptions,
    format: Format,
    writing: &WriteOptions,
) {
    options.slack = wanted_slack(format, writing, options.tolerance).ok();
    let Ok(plot) = plot(drawing, &options) else {
        return;
    };
    assert!(
        plot.layers
            .iter()
            .flat_map(|layer| layer.strokes.points())
            .all(|point| point.is_finite())
    );
    let mut bytes = Vec::new();
    if write(&plot, format, writing, &mut bytes).is_err() {
        return assert!(bytes.is_empty(), "a refusal comes before the first byte");
    }
    let text = || std::str::from_utf8(&bytes).unwrap();
    match format {
        Format::Svg => drop(roxmltree::Document::parse(text()).unwrap()),
        Format::Json => drop(serde_json::from_slice::<serde_json::Value>(&bytes).unwrap()),
        Format::Gcode => check_program(text(), writing.device.is_none()),
        Format::Hpgl => assert!(bytes.is_ascii()),
        _ => assert!(bytes.starts_with(b"\x89PNG")),
    }
}

fn check_program(program: &str, pen_is_on_z: bool) {
    let mut is_down = true;
    for line in program.lines() {
        assert!(
            line.len() <= 79 && line.is_ascii() && !line.contains(['?', '!', '~']),
            "{line}"
        );
        let code = line.split(';').next().unwrap();
        if let Some(height) = code
            .split(' ')
            .find_map(|word| word.strip_prefix('Z'))
            .filter(|_| pen_is_on_z)
        {
            is_down = height.parse::<f64>().unwrap() <= 0.0;
        }
        assert!(
            !(pen_is_on_z && is_down && code.starts_with("G0 X")),
            "travel with the pen down"
        );
    }
    assert!(
        !(pen_is_on_z && is_down),
        "the program ends with the pen down"
    );
}
