//! Prepares a layer's curves for cutting: kerf compensation, tabs, and an order in which nothing
//! comes loose too soon. See `docs/cutting.md`, "Parts".

mod contours;
mod enclosed;
mod kerf;
mod loose_parts;
mod sheet;
mod tabs;

pub(super) use enclosed::fill_enclosed;
pub(super) use loose_parts::order_inner_first;
pub(super) use sheet::CutLayer;

use self::contours::{Contours, dangling, without_short};
use super::budget::ErrorBudget;
use super::diagnostics::locator::Locator;
use super::geometry::curves::Curves;
use super::layers::collect::CurveLayer;
use super::route::dedupe_curves;
use super::{PlotError, RouteOptions};
use crate::drawing::Warnings;

/// Applies the options that change a layer's curves, in this order: dropping short strokes, kerf,
/// tabs, and drawing shared edges once.
///
/// `has_loose_edges` says that the lines were meant to form contours, as in a CAD drawing. Gaps
/// between them then get a warning even if only the order of cuts depends on them.
pub(super) fn compensate(
    layer: CurveLayer,
    options: &RouteOptions,
    has_loose_edges: bool,
    budget: ErrorBudget,
    locator: Locator<'_>,
    warnings: &mut Warnings,
) -> Result<CutLayer, PlotError> {
    let CurveLayer {
        header,
        rank,
        mut curves,
        fills: fill_ranges,
        ..
    } = layer;
    let locator = locator.on_layer(header.source);
    let settings = header.settings;
    let tab_count = settings.tabs.unwrap_or(0);
    let has_contours = settings.kerf_radius() > 0.0 || tab_count > 0;
    let gap = options.join.unwrap_or(budget.tolerance);
    // Fill lines cut nothing out, so set them aside before contours are looked for.
    let mut fills = Curves::default();
    if !fill_ranges.is_empty() && (has_contours || options.inner_first) {
        let mut is_fill = vec![false; curves.len()];
        fill_ranges
            .into_iter()
            .for_each(|range| is_fill[range].fill(true));
        let all = std::mem::take(&mut curves);
        all.iter().zip(is_fill).for_each(|(stroke, is_fill)| {
            if is_fill { &mut fills } else { &mut curves }.push_stroke(stroke)
        });
    }
    if options.min_length > 0.0 {
        [curves, fills] = [curves, fills]
            .map(|some| without_short(&some, options.min_length, gap, locator, warnings));
    }
    let mut tabs = Curves::default();
    if has_contours {
        let mut contours = Contours::new(&curves, gap, budget, locator, warnings);
        if settings.kerf_radius() > 0.0 {
            kerf::compensate(
                &mut contours,
                settings.kerf_radius(),
                budget,
                locator,
                warnings,
            )?;
        }
        curves = contours.to_curves();
        if tab_count > 0 {
            PlotError::require(
                settings.tab_length() > gap,
                "tab width",
                "more than the gap to join",
            )?;
            tabs = tabs::place(&contours, tab_count.into(), settings.tab_length(), locator)?;
            curves = tabs::cut_around(&curves, &tabs, budget)?;
        }
    } else if options.inner_first && has_loose_edges {
        // This is called only for its warnings.
        dangling(&curves, gap, locator, warnings);
    }
    if options.dedupe {
        [curves, fills] = [curves, fills].map(|some| dedupe_curves(&some, budget.dedupe));
    }
    let is_changed =
        has_contours || options.dedupe || options.inner_first || options.min_length > 0.0;
    Ok(CutLayer {
        header,
        rank,
        fills,
        cuts: vec![curves],
        tabs,
        is_changed,
    })
}
