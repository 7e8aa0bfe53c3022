//! Kerf compensation: offsets each contour into the waste by half the width of the cut.

use std::collections::HashSet;

use kurbo::{Join, Point, Rect};

use super::contours::{Contour, Contours};
use crate::Outline;
use crate::drawing::{FillRule, WarningKind, Warnings};
use crate::plot::PlotError;
use crate::plot::budget::ErrorBudget;
use crate::plot::diagnostics::locator::Locator;

/// Offsets outer contours outwards by `radius` and holes inwards, with round corners. Contours that
/// then overlap are merged, with a warning.
pub(super) fn compensate(
    contours: &mut Contours,
    radius: f64,
    budget: ErrorBudget,
    locator: Locator<'_>,
    warnings: &mut Warnings,
) -> Result<(), PlotError> {
    let mut moved = Outline::new();
    for Contour { outline, is_hole } in &contours.closed {
        let own = outline
            .offset(
                if *is_hole { -radius } else { radius },
                Join::Round,
                FillRule::NonZero,
                2.0 * budget.area_step,
            )
            .map_err(PlotError::Area)?;
        if own.is_empty() {
            warnings.add_with(WarningKind::HoleVanishes, || {
                locator.at(outline.bounds().unwrap_or_default().center())
            });
        }
        // Outer contours must wind positively and holes negatively, so that the material is where
        // the winding number is positive.
        moved.extend_from(&if (own.signed_area() < 0.0) == *is_hole {
            own
        } else {
            own.reversed()
        });
    }
    let islands = moved
        .islands_where_positive(budget.area_step)
        .map_err(PlotError::Area)?;
    let of_island = |island: crate::Island| {
        let holes = island.holes.into_iter().map(|outline| Contour {
            outline,
            is_hole: true,
        });
        [Contour {
            outline: island.outer,
            is_hole: false,
        }]
        .into_iter()
        .chain(holes)
    };
    contours.closed = islands.into_iter().flat_map(of_island).collect();
    // The offset has spent two steps of the budget, and the weld one.
    contours.remaining -= 3.0 * budget.area_step;
    warn_of_merges(
        &moved,
        &contours.closed,
        budget.tolerance,
        locator,
        warnings,
    );
    Ok(())
}

/// Warns of each offset contour that the weld has changed. The place that it names is a vertex
/// which the weld made, or else one which it removed.
fn warn_of_merges(
    moved: &Outline,
    cut: &[Contour],
    tolerance: f64,
    locator: Locator<'_>,
    warnings: &mut Warnings,
) {
    // Cells are offset so that round numbers don't lie between two.
    let cell = |value: f64| (value / tolerance + 0.37).floor() as i64;
    let key = |point: Point| [point.x, point.y].map(cell);
    let before: HashSet<_> = moved.segments().map(|segment| key(segment.end())).collect();
    let joints =
        |contour: &Contour| Vec::from_iter(contour.outline.segments().map(|segment| segment.end()));
    let after: HashSet<_> = cut.iter().flat_map(joints).map(key).collect();
    // The merged contours are those that don't come back with the same extent.
    let extent = |bounds: Rect| [bounds.x0, bounds.y0, bounds.x1, bounds.y1].map(cell);
    let extents: HashSet<_> = cut
        .iter()
        .filter_map(|contour| contour.outline.bounds())
        .map(extent)
        .collect();
    let merged = Vec::from_iter(
        moved
            .subpaths()
            .filter(|contour| !extents.contains(&extent(contour.bounds()))),
    );
    for contour in &merged {
        warnings.add_with(WarningKind::PartsMerge, || {
            let new = cut
                .iter()
                .flat_map(joints)
                .filter(|&joint| !before.contains(&key(joint)));
            let lost = merged
                .iter()
                .flat_map(|contour| contour.segments())
                .map(|segment| segment.end())
                .filter(|&joint| !after.contains(&key(joint)));
            locator.at(new.chain(lost).next().unwrap_or(contour.start()))
        });
    }
}
