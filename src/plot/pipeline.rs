//! The stages from a drawing to a plot, and the budget that they share.

use kurbo::{Affine, Point, Rect};

use super::layers::LayerSorter;
use super::{FillMode, Plot, PlotError, PlotOptions, crop};
use crate::drawing::{Color, Drawing, Shape, WarningKind, Warnings};
use crate::{Flattener, Outline, Polylines};

/// The share of the tolerance for rounding in `f64` transforms, and for pulling ink that grazes the page's edge onto it.
const GUARD_SHARE: f64 = 0.004;
/// The share left for a writer when the options name none.
const DEFAULT_ROUNDING_SHARE: f64 = 0.02;

/// Turns a drawing into pen strokes that keep the tolerance.
pub fn plot(drawing: &Drawing, options: &PlotOptions) -> Result<Plot, PlotError> {
    plot_with_progress(drawing, options, &|_| {})
}

/// Like [`plot`], and now and then calls `progress` with the share of the work that is done, from 0 to 1.
pub fn plot_with_progress(
    drawing: &Drawing,
    options: &PlotOptions,
    progress: &(dyn Fn(f64) + Sync),
) -> Result<Plot, PlotError> {
    PlotError::require_positive(options.tolerance, "tolerance")?;
    let guard = options.tolerance * GUARD_SHARE;
    let rounding = options.rounding.unwrap_or(options.tolerance * DEFAULT_ROUNDING_SHARE);
    let flattening = options.tolerance - guard - rounding;
    PlotError::require(
        rounding >= 0.0 && flattening > 0.0,
        "tolerance",
        "larger than the output's rounding",
    )?;

    let placement = options.layout.place(drawing.page, |transform| {
        let outlines = drawing
            .shapes
            .iter()
            .filter_map(|shape| on_source_page(shape, drawing, options, guard, &mut Warnings::new()));
        Ok(outlines.filter_map(|(outline, _)| (transform * outline).bounds()).reduce(|a, b| a.union(b)))
    })?;
    // Each of x and y may move by this much, and the guard's other half is for the transforms.
    let grace = guard / 3.0;
    let source_grace = grace / placement.scale();
    let flattening = flattening - drawing.error * placement.scale();
    PlotError::require(flattening > 0.0, "tolerance", "larger than the drawing's own error")?;

    let mut flattener = Flattener::new(flattening)?;
    let mut result = Plot::new(placement.page, options.tolerance);
    let mut sorter = LayerSorter::new(drawing, options.layers);
    let mut strokes = Polylines::new();
    let mut points = 0;
    for (index, shape) in drawing.shapes.iter().enumerate() {
        if index % 256 == 0 {
            progress(index as f64 / drawing.shapes.len() as f64);
        }
        let Some((mut outline, color)) =
            on_source_page(shape, drawing, options, source_grace, &mut result.warnings)
        else {
            continue;
        };
        outline.apply_affine(placement.transform);
        if options.layout.crop
            && let Some(inside) = crop(&outline, placement.area, grace)
        {
            result.warnings.add(WarningKind::Cropped);
            outline = inside;
        }
        if outline.is_empty() {
            continue;
        }
        check_precision(shape, placement.transform, guard / 2.0)?;
        strokes.clear();
        flattener.flatten_outline(&outline, &mut strokes)?;
        if options.layout.crop {
            let Rect { x0, y0, x1, y1 } = placement.area;
            strokes.map_points(|point| Point::new(point.x.clamp(x0, x1), point.y.clamp(y0, y1)));
        }
        points += strokes.points().len();
        if points > PlotError::MAX_POINTS {
            return Err(PlotError::TooManyPoints);
        }
        sorter.add(shape.layer, color, &strokes);
    }
    result.layers = sorter.finish();
    result.slack = rounding;
    if result.layers.is_empty() {
        result.warnings.add(WarningKind::NoInk);
    }
    Ok(result)
}

/// What a pen draws of a shape on the drawing's own page, and in which colour.
fn on_source_page(
    shape: &Shape,
    drawing: &Drawing,
    options: &PlotOptions,
    grace: f64,
    warnings: &mut Warnings,
) -> Option<(Outline, Color)> {
    let color = match (&shape.style.stroke, &shape.style.fill) {
        (Some(stroke), _) => stroke.paint.color,
        (None, Some(fill)) => Some(fill.paint.color).filter(|_| options.fill == FillMode::Outline)?,
        (None, None) if options.unpainted => Color::BLACK,
        (None, None) => {
            warnings.add(WarningKind::Unpainted);
            return None;
        }
    };
    if !shape.clips.is_empty() {
        warnings.add(WarningKind::Clip);
    }
    let mut outline = match &shape.style.stroke {
        Some(stroke) => {
            if !stroke.dashes.is_empty() {
                warnings.add(WarningKind::Dashes);
            }
            shape.outline.clone()
        }
        None => without_dots(&shape.outline),
    };
    outline.apply_affine(shape.transform);
    if options.layout.crop
        && let Some(inside) = crop(&outline, drawing.page.to_rect(), grace)
    {
        warnings.add(WarningKind::Cropped);
        outline = inside;
    }
    Some((outline, color))
}

/// Only a stroke makes a dot of a subpath with no length.
fn without_dots(outline: &Outline) -> Outline {
    let mut kept = Outline::new();
    for subpath in outline.subpaths() {
        if subpath.segments().any(|segment| segment.start_direction().is_some()) {
            kept.push_subpath(subpath);
        }
    }
    kept
}

/// Refuses a shape whose transforms may have rounded a point by more than `allowed`.
fn check_precision(shape: &Shape, placement: Affine, allowed: f64) -> Result<(), PlotError> {
    let reach = |affine: Affine, from: f64| {
        let [a, b, c, d, e, f] = affine.as_coeffs().map(f64::abs);
        (a + c).max(b + d) * from + e.max(f)
    };
    let Rect { x0, y0, x1, y1 } = shape.outline.control_bounds().unwrap_or_default();
    let own = [x0, y0, x1, y1].into_iter().map(f64::abs).fold(0.0, f64::max);
    // Parsing, two transforms and a cut round a few times each.
    let error = 16.0 * f64::EPSILON * reach(placement, reach(shape.transform, own));
    if error <= allowed {
        Ok(())
    } else {
        Err(PlotError::ToleranceTooFine { finest: 2.0 * error / GUARD_SHARE })
    }
}
