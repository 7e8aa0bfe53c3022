//! One file or folder for each command.

pub mod check;
pub mod devices;
pub mod diff;
pub mod glyph;
pub mod manual;
pub mod patch;
pub mod path;
pub mod plot;
pub mod spline;
pub mod text;
