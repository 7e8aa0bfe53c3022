//! The model of a picture: a page in millimetres, with layers of painted shapes.

mod color;
mod model;
mod style;
mod units;
mod warning;

pub use color::Color;
pub use model::{Clip, ClipKind, Drawing, Layer, Pattern, Shape, Sublayer};
pub use style::{Fill, FillRule, Paint, Stroke, Style};
pub use units::{Dpi, Length, PageSize, Unit, UnitError};
pub use warning::{Warning, WarningKind, Warnings};
