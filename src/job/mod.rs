//! Whole jobs, from bytes to bytes: a plot, a font check and a comparison of two fonts.
//!
//! A job takes [`Settings`] and the bytes of its inputs, and gives named [`Output`]s, figures and
//! [`Message`]s. It opens no file and prints nothing, so the command and every other front end only
//! gather settings and show results.
//!
//! ```
//! use loftsman::job::{Input, PlotJob, PlotSettings, Resources, Settings};
//!
//! let mut settings = PlotSettings::default();
//! settings.set("device", "grbl-laser")?;
//! settings.set("kerf", "0.2mm")?;
//! settings.inner_first = true;
//! settings.output.push("plate.nc".into());
//!
//! let svg = "<svg width='40mm' height='40mm' viewBox='0 0 40 40'><circle cx='20' cy='20' r='9'/></svg>";
//! let job = PlotJob::new(&settings, &Resources::default())?;
//! let outcome = job.run([Input::new("plate.svg", svg)])?;
//! assert!(outcome.outputs()[0].bytes()?.starts_with(b"G21"));
//! assert_eq!(outcome.estimate().total.ink.round(), 57.0);
//! # Ok::<(), loftsman::job::Error>(())
//! ```
//!
//! | Job | Settings | Result |
//! |---|---|---|
//! | [`PlotJob`] | [`PlotSettings`] | [`PlotOutcome`] |
//! | [`CheckJob`] | [`CheckSettings`] | [`CheckOutcome`] |
//! | [`DiffJob`] | [`DiffSettings`] | [`DiffOutcome`] |

mod advice;
mod error;
mod files;
mod font;
mod message;
mod output;
mod phrase;
mod plot;
mod settings;
mod words;

pub use advice::advice_for;
pub use error::{Error, ErrorKind};
pub use files::{Input, Resources};
pub use font::*;
pub use message::{Level, Message};
pub use output::Output;
pub use phrase::{Phrase, Spelling};
pub use plot::*;
pub use settings::{Choice, Kind, Setting, Settings};
pub use words::printable;
// The command words its own messages with these. They are not part of the interface.
#[doc(hidden)]
pub use words::{counted, short};

#[doc(inline)]
pub use crate::job_file::{JobEntry, JobFile};

/// Is told the fraction of a job that is done, from 0 to 1, and cancels the job by answering
/// `Break`. It is only ever called on the thread that runs the job.
pub type Progress<'a> = &'a dyn Fn(f64) -> std::ops::ControlFlow<()>;
