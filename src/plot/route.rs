//! From a layer's strokes in the document's order to those that plot in the least time.

use kurbo::{Point, Rect};

use super::join::{follow, for_each_trail};
use super::region::BoxIndex;
use super::simplify::simplified;
use super::{Region, dedupe, order};
use crate::drawing::FillRule;
use crate::{Polyline, Polylines};

/// How hard to look for a short plot.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum RouteMode {
    /// Keep the document's strokes, order and direction.
    None,
    /// Join strokes, and order them with a short search.
    #[default]
    Fast,
    /// Search on, for a fixed amount of work.
    Best,
}

/// How to join and order strokes. Lengths are millimetres.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct RouteOptions {
    /// How hard to look.
    pub mode: RouteMode,
    /// The widest gap between two ends to draw across. `None` is the tolerance; a wider gap adds ink beyond it.
    pub join: Option<f64>,
    /// Whether to draw shared edges once.
    pub dedupe: bool,
    /// Whether every stroke keeps its direction.
    pub keep_direction: bool,
    /// Whether what lies inside a closed loop comes before that loop, so that a cut part can't shift.
    pub inner_first: bool,
    /// How far to go on along a closed loop after it closes.
    pub overcut: f64,
}

/// What routing may spend.
#[derive(Clone, Copy)]
pub(super) struct Allowance {
    pub tolerance: f64,
    /// What a stroke that is still exact may spend on being simplified.
    pub budget: f64,
    /// What the other strokes have spent of that.
    pub spent: f64,
}

/// With `dedupe`, the share of the budget for flattening. Twice that tells two flattenings of one curve alike.
pub(super) const DEDUPE_SHARE: f64 = 0.125;

/// `is_exact` tells for each stroke whether it has spent nothing yet.
pub(super) fn route(
    lines: &Polylines,
    is_exact: &[bool],
    start: Point,
    options: &RouteOptions,
    allowance: Allowance,
) -> Polylines {
    let Allowance { tolerance, budget, mut spent } = allowance;
    let deduped = options.dedupe.then(|| dedupe(lines, 2.0 * spent));
    let (lines, is_exact) = deduped.as_ref().map_or((lines, is_exact), |lines| (lines, &[]));
    spent *= if options.dedupe { 3.0 } else { 1.0 };

    // A point that ends up `f` from a bridge over a gap `g` is within √(f² + g²/4) of one of its ends.
    let reserved = tolerance - budget;
    let gap = options.join.unwrap_or(tolerance.min(2.0 * (tolerance.powi(2) - reserved.powi(2)).sqrt()));
    let (mut joined, mut points) = (Polylines::new(), Vec::new());
    let mut add = |trail: &Vec<(usize, bool)>, gap: f64| {
        let widest = follow(lines, trail, gap, &mut points).min(tolerance);
        let used =
            if trail.iter().all(|&(index, _)| is_exact.get(index) == Some(&true)) { 0.0 } else { spent };
        let room = (tolerance.powi(2) - widest.powi(2) / 4.0).sqrt() - reserved - used;
        joined.push(simplified(&points, room.max(1e-6 * tolerance)));
    };
    if options.mode == RouteMode::None {
        (0..lines.len()).for_each(|index| add(&vec![(index, false)], 0.0));
    } else {
        for_each_trail(
            lines,
            gap,
            !options.keep_direction,
            !options.inner_first && options.overcut == 0.0,
            |trail| add(trail, gap),
        );
    }

    let mut routed = Polylines::new();
    for level in if options.inner_first { inner_first(&joined) } else { vec![joined] } {
        for line in order(&level, routed.points().last().copied().unwrap_or(start), options).iter() {
            routed.push(overcut(line, options.overcut));
        }
    }
    routed
}

/// Sorts strokes into levels by how many closed loops lie around them, the deepest first.
pub fn inner_first(lines: &Polylines) -> Vec<Polylines> {
    let bounds = |line: Polyline<'_>| {
        line.points()
            .iter()
            .fold(Rect::from_points(line.start(), line.start()), |rect, &point| rect.union_pt(point))
    };
    let region = |line: Polyline<'_>| {
        let mut alone = Polylines::new();
        alone.push(line.points().iter().copied());
        line.is_closed().then(|| Region::new(&alone, FillRule::NonZero, 1e-9))
    };
    let loops: Vec<_> = lines.iter().map(region).collect();
    let index = BoxIndex::new(
        loops.iter().enumerate().filter_map(|(index, region)| Some((index, region.as_ref()?.bounds()?))),
    );
    let mut levels = Vec::new();
    for (own, line) in lines.iter().enumerate() {
        let (reach, probe) = (bounds(line), line.points()[line.points().len() / 2]);
        let surrounds = |region: &Region| {
            region.bounds().is_some_and(|around| around.contains_rect(reach))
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

/// A stroke's points and, if it is closed, those that go on along it for `length`, at most once round.
pub fn overcut(line: Polyline<'_>, length: f64) -> impl Iterator<Item = Point> {
    let again = line.points().windows(2).scan(if line.is_closed() { length } else { 0.0 }, |left, edge| {
        let (before, step) = (Some(*left).filter(|&left| left > 0.0)?, edge[0].distance(edge[1]));
        *left -= step;
        Some(if step <= before { edge[1] } else { edge[0].lerp(edge[1], before / step) })
    });
    line.points().iter().copied().chain(again)
}
