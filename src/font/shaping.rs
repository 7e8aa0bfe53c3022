//! Shapes text: turns characters into positioned glyphs.
//!
//! A line is split into runs of one direction and one script, and harfrust shapes each run. A
//! source has no compiled layout tables, so its glyphs are placed by their advances alone.
//! `layout/` builds lines and paragraphs on this.

use std::ops::Range;
use std::str::FromStr;

use harfrust::{Buffer, Direction, ShapeOptions, ShaperFont};
use kurbo::Vec2;
use unicode_bidi::{Level, ParagraphBidiInfo};
use unicode_normalization::char::is_combining_mark;
use unicode_script::{Script, UnicodeScript};

use super::{Font, FontError, GlyphId};

/// An OpenType feature that is switched on or off. It parses from `smcp`, `-liga` or `salt=2`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Feature(harfrust::Feature);

impl Feature {
    /// For the feature `kern`, whether it is switched on; for any other, `None`. Stroke fonts have
    /// no other feature.
    pub fn kerning(&self) -> Option<bool> {
        (self.0.tag == harfrust::Tag::new(b"kern")).then_some(self.0.value != 0)
    }
}

impl FromStr for Feature {
    type Err = FontError;

    fn from_str(text: &str) -> Result<Self, FontError> {
        text.parse()
            .map(Self)
            .map_err(|_| FontError::BadOption("a feature is written as smcp, -liga or salt=2"))
    }
}

/// A glyph in a line of text, in font units with y up.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PlacedGlyph {
    /// The glyph. It is 0 for a character that the font lacks.
    pub id: GlyphId,
    /// Where its origin goes, from the left end of the baseline.
    pub position: Vec2,
    /// Its advance width, with kerning.
    pub advance: f64,
    /// The offset in bytes of the first character that it stands for.
    pub cluster: usize,
}

impl Font<'_> {
    /// Shapes one line, which may mix scripts and directions. The glyphs are returned in visual
    /// order, from left to right.
    pub fn shape(&self, text: &str, features: &[Feature]) -> Result<Vec<PlacedGlyph>, FontError> {
        let mut glyphs = Vec::new();
        let mut pen = 0.0;
        for (run, is_rtl) in visual_runs(text, None) {
            let start = pen;
            for mut glyph in self.shape_run(text, run, is_rtl, features)? {
                glyph.position.x += start;
                pen += glyph.advance;
                glyphs.push(glyph);
            }
        }
        Ok(glyphs)
    }

    /// Shapes a run of one script and one direction. Positions are measured from the run's left
    /// end. The rest of `text` is the context that decides how its first and last letters join.
    pub(super) fn shape_run(
        &self,
        text: &str,
        run: Range<usize>,
        is_rtl: bool,
        features: &[Feature],
    ) -> Result<Vec<PlacedGlyph>, FontError> {
        let Some(tables) = self.tables() else {
            return self.place_by_advances(text, run, is_rtl, features);
        };
        let features: Vec<_> = features.iter().map(|feature| feature.0).collect();
        let shaper = ShaperFont::new(tables);
        let mut buffer = Buffer::new();
        buffer.push_str(&text[run.clone()]);
        buffer.set_pre_context(&text[..run.start]);
        buffer.set_post_context(&text[run.end..]);
        buffer.set_direction(if is_rtl {
            Direction::RightToLeft
        } else {
            Direction::LeftToRight
        });
        buffer.guess_segment_properties();
        harfrust::shape(
            &shaper,
            &mut buffer,
            ShapeOptions::new().features(&features),
        )
        .map_err(|error| FontError::Damaged(format!("the text can't be shaped ({error:?})")))?;
        let mut glyphs = Vec::new();
        let mut pen = 0.0;
        for (info, place) in buffer.glyph_infos().iter().zip(buffer.glyph_positions()) {
            let advance = f64::from(place.x_advance);
            glyphs.push(PlacedGlyph {
                id: info.glyph_id,
                position: Vec2::new(pen + f64::from(place.x_offset), place.y_offset.into()),
                advance,
                cluster: run.start + info.cluster as usize,
            });
            pen += advance;
        }
        Ok(glyphs)
    }

    /// Places one glyph for each character, without kerning. This stands in for shaping in a
    /// source, whose features are not compiled, so switching one on is an error.
    fn place_by_advances(
        &self,
        text: &str,
        run: Range<usize>,
        is_rtl: bool,
        features: &[Feature],
    ) -> Result<Vec<PlacedGlyph>, FontError> {
        if features.iter().any(|feature| feature.0.value != 0) {
            return Err(FontError::BadOption(
                "a source's features can't be applied; compile it first",
            ));
        }
        let mut characters = Vec::from_iter(text[run.clone()].char_indices());
        if is_rtl {
            characters.reverse();
        }
        let mut pen = 0.0;
        let place = |(offset, character)| {
            let id = self.glyph_for_char(character).unwrap_or(0);
            let advance = self.advance(id);
            let position = Vec2::new(pen, 0.0);
            pen += advance;
            PlacedGlyph {
                id,
                position,
                advance,
                cluster: run.start + offset,
            }
        };
        Ok(characters.into_iter().map(place).collect())
    }
}

/// Splits a line into runs of one script and one direction, in visual order, by the Unicode
/// bidirectional algorithm. Each comes with whether it is right-to-left. `base` is the paragraph's
/// direction, and is guessed from the text if it is `None`.
pub(super) fn visual_runs(text: &str, base: Option<Level>) -> Vec<(Range<usize>, bool)> {
    if text.is_empty() {
        return Vec::new();
    }
    let (levels, runs) = ParagraphBidiInfo::new(text, base).visual_runs(0..text.len());
    let mut result = Vec::new();
    for run in runs {
        let first = result.len();
        let is_rtl = levels[run.start].is_rtl();
        let mut start = run.start;
        let mut current = None;
        for (offset, character) in text[run.clone()].char_indices() {
            let script = character.script();
            // Spaces, punctuation and marks have no script of their own, and stay in the current
            // run.
            if !matches!(script, Script::Common | Script::Inherited | Script::Unknown)
                && !is_combining_mark(character)
                && current
                    .replace(script)
                    .is_some_and(|before| before != script)
            {
                result.push((
                    std::mem::replace(&mut start, run.start + offset)..run.start + offset,
                    is_rtl,
                ));
            }
        }
        result.push((start..run.end, is_rtl));
        if is_rtl {
            result[first..].reverse();
        }
    }
    result
}
