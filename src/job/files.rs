//! The bytes that a front end hands to a job, under the names of their files.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use super::error::Error;
use super::message::Message;
use crate::drawing::{WarningKind, Warnings};

/// The bytes of a file, under its name. The name `-` stands for standard input.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Input {
    /// The name, for messages. The kind of file is known by its content.
    pub name: PathBuf,
    /// The content.
    pub bytes: Vec<u8>,
}

impl Input {
    /// A file with this name and content.
    pub fn new(name: impl Into<PathBuf>, bytes: impl Into<Vec<u8>>) -> Self {
        Self {
            name: name.into(),
            bytes: bytes.into(),
        }
    }

    /// What messages call the input with this name.
    pub fn title(name: &Path) -> String {
        if is_standard(name) {
            "standard input".into()
        } else {
            name.display().to_string()
        }
    }

    /// The name, without an extension, that the outputs of this input get in a folder.
    pub fn stem(name: &Path) -> &OsStr {
        if is_standard(name) {
            return "standard-input".as_ref();
        }
        let is_gzip = name
            .extension()
            .is_some_and(|extension| extension.eq_ignore_ascii_case("gz"));
        let name = if is_gzip {
            Path::new(name.file_stem().unwrap_or_default())
        } else {
            name
        };
        name.file_stem().unwrap_or_default()
    }

    /// The content as text, however it was saved. A guess at its encoding adds a warning.
    ///
    /// # Errors
    ///
    /// If it is no text.
    pub fn text(&self, messages: &mut Vec<Message>) -> Result<String, Error> {
        let title = Self::title(&self.name);
        let decoded =
            crate::input::decode(&self.bytes).map_err(|error| Error::of_file(&title, error))?;
        let mut warnings = Warnings::new();
        if let Some(encoding) = decoded.assumed_encoding {
            warnings.add_with(WarningKind::AssumedEncoding, || {
                format!("read as {encoding}")
            });
        }
        messages.extend(
            warnings
                .iter()
                .map(|warning| Message::of_warning(&title, warning, &|_| false)),
        );
        Ok(decoded.text.into_owned())
    }
}

/// What a job needs besides its inputs: the files that its settings name, such as a device's
/// profile, fonts or a baseline.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Resources {
    /// The files, each under the name that the settings have for it.
    pub files: Vec<Input>,
    /// Whether a drawing's text may use installed fonts, and the folders that the setting `font`
    /// names. That is the only way in which a job reaches the file system, and it is off by default.
    pub loads_installed_fonts: bool,
}

impl Resources {
    pub(super) fn find(&self, name: &Path) -> Option<&Input> {
        self.files.iter().find(|file| file.name == name)
    }

    pub(super) fn get(&self, name: &Path) -> Result<&Input, Error> {
        let missing = || {
            Error::of_file(
                &Input::title(name),
                "the settings name this file, but the job was not given it",
            )
        };
        self.find(name).ok_or_else(missing)
    }
}

/// Whether a name stands for standard input or output.
pub(super) fn is_standard(name: &Path) -> bool {
    name == Path::new("-")
}

/// Whether a name ends in a slash, and so stands for a folder.
pub(super) fn is_folder(name: &Path) -> bool {
    let last = name.as_os_str().as_encoded_bytes().last();
    last.is_some_and(|&last| std::path::is_separator(last.into()))
}

/// What messages call the output with this name.
pub(super) fn output_title(name: &Path) -> String {
    if is_standard(name) {
        "standard output".into()
    } else {
        name.display().to_string()
    }
}
