//! Finds fonts by their paths or among the installed ones, and opens them.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use loftsman::input::FileType;
use loftsman::job::{FontInput, Input};

use crate::{files, sources};

/// A font, found by its path or by an installed family's name.
pub struct Found {
    /// Empty for a source, which is read when it is opened.
    pub bytes: Vec<u8>,
    pub path: PathBuf,
    index: u32,
}

/// Reads the font that a path or a family's name stands for.
pub fn find(name: &Path) -> Result<Found> {
    let is_path = name.exists()
        || files::is_standard(name)
        || name.components().count() > 1
        || name
            .extension()
            .is_some_and(|extension| extension.len() >= 3);
    let (path, index) = if is_path {
        (name.to_owned(), 0)
    } else {
        installed(&name.to_string_lossy())?
    };
    Ok(Found {
        bytes: if sources::is_source(&path) {
            Vec::new()
        } else {
            files::read(&path)?
        },
        path,
        index,
    })
}

impl Found {
    pub fn open(self) -> Result<FontInput> {
        let Self { bytes, path, index } = self;
        let mut input = if sources::is_source(&path) {
            let file = sources::open(&path)?;
            FontInput::new(path, file)
        } else {
            FontInput::read(Input::new(path, bytes))?
        };
        input.index = index;
        Ok(input)
    }
}

/// Every file that was read for a font.
pub fn files_of(input: &FontInput) -> Vec<PathBuf> {
    sources::files_of(&input.file)
        .iter()
        .chain([&input.name])
        .cloned()
        .collect()
}

/// Whether a word is meant as a font's file, and not as text: by its extension, or by being a file
/// that is no bare word.
pub fn names_a_font_file(word: &Path) -> bool {
    let is_bare = word.extension().unwrap_or_default().is_empty() && word.components().count() == 1;
    let holds_a_font =
        || files::read(word).is_ok_and(|bytes| FileType::detect(&bytes) == Some(FileType::Font));
    has_font_extension(word) || (word.is_file() && (!is_bare || holds_a_font()))
}

/// Whether a name is that of a compiled font or of a font's source.
pub fn has_font_extension(name: &Path) -> bool {
    const EXTENSIONS: [&str; 8] = ["ttf", "otf", "ttc", "otc", "woff", "woff2", "pfa", "pfb"];
    let extension = name.extension().unwrap_or_default();
    EXTENSIONS
        .iter()
        .any(|known| extension.eq_ignore_ascii_case(known))
        || sources::is_source(name)
}

/// The regular face of a family, or the face with this PostScript name.
fn installed(name: &str) -> Result<(PathBuf, u32)> {
    let mut database = fontdb::Database::new();
    database.load_system_fonts();
    let plain = |name: &str| name.to_lowercase().replace([' ', '-'], "");
    let is_named = |face: &&fontdb::FaceInfo| {
        face.families
            .iter()
            .map(|family| &family.0)
            .chain([&face.post_script_name])
            .any(|own| plain(own) == plain(name))
    };
    let oddness = |face: &&fontdb::FaceInfo| {
        (
            face.style != fontdb::Style::Normal,
            face.stretch != fontdb::Stretch::Normal,
            face.weight.0.abs_diff(400),
            face.post_script_name.clone(),
        )
    };
    if let Some(fontdb::FaceInfo {
        source: fontdb::Source::File(path),
        index,
        ..
    }) = database.faces().filter(is_named).min_by_key(oddness)
    {
        return Ok((path.clone(), *index));
    }
    let mut families: Vec<_> = database
        .faces()
        .filter_map(|face| Some(face.families.first()?.0.as_str()))
        .collect();
    families.sort_by_key(|family| (strsim::levenshtein(&plain(family), &plain(name)), *family));
    families.dedup();
    families.truncate(5);
    bail!(
        "{name}: there is no such file, and no such installed family; the nearest families are: {}",
        families.join(", ")
    )
}
