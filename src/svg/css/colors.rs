//! Colours in all of CSS Color 4's syntax, and `color-mix()`.

use std::borrow::Cow;

use color::{AlphaColor, ColorSpaceTag, DynamicColor, HueDirection, Rgba8, Srgb};
use cssparser::Parser;

use super::syntax::arguments;
use crate::drawing::Color;

/// The system colours, with the deprecated ones, as Chromium has them for a light page.
const SYSTEM: [(&str, &[&str]); 11] = [
    (
        "black",
        &[
            "CanvasText",
            "ButtonText",
            "FieldText",
            "MarkText",
            "ButtonBorder",
            "ActiveBorder",
            "CaptionText",
            "InactiveBorder",
            "InfoText",
            "MenuText",
            "ThreeDDarkShadow",
            "ThreeDHighlight",
            "ThreeDLightShadow",
            "ThreeDShadow",
            "WindowFrame",
            "WindowText",
        ],
    ),
    (
        "white",
        &[
            "Canvas",
            "Field",
            "AccentColorText",
            "HighlightText",
            "SelectedItemText",
            "ActiveCaption",
            "AppWorkspace",
            "Background",
            "InactiveCaption",
            "InfoBackground",
            "Menu",
            "Scrollbar",
            "Window",
        ],
    ),
    ("gray", &["GrayText", "InactiveCaptionText"]),
    ("yellow", &["Mark"]),
    ("red", &["ActiveText"]),
    (
        "#efefef",
        &[
            "ButtonFace",
            "ButtonHighlight",
            "ButtonShadow",
            "ThreeDFace",
        ],
    ),
    ("#0000ee", &["LinkText"]),
    ("#551a8b", &["VisitedText"]),
    ("#0075ff", &["AccentColor"]),
    ("#0041c6cc", &["Highlight"]),
    ("#1967d2", &["SelectedItem"]),
];

/// Reads a colour as CSS writes it, as in `red`, `#1f5fa8` or `oklch(0.5 0.1 250)`. Its opacity is
/// left out.
pub fn parse_color(text: &str) -> Option<Color> {
    let Rgba8 { r, g, b, .. } = in_srgb(read(text)?);
    Some(Color::new(r, g, b))
}

/// Rewrites a colour in hexadecimal, which usvg can read.
pub(super) fn plain(text: &str) -> Option<Cow<'_, str>> {
    let is_hex = |digits: &str| {
        matches!(digits.len(), 3 | 6) && digits.bytes().all(|byte| byte.is_ascii_hexdigit())
    };
    if text.strip_prefix('#').is_some_and(is_hex) {
        return Some(text.into());
    }
    let Rgba8 { r, g, b, a } = in_srgb(read(text)?);
    Some(format!("#{r:02x}{g:02x}{b:02x}{a:02x}").into())
}

/// Converts a colour to sRGB. What lies outside the gamut is clipped, as browsers do.
fn in_srgb(color: DynamicColor) -> Rgba8 {
    color.to_alpha_color::<Srgb>().to_rgba8()
}

fn read(text: &str) -> Option<DynamicColor> {
    // SVG 1.1 lets a colour for a profile follow the one for sRGB.
    let text = text.split("icc-color(").next()?.trim();
    color::parse_color(text)
        .ok()
        .map(clamp_hsl)
        .or_else(|| named(text))
        .or_else(|| mix(text))
        .or_else(|| system(text))
}

/// Limits the saturation of an HSL colour to 100%, as browsers do.
fn clamp_hsl(mut color: DynamicColor) -> DynamicColor {
    if color.cs == ColorSpaceTag::Hsl {
        color.components[1] = color.components[1].min(100.0);
    }
    color
}

/// Looks a name up in Servo's table, since the `color` crate lacks the names that are spelt with
/// "grey".
fn named(name: &str) -> Option<DynamicColor> {
    let (red, green, blue) = cssparser::color::parse_named_color(name).ok()?;
    Some(AlphaColor::<Srgb>::from_rgb8(red, green, blue).into())
}

fn system(name: &str) -> Option<DynamicColor> {
    let (value, _) = SYSTEM
        .iter()
        .find(|(_, names)| names.iter().any(|known| known.eq_ignore_ascii_case(name)))?;
    color::parse_color(value).ok()
}

/// Evaluates `color-mix()`.
fn mix(text: &str) -> Option<DynamicColor> {
    // Each level is parsed anew, so the depth has to be bounded here.
    const MAX_BRACKETS: usize = 32;
    let mut input = Parser::new(text);
    input
        .expect_function_matching("color-mix")
        .ok()
        .filter(|()| text.matches('(').count() <= MAX_BRACKETS)?;
    let [method, first, second] = arguments(&mut input)
        .ok()
        .filter(|_| input.is_exhausted())?[..]
    else {
        return None;
    };
    let method = method.to_ascii_lowercase();
    let (space, direction) = match Vec::from_iter(method.split_whitespace())[..] {
        ["in", space] | ["in", space, "shorter", "hue"] => (space, HueDirection::Shorter),
        ["in", space, "longer", "hue"] => (space, HueDirection::Longer),
        ["in", space, "increasing", "hue"] => (space, HueDirection::Increasing),
        ["in", space, "decreasing", "hue"] => (space, HueDirection::Decreasing),
        _ => return None,
    };
    let (first, first_weight) = with_percentage(first)?;
    let (second, second_weight) = with_percentage(second)?;
    let first_weight = first_weight
        .or(second_weight.map(|fraction| 1.0 - fraction))
        .unwrap_or(0.5);
    let second_weight = second_weight.unwrap_or(1.0 - first_weight);
    let total = first_weight + second_weight;
    let mixed = first
        .interpolate(second, space.parse().ok()?, direction)
        .eval(second_weight / total);
    // Percentages that add up to less than 100 make the result translucent.
    (total > 0.0).then(|| mixed.multiply_alpha(total.min(1.0)))
}

/// Parses one colour of `color-mix()`. The percentage before or after it is returned as a fraction.
fn with_percentage(text: &str) -> Option<(DynamicColor, Option<f32>)> {
    let fraction = |word: &str| {
        Some(word.strip_suffix('%')?.parse::<f32>().ok()? / 100.0)
            .filter(|fraction| (0.0..=1.0).contains(fraction))
    };
    let after = text
        .rsplit_once(' ')
        .and_then(|(color, word)| Some((color, fraction(word)?)));
    let before = || {
        text.split_once(' ')
            .and_then(|(word, color)| Some((color, fraction(word)?)))
    };
    match after.or_else(before) {
        Some((color, fraction)) => Some((read(color)?, Some(fraction))),
        None => Some((read(text)?, None)),
    }
}
