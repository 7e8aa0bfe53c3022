//! Finds what a user may have meant.

/// The one of `known` that takes the fewest edits to become `word`.
pub(crate) fn nearest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    // Comparing takes the product of the lengths.
    let start = |text: &str| String::from_iter(text.chars().take(64)).to_lowercase();
    known
        .into_iter()
        .min_by_key(|known| strsim::damerau_levenshtein(&start(word), &start(known)))
}
