//! Outputs that are not plots: reports, pictures and plain text.

use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::Args;
use loftsman::output::Picture;

use super::output::OutputFlags;
use crate::files::{self, Inputs, Outputs};
use crate::given::warn_unless;
use crate::messages::wrong_call;

/// Where a report goes.
#[derive(Args)]
pub struct ReportFlags {
    /// A file to write, or - for standard output; may repeat. The extension chooses the format
    #[arg(short, long = "output", value_name = "OUT")]
    outputs: Vec<PathBuf>,
    /// The format for standard output, and for names with no known extension [default: txt]
    #[arg(long)]
    format: Option<String>,
    /// The same as --format json
    #[arg(long, conflicts_with = "format")]
    json: bool,
}

impl ReportFlags {
    /// Each output, and which of `choices` it is.
    pub fn targets(&self, choices: &[&'static str]) -> Result<Vec<(&Path, &'static str)>> {
        let asked = self.format.as_deref().or(self.json.then_some("json"));
        let target = |path| {
            Ok((
                path,
                kind(
                    path,
                    asked.or(files::is_standard(path).then_some("txt")),
                    choices,
                )?,
            ))
        };
        let paths = or_standard(&self.outputs).into_iter();
        let targets = paths.map(target).collect::<Result<Vec<_>>>()?;
        let is_asked = |kind: &str| asked.is_none_or(|asked| kind.eq_ignore_ascii_case(asked));
        warn_unless(
            targets.iter().any(|target| is_asked(target.1)),
            &["format", "json"],
            "where each output's extension names another format",
        );
        Ok(targets)
    }
}

/// The outputs that were named, or else standard output.
pub fn or_standard(paths: &[PathBuf]) -> Vec<&Path> {
    if paths.is_empty() {
        vec![Path::new("-")]
    } else {
        paths.iter().map(PathBuf::as_path).collect()
    }
}

/// Which of `choices` an output is, by its extension or else by `--format`.
pub fn kind<'a>(path: &Path, format: Option<&str>, choices: &[&'a str]) -> Result<&'a str> {
    let find = |name: &str| {
        choices
            .iter()
            .find(|choice| choice.eq_ignore_ascii_case(name))
            .copied()
    };
    let by_extension = path
        .extension()
        .and_then(|extension| find(extension.to_str()?));
    by_extension.or_else(|| find(format?)).ok_or_else(|| {
        wrong_call(format!(
            "{}: this output can be {}; end its name so, or give --format",
            path.display(),
            choices.join(", ")
        ))
    })
}

pub fn write_text(paths: &[PathBuf], inputs: &[PathBuf], text: &str) -> Result<()> {
    let mut outputs = Outputs::new(Inputs::new(inputs));
    or_standard(paths)
        .into_iter()
        .try_for_each(|path| outputs.write_bytes(path, text.as_bytes()))?;
    outputs.commit()
}

pub fn write(picture: &Picture, flags: &OutputFlags, inputs: &[PathBuf]) -> Result<()> {
    let mut outputs = Outputs::new(Inputs::new(inputs));
    for path in or_standard(&flags.outputs) {
        let is_png = kind(path, flags.format.as_deref(), &["svg", "png"])? == "png";
        outputs.write_bytes(
            path,
            &if is_png {
                picture.to_png(flags.preview_size)?
            } else {
                picture.to_svg().into_bytes()
            },
        )?;
    }
    outputs.commit()
}
