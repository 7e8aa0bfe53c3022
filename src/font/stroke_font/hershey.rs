//! Reads Hershey fonts in the `.jhf` format.
//!
//! Each glyph is a 5-column number, a 3-column count of pairs, and the pairs as offsets from `R`,
//! with y down. The first pair is the side bearings, and ` R` lifts the pen. Glyphs stand in ASCII
//! order from the space.

use kurbo::Point;

use super::alphabets::{self, Entry};
use super::glyphs::Glyphs;
use crate::Outline;
use crate::input::TextError;

/// The y of the baseline in a file's coordinates.
const BASELINE: f64 = 9.0;

pub(super) fn read(text: &str) -> Result<Glyphs, TextError> {
    let mut glyphs = Glyphs::new(32.0, 25.0, -7.0);
    let mut entries = Vec::new();
    let mut lines = text
        .lines()
        .zip(1..)
        .filter(|(line, _)| !line.trim().is_empty());
    let mut code = u32::from(' ');
    while let Some((line, line_number)) = lines.next() {
        let error = |cause| TextError::new(line_number, cause);
        let count = line
            .get(5..8)
            .and_then(|count| count.trim().parse::<usize>().ok())
            .filter(|&count| count > 0)
            .ok_or_else(|| {
                error("this is not a Hershey glyph, whose columns 6 to 8 count its points")
            })?;
        let mut pairs = line.as_bytes()[8..].to_vec();
        // A long glyph may be wrapped over several lines.
        while pairs.len() < 2 * count {
            let (more, _) = lines
                .next()
                .ok_or_else(|| error("the file ends inside a glyph"))?;
            pairs.extend(more.bytes());
        }
        let (advance, outline) = draw(&pairs[..2 * count]);
        let slot = char::from_u32(code).unwrap_or_default();
        glyphs.insert(slot, advance, outline);
        entries.push(Entry {
            slot,
            number: line[..5].trim().parse().ok(),
            count,
        });
        code += 1;
    }
    alphabets::add_letters(&entries, &mut glyphs);
    Ok(glyphs)
}

/// Decodes a glyph's pairs, of which there is at least one, to its advance and its strokes. The
/// origin is moved to the left end of the baseline, with y up.
fn draw(pairs: &[u8]) -> (f64, Outline) {
    let offset = |byte: u8| f64::from(byte) - f64::from(b'R');
    let pairs = Vec::from_iter(pairs.chunks_exact(2));
    let left = offset(pairs[0][0]);
    let right = offset(pairs[0][1]);
    let mut outline = Outline::new();
    for stroke in pairs[1..].split(|pair| pair == b" R") {
        let points = stroke
            .iter()
            .map(|pair| Point::new(offset(pair[0]) - left, BASELINE - offset(pair[1])));
        outline.extend_from(&Outline::polyline(points, stroke.len() == 1));
    }
    (right - left, outline)
}
