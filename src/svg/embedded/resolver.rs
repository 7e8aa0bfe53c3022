//! Gives each character to the first font in `font-family` that has it, for lists that name an
//! embedded font.
//!
//! usvg ignores `unicode-range`. It shapes a whole line with the font of each span, and if a
//! fallback font has every character of the line, it sets the whole line in that font. Embedded
//! fonts are often subsets that lack most letters, so they would lose nearly every line that way.
//! Each font is therefore handed over as a copy whose character map holds only the characters for
//! which it comes first.

use std::collections::{BTreeSet, HashMap};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use usvg::{Font, FontData, FontKey, FontResolver};

use super::faces::{EmbeddedFonts, Face, is_complex};
use super::tables::Tables;
use crate::drawing::{WarningKind, Warnings};
use crate::input::xml::quoted;
use crate::svg::text::{self, family_names};

/// The keys below this are those of installed fonts.
const FIRST_KEY: u64 = 1 << 32;
/// The limit on fallback fonts for one line, since usvg shapes the line again for each.
const MAX_FALLBACKS: usize = 256;

/// How fonts are prepared in one attempt at reading the document.
///
/// usvg gives up on a line for which two fonts make different numbers of glyphs. If that loses
/// letters, the document is read again with the next variant.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Fallback {
    /// Each font has exactly the characters for which it comes first.
    Exact,
    /// Optional ligatures are off, and every font keeps its space.
    WithoutLigatures,
    /// As before, and a fallback to or from a complex script keeps all its characters, so that usvg
    /// can set the whole line in it.
    WholeLine,
    /// As before, but an installed font is preferred for that, since it covers more of the line
    /// than a subset does.
    WholeLineInstalled,
}

/// Where a font comes from.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Source {
    /// The `@font-face` rule with this index.
    Embedded(usize),
    Installed(FontKey),
    /// Leaves a gap for a character that no font has, so that usvg goes on to the rest.
    Blank(char),
}

/// The fonts that a `font-family` names, in the order in which they are tried.
#[derive(Default, PartialEq, Eq, Hash)]
struct FontList {
    sources: Vec<Source>,
    /// The index of the font that usvg is given first.
    primary: usize,
}

/// A font as usvg gets it.
struct Prepared {
    data: FontData,
    source: Source,
    /// Whether it is any but the primary font of its list.
    is_fallback: bool,
}

/// The caches of a resolver. They are behind a mutex, since usvg calls it through a shared
/// reference.
#[derive(Default)]
struct State {
    /// The list for each font that text asks for, or `None` if it names no embedded font.
    lists: HashMap<Font, Option<Arc<FontList>>>,
    installed: HashMap<FontKey, Option<Arc<Face>>>,
    /// The installed font for each character that none of a font's families has.
    searched: HashMap<(Font, char), Option<FontKey>>,
    /// The key of each prepared font, by its list, its source, and whether it keeps all its
    /// characters.
    keys: HashMap<(Arc<FontList>, Source, bool), FontKey>,
    /// The fonts that usvg has been given, in the order of their keys.
    prepared: Vec<Prepared>,
    /// The indices of the rules that some text asked for, and whose fonts can't be read.
    unreadable: BTreeSet<usize>,
    has_lost_letters: bool,
}

/// Chooses among embedded fonts for usvg, and leaves all other text to the installed ones.
pub(in crate::svg) struct Resolver<'a> {
    embedded: &'a EmbeddedFonts,
    pub installed: text::Resolver<'a>,
    fallback: Fallback,
    state: Mutex<State>,
}

impl FontResolver for Resolver<'_> {
    fn select_font(&self, font: &Font) -> Option<FontKey> {
        let state = &mut *self.state();
        match self.list(state, font) {
            Some(list) => self.key(state, &list, list.sources[list.primary], false),
            None => self.installed.select_font(font),
        }
    }

    fn select_fallback(&self, character: char, font: &Font, used: &[FontKey]) -> Option<FontKey> {
        let state = &mut *self.state();
        let Some(list) = self.list(state, font) else {
            return self.installed.select_fallback(character, font, used);
        };
        if used.len() > MAX_FALLBACKS {
            return None;
        }
        let primary = self.face(state, list.sources[list.primary]);
        let is_whole = self.fallback >= Fallback::WholeLine
            && (is_complex(character) || primary.is_some_and(|face| face.has_complex_script()));
        let named = self.first_with(state, &list, character);
        // Each line asks again, and the answer may take a search of all installed fonts.
        let mut installed = || {
            let search = || self.installed.any_with(character, font);
            let found = state.searched.entry((font.clone(), character));
            found.or_insert_with(search).map(Source::Installed)
        };
        let source = if is_whole && self.fallback == Fallback::WholeLineInstalled {
            installed().or(named)
        } else {
            named.or_else(installed)
        };
        let source = source.unwrap_or(Source::Blank(character));
        self.key(state, &list, source, is_whole)
    }

    fn load(&self, key: FontKey) -> Option<FontData> {
        match key.0.checked_sub(FIRST_KEY) {
            Some(index) => Some(self.state().prepared.get(index as usize)?.data.clone()),
            None => self.installed.load(key),
        }
    }
}

impl<'a> Resolver<'a> {
    /// `attempt` counts how often the document has been read before.
    pub fn new(embedded: &'a EmbeddedFonts, installed: text::Resolver<'a>, attempt: usize) -> Self {
        Self {
            embedded,
            installed,
            fallback: match attempt {
                0 => Fallback::Exact,
                1 => Fallback::WithoutLigatures,
                2 => Fallback::WholeLine,
                _ => Fallback::WholeLineInstalled,
            },
            state: Mutex::default(),
        }
    }

    /// Notes the substituted and the missing letters of a text that shows. Only its glyphs can
    /// tell, since usvg also asks each span's font for the letters of the other spans.
    pub fn check(&self, text: &usvg::Text) {
        let state = &mut *self.state();
        for glyph in text
            .layouted()
            .iter()
            .flat_map(|span| &span.positioned_glyphs)
        {
            let index = glyph.font.0.checked_sub(FIRST_KEY);
            let Some(prepared) = index.and_then(|index| state.prepared.get(index as usize)) else {
                continue;
            };
            // Glyph 0 is `.notdef`.
            let is_lost = glyph.id.0 == 0;
            state.has_lost_letters |= is_lost;
            match prepared.source {
                // Subsets often have no space, and nobody misses its shape.
                _ if glyph.text.trim().is_empty() => {}
                source if is_lost || matches!(source, Source::Blank(_)) => {
                    for character in glyph.text.chars() {
                        self.installed.note(&format!("{character:?}"), None);
                    }
                }
                Source::Installed(key) if prepared.is_fallback => {
                    self.installed.note("some characters", Some(key))
                }
                _ => {}
            }
        }
    }

    /// Whether letters were lost that another attempt may keep.
    pub fn needs_another_attempt(&self) -> bool {
        self.state().has_lost_letters && self.fallback < Fallback::WholeLineInstalled
    }

    /// Warns of unreadable embedded fonts and of substitutions, if any text is visible.
    pub fn warn(&self, warnings: &mut Warnings) {
        for &index in &self.state().unreadable {
            let embedded = &self.embedded.all[index];
            if let Err(cause) = &embedded.face
                && self.installed.is_text_shown()
            {
                warnings.add_with(WarningKind::BadEmbeddedFont, || {
                    format!("{}: {cause}", quoted(&embedded.rule.family))
                });
            }
        }
        self.installed.warn(warnings);
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The fonts that `font` names, if an embedded one that can be read is among them.
    fn list(&self, state: &mut State, font: &Font) -> Option<Arc<FontList>> {
        if self.embedded.all.is_empty() {
            return None;
        }
        if !state.lists.contains_key(font) {
            let list = self.make_list(state, font).map(Arc::new);
            state.lists.insert(font.clone(), list);
        }
        state.lists[font].clone()
    }

    fn make_list(&self, state: &mut State, font: &Font) -> Option<FontList> {
        // The list is limited, since each character is looked up in each font.
        const MAX_FAMILIES: usize = 32;
        let names = family_names(font);
        let mut list = FontList::default();
        for (place, name) in names.iter().take(MAX_FAMILIES).enumerate() {
            let rules = self.embedded.matching(name, font);
            let installed = rules.is_empty().then(|| self.installed.named(name, font));
            let mut own = Vec::from_iter(installed.flatten().map(Source::Installed));
            for index in rules {
                match self.embedded.all[index].face {
                    Ok(_) => own.push(Source::Embedded(index)),
                    Err(_) => drop(state.unreadable.insert(index)),
                }
            }
            if list.sources.is_empty() && !own.is_empty() {
                // The subset with the most characters leaves the fewest to fall back for.
                let coverage = |at: &usize| self.face(state, own[*at]).map(|face| face.coverage());
                list.primary = (0..own.len()).rev().max_by_key(coverage).unwrap_or(0);
                if place > 0 && matches!(own[0], Source::Embedded(_)) {
                    self.installed.note_family(&names[0], name);
                }
            }
            list.sources.extend(own);
        }
        let is_embedded = |source: &Source| matches!(source, Source::Embedded(_));
        list.sources.iter().any(is_embedded).then_some(list)
    }

    /// Returns the font of a source. An installed one is read on first use.
    fn face(&self, state: &mut State, source: Source) -> Option<Arc<Face>> {
        match source {
            Source::Embedded(index) => self.embedded.all[index].face.clone().ok(),
            Source::Installed(key) => {
                let read = || {
                    let data = self.installed.load(key)?;
                    let face = self
                        .embedded
                        .face(data.as_bytes().to_vec(), data.index, |_| true);
                    face.ok().map(Arc::new)
                };
                state.installed.entry(key).or_insert_with(read).clone()
            }
            Source::Blank(_) => None,
        }
    }

    /// Finds the first font of `list` that has `character`.
    fn first_with(&self, state: &mut State, list: &FontList, character: char) -> Option<Source> {
        let has = |&source: &Source| {
            self.face(state, source)
                .is_some_and(|face| face.has(character))
        };
        list.sources.iter().copied().find(has)
    }

    /// Prepares the font of `source` for use with the others of `list`, and returns its key. Unless
    /// `is_whole` is set, it keeps only the characters for which it comes first.
    fn key(
        &self,
        state: &mut State,
        list: &Arc<FontList>,
        source: Source,
        is_whole: bool,
    ) -> Option<FontKey> {
        // A blank font doesn't depend on the list, so all lists share it.
        let beside = match source {
            Source::Blank(_) => Arc::default(),
            _ => Arc::clone(list),
        };
        let identity = (beside, source, is_whole);
        if let Some(&key) = state.keys.get(&identity) {
            return Some(key);
        }
        let data = match (source, self.face(state, source)) {
            (Source::Blank(character), _) => FontData::new(Tables::blank(character).bytes, 0),
            (_, Some(face)) => {
                let restricted = (!is_whole).then(|| self.restrict(state, list, source, &face));
                match restricted.flatten() {
                    Some(tables) => FontData::new(tables.bytes, face.index),
                    None => FontData {
                        data: face.file.bytes()?,
                        index: face.index,
                    },
                }
            }
            // It has no outlines, or the budget allows no copy, so usvg gets it unchanged.
            (Source::Installed(key), None) => self.installed.load(key)?,
            (Source::Embedded(_), None) => return None,
        };
        let key = FontKey(FIRST_KEY + state.prepared.len() as u64);
        let is_fallback = source != list.sources[list.primary];
        state.prepared.push(Prepared {
            data,
            source,
            is_fallback,
        });
        state.keys.insert(identity, key);
        Some(key)
    }

    /// Copies a font, without the characters that belong to other fonts of `list`. Returns `None`
    /// if it needs no change, or if the budget allows no copy.
    fn restrict(
        &self,
        state: &mut State,
        list: &FontList,
        source: Source,
        face: &Face,
    ) -> Option<Tables> {
        let characters = &self.embedded.characters;
        self.embedded
            .spend(characters.len().saturating_mul(list.sources.len()))
            .ok()?;
        let font = face.file.font(face.index).ok()?;
        let is_exact = self.fallback == Fallback::Exact;
        let mut glyphs = Vec::new();
        let mut is_changed = !is_exact;
        for &character in characters {
            let Ok(glyph) = font.glyph_for_char(character) else {
                continue;
            };
            let is_first = face.has(character)
                && self
                    .first_with(state, list, character)
                    .is_none_or(|first| first == source);
            if is_first || (character == ' ' && !is_exact) {
                glyphs.push((character, glyph));
            } else {
                is_changed = true;
            }
        }
        let bytes = face.file.bytes().filter(|_| is_changed)?;
        self.embedded.spend(bytes.len()).ok()?;
        // A shaper also asks for mirrored and decomposed forms. Accents are left out, or it would
        // build another font's letters from them.
        let mut others = font.characters();
        self.embedded.spend(12 * others.len()).ok()?;
        others.retain(|(other, _)| {
            !('\u{300}'..='\u{36f}').contains(other) && characters.binary_search(other).is_err()
        });
        glyphs.extend(others);
        glyphs.sort_unstable();

        let mut tables = Tables::new(bytes.to_vec(), face.index);
        tables.set_characters(&glyphs);
        if !is_exact {
            tables.remove_ligatures();
        }
        Some(tables)
    }
}
