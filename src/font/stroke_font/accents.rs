//! Composes accented letters from a stroke font's own letters.
//!
//! A letter is first freed of its slant and scaled to the units of the built-in design
//! (`design.rs`), in which small letters are 10 high. So one set of marks and of rules serves every
//! font, and the bare lengths in this file are in those units. The marks are placed on that upright
//! letter, and then transformed back to the font's size and slant.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use kurbo::{Affine, Point, Rect, Vec2};
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::canonical_combining_class;

use super::design::{self, BEARING, X_HEIGHT};
use super::glyphs::Glyphs;
use super::proportions::{Proportions, StrokeSamples};
use crate::Outline;
use crate::font::Glyph;

const ACUTE: char = '\u{301}';
const CARON: char = '\u{30c}';
const TURNED_COMMA: char = '\u{312}';
const SIDE_COMMA: char = '\u{315}';
const HORN: char = '\u{31b}';
const COMMA_BELOW: char = '\u{326}';
const CEDILLA: char = '\u{327}';
const OGONEK: char = '\u{328}';

/// Unicode's combining class of the marks that stand over a letter.
const ABOVE: u8 = 230;
/// The height of the bottom of such a mark over a small letter, in the design's units.
const MARK_FOOT: f64 = 12.0;
/// A glyph with more path elements gets no accents, since copying it for each would fill the
/// memory.
const MAX_ELEMENTS: usize = 2000;
/// The most marks on one letter.
const MAX_MARKS: usize = 8;

/// The blocks that hold accented Latin, Greek and Cyrillic letters.
const BLOCKS: [RangeInclusive<char>; 3] = ['À'..='ɏ', 'Ά'..='ӹ', 'Ḁ'..='ỹ'];

/// Combining marks, each with the spacing character that shows it alone. ASCII's accents are left
/// out, since fonts draw them as quotes, arrows and signs.
const SPACING_FORMS: [(char, char); 10] = [
    ('\u{300}', 'ˋ'),
    (ACUTE, '´'),
    ('\u{302}', 'ˆ'),
    ('\u{303}', '˜'),
    ('\u{306}', '˘'),
    ('\u{307}', '˙'),
    ('\u{308}', '¨'),
    ('\u{30a}', '˚'),
    ('\u{30b}', '˝'),
    (CARON, 'ˇ'),
];

/// Letters with a line through them, which Unicode doesn't take apart, and their base letters.
const BARRED: [(char, char); 7] = [
    ('Ø', 'O'),
    ('ø', 'o'),
    ('Ł', 'L'),
    ('ł', 'l'),
    ('Đ', 'D'),
    ('Ð', 'D'),
    ('đ', 'd'),
];

/// What is needed to compose accented letters for one font.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Accents {
    proportions: Proportions,
    /// The marks that the font draws itself, converted to the design's units and position.
    own_marks: HashMap<char, Outline>,
}

impl Accents {
    /// Uses only the built-in design's marks, sized for a font.
    pub fn designed_for(glyphs: &Glyphs) -> Self {
        Self {
            proportions: Proportions::of(glyphs),
            own_marks: HashMap::new(),
        }
    }

    /// Uses the font's own marks above letters where it has them, and else the built-in design's.
    pub fn found_in(glyphs: &Glyphs) -> Self {
        let mut accents = Self::designed_for(glyphs);
        let to_design = accents.frame('a').inverse();
        let combining = ('\u{300}'..='\u{36f}')
            .filter(|&mark| canonical_combining_class(mark) == ABOVE)
            .map(|mark| (mark, mark));
        for (mark, form) in combining.chain(SPACING_FORMS) {
            let Some(glyph) = usable(glyphs, form) else {
                continue;
            };
            let outline = to_design * &glyph.outline;
            // A glyph that reaches down towards the baseline is no accent, whatever its character.
            if let Some(bounds) = outline.bounds().filter(|ink| ink.y0 > X_HEIGHT / 2.0) {
                let placed = Affine::translate((-bounds.center().x, MARK_FOOT - bounds.y0));
                accents.own_marks.entry(mark).or_insert(placed * outline);
            }
        }
        accents
    }

    /// Adds each letter that the font lacks and that can be composed.
    pub fn complete(&self, glyphs: &mut Glyphs) {
        for (dotless, letter) in [('ı', 'i'), ('ȷ', 'j')] {
            if let Some(glyph) = usable(glyphs, letter).map(|glyph| self.without_dot(glyph)) {
                glyphs.insert_composed(dotless, letter, glyph);
            }
        }
        for (barred, letter) in BARRED {
            if let Some(glyph) = self.with_bar(glyphs, letter) {
                glyphs.insert_composed(barred, letter, glyph);
            }
        }
        for character in BLOCKS.into_iter().flatten() {
            if let [letter, marks @ ..] = &Vec::from_iter(character.nfd())[..]
                && !marks.is_empty()
                && glyphs.get(character).is_none()
                && let Some(glyph) = self.compose(glyphs, *letter, marks)
            {
                glyphs.insert_composed(character, *letter, glyph);
            }
        }
    }

    /// Puts marks on a letter, from the innermost outwards. It returns `None` if the letter or a
    /// mark is missing, or a mark can't be placed.
    pub fn compose(&self, glyphs: &Glyphs, letter: char, marks: &[char]) -> Option<Glyph> {
        let has_mark_above = marks
            .iter()
            .any(|&mark| canonical_combining_class(mark) == ABOVE);
        let body = match letter {
            'i' if has_mark_above => 'ı',
            'j' if has_mark_above => 'ȷ',
            _ => letter,
        };
        let glyph = usable(glyphs, body).filter(|_| marks.len() <= MAX_MARKS)?;
        let mut upright = self.upright(letter, glyph)?;
        for &mark in marks {
            let mark = usual_form(letter, mark);
            upright.add(mark, self.own_marks.get(&mark).or(design::mark(mark))?)?;
        }
        Some(self.restore(upright, glyph))
    }

    /// Removes the strokes that lie wholly above the x-height, to make a dotless i or j.
    fn without_dot(&self, glyph: &Glyph) -> Glyph {
        let mut outline = Outline::new();
        glyph
            .outline
            .subpaths()
            .filter(|stroke| stroke.bounds().y0 <= 1.05 * self.proportions.x_height)
            .for_each(|stroke| outline.push_subpath(stroke));
        Glyph { outline, ..*glyph }
    }

    fn with_bar(&self, glyphs: &Glyphs, letter: char) -> Option<Glyph> {
        let glyph = usable(glyphs, letter)?;
        let mut upright = self.upright(letter, glyph)?;
        upright.add_bar()?;
        Some(self.restore(upright, glyph))
    }

    /// The transform from the design's units to the font's, with the slant of this letter's case.
    fn frame(&self, letter: char) -> Affine {
        Affine::skew(self.proportions.slant_of(letter), 0.0) * Affine::scale(self.proportions.unit)
    }

    /// Converts a letter to the design's units, without its slant, ready to take marks.
    fn upright(&self, letter: char, glyph: &Glyph) -> Option<UprightLetter> {
        let unit = self.proportions.unit;
        let outline = self.frame(letter).inverse() * &glyph.outline;
        let bounds = outline.bounds().filter(Rect::is_finite)?;
        let x_height = self.proportions.x_height / unit;
        // Round letters overshoot a little, and their marks must not ride higher for it.
        let is_small = (bounds.y1 / x_height - 1.0).abs() < 0.08;
        Some(UprightLetter {
            letter,
            samples: StrokeSamples::of(&outline),
            bounds,
            is_small,
            top: if is_small { x_height } else { bounds.y1 },
            bottom: bounds.y0.min(0.0),
            advance: glyph.advance / unit,
            padding: [0.0; 2],
            marks: Outline::new(),
        })
    }

    /// Adds the marks to the original glyph, in the font's units, and widens it by their padding.
    fn restore(&self, upright: UprightLetter, glyph: &Glyph) -> Glyph {
        let [before, after] = upright
            .padding
            .map(|padding| padding * self.proportions.unit);
        let mut outline = glyph.outline.clone();
        outline.extend_from(&(self.frame(upright.letter) * upright.marks));
        Glyph {
            id: glyph.id,
            advance: before + glyph.advance + after,
            outline: Affine::translate((before, 0.0)) * outline,
        }
    }
}

/// The glyph of a character, if it really shows that character and is small enough to copy.
fn usable(glyphs: &Glyphs, character: char) -> Option<&Glyph> {
    glyphs
        .genuine(character)
        .filter(|glyph| glyph.outline.elements().len() <= MAX_ELEMENTS)
}

/// Replaces a mark with the form that it takes on this letter. Czech and Slovak write a caron as a
/// comma beside a tall stem, and Latvian writes its cedilla as a comma.
fn usual_form(letter: char, mark: char) -> char {
    match (letter, mark) {
        ('d' | 'l' | 't' | 'L', CARON) => SIDE_COMMA,
        ('g', CEDILLA) => TURNED_COMMA,
        ('G' | 'K' | 'L' | 'N' | 'R' | 'k' | 'l' | 'n' | 'r', CEDILLA) => COMMA_BELOW,
        _ => mark,
    }
}

/// A letter without its slant and in the design's units, with the marks that it has so far.
struct UprightLetter {
    letter: char,
    samples: StrokeSamples,
    bounds: Rect,
    /// Whether its top is at the x-height.
    is_small: bool,
    /// The heights from which the next marks above and below keep their distance.
    top: f64,
    bottom: f64,
    advance: f64,
    /// What the marks add to the advance, before and after the letter.
    padding: [f64; 2],
    marks: Outline,
}

impl UprightLetter {
    /// Places one mark, given its strokes in the design. It returns `None` if the letter has no
    /// stroke where the mark attaches.
    fn add(&mut self, mark: char, strokes: &Outline) -> Option<()> {
        let size = strokes.bounds()?;
        let Rect { x0, y0, y1, .. } = self.bounds;
        let foot = y0 + 0.05;
        // Of a tall letter only the head counts, so that the mark of ĺ or ĥ stands on the stem.
        let head = y1 * if self.is_small { 0.6 } else { 0.8 };
        let mut x_scale = 1.0;
        let origin = match mark {
            OGONEK if "AEaeu".contains(self.letter) => self.samples.rightmost(y0, y0 + 0.6)?,
            OGONEK | CEDILLA => Point::new(self.samples.middle(y0, foot)?, y0),
            HORN => self.samples.rightmost(0.85 * y1, y1)?,
            SIDE_COMMA => {
                let stem = self.samples.rightmost(head, y1)?;
                let top = y1 + if self.letter == 't' { 2.0 } else { 0.0 };
                Point::new(stem.x + 2.3, top)
            }
            // Greek capitals carry their accent before them.
            ACUTE if ('Α'..='Ω').contains(&self.letter) => {
                let shoulder = self.samples.leftmost(head, y1)?.x;
                let right = (shoulder - 1.5).min(x0 + 2.0);
                self.padding[0] = (size.width() + BEARING / 2.0 - right).max(0.0);
                Point::new(right - size.x1, y1 - size.y1)
            }
            _ if canonical_combining_class(mark) == ABOVE => {
                // A mark that is wider than its letter would run into the next.
                x_scale = (0.9 * self.advance / size.width()).clamp(0.5, 1.0);
                let rise = self.top - X_HEIGHT;
                self.top = rise + size.y1 - 1.0;
                Point::new(self.samples.middle(head, y1)?, rise)
            }
            _ => {
                let drop = self.bottom;
                self.bottom += size.y0 + 0.5;
                Point::new(self.samples.middle(y0, y0.midpoint(y1))?, drop)
            }
        };
        if matches!(mark, SIDE_COMMA | HORN) {
            self.padding[1] = (origin.x + size.x1 + BEARING / 2.0 - self.advance).max(0.0);
        }
        let placed = Affine::translate(origin.to_vec2()) * Affine::scale_non_uniform(x_scale, 1.0);
        self.marks.extend_from(&(placed * strokes));
        Some(())
    }

    /// Draws the line through one of the base letters of [`BARRED`].
    fn add_bar(&mut self) -> Option<()> {
        let Rect { y1, .. } = self.bounds;
        let stem_at = |fraction: f64| {
            let y = fraction * y1;
            Some(Point::new(self.samples.middle(y - 0.5, y + 0.5)?, y))
        };
        // The middle of the bar, and the vector from there to its right end.
        let (center, reach) = match self.letter {
            'O' | 'o' => {
                let middle = Point::new(self.samples.middle(0.6 * y1, y1)?, y1 / 2.0);
                (middle, Vec2::new(0.42 * y1, y1 / 2.0 + 1.0))
            }
            'L' => (stem_at(0.4)? + Vec2::new(0.6, 0.0), Vec2::new(2.8, 1.8)),
            'l' => (stem_at(0.52)?, Vec2::new(2.2, 1.5)),
            'd' => (stem_at(0.85)? - Vec2::new(0.7, 0.0), Vec2::new(2.7, 0.0)),
            _ => {
                let stem = self.samples.leftmost(0.45 * y1, 0.55 * y1)?;
                (Point::new(stem.x + 1.0, y1 / 2.0), Vec2::new(2.8, 0.0))
            }
        };
        self.marks = Outline::polyline([center - reach, center + reach], false);
        Some(())
    }
}
