//! Puts a drawing on the output page, which may depend on where its ink is.

use kurbo::{Affine, Rect};

use super::pages::Pages;
use super::paint::mark::Role;
use super::paint::marks::{Page, marks};
use super::paint::painter::Painted;
use super::region::overlap;
use super::shares::Shares;
use super::trim::Trimmer;
use super::{Placement, PlotError, PlotOptions};
use crate::drawing::{Drawing, Warnings};

pub(super) fn place(drawing: &Drawing, options: &PlotOptions) -> Result<Pages, PlotError> {
    let placement = options.layout.place(drawing.page, |transform| {
        ink_bounds(drawing, options, transform)
    })?;
    Ok(Pages::new(drawing.page.to_rect(), placement, options))
}

/// The bounds of what shows on the drawing's page, under `transform`. They are exact for lines. The
/// scale is not known yet, so wide strokes are made within a small share of the drawing's size.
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
    let pages = Pages::with_no_margins(placement.area, placement, options);
    let all = drawing.bounds().unwrap_or_default();
    let size = pages
        .source
        .map_or(all, |page| all.intersect(page))
        .size()
        .max_side()
        .max(1e-6 * drawing.page.max_side());
    let shares = Shares::rough(1e-4 * size * placement.scale());
    let warnings = &mut Warnings::new();
    let marks = marks(
        &drawing.shapes,
        options,
        Page::new(pages.source, shares.area / placement.scale()),
        warnings,
    )?;
    let trimmer = Trimmer::new(&marks, &pages, shares)?;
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
