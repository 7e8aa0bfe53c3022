//! Reads from a font's tables what its outlines no longer show: whether a contour's own points
//! lead back to its start, or the format closes it.

use skrifa::raw::TableProvider;
use skrifa::raw::ps::cff::CffFontRef;
use skrifa::raw::ps::charstring::CommandSink;
use skrifa::raw::tables::glyf::{Glyph, SimpleGlyph};
use skrifa::raw::types::Fixed;

use crate::font::{Font, GlyphId};

/// The most components that are followed, which is also the limit of the outlines' reader.
const MOST_COMPONENTS: usize = 2048;

/// For each contour that is more than a point, whether it returns to its start by itself.
pub(super) fn returns_to_start(font: &Font<'_>, id: GlyphId) -> Option<Vec<bool>> {
    let tables = font.shaping_tables().ok()?;
    of_truetype(tables, id).or_else(|| of_cff(tables, id))
}

fn of_truetype(font: &skrifa::Font, id: GlyphId) -> Option<Vec<bool>> {
    let glyf = font.tables().glyf().ok()?;
    let loca = font.tables().loca(None).ok()?;
    let mut contours = Vec::new();
    let mut pending = vec![id.into()];
    let mut components = 0;
    while let Some(id) = pending.pop() {
        match loca.get_glyf(id, &glyf).ok()? {
            Some(Glyph::Simple(glyph)) => contours.extend(of_simple_glyph(&glyph)),
            Some(Glyph::Composite(glyph)) => {
                let parts = Vec::from_iter(glyph.components().map(|part| part.glyph));
                components += parts.len();
                pending.extend(parts.into_iter().rev());
            }
            None => {}
        }
        if components > MOST_COMPONENTS {
            return None;
        }
    }
    Some(contours)
}

fn of_simple_glyph(glyph: &SimpleGlyph<'_>) -> Vec<bool> {
    let points = Vec::from_iter(glyph.points());
    let mut start = 0;
    let contours = glyph.end_pts_of_contours().iter().filter_map(|end| {
        let end = usize::from(end.get()) + 1;
        let contour = points.get(std::mem::replace(&mut start, end)..end)?;
        let first = contour.first()?;
        let last = contour.last()?;
        let is_at_start = |x, y| (x, y) == (first.x, first.y);
        let is_point = contour.iter().all(|point| is_at_start(point.x, point.y));
        (!is_point).then(|| is_at_start(last.x, last.y) || !first.on_curve || !last.on_curve)
    });
    contours.collect()
}

fn of_cff(font: &skrifa::Font, id: GlyphId) -> Option<Vec<bool>> {
    let data = match font.tables().cff() {
        Ok(table) => table.offset_data(),
        Err(_) => font.tables().cff2().ok()?.offset_data(),
    };
    let cff = CffFontRef::new(data.as_bytes(), 0, None).ok()?;
    let subfont = cff.subfont(cff.subfont_index(id.into())?, &[]).ok()?;
    let mut traces = Traces::default();
    cff.evaluate_charstring(&subfont, id.into(), &[], &mut traces)
        .ok()?;
    let drawn = traces.0.iter().filter(|trace| trace.has_left);
    Some(drawn.map(|trace| trace.end == trace.start).collect())
}

struct Trace {
    start: [Fixed; 2],
    end: [Fixed; 2],
    has_left: bool,
}

#[derive(Default)]
struct Traces(Vec<Trace>);

impl CommandSink for Traces {
    fn move_to(&mut self, x: Fixed, y: Fixed) {
        self.0.push(Trace {
            start: [x, y],
            end: [x, y],
            has_left: false,
        });
    }

    fn line_to(&mut self, x: Fixed, y: Fixed) {
        if let Some(trace) = self.0.last_mut() {
            trace.end = [x, y];
            trace.has_left |= trace.end != trace.start;
        }
    }

    fn curve_to(&mut self, x1: Fixed, y1: Fixed, x2: Fixed, y2: Fixed, x: Fixed, y: Fixed) {
        self.line_to(x1, y1);
        self.line_to(x2, y2);
        self.line_to(x, y);
    }

    fn close(&mut self) {}
}
