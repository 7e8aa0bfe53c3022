//! The descriptors of a `@font-face` rule, and how well they match the font that a text asks for.

use std::ops::RangeInclusive;

use cssparser::{Delimiter, ParseError, Parser, Token, UnicodeRange};
use usvg::{FontStretch, FontStyle};

type Parsed<T> = Result<T, ParseError<()>>;

const NORMAL_WEIGHT: f32 = 400.0;
const NORMAL_WIDTH: f32 = 100.0;
const WEIGHTS: [(&str, f32); 3] = [
    ("auto", NORMAL_WEIGHT),
    ("normal", NORMAL_WEIGHT),
    ("bold", 700.0),
];
/// The keywords of `font-stretch`, with their percentages.
const WIDTHS: [(&str, f32, FontStretch); 9] = [
    ("ultra-condensed", 50.0, FontStretch::UltraCondensed),
    ("extra-condensed", 62.5, FontStretch::ExtraCondensed),
    ("condensed", 75.0, FontStretch::Condensed),
    ("semi-condensed", 87.5, FontStretch::SemiCondensed),
    ("normal", NORMAL_WIDTH, FontStretch::Normal),
    ("semi-expanded", 112.5, FontStretch::SemiExpanded),
    ("expanded", 125.0, FontStretch::Expanded),
    ("extra-expanded", 150.0, FontStretch::ExtraExpanded),
    ("ultra-expanded", 200.0, FontStretch::UltraExpanded),
];

/// A `@font-face` rule.
pub(super) struct Rule {
    pub family: String,
    /// The `data:` URLs among its sources, in order. Other sources lie outside the document.
    pub urls: Vec<String>,
    /// The code points that it may be used for, as sorted ranges that don't overlap.
    ranges: Vec<RangeInclusive<u32>>,
    weight: RangeInclusive<f32>,
    width: RangeInclusive<f32>,
    style: FontStyle,
}

impl Rule {
    /// Reads what stands between the braces. `None` if it names no family or embeds no font.
    pub fn parse(block: &str) -> Option<Self> {
        let mut rule = Self {
            family: String::new(),
            urls: Vec::new(),
            ranges: vec![0..=u32::MAX],
            weight: NORMAL_WEIGHT..=NORMAL_WEIGHT,
            width: NORMAL_WIDTH..=NORMAL_WIDTH,
            style: FontStyle::Normal,
        };
        let mut input = Parser::new(block);
        while !input.is_exhausted() {
            // A descriptor that can't be read leaves the earlier one in force.
            let _ = input.parse_until_after(Delimiter::Semicolon, |input| rule.descriptor(input));
        }
        (!rule.family.is_empty() && !rule.urls.is_empty()).then_some(rule)
    }

    /// Reads one `name: value` pair into the rule.
    fn descriptor(&mut self, input: &mut Parser<'_>) -> Parsed<()> {
        let name = input.expect_ident()?.to_ascii_lowercase();
        input.expect_colon()?;
        match name.as_str() {
            "font-family" => self.family = family(input)?,
            "src" => self.urls = data_urls(input),
            "unicode-range" => self.ranges = code_points(input)?,
            "font-weight" => self.weight = range(input, &WEIGHTS)?,
            "font-stretch" | "font-width" => {
                self.width = range(input, &WIDTHS.map(|(word, width, _)| (word, width)))?
            }
            "font-style" => {
                self.style = match input.expect_ident()?.to_ascii_lowercase().as_str() {
                    "italic" => FontStyle::Italic,
                    "oblique" => FontStyle::Oblique,
                    _ => FontStyle::Normal,
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// Whether its `unicode-range` has a character.
    pub fn allows(&self, character: char) -> bool {
        let code = u32::from(character);
        let first = self.ranges.partition_point(|range| *range.end() < code);
        self.ranges
            .get(first)
            .is_some_and(|range| range.contains(&code))
    }

    /// Returns a key that orders the rules of a family as CSS's font matching does: by width, then
    /// by style, then by weight. The smallest key is the best match for `font`.
    pub fn mismatch(&self, font: &usvg::Font) -> [u32; 4] {
        let width = WIDTHS
            .iter()
            .find(|known| known.2 == font.stretch())
            .map_or(NORMAL_WIDTH, |known| known.1);
        let style = match (font.style(), self.style) {
            (wanted, own) if wanted == own => 0,
            (FontStyle::Normal, FontStyle::Italic) | (_, FontStyle::Normal) => 2,
            _ => 1,
        };
        let weight = f32::from(font.weight());
        // From 400 to 500, the faces up to 500 come first, then lighter ones, and then the rest.
        let is_last = (NORMAL_WEIGHT..=500.0).contains(&weight) && *self.weight.start() > 500.0;
        [
            distance(width, &self.width, width <= NORMAL_WIDTH),
            style,
            u32::from(is_last),
            distance(weight, &self.weight, weight < NORMAL_WEIGHT),
        ]
    }
}

/// How far a range is from a value. Any range on the preferred side is nearer than any on the other.
fn distance(wanted: f32, range: &RangeInclusive<f32>, prefers_less: bool) -> u32 {
    const OTHER_SIDE: f32 = 1e4;
    let (above, below) = (range.start() - wanted, wanted - range.end());
    let gap = above.max(below).clamp(0.0, OTHER_SIDE - 1.0);
    let is_other_side = gap > 0.0 && (above > 0.0) == prefers_less;
    (10.0 * (gap + if is_other_side { OTHER_SIDE } else { 0.0 })) as u32
}

/// Parses a family's name, which is a string or a row of words without quotes.
fn family(input: &mut Parser<'_>) -> Parsed<String> {
    let mut name = input.expect_ident_or_string()?.to_string();
    while let Ok(word) = input.try_parse(Parser::expect_ident_cloned) {
        name.extend([" ", &word]);
    }
    Ok(name)
}

/// Parses `src`, and keeps only the `data:` URLs.
fn data_urls(input: &mut Parser<'_>) -> Vec<String> {
    let mut urls = input.parse_comma_separated_ignoring_errors(|input| {
        let url = match input.try_parse(Parser::expect_url) {
            Ok(url) => url.trim().to_owned(),
            // What is broken is kept, so that it is warned of.
            Err(_) => match input.next()? {
                Token::BadUrl(url) => url.trim().to_owned(),
                _ => String::new(),
            },
        };
        // A font's bytes tell its format better than the hint that follows.
        while input.next().is_ok() {}
        Parsed::Ok(url)
    });
    urls.retain(|url| {
        url.get(..5)
            .is_some_and(|scheme| scheme.eq_ignore_ascii_case("data:"))
    });
    urls
}

/// Parses `unicode-range` into sorted ranges that don't overlap.
fn code_points(input: &mut Parser<'_>) -> Parsed<Vec<RangeInclusive<u32>>> {
    let mut written =
        input.parse_comma_separated(|input| Parsed::Ok(UnicodeRange::parse(input)?))?;
    written.sort_by_key(|range| range.start);
    let mut merged: Vec<RangeInclusive<u32>> = Vec::new();
    for UnicodeRange { start, end } in written {
        match merged.last_mut() {
            Some(last) if start <= *last.end() => *last = *last.start()..=end.max(*last.end()),
            _ => merged.push(start..=end),
        }
    }
    Ok(merged)
}

/// Parses one value or two as a range. Each is a number, a percentage or one of `words`.
fn range(input: &mut Parser<'_>, words: &[(&str, f32)]) -> Parsed<RangeInclusive<f32>> {
    let value = |input: &mut Parser<'_>| {
        let found = match input.next()? {
            Token::Number { value, .. } => Some(*value),
            Token::Percentage { unit_value, .. } => Some(100.0 * unit_value),
            Token::Ident(word) => words
                .iter()
                .find(|known| known.0.eq_ignore_ascii_case(word))
                .map(|known| known.1),
            _ => None,
        };
        found.ok_or_else(ParseError::<()>::unexpected_token)
    };
    let first = value(input)?;
    let second = input.try_parse(value).unwrap_or(first);
    Ok(first.min(second)..=first.max(second))
}
