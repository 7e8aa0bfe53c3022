//! Stroke fonts, whose letters are lines for a pen and not areas.
//!
//! There are three kinds: our built-in font (`design.rs`), Hershey fonts (`hershey.rs`) and SVG
//! fonts (`svg.rs`). Each is read into one table of glyphs, to which `accents.rs` adds the accented
//! letters that it lacks. TrueType and CFF engraving fonts are handled by `single_line/` instead.

mod accents;
mod alphabets;
mod design;
mod glyphs;
mod hershey;
mod kerning;
mod proportions;
mod svg;

use std::borrow::Cow;
use std::sync::LazyLock;

use self::accents::Accents;
use self::glyphs::Glyphs;
use self::kerning::Kerning;
use super::{FontError, Glyph, Metrics};
use crate::input::{MAX_TABLE_BYTES, TextError};

/// A font whose letters are single strokes, in font units with y up.
///
/// Accented letters that its file lacks are composed from the letters that it has.
///
/// ```
/// use loftsman::font::StrokeFont;
///
/// let font = StrokeFont::parse(
///     r#"<svg><font>
///         <glyph unicode="A" d="M0 0L250 700L500 0"/>
///         <hkern u1="A" u2="A" k="40"/>
///     </font></svg>"#,
/// )?;
/// assert_eq!(font.glyph('Á')?.outline.subpaths().count(), 2);
/// assert_eq!(font.kerning('A', 'A'), -40.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[doc(alias("Hershey", "single-stroke font"))]
pub struct StrokeFont {
    glyphs: Glyphs,
    accents: Accents,
    kerning: Kerning,
}

impl StrokeFont {
    /// Our own design, which covers Latin-1, Latin Extended-A and the typographic quotes.
    pub fn built_in() -> &'static Self {
        static FONT: LazyLock<StrokeFont> = LazyLock::new(|| {
            let glyphs = design::letters();
            let accents = Accents::designed_for(&glyphs);
            StrokeFont::new(glyphs, accents, Kerning::default())
        });
        &FONT
    }

    /// Reads an SVG font or a Hershey `.jhf` font, whichever the text is.
    ///
    /// Hershey's Greek and Cyrillic letters are found by their Unicode characters, and also by the
    /// ASCII characters in whose places they stand.
    pub fn parse(text: &str) -> Result<Self, TextError> {
        TextError::check_size(text, MAX_TABLE_BYTES)?;
        let (glyphs, kerning) = if text.trim_start().starts_with('<') {
            svg::read(text)?
        } else {
            (hershey::read(text)?, Kerning::default())
        };
        if glyphs.is_empty() {
            return Err(TextError::new(1, "the font has no glyphs"));
        }
        let accents = Accents::found_in(&glyphs);
        Ok(Self::new(glyphs, accents, kerning))
    }

    fn new(mut glyphs: Glyphs, accents: Accents, kerning: Kerning) -> Self {
        accents.complete(&mut glyphs);
        Self {
            glyphs,
            accents,
            kerning,
        }
    }

    /// The vertical metrics.
    pub fn metrics(&self) -> Metrics {
        self.glyphs.metrics
    }

    /// Returns the glyph of a character, whose id is the character's code. White space that the
    /// font lacks gets the glyph of the plain space.
    pub fn glyph(&self, character: char) -> Result<&Glyph, FontError> {
        let space = || self.glyphs.get(' ').filter(|_| character.is_whitespace());
        self.glyphs
            .get(character)
            .or_else(space)
            .ok_or(FontError::MissingCharacter(character))
    }

    /// A character's advance width. It is half an em for one that the font lacks.
    pub fn advance(&self, character: char) -> f64 {
        self.glyph(character)
            .map_or(self.metrics().units_per_em / 2.0, |glyph| glyph.advance)
    }

    /// What is added to the advance of `left` when `right` follows it. It is below zero for a pair
    /// that is drawn closer. A composed letter is kerned as its base letter is.
    pub fn kerning(&self, left: char, right: char) -> f64 {
        self.kerning
            .between(self.glyphs.base_of(left), self.glyphs.base_of(right))
    }

    /// The line of the first kerning pair that could not be read.
    pub(super) fn unread_kerning(&self) -> Option<usize> {
        self.kerning.unread_line
    }

    /// Whether a character's glyph shows something else, as `a` shows α in a Greek Hershey font.
    pub(super) fn is_stand_in(&self, character: char) -> bool {
        self.glyphs.is_stand_in(character)
    }

    /// Returns a letter with combining marks on it, or `None` if any of them can't be drawn.
    pub(super) fn marked(&self, letter: char, marks: &[char]) -> Option<Cow<'_, Glyph>> {
        if marks.is_empty() {
            return self.glyph(letter).ok().map(Cow::Borrowed);
        }
        self.accents
            .compose(&self.glyphs, letter, marks)
            .map(Cow::Owned)
    }
}
