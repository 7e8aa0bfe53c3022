//! Font files: telling their kind by content, and unpacking web fonts.

use std::sync::Arc;

use super::error::MAX_UNPACKED_BYTES;
use super::{Font, FontError};
use crate::input::FileType;

/// The bytes of a TTF, OTF, collection, WOFF or WOFF2 file.
#[derive(Clone, Debug)]
pub struct FontFile(pub(crate) Arc<Vec<u8>>);

impl FontFile {
    /// Takes a file's bytes, and unpacks them if they are a web font.
    pub fn new(bytes: Vec<u8>) -> Result<Self, FontError> {
        let unpack = match bytes.get(..4) {
            Some(b"wOFF") => wuff::decompress_woff1,
            Some(b"wOF2") => wuff::decompress_woff2,
            Some(b"\0\x01\0\0" | b"true" | b"OTTO" | b"ttcf") => return Ok(Self(Arc::new(bytes))),
            _ => return Err(FontError::NotAFont(FileType::detect(&bytes))),
        };
        require_length(&bytes, number(&bytes, 8)?)?;
        // The header's total need not be true, so the tables of a WOFF are added up too.
        let tables = if bytes.starts_with(b"wOFF") {
            number(&bytes, 12)? >> 16
        } else {
            0
        };
        let sum = (0..tables)
            .map(|table| number(&bytes, 56 + 20 * table))
            .sum::<Result<u64, _>>()?;
        if sum.max(number(&bytes, 16)?) > MAX_UNPACKED_BYTES {
            return Err(FontError::TooLarge);
        }
        let unpacked = unpack(&bytes)
            .map_err(|_| FontError::Damaged("its compressed data can't be unpacked".into()))?;
        Ok(Self(Arc::new(unpacked)))
    }

    /// The number of fonts, which is more than one only in a collection.
    pub fn font_count(&self) -> u32 {
        ttf_parser::fonts_in_collection(&self.0).unwrap_or(1)
    }

    /// The font at `index`, counted from 0, at its default location.
    pub fn font(&self, index: u32) -> Result<Font<'_>, FontError> {
        if index >= self.font_count() {
            let name = |index| {
                self.font(index)
                    .map_or_else(|_| "unreadable".into(), |font| font.name())
            };
            return Err(FontError::NoSuchFont {
                index,
                fonts: (0..self.font_count().min(100)).map(name).collect(),
            });
        }
        // The readers take a table that ends too soon for one that is absent.
        let directory = if self.0.starts_with(b"ttcf") {
            number(&self.0, 12 + 4 * u64::from(index))?
        } else {
            0
        };
        let mut end = 0;
        for record in
            (0..number(&self.0, directory + 4)? >> 16).map(|table| directory + 12 + 16 * table)
        {
            end = end.max(number(&self.0, record + 8)? + number(&self.0, record + 12)?);
        }
        require_length(&self.0, end)?;
        Font::new(&self.0, index)
    }
}

fn require_length(bytes: &[u8], needed: u64) -> Result<(), FontError> {
    if bytes.len() as u64 >= needed {
        Ok(())
    } else {
        Err(FontError::CutShort {
            needed,
            found: bytes.len(),
        })
    }
}

/// The big-endian 32-bit number at `offset`.
fn number(bytes: &[u8], offset: u64) -> Result<u64, FontError> {
    require_length(bytes, offset + 4)?;
    Ok(bytes[offset as usize..][..4]
        .iter()
        .fold(0, |value, &byte| value << 8 | u64::from(byte)))
}
