//! From a layer's strokes in the document's order to those that plot in the least time.

use std::ops::Range;

use kurbo::Point;

use super::budget::Budget;
use super::join::{follow, for_each_trail};
use super::region::BoxIndex;
use super::simplify::simplified;
use super::{Region, RouteMode, RouteOptions, dedupe, order};
use crate::drawing::FillRule;
use crate::parallel::Threads;
use crate::{Polyline, Polylines};

/// `is_exact` tells for each stroke whether it has spent nothing yet.
pub(super) fn route(
    lines: &Polylines,
    is_exact: &[bool],
    start: Point,
    options: &RouteOptions,
    budget: Budget,
) -> Polylines {
    let Budget {
        tolerance,
        strokes: budget,
        flattening: mut spent,
        ..
    } = budget;
    let deduped = options.dedupe.then(|| dedupe(lines, 2.0 * spent));
    let (lines, is_exact) = deduped
        .as_ref()
        .map_or((lines, is_exact), |lines| (lines, &[]));
    spent *= if options.dedupe { 3.0 } else { 1.0 };

    // A point that ends up `f` from a bridge over a gap `g` is within √(f² + g²/4) of one of its
    // ends.
    let reserved = tolerance - budget;
    let gap = options
        .join
        .unwrap_or(tolerance.min(2.0 * (tolerance.powi(2) - reserved.powi(2)).sqrt()));
    let add =
        |trail: &[(usize, bool)], gap: f64, points: &mut Vec<Point>, joined: &mut Polylines| {
            let widest = follow(lines, trail, gap, points).min(tolerance);
            let used = if trail
                .iter()
                .all(|&(index, _)| is_exact.get(index) == Some(&true))
            {
                0.0
            } else {
                spent
            };
            let room = (tolerance.powi(2) - widest.powi(2) / 4.0).sqrt() - reserved - used;
            joined.push(simplified(points, room.max(1e-6 * tolerance)));
        };
    let mut joined = Polylines::new();
    if options.mode == RouteMode::None {
        let work = |run: Range<usize>| {
            let mut points = Vec::new();
            let mut some = Polylines::new();
            run.for_each(|index| add(&[(index, false)], 0.0, &mut points, &mut some));
            some
        };
        Threads::available()
            .for_each_in_order(lines.len(), 1024, work, |some| joined.extend_from(&some));
        if !options.inner_first && options.overcut == 0.0 {
            return joined;
        }
    } else {
        let mut points = Vec::new();
        let joins_loops = !options.inner_first && options.overcut == 0.0;
        for_each_trail(lines, gap, !options.keep_direction, joins_loops, |trail| {
            add(trail, gap, &mut points, &mut joined)
        });
    }

    let mut routed = Polylines::new();
    for level in if options.inner_first {
        inner_first(&joined)
    } else {
        vec![joined]
    } {
        for line in order(
            &level,
            routed.points().last().copied().unwrap_or(start),
            options,
        )
        .iter()
        {
            routed.push(overcut(line, options.overcut));
        }
    }
    routed
}

/// Sorts strokes into levels by how many closed loops lie around them, the deepest first.
pub fn inner_first(lines: &Polylines) -> Vec<Polylines> {
    let region = |line: Polyline<'_>| {
        let mut alone = Polylines::new();
        alone.push(line.points().iter().copied());
        line.is_closed()
            .then(|| Region::new(&alone, FillRule::NonZero, 1e-9))
    };
    let loops: Vec<_> = lines.iter().map(region).collect();
    let index = BoxIndex::new(
        loops
            .iter()
            .enumerate()
            .filter_map(|(index, region)| Some((index, region.as_ref()?.bounds()?))),
    );
    let mut levels = Vec::new();
    for (own, line) in lines.iter().enumerate() {
        let reach = line.bounds();
        let probe = line.points()[line.points().len() / 2];
        let surrounds = |region: &Region| {
            region
                .bounds()
                .is_some_and(|around| around.contains_rect(reach))
                && region.holds(line.start(), line.start())
                && region.holds(probe, probe)
        };
        let depth = index
            .touching(reach)
            .filter(|&other| other != own && loops[other].as_ref().is_some_and(surrounds))
            .count();
        levels.resize_with(levels.len().max(depth + 1), Polylines::new);
        levels[depth].push(line.points().iter().copied());
    }
    levels.reverse();
    levels
}

/// A stroke's points and, if it is closed, those that go on along it for `length`, at most once
/// round.
pub fn overcut(line: Polyline<'_>, length: f64) -> impl Iterator<Item = Point> {
    let again =
        line.points()
            .windows(2)
            .scan(if line.is_closed() { length } else { 0.0 }, |left, edge| {
                let before = Some(*left).filter(|&left| left > 0.0)?;
                let step = edge[0].distance(edge[1]);
                *left -= step;
                Some(if step <= before {
                    edge[1]
                } else {
                    edge[0].lerp(edge[1], before / step)
                })
            });
    line.points().iter().copied().chain(again)
}
