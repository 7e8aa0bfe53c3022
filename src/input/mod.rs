//! Where bytes become text, for every reader: gzip, byte-order marks, encodings and line ends.
//! Also XML, and the readers of point lists and patches.

mod decode;
mod error;
mod file_type;
mod limit;
mod patches;
mod points;
#[cfg(feature = "output")]
pub(crate) mod versioned;
#[cfg(any(feature = "svg", feature = "font"))]
pub(crate) mod xml;

#[cfg(feature = "dxf")]
pub(crate) use decode::bare_utf16;
pub use decode::{DecodeError, Decoded, MAX_INPUT_BYTES, decode};
pub(crate) use error::MAX_TABLE_BYTES;
pub use error::TextError;
pub use file_type::FileType;
pub use limit::Limit;
pub use patches::parse_patches;
pub use points::{PointList, parse_points};
