//! The `loftsman` command: flags, files and messages. The geometry is the library's.

mod advice;
mod batch;
mod commands;
mod delivery;
mod files;
mod flags;
mod given;
mod interrupt;
mod job;
mod messages;
mod summary;
mod unused;

use std::path::Path;
use std::process::ExitCode;

use clap::error::{ContextKind, ContextValue};
use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use commands::{check, devices, diff, glyph, manual, patch, path, plot, spline, text};
use messages::WrongCall;

/// Bézier curves, SVG paths and font outlines, plotted within a proven tolerance.
#[derive(Parser)]
#[command(version, before_help = EXAMPLES, max_term_width = 110)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// How many cores to use. The results don't depend on it [default: all]
    #[arg(long, global = true, value_name = "COUNT", help_heading = "Speed", value_parser = clap::value_parser!(u16).range(1..=1024))]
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
    } else if flags::font::has_font_extension(path) {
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
    let call = Vec::from_iter(std::env::args_os());
    let matches = Cli::command()
        .try_get_matches_from(&call)
        .unwrap_or_else(|error| with_command_for_file(error).exit());
    let cli = match job::with_job(Cli::command(), &call, matches) {
        Ok(matches) => {
            given::record(&Cli::command(), &matches);
            Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit())
        }
        Err(error) => {
            messages::error(&error);
            return ExitCode::FAILURE;
        }
    };
    // Clips within clips are followed by recursion.
    let pool = rayon::ThreadPoolBuilder::new()
        .stack_size(16 << 20)
        .num_threads(cli.threads.unwrap_or(0).into());
    if let Err(error) = pool.build_global() {
        messages::say(&format!("error: {error}; try --threads 1"));
        return ExitCode::FAILURE;
    }
    let outcome = match cli.command {
        Command::Plot(command) => command.run(),
        Command::Path(command) => command.run(),
        Command::Glyph(command) => command.run(),
        Command::Check(command) => command.run(),
        Command::Diff(command) => command.run(),
        Command::Text(command) => command.run(),
        Command::Spline(command) => command.run(),
        Command::Patch(command) => command.run(),
        Command::Devices(command) => command.run(),
        Command::Completions(command) => command.run(Cli::command()),
        Command::Man(command) => command.run(Cli::command()),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,

        Err(error) => {
            messages::error(&error);
            ExitCode::from(if error.is::<WrongCall>() { 2 } else { 1 })
        }
    }
}
