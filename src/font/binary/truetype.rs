//! Reads TrueType outlines without rounding them.
//!
//! skrifa's `glyf` loader applies the `gvar` deltas and places the components, in `f32`. This file
//! turns its points into curves or into [`GlyphPoints`].

use std::cell::RefCell;
use std::collections::BTreeSet;

use kurbo::{Affine, Point};
use skrifa::font::glyph::outline::{PathContourStart, PathSink};
use skrifa::raw::FontRef;
use skrifa::raw::tables::glyf::outline::{
    self as loader, OutlineContext, OutlineRef, OutlineTables, ScaleF32,
};
use skrifa::raw::tables::glyf::{Glyph, PointFlags};
use skrifa::raw::types::F2Dot14;

use super::error::{MISSING, describe};
use crate::Outline;
use crate::font::design::{Region, Tent};
use crate::font::{Component, Contour, GlyphId, GlyphPoints, Node, NodeKind};

/// The outlines of a `glyf` table, with their variations.
pub(super) struct TrueType<'a>(OutlineTables<'a>);

thread_local! {
    /// The loader's buffers are reused, since allocating them takes longer than reading a glyph.
    static BUFFERS: RefCell<loader::Outline<ScaleF32>> = RefCell::new(loader::Outline::new());
}

impl<'a> TrueType<'a> {
    pub fn new(font: &FontRef<'a>) -> Option<Self> {
        OutlineTables::new(font).ok().map(Self)
    }

    fn record(&self, id: GlyphId) -> Option<Glyph<'a>> {
        self.0.loca.get_glyf(id.into(), &self.0.glyf).ok()?
    }

    pub fn is_composite(&self, id: GlyphId) -> bool {
        matches!(self.record(id), Some(Glyph::Composite(_)))
    }

    /// Loads a glyph at `coords` and passes its points to `take`, which returns `None` if they are
    /// malformed.
    fn load<T>(
        &self,
        id: GlyphId,
        coords: &[F2Dot14],
        take: impl FnOnce(OutlineRef<'_, f32>) -> Option<T>,
    ) -> Result<T, String> {
        let moved;
        let tables = if coords.is_empty() {
            &self.0
        } else {
            moved = self.0.clone().at(coords, &[]);
            &moved
        };
        BUFFERS.with_borrow_mut(|buffers| {
            let loaded = buffers.load(tables, id.into(), None).map_err(describe)?;
            // The loader takes a record that can't be parsed for an empty one.
            if loaded.points().is_empty() && !self.may_be_empty(id) {
                return Err(MISSING.into());
            }
            take(loaded).ok_or_else(|| "its points make no contours".into())
        })
    }

    /// Whether a glyph's record allows it to have no points.
    fn may_be_empty(&self, id: GlyphId) -> bool {
        match self.0.loca.get_glyf(id.into(), &self.0.glyf) {
            Ok(Some(Glyph::Simple(record))) => record.number_of_contours() == 0,
            Ok(_) => true,
            Err(_) => false,
        }
    }

    /// Appends a glyph's contours to `outline`.
    pub fn read(
        &self,
        id: GlyphId,
        coords: &[F2Dot14],
        outline: &mut Outline,
    ) -> Result<(), String> {
        self.load(id, coords, |loaded| {
            if has_fast_path(&loaded) {
                return draw_fast(&loaded, outline);
            }
            loaded
                .to_path(PathContourStart::ScanForward, &mut OutlineSink(outline))
                .then_some(())
        })
    }

    /// Reads a glyph's points and components, without its advance.
    pub fn points(&self, id: GlyphId, coords: &[F2Dot14]) -> Result<GlyphPoints, String> {
        let mut contours = self.load(id, coords, contours)?;
        let mut components = Vec::new();
        // The loader gives a composite's contours in the order of its components, so each component
        // claims as many as its own glyph has.
        let mut unclaimed = contours.iter_mut();
        if let Some(Glyph::Composite(record)) = self.record(id) {
            for part in record.components() {
                let glyph = part.glyph.to_u32();
                let (count, first) = self.load(glyph, coords, |base| {
                    Some((base.contours().len(), base.points().first().copied()))
                })?;
                let scale = part.transform;
                let [xx, yx, xy, yy] =
                    [scale.xx, scale.yx, scale.xy, scale.yy].map(|value| value.to_f32().into());
                let mut transform = Affine::new([xx, yx, xy, yy, 0.0, 0.0]);
                for (index, contour) in unclaimed.by_ref().take(count).enumerate() {
                    contour.component = Some(components.len());
                    // An offset may be scaled, varied or given by matching points. In every case it
                    // can be recovered from where the component's first point ended up.
                    if let (0, Some(first), Some(placed)) = (index, first, contour.nodes.first()) {
                        let offset = placed.point - transform * point(first.x, first.y);
                        transform = transform.then_translate(offset);
                    }
                }
                components.push(Component { glyph, transform });
            }
        }
        Ok(GlyphPoints {
            advance: 0.0,
            contours,
            components,
        })
    }

    /// The regions in which a glyph, or any component within it, has deltas.
    pub fn regions(&self, id: GlyphId) -> Vec<Region> {
        let mut regions = Vec::new();
        let mut seen = BTreeSet::from([id]);
        let mut pending = vec![id];
        while let Some(id) = pending.pop() {
            if let Some(Glyph::Composite(record)) = self.record(id) {
                let parts = record.components().map(|part| part.glyph.to_u32());
                pending.extend(parts.filter(|&part| seen.insert(part)));
            }
            for tuple in self
                .0
                .glyph_variation_data(id.into())
                .iter()
                .flat_map(|data| data.tuples())
            {
                let peaks = tuple.peak();
                let limits = [tuple.intermediate_start(), tuple.intermediate_end()];
                let tent = |axis: usize| {
                    let peak = f64::from(peaks.get(axis).unwrap_or_default().to_f32());
                    let [start, end] = limits
                        .each_ref()
                        .map(|limit| Some(f64::from(limit.as_ref()?.get(axis)?.to_f32())));
                    // Without an intermediate region, a tent runs from 0 to its peak.
                    Tent::new(
                        start.unwrap_or(peak.min(0.0)),
                        peak,
                        end.unwrap_or(peak.max(0.0)),
                    )
                };
                regions.push(Region((0..peaks.len()).map(tent).collect()));
            }
        }
        regions
    }
}

/// Whether [`draw_fast`] can draw a glyph: it has no cubics, and each contour starts on the curve.
fn has_fast_path(loaded: &OutlineRef<'_, f32>) -> bool {
    let flags = loaded.flags();
    let starts_on_curve = |start: usize| flags.get(start).is_none_or(|flags| flags.is_on_curve());
    let has_cubics = flags
        .iter()
        .fold(false, |any, flags| any | flags.is_off_curve_cubic());
    !has_cubics
        && starts_on_curve(0)
        && loaded
            .contours()
            .iter()
            .all(|&end| starts_on_curve(usize::from(end) + 1))
}

/// The fast path for drawing, which returns `None` if the contours' ends are out of range. It
/// branches once for each segment, where skrifa's `to_path` branches for each point. That matters
/// because the processor can't predict these branches.
fn draw_fast(loaded: &OutlineRef<'_, f32>, outline: &mut Outline) -> Option<()> {
    let mut start = 0;
    for &end in loaded.contours() {
        let range = start..usize::from(end) + 1;
        start = range.end;
        let points = loaded.points().get(range.clone())?;
        let flags = loaded.flags().get(range)?;
        let Some(first) = points.first() else {
            continue;
        };
        outline.move_to(point(first.x, first.y));
        let mut index = 1;
        while let Some(here) = points.get(index) {
            let here = point(here.x, here.y);
            if flags[index].is_on_curve() {
                outline.line_to(here);
                index += 1;
                continue;
            }
            let following = if index + 1 < points.len() {
                index + 1
            } else {
                0
            };
            let is_end = usize::from(flags[following].is_on_curve());
            // The curve ends at the next point if that is on the curve, and else midway to it. The
            // midpoint of a point and itself is that point, so one formula serves without a branch.
            let other = points[[index, following][is_end]];
            let next = points[following];
            outline.quad_to(
                here,
                point(next.x, next.y).midpoint(point(other.x, other.y)),
            );
            index += 1 + is_end;
        }
        outline.close();
    }
    Some(())
}

/// Splits the loaded points into contours, or returns `None` if their ends are out of range.
fn contours(loaded: OutlineRef<'_, f32>) -> Option<Vec<Contour>> {
    let kind = |flags: &PointFlags| match flags {
        _ if flags.is_on_curve() => NodeKind::OnCurve,
        _ if flags.is_off_curve_cubic() => NodeKind::CubicHandle,
        _ => NodeKind::QuadraticHandle,
    };
    let mut start = 0;
    let contour = |&end: &u16| {
        let range = std::mem::replace(&mut start, usize::from(end) + 1)..usize::from(end) + 1;
        let stored = loaded
            .points()
            .get(range.clone())?
            .iter()
            .zip(loaded.flags().get(range)?);
        let nodes = stored.map(|(at, flags)| Node::new(point(at.x, at.y), kind(flags)));
        Some(Contour::closed(nodes.collect()))
    };
    loaded.contours().iter().map(contour).collect()
}

#[inline]
fn point(x: f32, y: f32) -> Point {
    Point::new(x.into(), y.into())
}

/// Draws skrifa's path commands into an outline.
pub(super) struct OutlineSink<'a>(pub &'a mut Outline);

impl PathSink for OutlineSink<'_> {
    #[inline]
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to(point(x, y));
    }

    #[inline]
    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to(point(x, y));
    }

    #[inline]
    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.0.quad_to(point(x1, y1), point(x, y));
    }

    #[inline]
    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.0.curve_to(point(x1, y1), point(x2, y2), point(x, y));
    }

    #[inline]
    fn close(&mut self) {
        self.0.close();
    }
}
