//! Whether `@media` and `@supports` apply. A document is taken as a browser shows it on a light
//! screen of its size.

use cssparser::{Parser, Token};
use kurbo::Size;
use svgtypes::{Length, LengthUnit};

use super::properties::Property;
use super::syntax::{Parsed, rest, take_word, unreadable};
use super::variables::Scope;

/// Whether any of a list of media queries holds for a page of this many pixels.
pub(super) fn media(queries: &str, page: Size) -> bool {
    let query = |input: &mut Parser<'_>| {
        let feature =
            &|text: &str| media_feature(&text.to_ascii_lowercase(), page).unwrap_or(false);
        if let Ok(holds) = input.try_parse(|input| condition(input, feature)) {
            return Ok(holds);
        }
        let is_negated = take_word(input, "not");
        take_word(input, "only");
        let is_screen = matches!(
            input.expect_ident()?.to_ascii_lowercase().as_str(),
            "all" | "screen"
        );
        let rest_holds = !take_word(input, "and") || condition(input, feature)?;
        Parsed::Ok((is_screen && rest_holds) != is_negated)
    };
    queries.trim().is_empty()
        || Parser::new(queries)
            .parse_comma_separated_ignoring_errors(query)
            .contains(&true)
}

/// Whether the condition of `@supports` holds. A property that we don't read is taken as supported,
/// as it would be in a browser, unless it has the prefix `-ms-` or `-moz-`.
pub(super) fn supports(text: &str) -> bool {
    let feature = |text: &str| {
        text.split_once(':').is_some_and(|(name, value)| {
            let name = name.trim().to_ascii_lowercase();
            let value = Scope::default().expand(value, &std::cell::Cell::new(1 << 16));
            match Property::named(&name).zip(value) {
                Some((property, value)) => property.read(&value).is_some(),
                None => !name.starts_with("-ms-") && !name.starts_with("-moz-"),
            }
        })
    };
    Parser::new(text)
        .parse_entirely(|input| condition(input, &feature))
        .unwrap_or(false)
}

/// Evaluates terms in brackets that are joined by `not`, `and` and `or`. `feature` evaluates the
/// text of a single test.
fn condition(input: &mut Parser<'_>, feature: &dyn Fn(&str) -> bool) -> Parsed<bool> {
    if take_word(input, "not") {
        return Ok(!term(input, feature)?);
    }
    let mut holds = term(input, feature)?;
    loop {
        if take_word(input, "and") {
            holds &= term(input, feature)?;
        } else if take_word(input, "or") {
            holds |= term(input, feature)?;
        } else {
            return Ok(holds);
        }
    }
}

/// Evaluates a test or a nested condition in brackets. Of functions, only `selector()` holds.
fn term(input: &mut Parser<'_>, feature: &dyn Fn(&str) -> bool) -> Parsed<bool> {
    match input.next()? {
        Token::ParenthesisBlock => input.parse_nested_block(|input| {
            let nested =
                input.try_parse(|input| input.parse_entirely(|input| condition(input, feature)));
            Ok(nested.unwrap_or_else(|_| feature(rest(input))))
        }),
        Token::Function(name) => Ok(name.eq_ignore_ascii_case("selector")),
        _ => unreadable(),
    }
}

/// Evaluates one media feature, such as `min-width: 400px`. Returns `None` if a length in it can't
/// be read.
fn media_feature(text: &str, page: Size) -> Option<bool> {
    let pixels = |word: &str| match word.trim() {
        "width" => Some(page.width),
        "height" => Some(page.height),
        length => match length.parse().ok()? {
            Length {
                number,
                unit: LengthUnit::None | LengthUnit::Px,
            } => Some(number),
            Length {
                number,
                unit: LengthUnit::Em,
            } => Some(16.0 * number),
            _ => None,
        },
    };
    let Some((name, value)) = text
        .split_once(':')
        .map(|(name, value)| (name.trim(), value.trim()))
    else {
        // A range, as in `400px <= width < 700px`.
        let sides: Vec<_> = text.split(['<', '>']).collect();
        let holds = |(pair, sign): (&[&str], &str)| {
            let left = pixels(pair[0].trim_start_matches('='))?;
            let right = pixels(pair[1].trim_start_matches('='))?;
            Some(if left == right {
                pair[1].starts_with('=')
            } else {
                (left < right) == (sign == "<")
            })
        };
        let all_hold = sides
            .windows(2)
            .zip(text.matches(['<', '>']))
            .all(|step| holds(step) == Some(true));
        return Some(if sides.len() > 1 {
            all_hold
        } else {
            text == "color"
        });
    };
    Some(match name.split_once('-') {
        Some(("min", side)) => pixels(side)? >= pixels(value)?,
        Some(("max", side)) => pixels(side)? <= pixels(value)?,
        Some(("prefers", _)) => matches!(value, "light" | "no-preference"),
        _ if name == "orientation" => (value == "landscape") == (page.width > page.height),
        _ => matches!(name, "forced-colors" | "inverted-colors") && value == "none",
    })
}
