//! What the readers of sources share: reading text, XML and XML property lists within the limits on
//! input, with errors that name the file and the line.

use std::fmt::Display;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use roxmltree::Node;

use crate::font::FontError;
use crate::input::xml::{line_of, with_document};
use crate::input::{MAX_INPUT_BYTES, decode};

pub(super) fn bad_source(file: &Path, line: Option<usize>, cause: impl Display) -> FontError {
    FontError::BadSource {
        file: file.into(),
        line,
        cause: cause.to_string(),
    }
}

/// A file's name without its extension.
pub(super) fn stem(path: &Path) -> String {
    path.file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .into()
}

/// Reads a regular file within the limit on size, and decodes it from whatever encoding it has.
pub(super) fn read_text(path: &Path) -> Result<String, FontError> {
    let mut bytes = Vec::new();
    // Opening a pipe would wait for ever.
    let read = path
        .metadata()
        .and_then(|metadata| match metadata.is_file() {
            true => File::open(path)?
                .take(MAX_INPUT_BYTES as u64 + 1)
                .read_to_end(&mut bytes),
            false => Err(std::io::Error::other("it is not a file")),
        });
    read.map_err(|error| bad_source(path, None, error))?;
    let decoded = decode(&bytes).map_err(|error| bad_source(path, None, error))?;
    Ok(decoded.text.into_owned())
}

/// Reads an XML file, checks that it is well formed and within the limits, and returns its text
/// from the root element on.
///
/// The declaration is dropped, so other parsers take the text as UTF-8 whatever it declared. Blank
/// lines take its place, so their line numbers stay right.
pub(super) fn read_xml(path: &Path) -> Result<String, FontError> {
    let from_root = with_document(&read_text(path)?, |document| {
        let root = document.root_element();
        "\n".repeat(line_of(root) as usize - 1) + &document.input_text()[root.range()]
    });
    from_root.map_err(|error| bad_source(path, None, error))
}

/// A value of an XML property list. Only two levels of lists and dictionaries are read.
#[derive(Debug)]
pub(super) enum Property {
    /// A string or a number, as text. It has its line if it is a malformed number, and else 0.
    Text(String, usize),
    List(Vec<Property>),
    Dictionary(Vec<(String, Property)>),
}

impl Property {
    pub fn read(path: &Path) -> Result<Self, FontError> {
        let root = with_document(&read_text(path)?, |document| {
            let root = document.root_element();
            root.first_element_child()
                .filter(|_| root.has_tag_name("plist"))
                .map(|node| Self::new(node, 0))
        });
        let root = root.map_err(|error| bad_source(path, None, error))?;
        root.ok_or_else(|| bad_source(path, None, "it is not a property list"))
    }

    /// Like [`read`](Self::read), but a file that doesn't exist gives an empty dictionary.
    pub fn read_optional(path: &Path) -> Result<Self, FontError> {
        if path.exists() {
            Self::read(path)
        } else {
            Ok(Self::Dictionary(Vec::new()))
        }
    }

    fn new(node: Node<'_, '_>, depth: usize) -> Self {
        /// Anything deeper is an editor's private data.
        const MAX_DEPTH: usize = 2;
        let text = |node: Node<'_, '_>| {
            String::from_iter(
                node.children()
                    .filter(Node::is_text)
                    .filter_map(|part| part.text()),
            )
        };
        let children = node
            .children()
            .filter(|child| child.is_element() && depth < MAX_DEPTH);
        match node.tag_name().name() {
            "array" => Self::List(children.map(|child| Self::new(child, depth + 1)).collect()),
            "dict" => {
                let children = Vec::from_iter(children);
                let entry = |pair: &[Node<'_, '_>]| (text(pair[0]), Self::new(pair[1], depth + 1));
                Self::Dictionary(children.chunks_exact(2).map(entry).collect())
            }
            // Finding a line takes time by the file's length, and only numbers can be wrong.
            "integer" | "real" if text(node).trim().parse::<f64>().is_err() => {
                Self::Text(text(node), line_of(node) as usize)
            }
            _ => Self::Text(text(node), 0),
        }
    }

    pub fn entries(&self) -> &[(String, Self)] {
        if let Self::Dictionary(entries) = self {
            entries
        } else {
            &[]
        }
    }

    pub fn get(&self, key: &str) -> Option<&Self> {
        self.entries()
            .iter()
            .find(|(own, _)| own == key)
            .map(|(_, value)| value)
    }

    pub fn items(&self) -> &[Self] {
        if let Self::List(items) = self {
            items
        } else {
            &[]
        }
    }

    pub fn text(&self) -> Option<&str> {
        if let Self::Text(text, _) = self {
            Some(text)
        } else {
            None
        }
    }

    /// The strings in the list under `key`.
    pub fn names(&self, key: &str) -> Vec<String> {
        let items = self.get(key).map_or(&[][..], Self::items);
        items
            .iter()
            .filter_map(Self::text)
            .map(String::from)
            .collect()
    }

    /// The number under `key` in the dictionary that was read from `file`.
    pub fn number(&self, key: &str, file: &Path) -> Result<Option<f64>, FontError> {
        let Some(Self::Text(text, line)) = self.get(key) else {
            return Ok(None);
        };
        let number = text
            .trim()
            .parse()
            .ok()
            .filter(|number: &f64| number.abs() < 1e9);
        let line = Some(*line).filter(|&line| line > 0);
        number
            .map(Some)
            .ok_or_else(|| bad_source(file, line, format!("{key} is not a number")))
    }
}
