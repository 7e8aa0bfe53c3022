//! Chooses some glyphs of a font.

use std::ops::RangeInclusive;

use crate::font::{Font, FontError, GlyphId};
use crate::job::settings::settings;
use crate::job::settings::value::Value;

/// The codes of some characters, which are written as `U+0041` or `U+0061-007A`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CodeRange(pub RangeInclusive<u32>);

/// The ids of some glyphs, which are written as `3` or `10-20`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct IdRange(pub RangeInclusive<GlyphId>);

fn range(text: &str, number: impl Fn(&str) -> Option<u32>) -> Option<RangeInclusive<u32>> {
    let (first, last) = text
        .split_once('-')
        .or_else(|| text.split_once(".."))
        .unwrap_or((text, text));
    Some(number(first.trim())?..=number(last.trim())?).filter(|range| !range.is_empty())
}

impl Value for CodeRange {
    fn parse(text: &str) -> Result<Self, String> {
        let code = |word: &str| {
            let code = u32::from_str_radix(word.to_ascii_uppercase().trim_start_matches("U+"), 16);
            code.ok().filter(|&code| char::from_u32(code).is_some())
        };
        range(text, code)
            .map(Self)
            .ok_or("write a code or a rising range, as in U+0041-005A".into())
    }

    fn text(&self) -> String {
        format!("U+{:04X}-{:04X}", self.0.start(), self.0.end())
    }
}

impl Value for IdRange {
    fn parse(text: &str) -> Result<Self, String> {
        let ids = range(text, |word| word.parse().ok());
        ids.map(Self)
            .ok_or("write an id or a rising range, as in 10-20".into())
    }

    fn text(&self) -> String {
        format!("{}-{}", self.0.start(), self.0.end())
    }
}

settings! {
    /// Which glyphs of a font are meant.
    pub struct GlyphSettings {
        "Choose glyphs" {
            /// Characters by code or range, as in U+0041,U+0061-007A.
            unicode: Vec<CodeRange>, placeholder("CODES"), splits_at_commas();
            /// Glyphs by name, as in A,ampersand.
            name: Vec<String>, placeholder("NAMES"), splits_at_commas();
            /// Glyphs by id or range, as in 3,10-20.
            id: Vec<IdRange>, placeholder("IDS"), splits_at_commas();
            /// Every glyph, by id.
            all: bool, conflicts(&["unicode", "name", "id", "text"]);
        }
    }
}

impl GlyphSettings {
    /// The chosen glyphs, in the order of the settings. A range of codes takes those that the font
    /// has.
    ///
    /// # Errors
    ///
    /// If the font has no glyph with a name or an id, or none in a whole range of codes.
    pub fn ids(&self, font: &Font<'_>) -> Result<Vec<GlyphId>, FontError> {
        let mut ids = Vec::from_iter(0..if self.all { font.glyph_count() } else { 0 });
        for CodeRange(codes) in &self.unicode {
            let characters = || codes.clone().filter_map(char::from_u32);
            let found = || characters().map(|character| font.glyph_for_char(character));
            if found().all(|id| id.is_err()) {
                found().next().transpose()?;
            }
            ids.extend(found().flatten());
        }
        for name in &self.name {
            ids.push(font.glyph_for_name(name)?);
        }
        for IdRange(range) in &self.id {
            if *range.end() >= font.glyph_count() {
                font.glyph(*range.end())?;
            }
            ids.extend(range.clone());
        }
        Ok(ids)
    }
}
