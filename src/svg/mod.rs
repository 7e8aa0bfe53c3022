//! SVG documents and path data.
//!
//! usvg decides what a document shows and how it is painted, but it keeps geometry in `f32` and
//! turns arcs into cubics. So it is given a *stand-in*: the same document with each transform
//! replaced by a tag that names its element, and each shape by a token path. Its tree then tells
//! which elements are drawn, in which order and with which paint, and the geometry and the
//! transforms of those elements are read from the source in `f64`.

mod bands;
mod copies;
mod css;
#[cfg(feature = "svg-text")]
mod embedded;
mod error;
#[cfg(feature = "svg-text")]
mod families;
#[cfg(feature = "svg-text")]
mod fonts;
mod hints;
mod lengths;
mod long_text;
mod markers;
mod mask;
mod options;
mod pages;
mod paint;
mod pattern;
mod resolve;
mod shapes;
mod stand_in;
#[cfg(feature = "svg-text")]
mod text;
mod text_origin;
mod viewport;
mod walk;

pub use css::parse_color;
pub use error::ReadError;
pub use options::ReadOptions;

#[cfg(feature = "job")]
pub(crate) use fonts::FontSource;
#[cfg(feature = "svg-text")]
pub use fonts::Fonts;

pub use crate::input::Limit;
pub use crate::{PathDataError, parse_path};

use crate::drawing::{Drawing, WarningKind};
use crate::input::xml;
use crate::parallel::Threads;

/// The stack of the thread that reads. It must hold the recursion of the XML parser, usvg and our
/// own walks at [`Limit::Nesting`]. WebAssembly has no threads, so there a lower limit fits the
/// caller's stack.
const STACK_BYTES: usize = 128 << 20;

/// Reads an SVG document, compressed or not and in any encoding. No file or URL that it links to is
/// opened.
///
/// ```
/// let svg = br#"<svg width="10cm" height="5cm" viewBox="0 0 2 1"><circle cx="1" r="1"/></svg>"#;
/// let drawing = loftsman::svg::read(svg, &Default::default())?;
/// assert_eq!((drawing.page.width.round(), drawing.shapes.len()), (100.0, 1));
/// # Ok::<(), loftsman::svg::ReadError>(())
/// ```
pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<Drawing, ReadError> {
    let decoded = crate::input::decode(bytes)?;
    let threads = Threads::for_new_thread();
    let read_text = || {
        xml::with_document(&decoded.text, |document| {
            walk::drawing(document, options, threads)
        })
    };
    let mut drawing = std::thread::scope(|scope| {
        match std::thread::Builder::new()
            .stack_size(STACK_BYTES)
            .spawn_scoped(scope, read_text)
        {
            Ok(thread) => thread
                .join()
                .unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            // No thread could be started, so the current one reads.
            Err(_) => read_text(),
        }
    })??;
    if let Some(encoding) = decoded.assumed_encoding {
        drawing.warnings.add_with(WarningKind::AssumedEncoding, || {
            format!("read as {encoding}")
        });
    }
    Ok(drawing)
}
