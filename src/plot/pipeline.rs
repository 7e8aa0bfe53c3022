//! The stages from a drawing to a plot.

use std::ops::ControlFlow;

use kurbo::{Point, Size};

use super::budget::ErrorBudget;
use super::cut::{CutLayer, compensate, fill_enclosed, order_inner_first};
use super::diagnostics::hints::{faint_fills, hints};
use super::diagnostics::locator::Locator;
use super::error::Progress;
use super::geometry::flatten::Flattening;
use super::geometry::strokes::Strokes;
use super::layers::collect::{CurveLayer, collect_layers};
use super::layers::index::LayerIndex;
use super::paint::marks::{Canvas, marks};
use super::paint::paint_options::PaintOptions;
use super::paint::painter::Painter;
use super::paint::weld::weld;
use super::place::pages::Pages;
use super::place::place;
use super::route::{Unjoined, route};
use super::tool::overcut_all;
use super::trim::Trimmer;
use super::{Plot, PlotError, PlotLayer, PlotOptions};
use crate::drawing::{Drawing, WarningKind, Warnings};

/// The fraction of the work that is done when all marks have their strokes.
const PAINTED_FRACTION: f64 = 0.6;

/// Turns a drawing into pen strokes that keep the tolerance. The route starts at the page's bottom
/// left corner, where most machines have their zero.
pub fn plot(drawing: &Drawing, options: &PlotOptions) -> Result<Plot, PlotError> {
    plot_with_progress(drawing, options, &|_| {})
}

/// Like [`plot`], and now and then calls `progress` with the fraction of the work that is done, from 0
/// to 1.
pub fn plot_with_progress(
    drawing: &Drawing,
    options: &PlotOptions,
    progress: &(dyn Fn(f64) + Sync),
) -> Result<Plot, PlotError> {
    let bottom_left = |page: Size| Point::new(0.0, page.height);
    plot_from_home(drawing, options, &bottom_left, &|fraction| {
        progress(fraction);
        ControlFlow::Continue(())
    })
}

/// Like [`plot_with_progress`], with a route that starts at the machine's home. `home` gives that
/// point for a page of the plot's size, as `output::machine_zero` does.
///
/// `progress` is called on this thread only. If it answers `Break`, the plot ends with
/// [`PlotError::Cancelled`].
pub fn plot_from_home(
    drawing: &Drawing,
    options: &PlotOptions,
    home: &dyn Fn(Size) -> Point,
    progress: &dyn Fn(f64) -> ControlFlow<()>,
) -> Result<Plot, PlotError> {
    options.check()?;
    let progress = &|fraction| match progress(fraction) {
        ControlFlow::Continue(()) => Ok(()),
        ControlFlow::Break(()) => Err(PlotError::Cancelled),
    };

    // Place the drawing, and paint and trim its shapes into layers of true curves.
    let mut layer_index = LayerIndex::new(drawing, options);
    let paint_options = layer_index.paint_options(options);

    let pages = &place(drawing, options, &paint_options)?;
    let budget = ErrorBudget::new(options, drawing.deviation * pages.placement.scale())?;
    let (mut layers, mut warnings) =
        paint_and_trim(drawing, &paint_options, pages, budget, progress)?;
    layer_index.add(&layers, drawing);
    // A layer's number and colour are known only once it is painted, so a fill that is set by those
    // takes a second run.
    let settled = layer_index.paint_options(options);
    if settled != paint_options {
        (layers, warnings) = paint_and_trim(drawing, &settled, pages, budget, progress)?;
        layer_index.add(&layers, drawing);
    }

    // Choose and order the layers, flatten them, and prepare their cuts.
    let flattening = Flattening {
        area: pages.area,
        budget,
        mode: options.mode,
    };
    let has_loose_edges =
        options.route.inner_first && drawing.shapes.iter().any(|shape| shape.style.encloses);
    let locator = Locator::new(drawing, pages.placement.transform);
    let mut cuts = Vec::new();
    let mut points = 0;
    for mut layer in layer_index.arrange(layers, &options.plan)? {
        progress(PAINTED_FRACTION)?;
        layer.header.unrouted = flattening.polylines(&layer.curves, points)?;
        points += layer.header.unrouted.points().len();
        cuts.push(compensate(
            layer,
            &options.route,
            has_loose_edges,
            budget,
            locator,
            &mut warnings,
        )?);
    }
    if options.route.inner_first {
        let keeps_pens = options.plan.group_pens || !options.palette.is_empty();
        cuts = order_inner_first(cuts, keeps_pens, budget.tolerance, locator, &mut warnings)?;
    }

    // Route each layer from where the one before it ended.
    let mut plot = Plot::new(pages.placement.page, options.tolerance);
    let mut at = home(plot.page);
    PlotError::require(at.is_finite(), "home", "finite")?;
    let count = cuts.len();
    for (index, layer) in cuts.into_iter().enumerate() {
        let progress = |fraction| {
            progress(
                PAINTED_FRACTION
                    + (1.0 - PAINTED_FRACTION) * (index as f64 + fraction) / count as f64,
            )
        };
        progress(0.0)?;
        plot.layers
            .push(route_layer(layer, &mut at, options, flattening, &progress)?);
    }
    plot.layers
        .retain(|layer| !layer.strokes.is_empty() && layer.settings.skip != Some(true));
    if plot.layers.is_empty() {
        warnings.add(WarningKind::NoInk);
    }
    plot.slack = budget.output_reserve;
    plot.warnings = warnings;
    Ok(plot)
}

/// Lists the drawing's marks, paints and trims them, and collects the strokes into layers. Each
/// mark is trimmed as soon as it is painted, so that only what shows is ever kept.
fn paint_and_trim(
    drawing: &Drawing,
    paint_options: &PaintOptions,
    pages: &Pages,
    budget: ErrorBudget,
    progress: Progress<'_>,
) -> Result<(Vec<CurveLayer>, Warnings), PlotError> {
    let mut warnings = Warnings::new();
    hints(drawing, &paint_options.job, &mut warnings);
    let accuracy = budget.area_step / pages.placement.scale();
    let marks = marks(
        &drawing.shapes,
        paint_options,
        Canvas::new(pages.source, accuracy),
        &mut warnings,
    )?;
    faint_fills(&marks, paint_options, &mut warnings);
    let mut marks = weld(marks, paint_options, accuracy)?;
    fill_enclosed(
        &mut marks,
        paint_options,
        pages.placement.transform,
        budget,
        Locator::new(drawing, pages.placement.transform),
        &mut warnings,
    );
    let painter = Painter {
        paint_options,
        pages,
        budget,
    };
    painter.check(&marks)?;
    let trimmer = Trimmer::new(&marks, pages, budget)?.with_covers(&marks)?;
    let report = |fraction| progress(PAINTED_FRACTION * fraction);
    let layers = collect_layers(
        drawing,
        &paint_options.job,
        marks,
        &mut warnings,
        &report,
        |mark, order, painted, warnings| {
            painter.paint(mark, painted)?;
            trimmer.trim(&mark.shape, order, painted, warnings)
        },
    )?;
    Ok((layers, warnings))
}

/// Routes each group of a layer's strokes in turn, for a pen that is `at` a point, and shapes them
/// for the tool.
fn route_layer(
    layer: CutLayer,
    at: &mut Point,
    options: &PlotOptions,
    mut flattening: Flattening,
    progress: Progress<'_>,
) -> Result<PlotLayer, PlotError> {
    let CutLayer {
        mut header,
        fills,
        cuts,
        is_changed,
        ..
    } = layer;
    // A kerf may take a cut over the margins.
    flattening
        .area
        .take_if(|_| header.settings.kerf_radius() > 0.0);
    let mut strokes = Strokes::default();
    for curves in [fills]
        .into_iter()
        .chain(cuts)
        .filter(|curves| curves.len() > 0)
    {
        // If cutting left the curves alone, their polylines are in `unrouted` already.
        let own_lines = is_changed
            .then(|| flattening.polylines(&curves, strokes.lines.points().len()))
            .transpose()?;
        let unjoined = Unjoined::new(
            own_lines.as_ref().unwrap_or(&header.unrouted),
            curves,
            options.keep_curves,
            flattening.budget,
        );
        strokes.append(overcut_all(
            route(unjoined, *at, &options.route, progress)?,
            options.route.overcut,
        ));
        *at = strokes.lines.points().last().copied().unwrap_or(*at);
    }
    header.set_strokes(strokes);
    Ok(header)
}
