//! The model of a picture: a page in millimetres, with layers of painted shapes.

mod color;

pub use color::Color;
