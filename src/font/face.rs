//! [`Font`], which is one font at one location of its design space.
//!
//! It gives compiled fonts (`binary/`) and designers' sources (`source/`) one interface, and most
//! methods here only dispatch to one of the two. Other files add methods for their own subjects,
//! such as `variation.rs` for axes and masters, `shaping.rs` for text and `report.rs` for checks.

use std::collections::HashMap;
use std::fmt;
use std::path::Path;

use super::binary::Binary;
#[cfg(feature = "font-sources")]
use super::source::{Family, Source};
use super::{FontError, Glyph, GlyphId, GlyphPoints, Metrics};
use crate::Outline;

/// A font of a [`FontFile`](super::FontFile), at one location of its design space. [`at`](Self::at)
/// gives it at another.
#[derive(Clone)]
#[doc(alias = "Face")]
pub struct Font<'a> {
    pub(super) backend: Backend<'a>,
    /// The location in normalised coordinates, one for each axis. A static font has none.
    pub(crate) coords: Vec<f64>,
}

/// Where a font's data comes from.
#[derive(Clone)]
pub(super) enum Backend<'a> {
    Binary(Binary<'a>),
    /// The family holds the fonts at other values of the discrete axes.
    #[cfg(feature = "font-sources")]
    Source(&'a Source, &'a Family),
}

/// A `match` on a font's backend. The first arm takes a compiled font. The second takes a source,
/// and is compiled only with the feature `font-sources`.
macro_rules! by_backend {
    ($font:expr, $binary:pat => $compiled:expr, $source:pat => $drawn:expr $(,)?) => {
        match &$font.backend {
            $crate::font::face::Backend::Binary($binary) => $compiled,
            #[cfg(feature = "font-sources")]
            $crate::font::face::Backend::Source($source, _) => $drawn,
        }
    };
}
pub(super) use by_backend;

impl<'a> Font<'a> {
    /// Wraps a backend: a compiled font at the location that it has, or a source at its default.
    pub(super) fn new(backend: Backend<'a>) -> Self {
        let mut font = Self {
            backend,
            coords: Vec::new(),
        };
        font.coords = by_backend!(font,
            binary => binary.coords(),
            source => vec![0.0; source.space.axes.len()],
        );
        font
    }

    /// The full name.
    pub fn name(&self) -> String {
        let name = by_backend!(self, binary => binary.name(), source => Some(source.name.clone()));
        name.unwrap_or_else(|| "unnamed".into())
    }

    /// Whether it is a designer's source, and not a compiled font.
    pub fn is_source(&self) -> bool {
        by_backend!(self, _ => false, _ => true)
    }

    pub(super) fn units_per_em(&self) -> f64 {
        by_backend!(self,
            binary => binary.model.units_per_em().into(),
            source => source.metrics.units_per_em,
        )
    }

    /// Whether outer contours run clockwise.
    pub(super) fn is_truetype(&self) -> bool {
        by_backend!(self, binary => binary.is_truetype(), source => source.is_truetype)
    }

    /// Whether overlapping contours are normal in a glyph, as they are in variable fonts, sources
    /// and composites.
    pub(super) fn may_overlap(&self, id: GlyphId) -> bool {
        !self.coords.is_empty() || self.is_source() || self.is_composite(id)
    }

    /// Whether the font is away from its default location.
    pub(super) fn is_interpolated(&self) -> bool {
        self.coords.iter().any(|&coordinate| coordinate != 0.0)
    }

    /// A compiled font's tables, as the shaper reads them.
    pub(super) fn tables(&self) -> Option<&skrifa::Font> {
        by_backend!(self, binary => Some(&binary.model), _ => None)
    }

    /// The vertical metrics.
    pub fn metrics(&self) -> Metrics {
        by_backend!(self, binary => binary.metrics(), source => source.metrics)
    }

    /// The number of glyphs. Their ids run from 0.
    pub fn glyph_count(&self) -> u32 {
        by_backend!(self, binary => binary.model.num_glyphs(), source => source.glyphs.len() as u32)
    }

    /// Looks up a character in the character map. One that maps to `.notdef` counts as missing.
    #[doc(alias = "cmap")]
    pub fn glyph_for_char(&self, character: char) -> Result<GlyphId, FontError> {
        let id = by_backend!(self,
            binary => binary.model.charmap().map_unicode(character).map(|id| id.to_u32()),
            source => source.by_character.get(&character).copied(),
        );
        id.filter(|&id| id != 0)
            .ok_or(FontError::MissingCharacter(character))
    }

    /// Every character that has a glyph, in order.
    pub fn characters(&self) -> Vec<(char, GlyphId)> {
        let mut characters: Vec<_> = by_backend!(self,
            binary => {
                let entries = binary.model.charmap().unicodes().take(0x11_0000);
                entries.filter_map(|(code, id)| Some((char::from_u32(code)?, id.to_u32()))).collect()
            },
            source => source.by_character.iter().map(|(&code, &id)| (code, id)).collect(),
        );
        characters.retain(|&(_, id)| id != 0);
        characters
    }

    /// Finds the glyph with this name. A name such as `gid7` also finds a glyph by its id.
    pub fn glyph_for_name(&self, name: &str) -> Result<GlyphId, FontError> {
        let by_number = || {
            name.strip_prefix("gid")?
                .parse()
                .ok()
                .filter(|&id| id < self.glyph_count())
        };
        let id = by_backend!(self,
            binary => binary.model.glyph_by_name(name).map(|id| id.to_u32()),
            source => source.by_name.get(name).copied(),
        );
        id.or_else(by_number)
            .ok_or_else(|| FontError::NoSuchName(name.into()))
    }

    /// A glyph's name, or `gid` and its id if the font gives it none.
    pub fn glyph_name(&self, id: GlyphId) -> String {
        let name = by_backend!(self,
            binary => binary.model.glyph_name(id.into()).map(|name| name.to_string()),
            source => source.glyphs.get(id as usize).map(|glyph| glyph.name.clone()),
        );
        name.unwrap_or_else(|| format!("gid{id}"))
    }

    /// A glyph's name, if it can identify the glyph in another version of the font. A name such as
    /// `gid7` can't, since it changes with the order of the glyphs.
    pub(crate) fn lasting_name(&self, id: GlyphId) -> Option<String> {
        Some(self.glyph_name(id)).filter(|name| is_lasting(name))
    }

    /// The first character of each glyph that has one.
    pub(crate) fn first_characters(&self) -> HashMap<GlyphId, char> {
        self.characters()
            .into_iter()
            .rev()
            .map(|(character, id)| (id, character))
            .collect()
    }

    /// Whether a glyph is made of other glyphs.
    pub fn is_composite(&self, id: GlyphId) -> bool {
        by_backend!(self, binary => binary.is_composite(id), source => source.is_composite(id))
    }

    /// Whether a glyph ends up in the compiled font, as itself or as a component. A source may also
    /// hold glyphs that don't.
    pub fn is_exported(&self, id: GlyphId) -> bool {
        by_backend!(self,
            _ => id < self.glyph_count(),
            source => source.glyphs.get(id as usize).is_some_and(|glyph| glyph.is_exported),
        )
    }

    /// Returns the file of a source in which a glyph is drawn, and the line, counted from 1. It
    /// looks in the master of this name if that has the glyph, and else in the master nearest to
    /// this font's location. For a compiled font it returns `None`.
    #[cfg_attr(not(feature = "font-sources"), expect(unused_variables))]
    pub fn glyph_file(&self, id: GlyphId, master: Option<&str>) -> Option<(&'a Path, usize)> {
        by_backend!(self, _ => None, source => source.glyph_file(id, master, &self.coords))
    }

    /// A glyph with its advance. An empty glyph has an empty outline; a broken one is an error.
    pub fn glyph(&self, id: GlyphId) -> Result<Glyph, FontError> {
        let mut outline = Outline::new();
        self.read_outline(id, &mut outline)?;
        Ok(Glyph {
            id,
            advance: self.advance(id),
            outline,
        })
    }

    /// A glyph's stored points and its components.
    ///
    /// ```
    /// use loftsman::font::FontFile;
    ///
    /// let file = FontFile::new(dejavu::sans::regular().to_vec())?;
    /// let font = file.font(0)?;
    /// let points = font.points(font.glyph_for_char('é')?)?;
    /// assert_eq!(font.glyph_name(points.components[0].glyph), "e");
    /// # Ok::<(), loftsman::font::FontError>(())
    /// ```
    pub fn points(&self, id: GlyphId) -> Result<GlyphPoints, FontError> {
        self.read_glyph_with(id, || {
            by_backend!(self, binary => binary.points(id), source => source.points(id, &self.coords))
        })
    }

    /// A glyph's advance width, before any kerning. In a source it is 0 if the glyph can't be read.
    pub fn advance(&self, id: GlyphId) -> f64 {
        by_backend!(self,
            binary => binary.advance(id),
            _ => self.points(id).map_or(0.0, |points| points.advance),
        )
    }

    /// Replaces `outline` with a glyph's, reusing its memory. After an error it is empty.
    pub fn read_outline(&self, id: GlyphId, outline: &mut Outline) -> Result<(), FontError> {
        outline.clear();
        let read = self.read_glyph_with(id, || {
            by_backend!(self,
                binary => binary.read(id, outline),
                source => source.points(id, &self.coords).map(|points| *outline = points.outline()),
            )
        });
        read.inspect_err(|_| outline.clear())
    }

    /// Checks that the glyph exists and calls `read`, whose error becomes the cause of a
    /// [`FontError::BrokenGlyph`].
    pub(super) fn read_glyph_with<T>(
        &self,
        id: GlyphId,
        read: impl FnOnce() -> Result<T, String>,
    ) -> Result<T, FontError> {
        let count = self.glyph_count();
        if id >= count {
            return Err(FontError::NoSuchGlyph { id, count });
        }
        read().map_err(|cause| FontError::BrokenGlyph { id, cause })
    }
}

/// Whether a name is a real one, and not merely a glyph's number, as `gid7` and `glyph00007` are.
pub(crate) fn is_lasting(name: &str) -> bool {
    let number = name.strip_prefix("gid").or(name.strip_prefix("glyph"));
    number.is_none_or(|number| number.parse::<u32>().is_err())
}

impl fmt::Debug for Font<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Font")
            .field("name", &self.name())
            .finish_non_exhaustive()
    }
}
