//! Where bytes become text, for every reader: gzip, byte-order marks, encodings and line ends.

mod decode;
mod file_type;

pub use decode::{DecodeError, Decoded, MAX_INPUT_BYTES, decode};
pub use file_type::FileType;
