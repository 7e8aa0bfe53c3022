//! Why a job failed.

use std::fmt;

use super::advice::{IsGiven, advice_for};
use super::message::Message;
use super::phrase::{Phrase, Spelling, as_key, sentence};

type Cause = Box<dyn std::error::Error + Send + Sync>;

/// Whose fault an [`Error`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A setting is unknown, out of its range, or at odds with another one.
    Settings,
    /// An input can't be read or plotted, or an output can't be written.
    Failed,
    /// A check or a comparison ran to its end, and found what it was told to fail on.
    Verdict,
    /// The progress callback cancelled the job.
    Cancelled,
}

/// Why a job failed, with the file, the cause and what to try next.
///
/// [`source`](std::error::Error::source) gives the typed error of the stage that failed, if there is
/// one.
#[derive(Debug)]
pub struct Error(Box<Details>);

#[derive(Debug)]
struct Details {
    kind: ErrorKind,
    subject: Option<String>,
    text: Phrase,
    advice: Option<Phrase>,
    cause: Option<Cause>,
    messages: Vec<Message>,
}

impl Error {
    /// A failure with this cause. A front end reports a font that it can't open so.
    pub fn new(cause: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> Self {
        let cause: Cause = cause.into();
        let mut text = String::new();
        for link in chain(&*cause).map(ToString::to_string) {
            // Some errors quote their source.
            if !text.ends_with(&link) {
                text += if text.is_empty() { "" } else { ": " };
                text += &link;
            }
        }
        let mut error = Self::of_kind(ErrorKind::Failed, Phrase::plain(text));
        error.0.cause = Some(cause);
        error.advised(&|_| false)
    }

    pub(super) fn of_kind(kind: ErrorKind, text: Phrase) -> Self {
        Self(Box::new(Details {
            kind,
            subject: None,
            text,
            advice: None,
            cause: None,
            messages: Vec::new(),
        }))
    }

    /// A failure of the file that is called `subject`.
    pub(super) fn of_file(subject: &str, cause: impl Into<Cause>) -> Self {
        Self::new(cause).about(subject)
    }

    pub(super) fn in_settings(text: Phrase) -> Self {
        Self::of_kind(ErrorKind::Settings, text)
    }

    pub(super) fn verdict(text: impl fmt::Display) -> Self {
        Self::of_kind(ErrorKind::Verdict, Phrase::plain(text))
    }

    pub(super) fn cancelled() -> Self {
        Self::of_kind(ErrorKind::Cancelled, Phrase::plain("the job was cancelled"))
    }

    pub(super) fn about(mut self, subject: &str) -> Self {
        self.0.subject = Some(subject.into());
        self
    }

    pub(super) fn with_kind(mut self, kind: ErrorKind) -> Self {
        self.0.kind = kind;
        self
    }

    /// Chooses the advice again, so that it suggests no setting that is given.
    pub(super) fn advised(mut self, is_given: IsGiven<'_>) -> Self {
        let causes = self
            .0
            .cause
            .as_deref()
            .into_iter()
            .flat_map(|cause| chain(cause));
        self.0.advice = causes
            .filter_map(|cause| advice_for(cause, is_given))
            .next();
        self
    }

    pub(super) fn after(mut self, messages: Vec<Message>) -> Self {
        self.0.messages = messages;
        self
    }

    /// Whose fault it is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The name of the file that it concerns, if any.
    pub fn subject(&self) -> Option<&str> {
        self.0.subject.as_deref()
    }

    /// What went wrong.
    pub fn text(&self) -> &Phrase {
        &self.0.text
    }

    /// What to try.
    pub fn advice(&self) -> Option<&Phrase> {
        self.0.advice.as_ref()
    }

    /// What the job had to say before it failed. A warning often explains the failure.
    pub fn messages(&self) -> &[Message] {
        &self.0.messages
    }

    /// The subject, the text and the advice on one line, with settings in a front end's spelling.
    pub fn spelled(&self, spelling: Spelling<'_>) -> String {
        sentence(self.subject(), self.text(), self.advice(), spelling)
    }

    /// The same without the advice, for a report.
    pub(super) fn without_advice(&self) -> String {
        sentence(self.subject(), self.text(), None, &as_key)
    }
}

/// An error and its sources in turn.
fn chain<'a>(
    error: &'a (dyn std::error::Error + 'static),
) -> impl Iterator<Item = &'a (dyn std::error::Error + 'static)> {
    std::iter::successors(Some(error), |error| error.source())
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.spelled(&as_key))
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        Some(self.0.cause.as_deref()?)
    }
}
