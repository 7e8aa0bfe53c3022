//! What all writers share: the formats, their errors, and numbers as text.

mod error;
mod format;
pub(crate) mod grid;
pub(crate) mod text;

pub use error::WriteError;
pub use format::Format;
