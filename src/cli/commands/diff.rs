//! `loftsman diff`.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use loftsman::job::{DiffJob, DiffSettings};

use crate::files::{self, Inputs};
use crate::flags::Flags;
use crate::fonts;
use crate::messages::{self, Progress};

/// List the glyphs that changed between two versions of a font, by how far they moved; report as
/// .txt, .json or .html
#[derive(Args)]
#[command(before_help = EXAMPLES)]
pub struct DiffCommand {
    /// The older font: a file, a source, or the name of an installed family
    older: PathBuf,
    /// The newer font
    newer: PathBuf,
    #[command(flatten)]
    flags: Flags<DiffSettings>,
}

const EXAMPLES: &str = "\
Examples:
  loftsman diff Old.otf New.otf
  loftsman diff Old.ttf New.ttf --var wght=700 -o changes.html
  loftsman diff Family.designspace New.ttf --threshold 2 --json";

impl DiffCommand {
    pub fn run(&self) -> Result<()> {
        let job = DiffJob::new(&self.flags.settings()?)?;
        let older = fonts::find(&self.older)?.open()?;
        let newer = fonts::find(&self.newer)?.open()?;
        let label = files::input_name(&newer.name);
        let outcome = job.run_with_progress(&older, &newer, &Progress::new(&label).callback())?;
        messages::tell(outcome.messages());
        let inputs = [&older, &newer].into_iter().flat_map(fonts::files_of);
        files::write_all(&outcome.outputs(), Inputs::new(inputs))?;
        Ok(outcome.verdict()?)
    }
}
