//! Fills the HTML templates of the plot preview and the glyph page.

/// Replaces each `@@` in the template with the next of `parts`, of which there must be one for
/// each. Nothing is escaped.
pub(crate) fn fill(template: &str, parts: &[&str]) -> String {
    template
        .split("@@")
        .zip(parts.iter().copied().chain([""]))
        .flat_map(|(text, part)| [text, part])
        .collect()
}

/// Escapes each `<` in JSON, so that the data can't close the `<script>` element that holds it.
pub(crate) fn script_data(json: &str) -> String {
    json.replace('<', "\\u003c")
}
