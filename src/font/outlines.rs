//! Reads outlines with ttf-parser, and hands over to skrifa the glyphs that ttf-parser reads
//! wrongly.
//!
//! | Handed over | Because ttf-parser |
//! |---|---|
//! | Any place but the default in a variable font | Ignores the phantom points' deltas and `avar` version 2 |
//! | CFF2, VARC | Ignores FDSelect and `vsindex`, and leaves the last contour open; has no VARC |
//! | CFF with a font matrix | Ignores the matrix |
//! | Composites | Misreads matched points, scaled offsets and USE_MY_METRICS, and has no cap on fan-out |
//! | CFF that calls subroutines without end, or draws other glyphs | Has no cap on that |
//! | Cubic `glyf` | Reads it as quadratic |
//! | A glyph for which it gives nothing | Doesn't tell empty from broken, and loses those with `dotsection` |
//!
//! Two faults are mended here: the choice between `glyf` and CFF, and the shift by `lsb - xMin`.

use kurbo::Point;
use skrifa::DrawMemory;
use skrifa::font::glyph::outline::{DrawOptions, PathSink};

use skrifa::raw::ps::cff::CffFontRef;
use skrifa::raw::tables::glyf::{Glyf, Glyph, PointFlags, SimpleGlyph};
use skrifa::raw::tables::loca::Loca;
use skrifa::raw::{FontRef, ReadError, TableProvider};
use ttf_parser::{Face, OutlineBuilder, Tag};

use super::charstrings::Charstrings;
use super::{FontError, GlyphId};
use crate::Outline;

#[derive(Clone)]
pub(super) struct Reader<'a> {
    face: Face<'a>,
    /// `None` for a font of cubics.
    glyf: Option<(Loca<'a>, Glyf<'a>)>,
    charstrings: Option<Charstrings<'a>>,
    hand_over_all: bool,
}

impl<'a> Reader<'a> {
    pub(super) fn new(bytes: &'a [u8], index: u32) -> Result<Self, FontError> {
        let raw = FontRef::from_index(bytes, index)
            .map_err(|error| FontError::Damaged(error.to_string()))?;
        let table = |tag: &[u8; 4]| {
            raw.table_data(skrifa::Tag::new(tag))
                .map(|data| data.as_bytes())
                .filter(|data| !data.is_empty())
        };
        let any = |tags: &[&[u8; 4]]| tags.iter().any(|tag| table(tag).is_some());
        if !any(&[b"glyf", b"CFF ", b"CFF2"]) {
            return Err(FontError::NoOutlines {
                has_bitmaps: any(&[b"CBDT", b"EBDT", b"bdat", b"sbix"]),
            });
        }
        let face =
            Face::parse(bytes, index).map_err(|error| FontError::Damaged(error.to_string()))?;
        let is_cff = !any(&[b"glyf"])
            || (raw.table_directory().sfnt_version() == Tag::from_bytes(b"OTTO").0
                && any(&[b"CFF "]));
        let glyf = raw.loca(None).ok().zip(raw.glyf().ok()).filter(|_| !is_cff);
        let has_matrix = |cff: &CffFontRef<'_>| {
            let in_subfont = |index| {
                cff.subfont(index, &[])
                    .is_ok_and(|subfont| subfont.matrix().is_some())
            };
            cff.upem() != i32::from(face.units_per_em())
                || cff.matrix().is_some()
                || (0..cff.num_subfonts()).any(in_subfont)
        };
        let cff = table(b"CFF ")
            .filter(|_| is_cff)
            .and_then(|data| CffFontRef::new(data, 0, None).ok());
        let hand_over_all =
            any(&[b"CFF2", b"VARC"]) || (is_cff && cff.as_ref().is_none_or(has_matrix));
        Ok(Self {
            face,
            glyf,
            charstrings: cff.map(Charstrings::new),
            hand_over_all,
        })
    }

    pub(super) fn is_truetype(&self) -> bool {
        self.glyf.is_some()
    }

    fn record(&self, id: GlyphId) -> Option<Glyph<'a>> {
        let (loca, glyf) = self.glyf.as_ref()?;
        loca.get_glyf(id.into(), glyf).ok()?
    }

    pub(super) fn is_composite(&self, id: GlyphId) -> bool {
        matches!(self.record(id), Some(Glyph::Composite(_)))
    }

    /// Appends a glyph's closed contours to an empty outline, or gives the reason why it is broken.
    pub(super) fn read(
        &self,
        model: &skrifa::Font,
        id: GlyphId,
        outline: &mut Outline,
    ) -> Result<(), String> {
        let is_default = model
            .normalized_coords()
            .iter()
            .all(|coordinate| coordinate.to_bits() == 0);
        if !self.hand_over_all && is_default && self.read_directly(id, outline).is_some() {
            return Ok(());
        }
        outline.clear();
        // Both readers take a record that can't be parsed for an empty one.
        if let Some((loca, glyf)) = &self.glyf
            && let Some(Glyph::Simple(record)) = loca
                .get_glyf(id.into(), glyf)
                .map_err(|error| error.to_string())?
        {
            point_flags(&record).map_err(|error| error.to_string())?;
        }
        let glyph = model.outline_glyphs().get(id.into()).ok_or_else(|| {
            match self.has_too_many_components(id) {
                true => describe(skrifa::font::Error::LimitExceeded),
                false => "its data is missing or out of bounds".into(),
            }
        })?;
        let mut pen = Pen {
            outline,
            shift: 0.0,
        };
        glyph
            .draw(&DrawOptions::default(), DrawMemory::Scratch, &mut pen)
            .map_err(describe)?;
        pen.outline.close();
        Ok(())
    }

    /// skrifa gives no reason for a composite that it won't draw.
    fn has_too_many_components(&self, id: GlyphId) -> bool {
        let mut pending = vec![(id, 0)];
        let mut components = 0;
        let mut points = 0;
        while let Some((id, depth)) = pending.pop() {
            match self.record(id) {
                Some(Glyph::Composite(glyph)) => pending.extend(
                    glyph
                        .components()
                        .map(|part| (part.glyph.to_u32(), depth + 1)),
                ),
                Some(Glyph::Simple(glyph)) => points += glyph.num_points(),
                None => {}
            }
            components += 1;
            if components > 2048 || depth > 64 || points > 65_536 {
                return true;
            }
        }
        false
    }

    fn read_directly(&self, id: GlyphId, outline: &mut Outline) -> Option<()> {
        let short_id = ttf_parser::GlyphId(id.try_into().ok()?);
        if !self.is_truetype() {
            self.charstrings
                .as_ref()
                .filter(|charstrings| charstrings.is_plain(id))?;
            self.face
                .tables()
                .cff
                .as_ref()?
                .outline(
                    short_id,
                    &mut Pen {
                        outline,
                        shift: 0.0,
                    },
                )
                .ok()?;
            return Some(());
        }
        let Glyph::Simple(record) = self.record(id)? else {
            return None;
        };
        if point_flags(&record)
            .ok()?
            .iter()
            .any(|flags| flags.is_off_curve_cubic())
        {
            return None;
        }
        let shift = self
            .face
            .glyph_hor_side_bearing(short_id)
            .map_or(0.0, |bearing| {
                f64::from(bearing) - f64::from(record.x_min())
            });
        self.face
            .tables()
            .glyf?
            .outline(short_id, &mut Pen { outline, shift })
            .map(drop)
    }
}

fn describe(error: skrifa::font::Error) -> String {
    match error {
        skrifa::font::Error::LimitExceeded => {
            "it passes a limit: 2048 components, 64 levels of them, 65536 points or a million CFF operations"
                .into()
        }
        other => other.to_string(),
    }
}

fn point_flags(record: &SimpleGlyph<'_>) -> Result<Vec<PointFlags>, ReadError> {
    if record.end_pts_of_contours().len() != record.number_of_contours() as usize {
        return Err(ReadError::OutOfBounds);
    }
    let mut flags = vec![PointFlags::default(); record.num_points()];
    record.read_points_fast(
        &mut vec![skrifa::raw::types::Point::<i32>::default(); flags.len()],
        &mut flags,
    )?;
    Ok(flags)
}

struct Pen<'a> {
    outline: &'a mut Outline,
    shift: f64,
}

impl Pen<'_> {
    #[inline]
    fn point(&self, x: f32, y: f32) -> Point {
        Point::new(f64::from(x) + self.shift, y.into())
    }
}

/// The two readers' traits have the same methods.
macro_rules! impl_pen {
    ($sink:ident) => {
        impl $sink for Pen<'_> {
            fn move_to(&mut self, x: f32, y: f32) {
                self.outline.close();
                self.outline.move_to(self.point(x, y));
            }

            fn line_to(&mut self, x: f32, y: f32) {
                self.outline.line_to(self.point(x, y));
            }

            fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
                self.outline.quad_to(self.point(x1, y1), self.point(x, y));
            }

            fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
                self.outline
                    .curve_to(self.point(x1, y1), self.point(x2, y2), self.point(x, y));
            }

            fn close(&mut self) {
                self.outline.close();
            }
        }
    };
}

impl_pen!(OutlineBuilder);
impl_pen!(PathSink);
