//! What all writers share: the formats, their errors, and numbers as text.

mod dxf_version;
mod error;
mod format;
pub(crate) mod grid;
pub(crate) mod text;

pub use dxf_version::DxfVersion;
pub use error::WriteError;
pub use format::Format;
