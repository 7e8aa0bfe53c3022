//! Fonts whose letters are lines for a pen: the built-in one, Hershey fonts and SVG fonts.

use std::collections::HashMap;
use std::sync::LazyLock;

use kurbo::{Affine, Point};
use unicode_normalization::char::compose;

use super::{FontError, Glyph, Metrics};
use crate::Outline;
use crate::input::xml::{attribute, line_of, svg_name, with_document};
use crate::input::{MAX_TABLE_BYTES, TextError};
use crate::parse_path;

/// A font whose letters are single strokes, in font units with y up.
#[derive(Clone, Debug, PartialEq)]
pub struct StrokeFont {
    glyphs: HashMap<char, Glyph>,
    metrics: Metrics,
}

impl StrokeFont {
    /// Our own design, which covers Latin-1.
    pub fn built_in() -> &'static Self {
        static FONT: LazyLock<StrokeFont> = LazyLock::new(StrokeFont::from_design);
        &FONT
    }

    /// Reads an SVG font or a Hershey `.jhf` font, whichever the text is.
    pub fn parse(text: &str) -> Result<Self, TextError> {
        TextError::check_size(text, MAX_TABLE_BYTES)?;
        let font = if text.trim_start().starts_with('<') {
            Self::from_svg(text)
        } else {
            Self::from_hershey(text)
        }?;
        if font.glyphs.is_empty() {
            Err(TextError::new(1, "the font has no glyphs"))
        } else {
            Ok(font)
        }
    }

    /// The vertical metrics.
    pub fn metrics(&self) -> Metrics {
        self.metrics
    }

    /// The glyph of a character. Its id is the character's code.
    pub fn glyph(&self, character: char) -> Result<&Glyph, FontError> {
        let space = || self.glyphs.get(&' ').filter(|_| character.is_whitespace());
        self.glyphs
            .get(&character)
            .or_else(space)
            .ok_or(FontError::MissingCharacter(character))
    }

    /// How far a character moves the pen. One that the font lacks leaves a gap.
    pub fn advance(&self, character: char) -> f64 {
        self.glyph(character)
            .map_or(self.metrics.units_per_em / 2.0, |glyph| glyph.advance)
    }

    fn empty(units_per_em: f64, ascender: f64, descender: f64) -> Self {
        let metrics = Metrics {
            units_per_em,
            ascender,
            descender,
            line_gap: 0.0,
            x_height: None,
            cap_height: None,
        };
        let mut font = Self {
            glyphs: HashMap::new(),
            metrics,
        };
        font.metrics.line_gap = (1.2 * units_per_em - ascender + descender).max(0.0);
        font
    }

    fn insert(&mut self, character: char, advance: f64, outline: Outline) {
        self.glyphs.entry(character).or_insert(Glyph {
            id: character.into(),
            advance,
            outline,
        });
    }

    fn from_design() -> Self {
        const BEARING: f64 = 1.5;
        const CAPITAL_RISE: f64 = 4.0;
        let mut font = Self::empty(20.0, 19.0, -5.0);
        (font.metrics.x_height, font.metrics.cap_height) = (Some(10.0), Some(14.0));
        let mut accents = Vec::new();
        for line in include_str!("stroke_font.txt")
            .lines()
            .filter(|line| !line.starts_with("//"))
        {
            let mut characters = line.chars();
            let entry = characters
                .next()
                .zip(characters.as_str().trim_start().split_once(' '));
            let (character, (width, data)) = entry.expect("tests read the design");
            let (width, outline): (f64, _) = width
                .parse()
                .ok()
                .zip(parse_path(data).ok())
                .expect("tests read the design");
            if ('\u{300}'..'\u{370}').contains(&character) {
                accents.push((character, outline));
            } else {
                font.insert(
                    character,
                    width + 2.0 * BEARING,
                    Affine::translate((BEARING, 0.0)) * outline,
                );
            }
        }
        font.insert(' ', 6.0, Outline::new());
        font.insert('\u{ad}', 0.0, Outline::new());
        for (accent, mark) in &accents {
            let is_below = *accent == '\u{327}';
            for base in ('A'..='Z').chain('a'..='z') {
                let Some(composed) = compose(base, *accent) else {
                    continue;
                };
                let Glyph {
                    advance,
                    mut outline,
                    ..
                } = font.glyphs[&if base == 'i' && !is_below { 'ı' } else { base }].clone();
                let is_tall = outline.bounds().is_some_and(|bounds| bounds.y1 > 11.0);
                outline.extend_from(
                    &(Affine::translate((
                        advance / 2.0,
                        if is_tall && !is_below {
                            CAPITAL_RISE
                        } else {
                            0.0
                        },
                    )) * mark),
                );
                font.insert(composed, advance, outline);
            }
        }
        font
    }

    /// Each glyph is a 5-column id, a 3-column count of pairs, and the pairs as offsets from `R`,
    /// with y down. The first pair is the side bearings, and ` R` lifts the pen. Glyphs stand in
    /// ASCII order from the space.
    fn from_hershey(text: &str) -> Result<Self, TextError> {
        const BASELINE: f64 = 9.0;
        let mut font = Self::empty(32.0, 25.0, -7.0);
        let mut lines = text
            .lines()
            .zip(1..)
            .filter(|(line, _)| !line.trim().is_empty());
        let mut code = u32::from(' ');
        while let Some((line, number)) = lines.next() {
            let count = line
                .get(5..8)
                .and_then(|count| count.trim().parse::<usize>().ok())
                .filter(|&count| count > 0);
            let count = count.ok_or_else(|| {
                TextError::new(
                    number,
                    "this is not a Hershey glyph, whose columns 6 to 8 count its points",
                )
            })?;
            let mut pairs = line.as_bytes()[8..].to_vec();
            while pairs.len() < 2 * count {
                pairs.extend(
                    lines
                        .next()
                        .ok_or_else(|| TextError::new(number, "the file ends inside a glyph"))?
                        .0
                        .bytes(),
                );
            }
            let offset = |byte: u8| f64::from(byte) - f64::from(b'R');
            let pairs: Vec<_> = pairs.chunks_exact(2).take(count).collect();
            let left = offset(pairs[0][0]);
            let right = offset(pairs[0][1]);
            let mut outline = Outline::new();
            for stroke in pairs[1..].split(|pair| pair == b" R") {
                let points = stroke
                    .iter()
                    .map(|pair| Point::new(offset(pair[0]) - left, BASELINE - offset(pair[1])));
                outline.extend_from(&Outline::polyline(points, stroke.len() == 1));
            }
            font.insert(
                char::from_u32(code).unwrap_or_default(),
                right - left,
                outline,
            );
            code += 1;
        }
        Ok(font)
    }

    fn from_svg(text: &str) -> Result<Self, TextError> {
        let read = |document: &roxmltree::Document<'_>| {
            let find = |name| {
                document
                    .descendants()
                    .find(|&node| svg_name(node) == Some(name))
            };
            let number = |node: Option<roxmltree::Node<'_, '_>>, name| {
                attribute(node?, name)?
                    .trim()
                    .parse()
                    .ok()
                    .filter(|value: &f64| value.is_finite())
            };
            let element = find("font")
                .ok_or_else(|| TextError::new(1, "this SVG file has no <font> element"))?;
            let em = number(find("font-face"), "units-per-em")
                .filter(|&em| em > 0.0)
                .unwrap_or(1000.0);
            let [ascent, descent] = [("ascent", 0.8), ("descent", 0.2)]
                .map(|(name, share)| number(find("font-face"), name).map_or(share * em, f64::abs));
            let mut font = Self::empty(em, ascent, -descent);
            for glyph in element
                .children()
                .filter(|&node| svg_name(node) == Some("glyph"))
            {
                let characters: Vec<_> =
                    attribute(glyph, "unicode").unwrap_or("").chars().collect();
                let [character] = characters[..] else {
                    continue;
                };
                let outline = parse_path(attribute(glyph, "d").unwrap_or(""))
                    .map_err(|error| TextError::new(line_of(glyph) as usize, error.to_string()))?;
                font.insert(
                    character,
                    number(Some(glyph), "horiz-adv-x")
                        .or(number(Some(element), "horiz-adv-x"))
                        .unwrap_or(em / 2.0),
                    outline,
                );
            }
            Ok(font)
        };
        with_document(text, read).map_err(|error| TextError {
            line: None,
            cause: error.to_string(),
        })?
    }
}
