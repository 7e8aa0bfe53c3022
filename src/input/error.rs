//! A fault in a text file.

use std::fmt;

/// A fault in a text file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TextError {
    /// The line, counted from 1, unless the cause names the place itself.
    pub line: Option<usize>,
    /// What is wrong.
    pub cause: String,
}

/// The limit on the text of a point list, a list of patches, a stroke font or a baseline, all of
/// which take many times their size in memory.
pub(crate) const MAX_TABLE_BYTES: usize = 64 << 20;

impl TextError {
    /// Fails if `text` is longer than `max_bytes`.
    pub(crate) fn check_size(text: &str, max_bytes: usize) -> Result<(), Self> {
        let cause = || {
            format!(
                "the text passes the limit of {} MiB for its kind",
                max_bytes >> 20
            )
        };
        if text.len() <= max_bytes {
            Ok(())
        } else {
            Err(Self {
                line: None,
                cause: cause(),
            })
        }
    }

    pub(crate) fn new(line: usize, cause: impl Into<String>) -> Self {
        Self {
            line: Some(line),
            cause: cause.into(),
        }
    }
}

impl fmt::Display for TextError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.line
            .iter()
            .try_for_each(|line| write!(f, "line {line}: "))?;
        f.write_str(&self.cause)
    }
}

impl std::error::Error for TextError {}
