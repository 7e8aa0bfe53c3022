//! Everything that goes to standard error.

use std::cell::RefCell;
use std::error::Error;
use std::fmt::{self, Write as _};
use std::io::{self, Write as _};
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use loftsman::job::{self, Message};
pub use loftsman::job::{counted, printable, short};

use crate::flags::as_flag;
use crate::given;

/// An error in the call itself, which exits with 2.
#[derive(Debug)]
pub struct WrongCall(pub String);

impl fmt::Display for WrongCall {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl Error for WrongCall {}

pub fn wrong_call(message: impl fmt::Display) -> anyhow::Error {
    WrongCall(message.to_string()).into()
}

/// One line. A closed standard error is no reason to fail.
pub fn say(line: &str) {
    let line = printable(line) + "\n";
    HELD_BACK.with_borrow_mut(|held| match held {
        Some(held) => held.push_str(&line),
        None => drop(io::stderr().write_all(line.as_bytes())),
    });
}

thread_local! {
    static HELD_BACK: RefCell<Option<String>> = const { RefCell::new(None) };
}

/// What `job` has to say, instead of saying it.
pub fn held_back(job: impl FnOnce()) -> String {
    HELD_BACK.set(Some(String::new()));
    job();
    HELD_BACK.take().unwrap_or_default()
}

/// Says each of a job's messages.
pub fn tell<'a>(messages: impl IntoIterator<Item = &'a Message>) {
    for message in messages {
        say(&message.spelled(&as_flag));
    }
}

/// Warns of those `flags` that are given, unless they are of use. `reason` completes the sentence
/// "--flag has no effect …".
pub fn warn_unless(is_used: bool, flags: &[&str], reason: &str) {
    let mut unused = flags.to_vec();
    unused.retain(|flag| !is_used && given::has(flag));
    tell(&Message::of_unused(&unused, reason));
}

/// Runs a step of the library that may add messages, and says them whether or not it fails.
pub fn telling<T>(
    step: impl FnOnce(&mut Vec<Message>) -> Result<T, job::Error>,
) -> anyhow::Result<T> {
    let mut messages = Vec::new();
    let outcome = step(&mut messages);
    tell(&messages);
    Ok(outcome?)
}

/// Says what a job had to say before it failed, and passes its error on.
pub fn after_telling(error: job::Error) -> anyhow::Error {
    tell(error.messages());
    error.into()
}

/// Says an error on one line, with its causes and what to try.
pub fn error(error: &(dyn Error + 'static)) {
    let causes = || std::iter::successors(Some(error), |&cause| cause.source());
    let mut text = String::from("error");
    let mut advice = None;
    for cause in causes() {
        // A job's error has its own causes and advice in its text.
        if let Some(error) = cause.downcast_ref::<job::Error>() {
            let _ = write!(text, ": {}", error.spelled(&as_flag));
            advice = None;
            break;
        }
        // Some errors quote their source.
        if !text.ends_with(&cause.to_string()) {
            let _ = write!(text, ": {cause}");
        }
        advice = advice.or_else(|| Some(job::advice_for(cause, &given::has)?.spelled(&as_flag)));
    }
    let of_system = || causes().find_map(|cause| advice_for_system(cause.downcast_ref()?));
    if let Some(advice) = advice.as_deref().or_else(of_system) {
        let _ = write!(text, "; {advice}");
    }
    say(&text);
}

fn advice_for_system(error: &io::Error) -> Option<&'static str> {
    Some(match error.kind() {
        io::ErrorKind::NotFound => "check the name, and put it in quotes if it has spaces",
        io::ErrorKind::PermissionDenied | io::ErrorKind::ReadOnlyFilesystem => {
            "check the permissions, or choose another place"
        }
        io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded | io::ErrorKind::FileTooLarge => {
            "make room, or choose another place"
        }
        io::ErrorKind::IsADirectory => "name a file, not a folder",
        _ => return None,
    })
}

/// Whether the fault is in the call itself.
pub fn is_wrong_call(error: &anyhow::Error) -> bool {
    let of_job = error.downcast_ref::<job::Error>();
    error.is::<WrongCall>() || of_job.is_some_and(|error| error.kind() == job::ErrorKind::Settings)
}

/// A bar that shows on a terminal only, and only once the work has proved long.
pub struct Progress {
    bar: ProgressBar,
    start: Instant,
}

impl Progress {
    const STEPS: f64 = 1000.0;

    pub fn new(label: &str) -> Self {
        let style = ProgressStyle::with_template("{msg} {wide_bar} {percent:>3}%")
            .unwrap_or_else(|_| ProgressStyle::default_bar());
        let is_shown = HELD_BACK.with_borrow(Option::is_none);
        let bar = if is_shown {
            ProgressBar::new(Self::STEPS as u64)
        } else {
            ProgressBar::hidden()
        };
        Self {
            bar: bar.with_style(style).with_message(printable(label)),
            start: Instant::now(),
        }
    }

    /// Shows what was held back.
    pub fn say_above(&self, report: &str) {
        self.bar
            .suspend(|| drop(io::stderr().write_all(report.as_bytes())));
    }

    /// A job's callback for progress. The command never cancels a job; a signal ends the process.
    pub fn callback(&self) -> impl Fn(f64) -> ControlFlow<()> {
        |fraction| {
            self.set(fraction);
            ControlFlow::Continue(())
        }
    }

    pub fn set(&self, share: f64) {
        if self.start.elapsed() > Duration::from_millis(300) {
            self.bar.set_position((share * Self::STEPS) as u64);
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
