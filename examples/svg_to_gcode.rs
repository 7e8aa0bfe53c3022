//! Fits an SVG file to A4 and prints G-code, stage by stage: `cargo run --example svg_to_gcode --
//! fixtures/sloop.svg`.

use loftsman::kurbo::Size;
use loftsman::output::{self, Format, WriteOptions};
use loftsman::plot::{PlotOptions, plot};
use loftsman::svg::{self, ReadOptions};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let file = std::env::args_os().nth(1).ok_or("name an SVG file")?;
    let drawing = svg::read(&std::fs::read(file)?, &ReadOptions::default())?;

    let mut options = PlotOptions::default();
    options.layout.page = Some(Size::new(297.0, 210.0));
    options.layout.fit = true;
    options.layout.margin = 15.0;
    let plot = plot(&drawing, &options)?;

    for warning in drawing.warnings.iter().chain(plot.warnings.iter()) {
        eprintln!("warning: {warning}");
    }
    output::write(
        &plot,
        Format::Gcode,
        &WriteOptions::default(),
        std::io::stdout().lock(),
    )?;
    Ok(())
}
