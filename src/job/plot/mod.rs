//! The job that turns drawings into programs for a machine, and into other files.

mod job_file;
mod layers;
mod options;
mod outcome;
mod readers;
mod run;
mod settings;
mod setup;
mod summary;
mod unused;
mod values;

pub use outcome::PlotOutcome;
pub use run::PlotJob;
pub use settings::PlotSettings;
pub use values::{LayerChange, Mirror, PenChoice, Resume, StrokeFontChoice};
