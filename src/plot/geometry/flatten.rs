//! Flattens each stroke to a polyline, which routing measures and a [`Plot`](crate::plot::Plot)
//! shows. `docs/bound.md` proves the flattener's bound.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

use kurbo::{Point, Rect};

use super::curves::Curves;
use super::simplify::draw_simplified;
use crate::parallel::Threads;
use crate::plot::PlotError;
use crate::plot::budget::{ErrorBudget, TRUE_EDGE};
use crate::{Flattener, Mode, Outline, Polylines};

#[derive(Clone, Copy)]
pub(in crate::plot) struct Flattening {
    /// The rectangle that the curves lie in, but for rounding, if they were cropped to one.
    pub area: Option<Rect>,
    pub budget: ErrorBudget,
    pub mode: Mode,
}

impl Flattening {
    /// Returns one polyline for each stroke, on all threads.
    ///
    /// A stroke of straight lines is copied and spends none of its budget, so that it can be
    /// simplified once it is joined. The others spend all but the output reserve. `others` is the
    /// number of points that the plot has already, which count towards the limit.
    pub fn polylines(&self, curves: &Curves, others: usize) -> Result<Polylines, PlotError> {
        const POINTS_AT_A_TIME: usize = 8192;
        // Many runs are in memory before the first is taken, so they count their points together.
        let made = AtomicUsize::new(others);
        let work = |run: Range<usize>| {
            let mut lines = Polylines::new();
            let mut segments = Vec::new();
            let mut outline = Outline::new();
            let mut latest: Option<Flattener> = None;
            for stroke in run.map(|index| curves.at(index)) {
                if let Some(points) = stroke.as_polyline() {
                    lines.push(points.iter().copied());
                    continue;
                }
                let tolerance = stroke.remaining - self.budget.output_reserve;
                let flattener = match &mut latest {
                    Some(flattener) if flattener.tolerance() == tolerance => flattener,
                    other => other.insert(Flattener::new(tolerance)?.with_mode(self.mode)),
                };
                segments.clear();
                segments.extend(stroke.segments());
                outline.clear();
                outline.move_to(stroke.start());
                // Many tiny segments would each take a line, so replace nearly straight runs first.
                draw_simplified(
                    &segments,
                    tolerance,
                    TRUE_EDGE * self.budget.tolerance,
                    &mut outline,
                );
                let before = lines.points().len();
                self.flatten_stroke(&outline, flattener, &mut lines)?;
                let added = lines.points().len() - before;
                PlotError::check_points(added + made.fetch_add(added, Ordering::Relaxed))?;
            }
            // Rounding may have left a vertex just outside the margins.
            if let Some(Rect { x0, y0, x1, y1 }) = self.area {
                lines.points_mut().iter_mut().for_each(|point| {
                    *point = Point::new(point.x.clamp(x0, x1), point.y.clamp(y0, y1))
                });
            }
            Ok(lines)
        };
        let size = (POINTS_AT_A_TIME * curves.len())
            .div_ceil(curves.point_count().max(1))
            .max(1);
        let mut all = Polylines::new();
        Threads::available().in_order(
            curves.len(),
            size,
            work,
            |lines: Result<Polylines, PlotError>| {
                all.extend_from(&lines?);
                PlotError::check_points(others + all.points().len())
            },
        )?;
        Ok(all)
    }

    /// Flattens one stroke. In `Mode::Fewest`, segments near the margins use `Mode::Tight` instead.
    fn flatten_stroke(
        &self,
        outline: &Outline,
        flattener: &mut Flattener,
        lines: &mut Polylines,
    ) -> Result<(), PlotError> {
        let tolerance = flattener.tolerance();
        check_size(flattener, outline)?;
        // A vertex that stands off its curve must not leave the page, and moving it back would
        // break the bound.
        let clear = self
            .area
            .filter(|_| self.mode == Mode::Fewest)
            .map(|area| area.inflate(-tolerance, -tolerance));
        let Some(clear) = clear.filter(|clear| {
            outline
                .control_bounds()
                .is_some_and(|bounds| !clear.contains_rect(bounds))
        }) else {
            return Ok(flattener.flatten_outline(outline, lines)?);
        };
        let mut tight = flattener.clone().with_mode(Mode::Tight);
        let mut points = Vec::from_iter(outline.segments().next().map(|first| first.start()));
        for segment in outline.segments() {
            let flattener = if clear.contains_rect(segment.bounds()) {
                &mut *flattener
            } else {
                &mut tight
            };
            flattener.flatten_segment(segment, |point, _| points.push(point))?;
        }
        lines.push(points);
        Ok(())
    }
}

/// Refuses an outline that alone has too many vertices, before they are in memory.
pub(in crate::plot) fn check_size(
    flattener: &Flattener,
    outline: &Outline,
) -> Result<(), PlotError> {
    // No segment has more than about 300,000 lines, nor more than five times the root of its size
    // in tolerances.
    let count = outline.elements().len();
    let size = || {
        outline
            .control_bounds()
            .unwrap_or_default()
            .size()
            .max_side()
    };
    if count <= 16
        || count as f64 * 5.0 * (size() / flattener.tolerance()).sqrt()
            < PlotError::MAX_POINTS as f64
    {
        return Ok(());
    }
    let mut counter = flattener
        .clone()
        .with_mode(if flattener.mode() == Mode::Fast {
            Mode::Fast
        } else {
            Mode::Tight
        });
    let mut points = 0;
    outline.segments().try_for_each(|segment| {
        counter.flatten_segment(segment, |_, _| points += 1)?;
        PlotError::check_points(points)
    })
}
