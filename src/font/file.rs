//! [`FontFile`], which owns the data of a compiled font or a source, and lends [`Font`]s from it.

#[cfg(feature = "font-sources")]
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::binary::{self, Binary};
use super::face::Backend;
#[cfg(feature = "font-sources")]
use super::source::Family;
use super::{Font, FontError};

/// A TTF, OTF, collection, WOFF or WOFF2 file, or a designer's source.
#[derive(Clone, Debug)]
pub struct FontFile(Content);

#[derive(Clone, Debug)]
enum Content {
    Binary(Arc<Vec<u8>>),
    #[cfg(feature = "font-sources")]
    Source(Arc<Family>),
}

impl FontFile {
    /// Takes a file's bytes, and unpacks them if they are a web font.
    pub fn new(bytes: Vec<u8>) -> Result<Self, FontError> {
        Ok(Self(Content::Binary(Arc::new(binary::unpack(bytes)?))))
    }

    /// Reads a `.ufo`, a `.designspace` with the UFOs that it names, a `.glyphs` file or a
    /// `.glyphspackage`.
    ///
    /// A designspace with discrete axes holds one font for each combination of their values.
    ///
    /// ```no_run
    /// use loftsman::font::FontFile;
    ///
    /// let file = FontFile::open_source("Family.designspace")?;
    /// let font = file.font(0)?;
    /// for master in font.masters(font.glyph_for_name("a")?)? {
    ///     println!("{}: {} contours", master.name, master.points.contours.len());
    /// }
    /// # Ok::<(), loftsman::font::FontError>(())
    /// ```
    #[cfg(feature = "font-sources")]
    pub fn open_source(path: impl AsRef<Path>) -> Result<Self, FontError> {
        Ok(Self(Content::Source(Arc::new(Family::open(
            path.as_ref(),
        )?))))
    }

    /// Whether a path has the extension of a source.
    #[cfg(feature = "font-sources")]
    pub fn is_source_path(path: impl AsRef<Path>) -> bool {
        Family::reader_for(path.as_ref()).is_some()
    }

    /// Every file that was read for a source.
    #[cfg(feature = "font-sources")]
    pub fn source_files(&self) -> &[PathBuf] {
        match &self.0 {
            Content::Binary(_) => &[],
            Content::Source(family) => &family.files,
        }
    }

    /// The bytes of a compiled font, unpacked.
    #[cfg(feature = "svg-text")]
    pub(crate) fn bytes(&self) -> Option<Arc<Vec<u8>>> {
        match &self.0 {
            Content::Binary(bytes) => Some(bytes.clone()),
            #[cfg(feature = "font-sources")]
            Content::Source(_) => None,
        }
    }

    /// The number of fonts, which is more than one only in a collection, or with discrete axes.
    pub fn font_count(&self) -> u32 {
        match &self.0 {
            Content::Binary(bytes) => binary::font_count(bytes),
            #[cfg(feature = "font-sources")]
            Content::Source(family) => family.fonts.len() as u32,
        }
    }

    /// The font at `index`, counted from 0, at its default location.
    pub fn font(&self, index: u32) -> Result<Font<'_>, FontError> {
        if index >= self.font_count() {
            let name = |index| {
                self.font(index)
                    .map_or_else(|_| "unreadable".into(), |font| font.name())
            };
            return Err(FontError::NoSuchFont {
                index,
                fonts: (0..self.font_count().min(100)).map(name).collect(),
            });
        }
        Ok(Font::new(match &self.0 {
            Content::Binary(bytes) => Backend::Binary(Binary::new(bytes, index)?),
            #[cfg(feature = "font-sources")]
            Content::Source(family) => Backend::Source(&family.fonts[index as usize], family),
        }))
    }
}
