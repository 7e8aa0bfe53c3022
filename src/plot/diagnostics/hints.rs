//! Warnings about things that are plotted just as the drawing has them, but that users seldom want.

use std::collections::HashMap;

use kurbo::{Affine, Rect};

use super::locator::Locator;
use crate::drawing::{Drawing, Paint, Shape, WarningKind, Warnings};
use crate::plot::paint::mark::{Mark, Role};
use crate::plot::paint::paint_options::PaintOptions;
use crate::plot::{FillMode, PlotOptions, StrokeMode};

/// Warns of a background that fills the page, and of outlines that would be drawn twice.
pub(in crate::plot) fn hints(drawing: &Drawing, options: &PlotOptions, warnings: &mut Warnings) {
    if let Some(paint) = background(drawing, options) {
        warnings.add_with(WarningKind::Background, || match options.palette[..] {
            [] => paint.color.to_string(),
            _ => format!("{}, with the nearest pen", paint.color),
        });
    }
    if options.fill == FillMode::Outline
        && options.strokes == StrokeMode::Centerline
        && !options.route.dedupe
    {
        for bounds in drawn_twice(drawing, options) {
            warnings.add_with(WarningKind::DrawnTwice, || {
                Locator::new(drawing, Affine::IDENTITY).at(bounds.origin())
            });
        }
    }
}

/// Counts the areas that hardly show in the picture, and would be as dark as any on paper.
pub(in crate::plot) fn faint_fills(
    marks: &[Mark<'_>],
    paint_options: &PaintOptions,
    warnings: &mut Warnings,
) {
    // A quarter, which has passed through `f32` or a byte.
    const NEARLY_CLEAR: f64 = 0.251;
    for Mark {
        shape, paint, role, ..
    } in marks
    {
        if matches!(role, Role::Area(_))
            && paint.opacity <= NEARLY_CLEAR
            && !paint_options.of(shape.layer, paint.color).hatch.tone
        {
            warnings.add_with(WarningKind::FaintFill, || {
                format!("{}, {:.0}% opaque", paint.color, 100.0 * paint.opacity)
            });
        }
    }
}

/// The paint of a first shape that fills the page under others, if it gets ink of its own.
fn background(drawing: &Drawing, options: &PlotOptions) -> Option<Paint> {
    const COVERED: f64 = 0.98;
    let mut painted = drawing
        .shapes
        .iter()
        .filter(|shape| shape.style.is_painted());
    let (first, _) = painted.next().zip(painted.next())?;
    let is_drawn = match options.fill {
        FillMode::None => false,
        FillMode::Outline => first.style.stroke.is_none(),
        _ => true,
    };
    let paint = first
        .style
        .fill
        .filter(|_| {
            is_drawn && options.paper_color.is_none() && first.style.fill_pattern.is_none()
        })?
        .paint;
    let outline = first.transform * &first.outline;
    let bounds = outline.bounds()?;
    let fills_page =
        bounds.intersect(drawing.page.to_rect()).area() >= COVERED * drawing.page.area();
    (fills_page && outline.signed_area().abs() >= COVERED * bounds.area()).then_some(paint)
}

/// Finds outlines that one shape only fills and another only strokes, and returns their bounds. Two
/// outlines count as the same if their bounds and their lengths agree.
fn drawn_twice(drawing: &Drawing, options: &PlotOptions) -> Vec<Rect> {
    let is_ink = |paint: Paint| {
        options
            .paper_color
            .is_none_or(|paper| !paint.color.is_like(paper))
    };
    let fills = drawing.shapes.iter().filter(|shape| {
        shape.style.stroke.is_none()
            && shape.style.fill_pattern.is_none()
            && shape.style.fill.is_some_and(|fill| is_ink(fill.paint))
    });
    let strokes = drawing.shapes.iter().filter(|shape| {
        shape.style.fill.is_none()
            && shape
                .style
                .stroke
                .as_ref()
                .is_some_and(|stroke| is_ink(stroke.paint))
    });
    if fills.clone().next().is_none() || strokes.clone().next().is_none() {
        return Vec::new();
    }
    // Cells of several tolerances, so that a difference in rounding seldom falls between two.
    let cell = 8.0 * options.tolerance;
    let key = |bounds: Rect| {
        [bounds.x0, bounds.y0, bounds.x1, bounds.y1].map(|side| (side / cell + 0.37).floor() as i64)
    };
    let filled: HashMap<_, _> = fills
        .filter_map(|shape| Some((key(shape.bounds()?), shape)))
        .collect();
    let length = |shape: &Shape| (shape.transform * &shape.outline).length(options.tolerance);
    let twin = |stroke: &Shape| {
        let bounds = stroke.bounds()?;
        let fill = filled.get(&key(bounds))?;
        ((length(fill) - length(stroke)).abs() <= cell && bounds.area() > cell * cell)
            .then_some(bounds)
    };
    strokes.filter_map(twin).collect()
}
