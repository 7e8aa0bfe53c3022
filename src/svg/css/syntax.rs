//! Small steps of parsing that all of CSS shares.

use cssparser::{ParseError, Parser};

/// The result of parsing. The error has no detail, since a warning quotes the whole value.
pub(super) type Parsed<T> = Result<T, ParseError<()>>;

pub(super) fn unreadable<T>() -> Parsed<T> {
    Err(ParseError::unexpected_token())
}

/// Consumes the remaining input, and returns it as trimmed text.
pub(super) fn rest<'i>(input: &mut Parser<'i>) -> &'i str {
    let start = input.position();
    while input.next().is_ok() {}
    input.slice_from(start).trim()
}

/// Consumes `word` if it comes next, and returns whether it did.
pub(super) fn take_word(input: &mut Parser<'_>, word: &str) -> bool {
    input
        .try_parse(|input| input.expect_ident_matching(word))
        .is_ok()
}

/// The arguments of a function, as text.
pub(super) fn arguments<'i>(input: &mut Parser<'i>) -> Parsed<Vec<&'i str>> {
    input.parse_nested_block(|input| input.parse_comma_separated(|input| Ok(rest(input))))
}
