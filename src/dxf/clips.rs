//! Clips what blocks draw to the boundaries that AutoCAD's XCLIP command gave them.
//!
//! Areas are clipped by booleans. See `docs/areas.md`, "Why booleans keep the bound".

use std::sync::Arc;

use kurbo::{Point, Rect};

use super::space::corners;
use crate::area::budget::{finest, magnitude};
use crate::area::cutter::{Cutter, Side};
use crate::drawing::{Clip, Color, FillRule, Shape, Style};
use crate::{AreaError, Boolean, Outline, Stencil};

/// The tolerance for clipping areas, unless their coordinates are too large to allow it.
const TOLERANCE_MM: f64 = 1e-6;
/// A point that is within this fraction of the tolerance from a boundary counts as on it.
const EDGE_FRACTION: f64 = 1.0 / 256.0;
/// Comparing an area with this many edges of a boundary counts as one segment.
const EDGES_PER_SEGMENT: usize = 16;

/// The stack of boundaries of the blocks that are being drawn, in the view.
#[derive(Default)]
pub(super) struct Clips {
    boundaries: Vec<Boundary>,
    /// The furthest that cutting may have moved an edge, in the drawing's units.
    pub deviation: f64,
    /// The work since the scene last took it, in segments, to be counted against their limit.
    pub work: usize,
}

struct Boundary {
    polygon: Outline,
    /// The polygon, prepared for cutting lines and testing points.
    stencil: Stencil,
    /// The side of the polygon that doesn't show.
    hidden: Side,
    tolerance: f64,
}

impl Clips {
    /// Starts clipping to a polygon, or to its outside if `is_inverted`. One unit is `scale`
    /// millimetres.
    pub fn push(
        &mut self,
        corners: impl IntoIterator<Item = Point>,
        is_inverted: bool,
        scale: f64,
    ) -> Result<(), AreaError> {
        let polygon = Outline::polyline(corners, true);
        let tolerance = (TOLERANCE_MM / scale).max(finest_for(&polygon)?);
        self.work += polygon.elements().len();
        self.boundaries.push(Boundary {
            stencil: Stencil::new(&polygon, FillRule::EvenOdd, tolerance)?,
            polygon,
            hidden: if is_inverted {
                Side::Inside
            } else {
                Side::Outside
            },
            tolerance,
        });
        Ok(())
    }

    pub fn pop(&mut self) {
        self.boundaries.pop();
    }

    /// Returns the parts of `lines` that show, as exact subsegments. `None` means that all of them
    /// show.
    pub fn cut_lines(&mut self, lines: &Outline) -> Result<Option<Outline>, AreaError> {
        let mut shown = None;
        for boundary in &self.boundaries {
            let lines = shown.as_ref().unwrap_or(lines);
            let width = EDGE_FRACTION * boundary.tolerance.max(finest_for(lines)?);
            let mut kept = Outline::new();
            let is_whole = boundary
                .stencil
                .cut(lines, boundary.hidden, width, &mut kept);
            self.work += lines.elements().len();
            if !is_whole {
                shown = Some(kept);
            }
        }
        Ok(shown)
    }

    /// Returns the part of an area that shows. `None` means that no boundary comes near it and all
    /// of it shows.
    pub fn cut_area(
        &mut self,
        area: &Outline,
        rule: FillRule,
    ) -> Result<Option<Outline>, AreaError> {
        let mut shown = None;
        for boundary in &self.boundaries {
            let area = shown.as_ref().unwrap_or(area);
            let Some(bounds) = area.bounds() else { break };
            let edges = boundary.polygon.elements().len();
            self.work += 1 + edges / EDGES_PER_SEGMENT;
            if boundary
                .polygon
                .segments()
                .any(|edge| edge.bounds().overlaps(bounds))
            {
                let tolerance = boundary.tolerance.max(finest_for(area)?);
                let boolean = if boundary.hidden == Side::Inside {
                    Boolean::Difference
                } else {
                    Boolean::Intersection
                };
                self.work += edges + area.elements().len();
                self.deviation = self.deviation.max(tolerance * self.boundaries.len() as f64);
                shown = Some(area.combine(&boundary.polygon, boolean, rule, tolerance)?);
            } else if boundary.stencil.side(bounds.center(), 0.0) == boundary.hidden {
                // No edge comes near the area, so all of it is on the same side as one point.
                shown = Some(Outline::new());
            }
        }
        Ok(shown)
    }

    /// Returns the boundaries as clips for a shape, so that a later stage can cut it. The first
    /// clip is `bounds`, which must contain all that shows of the shape.
    pub fn for_shape(&mut self, bounds: Rect) -> Vec<Arc<Clip>> {
        let margin = bounds.size().max_side();
        let [frame, surround] = [bounds, bounds.inflate(margin, margin)]
            .map(|rect| Outline::polyline(corners(rect), true));
        let mut areas = vec![frame];
        for boundary in &self.boundaries {
            let mut area = boundary.polygon.clone();
            // The even-odd rule makes a hole of the polygon. What lies on an edge shows, so the edge
            // around the hole keeps clear of the shape.
            if boundary.hidden == Side::Inside {
                area.extend_from(&surround);
            }
            self.work += area.elements().len();
            areas.push(area);
        }
        let clip = |area| {
            let shape = Shape::new(area, Style::filled(Color::BLACK, FillRule::EvenOdd));
            Arc::new(Clip::new(vec![shape]))
        };
        areas.into_iter().map(clip).collect()
    }
}

/// Returns the finest tolerance that booleans allow for coordinates up to twice as large as the
/// outline's.
fn finest_for(outline: &Outline) -> Result<f64, AreaError> {
    Ok(finest(
        2.0 * magnitude(&Vec::from_iter(outline.segments()))?,
    ))
}
