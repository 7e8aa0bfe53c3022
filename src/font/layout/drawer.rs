//! Turns the lines that `line.rs` has set into curves: areas to fill, and strokes to draw as lines.
//! It also notes each character or glyph that can't be drawn as intended, once.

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
    /// Filled, although the font looks like an engraving font. Glyphs that suffer from it are
    /// reported.
    FilledSuspect(StrokeStorage),
    /// As single strokes.
    Stroked(StrokeStorage),
}

/// Gathers the curves and the problems of a whole text.
#[derive(Default)]
pub(super) struct Drawer {
    pub areas: Outline,
    pub strokes: Outline,
    /// Each problem with the index of its font in the chain, or with `None` if no font has a
    /// character.
    pub problems: Vec<(Option<usize>, FontError)>,
    /// How each font of the chain is drawn. A stroke font's entry is not used.
    modes: Vec<DrawMode>,
    /// The outlines that were read so far, by the index of their font and their id.
    glyphs: HashMap<(usize, GlyphId), Outline>,
    /// The missing characters that were reported so far.
    missing: HashSet<char>,
}

impl Drawer {
    /// Decides how each font of the chain is drawn. `single_line` says that the user asked for the
    /// strokes of engraving fonts.
    pub fn new(chain: &[Typeface<'_>], single_line: bool) -> Self {
        let mut drawer = Self::default();
        let mut has_strokes = false;
        for (index, typeface) in chain.iter().enumerate() {
            let mode = match typeface {
                Typeface::Outline(font) if single_line => match StrokeStorage::of(font) {
                    StrokeStorage::Outlines => DrawMode::Filled,
                    // An earlier font already accounts for the option, so an unclear fallback is
                    // taken to be an ordinary font.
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

    /// Reads a glyph's areas or strokes in font units, and notes its problems. A broken glyph is
    /// empty.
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

/// Returns the letter that a glyph shows, without its accents. It is U+0000 if the glyph is not the
/// character's usual one, as a ligature or an alternate isn't, since its shape is then unknown.
fn letter_of(font: &Font<'_>, glyph: &Glyph, character: char) -> char {
    let is_plain = font.glyph_for_char(character) == Ok(glyph.id);
    character
        .nfd()
        .next()
        .filter(|_| is_plain)
        .unwrap_or_default()
}
