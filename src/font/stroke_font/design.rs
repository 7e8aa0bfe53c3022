//! Reads the built-in font from `design.txt`, whose first lines describe its format. Its accents
//! also serve other stroke fonts.
//!
//! Its units are called the design's units. The em is 20 of them.

use std::collections::HashMap;
use std::sync::LazyLock;

use kurbo::Affine;
use unicode_normalization::char::is_combining_mark;

use super::glyphs::Glyphs;
use crate::{Outline, parse_path};

pub(super) const X_HEIGHT: f64 = 10.0;
pub(super) const CAP_HEIGHT: f64 = 14.0;
/// The space on each side of a letter.
pub(super) const BEARING: f64 = 1.5;

/// Each character with its width and its strokes.
fn entries() -> impl Iterator<Item = (char, f64, Outline)> {
    let entry = |line: &str| {
        let mut characters = line.chars();
        let character = characters.next()?;
        let (width, data) = characters.as_str().trim_start().split_once(' ')?;
        Some((character, width.parse().ok()?, parse_path(data).ok()?))
    };
    include_str!("design.txt")
        .lines()
        .filter(|line| !line.starts_with("//"))
        .map(move |line| entry(line).expect("tests read the design"))
}

/// Reads the glyphs that are drawn in the file. Accented letters are composed later.
pub(super) fn letters() -> Glyphs {
    let mut glyphs = Glyphs::new(20.0, 19.0, -5.0);
    glyphs.metrics.x_height = Some(X_HEIGHT);
    glyphs.metrics.cap_height = Some(CAP_HEIGHT);
    for (character, width, outline) in entries().filter(|entry| !is_combining_mark(entry.0)) {
        let outline = Affine::translate((BEARING, 0.0)) * outline;
        glyphs.insert(character, width + 2.0 * BEARING, outline);
    }
    glyphs.insert(' ', 6.0, Outline::new());
    glyphs.insert('\u{ad}', 0.0, Outline::new());
    glyphs
}

/// The strokes of a combining mark.
pub(super) fn mark(character: char) -> Option<&'static Outline> {
    static MARKS: LazyLock<HashMap<char, Outline>> = LazyLock::new(|| {
        entries()
            .filter(|entry| is_combining_mark(entry.0))
            .map(|(character, _, outline)| (character, outline))
            .collect()
    });
    MARKS.get(&character)
}
