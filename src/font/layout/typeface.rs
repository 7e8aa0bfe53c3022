//! [`Typeface`], which is a font of either kind, and font fallback: the choice of the font in a
//! chain that sets each cluster.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::ops::Range;

use unicode_normalization::UnicodeNormalization;

use super::clusters::{clusters, is_invisible};
use crate::font::{Font, Glyph, Metrics, StrokeFont};

/// A font of either kind, in which text can be set.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Typeface<'a> {
    /// A font of closed outlines.
    Outline(&'a Font<'a>),
    /// A font of single strokes.
    Stroke(&'a StrokeFont),
}

/// How well a font can draw a cluster, from worst to best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Coverage {
    Nothing,
    /// It has a glyph that shows something else, or only colour.
    StandIn,
    /// It has the letter, but not all the marks.
    Letter,
    Whole,
}

impl Typeface<'_> {
    /// The vertical metrics.
    pub fn metrics(&self) -> Metrics {
        match self {
            Self::Outline(font) => font.metrics(),
            Self::Stroke(font) => font.metrics(),
        }
    }

    /// Rates how well this font can draw a cluster.
    fn coverage(&self, cluster: &str) -> Coverage {
        let visible = || cluster.chars().filter(|&own| !is_invisible(own));
        let Some(letter) = visible().next() else {
            return Coverage::Whole;
        };
        let (has_letter, is_whole, is_stand_in) = match *self {
            Self::Outline(font) => {
                // The shaper composes and decomposes, and makes any space from the plain one.
                let has = |own: char| font.glyph_for_char(own).is_ok();
                let draws =
                    |own: char| has(own) || own.nfd().all(has) || (own.is_whitespace() && has(' '));
                let is_whole = visible().all(draws) || visible().nfc().all(has);
                (draws(letter), is_whole, has_only_color(font, letter))
            }
            Self::Stroke(font) => {
                let is_whole = stroke_glyphs(font, cluster)
                    .iter()
                    .all(|own| own.1.is_some());
                (
                    font.glyph(letter).is_ok(),
                    is_whole,
                    font.is_stand_in(letter),
                )
            }
        };
        if is_stand_in {
            Coverage::StandIn
        } else if is_whole {
            Coverage::Whole
        } else if has_letter {
            Coverage::Letter
        } else {
            Coverage::Nothing
        }
    }
}

/// Whether a character's glyph is a colour image or layers with an empty outline, so that nothing
/// would be drawn.
fn has_only_color(font: &Font<'_>, character: char) -> bool {
    font.glyph_for_char(character).is_ok_and(|id| {
        font.has_color(id) && font.glyph(id).is_ok_and(|glyph| glyph.outline.is_empty())
    })
}

/// Finds a stroke font's glyphs for a cluster, each with its character.
///
/// It tries to make one glyph of the letter and its marks: from the composed form (NFC), the
/// decomposed form (NFD), and the text as written. Failing that, each character gets its own glyph,
/// or `None` if the font lacks it.
pub(super) fn stroke_glyphs<'f>(
    font: &'f StrokeFont,
    cluster: &str,
) -> Vec<(char, Option<Cow<'f, Glyph>>)> {
    let visible = || cluster.chars().filter(|&own| !is_invisible(own));
    let as_one = |characters: &[char]| {
        let (&letter, marks) = characters.split_first()?;
        Some(vec![(letter, Some(font.marked(letter, marks)?))])
    };
    let composed = Vec::from_iter(visible().nfc());
    let apart = || {
        let glyph = |own| font.glyph(own).ok().map(Cow::Borrowed);
        Vec::from_iter(composed.iter().map(|&own| (own, glyph(own))))
    };
    as_one(&composed)
        .or_else(|| as_one(&Vec::from_iter(visible().nfd())))
        .or_else(|| as_one(&Vec::from_iter(visible())))
        .unwrap_or_else(apart)
}

/// Splits a run of `text` into ranges, each with the index of its font in the chain, in the text's
/// order. A cluster goes to the first of the fonts that cover it best.
pub(super) fn split_by_font(
    chain: &[Typeface<'_>],
    text: &str,
    run: Range<usize>,
) -> Vec<(Range<usize>, usize)> {
    if chain.len() == 1 {
        return vec![(run, 0)];
    }
    let mut parts: Vec<(Range<usize>, usize)> = Vec::new();
    for cluster in clusters(&text[run.clone()]) {
        let cluster = run.start + cluster.start..run.start + cluster.end;
        let characters = &text[cluster.clone()];
        let best = (0..chain.len())
            .min_by_key(|&index| Reverse(chain[index].coverage(characters)))
            .unwrap_or(0);
        match parts.last_mut() {
            // An invisible character must not part its neighbours, which may be kerned or joined.
            Some((part, font)) if *font == best || characters.chars().all(is_invisible) => {
                part.end = cluster.end;
            }
            _ => parts.push((cluster, best)),
        }
    }
    parts
}
