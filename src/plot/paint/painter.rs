//! Turns each mark into the lines that the pen would follow, on the output page.

use kurbo::{Affine, Rect};

use super::fill::Fill;
use super::mark::{Mark, Role, ShapeRef};
use super::paint_options::PaintOptions;
use crate::Outline;
use crate::drawing::FillRule;
use crate::plot::PlotError;
use crate::plot::budget::{ErrorBudget, ROUNDING_FRACTION};
use crate::plot::place::pages::Pages;

/// The most steps that may have approximated an area before it is filled: a wide stroke, two welds
/// of its tiles, and the weld of its layer. Each spends one `area_step` of the budget. See
/// `docs/plotting.md`, "Tolerance".
const STEPS_TO_AREA: f64 = 4.0;

/// The lines of one mark, before anything cuts them.
#[derive(Default)]
pub(in crate::plot) struct Painted {
    pub lines: Outline,
    /// What they have left of the tolerance.
    pub remaining: f64,
    /// The bounds of the area that they stand for, unless they are the mark's own path.
    pub area: Option<Rect>,
}

pub(in crate::plot) struct Painter<'a> {
    pub paint_options: &'a PaintOptions,
    pub pages: &'a Pages,
    pub budget: ErrorBudget,
}

impl Painter<'_> {
    /// Refuses marks that can't keep the tolerance, or whose fills pass the limit, before any work
    /// is done.
    pub fn check(&self, marks: &[Mark<'_>]) -> Result<(), PlotError> {
        let to_page = self.pages.placement.transform;
        let mut fill_lines = 0_usize;
        for mark in marks {
            check_precision(mark, to_page, self.pages.source, self.budget.rounding / 2.0)?;
            if let Role::Area(rule) = mark.role {
                fill_lines = fill_lines.saturating_add(
                    self.fill(mark, rule)
                        .count(&(to_page * mark.shape.transform * mark.outline())),
                );
            }
            if fill_lines > PlotError::MAX_FILL_LINES {
                return Err(PlotError::TooManyFillLines);
            }
        }
        Ok(())
    }

    /// Writes the lines of a mark into `painted`, whose memory is reused.
    pub fn paint(&self, mark: &Mark<'_>, painted: &mut Painted) -> Result<(), PlotError> {
        let is_given = mark.role == Role::Line && matches!(mark.shape, ShapeRef::Given(_));
        let mut steps = if is_given { 0.0 } else { STEPS_TO_AREA };
        painted.lines.clear();
        painted.area = None;
        match mark.role {
            Role::CoverOnly => {}
            Role::Line => {
                painted.lines.extend_from(mark.outline());
                painted
                    .lines
                    .apply_affine(self.pages.placement.transform * mark.shape.transform);
            }
            Role::Border | Role::Area(_) => {
                let area = self.pages.place_area(mark.outline(), mark.shape.transform);
                painted.area = area.bounds();
                let fill = self.fill(mark, mark.area.unwrap_or_default());
                painted.lines = if mark.role == Role::Border {
                    fill.border(&area)?
                } else {
                    fill.lines(&area)?
                };
                // A border takes one weld, and `Fill::lines` is off by up to four steps.
                steps += if mark.role == Role::Border { 1.0 } else { 4.0 };
            }
        }
        painted.remaining = self.budget.remaining - steps * self.budget.area_step;
        Ok(())
    }

    fn fill(&self, mark: &Mark<'_>, rule: FillRule) -> Fill<'_> {
        Fill::new(
            mark,
            rule,
            self.paint_options.of(mark.shape.layer, mark.paint.color),
            self.pages,
            self.budget.area_step,
        )
    }
}

/// Refuses a mark whose transforms may have rounded a point by more than `allowed`, unless it is
/// outside `page`.
fn check_precision(
    mark: &Mark<'_>,
    placement: Affine,
    page: Option<Rect>,
    allowed: f64,
) -> Result<(), PlotError> {
    // Bounds the coordinates after a transform, given a bound on those before it.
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
            finest: 2.0 * error / ROUNDING_FRACTION,
        })
    }
}
