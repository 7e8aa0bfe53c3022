//! Tells which glyphs are meant to be seen in colour.

use skrifa::font::glyph::{GlyphSource, GlyphSourceOrder};
use skrifa::raw::TableProvider;

use super::face::by_backend;
use super::{Font, GlyphId};

impl Font<'_> {
    /// Whether a glyph has colour layers (`COLR`) or a colour image (`SVG`, `sbix` or `CBDT`).
    ///
    /// None of these is drawn. Such a glyph's outline is its monochrome fallback, and may be empty.
    ///
    /// ```
    /// let file = loftsman::font::FontFile::new(dejavu::sans::regular().to_vec())?;
    /// let font = file.font(0)?;
    /// assert!(!font.has_color(font.glyph_for_char('a')?));
    /// # Ok::<(), loftsman::font::FontError>(())
    /// ```
    pub fn has_color(&self, id: GlyphId) -> bool {
        let font = by_backend!(self,
            binary => &binary.model,
            source => return source.glyphs.get(id as usize).is_some_and(|glyph| glyph.has_color),
        );
        let id = id.into();
        let has_bitmap = |source| {
            let strikes = font.bitmap_strikes_with(GlyphSourceOrder::new(&[source]));
            strikes.select_bitmap(id, None).is_some()
        };
        let svg = font.tables().svg();
        font.color_glyphs().get(id).is_some()
            || svg.is_ok_and(|svg| svg.glyph_data(id).is_some())
            || has_bitmap(GlyphSource::Sbix)
            || has_bitmap(GlyphSource::Cbdt)
    }
}
