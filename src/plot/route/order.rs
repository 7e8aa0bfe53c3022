//! Chooses the order of strokes, their direction, and the seam of each closed loop, which is the
//! vertex where it starts.
//!
//! A nearest-neighbour pass gives a first order, and local search improves it. See `docs/route.md`.

use std::convert::Infallible;

use kurbo::Point;

use super::kd_tree::KdTree;
use super::tour::Tour;
use crate::plot::geometry::strokes::Strokes;
use crate::plot::{RouteMode, RouteOptions};
use crate::{Polyline, Polylines};

/// Strokes are improved in windows of this many, which keeps the time in proportion to their
/// number.
const WINDOW: usize = 16_384;
/// A loop offers this many of its vertices to the first, greedy pass.
const LOOP_SAMPLES: usize = 8;

/// A stroke, and the vertex at which the pen comes down on it.
#[derive(Clone, Copy)]
struct Visit {
    stroke: u32,
    entry: u32,
}

impl Visit {
    fn line(self, lines: &Polylines) -> Polyline<'_> {
        lines.at(self.stroke as usize)
    }

    /// Where the pen comes down and where it lifts.
    fn ends(self, lines: &Polylines) -> [Point; 2] {
        let line = self.line(lines);
        let entry = self.entry as usize;
        [
            entry,
            if line.is_closed() {
                entry
            } else {
                line.points().len() - 1 - entry
            },
        ]
        .map(|index| line.points()[index])
    }
}

/// The same strokes with less travel between them, for a pen that is at `start`. The result repeats
/// exactly.
///
/// Of `options`, the mode and `keep_direction` apply.
pub fn order(lines: &Polylines, start: Point, options: &RouteOptions) -> Polylines {
    let strokes = Strokes {
        lines: lines.clone(),
        curves: None,
    };
    let mut ordered = strokes.empty_like();
    let Ok(()) = push_in_order::<Infallible>(&strokes, start, options, &mut ordered, &|_| Ok(()));
    ordered.lines
}

/// Appends the strokes to `ordered` as [`order`] has them. `progress` is told the fraction that is
/// done, and an error from it ends the search.
pub(super) fn push_in_order<E>(
    strokes: &Strokes,
    start: Point,
    options: &RouteOptions,
    ordered: &mut Strokes,
    progress: &dyn Fn(f64) -> Result<(), E>,
) -> Result<(), E> {
    let mut failure = None;
    let mut goes_on = |fraction| {
        progress(fraction)
            .map_err(|error| failure = Some(error))
            .is_ok()
    };
    let visits = visits(&strokes.lines, start, options, &mut goes_on);
    failure.map_or(Ok(()), Err)?;
    for visit in visits {
        ordered.push_from(strokes, visit.stroke as usize, visit.entry as usize);
    }
    Ok(())
}

/// Returns the strokes in the order to draw them. `goes_on` receives the progress before each
/// window, and ends the search by returning false.
fn visits(
    lines: &Polylines,
    start: Point,
    options: &RouteOptions,
    goes_on: &mut dyn FnMut(f64) -> bool,
) -> Vec<Visit> {
    let (neighbour_count, kicks_per_stroke) = match options.mode {
        RouteMode::None => {
            return (0..lines.len() as u32)
                .map(|stroke| Visit { stroke, entry: 0 })
                .collect();
        }
        RouteMode::Fast => (8, 0.4),
        RouteMode::Best => (10, 8.0),
    };
    let may_reverse = !options.keep_direction;
    let mut visits = greedy(lines, start, may_reverse);
    for first in (0..visits.len()).step_by(WINDOW) {
        if !goes_on(first as f64 / visits.len() as f64) {
            break;
        }
        let end = visits.len().min(first + WINDOW);
        // The strokes before and after a window are fixed while it is improved.
        let from = first
            .checked_sub(1)
            .map_or(start, |before| visits[before].ends(lines)[1]);
        let to = visits.get(end).map(|after| after.ends(lines)[0]);
        let window = &mut visits[first..end];
        // The best order depends on the seams, and the best seams on the order. So with loops, the
        // two are improved in turn.
        let rounds = if window.iter().any(|visit| visit.line(lines).is_closed()) {
            4
        } else {
            1
        };
        for round in 1..=rounds {
            let points = [from]
                .into_iter()
                .chain(window.iter().flat_map(|visit| visit.ends(lines)))
                .chain([to.unwrap_or(from)]);
            let mut tour = Tour::new(points.collect(), to.is_none(), may_reverse, neighbour_count);
            tour.local_search();
            tour.perturb(if round == rounds {
                (kicks_per_stroke * window.len() as f64) as usize
            } else {
                0
            });
            // In the tour, stroke `i` is entered at point `2i + 1` and left at `2i + 2`. So it has
            // been reversed if an even point comes first.
            let turned = |end: &usize| {
                let visit = window[(end - 1) / 2];
                let is_reversed = end.is_multiple_of(2);
                let line = visit.line(lines);
                if is_reversed && !line.is_closed() {
                    Visit {
                        entry: line.points().len() as u32 - 1 - visit.entry,
                        ..visit
                    }
                } else {
                    visit
                }
            };
            let improved: Vec<_> = tour.sequence[1..]
                .iter()
                .step_by(2)
                .take(window.len())
                .map(turned)
                .collect();
            window.copy_from_slice(&improved);
            (0..rounds - 1).for_each(|_| choose_seams(lines, window, from, to));
        }
    }
    visits
}

/// The nearest-neighbour heuristic: always goes on to the nearest stroke that is left.
fn greedy(lines: &Polylines, mut at: Point, may_reverse: bool) -> Vec<Visit> {
    let mut entries = Vec::new();
    for (line, stroke) in lines.iter().zip(0..) {
        let last = line.points().len() - 1;
        let (end, step) = if line.is_closed() {
            (last - 1, last.div_ceil(LOOP_SAMPLES))
        } else {
            (if may_reverse { last } else { 0 }, last.max(1))
        };
        entries.extend((0..=end).step_by(step).map(|entry| Visit {
            stroke,
            entry: entry as u32,
        }));
    }
    let mut tree = KdTree::new(
        entries
            .iter()
            .map(|entry| entry.ends(lines)[0])
            .zip(0..)
            .collect(),
    );
    let mut is_left = vec![true; entries.len()];
    let mut found = Vec::new();
    let next = || {
        tree.nearest(at, 1, &|entry| is_left[entry as usize], &mut found);
        let index = found.first()?.1 as usize;
        let visit = entries[index];
        // The other entries of this stroke are adjacent in the list. Remove them too.
        (index.saturating_sub(LOOP_SAMPLES)..entries.len().min(index + LOOP_SAMPLES))
            .for_each(|other| is_left[other] &= entries[other].stroke != visit.stroke);
        at = visit.ends(lines)[1];
        Some(visit)
    };
    std::iter::from_fn(next).collect()
}

/// Starts each loop at the vertex that makes the travel to it and from it shortest.
fn choose_seams(lines: &Polylines, visits: &mut [Visit], mut from: Point, finish: Option<Point>) {
    for index in 0..visits.len() {
        let line = visits[index].line(lines);
        if line.is_closed() {
            let to = visits
                .get(index + 1)
                .map(|next| next.ends(lines)[0])
                .or(finish);
            let detour = |point: &Point| {
                point.distance_squared(from).sqrt()
                    + to.map_or(0.0, |to| point.distance_squared(to).sqrt())
            };
            let vertices = line.points()[..line.points().len() - 1]
                .iter()
                .map(detour)
                .zip(0..);
            visits[index].entry = vertices
                .min_by(|a, b| a.0.total_cmp(&b.0))
                .map_or(0, |best| best.1);
        }
        from = visits[index].ends(lines)[1];
    }
}
