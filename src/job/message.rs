//! What a job has to say that doesn't stop it.

use std::fmt;

use super::advice::{self, IsGiven};
use super::phrase::{Phrase, Spelling, as_key, sentence};
use crate::drawing::{Warning, WarningKind};
use crate::output::Caution;

/// How much a [`Message`] matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Level {
    /// The job did as it was asked, and tells what that came to.
    Note,
    /// The result may not be what was meant.
    Warning,
}

/// A note or a warning, with what to try next.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Message {
    /// How much it matters.
    pub level: Level,
    /// The name of the input that it concerns. A message about the settings alone has none.
    pub subject: Option<String>,
    /// The kind of fault, if it is one of a drawing.
    pub kind: Option<WarningKind>,
    /// What happened.
    pub text: Phrase,
    /// What to try. It suggests no setting that the job already has.
    pub advice: Option<Phrase>,
}

impl Message {
    pub(super) fn warning(subject: Option<&str>, text: Phrase) -> Self {
        Self {
            level: Level::Warning,
            subject: subject.map(String::from),
            kind: None,
            text,
            advice: None,
        }
    }

    pub(super) fn note(subject: Option<&str>, text: impl fmt::Display) -> Self {
        Self {
            level: Level::Note,
            ..Self::warning(subject, Phrase::plain(text))
        }
    }

    /// The message for a warning of the file that is called `subject`. `is_given` tells which
    /// settings the user has given already, by their names.
    pub fn of_warning(subject: &str, warning: &Warning, is_given: &dyn Fn(&str) -> bool) -> Self {
        Self {
            kind: Some(warning.kind),
            advice: advice::for_warning(warning.kind, is_given).map(Phrase::template),
            ..Self::warning(Some(subject), Phrase::plain(warning))
        }
    }

    pub(super) fn of_caution(subject: &str, caution: &Caution, is_given: IsGiven<'_>) -> Self {
        Self {
            advice: Some(Phrase::template(advice::for_caution(caution, is_given))),
            ..Self::warning(Some(subject), Phrase::plain(caution))
        }
    }

    /// Warns that these settings have no effect, unless there are none. `reason` completes that
    /// sentence, and names other settings in backticks.
    pub fn of_unused(settings: &[&str], reason: &str) -> Option<Self> {
        let subject = match settings {
            [] => return None,
            [one] => format!("`{one}` has"),
            [some @ .., last] => format!("`{}` and `{last}` have", some.join("`, `")),
        };
        let text = Phrase::template(&format!("{subject} no effect {reason}"));
        Some(Self::warning(None, text))
    }

    /// The whole message on one line, with its settings in a front end's spelling.
    pub fn spelled(&self, spelling: Spelling<'_>) -> String {
        let level = match self.level {
            Level::Note => "note",
            Level::Warning => "warning",
        };
        let rest = sentence(
            self.subject.as_deref(),
            &self.text,
            self.advice.as_ref(),
            spelling,
        );
        format!("{level}: {rest}")
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.spelled(&as_key))
    }
}
