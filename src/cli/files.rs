//! Reading inputs, and writing outputs so that a failure leaves existing files whole.

use std::collections::{BTreeMap, HashSet};
use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result};
use loftsman::input::{DecodeError, MAX_INPUT_BYTES};
use loftsman::job::{Input, Output};

use crate::interrupt;
use crate::messages::{self, wrong_call};

/// Whether a path stands for standard input or output.
pub fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

/// An input's name in messages.
pub fn input_name(path: &Path) -> String {
    Input::title(path)
}

/// The bytes of a file, or of standard input for `-`.
pub fn read(path: &Path) -> Result<Vec<u8>> {
    let read = || {
        let limit = MAX_INPUT_BYTES as u64 + 1;
        let mut bytes = Vec::new();
        if is_standard(path) {
            io::stdin().lock().take(limit).read_to_end(&mut bytes)?;
        } else {
            let file = File::open(path)?;
            bytes.reserve_exact(file.metadata()?.len().min(limit) as usize);
            file.take(limit).read_to_end(&mut bytes)?;
        }
        anyhow::ensure!(bytes.len() <= MAX_INPUT_BYTES, DecodeError::TooLarge);
        Ok(bytes)
    };
    read().with_context(|| input_name(path))
}

/// The same under the file's name, for a job.
pub fn input(path: &Path) -> Result<Input> {
    Ok(Input::new(path, read(path)?))
}

/// The text of a file, however it was saved.
pub fn read_text(path: &Path) -> Result<String> {
    let input = input(path)?;
    messages::telling(|messages| input.text(messages))
}

/// Writes a job's outputs, all or none.
pub fn write_all(results: &[Output<'_>], inputs: Inputs) -> Result<()> {
    let mut outputs = Outputs::new(inputs);
    for result in results {
        outputs.write(result.name(), |out| Ok(result.write(out)?))?;
    }
    outputs.commit()
}

/// Writes a result to standard output.
pub fn print(text: &str) -> Result<()> {
    Outputs::new(Inputs::default()).write_bytes(Path::new("-"), text.as_bytes())
}

/// The files that a call reads, which none of its outputs may replace.
#[derive(Clone, Default)]
pub struct Inputs(Arc<HashSet<PathBuf>>);

impl Inputs {
    pub fn new(paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Self {
        // Where the system tells, this finds the file that standard input comes from.
        let place = |path: &Path| {
            fs::canonicalize(if is_standard(path) {
                Path::new("/dev/stdin")
            } else {
                path
            })
        };
        let places = paths
            .into_iter()
            .filter_map(|path| place(path.as_ref()).ok());
        Self(Arc::new(places.filter(|place| place.is_file()).collect()))
    }
}

/// Outputs that are written beside their places, and moved there only once all are complete.
pub struct Outputs {
    inputs: Inputs,
    /// The temporary file for each place.
    staged: BTreeMap<PathBuf, PathBuf>,
}

impl Outputs {
    pub fn new(inputs: Inputs) -> Self {
        Self {
            inputs,
            staged: BTreeMap::new(),
        }
    }

    /// Writes one output. Standard output, pipes and devices can't be staged, and get theirs at
    /// once.
    pub fn write(
        &mut self,
        path: &Path,
        content: impl FnOnce(&mut dyn Write) -> Result<()>,
    ) -> Result<()> {
        if is_standard(path) {
            return buffered(io::stdout().lock(), content).context("standard output");
        }
        // A link is written through, not replaced.
        let place = fs::canonicalize(path)
            .or_else(|_| std::path::absolute(path))
            .with_context(|| format!("the output {path:?}"))?;
        if self.staged.contains_key(&place) {
            return Err(wrong_call(format!(
                "{} is named twice; give each output its own name",
                path.display()
            )));
        }
        if self.inputs.0.contains(&place) {
            return Err(wrong_call(format!(
                "{} is an input; choose another name for the output",
                path.display()
            )));
        }
        self.stage(place, content)
            .with_context(|| path.display().to_string())
    }

    pub fn write_bytes(&mut self, path: &Path, bytes: &[u8]) -> Result<()> {
        self.write(path, |out| Ok(out.write_all(bytes)?))
    }

    fn stage(
        &mut self,
        place: PathBuf,
        content: impl FnOnce(&mut dyn Write) -> Result<()>,
    ) -> Result<()> {
        let existing = fs::metadata(&place).ok();
        if existing
            .as_ref()
            .is_some_and(|existing| !existing.is_file())
        {
            return buffered(File::options().write(true).open(&place)?, content);
        }
        if existing
            .as_ref()
            .is_some_and(|existing| existing.permissions().readonly())
        {
            return Err(
                io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only").into(),
            );
        }
        let folder = place.parent().unwrap_or(&place);
        anyhow::ensure!(
            folder.is_dir(),
            "there is no folder {}; make it first",
            folder.display()
        );
        let file = {
            let mut unfinished = interrupt::unfinished();
            // `create_new` gives the permissions of an ordinary file, where a temporary one would
            // be private.
            let made = tempfile::Builder::new()
                .prefix(".loftsman-")
                .make_in(folder, |path| File::create_new(path))?;
            let (file, temporary) = made.keep()?;
            unfinished.insert(temporary.clone());
            self.staged.insert(place, temporary);
            file
        };
        buffered(&file, content)?;
        if let Some(existing) = existing {
            file.set_permissions(existing.permissions())?;
            file.sync_all()?;
        }
        Ok(())
    }

    /// Moves every output into its place. A signal comes before all of that or after it.
    pub fn commit(self) -> Result<()> {
        let _unfinished = interrupt::unfinished();
        self.staged.iter().try_for_each(|(place, temporary)| {
            fs::rename(temporary, place).with_context(|| place.display().to_string())
        })
    }
}

impl Drop for Outputs {
    fn drop(&mut self) {
        for temporary in self.staged.values() {
            let _ = fs::remove_file(temporary);
            interrupt::unfinished().remove(temporary);
        }
    }
}

/// A reader that has gone away, as `head` does, is no failure, and the other outputs are still
/// written.
fn buffered(out: impl Write, content: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, out);
    content(&mut out)
        .and_then(|()| Ok(out.flush()?))
        .or_else(|error| {
            let mut causes = error
                .chain()
                .filter_map(|cause| cause.downcast_ref::<io::Error>());
            if causes.any(|cause| cause.kind() == io::ErrorKind::BrokenPipe) {
                Ok(())
            } else {
                Err(error)
            }
        })
}
