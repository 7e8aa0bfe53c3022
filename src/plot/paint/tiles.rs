//! Repeats the marks of a pattern's tile, so that what meets across a seam is one.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use kurbo::{Affine, Line, Point, Rect, Vec2};

use super::mark::{Mark, Role};
use crate::area::budget::finest;
use crate::drawing::{Clip, Color, FillRule, Shape, Style};
use crate::plot::geometry::crop::{closed, pull_onto};
use crate::plot::{PlotError, crop};
use crate::{ControlPoint, Outline, Segment};

/// Distances under this fraction of a tile's size count as rounding errors.
const ROUNDING: f64 = 1e-9;

/// Tiles further from the origin than this many times their size are moved to it.
const FAR: f64 = 1024.0;

/// The tiles that show, in the coordinates of their content, moved near the origin.
pub(super) struct Tiling {
    tile: Rect,
    /// From the coordinates of the content to those of `tile`.
    from_content: Affine,
    /// From the coordinates of `tile` to the page.
    pub to_page: Affine,
    /// The numbers of the columns and of the rows.
    ranges: [Range<i64>; 2],
    accuracy: f64,
    /// For each colour, and for the left and the top seam, the parts that a line runs along
    /// already.
    seams: HashMap<(Color, usize), Vec<(f64, f64)>>,
}

/// What becomes of one mark of a tile.
pub(super) enum Tiled {
    Nothing,
    /// It fills the whole tile, and so is a flat paint.
    Everywhere,
    Repeated {
        outline: Outline,
        role: Role,
        rule: Option<FillRule>,
        clip: Option<Arc<Clip>>,
    },
}

impl Tiling {
    /// The tiles that reach into `shown` on the page. Areas that cross a seam are welded within
    /// `accuracy`.
    pub fn new(tile: Rect, to_page: Affine, shown: Rect, accuracy: f64) -> Self {
        let reach = to_page.inverse().transform_rect_bbox(shown) - tile.origin().to_vec2();
        // Welding can't keep its accuracy far out, as in a map in degrees. A move rounds too, so it
        // is made only where that doesn't matter, and the rest is refused later.
        let moving = |way: Vec2| {
            let is_far = way.hypot() > FAR * tile.size().max_side();
            let is_precise = 256.0 * f64::EPSILON * way.hypot() <= accuracy;
            if is_far && is_precise {
                way
            } else {
                Vec2::ZERO
            }
        };
        let corner = moving(tile.origin().to_vec2());
        let skipped = moving(Vec2::new(
            (reach.x0 / tile.width()).floor() * tile.width(),
            (reach.y0 / tile.height()).floor() * tile.height(),
        ));
        let (tile, reach) = (tile - corner, reach - skipped);
        // A tile that begins on the far edge has the seam there.
        let range = |low: f64, high: f64, period: f64| {
            (low / period).floor() as i64..(high / period + 1.0 + ROUNDING).floor() as i64
        };
        let ranges = [
            range(reach.x0, reach.x1, tile.width()),
            range(reach.y0, reach.y1, tile.height()),
        ];
        Self {
            tile,
            from_content: Affine::translate(-corner),
            to_page: to_page * Affine::translate(corner + skipped),
            ranges,
            accuracy,
            seams: HashMap::new(),
        }
    }

    /// Copies one mark of the tile to all tiles that show. The segments that this makes are
    /// subtracted from `segments_left`, and it fails if they run out.
    pub fn repeat(
        &mut self,
        mark: &Mark<'_>,
        segments_left: &mut usize,
    ) -> Result<Tiled, PlotError> {
        let own = self.from_content * mark.shape.transform * mark.outline();
        let Some(bounds) = own
            .bounds()
            .filter(|bounds| bounds.overlaps(self.grown_tile()))
        else {
            return Ok(Tiled::Nothing);
        };
        let margin = self.rounding();
        let crosses_seam = !self.tile.inflate(-margin, -margin).contains_rect(bounds);
        let (outline, role, rule) = match mark.area {
            _ if !crosses_seam => (self.copies(&own, segments_left)?, mark.role, mark.area),
            None => {
                let lines = self.lines_in_tile(own, mark.paint.color);
                (self.copies(&lines, segments_left)?, mark.role, None)
            }
            Some(rule) => {
                let area = self.area_in_tile(&own, rule)?;
                if mark.shape.clips.is_empty()
                    && area.signed_area().abs() >= (1.0 - ROUNDING) * self.tile.area()
                {
                    return Ok(Tiled::Everywhere);
                }
                // Welding takes several times the memory of copying.
                let _ = self.shifts(3 * area.elements().len(), segments_left)?;
                let welded = self.weld(&self.copies(&area, segments_left)?, FillRule::NonZero)?;
                let role = if let Role::Area(_) = mark.role {
                    Role::Area(FillRule::NonZero)
                } else {
                    mark.role
                };
                (welded, role, Some(FillRule::NonZero))
            }
        };
        let clip = (!mark.shape.clips.is_empty())
            .then(|| self.repeated_clips(&mark.shape.clips, segments_left))
            .transpose()?;
        Ok(if outline.is_empty() {
            Tiled::Nothing
        } else {
            Tiled::Repeated {
                outline,
                role,
                rule,
                clip,
            }
        })
    }

    fn rounding(&self) -> f64 {
        ROUNDING * self.tile.size().max_side()
    }

    fn grown_tile(&self) -> Rect {
        self.tile.inflate(self.rounding(), self.rounding())
    }

    /// Yields the translation from the first tile to each tile. It first subtracts `segment_count`
    /// for each tile from `segments_left`, and fails if that runs out.
    fn shifts(
        &self,
        segment_count: usize,
        segments_left: &mut usize,
    ) -> Result<impl Iterator<Item = Vec2>, PlotError> {
        let count = self.ranges.iter().fold(segment_count, |count, range| {
            count.saturating_mul(range.end.abs_diff(range.start) as usize)
        });
        *segments_left = segments_left
            .checked_sub(count)
            .ok_or(PlotError::TooManyPatternSegments)?;
        let rows = if segment_count == 0 {
            0..0
        } else {
            self.ranges[1].clone()
        };
        let row = |row: i64| self.ranges[0].clone().map(move |column| (column, row));
        Ok(rows.flat_map(row).map(|(column, row)| {
            Vec2::new(
                column as f64 * self.tile.width(),
                row as f64 * self.tile.height(),
            )
        }))
    }

    fn copies(&self, outline: &Outline, segments_left: &mut usize) -> Result<Outline, PlotError> {
        let mut all = Outline::new();
        for shift in self.shifts(outline.elements().len(), segments_left)? {
            all.extend_from(&(Affine::translate(shift) * outline));
        }
        Ok(all)
    }

    /// What an outline fills of the tile.
    fn area_in_tile(&self, outline: &Outline, rule: FillRule) -> Result<Outline, PlotError> {
        self.weld(&pull_onto(&closed(outline), self.tile), rule)
    }

    fn weld(&self, outline: &Outline, rule: FillRule) -> Result<Outline, PlotError> {
        let reach = outline
            .control_bounds()
            .map_or(0.0, |bounds| bounds.union_pt(Point::ZERO).size().max_side());
        let tolerance = self
            .accuracy
            .min(1e-5 * self.tile.size().min_side())
            .max(finest(8.0 * reach));
        outline.weld(rule, tolerance).map_err(PlotError::Area)
    }

    /// The lines inside the tile. Two tiles share each seam, so a line along one is moved to the
    /// left or top edge, and is left out where one of its colour is there already.
    fn lines_in_tile(&mut self, lines: Outline, color: Color) -> Outline {
        let inside = crop(&lines, self.tile, self.rounding()).unwrap_or(lines);
        if !inside
            .segments()
            .any(|segment| self.seam_of(segment).is_some())
        {
            return inside;
        }
        let mut kept = Outline::new();
        for segment in inside.segments() {
            let Some(axis) = self.seam_of(segment) else {
                kept.push_segment(segment);
                continue;
            };
            let corner = self.tile.origin();
            let at = |along: f64| {
                if axis == 0 {
                    Point::new(corner.x, along)
                } else {
                    Point::new(along, corner.y)
                }
            };
            let [start, end] =
                [segment.start(), segment.end()].map(|point| point.coordinate(1 - axis));
            let drawn = self.seams.entry((color, axis)).or_default();
            // Draw only the gaps between the intervals that this seam has already.
            let mut reached = start.min(end);
            let last = start.max(end);
            for &(from, to) in drawn.iter().chain(&[(last, last)]) {
                if from.min(last) > reached {
                    kept.push_segment(Line::new(at(reached), at(from.min(last))).into());
                }
                reached = reached.max(to);
            }
            drawn.insert(
                drawn.partition_point(|part| part.0 < start.min(end)),
                (start.min(end), last),
            );
        }
        kept
    }

    /// If a segment is a line along an edge of the tile, returns the axis across that edge: 0 for
    /// the left or the right one, and 1 for the top or the bottom.
    fn seam_of(&self, segment: Segment) -> Option<usize> {
        let Segment::Line(Line { p0, p1 }) = segment else {
            return None;
        };
        let edges = [
            (0, self.tile.x0),
            (0, self.tile.x1),
            (1, self.tile.y0),
            (1, self.tile.y1),
        ];
        let lies_on = |&(axis, edge): &(usize, f64)| {
            [p0, p1]
                .iter()
                .all(|point| (point.coordinate(axis) - edge).abs() <= self.rounding())
        };
        edges
            .into_iter()
            .find(lies_on)
            .filter(|_| p0 != p1)
            .map(|(axis, _)| axis)
    }

    /// The union of the tiles on the page, each within its copy of `clips`.
    fn repeated_clips(
        &self,
        clips: &[Arc<Clip>],
        segments_left: &mut usize,
    ) -> Result<Arc<Clip>, PlotError> {
        let Rect { x0, y0, x1, y1 } = self.grown_tile() - self.from_content.translation();
        let window = Outline::polyline(
            [(x0, y0), (x1, y0), (x1, y1), (x0, y1)].map(Point::from),
            true,
        );
        let tile = Shape {
            clips: clips.to_vec(),
            ..Shape::new(window, Style::filled(Color::BLACK, FillRule::NonZero))
        };
        let copy = |shift| {
            moved(
                &tile,
                self.to_page * Affine::translate(shift) * self.from_content,
            )
        };
        Ok(Arc::new(Clip::new(
            self.shifts(segment_count(&tile, *segments_left), segments_left)?
                .map(copy)
                .collect(),
        )))
    }
}

/// The segments of a shape and of its clips, counted until they pass `most`.
fn segment_count(shape: &Shape, most: usize) -> usize {
    let mut total = 1 + shape.outline.elements().len();
    for inner in shape.clips.iter().flat_map(|clip| &clip.shapes) {
        let Some(left) = most.checked_sub(total) else {
            break;
        };
        total += segment_count(inner, left);
    }
    total
}

/// A shape and its clips on another page.
fn moved(shape: &Shape, transform: Affine) -> Shape {
    let clip = |clip: &Arc<Clip>| {
        Arc::new(Clip::mask(
            clip.shapes
                .iter()
                .map(|shape| moved(shape, transform))
                .collect(),
            clip.kind,
        ))
    };
    Shape {
        transform: transform * shape.transform,
        clips: shape.clips.iter().map(clip).collect(),
        ..shape.clone()
    }
}
