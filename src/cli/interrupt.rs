//! Removes half-written outputs when the process is told to stop.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// The temporary files that exist. While this is held, a signal waits.
pub fn unfinished() -> MutexGuard<'static, BTreeSet<PathBuf>> {
    static FILES: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());
    #[cfg(unix)]
    {
        static WATCHING: std::sync::Once = std::sync::Once::new();
        // Where that fails, a signal still leaves existing files whole.
        WATCHING.call_once(|| drop(watch()));
    }
    FILES.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(unix)]
fn watch() -> std::io::Result<()> {
    use signal_hook::consts::{SIGINT, SIGTERM, SIGXFSZ};
    let (send, receive) = std::sync::mpsc::channel::<signal_hook::iterator::Signals>();
    // The thread comes first, since signals that are caught with no one to act on them would be
    // lost.
    std::thread::Builder::new().spawn(move || {
        // Once it is caught, a limit on the size of files is an error of the write, as a full disk
        // is.
        let stop = receive
            .recv()
            .ok()
            .and_then(|mut signals| signals.forever().find(|&signal| signal != SIGXFSZ));
        let Some(signal) = stop else { return };
        let files = unfinished();
        files
            .iter()
            .for_each(|file| drop(std::fs::remove_file(file)));
        let _ = signal_hook::low_level::emulate_default_handler(signal);
    })?;
    let _ = send.send(signal_hook::iterator::Signals::new([
        SIGINT, SIGTERM, SIGXFSZ,
    ])?);
    Ok(())
}
