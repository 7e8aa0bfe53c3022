//! The properties that bear on a plot, and which values they take.

use std::borrow::Cow;
use std::str::FromStr;

use svgtypes::{FuncIRI, Length, LengthListParser, LengthUnit};

use super::colors;
use crate::svg::lengths::parse_transform;

/// A CSS property that bears on a plot.
pub(super) struct Property {
    pub name: &'static str,
    syntax: Syntax,
    initial: &'static str,
    is_inherited: bool,
}

/// The values that a property accepts.
#[derive(Clone, Copy)]
enum Syntax {
    Paint,
    Color,
    /// A number or a percentage.
    Number,
    /// A length, or one of some words.
    Length(&'static [&'static str]),
    Dashes,
    Link,
    Transform,
    Word(&'static [&'static str]),
    /// Any value passes here. Whatever uses it checks it.
    Any,
}

const RULES: Syntax = Syntax::Word(&["nonzero", "evenodd"]);
const FONT_SIZES: Syntax = Syntax::Length(&[
    "xx-small", "x-small", "small", "medium", "large", "x-large", "xx-large", "smaller", "larger",
]);
const BLEND_MODES: Syntax = Syntax::Word(&[
    "normal",
    "multiply",
    "screen",
    "overlay",
    "darken",
    "lighten",
    "color-dodge",
    "color-burn",
    "hard-light",
    "soft-light",
    "difference",
    "exclusion",
    "hue",
    "saturation",
    "color",
    "luminosity",
    "plus-darker",
    "plus-lighter",
]);

macro_rules! properties {
    ($($name:literal: $syntax:expr, $initial:literal, $is_inherited:literal;)+) => {
        impl Property {
            /// The property of this name, in lower case, if it bears on a plot.
            pub fn named(name: &str) -> Option<&'static Self> {
                match name {
                    $($name => Some(&Self { name: $name, syntax: $syntax, initial: $initial, is_inherited: $is_inherited }),)+
                    _ => None,
                }
            }
        }
    };
}

// Each row gives the name, the syntax, the initial value, and whether the property is inherited.
properties! {
    "animation-name": Syntax::Any, "none", false;
    "clip-path": Syntax::Link, "none", false;
    "clip-rule": RULES, "nonzero", true;
    "color": Syntax::Color, "black", true;
    "display": Syntax::Any, "inline", false;
    "filter": Syntax::Any, "none", false;
    "mask": Syntax::Link, "none", false;
    "mask-type": Syntax::Word(&["luminance", "alpha"]), "luminance", false;
    "mix-blend-mode": BLEND_MODES, "normal", false;
    "opacity": Syntax::Number, "1", false;
    "overflow": Syntax::Word(&["visible", "hidden", "scroll", "auto", "clip"]), "visible", false;
    "paint-order": Syntax::Any, "normal", true;
    "transform": Syntax::Transform, "none", false;
    "transform-box": Syntax::Any, "view-box", false;
    "transform-origin": Syntax::Any, "0 0", false;
    "vector-effect": Syntax::Any, "none", false;
    "visibility": Syntax::Word(&["visible", "hidden", "collapse"]), "visible", true;

    "fill": Syntax::Paint, "black", true;
    "fill-opacity": Syntax::Number, "1", true;
    "fill-rule": RULES, "nonzero", true;
    "marker-start": Syntax::Link, "none", true;
    "marker-mid": Syntax::Link, "none", true;
    "marker-end": Syntax::Link, "none", true;
    "stop-color": Syntax::Color, "black", false;
    "stop-opacity": Syntax::Number, "1", false;
    "stroke": Syntax::Paint, "none", true;
    "stroke-dasharray": Syntax::Dashes, "none", true;
    "stroke-dashoffset": Syntax::Length(&[]), "0", true;
    "stroke-linecap": Syntax::Word(&["butt", "round", "square"]), "butt", true;
    "stroke-linejoin": Syntax::Word(&["miter", "miter-clip", "round", "bevel", "arcs"]), "miter", true;
    "stroke-miterlimit": Syntax::Number, "4", true;
    "stroke-opacity": Syntax::Number, "1", true;
    "stroke-width": Syntax::Length(&[]), "1", true;

    "alignment-baseline": Syntax::Any, "auto", false;
    "baseline-shift": Syntax::Any, "baseline", false;
    "direction": Syntax::Any, "ltr", true;
    "dominant-baseline": Syntax::Any, "auto", true;
    "font-family": Syntax::Any, "serif", true;
    "font-kerning": Syntax::Any, "auto", true;
    "font-optical-sizing": Syntax::Any, "auto", true;
    "font-size": FONT_SIZES, "16", true;
    "font-stretch": Syntax::Any, "normal", true;
    "font-style": Syntax::Any, "normal", true;
    "font-variant": Syntax::Any, "normal", true;
    "font-variation-settings": Syntax::Any, "normal", true;
    "font-weight": Syntax::Any, "normal", true;
    "kerning": Syntax::Any, "auto", true;
    "letter-spacing": Syntax::Length(&["normal"]), "normal", true;
    "text-anchor": Syntax::Word(&["start", "middle", "end"]), "start", true;
    "text-decoration": Syntax::Any, "none", false;
    "unicode-bidi": Syntax::Any, "normal", false;
    "white-space": Syntax::Any, "normal", true;
    "word-spacing": Syntax::Length(&["normal"]), "normal", true;
    "writing-mode": Syntax::Any, "horizontal-tb", true;
}

impl Property {
    /// Whether browsers also take it as an attribute.
    pub fn is_attribute(&self) -> bool {
        !matches!(self.name, "animation-name" | "mix-blend-mode")
    }

    /// Whether this is `transform`, which is slow to check. The cascade skips [`read`](Self::read)
    /// for such an attribute, since the walk parses it anyway.
    pub fn is_transform(&self) -> bool {
        matches!(self.syntax, Syntax::Transform)
    }

    /// Checks a value, and rewrites it in a form that usvg reads. Returns `None` if it is invalid.
    pub fn read<'v>(&self, value: &'v str) -> Option<Cow<'v, str>> {
        // Of the keywords that every property takes, only `inherit` is passed on. The others become
        // that or the initial value.
        match word(
            value,
            &["inherit", "initial", "unset", "revert", "revert-layer"],
        )
        .as_deref()
        {
            Some("inherit") => return Some("inherit".into()),
            Some(reset) if reset != "initial" && self.is_inherited => {
                return Some("inherit".into());
            }
            Some(_) => return Some(self.initial.into()),
            None => {}
        }
        let as_written = |is_valid: bool| is_valid.then_some(Cow::Borrowed(value));
        match self.syntax {
            Syntax::Paint => paint(value),
            Syntax::Color if self.name == "color" && word(value, &["currentColor"]).is_some() => {
                Some("inherit".into())
            }
            Syntax::Color => color(value),
            Syntax::Number => {
                as_written(Length::from_str(value).is_ok_and(|number| {
                    matches!(number.unit, LengthUnit::None | LengthUnit::Percent)
                }))
            }
            Syntax::Length(words) => word(value, words)
                .or_else(|| in_any_case(value, |text| Length::from_str(text).is_ok())),
            Syntax::Dashes => in_any_case(value, |text| {
                text == "none" || LengthListParser::from(text).all(|length| length.is_ok())
            }),
            Syntax::Link => {
                word(value, &["none"]).or_else(|| as_written(FuncIRI::from_str(value).is_ok()))
            }
            Syntax::Transform => {
                word(value, &["none"]).or_else(|| as_written(parse_transform(value).is_some()))
            }
            Syntax::Word(words) => word(value, words),
            // Later stages compare with `none`, so that keyword is put in lower case.
            Syntax::Any => word(value, &["none"]).or(as_written(true)),
        }
    }
}

/// Returns the one of `words` that equals `value`, ignoring letter case.
fn word(value: &str, words: &[&'static str]) -> Option<Cow<'static, str>> {
    words
        .iter()
        .find(|word| word.eq_ignore_ascii_case(value))
        .map(|&word| word.into())
}

/// Returns `value` if it is valid, or else its lower-case form if that is.
fn in_any_case(value: &str, is_valid: impl Fn(&str) -> bool) -> Option<Cow<'_, str>> {
    if is_valid(value) {
        Some(value.into())
    } else {
        Some(value.to_ascii_lowercase())
            .filter(|lower| is_valid(lower))
            .map(Cow::Owned)
    }
}

fn color(value: &str) -> Option<Cow<'_, str>> {
    word(value, &["currentColor"]).or_else(|| colors::plain(value))
}

/// Reads a keyword, a colour, or a link with an optional fallback.
fn paint(value: &str) -> Option<Cow<'_, str>> {
    if !value.starts_with("url(") {
        return word(value, &["none", "context-fill", "context-stroke"]).or_else(|| color(value));
    }
    let (link, fallback) = value.split_at(value.find(')')? + 1);
    match fallback.trim() {
        "" => Some(link.into()),
        fallback => Some(
            format!(
                "{link} {}",
                word(fallback, &["none"]).or_else(|| color(fallback))?
            )
            .into(),
        ),
    }
}
