//! The job that finds the faults of fonts, and its reports.

mod annotations;
mod findings;
mod github;
mod json;
mod pages;
mod run;
mod sarif;
mod settings;
mod text;

pub use findings::{CheckedFont, ListedFinding, UnreadFont};
pub use run::{CheckJob, CheckOutcome};
pub use settings::{CheckSettings, Threshold};
