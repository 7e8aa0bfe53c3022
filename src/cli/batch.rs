//! Many files, each to its own outputs, on all cores.

use std::collections::{BTreeMap, HashMap};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};

use anyhow::{Result, anyhow, ensure};
use loftsman::job::Input;

use crate::files;
use crate::messages::{self, Progress};

/// Runs `job` on each file. One failure doesn't stop the rest, and messages come in the order of the
/// files.
pub fn run(inputs: &[PathBuf], job: impl Fn(&Path) -> Result<()> + Sync) -> Result<()> {
    // Some file systems don't tell capitals apart.
    let key = |file: &Path| Input::stem(file).as_encoded_bytes().to_ascii_lowercase();
    let firsts: HashMap<_, _> = inputs
        .iter()
        .enumerate()
        .rev()
        .map(|(index, file)| (key(file), index))
        .collect();
    let next = AtomicUsize::new(0);
    let failures = AtomicUsize::new(0);
    let progress = Progress::new("files");
    let reports = Mutex::new((0, BTreeMap::new()));
    rayon::broadcast(|_| {
        loop {
            let index = next.fetch_add(1, Ordering::Relaxed);
            let Some(file) = inputs.get(index) else { break };
            let report = messages::held_back(|| {
                let outcome = match firsts[&key(file)] {
                    // A fault of ours with one file must not cost the others.
                    first if first == index => catch_unwind(AssertUnwindSafe(|| job(file)))
                        .unwrap_or_else(|_| {
                            Err(anyhow!(
                                "{}: this is a fault in loftsman; please report it",
                                files::input_name(file)
                            ))
                        }),
                    first => Err(anyhow!(
                        "{}: its output would have the same name as that of {}; rename one of them",
                        files::input_name(file),
                        files::input_name(&inputs[first])
                    )),
                };
                if let Err(error) = outcome {
                    failures.fetch_add(1, Ordering::Relaxed);
                    messages::error(error.as_ref());
                }
            });
            let (shown, waiting) = &mut *reports.lock().unwrap_or_else(PoisonError::into_inner);
            waiting.insert(index, report);
            while let Some(report) = waiting.remove(shown) {
                *shown += 1;
                progress.say_above(&report);
                progress.set(*shown as f64 / inputs.len() as f64);
            }
        }
    });
    let failures = failures.into_inner();
    ensure!(
        failures == 0,
        "{failures} of {} failed",
        messages::counted(inputs.len(), "file")
    );
    Ok(())
}
