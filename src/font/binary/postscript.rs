//! Reads CFF and CFF2 outlines without rounding them.
//!
//! skrifa runs a glyph's charstring and sends the drawing commands to a sink. [`OutlineSink`] makes
//! curves of them, and [`PointSink`] stored points.

use kurbo::{Affine, Point};
use skrifa::raw::ps::cff::{CffFontRef, Subfont};
use skrifa::raw::ps::charstring::CommandSink;
use skrifa::raw::types::{F2Dot14, Fixed};

use super::error::{MISSING, describe};
use super::variations::regions_of;
use crate::Outline;
use crate::font::design::Region;
use crate::font::{Contour, GlyphId, GlyphPoints, Node, NodeKind};

/// A contour that ends within this many font units of its start is taken to end on it. Points are
/// sums of relative steps, each rounded to 1/65536 after blending, so they drift a little.
const CLOSING_TOLERANCE: f64 = 0.02;

/// The outlines of a `CFF ` or `CFF2` table.
pub(super) struct PostScript<'a> {
    font: CffFontRef<'a>,
    /// Each subfont with the transform to font units, or `None` if it can't be read.
    subfonts: Vec<Option<(Subfont, Affine)>>,
}

impl<'a> PostScript<'a> {
    pub fn new(table: &'a [u8], units_per_em: u16) -> Option<Self> {
        let font = CffFontRef::new(table, 0, Some(units_per_em.into())).ok()?;
        let subfont = |index| {
            let subfont = font.subfont(index, &[]).ok()?;
            let transform = font.transform(&subfont, None);
            // The offsets are whole units, and the scale leads to 64ths of a unit.
            let [xx, yx, xy, yy, dx, dy] = transform.matrix.elements();
            let [xx, yx, xy, yy] = [xx, yx, xy, yy].map(Fixed::to_f64);
            let matrix = Affine::new([xx, yx, xy, yy, dx.to_bits().into(), dy.to_bits().into()]);
            let scale = transform.scale.map_or(1.0, |scale| scale.to_f64() / 64.0);
            Some((subfont, matrix.then_scale(scale)))
        };
        let subfonts = (0..font.num_subfonts()).map(subfont).collect();
        Some(Self { font, subfonts })
    }

    /// Runs a glyph's charstring into `sink`, and returns the transform that its points still need.
    fn run(
        &self,
        id: GlyphId,
        coords: &[F2Dot14],
        sink: &mut impl CommandSink,
    ) -> Result<Affine, String> {
        let index = self.font.subfont_index(id.into()).ok_or(MISSING)?;
        let subfont = self
            .subfonts
            .get(usize::from(index))
            .and_then(Option::as_ref);
        let (subfont, matrix) = subfont.ok_or(MISSING)?;
        self.font
            .evaluate_charstring(subfont, id.into(), coords, sink)
            .map_err(describe)?;
        Ok(*matrix)
    }

    /// Draws a glyph into `outline`, which should be empty, since the font matrix is applied to all
    /// of it.
    pub fn read(
        &self,
        id: GlyphId,
        coords: &[F2Dot14],
        outline: &mut Outline,
    ) -> Result<(), String> {
        let matrix = self.run(
            id,
            coords,
            &mut OutlineSink {
                outline,
                start: Point::ZERO,
            },
        )?;
        outline.close();
        if matrix != Affine::IDENTITY {
            outline.apply_affine(matrix);
        }
        Ok(())
    }

    /// Reads a glyph's points, without its advance. Most contours repeat their first point at their
    /// end; see [`repeated_ends`].
    pub fn points(&self, id: GlyphId, coords: &[F2Dot14]) -> Result<GlyphPoints, String> {
        let mut recorder = PointSink(Vec::new());
        let matrix = self.run(id, coords, &mut recorder)?;
        let mut contours = recorder.0;
        for node in contours.iter_mut().flat_map(|contour| &mut contour.nodes) {
            node.point = matrix * node.point;
        }
        Ok(GlyphPoints {
            contours,
            ..GlyphPoints::default()
        })
    }

    /// The regions in which any glyph has deltas.
    pub fn regions(&self) -> Vec<Region> {
        self.font.var_store().map(regions_of).unwrap_or_default()
    }
}

/// For each contour, whether its last point repeats its first.
pub(super) fn repeated_ends(glyph: &GlyphPoints) -> Vec<bool> {
    let repeats = |contour: &Contour| match contour.nodes[..] {
        [first, .., last] => {
            first.point.distance_squared(last.point) < CLOSING_TOLERANCE * CLOSING_TOLERANCE
        }
        _ => false,
    };
    glyph.contours.iter().map(repeats).collect()
}

/// Removes the last point of each contour for which `repeats` is true.
pub(super) fn drop_ends(glyph: &mut GlyphPoints, repeats: &[bool]) {
    for (contour, _) in glyph
        .contours
        .iter_mut()
        .zip(repeats)
        .filter(|(_, repeats)| **repeats)
    {
        contour.nodes.pop();
    }
}

#[inline]
fn point(x: Fixed, y: Fixed) -> Point {
    let [x, y] = [x, y].map(|value| f64::from(value.to_bits()) / 65536.0);
    Point::new(x, y)
}

/// Draws a charstring into an outline. An end that has drifted is snapped to its contour's start.
struct OutlineSink<'a> {
    outline: &'a mut Outline,
    start: Point,
}

impl CommandSink for OutlineSink<'_> {
    fn move_to(&mut self, x: Fixed, y: Fixed) {
        self.start = point(x, y);
        self.outline.move_to(self.start);
    }

    fn line_to(&mut self, x: Fixed, y: Fixed) {
        self.outline.line_to(point(x, y));
    }

    fn curve_to(&mut self, x1: Fixed, y1: Fixed, x2: Fixed, y2: Fixed, x: Fixed, y: Fixed) {
        self.outline
            .curve_to(point(x1, y1), point(x2, y2), point(x, y));
    }

    fn close(&mut self) {
        let end = self.outline.open_end();
        if end.is_some_and(|end| {
            end.distance_squared(self.start) < CLOSING_TOLERANCE * CLOSING_TOLERANCE
        }) {
            self.outline.move_end(self.start);
        }
        self.outline.close();
    }
}

/// Records a charstring's points.
struct PointSink(Vec<Contour>);

impl PointSink {
    fn push(&mut self, x: Fixed, y: Fixed, kind: NodeKind) {
        if let Some(contour) = self.0.last_mut() {
            contour.nodes.push(Node::new(point(x, y), kind));
        }
    }
}

impl CommandSink for PointSink {
    fn move_to(&mut self, x: Fixed, y: Fixed) {
        self.0.push(Contour::closed(Vec::new()));
        self.line_to(x, y);
    }

    fn line_to(&mut self, x: Fixed, y: Fixed) {
        self.push(x, y, NodeKind::OnCurve);
    }

    fn curve_to(&mut self, x1: Fixed, y1: Fixed, x2: Fixed, y2: Fixed, x: Fixed, y: Fixed) {
        self.push(x1, y1, NodeKind::CubicHandle);
        self.push(x2, y2, NodeKind::CubicHandle);
        self.line_to(x, y);
    }

    fn close(&mut self) {}
}
