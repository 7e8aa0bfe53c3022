//! Decides from a sample of a font's letters how it stores its strokes.
//!
//! One contour is not enough to tell: a `c` with an unwanted closing line has the same points as a
//! `D` whose closing line is its stem. So the font's glyphs vote, and letters of known shape count
//! as evidence. See `docs/text.md`, "Engraving fonts".

use super::contour::Contour;
use crate::font::{Font, Glyph};

/// Letters whose strokes enclose nothing, in any plain design.
const LOOPLESS: &str = "CEFGHIJKLMNSTUVWXYZcfhklmnrstuvwxyz12357";
/// Letters with an open side. Their outline is never convex, but their single stroke is, once a
/// line closes it.
const HOLLOW: &str = "CLUVcuv";
/// Letters that are one convex loop, in Latin, Greek and Cyrillic.
const LOOPS: &str = "DOo0\u{394}\u{39f}\u{3bf}\u{41e}\u{43e}□○△◇°";

/// The most glyphs that are sampled.
const MAX_GLYPHS: usize = 128;
/// A glyph with more path elements than this is not sampled.
const MAX_ELEMENTS: usize = 300;

/// How a font stores its letters.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::font) enum StrokeStorage {
    /// As areas, like any ordinary font.
    Outlines,
    /// As strokes that return along themselves. Their closing lines belong to the letters.
    OutAndBack,
    /// As open strokes, to which the format adds an unwanted closing line.
    Open,
    /// As open strokes, but by a tool that stored every closing line, wanted or not.
    ClosedUp,
    /// The sample shows neither strokes nor counters, so it could be areas or open strokes.
    Unclear,
}

impl StrokeStorage {
    /// Classes a font by its ASCII letters and digits, and an even sample of its other characters.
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

    /// A quick test of seven letters, which spares ordinary fonts the cost of [`of`](Self::of).
    pub fn may_have_strokes(font: &Font<'_>) -> bool {
        "CLcvHTt".chars().any(|character| {
            let glyph = font.glyph_for_char(character).and_then(|id| font.glyph(id));
            let glyph = glyph.ok().filter(is_small);
            glyph.is_some_and(|glyph| shows_strokes(character, &Contour::all_of(font, &glyph)))
        })
    }

    /// Whether the line that closes a contour belongs to the letter. `all` is every contour of the
    /// glyph. It is true as well if the contour ends with a curve.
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
        // A letter such as `D` must be a loop. But if another stroke lies at the same height, this
        // one may be only a part of that loop. Accents lie above or below, and so don't count.
        let is_level = |own: &&Contour| {
            own.bounds.y0 <= contour.bounds.y1 && own.bounds.y1 >= contour.bounds.y0
        };
        let is_alone = || all.iter().filter(is_level).nth(1).is_none();
        if LOOPS.contains(character) && contour.is_convex() && is_alone() {
            return true;
        }
        // A font of strokes that go out and back may still have an open letter, such as a `c` in
        // which nothing is retraced.
        self == Self::OutAndBack && (contour.doubles_back() || !LOOPLESS.contains(character))
    }
}

fn is_small(glyph: &Glyph) -> bool {
    glyph.outline.elements().len() <= MAX_ELEMENTS
}

/// Whether a glyph is clearly made of single strokes.
fn shows_strokes(character: char, contours: &[Contour]) -> bool {
    contours.iter().any(Contour::is_out_and_back) || is_closed_up(character, contours)
}

/// Whether one of the [`HOLLOW`] letters is a single convex contour, and so a stroke that a line
/// has closed. A plain rectangle doesn't count, since that is a placeholder.
fn is_closed_up(character: char, contours: &[Contour]) -> bool {
    matches!(contours, [only] if HOLLOW.contains(character)
        && only.ends_with_line()
        && only.is_convex()
        && only.area.abs() < 0.99 * only.bounds.area())
}

/// Whether one contour lies within the box of another and runs against it, as a hole in an area
/// does.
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

/// How many of the sampled glyphs show each kind of evidence.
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
