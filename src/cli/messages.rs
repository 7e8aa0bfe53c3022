//! Everything that goes to standard error.

use std::cell::RefCell;
use std::fmt::{self, Write as _};
use std::io::{self, Write as _};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use loftsman::drawing::Warnings;
use loftsman::output::Caution;

use crate::advice;

/// An error in the call itself, which exits with 2.
#[derive(Debug)]
pub struct WrongCall(pub String);

impl fmt::Display for WrongCall {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for WrongCall {}

pub fn wrong_call(message: impl fmt::Display) -> anyhow::Error {
    WrongCall(message.to_string()).into()
}

/// Text with its control characters spelled out, so that a name can't command the terminal.
pub fn printable(text: &str) -> String {
    let reorders =
        |character| matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let mut safe = String::with_capacity(text.len());
    for character in text.chars() {
        if character.is_control() || reorders(character) {
            safe.extend(character.escape_default())
        } else {
            safe.push(character)
        }
    }
    safe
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

pub fn error(error: &anyhow::Error) {
    let mut text = String::from("error");
    for cause in error.chain().map(ToString::to_string) {
        // Some errors quote their source.
        if !text.ends_with(&cause) {
            let _ = write!(text, ": {cause}");
        }
    }
    if let Some(advice) = error.chain().find_map(advice::for_error) {
        let _ = write!(text, "; {advice}");
    }
    say(&text);
}

pub fn warnings(source: &str, warnings: &Warnings) {
    for warning in warnings.iter() {
        let advice = advice::for_warning(warning.kind)
            .map(|advice| format!("; {advice}"))
            .unwrap_or_default();
        say(&format!("warning: {source}: {warning}{advice}"));
    }
}

pub fn caution(source: &str, caution: &Caution) {
    let advice = advice::for_caution(caution)
        .map(|advice| format!("; {advice}"))
        .unwrap_or_default();
    say(&format!("warning: {source}: {caution}{advice}"));
}

/// A number with at most two decimals.
pub fn short(value: f64) -> f64 {
    (value * 100.0).round() / 100.0 + 0.0
}

/// Runs work that catches another crate's panics and reports them as errors, without the note
/// that each panic would print.
pub fn with_quiet_panics<T>(work: impl FnOnce() -> T) -> T {
    let usual = std::panic::take_hook();
    std::panic::set_hook(Box::new(|_| {}));
    let outcome = work();
    std::panic::set_hook(usual);
    outcome
}

pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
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
