//! Puts a drawing on the output page, which may depend on where its ink is.

pub(super) mod layout;
pub(super) mod pages;

use kurbo::{Affine, Rect, Vec2};

use self::pages::Pages;
use super::budget::ErrorBudget;
use super::geometry::region::overlap;
use super::paint::mark::Role;
use super::paint::marks::{Canvas, marks};
use super::paint::paint_options::PaintOptions;
use super::paint::painter::Painted;
use super::trim::Trimmer;
use super::{Placement, PlotError, PlotOptions};
use crate::drawing::{Drawing, Warnings};

/// Works out the layout, and the edges that ink must keep within.
pub(super) fn place(
    drawing: &Drawing,
    options: &PlotOptions,
    paint_options: &PaintOptions,
) -> Result<Pages, PlotError> {
    let mut placement = options.layout.place(drawing.page, |transform| {
        ink_bounds(drawing, paint_options, transform)
    })?;
    // Cuts reach half the kerf beyond the drawing, so an anchored drawing moves in by that much.
    let kerf_radius = options
        .plan
        .layers
        .iter()
        .map(|layer| layer.1.kerf_radius())
        .fold(options.plan.job.kerf_radius(), f64::max);
    if let Some(anchor) = options.layout.anchor {
        placement.transform = placement
            .transform
            .then_translate((Vec2::new(1.0, 1.0) - anchor * 2.0) * kerf_radius);
    }
    Ok(Pages::new(drawing.page.to_rect(), placement, options))
}

/// Returns the bounds of what shows on the drawing's page, under `transform`. They are exact for
/// lines. The final scale is not known yet, so wide strokes are made within a small fraction of the
/// drawing's size.
fn ink_bounds(
    drawing: &Drawing,
    paint_options: &PaintOptions,
    transform: Affine,
) -> Result<Option<Rect>, PlotError> {
    let placement = Placement {
        page: drawing.page,
        area: drawing.page.to_rect(),
        transform,
    };
    let pages = Pages::with_no_margins(placement.area, placement, &paint_options.job);
    let all = drawing.bounds().unwrap_or_default();
    let size = pages
        .source
        .map_or(all, |page| all.intersect(page))
        .size()
        .max_side()
        .max(1e-6 * drawing.page.max_side());
    let budget = ErrorBudget::rough(1e-4 * size * placement.scale());
    let warnings = &mut Warnings::new();
    let marks = marks(
        &drawing.shapes,
        paint_options,
        Canvas::new(pages.source, budget.area_step / placement.scale()),
        warnings,
    )?;
    let trimmer = Trimmer::new(&marks, &pages, budget)?;
    let mut bounds = None;
    for mark in &marks {
        let own = match mark.role {
            Role::CoverOnly => None,
            Role::Line | Role::Border => {
                let mut painted = Painted {
                    lines: transform * mark.shape.transform * mark.outline(),
                    ..Painted::default()
                };
                trimmer.trim(&mark.shape, 0, &mut painted, warnings)?;
                painted.lines.bounds()
            }
            Role::Area(_) => {
                let whole = pages
                    .place_area(mark.outline(), mark.shape.transform)
                    .bounds();
                let clipped = whole.and_then(|whole| trimmer.within_clips(&mark.shape, whole));
                clipped.and_then(|clipped| overlap(clipped, pages.shown().unwrap_or(clipped)))
            }
        };
        bounds = own.into_iter().chain(bounds).reduce(|a, b| a.union(b));
    }
    Ok(bounds)
}
