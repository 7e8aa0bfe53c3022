//! Opens a font's sources. Their readers take a third of the time to compile the command, so it can
//! be built without them.

use std::path::{Path, PathBuf};

use anyhow::Result;
use loftsman::font::FontFile;

#[cfg(feature = "font-sources")]
pub fn is_source(path: &Path) -> bool {
    FontFile::is_source_path(path)
}

/// An error names the file at fault, which may be one of many.
#[cfg(feature = "font-sources")]
pub fn open(path: &Path) -> Result<FontFile> {
    // The library catches a reader's panics and reports them as errors, so they need not print.
    let usual_hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(|_| {}));
    let file = FontFile::open_source(path);
    std::panic::set_hook(usual_hook);
    Ok(file?)
}

/// Every file that was read for a source, and none for a compiled font.
#[cfg(feature = "font-sources")]
pub fn files_of(file: &FontFile) -> &[PathBuf] {
    file.source_files()
}

#[cfg(not(feature = "font-sources"))]
pub fn is_source(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    ["ufo", "designspace", "glyphs", "glyphspackage"]
        .iter()
        .any(|known| extension.eq_ignore_ascii_case(known))
}

#[cfg(not(feature = "font-sources"))]
pub fn open(path: &Path) -> Result<FontFile> {
    anyhow::bail!(
        "{}: this build can't read a font's sources; build it with the feature font-sources, as \
         `cargo install` does",
        path.display()
    )
}

#[cfg(not(feature = "font-sources"))]
pub fn files_of(_: &FontFile) -> &[PathBuf] {
    &[]
}
