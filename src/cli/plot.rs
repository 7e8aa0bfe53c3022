//! `loftsman plot`.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use clap::Args;
use loftsman::drawing::Drawing;
use loftsman::kurbo::Size;
use loftsman::svg::{self, ReadOptions};

use crate::delivery::{Delivery, OutputFlags};
use crate::plot_flags::PlotFlags;
use crate::{files, messages};

/// Turn SVG into G-code, HP-GL, polyline SVG, JSON or a PNG preview
#[derive(Args)]
#[command(before_help = EXAMPLES)]
pub struct PlotCommand {
    /// The SVG files, or - for standard input. Several go on one page, each with its own layers
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    output: OutputFlags,
    #[command(flatten)]
    plot: PlotFlags,
}

const EXAMPLES: &str = "\
Examples:
  loftsman plot drawing.svg -o drawing.gcode -o preview.png --show-travel
  loftsman plot drawing.svg --page a4 --fit --margin 15mm --device grbl-servo -o drawing.nc
  loftsman plot drawing.svg --layers color --split-layers -o drawing.hpgl";

impl PlotCommand {
    pub fn run(&self) -> Result<()> {
        let delivery = Delivery::new(&self.output, &self.plot)?;
        let mut drawing = Drawing::new(Size::ZERO);
        for file in &self.files {
            drawing.overlay(self.read(file)?);
        }
        let names: Vec<_> = self.files.iter().map(|file| files::input_name(file)).collect();
        delivery.deliver(&drawing, &names.join(", "), &self.files)
    }

    fn read(&self, file: &Path) -> Result<Drawing> {
        let name = files::input_name(file);
        let mut options = ReadOptions::default();
        options.dpi = self.plot.dpi;
        let drawing = svg::read(&files::read(file)?, &options).with_context(|| name.clone())?;
        messages::warnings(&name, &drawing.warnings);
        Ok(drawing)
    }
}
