//! Evaluates `calc()` by recursive descent. The terms of a sum must all have the same unit.

use cssparser::{Parser, Token};

use super::syntax::{Parsed, unreadable};

/// A number and its unit, which may be empty.
struct Quantity(f64, String);

/// Evaluates what stands between the brackets of `calc()`, and returns it as a number with a unit.
pub(super) fn evaluate(expression: &str) -> Option<String> {
    let Quantity(value, unit) = Parser::new(expression).parse_entirely(sum).ok()?;
    value.is_finite().then(|| format!("{value}{unit}"))
}

fn sum(input: &mut Parser<'_>) -> Parsed<Quantity> {
    let Quantity(mut total, unit) = product(input)?;
    while let Some(operator) = operator(input, ['+', '-']) {
        let Quantity(term, own_unit) = product(input)?;
        // In SVG a bare number is pixels.
        if own_unit.trim_end_matches("px") != unit.trim_end_matches("px") {
            return unreadable();
        }
        total += if operator == '+' { term } else { -term };
    }
    Ok(Quantity(total, unit))
}

fn product(input: &mut Parser<'_>) -> Parsed<Quantity> {
    let mut result = factor(input)?;
    while let Some(operator) = operator(input, ['*', '/']) {
        let Quantity(value, unit) = factor(input)?;
        result = match operator {
            '*' if unit.is_empty() || result.1.is_empty() => {
                Quantity(result.0 * value, result.1 + &unit)
            }
            '/' if unit.is_empty() => Quantity(result.0 / value, result.1),
            _ => return unreadable(),
        };
    }
    Ok(result)
}

fn factor(input: &mut Parser<'_>) -> Parsed<Quantity> {
    input.skip_whitespace();
    let start = input.position();
    let unit = match input.next()? {
        Token::Number { .. } => String::new(),
        Token::Percentage { .. } => "%".into(),
        Token::Dimension { unit, .. } => unit.to_ascii_lowercase(),
        Token::ParenthesisBlock => return input.parse_nested_block(sum),
        _ => return unreadable(),
    };
    // The token holds only an `f32`, so the number is parsed again from its text.
    let text = input.slice_from(start);
    let number = text
        .get(..text.len().saturating_sub(unit.len()))
        .and_then(|number| number.parse().ok());
    number.map_or_else(unreadable, |number| Ok(Quantity(number, unit)))
}

/// Consumes the next token if it is one of these two operators.
fn operator(input: &mut Parser<'_>, choices: [char; 2]) -> Option<char> {
    choices
        .into_iter()
        .find(|&choice| input.try_parse(|input| input.expect_delim(choice)).is_ok())
}
