//! The `loftsman` command: flags, files and messages. All decisions are the library's.

mod batch;
mod commands;
mod files;
mod flags;
mod fonts;
mod given;
mod interrupt;
mod messages;
mod numbers;
mod plotting;
mod sources;
mod threads;

use std::num::NonZeroU16;
use std::path::Path;
use std::process::ExitCode;

use clap::error::{ContextKind, ContextValue};
use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use commands::{check, devices, diff, glyph, manual, patch, path, plot, spline, text};

/// Bézier curves, SVG paths and font outlines, plotted within a proven tolerance.
#[derive(Parser)]
#[command(version, before_help = EXAMPLES, max_term_width = 110)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// How many cores to use. The results don't depend on it [default: all]
    #[arg(long, global = true, value_name = "COUNT", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

const EXAMPLES: &str = "\
Examples:
  loftsman plot drawing.svg -o drawing.gcode -o preview.png
  loftsman text Hello -o hello.gcode
  loftsman check Font.otf -o report.html
  loftsman path 'M0 0C10 20 30 20 40 0' --flatten
  loftsman devices grbl-servo > my-plotter.toml";

#[derive(Subcommand)]
enum Command {
    Plot(Box<plot::PlotCommand>),
    Path(Box<path::PathCommand>),
    Glyph(Box<glyph::GlyphCommand>),
    Check(Box<check::CheckCommand>),
    Diff(Box<diff::DiffCommand>),
    Text(Box<text::TextCommand>),
    Spline(Box<spline::SplineCommand>),
    Patch(Box<patch::PatchCommand>),
    Devices(devices::DevicesCommand),
    Schema(manual::SchemaCommand),
    Completions(manual::CompletionsCommand),
    Man(manual::ManCommand),
}

/// Adds the command that reads a file, if the call names a file where a command should be.
fn with_command_for_file(mut error: clap::Error) -> clap::Error {
    let Some(ContextValue::String(word)) = error.get(ContextKind::InvalidSubcommand) else {
        return error;
    };
    let path = Path::new(word);
    let name = messages::printable(word);
    let tip = if path.extension().is_none() && !path.is_file() {
        return error;
    } else if fonts::has_font_extension(path) {
        format!(
            "`loftsman glyph {name}` shows this font, and `loftsman check {name}` finds its faults"
        )
    } else {
        format!("to plot this drawing, run `loftsman plot {name}`")
    };
    error.remove(ContextKind::SuggestedSubcommand);
    error.insert(
        ContextKind::Suggested,
        ContextValue::StyledStrs(vec![tip.into()]),
    );
    error
}

fn main() -> ExitCode {
    let mut command = Cli::command();
    let matches = command
        .try_get_matches_from_mut(std::env::args_os())
        .unwrap_or_else(|error| with_command_for_file(error).exit());
    given::record(&command, &matches);
    let cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    match run(cli) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            messages::error(error.as_ref());
            ExitCode::from(if messages::is_wrong_call(&error) {
                2
            } else {
                1
            })
        }
    }
}

fn run(cli: Cli) -> anyhow::Result<()> {
    let thread_count = cli.threads.and_then(NonZeroU16::new);
    // A plot's job file may have a number of threads too, so that command starts them itself.
    if !matches!(cli.command, Command::Plot(_)) {
        threads::start(thread_count)?;
    }
    match cli.command {
        Command::Plot(command) => command.run(thread_count),
        Command::Path(command) => command.run(),
        Command::Glyph(command) => command.run(),
        Command::Check(command) => command.run(),
        Command::Diff(command) => command.run(),
        Command::Text(command) => command.run(),
        Command::Spline(command) => command.run(),
        Command::Patch(command) => command.run(),
        Command::Devices(command) => command.run(),
        Command::Schema(command) => command.run(),
        Command::Completions(command) => command.run(Cli::command()),
        Command::Man(command) => command.run(Cli::command()),
    }
}
