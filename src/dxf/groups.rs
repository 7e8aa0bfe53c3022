//! Splits a text or binary file into groups.
//!
//! A group is DXF's unit of data: a numeric code and a value. The code gives the value's type and,
//! within a record, its meaning. In a text file each takes one line.

use super::ReadError;

const BINARY_MARK: &[u8] = b"AutoCAD Binary DXF\r\n\x1a\0";
const COMMENT: u16 = 999;

#[derive(Clone, Copy)]
pub(super) struct Group<'a> {
    pub code: u16,
    /// The value as a number. It is NaN if the code is not for a number, or if the value is no
    /// finite number.
    pub number: f64,
    /// The value as written. In a binary file it is empty for all but strings.
    pub text: &'a [u8],
    /// The line of the value. In a binary file it is the line that the same file would have as text.
    pub line: usize,
}

/// A cursor in a file. It is cheap to copy, which is how a position is saved to be read again.
#[derive(Clone, Copy)]
pub(super) struct GroupReader<'a> {
    rest: &'a [u8],
    form: Form,
    pub line: usize,
}

/// How the file is encoded.
#[derive(Clone, Copy, PartialEq)]
enum Form {
    Text,
    /// Binary up to R12. A code is one byte, or 255 followed by two bytes.
    ShortCodes,
    /// Later binary files, in which a code is two bytes.
    LongCodes,
}

/// The type of a group's value.
#[derive(PartialEq)]
enum Kind {
    Text,
    Float,
    /// An integer, which takes this many bytes in a binary file.
    Integer(usize),
    Bytes,
}

fn kind_of(code: u16) -> Kind {
    match code {
        10..=59 | 110..=149 | 210..=239 | 460..=469 | 1010..=1059 => Kind::Float,
        60..=79 | 170..=179 | 270..=289 | 370..=389 | 400..=409 | 1060..=1070 => Kind::Integer(2),
        90..=99 | 420..=429 | 440..=459 | 1071 => Kind::Integer(4),
        160..=169 => Kind::Integer(8),
        290..=299 => Kind::Integer(1),
        310..=319 | 1004 => Kind::Bytes,
        _ => Kind::Text,
    }
}

impl Group<'_> {
    /// Whether the code calls for a number, and the value is no finite number.
    pub fn is_bad(&self) -> bool {
        self.number.is_nan() && matches!(kind_of(self.code), Kind::Float | Kind::Integer(_))
    }
}

impl<'a> GroupReader<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        let (rest, form) = match bytes.strip_prefix(BINARY_MARK) {
            Some(rest) => (
                rest,
                // The first code is 0, so the second byte tells how wide codes are.
                if rest.starts_with(&[0, 0]) {
                    Form::LongCodes
                } else {
                    Form::ShortCodes
                },
            ),
            None => (bytes, Form::Text),
        };
        Self {
            rest,
            form,
            line: 0,
        }
    }

    /// How many bytes are left.
    pub fn left(&self) -> usize {
        self.rest.len()
    }

    /// Reads the next group, skipping comments. Returns `None` at the end of the file, also if that
    /// comes within a group. The caller knows whether it expected more.
    #[inline]
    pub fn next(&mut self) -> Result<Option<Group<'a>>, ReadError> {
        loop {
            let group = if self.form == Form::Text {
                self.next_text()?
            } else {
                self.next_binary()
            };
            if group.is_none_or(|group| group.code != COMMENT) {
                return Ok(group);
            }
        }
    }

    #[inline]
    fn next_line(&mut self) -> Option<&'a [u8]> {
        if self.rest.is_empty() {
            return None;
        }
        let end = self.rest.iter().position(|&byte| byte == b'\n');
        let line = &self.rest[..end.unwrap_or(self.rest.len())];
        self.rest = self.rest.get(line.len() + 1..).unwrap_or_default();
        self.line += 1;
        Some(line.strip_suffix(b"\r").unwrap_or(line))
    }

    #[inline]
    fn next_text(&mut self) -> Result<Option<Group<'a>>, ReadError> {
        let Some(code) = std::iter::from_fn(|| self.next_line())
            .map(<[u8]>::trim_ascii)
            .find(|line| !line.is_empty())
        else {
            return Ok(None);
        };
        let digit = |sum: u16, byte: &u8| {
            sum.checked_mul(10)?
                .checked_add(char::from(*byte).to_digit(10)? as u16)
        };
        let code = code.iter().try_fold(0, digit).ok_or_else(|| {
            ReadError::at(
                self.line,
                format!("{} stands where a group's code should", quoted(code)),
            )
        })?;
        let Some(text) = self.next_line() else {
            return Ok(None);
        };
        let number = if matches!(kind_of(code), Kind::Float | Kind::Integer(_)) {
            parse(text)
        } else {
            None
        };
        Ok(Some(Group {
            code,
            number: number
                .filter(|number| number.is_finite())
                .unwrap_or(f64::NAN),
            text,
            line: self.line,
        }))
    }

    fn take(&mut self, count: usize) -> Option<&'a [u8]> {
        self.rest.split_off(..count)
    }

    fn next_binary(&mut self) -> Option<Group<'a>> {
        let short = if self.form == Form::ShortCodes {
            Some(self.take(1)?[0]).filter(|&code| code != u8::MAX)
        } else {
            None
        };
        let code = match short {
            Some(code) => code.into(),
            None => u16::from_le_bytes(self.take(2)?.try_into().ok()?),
        };
        // As text, a group takes one line for its code and one for its value.
        self.line += 2;
        let mut group = Group {
            code,
            number: f64::NAN,
            text: &[],
            line: self.line,
        };
        match kind_of(code) {
            Kind::Float => {
                group.number = Some(f64::from_le_bytes(self.take(8)?.try_into().ok()?))
                    .filter(|number| number.is_finite())
                    .unwrap_or(f64::NAN)
            }
            Kind::Integer(size) => {
                let bytes = self.take(size)?;
                // The integer is little-endian, and its last byte carries the sign.
                group.number = bytes[..size - 1]
                    .iter()
                    .rfold(i64::from(bytes[size - 1].cast_signed()), |sum, &byte| {
                        sum << 8 | i64::from(byte)
                    }) as f64;
            }
            Kind::Bytes => {
                let size = self.take(1)?[0];
                self.take(size.into())?;
            }
            Kind::Text => {
                group.text = self.take(self.rest.iter().position(|&byte| byte == 0)?)?;
                self.take(1)?;
            }
        }
        Some(group)
    }
}

/// Parses a number. A decimal comma is accepted, since some programs write in their user's locale.
#[inline]
fn parse(text: &[u8]) -> Option<f64> {
    let text = std::str::from_utf8(text.trim_ascii()).ok()?;
    text.parse()
        .ok()
        .or_else(|| text.replacen(',', ".", 1).parse().ok())
}

/// The start of a value, for a message.
pub(super) fn quoted(text: &[u8]) -> String {
    format!("{:?}", String::from_utf8_lossy(&text[..text.len().min(40)]))
}
