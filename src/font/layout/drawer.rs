//! Draws the glyphs of set lines, as areas or as strokes, and notes what can't be drawn.

use std::collections::{HashMap, HashSet};

use kurbo::{Affine, Vec2};
use unicode_normalization::UnicodeNormalization;

use super::line::{Figure, Line};
use super::typeface::Typeface;
use crate::Outline;
use crate::font::single_line::{self, Kind};
use crate::font::{Font, FontError, Glyph, GlyphId};

/// How the glyphs of an outline font are drawn.
#[derive(Clone, Copy, PartialEq)]
enum Manner {
    Filled,
    /// Filled, though the font may be an engraving font of this kind.
    FilledInDoubt(Kind),
    Stroked(Kind),
}

#[derive(Default)]
pub(super) struct Drawer {
    pub areas: Outline,
    pub strokes: Outline,
    /// Each with its font's place in the chain, or with none if it is the whole chain's.
    pub problems: Vec<(Option<usize>, FontError)>,
    manners: Vec<Manner>,
    glyphs: HashMap<(usize, GlyphId), Outline>,
    missing: HashSet<char>,
}

impl Drawer {
    pub fn new(chain: &[Typeface<'_>], single_line: bool) -> Self {
        let mut drawer = Self::default();
        let mut has_strokes = false;
        for (index, typeface) in chain.iter().enumerate() {
            let manner = match typeface {
                Typeface::Outline(font) if single_line => match Kind::of(font) {
                    Kind::Outlines => Manner::Filled,
                    // The flag is there for some font, but a fallback needn't be that one.
                    Kind::Unclear if has_strokes => Manner::Filled,
                    kind => Manner::Stroked(kind),
                },
                Typeface::Outline(font) if Kind::is_worth_asking(font) => {
                    Manner::FilledInDoubt(Kind::of(font))
                }
                Typeface::Outline(_) => Manner::Filled,
                Typeface::Stroke(font) => {
                    let unread = font.unread_kerning().map(FontError::BadKerning);
                    drawer.problems.extend(unread.map(|own| (Some(index), own)));
                    Manner::Filled
                }
            };
            has_strokes |= matches!(manner, Manner::Stroked(_));
            drawer.manners.push(manner);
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
        for placed in &line.figures {
            let to_page = Affine::translate(start)
                * Affine::FLIP_Y
                * Affine::translate(placed.origin)
                * Affine::scale(placed.scale);
            match placed.figure {
                Figure::Shaped(font, id, character) => {
                    let key = (placed.font, id);
                    if !self.glyphs.contains_key(&key) {
                        let outline = self.read(font, key, character);
                        self.glyphs.insert(key, outline);
                    }
                    let target = match self.manners[placed.font] {
                        Manner::Stroked(_) => &mut self.strokes,
                        _ => &mut self.areas,
                    };
                    target.extend_from(&(to_page * &self.glyphs[&key]));
                }
                Figure::Strokes(ref glyph) => self.strokes.extend_from(&(to_page * &glyph.outline)),
                Figure::Missing(character) => {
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
        let gains_lines = match self.manners[index] {
            Manner::Stroked(kind) => return single_line::strokes(font, kind, &glyph, letter),
            Manner::FilledInDoubt(kind) => single_line::gains_lines(font, kind, &glyph, letter),
            Manner::Filled => false,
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
