//! Turns the bytes of a file into text.

use std::borrow::Cow;
use std::fmt;
use std::io::Read;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::FileType;

/// The most bytes that an input may have, before and after it is decompressed.
pub const MAX_INPUT_BYTES: usize = 256 << 20;

/// The text of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Decoded<'a> {
    /// The text, with no byte-order mark. Its lines end in LF or CR LF.
    pub text: Cow<'a, str>,
    /// The name of the encoding that was assumed, if the bytes left it open.
    pub assumed_encoding: Option<&'static str>,
}

/// Why bytes are not text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DecodeError {
    /// There is nothing but white space.
    Empty,
    /// There are more than [`MAX_INPUT_BYTES`].
    TooLarge,
    /// The gzip stream is damaged or cut short; the text is the cause.
    BadGzip(String),
    /// The file is of another type.
    WrongType(FileType),
}

/// Turns a file's bytes into text, however it was saved.
///
/// gzip is recognised by content. The encoding is the first that applies of: a byte-order mark,
/// UTF-16 by its zero bytes, UTF-8 if the bytes are valid as such, the encoding that an XML
/// declaration names, and Windows-1252. The bytes thus outrank a declaration, which editors often
/// leave behind when they convert a file.
///
/// ```
/// assert_eq!(loftsman::input::decode(b"\xff\xfeh\0i\0")?.text, "hi");
/// # Ok::<(), loftsman::input::DecodeError>(())
/// ```
pub fn decode(bytes: &[u8]) -> Result<Decoded<'_>, DecodeError> {
    if !bytes.starts_with(&[0x1f, 0x8b]) {
        return decode_plain(bytes);
    }
    let mut plain = Vec::new();
    flate2::read::MultiGzDecoder::new(bytes)
        .take(MAX_INPUT_BYTES as u64 + 1)
        .read_to_end(&mut plain)
        .map_err(|error| DecodeError::BadGzip(error.to_string()))?;
    let Decoded {
        text,
        assumed_encoding,
    } = decode_plain(&plain)?;
    Ok(Decoded {
        text: Cow::Owned(text.into_owned()),
        assumed_encoding,
    })
}

/// Decodes bytes that are not compressed.
fn decode_plain(bytes: &[u8]) -> Result<Decoded<'_>, DecodeError> {
    if bytes.len() > MAX_INPUT_BYTES {
        return Err(DecodeError::TooLarge);
    }
    if let Some(kind) = FileType::detect(bytes) {
        return Err(DecodeError::WrongType(kind));
    }
    let mut assumed_encoding = None;
    let mut text = if let Some(encoding) = Encoding::for_bom(bytes)
        .map(|bom| bom.0)
        .or_else(|| bare_utf16(bytes))
    {
        encoding.decode(bytes).0
    } else if let Ok(text) = std::str::from_utf8(bytes) {
        Cow::Borrowed(text)
    } else {
        let encoding = declared_encoding(bytes).unwrap_or_else(|| {
            assumed_encoding = Some(WINDOWS_1252.name());
            WINDOWS_1252
        });
        encoding.decode(bytes).0
    };
    // Tools that join files double the mark; DOS editors and C programs leave a terminator.
    let trimmed = text
        .trim_start_matches('\u{feff}')
        .trim_end_matches(['\0', '\u{1a}']);
    if trimmed.len() != text.len() {
        text = Cow::Owned(trimmed.to_owned());
    }
    if text.contains('\0') {
        return Err(DecodeError::WrongType(FileType::Binary));
    }
    if text.trim_start().is_empty() {
        return Err(DecodeError::Empty);
    }
    // A lone CR becomes LF. Text with only LF or CR LF is not copied.
    if text
        .match_indices('\r')
        .any(|(at, _)| text.as_bytes().get(at + 1) != Some(&b'\n'))
    {
        text = Cow::Owned(text.replace("\r\n", "\n").replace('\r', "\n"));
    }
    Ok(Decoded {
        text,
        assumed_encoding,
    })
}

/// Recognises UTF-16 that has no byte-order mark. Our formats open with ASCII, in which every other
/// byte is then zero.
pub(crate) fn bare_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    match *bytes {
        [1..=255, 0, 1..=255, 0, ..] => Some(UTF_16LE),
        [0, 1..=255, 0, 1..=255, ..] => Some(UTF_16BE),
        _ => None,
    }
}

/// Returns the legacy encoding that an XML declaration names. A claim of UTF-8 or UTF-16 is
/// ignored, since the bytes have ruled those out by now.
fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(1024)]);
    let declaration = head.split_once("<?xml")?.1.split_once("?>")?.0;
    let label = declaration
        .split_once("encoding")?
        .1
        .split(['"', '\''])
        .nth(1)?;
    Encoding::for_label_no_replacement(label.as_bytes())
        .filter(|&found| ![UTF_8, UTF_16LE, UTF_16BE].contains(&found))
}

impl fmt::Display for DecodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Empty => f.write_str("the file is empty"),
            Self::TooLarge => write!(
                f,
                "the content passes the size limit of {} MiB",
                MAX_INPUT_BYTES >> 20
            ),
            Self::BadGzip(cause) => write!(f, "the gzip data is damaged or cut short ({cause})"),
            Self::WrongType(kind) => write!(f, "the file is {kind}"),
        }
    }
}

impl std::error::Error for DecodeError {}
