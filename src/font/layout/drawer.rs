//! Draws the glyphs of set lines, as areas or as strokes, and notes what can't be drawn.

use std::collections::{HashMap, HashSet};

use kurbo::{Affine, Vec2};
use unicode_normalization::UnicodeNormalization;

use super::line::{Line, LineGlyph};
use super::typeface::Typeface;
use crate::Outline;
use crate::font::single_line::{self, StrokeStorage};
use crate::font::{Font, FontError, Glyph, GlyphId};

/// How the glyphs of an outline font are drawn.
#[derive(Clone, Copy, PartialEq)]
enum DrawMode {
    Filled,
    /// Filled, though the font may be an engraving font of this kind.
    FilledSuspect(StrokeStorage),
    Stroked(StrokeStorage),
}

#[derive(Default)]
pub(super) struct Drawer {
    pub areas: Outline,
    pub strokes: Outline,
    /// Each with its font's place in the chain, or with none if it is the whole chain's.
    pub problems: Vec<(Option<usize>, FontError)>,
    modes: Vec<DrawMode>,
    glyphs: HashMap<(usize, GlyphId), Outline>,
    missing: HashSet<char>,
}

impl Drawer {
    pub fn new(chain: &[Typeface<'_>], single_line: bool) -> Self {
        let mut drawer = Self::default();
        let mut has_strokes = false;
        for (index, typeface) in chain.iter().enumerate() {
            let mode = match typeface {
                Typeface::Outline(font) if single_line => match StrokeStorage::of(font) {
                    StrokeStorage::Outlines => DrawMode::Filled,
                    // The flag is there for some font, but a fallback needn't be that one.
                    StrokeStorage::Unclear if has_strokes => DrawMode::Filled,
                    storage => DrawMode::Stroked(storage),
                },
                Typeface::Outline(font) if StrokeStorage::may_have_strokes(font) => {
                    DrawMode::FilledSuspect(StrokeStorage::of(font))
                }
                Typeface::Outline(_) => DrawMode::Filled,
                Typeface::Stroke(font) => {
                    let unread = font.unread_kerning().map(FontError::BadKerning);
                    drawer.problems.extend(unread.map(|own| (Some(index), own)));
                    DrawMode::Filled
                }
            };
            has_strokes |= matches!(mode, DrawMode::Stroked(_));
            drawer.modes.push(mode);
        }
        let has_outlines = |typeface| matches!(typeface, &Typeface::Outline(_));
        if single_line
            && !has_strokes
            && let Some(index) = chain.iter().position(has_outlines)
        {
            drawer
                .problems
                .push((Some(index), FontError::NotSingleLine));
        }
        drawer
    }

    /// Draws a line from `start`, the left end of its baseline, with y down.
    pub fn draw(&mut self, line: &Line<'_>, start: Vec2) {
        for placed in &line.glyphs {
            let to_page = Affine::translate(start)
                * Affine::FLIP_Y
                * Affine::translate(placed.origin)
                * Affine::scale(placed.scale);
            match placed.glyph {
                LineGlyph::Shaped(font, id, character) => {
                    let key = (placed.font, id);
                    if !self.glyphs.contains_key(&key) {
                        let outline = self.read(font, key, character);
                        self.glyphs.insert(key, outline);
                    }
                    let target = match self.modes[placed.font] {
                        DrawMode::Stroked(_) => &mut self.strokes,
                        _ => &mut self.areas,
                    };
                    target.extend_from(&(to_page * &self.glyphs[&key]));
                }
                LineGlyph::Strokes(ref glyph) => {
                    self.strokes.extend_from(&(to_page * &glyph.outline))
                }
                LineGlyph::Missing(character) => {
                    if self.missing.insert(character) {
                        self.problems
                            .push((None, FontError::MissingCharacter(character)));
                    }
                }
            }
        }
    }

    fn read(&mut self, font: &Font<'_>, (index, id): (usize, GlyphId), character: char) -> Outline {
        let mut note = |problem| self.problems.push((Some(index), problem));
        let glyph = match font.glyph(id) {
            Ok(glyph) => glyph,
            Err(problem) => {
                note(problem);
                return Outline::new();
            }
        };
        if font.has_color(id) {
            note(FontError::ColorIgnored {
                id,
                name: font.glyph_name(id),
            });
        }
        let letter = letter_of(font, &glyph, character);
        let gains_lines = match self.modes[index] {
            DrawMode::Stroked(storage) => {
                return single_line::strokes(font, storage, &glyph, letter);
            }
            DrawMode::FilledSuspect(storage) => {
                single_line::gains_lines(font, storage, &glyph, letter)
            }
            DrawMode::Filled => false,
        };
        if gains_lines || single_line::loses_strokes(font, &glyph) {
            note(FontError::SingleLineGlyph {
                id,
                name: font.glyph_name(id),
                character,
            });
        }
        glyph.outline
    }
}

/// The letter that a glyph shows, without its accents. It is U+0000 for a mark, a ligature or
/// another form, whose shape can't be told from the character.
fn letter_of(font: &Font<'_>, glyph: &Glyph, character: char) -> char {
    let is_plain = font.glyph_for_char(character) == Ok(glyph.id);
    character
        .nfd()
        .next()
        .filter(|_| is_plain)
        .unwrap_or_default()
}
