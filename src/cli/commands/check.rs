//! `loftsman check`.

use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::Args;
use loftsman::job::{self, CheckJob, CheckSettings, Resources, UnreadFont};

use crate::files::{self, Inputs};
use crate::flags::Flags;
use crate::fonts::{self, Found};
use crate::messages::{self, Progress, wrong_call};

/// Find the faults in a font's outlines, most visible first; report as .txt, .json, .html, .sarif
/// or `--format github`
#[derive(Args)]
#[command(before_help = EXAMPLES)]
pub struct CheckCommand {
    /// Font files, sources (.ufo, .designspace, .glyphs), or the name of an installed family. A
    /// last word that names no font is taken as --text
    #[arg(value_name = "FONT", required = true)]
    fonts: Vec<PathBuf>,
    #[command(flatten)]
    flags: Flags<CheckSettings>,
}

const EXAMPLES: &str = "\
Examples:
  loftsman check Font.otf
  loftsman check *.otf --json
  loftsman check Variable.ttf --sweep --fail-on error -o report.html -o -
  loftsman check Family.designspace --sweep --baseline known.toml --format github
  loftsman check Font.otf Hamburg --only kink,inflection --threshold kink=0.5 --json";

impl CheckCommand {
    pub fn run(&self) -> Result<()> {
        let mut settings = self.flags.settings()?;
        let names = self.font_names(&mut settings)?;
        let mut resources = Resources::default();
        // The job itself says what to do about a baseline that is missing.
        for path in settings
            .baseline
            .iter()
            .filter(|path| path.exists() || files::is_standard(path))
        {
            resources.files.push(files::input(path)?);
        }
        let job = CheckJob::new(&settings, &resources)?.with_repository_paths(from_working_folder);

        let mut inputs = Vec::from_iter(
            settings
                .baseline
                .clone()
                .filter(|_| !settings.update_baseline),
        );
        let open = |name: &PathBuf| {
            let font = fonts::find(name).and_then(Found::open).map_err(|error| {
                let error = error.downcast().unwrap_or_else(job::Error::new);
                UnreadFont::new(name, error)
            })?;
            inputs.extend(fonts::files_of(&font));
            Ok(font)
        };
        let label = if let [name] = names {
            files::input_name(name)
        } else {
            "fonts".into()
        };
        let outcome =
            job.run_with_progress(names.iter().map(open), &Progress::new(&label).callback());
        let outcome = outcome.map_err(messages::after_telling)?;
        messages::tell(outcome.messages());
        files::write_all(&outcome.outputs(), Inputs::new(inputs))?;

        if outcome.font_count() == 1 {
            return Ok(outcome.into_failures().pop().map_or(Ok(()), Err)?);
        }
        let verdict = outcome.verdict();
        outcome
            .into_failures()
            .iter()
            .for_each(|failure| messages::error(failure));
        Ok(verdict?)
    }

    /// The words that name fonts. A last one that doesn't becomes the text to check.
    fn font_names(&self, settings: &mut CheckSettings) -> Result<&[PathBuf]> {
        match self.fonts.split_last() {
            Some((last, names))
                if settings.text.is_none()
                    && !names.is_empty()
                    && !fonts::names_a_font_file(last) =>
            {
                let text = last
                    .to_str()
                    .ok_or_else(|| wrong_call("the text is not UTF-8"))?;
                if settings.glyphs.all {
                    return Err(wrong_call(format!(
                        "--all can't be used with the text {text:?}"
                    )));
                }
                settings.text = Some(text.into());
                Ok(names)
            }
            _ => Ok(&self.fonts),
        }
    }
}

/// A code host's job starts at the root of its repository, so this is the path that it wants.
fn from_working_folder(path: &Path) -> PathBuf {
    let here = std::env::current_dir()
        .and_then(std::fs::canonicalize)
        .unwrap_or_default();
    let whole = path.canonicalize().unwrap_or_else(|_| path.into());
    whole.strip_prefix(here).unwrap_or(&whole).into()
}
