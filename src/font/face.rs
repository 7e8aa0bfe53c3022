//! One font at one place in its design space.

use std::fmt;
use std::sync::Arc;

use skrifa::raw::types::NameId;

use super::outlines::Reader;
use super::{FontError, Glyph, GlyphId};
use crate::Outline;

/// A font of a [`FontFile`](super::FontFile), at one place in its design space.
#[derive(Clone)]
pub struct Font<'a> {
    pub(super) reader: Reader<'a>,
    /// Names, metrics and variations, and what the shaper reads.
    pub(super) model: skrifa::Font,
}

/// Heights above the baseline, in font units.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Metrics {
    /// The size of the em.
    pub units_per_em: f64,
    /// The top of a line.
    pub ascender: f64,
    /// The bottom of a line, which is below zero.
    pub descender: f64,
    /// The space between lines.
    pub line_gap: f64,
    /// The height of small letters, if the font gives it.
    pub x_height: Option<f64>,
    /// The height of capitals, if the font gives it.
    pub cap_height: Option<f64>,
}

impl<'a> Font<'a> {
    pub(super) fn new(file: &'a Arc<Vec<u8>>, index: u32) -> Result<Self, FontError> {
        let reader = Reader::new(file, index)?;
        let bytes: Arc<dyn AsRef<[u8]> + Send + Sync> = file.clone();
        let model = skrifa::Font::new(bytes, index)
            .ok_or_else(|| FontError::Damaged("its table directory can't be read".into()))?;
        Ok(Self { reader, model })
    }

    /// The full name.
    pub fn name(&self) -> String {
        [NameId::FULL_NAME, NameId::FAMILY_NAME]
            .into_iter()
            .find_map(|id| self.string(id))
            .unwrap_or_else(|| "unnamed".into())
    }

    pub(super) fn string(&self, id: NameId) -> Option<String> {
        Some(
            self.model
                .names()
                .get(id)?
                .english_or_first()?
                .name()
                .chars()
                .collect(),
        )
    }

    pub(super) fn units_per_em(&self) -> f64 {
        self.model.units_per_em().into()
    }

    /// Whether outer contours run clockwise.
    pub(super) fn is_truetype(&self) -> bool {
        self.reader.is_truetype()
    }

    /// Whether a glyph's contours overlap as a matter of course.
    pub(super) fn may_overlap(&self, id: GlyphId) -> bool {
        !self.model.axes().is_empty() || self.is_composite(id)
    }

    /// Whether the font is away from its default location.
    pub(super) fn is_interpolated(&self) -> bool {
        let coordinates = self.model.normalized_coords();
        coordinates
            .iter()
            .any(|coordinate| coordinate.to_bits() != 0)
    }

    /// What the shaper reads.
    pub(super) fn shaping_tables(&self) -> Result<&skrifa::Font, FontError> {
        Ok(&self.model)
    }

    /// The vertical metrics.
    pub fn metrics(&self) -> Metrics {
        let metrics = self.model.metrics();
        let em = f64::from(self.model.units_per_em());
        let line = metrics
            .h_line()
            .map(|line| [line.ascender, line.descender, line.line_gap].map(|value| value.to_f64()));
        let [ascender, descender, line_gap] =
            line.filter(|line| line[0] > line[1])
                .unwrap_or([0.8 * em, -0.2 * em, 0.0]);
        let [x_height, cap_height] = [metrics.x_height, metrics.cap_height].map(|height| {
            height
                .map(|height| height.to_f64())
                .filter(|&height| height > 0.0)
        });
        Metrics {
            units_per_em: em,
            ascender,
            descender,
            line_gap,
            x_height,
            cap_height,
        }
    }

    /// The number of glyphs. Their ids run from 0.
    pub fn glyph_count(&self) -> u32 {
        self.model.num_glyphs()
    }

    /// The glyph that the character map gives a character.
    pub fn glyph_for_char(&self, character: char) -> Result<GlyphId, FontError> {
        let id = self
            .model
            .charmap()
            .map_unicode(character)
            .map(|id| id.to_u32());
        id.filter(|&id| id != 0)
            .ok_or(FontError::MissingCharacter(character))
    }

    /// Every character that has a glyph, in order.
    pub fn characters(&self) -> Vec<(char, GlyphId)> {
        let entries = self.model.charmap().unicodes().take(0x11_0000);
        entries
            .filter_map(|(code, id)| Some((char::from_u32(code)?, id.to_u32())))
            .filter(|&(_, id)| id != 0)
            .collect()
    }

    /// The glyph with this name.
    pub fn glyph_for_name(&self, name: &str) -> Result<GlyphId, FontError> {
        let by_number = || {
            name.strip_prefix("gid")?
                .parse()
                .ok()
                .filter(|&id| id < self.glyph_count())
        };
        self.model
            .glyph_by_name(name)
            .map(|id| id.to_u32())
            .or_else(by_number)
            .ok_or_else(|| FontError::NoSuchName(name.into()))
    }

    /// A glyph's name, or `gid` and its id if the font gives it none.
    pub fn glyph_name(&self, id: GlyphId) -> String {
        self.model
            .glyph_name(id.into())
            .map_or_else(|| format!("gid{id}"), |name| name.to_string())
    }

    /// Whether a glyph is made of other glyphs.
    pub fn is_composite(&self, id: GlyphId) -> bool {
        self.reader.is_composite(id)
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

    /// How far a glyph moves the pen, before any kerning.
    pub fn advance(&self, id: GlyphId) -> f64 {
        self.model.glyph_metrics().h_advance(id.into()).into()
    }

    /// Replaces `outline` with a glyph's, reusing its memory. After an error it is empty.
    pub fn read_outline(&self, id: GlyphId, outline: &mut Outline) -> Result<(), FontError> {
        outline.clear();
        if id >= self.glyph_count() {
            return Err(FontError::NoSuchGlyph {
                id,
                count: self.glyph_count(),
            });
        }
        self.reader.read(&self.model, id, outline).map_err(|cause| {
            outline.clear();
            FontError::BrokenGlyph { id, cause }
        })
    }
}

impl fmt::Debug for Font<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Font")
            .field("name", &self.name())
            .finish_non_exhaustive()
    }
}
