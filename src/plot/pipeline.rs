//! The stages from a drawing to a plot.

use std::num::NonZeroU32;
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

use kurbo::{Affine, Point, Rect};

use super::budget::{Budget, FINE_SHARE, GUARD_SHARE};
use super::hints::hints;
use super::inker::Inker;
use super::layers::{Inked, LayerSorter};
use super::mark::Mark;
use super::marks::{Page, marks};
use super::route::route;
use super::{Covers, LayerMode, Placement, Plot, PlotError, PlotOptions};
use crate::drawing::{Color, Drawing, WarningKind, Warnings};
use crate::parallel::Threads;

/// The share of the work that is done when all marks have their strokes.
const INKED: f64 = 0.6;

/// Turns a drawing into pen strokes that keep the tolerance.
pub fn plot(drawing: &Drawing, options: &PlotOptions) -> Result<Plot, PlotError> {
    plot_with_progress(drawing, options, &|_| {})
}

/// Like [`plot`], and now and then calls `progress` with the share of the work that is done, from 0
/// to 1.
pub fn plot_with_progress(
    drawing: &Drawing,
    options: &PlotOptions,
    progress: &(dyn Fn(f64) + Sync),
) -> Result<Plot, PlotError> {
    options.check()?;
    let placement = options.layout.place(drawing.page, |transform| {
        ink_bounds(drawing, options, transform)
    })?;
    let budget = Budget::new(options, drawing, placement.scale())?;
    let mut result = Plot::new(placement.page, options.tolerance);
    result.slack = budget.slack;
    hints(drawing, options, &mut result.warnings);

    let window = options.layout.crop.then_some(drawing.page.to_rect());
    let marks = marks(
        &drawing.shapes,
        options,
        Page::new(window, budget.marks / placement.scale()),
        &mut result.warnings,
    )?;
    // Each of x and y may be pulled onto the page by a third of the guard, and its other half is
    // for the transforms.
    let page = drawing.page.to_rect();
    let crops = options.layout.crop;
    let mut inker = Inker::new(
        options,
        page,
        placement,
        crops,
        budget.flattening,
        budget.guard / 3.0,
    )?;
    let mut fill_lines = 0_usize;
    for mark in &marks {
        check_precision(
            mark,
            placement.transform,
            crops.then_some(page),
            budget.guard / 2.0,
        )?;
        fill_lines = fill_lines.saturating_add(inker.fill_lines(mark)?);
        if fill_lines > PlotError::MAX_FILL_LINES {
            return Err(PlotError::TooManyFillLines);
        }
    }

    let by = if options.palette.is_empty() {
        options.layers
    } else {
        LayerMode::Color
    };
    let mut sorter = LayerSorter::new(drawing, by);
    ink(marks, options, inker, &mut |inked, done| {
        progress(INKED * done);
        result.warnings.merge(sorter.add(inked));
    })?;
    let mut layers = sorter.finish();
    if !options.palette.is_empty() {
        for (layer, _) in &mut layers {
            let before = options
                .palette
                .iter()
                .position(|&pen| pen == layer.color)
                .unwrap_or(0);
            layer.pen = NonZeroU32::MIN.saturating_add(before as u32);
        }
        layers.sort_by_key(|(layer, _)| layer.pen);
    }

    // The pen starts at the machine's usual zero.
    let mut at = Point::new(0.0, result.page.height);
    let count = layers.len();
    for (index, (mut layer, is_exact)) in layers.into_iter().enumerate() {
        progress(INKED + (1.0 - INKED) * index as f64 / count as f64);
        let routed = route(&layer.strokes, &is_exact, at, &options.route, budget);
        at = routed.points().last().copied().unwrap_or(at);
        layer.unrouted = std::mem::replace(&mut layer.strokes, routed);
        result.layers.push(layer);
    }
    if result.layers.is_empty() {
        result.warnings.add(WarningKind::NoInk);
    }
    Ok(result)
}

/// Hands the strokes of all marks to `take` in paint order, with the share of them that is done.
fn ink(
    marks: Vec<Mark<'_>>,
    options: &PlotOptions,
    mut inker: Inker<'_>,
    take: &mut dyn FnMut(Inked, f64),
) -> Result<(), PlotError> {
    let clips = inker.clips(&marks)?;
    let covers = options
        .hide_covered
        .then(|| {
            marks
                .iter()
                .map(|mark| inker.cover(mark, &clips))
                .collect::<Result<_, _>>()
                .map(Covers::new)
        })
        .transpose()?;
    let points = AtomicUsize::new(0);
    let work = |run: Range<usize>| {
        let mut inker = inker.clone();
        let mut inked = Inked::default();
        let done = run.end as f64 / marks.len() as f64;
        for (order, mark) in run.clone().zip(&marks[run]) {
            if points.load(Ordering::Relaxed) + inked.strokes.points().len() > PlotError::MAX_POINTS
            {
                break;
            }
            let covers = covers.as_ref().map(|covers| (covers, order));
            let is_exact = inker.ink(mark, &clips, covers, &mut inked.strokes)?;
            inked.end_mark(
                mark.shape.layer,
                nearest(&options.palette, mark.paint.color),
                is_exact,
            );
        }
        let own = inked.strokes.points().len();
        PlotError::check_points(points.fetch_add(own, Ordering::Relaxed) + own)?;
        inked.warnings = inker.warnings;
        Ok((inked, done))
    };
    let size = (marks.len() / 64).clamp(1, 512);
    Threads::available().in_order(marks.len(), size, work, |run| {
        run.map(|(inked, done)| take(inked, done))
    })
}

/// The pen that looks most like `color`, or with no pens the colour itself.
fn nearest(palette: &[Color], color: Color) -> Color {
    palette
        .iter()
        .copied()
        .min_by(|a, b| a.distance(color).total_cmp(&b.distance(color)))
        .unwrap_or(color)
}

/// The bounds of what shows on the drawing's page, under `transform`. The scale is not known yet,
/// so what has to be flattened for this is flattened to a small share of the drawing's size.
fn ink_bounds(
    drawing: &Drawing,
    options: &PlotOptions,
    transform: Affine,
) -> Result<Option<Rect>, PlotError> {
    let placement = Placement {
        page: drawing.page,
        area: drawing.page.to_rect(),
        transform,
    };
    let all = drawing.bounds().unwrap_or_default();
    let size = if options.layout.crop {
        all.intersect(placement.area)
    } else {
        all
    }
    .size()
    .max_side()
    .max(1e-6 * drawing.page.max_side());
    let budget = 1e-4 * size * placement.scale();
    let mut inker = Inker::new(
        options,
        drawing.page.to_rect(),
        placement,
        false,
        budget,
        budget * GUARD_SHARE,
    )?;
    let mut bounds = None;
    let marks = marks(
        &drawing.shapes,
        options,
        Page::new(
            options.layout.crop.then_some(placement.area),
            1e-4 * size * FINE_SHARE,
        ),
        &mut Warnings::new(),
    )?;
    let clips = inker.clips(&marks)?;
    for mark in &marks {
        bounds = inker
            .bounds(mark, &clips)?
            .into_iter()
            .chain(bounds)
            .reduce(|a, b| a.union(b));
    }
    Ok(bounds)
}

/// Refuses a mark whose transforms may have rounded a point by more than `allowed`, unless it is
/// outside `page`.
fn check_precision(
    mark: &Mark<'_>,
    placement: Affine,
    page: Option<Rect>,
    allowed: f64,
) -> Result<(), PlotError> {
    let reach = |affine: Affine, from: f64| {
        let [a, b, c, d, e, f] = affine.as_coeffs().map(f64::abs);
        (a + c).max(b + d) * from + e.max(f)
    };
    let shape = &mark.shape;
    let bounds @ Rect { x0, y0, x1, y1 } = mark.outline().control_bounds().unwrap_or_default();
    let own = [x0, y0, x1, y1]
        .into_iter()
        .map(f64::abs)
        .fold(0.0, f64::max);
    // Parsing, two transforms and a cut round a few times each.
    let error = 16.0 * f64::EPSILON * reach(placement, reach(shape.transform, own));
    if error <= allowed
        || page.is_some_and(|page| !shape.transform.transform_rect_bbox(bounds).overlaps(page))
    {
        Ok(())
    } else {
        Err(PlotError::ToleranceTooFine {
            finest: 2.0 * error / GUARD_SHARE,
        })
    }
}
