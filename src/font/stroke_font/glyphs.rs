//! The table of a stroke font's glyphs, by character, which each reader fills.

use std::collections::{HashMap, HashSet};

use crate::Outline;
use crate::font::{Glyph, Metrics};

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Glyphs {
    pub metrics: Metrics,
    by_character: HashMap<char, Glyph>,
    /// The characters whose glyph shows some other character, as `a` shows α in a Greek Hershey
    /// font.
    stand_ins: HashSet<char>,
    /// The base letter of each glyph that was composed.
    bases: HashMap<char, char>,
}

impl Glyphs {
    /// Makes an empty table, with the line gap that makes a line at least 1.2 em high.
    pub fn new(units_per_em: f64, ascender: f64, descender: f64) -> Self {
        Self {
            metrics: Metrics {
                units_per_em,
                ascender,
                descender,
                line_gap: (1.2 * units_per_em - ascender + descender).max(0.0),
                x_height: None,
                cap_height: None,
            },
            by_character: HashMap::new(),
            stand_ins: HashSet::new(),
            bases: HashMap::new(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.by_character.is_empty()
    }

    pub fn get(&self, character: char) -> Option<&Glyph> {
        self.by_character.get(&character)
    }

    /// The glyph of a character, unless it is a stand-in for another.
    pub fn genuine(&self, character: char) -> Option<&Glyph> {
        self.get(character).filter(|_| !self.is_stand_in(character))
    }

    pub fn is_stand_in(&self, character: char) -> bool {
        self.stand_ins.contains(&character)
    }

    pub fn mark_stand_in(&mut self, character: char) {
        self.stand_ins.insert(character);
    }

    /// The letter from which a character's glyph was composed, or else the character itself.
    pub fn base_of(&self, character: char) -> char {
        self.bases.get(&character).copied().unwrap_or(character)
    }

    /// Adds a glyph, unless the character already has one.
    pub fn insert(&mut self, character: char, advance: f64, outline: Outline) {
        self.by_character.entry(character).or_insert(Glyph {
            id: character.into(),
            advance,
            outline,
        });
    }

    /// Adds a glyph that was made from that of `base`, unless the character has one.
    pub fn insert_composed(&mut self, character: char, base: char, glyph: Glyph) {
        if self.get(character).is_none() {
            self.bases.insert(character, base);
            self.insert(character, glyph.advance, glyph.outline);
        }
    }
}
