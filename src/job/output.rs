//! The files that a job gives.

use std::fmt;
use std::io::Write;
use std::path::{Path, PathBuf};

use super::error::Error;

type Content<'a> = Box<dyn Fn(&mut dyn Write) -> Result<(), Error> + 'a>;

/// One of a job's results, under the name that its settings gave it. The name `-` stands for
/// standard output.
///
/// A plot's bytes are made only when they are asked for, so a large program can go to its file
/// without ever being held whole.
pub struct Output<'a> {
    name: PathBuf,
    content: Content<'a>,
}

impl<'a> Output<'a> {
    pub(super) fn new(
        name: PathBuf,
        content: impl Fn(&mut dyn Write) -> Result<(), Error> + 'a,
    ) -> Self {
        Self {
            name,
            content: Box::new(content),
        }
    }

    pub(super) fn of_bytes(name: &Path, bytes: &'a [u8]) -> Self {
        Self::new(name.into(), |out| out.write_all(bytes).map_err(Error::new))
    }

    /// The name.
    pub fn name(&self) -> &Path {
        &self.name
    }

    /// Writes the content. `out` needs no buffer of its own.
    ///
    /// # Errors
    ///
    /// If `out` fails, or the format can't hold the plot. The latter is found before the first byte.
    pub fn write(&self, out: &mut dyn Write) -> Result<(), Error> {
        (self.content)(out)
    }

    /// The content.
    ///
    /// # Errors
    ///
    /// If the format can't hold the plot.
    pub fn bytes(&self) -> Result<Vec<u8>, Error> {
        let mut bytes = Vec::new();
        self.write(&mut bytes)?;
        Ok(bytes)
    }
}

impl fmt::Debug for Output<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Output")
            .field("name", &self.name)
            .finish_non_exhaustive()
    }
}
