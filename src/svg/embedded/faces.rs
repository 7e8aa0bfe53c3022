//! Unpacks a document's fonts within a limit, and finds which of its characters each one has.

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use data_url::DataUrl;
use roxmltree::Node;

use super::rule::Rule;
use super::tables::Tables;
use crate::Outline;
use crate::font::{FontError, FontFile};
use crate::input::xml::svg_name;

/// The memory for all fonts of a document, with the copies that are made for usvg. Work that
/// leaves nothing in memory is counted in it too.
const MAX_BYTES: usize = 256 << 20;
/// Each style of text is matched against each rule of its family.
const MAX_RULES: usize = 2000;

/// A font that can be read.
pub(super) struct Face {
    pub file: FontFile,
    /// Its index in a font collection.
    pub index: u32,
    /// The document's characters that it has and may be used for, in order.
    characters: Vec<char>,
}

impl Face {
    pub fn has(&self, character: char) -> bool {
        self.characters.binary_search(&character).is_ok()
    }

    /// Whether any of the document's characters that it has needs shaping.
    pub fn has_complex_script(&self) -> bool {
        self.characters.iter().copied().any(is_complex)
    }

    /// How many of the document's characters it has.
    pub fn coverage(&self) -> usize {
        self.characters.len()
    }
}

/// A rule, with its font or the reason why that can't be read.
pub(super) struct Embedded {
    pub rule: Rule,
    pub face: Result<Arc<Face>, String>,
}

/// The fonts of one document.
pub(in crate::svg) struct EmbeddedFonts {
    pub(super) all: Vec<Embedded>,
    /// The indices in `all`, by the family's name in lower case.
    families: HashMap<String, Vec<usize>>,
    /// Every character of the document's text, in order.
    pub(super) characters: Vec<char>,
    /// The largest number of segments in any embedded glyph for those characters.
    pub largest_glyph: usize,
    /// What is left of [`MAX_BYTES`].
    budget: AtomicUsize,
}

impl EmbeddedFonts {
    /// Reads the fonts of the `@font-face` rules with these blocks, if there is text under `root`.
    pub fn new(blocks: &[&str], root: Node<'_, '_>) -> Self {
        let mut fonts = Self {
            all: Vec::new(),
            families: HashMap::new(),
            characters: Vec::new(),
            largest_glyph: 0,
            budget: AtomicUsize::new(MAX_BYTES),
        };
        if blocks.is_empty()
            || !root
                .descendants()
                .any(|node| svg_name(node) == Some("text"))
        {
            return fonts;
        }
        fonts.characters = characters(root);
        for mut rule in blocks.iter().filter_map(|block| Rule::parse(block)) {
            let urls = std::mem::take(&mut rule.urls);
            let family = rule.family.to_lowercase();
            let face = if fonts.all.len() < MAX_RULES {
                fonts.first_readable(&urls, &rule)
            } else if fonts
                .families
                .get(&family)
                .is_some_and(|own| own.last() >= Some(&MAX_RULES))
            {
                // One failure is enough to warn of the family.
                continue;
            } else {
                Err(format!("the document embeds more than {MAX_RULES} fonts"))
            };
            fonts
                .families
                .entry(family)
                .or_default()
                .push(fonts.all.len());
            fonts.all.push(Embedded { rule, face });
        }
        fonts
    }

    /// Returns the indices of the rules of `family` that match `font` best. Rules that tie are
    /// subsets of one face. They come in reverse order, since CSS tries the last first.
    pub(super) fn matching(&self, family: &str, font: &usvg::Font) -> Vec<usize> {
        let rules = self
            .families
            .get(&family.to_lowercase())
            .into_iter()
            .flatten();
        let mismatch = |&index: &usize| self.all[index].rule.mismatch(font);
        let best = rules.clone().map(mismatch).min();
        rules
            .rev()
            .copied()
            .filter(|index| Some(mismatch(index)) == best)
            .collect()
    }

    /// Counts `bytes` against the limit, unless they would pass it.
    pub(super) fn spend(&self, bytes: usize) -> Result<(), String> {
        let left = self.budget.load(Ordering::Relaxed).checked_sub(bytes);
        let over = || {
            format!(
                "the document's fonts need more than {} MiB",
                MAX_BYTES >> 20
            )
        };
        self.budget.store(left.ok_or_else(over)?, Ordering::Relaxed);
        Ok(())
    }

    /// Reads the font at `index` of a file, and notes which of the document's characters it has and
    /// `allows` accepts.
    pub(super) fn face(
        &self,
        bytes: Vec<u8>,
        index: u32,
        allows: impl Fn(char) -> bool,
    ) -> Result<Face, String> {
        self.spend(bytes.len() + 4 * self.characters.len())?;
        let file = FontFile::new(bytes).map_err(describe)?;
        let font = file.font(index).map_err(describe)?;
        let has = |&character: &char| allows(character) && font.glyph_for_char(character).is_ok();
        let characters = self.characters.iter().copied().filter(has).collect();
        Ok(Face {
            file,
            index,
            characters,
        })
    }

    /// Loads the first of `urls` that can be read. If none can, returns the error of the last.
    fn first_readable(&mut self, urls: &[String], rule: &Rule) -> Result<Arc<Face>, String> {
        let mut fault = String::new();
        for url in urls {
            match self.load(url, rule) {
                Ok(face) => return Ok(Arc::new(face)),
                Err(cause) => fault = cause,
            }
        }
        Err(fault)
    }

    /// Loads a font from a `data:` URL, and checks each glyph that the document may use.
    fn load(&mut self, url: &str, rule: &Rule) -> Result<Face, String> {
        let url = DataUrl::process(url).map_err(|_| "its URL has no data")?;
        let (bytes, _) = url.decode_to_vec().map_err(|_| "its base64 is damaged")?;
        let mut tables = Tables::new(self.unpack(bytes)?, 0);
        tables.remove_pictures();
        let face = self.face(tables.bytes, 0, |character| rule.allows(character))?;
        // usvg skips a broken glyph in silence, and has no limit on the size of one.
        let font = face.file.font(0).map_err(describe)?;
        let mut outline = Outline::new();
        for &character in &face.characters {
            font.glyph_for_char(character)
                .and_then(|id| font.read_outline(id, &mut outline))
                .map_err(describe)?;
            self.spend(outline.elements().len())?;
            self.largest_glyph = self.largest_glyph.max(outline.elements().len());
        }
        Ok(face)
    }

    /// Decompresses a web font.
    ///
    /// An estimate of its size is charged first, and refunded only on success. So a long row of
    /// damaged fonts uses up the budget too, and comes to an end.
    fn unpack(&self, bytes: Vec<u8>) -> Result<Vec<u8>, String> {
        let ratio = if bytes.starts_with(b"wOF") { 100 } else { 0 };
        let estimate = bytes.len().saturating_mul(ratio).min(MAX_BYTES / 4);
        self.spend(estimate)?;
        let unpacked = FontFile::new(bytes)
            .map_err(describe)?
            .bytes()
            .unwrap_or_default();
        // The unpacked size is only tested here. `face` charges it for good.
        if self.spend(unpacked.len()).is_ok() {
            self.budget
                .fetch_add(estimate + unpacked.len(), Ordering::Relaxed);
        }
        Ok(Arc::unwrap_or_clone(unpacked))
    }
}

/// Whether a character is of the scripts that need shaping, from Hebrew to those of South East Asia.
pub(super) fn is_complex(character: char) -> bool {
    matches!(character, '\u{590}'..='\u{1cff}')
}

fn describe(error: FontError) -> String {
    error.to_string()
}

/// The characters that text may show, in order. A `tref` can take them from any element.
fn characters(root: Node<'_, '_>) -> Vec<char> {
    let texts = root
        .descendants()
        .filter(|node| node.is_text() && node.parent().and_then(svg_name) != Some("style"));
    // Line ends and tabs become spaces.
    let mut found = BTreeSet::from([' ']);
    found.extend(texts.filter_map(|node| node.text()).flat_map(str::chars));
    found.into_iter().collect()
}
