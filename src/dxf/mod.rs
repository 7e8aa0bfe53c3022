//! Reads DXF drawings, with their lines, arcs and conics exact.
//!
//! ```
//! let file = b"0\nSECTION\n2\nENTITIES\n0\nCIRCLE\n8\nholes\n10\n5\n20\n5\n40\n2\n0\nENDSEC\n0\nEOF\n";
//! let mut options = loftsman::dxf::ReadOptions::default();
//! options.units = Some("cm".parse()?);
//! let drawing = loftsman::dxf::read(file, &options)?;
//! assert_eq!((drawing.page.width.round(), drawing.layers[0].name.as_str()), (40.0, "holes"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod array;
mod canvas;
mod clips;
mod colors;
mod curves;
mod document;
mod error;
mod groups;
mod hatch;
mod markup;
mod objects;
mod options;
mod page;
mod polyline;
mod record;
mod scene;
mod space;
mod spline;
mod strings;
mod text;
mod turns;
mod unpack;

pub use error::ReadError;
pub use options::{ReadOptions, Units, UnknownUnits};
pub use unpack::is_dxf;

use crate::drawing::Drawing;

/// Reads the model space of an ASCII or binary file, seen from above. The page is the drawing's
/// extents.
///
/// # Errors
///
/// If the file is no DXF, is damaged or cut short, or passes a [limit](crate::input::Limit).
pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<Drawing, ReadError> {
    let bytes = unpack::unpack(bytes)?;
    let document = document::Document::read(groups::GroupReader::new(&bytes))?;
    let units = options.units.or(document.units);
    let canvas = scene::draw(&document, options, units.map_or(1.0, Units::millimetres))?;
    page::lay_out(canvas, units, options)
}
