//! Lists the marks of shapes: lines to follow, and areas to fill or to hide other marks with.
//! Dashes, wide strokes and patterns are expanded here.

use std::sync::Arc;

use kurbo::{Affine, Cap, Point, Rect, Vec2};

use super::mark::{Mark, Role, ShapeRef};
use super::paint_options::PaintOptions;
use super::stroke_style::{dash, dash_count, has_length, stroke_area};
use super::tapers::tapered_area;
use super::tiles::{Tiled, Tiling};
use crate::drawing::{
    Clip, Color, FillRule, Paint, Pattern, Shape, Stroke, Style, WarningKind, Warnings,
};
use crate::plot::{FillMode, LayerMode, PatternMode, PlotError, PlotOptions, StrokeMode};
use crate::{Outline, Segment, Subpath};

/// A paint that is at least this opaque hides what is below it.
const OPAQUE: f64 = 0.999;
/// Patterns within patterns multiply, so that a few levels pass any limit.
const MAX_PATTERN_DEPTH: usize = 16;

/// The page that shapes lie on: the drawing's, or a tile's.
#[derive(Clone, Copy)]
pub(in crate::plot) struct Canvas {
    /// The part that can show, unless all of it can.
    window: Option<Rect>,
    /// The error allowed in the edges of wide strokes and in welding tiles, in the units of this
    /// page.
    accuracy: f64,
    /// How many patterns it lies in.
    depth: usize,
}

impl Canvas {
    pub fn new(window: Option<Rect>, accuracy: f64) -> Self {
        Self {
            window,
            accuracy,
            depth: 0,
        }
    }

    /// Converts the accuracy to the coordinates that `transform` takes to the page. It divides by
    /// the Frobenius norm, which is at least the transform's greatest stretch.
    fn accuracy_under(self, transform: Affine) -> f64 {
        let [a, b, c, d, ..] = transform.as_coeffs();
        self.accuracy / a.hypot(b).hypot(c.hypot(d))
    }
}

/// The marks of shapes in paint order.
pub(in crate::plot) fn marks<'a>(
    shapes: &'a [Shape],
    paint_options: &PaintOptions,
    page: Canvas,
    warnings: &mut Warnings,
) -> Result<Vec<Mark<'a>>, PlotError> {
    MarkBuilder {
        paint_options,
        options: &paint_options.job,
        dashes: 0.0,
        wide_segments: 0,
        pattern_segments_left: PlotError::MAX_PATTERN_SEGMENTS,
        warnings,
    }
    .list(shapes, page)
}

/// Lists marks, and counts what they make against the limits.
struct MarkBuilder<'o> {
    paint_options: &'o PaintOptions,
    /// The options for the layer of the paint that is being listed.
    options: &'o PlotOptions,
    dashes: f64,
    wide_segments: usize,
    pattern_segments_left: usize,
    warnings: &'o mut Warnings,
}

impl MarkBuilder<'_> {
    fn list<'a>(&mut self, shapes: &'a [Shape], page: Canvas) -> Result<Vec<Mark<'a>>, PlotError> {
        let mut marks = Vec::new();
        shapes
            .iter()
            .try_for_each(|shape| self.add(shape, page, &mut marks))?;
        Ok(marks)
    }

    /// Appends the marks of a shape's fill and of its stroke.
    fn add<'a>(
        &mut self,
        shape: &'a Shape,
        page: Canvas,
        marks: &mut Vec<Mark<'a>>,
    ) -> Result<(), PlotError> {
        let options = self.options;
        let style = &shape.style;
        let first = marks.len();
        if !style.is_painted() && options.unpainted {
            self.push(Mark::line(shape, None, Color::BLACK.into()), marks);
        } else if !style.is_painted() {
            self.warnings.add(WarningKind::Unpainted);
        }
        if let Some(fill) = style.fill {
            self.select_options(shape, fill.paint, page);
            let pattern = style
                .fill_pattern
                .as_deref()
                .filter(|_| self.options.fill != FillMode::None);
            self.paint(
                self.fill_mark(shape, fill.paint, fill.rule, page),
                pattern,
                page,
                marks,
            )?;
        }
        let fills = marks.len() - first;
        style
            .stroke
            .iter()
            .for_each(|stroke| self.select_options(shape, stroke.paint, page));
        if let Some(stroke) = &style.stroke
            && let Some(mark) =
                self.stroke_mark(shape, stroke, page.accuracy_under(shape.transform))?
        {
            let pattern = style
                .stroke_pattern
                .as_deref()
                .filter(|_| mark.area.is_some());
            self.paint(mark, pattern, page, marks)?;
        }
        // The paint order may put the fill over the stroke.
        if style.fill_on_top && (options.strokes == StrokeMode::Wide || self.fills_areas()) {
            marks[first..].rotate_left(fills);
        }
        let shows_colors = self.fills_areas() || options.layers == LayerMode::Color;
        let is_mean = |mark: &Mark<'_>| mark.paint.is_mean && mark.role != Role::CoverOnly;
        let loses_tiles = style.fill_pattern.is_some() || style.stroke_pattern.is_some();
        if (shows_colors || loses_tiles) && page.depth == 0 && marks[first..].iter().any(is_mean) {
            self.warnings.add(WarningKind::MeanColor);
        }
        Ok(())
    }

    /// Switches to the options of the layer that a paint goes to. Inside a pattern they stay those
    /// of the shape that the pattern fills.
    fn select_options(&mut self, shape: &Shape, paint: Paint, page: Canvas) {
        if page.depth == 0 {
            self.options = self.paint_options.of(shape.layer, paint.color);
        }
    }

    fn fills_areas(&self) -> bool {
        matches!(self.options.fill, FillMode::Hatch | FillMode::Concentric)
    }

    fn is_paper(&self, paint: Paint) -> bool {
        self.options
            .paper_color
            .is_some_and(|paper| paint.color.is_like(paper))
    }

    /// Settles whether a mark is drawn and whether it covers, and adds it if it does either.
    fn push<'a>(&self, mut mark: Mark<'a>, marks: &mut Vec<Mark<'a>>) {
        let is_opaque = mark.paint.opacity >= OPAQUE && !mark.paint.is_blended;
        mark.covers = mark.area.is_some() && self.options.hide_covered && is_opaque;
        if self.is_paper(mark.paint) {
            mark.role = Role::CoverOnly;
        }
        if mark.role != Role::CoverOnly || mark.covers {
            marks.push(mark);
        }
    }

    /// The mark for a shape's fill, whose role depends on the fill mode.
    fn fill_mark<'a>(
        &self,
        shape: &'a Shape,
        paint: Paint,
        rule: FillRule,
        page: Canvas,
    ) -> Mark<'a> {
        // A path is drawn once: where a stroke follows it already, the fill only covers.
        let is_traced = self.options.strokes != StrokeMode::Wide
            && shape
                .style
                .stroke
                .as_ref()
                .is_some_and(|stroke| !self.is_paper(stroke.paint));
        let (role, replacement) = match self.options.fill {
            _ if self.fills_areas() => (Role::Area(rule), None),
            // A plain line has a black fill unless it says otherwise, and none of that shows.
            FillMode::Outline
                if self.options.strokes == StrokeMode::Wide && shape.style.stroke.is_some() =>
            {
                let accuracy = page.accuracy_under(shape.transform);
                (
                    Role::Line,
                    only(&shape.outline, |subpath| !is_straight(subpath, accuracy)),
                )
            }
            FillMode::Outline if !is_traced => (Role::Line, without_dots(&shape.outline)),
            _ => (Role::CoverOnly, None),
        };
        Mark {
            role,
            area: Some(rule),
            ..Mark::line(shape, replacement, paint)
        }
    }

    /// The mark for a shape's stroke: its dashed centre line or, for wide strokes, the area that it
    /// covers. A wide stroke of no width has none.
    fn stroke_mark<'a>(
        &mut self,
        shape: &'a Shape,
        stroke: &Stroke,
        accuracy: f64,
    ) -> Result<Option<Mark<'a>>, PlotError> {
        let dashes = if self.options.solid {
            &[][..]
        } else {
            &stroke.dashes
        };
        self.dashes += dash_count(&shape.outline, dashes);
        if self.dashes > PlotError::MAX_DASHES as f64 {
            return Err(PlotError::TooManyDashes);
        }
        // A line from CAD has no width unless it is given one, and shows all the same.
        let is_from_cad = shape.style.encloses || shape.style.marks_only;
        let is_hairline = stroke.width == 0.0 && (is_from_cad || !self.fills_areas());
        if self.options.strokes != StrokeMode::Wide || is_hairline {
            let dashed = (!dashes.is_empty())
                .then(|| dash(&shape.outline, dashes, stroke.dash_offset, accuracy))
                .transpose()?;
            // A dash of no length shows only by its caps, and a butt cap has no area.
            let shown = dashed.map(|dashed| {
                without_dots(&dashed)
                    .filter(|_| stroke.cap == Cap::Butt)
                    .unwrap_or(dashed)
            });
            return Ok(Some(Mark::line(shape, shown, stroke.paint)));
        }
        if stroke.width.is_nan() || stroke.width <= 0.0 {
            return Ok(None);
        }
        let check = |more: usize| match self.wide_segments + more {
            total @ ..=PlotError::MAX_WIDE_SEGMENTS => Ok(total),
            _ => Err(PlotError::TooManyWideSegments),
        };
        // Refuse early, on an estimate of two sides for each segment.
        check(2 * shape.outline.elements().len())?;
        let area = if shape.style.tapers.is_empty() {
            stroke_area(&shape.outline, stroke, dashes, accuracy)
        } else {
            tapered_area(shape, stroke, dashes, accuracy)
        }
        .map_err(|error| {
            PlotError::of_area(error, &shape.outline, self.options.tolerance / accuracy)
        })?;
        self.wide_segments = check(area.elements().len())?;
        let role = if self.fills_areas() {
            Role::Area(FillRule::NonZero)
        } else {
            Role::Border
        };
        Ok(Some(Mark {
            role,
            area: Some(FillRule::NonZero),
            ..Mark::line(shape, Some(area), stroke.paint)
        }))
    }

    /// Adds a mark, or in its place the marks of a pattern, clipped to its area.
    fn paint<'a>(
        &mut self,
        mark: Mark<'a>,
        pattern: Option<&Pattern>,
        page: Canvas,
        marks: &mut Vec<Mark<'a>>,
    ) -> Result<(), PlotError> {
        let Some(pattern) = pattern.filter(|_| self.options.patterns == PatternMode::Tiles) else {
            self.push(mark, marks);
            return Ok(());
        };
        let target = &*mark.shape;
        let to_page = target.transform * pattern.transform;
        let shown = (target.transform * mark.outline()).bounds().map(|bounds| {
            page.window
                .map_or(bounds, |window| bounds.intersect(window))
        });
        let Some(shown) = shown.filter(|shown| shown.area() > 0.0) else {
            return Ok(());
        };
        // Each use of a pattern is charged, even if it draws nothing, so that nested patterns can't
        // take unbounded time.
        self.pattern_segments_left = self
            .pattern_segments_left
            .checked_sub(1 + pattern.shapes.len())
            .filter(|_| page.depth < MAX_PATTERN_DEPTH)
            .ok_or(PlotError::TooManyPatternSegments)?;
        let tile_page = Canvas {
            window: Some(pattern.tile),
            accuracy: page.accuracy_under(to_page),
            depth: page.depth + 1,
        };
        let mut tiling = Tiling::new(pattern.tile, to_page, shown, tile_page.accuracy);

        let area = Shape::new(
            mark.outline().clone(),
            Style::filled(Color::BLACK, mark.area.unwrap_or_default()),
        );
        let area = Arc::new(Clip::new(vec![area.with_transform(target.transform)]));
        for own in self.list(&pattern.shapes, tile_page)? {
            let paint = Paint {
                opacity: own.paint.opacity * pattern.opacity,
                is_blended: own.paint.is_blended || mark.paint.is_blended,
                ..own.paint
            };
            let like_target = |outline, transform, clips| {
                let style = Arc::clone(&target.style);
                ShapeRef::Made(Box::new(Shape {
                    outline,
                    transform,
                    style,
                    clips,
                    layer: target.layer,
                    sublayer: None,
                }))
            };
            match tiling.repeat(&own, &mut self.pattern_segments_left)? {
                Tiled::Nothing => {}
                Tiled::Everywhere => {
                    let shape = like_target(
                        mark.outline().clone(),
                        target.transform,
                        target.clips.clone(),
                    );
                    self.push(
                        Mark {
                            shape,
                            replacement: None,
                            paint,
                            ..mark
                        },
                        marks,
                    );
                }
                Tiled::Repeated {
                    outline,
                    role,
                    rule,
                    clip,
                } => {
                    let clips = target
                        .clips
                        .iter()
                        .cloned()
                        .chain([Arc::clone(&area)])
                        .chain(clip)
                        .collect();
                    let shape = like_target(outline, tiling.to_page, clips);
                    self.push(
                        Mark {
                            shape,
                            replacement: None,
                            paint,
                            role,
                            area: rule,
                            covers: false,
                        },
                        marks,
                    );
                }
            }
        }
        Ok(())
    }
}

/// The outline without its subpaths of no length, or `None` if it has none.
fn without_dots(outline: &Outline) -> Option<Outline> {
    only(outline, has_length)
}

/// The subpaths of an outline that are wanted, or `None` if all are.
fn only(outline: &Outline, is_wanted: impl Fn(&Subpath<'_>) -> bool) -> Option<Outline> {
    if outline.subpaths().all(|subpath| is_wanted(&subpath)) {
        return None;
    }
    let mut kept = Outline::new();
    outline
        .subpaths()
        .filter(is_wanted)
        .for_each(|subpath| kept.push_subpath(subpath));
    Some(kept)
}

/// Whether a subpath keeps within `accuracy` of one straight line, and so encloses nothing.
fn is_straight(subpath: &Subpath<'_>, accuracy: f64) -> bool {
    let mut along = Vec2::ZERO;
    subpath.segments().all(|segment| {
        let end = [segment.end()];
        let is_on_line = |&point: &Point| {
            let way = point - subpath.start();
            if along == Vec2::ZERO {
                along = way;
            }
            along.cross(way).abs() <= accuracy * along.hypot()
        };
        !matches!(segment, Segment::Arc(_)) && end.iter().chain(segment.handles()).all(is_on_line)
    })
}
