//! Reads the containers around a compiled font's tables: WOFF, WOFF2, collections and the table
//! directory. Sizes are checked here, before another crate reads or unpacks anything.

use crate::font::FontError;
use crate::font::error::MAX_UNPACKED_BYTES;
use crate::input::FileType;

/// Returns the bytes of a plain font or collection, and decompresses a WOFF or WOFF2 file to one.
pub(in crate::font) fn unpack(bytes: Vec<u8>) -> Result<Vec<u8>, FontError> {
    let unpack = match bytes.get(..4) {
        Some(b"wOFF") => wuff::decompress_woff1,
        Some(b"wOF2") => wuff::decompress_woff2,
        Some(b"\0\x01\0\0" | b"true" | b"OTTO" | b"ttcf") => return Ok(bytes),
        _ => return Err(FontError::NotAFont(FileType::detect(&bytes))),
    };
    // Both headers have the file's length at byte 8, the number of tables in the 16 bits at byte
    // 12, and the unpacked size at byte 16.
    require_length(&bytes, read_u32(&bytes, 8)?)?;
    // That size need not be true, so a WOFF's tables are added up too. Their records take 20 bytes
    // each, and the first one's unpacked length is at byte 56.
    let tables = if bytes.starts_with(b"wOFF") {
        read_u32(&bytes, 12)? >> 16
    } else {
        0
    };
    let sum = (0..tables)
        .map(|table| read_u32(&bytes, 56 + 20 * table))
        .sum::<Result<u64, _>>()?;
    if sum.max(read_u32(&bytes, 16)?) > MAX_UNPACKED_BYTES {
        return Err(FontError::TooLarge);
    }
    unpack(&bytes).map_err(|_| FontError::Damaged("its compressed data can't be unpacked".into()))
}

/// The number of fonts in an unpacked file, which is 1 unless it is a collection.
pub(in crate::font) fn font_count(bytes: &[u8]) -> u32 {
    let count = read_u32(bytes, 8)
        .ok()
        .filter(|_| bytes.starts_with(b"ttcf"));
    count.map_or(1, |count| count as u32)
}

/// Checks that the file holds all the tables of the font at `index`. skrifa takes a truncated table
/// for an absent one, which would give a misleading error.
pub(super) fn check_length(bytes: &[u8], index: u32) -> Result<(), FontError> {
    let directory = if bytes.starts_with(b"ttcf") {
        read_u32(bytes, 12 + 4 * u64::from(index))?
    } else {
        0
    };
    // A directory has its number of tables in the 16 bits at byte 4, and records of 16 bytes from
    // byte 12. Each record ends with its table's offset and length.
    let mut end = 0;
    for table in 0..read_u32(bytes, directory + 4)? >> 16 {
        let record = directory + 12 + 16 * table;
        end = end.max(read_u32(bytes, record + 8)? + read_u32(bytes, record + 12)?);
    }
    require_length(bytes, end)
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
fn read_u32(bytes: &[u8], offset: u64) -> Result<u64, FontError> {
    require_length(bytes, offset + 4)?;
    Ok(bytes[offset as usize..][..4]
        .iter()
        .fold(0, |value, &byte| value << 8 | u64::from(byte)))
}
