//! CSS as a browser reads it, reduced to the plain values that usvg knows.
//!
//! Selectors are matched here, on the source, so that the stand-in is free to change names and
//! attributes. Inheritance of all but variables, and the meaning of the values, stay with usvg.

mod calc;
mod cascade;
mod colors;
mod conditions;
mod properties;
mod selector;
mod sheets;
mod syntax;
mod variables;

pub(super) use cascade::{Cascade, Declared};
pub use colors::parse_color;
pub(super) use sheets::texts;
pub(super) use variables::Scope;
