//! `loftsman schema`, `loftsman completions` and `loftsman man`.

use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::{Args, Command};
use clap_complete::Shell;
use loftsman::job::{PlotSettings, Settings};

use crate::files::{self, Inputs, Outputs};
use crate::messages::wrong_call;

/// Print a JSON Schema with which an editor completes and checks job files
#[derive(Args)]
#[command(before_help = "\
Examples:
  loftsman schema
  loftsman schema > job.schema.json")]
pub struct SchemaCommand {}

impl SchemaCommand {
    pub fn run(&self) -> Result<()> {
        files::print(&PlotSettings::json_schema())
    }
}

/// Print a script with which a shell completes commands and flags
#[derive(Args)]
#[command(before_help = "\
Examples:
  loftsman completions bash > loftsman.bash
  loftsman completions zsh > _loftsman
  loftsman completions fish > loftsman.fish")]
pub struct CompletionsCommand {
    /// The shell
    shell: Shell,
}

impl CompletionsCommand {
    pub fn run(&self, mut root: Command) -> Result<()> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut root, "loftsman", &mut script);
        files::print(&String::from_utf8(script)?)
    }
}

/// Print a man page, or write all of them into a folder
#[derive(Args)]
#[command(before_help = "\
Examples:
  loftsman man plot > loftsman-plot.1
  loftsman man -o man1/")]
pub struct ManCommand {
    /// The command whose page to print [default: loftsman's own]
    command: Option<String>,
    /// The folder for all pages
    #[arg(short, long, value_name = "FOLDER", conflicts_with = "command")]
    output: Option<PathBuf>,
}

impl ManCommand {
    pub fn run(&self, root: Command) -> Result<()> {
        let mut root = root.disable_help_subcommand(true);
        root.build();
        let Some(folder) = &self.output else {
            let unknown = |name| {
                wrong_call(format!(
                    "there is no command {name:?}; see `loftsman --help`"
                ))
            };
            let find = |name| root.find_subcommand(name).ok_or_else(|| unknown(name));
            return files::print(&page(self.command.as_ref().map_or(Ok(&root), find)?)?);
        };
        std::fs::create_dir_all(folder).with_context(|| folder.display().to_string())?;
        let mut outputs = Outputs::new(Inputs::default());
        for command in root.get_subcommands().chain([&root]) {
            let name = command.get_display_name().unwrap_or(command.get_name());
            outputs.write_bytes(&folder.join(format!("{name}.1")), page(command)?.as_bytes())?;
        }
        outputs.commit()
    }
}

/// clap_mangen leaves out what stands before the help, so the examples are added.
fn page(command: &Command) -> Result<String> {
    let mut page = Vec::new();
    clap_mangen::Man::new(command.clone())
        .source(concat!("loftsman ", env!("CARGO_PKG_VERSION")))
        .render(&mut page)?;
    let examples = command
        .get_before_help()
        .map(ToString::to_string)
        .unwrap_or_default();
    let examples = examples
        .replace('\\', r"\e")
        .replace('-', r"\-")
        .replace('\'', r"\(aq")
        .replace("\n  ", "\n");
    Ok(String::from_utf8(page)?
        + &examples.replacen("Examples:", ".SH EXAMPLES\n.nf", 1)
        + "\n.fi\n")
}
