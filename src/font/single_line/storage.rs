//! Tells from a font's letters how it stores its strokes.
//!
//! One contour can't tell: a `c` whose closing line is not meant has the same points as a `D`
//! whose closing line is. The font's other letters can, and so can knowing which letter it is.

use super::contour::Contour;
use crate::font::{Font, Glyph};

/// Letters whose strokes enclose nothing, in any plain design.
const LOOPLESS: &str = "CEFGHIJKLMNSTUVWXYZcfhklmnrstuvwxyz12357";
/// Letters with a hollow side. Their outline is never convex, but their stroke is, once closed.
const HOLLOW: &str = "CLUVcuv";
/// Letters that are one convex loop, in Latin, Greek and Cyrillic.
const LOOPS: &str = "DOo0\u{394}\u{39f}\u{3bf}\u{41e}\u{43e}□○△◇°";

/// The most glyphs that are looked at, and the most elements in one that is.
const MAX_GLYPHS: usize = 128;
const MAX_ELEMENTS: usize = 300;

/// How a font stores its letters.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::font) enum StrokeStorage {
    /// As areas, like any ordinary font.
    Outlines,
    /// As strokes that return along themselves. Every closing line is meant.
    OutAndBack,
    /// As strokes whose implied closing line is not meant.
    Open,
    /// As open strokes, by a tool that wrote out every closing line, meant or not.
    ClosedUp,
    /// Its few letters could be areas or open strokes.
    Unclear,
}

impl StrokeStorage {
    pub fn of(font: &Font<'_>) -> Self {
        let characters = font.characters();
        let (plain, others): (Vec<_>, Vec<_>) = characters
            .into_iter()
            .filter(|entry| !entry.0.is_whitespace())
            .partition(|entry| entry.0.is_ascii_alphanumeric());
        let step = others.len() / MAX_GLYPHS + 1;
        let sample = plain.into_iter().chain(others.into_iter().step_by(step));
        let mut tally = Tally::default();
        for (character, id) in sample.take(MAX_GLYPHS) {
            if let Some(glyph) = font.glyph(id).ok().filter(is_small) {
                tally.count(character, &Contour::all_of(font, &glyph));
            }
        }
        tally.verdict()
    }

    /// Whether a few letters give any cause to look at them all. This is quick.
    pub fn may_have_strokes(font: &Font<'_>) -> bool {
        "CLcvHTt".chars().any(|character| {
            let glyph = font.glyph_for_char(character).and_then(|id| font.glyph(id));
            let glyph = glyph.ok().filter(is_small);
            glyph.is_some_and(|glyph| shows_strokes(character, &Contour::all_of(font, &glyph)))
        })
    }

    /// Whether the line that closes one of a character's contours belongs to the letter.
    pub(super) fn keeps_closing_line(
        self,
        character: char,
        contour: &Contour,
        all: &[Contour],
    ) -> bool {
        let is_stored = !contour.has_implied_line && self != Self::ClosedUp;
        if is_stored || !contour.ends_with_line() {
            return true;
        }
        // With another stroke beside it, it may be just a part of the loop. Accents don't count.
        let is_level = |own: &&Contour| {
            own.bounds.y0 <= contour.bounds.y1 && own.bounds.y1 >= contour.bounds.y0
        };
        let is_alone = || all.iter().filter(is_level).nth(1).is_none();
        if LOOPS.contains(character) && contour.is_convex() && is_alone() {
            return true;
        }
        // A font of strokes out and back may still have a letter of the other kind.
        self == Self::OutAndBack && (contour.doubles_back() || !LOOPLESS.contains(character))
    }
}

fn is_small(glyph: &Glyph) -> bool {
    glyph.outline.elements().len() <= MAX_ELEMENTS
}

fn shows_strokes(character: char, contours: &[Contour]) -> bool {
    contours.iter().any(Contour::is_out_and_back) || is_closed_up(character, contours)
}

/// Whether a hollow letter is convex. A plain box doesn't count, since that is a placeholder.
fn is_closed_up(character: char, contours: &[Contour]) -> bool {
    matches!(contours, [only] if HOLLOW.contains(character)
        && only.ends_with_line()
        && only.is_convex()
        && only.area.abs() < 0.99 * only.bounds.area())
}

fn has_counter(contours: &[Contour]) -> bool {
    contours.iter().any(|outer| {
        contours
            .iter()
            .any(|inner| outer.area * inner.area < 0.0 && is_inside(inner, outer))
    })
}

fn is_inside(inner: &Contour, outer: &Contour) -> bool {
    outer.bounds.contains_rect(inner.bounds) && outer.bounds != inner.bounds
}

/// How many glyphs show each sign.
#[derive(Default)]
struct Tally {
    strokes: usize,
    counters: usize,
    out_and_back: usize,
    open: usize,
    closed_up: usize,
    implied_lines: usize,
}

impl Tally {
    fn count(&mut self, character: char, contours: &[Contour]) {
        let any = |has: &dyn Fn(&Contour) -> bool| usize::from(contours.iter().any(has));
        if shows_strokes(character, contours) {
            self.strokes += 1;
        } else {
            self.counters += usize::from(has_counter(contours));
        }
        // One straight stroke looks the same in both kinds.
        self.out_and_back += any(&|own| own.is_out_and_back() && !own.is_straight());
        if LOOPLESS.contains(character) {
            self.open += any(&|own| own.has_implied_line && !own.doubles_back());
        }
        self.closed_up += usize::from(is_closed_up(character, contours));
        self.implied_lines += any(&|own| own.has_implied_line);
    }

    fn verdict(&self) -> StrokeStorage {
        if self.counters > self.strokes {
            StrokeStorage::Outlines
        } else if self.strokes == 0 {
            StrokeStorage::Unclear
        } else if self.closed_up > 0 && self.implied_lines == 0 {
            StrokeStorage::ClosedUp
        } else if self.out_and_back > 4 * self.open {
            StrokeStorage::OutAndBack
        } else {
            StrokeStorage::Open
        }
    }
}
