//! Bézier patches in the `.bpt` format.

use super::{MAX_TABLE_BYTES, TextError};
use crate::{BezierPatch, Point3};

/// Reads a `.bpt` file: the number of patches, then for each its two degrees and its points, row by
/// row.
///
/// ```
/// let patches = loftsman::input::parse_patches("1\n1 1\n0 0 0\n0 1 0\n1 0 0\n1 1 1\n")?;
/// assert_eq!(patches[0].degrees(), [1, 1]);
/// # Ok::<(), loftsman::input::TextError>(())
/// ```
pub fn parse_patches(text: &str) -> Result<Vec<BezierPatch>, TextError> {
    TextError::check_size(text, MAX_TABLE_BYTES)?;
    let words = text.lines().zip(1..).flat_map(|(text, line)| {
        text.split('#')
            .next()
            .unwrap_or("")
            .split_whitespace()
            .map(move |word| (word, line))
    });
    let mut words = Words { words, line: 1 };
    let count: usize = words.next("the number of patches", |word| word.parse().ok())?;
    let mut patches = Vec::new();
    for number in 1..=count {
        let mut degree = || {
            words.next(&format!("a degree of patch {number}, up to 32"), |word| {
                word.parse().ok().filter(|&degree: &usize| degree <= 32)
            })
        };
        let rows = degree()? + 1;
        let columns = degree()? + 1;
        let wanted = format!("a coordinate of patch {number}");
        let mut coordinate = || {
            words.next(&wanted, |word| {
                word.replace(',', ".")
                    .parse()
                    .ok()
                    .filter(|value: &f64| value.abs() < 1e100)
            })
        };
        let mut point = || Ok(Point3::new(coordinate()?, coordinate()?, coordinate()?));
        let control_net = (0..rows)
            .map(|_| (0..columns).map(|_| point()).collect())
            .collect::<Result<_, TextError>>()?;
        patches.push(
            BezierPatch::new(control_net)
                .map_err(|error| TextError::new(words.line, error.to_string()))?,
        );
    }
    match words.words.next() {
        Some((word, line)) => Err(TextError::new(
            line,
            format!("{word:?} comes after the last of the {count} patches"),
        )),
        None => Ok(patches),
    }
}

/// The words of a file with their lines, and the line of the latest one.
struct Words<I> {
    words: I,
    line: usize,
}

impl<'a, I: Iterator<Item = (&'a str, usize)>> Words<I> {
    /// Parses the next word. `wanted` describes it for an error message.
    fn next<T>(&mut self, wanted: &str, parse: impl Fn(&str) -> Option<T>) -> Result<T, TextError> {
        let (word, line) = self
            .words
            .next()
            .ok_or_else(|| TextError::new(self.line, format!("the file ends before {wanted}")))?;
        self.line = line;
        parse(word).ok_or_else(|| {
            TextError::new(
                line,
                format!(
                    "{:?} is not {wanted}",
                    word.chars().take(40).collect::<String>()
                ),
            )
        })
    }
}
