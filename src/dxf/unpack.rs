//! Undoes gzip, UTF-16 and CR line ends in a DXF file. Its strings otherwise stay in their code
//! page, which only the header tells.

use std::borrow::Cow;
use std::io::Read;

use encoding_rs::{Encoding, UTF_8};
use flate2::read::MultiGzDecoder;

use super::ReadError;
use crate::input::{DecodeError, FileType, MAX_INPUT_BYTES, bare_utf16, decode};

const GZIP: &[u8] = &[0x1f, 0x8b];
const DXF: Option<FileType> = Some(FileType::Vector("DXF"));
/// How many bytes are examined to recognise a file. It leaves space for comments before the first
/// section.
const HEAD: usize = 1 << 16;

/// Whether bytes are a DXF file, by their content. They may be gzipped.
pub fn is_dxf(bytes: &[u8]) -> bool {
    let mut head = Vec::new();
    if bytes.starts_with(GZIP) {
        // A stream that breaks off is reported by the reader.
        let _ = MultiGzDecoder::new(bytes)
            .take(HEAD as u64)
            .read_to_end(&mut head);
    } else {
        head.extend(bytes.iter().take(HEAD));
    }
    FileType::detect(&normalized(&head)) == DXF
}

/// Returns the bytes in the form that the group reader takes. For a file that is not DXF, the error
/// says what it is, if that is known.
pub(super) fn unpack(bytes: &[u8]) -> Result<Cow<'_, [u8]>, ReadError> {
    if !is_dxf(bytes) {
        return Err(decode(bytes)
            .err()
            .map_or(ReadError::NotDxf, ReadError::Decode));
    }
    let mut plain = Cow::Borrowed(bytes);
    if bytes.starts_with(GZIP) {
        let mut unpacked = Vec::new();
        let outcome = MultiGzDecoder::new(bytes)
            .take(MAX_INPUT_BYTES as u64 + 1)
            .read_to_end(&mut unpacked);
        outcome.map_err(|error| ReadError::Decode(DecodeError::BadGzip(error.to_string())))?;
        plain = Cow::Owned(unpacked);
    }
    match plain {
        _ if plain.len() > MAX_INPUT_BYTES => Err(ReadError::Decode(DecodeError::TooLarge)),
        Cow::Borrowed(bytes) => Ok(normalized(bytes)),
        Cow::Owned(bytes) => Ok(Cow::Owned(normalized(&bytes).into_owned())),
    }
}

/// Removes byte-order marks and converts UTF-16 to UTF-8. If the start of the file has no LF, each
/// CR becomes one.
fn normalized(bytes: &[u8]) -> Cow<'_, [u8]> {
    let wide = Encoding::for_bom(bytes)
        .map(|mark| mark.0)
        .filter(|&encoding| encoding != UTF_8)
        .or_else(|| bare_utf16(bytes));
    if let Some(encoding) = wide {
        return Cow::Owned(normalized(encoding.decode(bytes).0.as_bytes()).into_owned());
    }
    let mut bytes = bytes;
    while let Some(rest) = bytes.strip_prefix("\u{feff}".as_bytes()) {
        bytes = rest;
    }
    if bytes.iter().take(HEAD).any(|&byte| byte == b'\n') {
        Cow::Borrowed(bytes)
    } else {
        bytes
            .iter()
            .map(|&byte| if byte == b'\r' { b'\n' } else { byte })
            .collect()
    }
}
