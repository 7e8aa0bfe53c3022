//! What every command that plots does around the library's job: it gathers the files that the job
//! needs, and writes and tells what comes of it.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use loftsman::job::{self, Message, PlotJob, PlotOutcome, PlotSettings, Resources};

use crate::files::{self, Inputs};
use crate::flags::PlotFlags;
use crate::messages::{self, Progress, warn_unless};

/// A job, and the files that its outputs must not replace.
pub struct Plotter {
    job: PlotJob,
    inputs: Inputs,
    is_quiet: bool,
    has_outputs: bool,
}

impl Plotter {
    /// Checks the settings, says their warnings and makes the folders for the outputs. `inputs` are
    /// the files that the command reads besides those that the settings name.
    pub fn new<'a>(
        mut settings: PlotSettings,
        inputs: impl IntoIterator<Item = &'a PathBuf>,
    ) -> Result<Self> {
        mark_folders(&mut settings);
        let mut resources = Resources::default();
        resources.loads_installed_fonts = true;
        for name in settings.resource_names() {
            // The job loads a folder of fonts itself, and lists the devices if one is not known.
            let is_font_folder = name.is_dir() && settings.font.contains(name);
            let is_unknown_device = settings.device.as_ref() == Some(name)
                && name.extension().is_none()
                && !name.exists();
            if !is_font_folder && !is_unknown_device {
                resources.files.push(files::input(name)?);
            }
        }
        let job = PlotJob::new(&settings, &resources)?;
        messages::tell(job.messages());
        for folder in job.folders() {
            std::fs::create_dir_all(folder).with_context(|| folder.display().to_string())?;
        }
        let named = resources.files.iter().map(|file| file.name.clone());
        Ok(Self {
            inputs: Inputs::new(inputs.into_iter().cloned().chain(named)),
            is_quiet: settings.quiet,
            has_outputs: !settings.output.is_empty()
                || settings.format.is_some()
                || settings.stats.is_some()
                || settings.frame.is_some(),
            job,
        })
    }

    /// Whether the outputs are folders, so that each input is plotted by itself.
    pub fn is_batch(&self) -> bool {
        !self.job.folders().is_empty()
    }

    /// Runs the job as `run` says, under a progress bar with this label, and delivers its outcome.
    /// That is handed back, so that a caller whose process ends next need not wait for it to be
    /// freed.
    pub fn plot(
        &self,
        label: &str,
        run: impl FnOnce(&PlotJob, job::Progress<'_>) -> Result<PlotOutcome, job::Error>,
    ) -> Result<PlotOutcome> {
        let outcome = run(&self.job, &Progress::new(label).callback());
        // The job's own messages come first in each run, and have been said.
        let tell = |all: &[Message]| messages::tell(all.iter().skip(self.job.messages().len()));
        let outcome = outcome.inspect_err(|error| tell(error.messages()))?;
        tell(outcome.messages());
        files::write_all(&outcome.outputs(), self.inputs.clone())?;
        if !self.is_quiet {
            outcome
                .summary()
                .iter()
                .for_each(|line| messages::say(line));
            if !self.has_outputs {
                messages::say("Nothing was written; name an output with -o.");
            }
        }
        Ok(outcome)
    }
}

/// Ends the name of each output that is an existing folder in a slash, by which the job knows one.
fn mark_folders(settings: &mut PlotSettings) {
    let names = settings
        .output
        .iter_mut()
        .chain(&mut settings.stats)
        .chain(&mut settings.frame);
    for name in names.filter(|name| !files::is_standard(name) && name.is_dir()) {
        name.push(Path::new(""));
    }
}

/// Warns of every plotting flag but those that are `used`, for a call that makes no plot.
pub fn warn_without_a_plot(flags: &PlotFlags, used: &[&str], reason: &str) {
    let mut names = flags.names();
    names.retain(|name| !used.contains(name) && !["output", "format", "quiet"].contains(name));
    warn_unless(false, &names, reason);
}

/// Warns of `--dpi` in a command that reads no drawing, unless one of its words is in pixels.
pub fn warn_of_unused_dpi() {
    let mut words = std::env::args_os().skip(1);
    let has_pixels = words.any(|word| word.to_string_lossy().to_lowercase().contains("px"));
    warn_unless(has_pixels, &["dpi"], "without a length in px");
}
