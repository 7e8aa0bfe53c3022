//! Buffered text output, with quick fixed-point numbers.

use std::io::{self, Write};

/// Text on its way to a writer.
pub(super) struct Text<'a> {
    buffer: Vec<u8>,
    out: &'a mut dyn Write,
}

impl<'a> Text<'a> {
    const CHUNK: usize = 1 << 16;

    pub(super) fn new(out: &'a mut dyn Write) -> Self {
        Self { buffer: Vec::with_capacity(2 * Self::CHUNK), out }
    }

    #[inline]
    pub(super) fn put(&mut self, text: &str) -> &mut Self {
        self.buffer.extend_from_slice(text.as_bytes());
        self
    }

    /// Writes `count` units of the `decimals`-th decimal place, with no exponent and no trailing zeros.
    #[inline]
    pub(super) fn fixed(&mut self, count: i64, decimals: u8) -> &mut Self {
        if count < 0 {
            self.buffer.push(b'-');
        }
        let mut digits = itoa::Buffer::new();
        let digits = digits.format(count.unsigned_abs()).as_bytes();
        let (whole, fraction) = digits.split_at(digits.len().saturating_sub(decimals.into()));
        self.buffer.extend_from_slice(if whole.is_empty() { b"0" } else { whole });
        if let Some(last) = fraction.iter().rposition(|&digit| digit != b'0') {
            self.buffer.push(b'.');
            self.buffer.extend(std::iter::repeat_n(b'0', usize::from(decimals) - fraction.len()));
            self.buffer.extend_from_slice(&fraction[..=last]);
        }
        self
    }

    /// Passes the text on once there is enough of it.
    #[inline]
    pub(super) fn spill(&mut self) -> io::Result<()> {
        if self.buffer.len() >= Self::CHUNK {
            self.out.write_all(&self.buffer)?;
            self.buffer.clear();
        }
        Ok(())
    }

    pub(super) fn finish(self) -> io::Result<()> {
        self.out.write_all(&self.buffer)?;
        self.out.flush()
    }
}

/// A number without the noise that unit conversions leave in its last digits.
pub(super) fn tidy(value: f64) -> f64 {
    format!("{value:.13e}").parse().unwrap_or(value)
}

/// Any text as the content of an XML or HTML element or attribute. Characters that XML forbids become U+FFFD.
pub(super) fn escape_xml(text: &str) -> String {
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
        let mut bytes = Vec::new();
        let mut text = Text::new(&mut bytes);
        for (count, decimals) in [(0, 3), (5, 3), (-50, 3), (1000, 3), (-12340, 3), (700, 0)] {
            text.fixed(count, decimals).put(" ");
        }
        text.finish().unwrap();
        assert_eq!(bytes, b"0 0.005 -0.05 1 -12.34 700 ");
    }
}
