//! Makes one stroke of each trail, as a polyline and as true curves. Strokes of straight lines have
//! budget left, which is spent here on simplifying them.

use std::ops::Range;

use kurbo::{Line, Point};

use super::join::{follow, for_each_trail};
use crate::parallel::Threads;
use crate::plot::budget::{ErrorBudget, TRUE_EDGE};
use crate::plot::geometry::curves::Curves;
use crate::plot::geometry::simplify::simplified_but_for_edges;
use crate::plot::geometry::strokes::Strokes;
use crate::plot::{RouteMode, RouteOptions};
use crate::{Polylines, Segment};

/// Strokes before they are joined.
pub(in crate::plot) struct Unjoined<'a> {
    lines: &'a Polylines,
    curves: Option<Curves>,
    /// What each polyline has left of the tolerance.
    line_remaining: Vec<f64>,
    budget: ErrorBudget,
}

impl<'a> Unjoined<'a> {
    /// `lines` are the polylines of `curves`.
    pub fn new(
        lines: &'a Polylines,
        curves: Curves,
        keeps_curves: bool,
        budget: ErrorBudget,
    ) -> Self {
        let line_remaining = curves
            .iter()
            .map(|stroke| {
                if stroke.as_polyline().is_some() {
                    stroke.remaining
                } else {
                    budget.output_reserve
                }
            })
            .collect();
        Self {
            lines,
            curves: keeps_curves.then_some(curves),
            line_remaining,
            budget,
        }
    }

    /// Joins the strokes whose ends meet, and simplifies the results. A trail has the least budget
    /// of its strokes, less what its widest bridge costs.
    pub(super) fn join(self, options: &RouteOptions) -> Strokes {
        if options.mode == RouteMode::None {
            return self.each_alone();
        }
        let ErrorBudget {
            tolerance,
            remaining,
            output_reserve,
            ..
        } = self.budget;
        // The default gap is the widest, up to the tolerance, for which `spent_on_bridge` still
        // leaves the output reserve.
        let reserved = tolerance - remaining + output_reserve;
        let gap = options
            .join
            .unwrap_or(tolerance.min(2.0 * (tolerance.powi(2) - reserved.powi(2)).sqrt()));
        // The overcut and the order of cuts need closed loops to stay strokes of their own.
        let joins_loops = !options.inner_first && options.overcut == 0.0;
        let mut joined = Strokes {
            lines: Polylines::new(),
            curves: self.curves.as_ref().map(|_| Curves::default()),
        };
        let mut points = Vec::new();
        let mut segments = Vec::new();
        for_each_trail(
            self.lines,
            gap,
            !options.keep_direction,
            joins_loops,
            |trail| {
                let spent = self.spent_on_bridge(follow(self.lines, trail, gap, &mut points));
                let remaining = trail
                    .iter()
                    .map(|&(index, _)| self.line_remaining[index])
                    .fold(f64::INFINITY, f64::min);
                self.push_simplified(&points, remaining - spent, &mut joined.lines);
                if let (Some(source), Some(curves)) = (&self.curves, &mut joined.curves) {
                    let remaining = trail
                        .iter()
                        .map(|&(index, _)| source.at(index).remaining)
                        .fold(f64::INFINITY, f64::min);
                    let start = follow_curves(
                        source,
                        trail,
                        points[0] == points[points.len() - 1],
                        &mut segments,
                    );
                    curves.push(
                        start,
                        segments.drain(..),
                        (remaining - spent).max(output_reserve),
                    );
                }
            },
        );
        joined
    }

    /// Simplifies each stroke without joining any.
    fn each_alone(self) -> Strokes {
        // Only straight strokes have anything left to spend.
        if self
            .line_remaining
            .iter()
            .all(|&remaining| remaining <= self.budget.output_reserve)
        {
            return Strokes {
                lines: self.lines.clone(),
                curves: self.curves,
            };
        }
        let work = |run: Range<usize>| {
            let mut points = Vec::new();
            let mut some = Polylines::new();
            for index in run {
                follow(self.lines, &[(index, false)], 0.0, &mut points);
                self.push_simplified(&points, self.line_remaining[index], &mut some);
            }
            some
        };
        let mut lines = Polylines::new();
        Threads::available().for_each_in_order(self.lines.len(), 1024, work, |some| {
            lines.extend_from(&some)
        });
        Strokes {
            lines,
            curves: self.curves,
        }
    }

    /// The budget that a straight bridge over a gap `g` costs. A point at a distance `f` from the
    /// bridge is within √(f² + g²/4) of one of its ends, so `f` may be at most √(tolerance² −
    /// g²/4). The cost is the rest of the tolerance.
    fn spent_on_bridge(&self, gap: f64) -> f64 {
        let tolerance = self.budget.tolerance;
        tolerance - (tolerance.powi(2) - gap.min(tolerance).powi(2) / 4.0).sqrt()
    }

    fn push_simplified(&self, points: &[Point], remaining: f64, lines: &mut Polylines) {
        let ErrorBudget {
            tolerance,
            output_reserve,
            ..
        } = self.budget;
        lines.push(simplified_but_for_edges(
            points,
            (remaining - output_reserve).max(1e-6 * tolerance),
            TRUE_EDGE * tolerance,
        ));
    }
}

/// Appends the segments of a trail, with a line across each gap. Returns its start.
pub(in crate::plot) fn follow_curves(
    source: &Curves,
    trail: &[(usize, bool)],
    is_closed: bool,
    segments: &mut Vec<Segment>,
) -> Point {
    let ends = |&(index, is_reversed): &(usize, bool)| {
        let stroke = source.at(index);
        if is_reversed {
            [stroke.end(), stroke.start()]
        } else {
            [stroke.start(), stroke.end()]
        }
    };
    let bridge = |from: Point, to: Point| (from != to).then(|| Segment::from(Line::new(from, to)));
    let [start, _] = ends(&trail[0]);
    let mut at = start;
    for step @ &(index, is_reversed) in trail {
        let [from, to] = ends(step);
        segments.extend(bridge(std::mem::replace(&mut at, to), from));
        let first = segments.len();
        segments.extend(source.at(index).segments().map(|segment| {
            if is_reversed {
                segment.reversed()
            } else {
                segment
            }
        }));
        if is_reversed {
            segments[first..].reverse();
        }
    }
    segments.extend(bridge(at, start).filter(|_| is_closed));
    start
}
