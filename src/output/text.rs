//! Builds text output: fast fixed-point numbers, strokes formatted in parallel, and XML escapes.

use std::io::{self, Write};

use crate::parallel::Threads;
use crate::{Polyline, Polylines};

/// A buffer of output text, whose methods append and can be chained.
#[derive(Default)]
pub(crate) struct Text {
    buffer: Vec<u8>,
}

impl Text {
    #[inline]
    pub(crate) fn put(&mut self, text: &str) -> &mut Self {
        self.buffer.extend_from_slice(text.as_bytes());
        self
    }

    /// Appends the number `count / 10^decimals`, with no exponent and no trailing zeros.
    #[inline]
    pub(crate) fn fixed(&mut self, count: i64, decimals: u8) -> &mut Self {
        if count < 0 {
            self.buffer.push(b'-');
        }
        // Digits are written backwards from the middle of `digits`. A copy of constant length is
        // quicker than one of variable length, so a whole window is appended and the excess cut
        // off.
        const WINDOW: usize = 32;
        let mut rest = count.unsigned_abs();
        let mut decimals = usize::from(decimals);
        while decimals > 0 && rest.is_multiple_of(10) {
            (rest, decimals) = (rest / 10, decimals - 1);
        }
        let mut digits = [b'.'; 2 * WINDOW];
        let mut first = WINDOW;
        let mut put_digit = |first: &mut usize| {
            *first -= 1;
            digits[*first] = b'0' + (rest % 10) as u8;
            rest /= 10;
            rest > 0
        };
        for _ in 0..decimals {
            put_digit(&mut first);
        }
        // The array is filled with `.`, so skipping a place leaves the decimal point.
        first -= usize::from(decimals > 0);
        while put_digit(&mut first) {}
        let length = self.buffer.len() + WINDOW - first;
        self.buffer
            .extend_from_slice(&digits[first..first + WINDOW]);
        self.buffer.truncate(length);
        self
    }

    /// Writes the text to `out`, and empties the buffer.
    pub(crate) fn flush_to(&mut self, out: &mut dyn Write) -> io::Result<()> {
        out.write_all(&std::mem::take(&mut self.buffer))
    }
}

/// Formats strokes in parallel batches, and writes the text in the strokes' order.
///
/// `write_stroke` gets a stroke's index, the stroke, scratch memory that is reused within a batch,
/// and the text to append to.
pub(crate) fn write_strokes<Scratch: Default>(
    strokes: &Polylines,
    out: &mut dyn Write,
    write_stroke: impl Fn(usize, Polyline<'_>, &mut Scratch, &mut Text) + Sync,
) -> io::Result<()> {
    const POINTS_PER_BATCH: usize = 8192;
    let size = (POINTS_PER_BATCH * strokes.len())
        .div_ceil(strokes.points().len().max(1))
        .max(1);
    let work = |batch: std::ops::Range<usize>| {
        let mut scratch = Scratch::default();
        let mut text = Text::default();
        batch.for_each(|index| write_stroke(index, strokes.at(index), &mut scratch, &mut text));
        text
    };
    Threads::available().in_order(strokes.len(), size, work, |mut text| text.flush_to(out))
}

/// Escapes text for use in an XML or HTML element or attribute. Characters that XML forbids become
/// U+FFFD.
pub(crate) fn escape_xml(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' | '<' | '>' | '"' | '\'' | '\t' | '\n' | '\r' => {
                escaped += &format!("&#{};", u32::from(character))
            }
            '\0'..' ' | '\u{fffe}' | '\u{ffff}' => escaped.push('\u{fffd}'),
            _ => escaped.push(character),
        }
    }
    escaped
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fixed_point_numbers_are_as_short_as_they_can_be() {
        let mut text = Text::default();
        for (count, decimals) in [
            (0, 3),
            (5, 3),
            (-50, 3),
            (1000, 3),
            (-12340, 3),
            (700, 0),
            (i64::MIN, 10),
        ] {
            text.fixed(count, decimals).put(" ");
        }
        assert_eq!(
            text.buffer,
            b"0 0.005 -0.05 1 -12.34 700 -922337203.6854775808 "
        );
    }
}
