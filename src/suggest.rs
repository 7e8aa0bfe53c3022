//! Finds the known name that is closest to a misspelt one, for "did you mean" messages.

/// The entry of `known` with the least Damerau-Levenshtein distance to `word`, ignoring case. There
/// is no threshold: it returns `None` only if `known` is empty.
pub(crate) fn nearest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    // A comparison takes time in the product of the lengths, so only 64 characters are compared.
    let start = |text: &str| String::from_iter(text.chars().take(64)).to_lowercase();
    known
        .into_iter()
        .min_by_key(|known| strsim::damerau_levenshtein(&start(word), &start(known)))
}
