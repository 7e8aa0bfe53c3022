//! The model of a picture: a page in millimetres, with layers of painted shapes.
//!
//! Readers of files produce a [`Drawing`], and plotting starts from one. Curves are still exact
//! here, and each shape keeps its own transform, paint and clips.

mod color;
#[cfg(any(feature = "dxf", feature = "output"))]
pub(crate) mod color_index;
mod model;
mod paint;
pub(crate) mod source;
mod units;
mod warning;

pub use crate::FillRule;
pub use color::Color;
pub use model::{Clip, ClipKind, Drawing, Layer, Pattern, Shape, Style, Sublayer};
pub use paint::{Fill, Paint, Stroke};
pub use units::{Dpi, Length, PageSize, Unit, UnitError};
pub use warning::{Warning, WarningKind, Warnings};
