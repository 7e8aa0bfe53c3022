//! Cuts a very long line of text into chunks, since the time that usvg takes to lay out a chunk is
//! quadratic in its length.
//!
//! A `tspan` with a `y` and no `x` begins a new chunk where the one before it ends.

use roxmltree::Node;

/// A chunk ends at the first space after this many bytes. With none, it ends after twice as many,
/// and loses the kerning of one pair.
const CHUNK_BYTES: usize = 1000;

/// Splits a long text node, and returns the `y` to give its chunks along with them.
///
/// Returns `None` if the text is short, or if splitting could move letters. That is so for text on
/// a path, with `dy`, `textLength` or a list for `y`, for right-to-left scripts, and if
/// `aligns_text` returns true.
pub(super) fn chunks<'a>(
    node: Node<'a, 'a>,
    aligns_text: impl FnOnce() -> bool,
) -> Option<(&'a str, Vec<&'a str>)> {
    let text = node.text().filter(|text| text.len() > 2 * CHUNK_BYTES)?;
    let element = node
        .ancestors()
        .find(|around| around.tag_name().name() == "text")?;
    let is_plain = |part: Node<'_, '_>| {
        let is_one_number = |y: &str| y.trim().trim_end_matches("px").parse::<f64>().is_ok();
        part.tag_name().name() != "textPath"
            && !part.has_attribute("dy")
            && !part.has_attribute("textLength")
            && part.attribute("y").is_none_or(is_one_number)
    };
    let runs_left_to_right = |character: char| !matches!(character, '\u{590}'..='\u{8ff}' | '\u{200f}'..='\u{202e}' | '\u{fb1d}'..='\u{feff}' | '\u{10800}'..='\u{1efff}');
    if !element.descendants().all(is_plain)
        || !text.chars().all(runs_left_to_right)
        || aligns_text()
    {
        return None;
    }
    // The baseline is the last `y` that was set before this node.
    let y = element
        .descendants()
        .take_while(|&part| part != node)
        .filter_map(|part| part.attribute("y"))
        .last()
        .unwrap_or("0");
    // ASCII letters, digits and CJK ideographs don't join their neighbours, so a word may be cut
    // between them.
    let stands_alone = |character: char| {
        character.is_ascii_alphanumeric() || ('\u{4e00}'..='\u{9fff}').contains(&character)
    };
    let mut chunks = Vec::new();
    let mut start = 0;
    for ((at, character), before) in text.char_indices().skip(1).zip(text.chars()) {
        let is_word_start = before == ' ' && !character.is_whitespace();
        if (at - start > CHUNK_BYTES && is_word_start)
            || (at - start > 2 * CHUNK_BYTES && stands_alone(before) && stands_alone(character))
        {
            chunks.push(&text[std::mem::replace(&mut start, at)..at]);
        }
    }
    chunks.push(&text[start..]);
    Some((y, chunks))
}

/// Whether a document may centre or right-align some text, or set it in another direction. This
/// searches the raw text, so it can be true for a document that does neither.
pub(super) fn aligns_text(document: &str) -> bool {
    let is_set = |(name, usual): (&str, [&str; 2])| {
        let mut values = document
            .split(name)
            .skip(1)
            .map(|rest| rest.trim_start_matches([' ', ':', '=', '"', '\'']));
        values.any(|value| !usual.iter().any(|usual| value.starts_with(usual)))
    };
    [
        ("text-anchor", ["start"; 2]),
        ("writing-mode", ["lr", "horizontal"]),
    ]
    .into_iter()
    .any(is_set)
        || document.contains("rtl")
}
