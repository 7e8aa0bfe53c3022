//! The stages from a drawing to a plot, and the budget that they share.

use std::num::NonZeroU32;

use kurbo::{Affine, Point, Rect};

use super::inker::{FINE_SHARE, Inker};
use super::layers::LayerSorter;
use super::marks::{Mark, Marker};
use super::route::{Allowance, DEDUPE_SHARE, route};
use super::{Covers, LayerMode, Placement, Plot, PlotError, PlotOptions, RouteOptions};
use crate::drawing::{Color, Drawing, Shape, WarningKind, Warnings};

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
    let rounding = options.slack.unwrap_or(options.tolerance * DEFAULT_ROUNDING_SHARE);
    let flattening = options.tolerance - guard - rounding;
    PlotError::require(
        rounding >= 0.0 && flattening > 0.0,
        "tolerance",
        "larger than the output's rounding",
    )?;

    PlotError::require_positive(options.hatch.spacing, "hatch spacing")?;
    PlotError::require(
        options.hatch.inset >= 0.0 && options.hatch.inset.is_finite(),
        "inset",
        "finite and not negative",
    )?;

    let placement =
        options.layout.place(drawing.page, |transform| ink_bounds(drawing, options, transform))?;
    let mut result = Plot::new(placement.page, options.tolerance);
    let marks = marks(drawing, options, flattening * FINE_SHARE / placement.scale(), &mut result.warnings)?;
    // Dashes are placed only so well, and so are the edges of wide strokes.
    let has_dashes = drawing
        .shapes
        .iter()
        .any(|shape| shape.style.stroke.as_ref().is_some_and(|stroke| !stroke.dashes.is_empty()));
    let budget =
        flattening * if has_dashes { 1.0 - FINE_SHARE } else { 1.0 } - drawing.error * placement.scale();
    PlotError::require(budget > 0.0, "tolerance", "larger than the drawing's own error")?;
    let RouteOptions { join, overcut, dedupe, .. } = options.route;
    PlotError::require(
        join.unwrap_or(0.0) >= 0.0 && overcut >= 0.0 && (join.unwrap_or(0.0) + overcut).is_finite(),
        "gap to join and the overcut",
        "finite and not negative",
    )?;
    let allowance = Allowance {
        tolerance: options.tolerance,
        budget,
        spent: if dedupe { budget * DEDUPE_SHARE } else { budget },
    };
    // Each of x and y may be pulled onto the page by a third of the guard, and its other half is for the transforms.
    let mut inker = Inker::new(
        options,
        drawing.page.to_rect(),
        placement,
        options.layout.crop,
        allowance.spent,
        guard / 3.0,
    )?;

    let mut fill_lines = 0_usize;
    for mark in &marks {
        if !options.layout.crop
            || mark.shape.outline.control_bounds().is_some_and(|bounds| {
                mark.shape.transform.transform_rect_bbox(bounds).overlaps(drawing.page.to_rect())
            })
        {
            check_precision(mark.shape, placement.transform, guard / 2.0)?;
        }
        fill_lines = fill_lines.saturating_add(inker.fill_lines(mark)?);
        if fill_lines > PlotError::MAX_FILL_LINES {
            return Err(PlotError::TooManyFillLines);
        }
    }
    let covers = options
        .hide_covered
        .then(|| marks.iter().map(|mark| inker.cover(mark)).collect::<Result<_, _>>().map(Covers::new))
        .transpose()?;

    let mut sorter =
        LayerSorter::new(drawing, if options.palette.is_empty() { options.layers } else { LayerMode::Color });
    let mut points = 0;
    for (order, mark) in marks.iter().enumerate() {
        if order % 16 == 0 {
            progress(0.6 * order as f64 / marks.len() as f64);
        }
        let (strokes, is_exact) = inker.ink(mark, covers.as_ref().map(|covers| (covers, order)))?;
        points += strokes.points().len();
        if points > PlotError::MAX_POINTS {
            return Err(PlotError::TooManyPoints);
        }
        sorter.add(mark.shape.layer, nearest(&options.palette, mark.paint.color), &strokes, is_exact);
    }
    drop((covers, marks));
    let mut layers = sorter.finish();
    if !options.palette.is_empty() {
        for (layer, _) in &mut layers {
            layer.pen = NonZeroU32::MIN.saturating_add(
                options.palette.iter().position(|&pen| pen == layer.color).unwrap_or(0) as u32,
            );
        }
        layers.sort_by_key(|(layer, _)| layer.pen);
    }
    // The pen starts at the machine's usual zero.
    let (home, count) = (Point::new(0.0, result.page.height), layers.len());
    for (index, (mut layer, is_exact)) in layers.into_iter().enumerate() {
        progress(0.6 + 0.4 * index as f64 / count as f64);
        let start =
            result.layers.last().and_then(|last| last.strokes.points().last().copied()).unwrap_or(home);
        let routed = route(&layer.strokes, &is_exact, start, &options.route, allowance);
        layer.unrouted = std::mem::replace(&mut layer.strokes, routed);
        result.layers.push(layer);
    }
    result.slack = rounding;
    result.warnings.merge(inker.warnings);
    if result.layers.is_empty() {
        result.warnings.add(WarningKind::NoInk);
    }
    Ok(result)
}

/// The pen that looks most like `color`, or with no pens the colour itself.
fn nearest(palette: &[Color], color: Color) -> Color {
    palette.iter().copied().min_by(|a, b| a.distance(color).total_cmp(&b.distance(color))).unwrap_or(color)
}

fn marks<'a>(
    drawing: &'a Drawing,
    options: &'a PlotOptions,
    accuracy: f64,
    warnings: &mut Warnings,
) -> Result<Vec<Mark<'a>>, PlotError> {
    let (mut marker, mut marks) = (Marker { options, accuracy, dashes: 0.0, warnings }, Vec::new());
    drawing.shapes.iter().try_for_each(|shape| marker.add(shape, &mut marks))?;
    Ok(marks)
}

/// The bounds of what shows on the drawing's page, under `transform`. The scale is not known yet, so what has to
/// be flattened for this is flattened to a small share of the drawing's size.
fn ink_bounds(
    drawing: &Drawing,
    options: &PlotOptions,
    transform: Affine,
) -> Result<Option<Rect>, PlotError> {
    let placement = Placement { page: drawing.page, area: drawing.page.to_rect(), transform };
    let all = drawing.bounds().unwrap_or_default();
    let size = if options.layout.crop { all.intersect(placement.area) } else { all }
        .size()
        .max_side()
        .max(1e-6 * drawing.page.max_side());
    let budget = 1e-4 * size * placement.scale();
    let mut inker =
        Inker::new(options, drawing.page.to_rect(), placement, false, budget, budget * GUARD_SHARE)?;
    let mut bounds = None;
    for mark in marks(drawing, options, 1e-4 * size * FINE_SHARE, &mut Warnings::new())? {
        bounds = inker.bounds(&mark)?.into_iter().chain(bounds).reduce(|a, b| a.union(b));
    }
    Ok(bounds)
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
