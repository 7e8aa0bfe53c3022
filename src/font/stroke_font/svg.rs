//! Reads SVG fonts: the `glyph` elements that stand for one character, and the `hkern` elements.
//! Ligatures and vertical kerning are ignored.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use roxmltree::{Document, Node};

use super::glyphs::Glyphs;
use super::kerning::{Class, Kerning, Rule};
use crate::input::TextError;
use crate::input::xml::{attribute, line_of, svg_name, with_document};
use crate::parse_path;

/// The characters that have each glyph name.
type Names<'a> = HashMap<&'a str, Vec<char>>;

/// The most glyphs that one name in a kerning rule stands for. Glyphs may share a name, and without
/// a limit many rules that name many glyphs would fill the memory.
const MAX_GLYPHS_PER_NAME: usize = 16;

pub(super) fn read(text: &str) -> Result<(Glyphs, Kerning), TextError> {
    with_document(text, read_font).map_err(|error| TextError {
        line: None,
        cause: error.to_string(),
    })?
}

fn read_font(document: &Document<'_>) -> Result<(Glyphs, Kerning), TextError> {
    let find = |name| {
        document
            .descendants()
            .find(|&node| svg_name(node) == Some(name))
    };
    let font =
        find("font").ok_or_else(|| TextError::new(1, "this SVG file has no <font> element"))?;
    let face = find("font-face");
    let of_face = |name| number(face?, name);
    let em = of_face("units-per-em")
        .filter(|&em| em > 0.0)
        .unwrap_or(1000.0);
    let ascent = of_face("ascent").map_or(0.8 * em, f64::abs);
    let descent = of_face("descent").map_or(0.2 * em, f64::abs);
    let usual_advance = number(font, "horiz-adv-x").unwrap_or(em / 2.0);
    let children = |name| {
        font.children()
            .filter(move |&node| svg_name(node) == Some(name))
    };

    let mut glyphs = Glyphs::new(em, ascent, -descent);
    let mut names = Names::new();
    for glyph in children("glyph") {
        let Some(character) = attribute(glyph, "unicode").and_then(only_character) else {
            continue;
        };
        let outline = parse_path(attribute(glyph, "d").unwrap_or(""))
            .map_err(|error| TextError::new(line_of(glyph) as usize, error.to_string()))?;
        if glyphs.get(character).is_some() {
            continue;
        }
        let advance = number(glyph, "horiz-adv-x").unwrap_or(usual_advance);
        glyphs.insert(character, advance, outline);
        for name in items(glyph, "glyph-name") {
            names.entry(name.trim()).or_default().push(character);
        }
    }

    let mut kerning = Kerning::default();
    for pair in children("hkern") {
        match rule(pair, &names) {
            Some(rule) => kerning.rules.push(rule),
            None if kerning.unread_line.is_some() => {}
            None => kerning.unread_line = Some(line_of(pair) as usize),
        }
    }
    Ok((glyphs, kerning))
}

/// Reads an `hkern` element. Its `k` is the amount by which the gap shrinks.
fn rule(pair: Node<'_, '_>, names: &Names<'_>) -> Option<Rule> {
    Some(Rule {
        left: class(pair, ["u1", "g1"], names)?,
        right: class(pair, ["u2", "g2"], names)?,
        shift: -number(pair, "k")?,
    })
}

/// Reads one side of a kerning pair from two attributes: one lists characters and ranges, and the
/// other glyph names. It returns `None` if a range is malformed.
fn class(pair: Node<'_, '_>, [by_code, by_name]: [&str; 2], names: &Names<'_>) -> Option<Class> {
    let single = |character: char| u32::from(character)..=u32::from(character);
    let listed = attribute(pair, by_code).unwrap_or("");
    let mut class = Class::new();
    // Commas separate the items, but fonts also write a bare comma as an item, to kern it.
    if listed.trim() == "," || listed.contains(",,") {
        class.push(single(','));
    }
    for item in items(pair, by_code) {
        // The space is kerned too, so an item is trimmed only if more is left.
        if let Some(character) = only_character(item).or(only_character(item.trim())) {
            class.push(single(character));
        } else if let Some(codes) = item.trim().strip_prefix(['U', 'u'])
            && let Some(codes) = codes.strip_prefix('+')
        {
            class.push(code_range(codes)?);
        }
        // Anything else is a ligature, which is never set.
    }
    for characters in items(pair, by_name).filter_map(|name| names.get(name.trim())) {
        class.extend(
            characters
                .iter()
                .take(MAX_GLYPHS_PER_NAME)
                .copied()
                .map(single),
        );
    }
    Some(class)
}

/// Parses what follows `U+` in a CSS Unicode range: `41`, `41-5A` or `4??`.
fn code_range(text: &str) -> Option<RangeInclusive<u32>> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    let last = last.trim_start_matches("U+");
    let code = |digits: &str, wild| u32::from_str_radix(&digits.replace('?', wild), 16).ok();
    Some(code(first, "0")?..=code(last, "F")?)
}

/// Splits an attribute at its commas, and skips empty items.
fn items<'a>(node: Node<'a, '_>, name: &str) -> impl Iterator<Item = &'a str> + use<'a> {
    let list = attribute(node, name).unwrap_or("");
    list.split(',').filter(|item| !item.is_empty())
}

fn only_character(text: &str) -> Option<char> {
    let mut characters = text.chars();
    characters.next().filter(|_| characters.next().is_none())
}

fn number(node: Node<'_, '_>, name: &str) -> Option<f64> {
    let value: f64 = attribute(node, name)?.trim().parse().ok()?;
    value.is_finite().then_some(value)
}
