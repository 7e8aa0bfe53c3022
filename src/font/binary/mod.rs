//! Compiled fonts, read through skrifa. [`Binary`] is one of the two backends of a `Font`.
//!
//! skrifa's own drawing rounds coordinates as FreeType does. So outlines come from the layers below
//! it, which keep fractions: the `glyf` loader in floats (`truetype.rs`), and the charstring
//! evaluator in 16.16 fixed point (`postscript.rs`). `container.rs` unpacks the file,
//! `variations.rs` reads the axes, and `masters.rs` recovers each glyph's masters.

mod container;
mod error;
mod masters;
mod postscript;
mod truetype;
mod variations;

use std::sync::{Arc, OnceLock};

use skrifa::DrawMemory;
use skrifa::font::glyph::outline::{DrawOptions, OutlineGlyph};
use skrifa::raw::types::{F2Dot14, NameId};
use skrifa::raw::{FontRef, TableProvider};

pub(super) use container::{font_count, unpack};
use error::describe;
use postscript::PostScript;
use truetype::{OutlineSink, TrueType};

use super::design::DesignSpace;
use super::{FontError, GlyphId, GlyphPoints, Instance, Metrics};
use crate::Outline;

/// A compiled font at one location of its design space.
#[derive(Clone)]
pub(super) struct Binary<'a> {
    /// skrifa's view of the font. It has the names, the metrics and the location, and the shaper
    /// reads it.
    pub model: skrifa::Font,
    tables: Arc<Tables<'a>>,
}

/// The data that is the same at every location, and that clones share.
struct Tables<'a> {
    outlines: Outlines<'a>,
    has_variable_composites: bool,
    space: DesignSpace,
    instances: OnceLock<Vec<Instance>>,
}

enum Outlines<'a> {
    TrueType(TrueType<'a>),
    PostScript(PostScript<'a>),
}

impl<'a> Binary<'a> {
    /// Opens the font at `index` of an unpacked file, and checks the tables that outlines need.
    pub fn new(file: &'a Arc<Vec<u8>>, index: u32) -> Result<Self, FontError> {
        container::check_length(file, index)?;
        let damaged = |error: skrifa::raw::ReadError| FontError::Damaged(error.to_string());
        let raw = FontRef::from_index(file, index).map_err(damaged)?;
        let table = |tag: &[u8; 4]| {
            let data = raw.table_data(skrifa::Tag::new(tag));
            data.map(|data| data.as_bytes())
                .filter(|data| !data.is_empty())
        };
        let any = |tags: &[&[u8; 4]]| tags.iter().any(|tag| table(tag).is_some());
        if !any(&[b"glyf", b"CFF ", b"CFF2"]) {
            return Err(FontError::NoOutlines {
                has_bitmaps: any(&[b"CBDT", b"EBDT", b"bdat", b"sbix"]),
            });
        }
        let lacks = |tag: &str| FontError::Damaged(format!("its {tag} table is missing or wrong"));
        let head = raw
            .head()
            .ok()
            .filter(|head| (16..=16384).contains(&head.units_per_em()));
        let units_per_em = head.ok_or_else(|| lacks("head"))?.units_per_em();
        raw.hhea().map_err(|_| lacks("hhea"))?;
        raw.maxp()
            .ok()
            .filter(|maxp| maxp.num_glyphs() > 0)
            .ok_or_else(|| lacks("maxp"))?;

        // A font with both kinds of outline says by its signature which it means.
        let is_otto = raw.table_directory().sfnt_version() == u32::from_be_bytes(*b"OTTO");
        let charstrings = table(b"CFF2").or(table(b"CFF "));
        let outlines = match charstrings.filter(|_| is_otto || !any(&[b"glyf"])) {
            Some(data) => Outlines::PostScript(
                PostScript::new(data, units_per_em).ok_or_else(|| lacks("CFF"))?,
            ),
            None => Outlines::TrueType(TrueType::new(&raw).ok_or_else(|| lacks("loca"))?),
        };
        let bytes: Arc<dyn AsRef<[u8]> + Send + Sync> = file.clone();
        let model = skrifa::Font::new(bytes, index)
            .ok_or_else(|| FontError::Damaged("its table directory can't be read".into()))?;
        let tables = Tables {
            outlines,
            has_variable_composites: any(&[b"VARC"]),
            space: variations::design_space(&model, &raw),
            instances: OnceLock::new(),
        };
        Ok(Self {
            model,
            tables: Arc::new(tables),
        })
    }

    pub fn name(&self) -> Option<String> {
        [NameId::FULL_NAME, NameId::FAMILY_NAME]
            .into_iter()
            .find_map(|id| self.string(id))
    }

    fn string(&self, id: NameId) -> Option<String> {
        let record = self.model.names().get(id)?.english_or_first()?;
        Some(record.name().chars().collect())
    }

    pub fn metrics(&self) -> Metrics {
        let metrics = self.model.metrics();
        let line = metrics
            .h_line()
            .map(|line| [line.ascender, line.descender, line.line_gap].map(|value| value.to_f64()));
        let heights = [metrics.x_height, metrics.cap_height].map(|height| Some(height?.to_f64()));
        Metrics::new(self.model.units_per_em().into(), line, heights)
    }

    pub fn is_truetype(&self) -> bool {
        matches!(self.tables.outlines, Outlines::TrueType(_))
    }

    pub fn is_composite(&self, id: GlyphId) -> bool {
        matches!(&self.tables.outlines, Outlines::TrueType(glyphs) if glyphs.is_composite(id))
    }

    pub fn advance(&self, id: GlyphId) -> f64 {
        self.model.glyph_metrics().h_advance(id.into()).into()
    }

    /// Appends a glyph's closed contours to `outline`. An error is the reason why the glyph is
    /// broken.
    pub fn read(&self, id: GlyphId, outline: &mut Outline) -> Result<(), String> {
        if let Some(glyph) = self.variable_composite(id) {
            let drawn = glyph.draw(
                &DrawOptions::default(),
                DrawMemory::Scratch,
                &mut OutlineSink(outline),
            );
            return drawn.map(drop).map_err(describe);
        }
        match &self.tables.outlines {
            Outlines::TrueType(glyphs) => glyphs.read(id, self.stored_coords(), outline),
            Outlines::PostScript(glyphs) => glyphs.read(id, self.stored_coords(), outline),
        }
    }

    /// Reads a glyph's stored points. A `VARC` glyph's are derived from its outline.
    pub fn points(&self, id: GlyphId) -> Result<GlyphPoints, String> {
        let advance = self.advance(id);
        if self.variable_composite(id).is_some() {
            let mut outline = Outline::new();
            self.read(id, &mut outline)?;
            return Ok(GlyphPoints::of_outline(&outline, advance));
        }
        let points = match &self.tables.outlines {
            Outlines::TrueType(glyphs) => glyphs.points(id, self.stored_coords())?,
            Outlines::PostScript(glyphs) => {
                let mut points = glyphs.points(id, self.stored_coords())?;
                let repeats = postscript::repeated_ends(&points);
                postscript::drop_ends(&mut points, &repeats);
                points
            }
        };
        Ok(GlyphPoints { advance, ..points })
    }

    /// The glyph, if it is in the `VARC` table. Only skrifa's own drawing reads those.
    fn variable_composite(&self, id: GlyphId) -> Option<OutlineGlyph<'_>> {
        let glyphs = self
            .tables
            .has_variable_composites
            .then(|| self.model.outline_glyphs())?;
        glyphs
            .get(id.into())
            .filter(|glyph| matches!(glyph, OutlineGlyph::Varc(_)))
    }

    /// The normalised coordinates in the font's own 2.14 format. At the default there may be none.
    fn stored_coords(&self) -> &[F2Dot14] {
        self.model.normalized_coords()
    }
}
