//! Puts a web page together.

/// The template with each `@@` replaced by the next of `parts`.
pub(crate) fn fill(template: &str, parts: &[&str]) -> String {
    template
        .split("@@")
        .zip(parts.iter().copied().chain([""]))
        .flat_map(|(text, part)| [text, part])
        .collect()
}

/// JSON with no `<` in it, so that it can't end its script element.
pub(crate) fn script_data(json: &str) -> String {
    json.replace('<', "\\u003c")
}
