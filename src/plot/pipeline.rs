//! The stages from a drawing to a plot.

use kurbo::Point;

use super::flatten::Flattening;
use super::hints::hints;
use super::layers::{CurveLayer, collect_layers};
use super::overcut::overcut_all;
use super::paint::marks::{Page, marks};
use super::paint::painter::Painter;
use super::place::place;
use super::route::{Loose, dedupe_curves, route};
use super::shares::Shares;
use super::trim::Trimmer;
use super::{Plot, PlotError, PlotOptions};
use crate::drawing::{Drawing, WarningKind};

/// The share of the work that is done when all marks have their strokes.
const DRAWN: f64 = 0.6;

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

    // Place.
    let pages = &place(drawing, options)?;
    let scale = pages.placement.scale();
    let shares = Shares::new(options, drawing.deviation * scale)?;
    let mut plot = Plot::new(pages.placement.page, options.tolerance);
    plot.slack = shares.slack;
    hints(drawing, options, &mut plot.warnings);

    // Paint and trim, one mark at a time.
    let marks = marks(
        &drawing.shapes,
        options,
        Page::new(pages.source, shares.area / scale),
        &mut plot.warnings,
    )?;
    let painter = Painter {
        options,
        pages,
        shares,
    };
    painter.check(&marks)?;
    let trimmer = Trimmer::new(&marks, pages, shares)?.with_covers(&marks)?;
    let report = |share| progress(DRAWN * share);
    let layers = collect_layers(
        drawing,
        options,
        marks,
        &mut plot.warnings,
        &report,
        move |mark, order, painted, warnings| {
            painter.paint(mark, painted)?;
            trimmer.trim(&mark.shape, order, painted, warnings)
        },
    )?;

    // Route and shape for the tool, one layer at a time. The pen starts at the machine's usual
    // zero.
    let flattening = Flattening {
        pages,
        shares,
        mode: options.mode,
    };
    let mut at = Point::new(0.0, plot.page.height);
    let mut points = 0;
    let count = layers.len();
    for CurveLayer {
        heading: mut layer,
        mut curves,
    } in layers
    {
        progress(DRAWN + (1.0 - DRAWN) * plot.layers.len() as f64 / count as f64);
        layer.unrouted = flattening.polylines(&curves, points)?;
        let mut changed = None;
        if options.route.dedupe {
            curves = dedupe_curves(&curves, shares.dedupe);
            changed = Some(flattening.polylines(&curves, points)?);
        }
        let loose = Loose::new(
            changed.as_ref().unwrap_or(&layer.unrouted),
            curves,
            options.keep_curves,
            shares,
        );
        let strokes = overcut_all(route(loose, at, &options.route), options.route.overcut);
        at = strokes.lines.points().last().copied().unwrap_or(at);
        points += layer.unrouted.points().len();
        layer.set_strokes(strokes);
        plot.layers.push(layer);
    }
    if plot.layers.is_empty() {
        plot.warnings.add(WarningKind::NoInk);
    }
    Ok(plot)
}
