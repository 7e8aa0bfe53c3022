//! `loftsman plot`.

use std::num::NonZeroU16;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use clap::Args;
use loftsman::job::{PlotSettings, Settings};

use crate::flags::Flags;
use crate::plotting::Plotter;
use crate::{batch, files, threads};

/// Turn SVG or DXF into G-code, HP-GL, plain SVG, DXF, JSON or a preview
#[derive(Args)]
#[command(before_help = EXAMPLES)]
pub struct PlotCommand {
    /// The SVG or DXF files, or - for standard input. Several go on one page, each with its own
    /// layers, unless the output is a folder: then each file is plotted by itself
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// A TOML file with any of these flags, and a [layer.NAME] table for each layer with settings
    /// of its own. Flags override it
    #[arg(long, value_name = "FILE")]
    job: Option<PathBuf>,
    #[command(flatten)]
    flags: Flags<PlotSettings>,
}

const EXAMPLES: &str = "\
Examples:
  loftsman plot drawing.svg -o drawing.gcode -o preview.png --show-travel
  loftsman plot drawing.svg --page a4 --fit --margin 15mm --device grbl-servo -o drawing.nc
  loftsman plot drawing.svg --layers color --split-layers -o drawing.hpgl
  loftsman plot drawing.svg --device grbl-laser --power 900 --kerf 0.15 --inner-first -o cut.nc
  loftsman plot *.svg --format gcode -o jobs/";

impl PlotCommand {
    pub fn run(&self, thread_count: Option<NonZeroU16>) -> Result<()> {
        let settings = self.settings()?;
        threads::start(thread_count.or(settings.threads))?;
        let plotter = Plotter::new(settings, self.files.iter().chain(&self.job))?;
        let plot = |paths: &[PathBuf]| {
            let inputs = paths
                .iter()
                .map(|path| files::input(path))
                .collect::<Result<Vec<_>>>()?;
            let names = Vec::from_iter(paths.iter().map(|path| files::input_name(path)));
            plotter.plot(&names.join(", "), |job, progress| {
                job.run_with_progress(inputs, progress)
            })
        };
        if plotter.is_batch() {
            return batch::run(&self.files, |file| plot(&[file.into()]).map(drop));
        }
        // The process ends next, which frees a large drawing much sooner.
        plot(&self.files).map(std::mem::forget)
    }

    /// The job file's settings, if there is one, with the flags over them.
    fn settings(&self) -> Result<PlotSettings> {
        let flags = self.flags.settings()?;
        let Some(path) = &self.job else {
            return Ok(flags);
        };
        let mut settings = PlotSettings::from_toml(&files::read_text(path)?)
            .with_context(|| files::input_name(path))?;
        settings.resolve_files(path.parent().unwrap_or(Path::new("")));
        settings.override_with(&flags)?;
        Ok(settings)
    }
}
