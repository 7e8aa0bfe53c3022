//! Flags that take several numbers.

use anyhow::{Context, Result};
use loftsman::drawing::Length;

/// Curvatures take the third power of a coordinate.
pub const LARGEST: f64 = 1e100;

/// `N` finite numbers, apart by commas or white space.
pub fn numbers<const N: usize>(text: &str) -> Result<[f64; N]> {
    let words = text
        .split(|character: char| character == ',' || character.is_whitespace())
        .filter(|word| !word.is_empty());
    let number = |word: &str| {
        word.parse()
            .ok()
            .filter(|value: &f64| value.abs() < LARGEST)
            .with_context(|| format!("{word:?} is not a finite number below {LARGEST:e}"))
    };
    words
        .map(number)
        .collect::<Result<Vec<_>>>()?
        .try_into()
        .ok()
        .with_context(|| format!("write {N} numbers"))
}

/// A length that must be above zero.
pub fn positive_length(text: &str) -> anyhow::Result<Length> {
    let length: Length = text.parse()?;
    anyhow::ensure!(length.value > 0.0, "it must be above zero");
    Ok(length)
}
