//! The fonts that the caller offers for a document's text. They are loaded on first use.

use std::fmt;
use std::path::PathBuf;
use std::sync::{Arc, LazyLock};

use fontdb::Database;

use crate::font::{FontFile, StrokeFont};

/// Builds the font database when it is first needed.
type Loader = Box<dyn FnOnce() -> Arc<Database> + Send>;

/// The fonts for a document's text, after those that it embeds. Nothing is loaded until some text
/// needs it, and clones share what is loaded.
#[derive(Clone)]
pub struct Fonts {
    pub(super) database: Arc<LazyLock<Arc<Database>, Loader>>,
    pub(super) strokes: Option<Arc<StrokeFont>>,
}

/// Where some of the [`Fonts`] come from.
pub(crate) enum FontSource {
    /// A file or a folder, which is read once some text needs it.
    Path(PathBuf),
    /// A font that is read already.
    #[cfg_attr(
        not(feature = "job"),
        expect(dead_code, reason = "only a job has fonts in memory")
    )]
    File(FontFile),
}

impl Fonts {
    /// The fonts in these files and folders, and then, if `installed`, those of the system.
    pub fn new(paths: Vec<PathBuf>, installed: bool) -> Self {
        Self::from_sources(paths.into_iter().map(FontSource::Path).collect(), installed)
    }

    /// Like [`new`](Self::new), but some of the fonts may be in memory already.
    pub(crate) fn from_sources(sources: Vec<FontSource>, installed: bool) -> Self {
        let load = move || {
            let mut database = Database::new();
            for source in sources {
                let file = match source {
                    FontSource::Path(path) if path.is_dir() => {
                        database.load_fonts_dir(path);
                        None
                    }
                    FontSource::Path(path) => std::fs::read(path)
                        .ok()
                        .and_then(|bytes| FontFile::new(bytes).ok()),
                    FontSource::File(file) => Some(file),
                };
                if let Some(bytes) = file.and_then(|file| file.bytes()) {
                    database.load_font_source(fontdb::Source::Binary(bytes));
                }
            }
            if installed {
                database.load_system_fonts();
            }
            Arc::new(database)
        };
        Self {
            database: Arc::new(LazyLock::new(Box::new(load))),
            strokes: None,
        }
    }

    /// Draws each letter with `font`, in the place and at the width that the document's own font
    /// gives it.
    #[must_use]
    pub fn with_strokes(self, font: StrokeFont) -> Self {
        Self {
            strokes: Some(Arc::new(font)),
            ..self
        }
    }
}

/// The installed fonts.
impl Default for Fonts {
    fn default() -> Self {
        Self::new(Vec::new(), true)
    }
}

impl fmt::Debug for Fonts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Fonts").finish_non_exhaustive()
    }
}
