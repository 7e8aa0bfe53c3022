//! Finds a layer's closed contours, also among loose lines, and which of them are holes.

use kurbo::Point;

use crate::area::boxes::BoxTree;
use crate::area::cutter::{Cutter, Side};
use crate::area::union_find::UnionFind;
use crate::curve::measure::subsegment::are_near;
use crate::drawing::{FillRule, WarningKind, Warnings};
use crate::plot::Region;
use crate::plot::budget::ErrorBudget;
use crate::plot::diagnostics::locator::Locator;
use crate::plot::geometry::curves::Curves;
use crate::plot::route::{follow_curves, for_each_trail};
use crate::{Outline, Polylines};

/// Ends that are further apart than this many millimetres were not meant to meet.
const MAX_GAP: f64 = 1.0;

/// A layer's strokes, sorted into closed contours and open lines.
pub(super) struct Contours {
    pub closed: Vec<Contour>,
    pub open: Curves,
    /// The least error budget that any closed contour has left.
    pub remaining: f64,
}

pub(super) struct Contour {
    pub outline: Outline,
    /// Whether an odd number of others lie around it.
    pub is_hole: bool,
}

impl Contours {
    /// Joins strokes whose ends are within `gap` of each other, and finds the contours that they
    /// form. A contour that repeats another is taken once.
    pub fn new(
        curves: &Curves,
        gap: f64,
        budget: ErrorBudget,
        locator: Locator<'_>,
        warnings: &mut Warnings,
    ) -> Self {
        // Set aside the strokes that lead to dead ends first, so that joining can't follow one out
        // of a contour.
        let mut open = Curves::default();
        let mut loops = Curves::default();
        let mut loose = Curves::default();
        for (stroke, dangles) in curves.iter().zip(dangling(curves, gap, locator, warnings)) {
            if dangles { &mut open } else { &mut loose }.push_stroke(stroke);
        }
        let end_tangents = end_tangents(&loose);
        let mut segments = Vec::new();
        for_each_trail(&end_tangents, gap, true, false, |trail| {
            let start = follow_curves(&loose, trail, false, &mut segments);
            let end = segments.last().map_or(start, |last| last.end());
            let remaining = trail
                .iter()
                .map(|&(index, _)| loose.at(index).remaining)
                .fold(f64::INFINITY, f64::min);
            if start.distance(end) <= gap {
                segments.extend(
                    (start != end).then(|| crate::Segment::from(kurbo::Line::new(end, start))),
                );
                loops.push(start, segments.drain(..), remaining);
            } else {
                warnings.add_with(WarningKind::NoContour, || locator.at(start));
                open.push(start, segments.drain(..), remaining);
            }
        });
        let mut outlines = Vec::new();
        let mut remaining = budget.remaining;
        for stroke in loops.iter() {
            let mut outline = Outline::new();
            stroke.draw(&mut outline);
            // A line that only goes out and back encloses nothing.
            if outline
                .weld(FillRule::NonZero, budget.tolerance)
                .is_ok_and(|area| area.is_empty())
            {
                open.push_stroke(stroke);
            } else {
                outlines.push(outline);
                remaining = remaining.min(stroke.remaining);
            }
        }
        Self {
            closed: nest(outlines, budget.tolerance),
            open,
            remaining,
        }
    }

    pub fn to_curves(&self) -> Curves {
        let mut all = self.open.clone();
        self.closed
            .iter()
            .for_each(|contour| all.push_outline(&contour.outline, self.remaining));
        all
    }
}

/// Drops the strokes that are shorter than `least` even when joined, with a warning.
pub(super) fn without_short(
    curves: &Curves,
    least: f64,
    gap: f64,
    locator: Locator<'_>,
    warnings: &mut Warnings,
) -> Curves {
    let mut is_kept = vec![true; curves.len()];
    for_each_trail(&end_tangents(curves), gap, true, false, |trail| {
        if trail
            .iter()
            .map(|&(index, _)| curves.at(index).length())
            .sum::<f64>()
            < least
        {
            warnings.add_with(WarningKind::ShortStroke, || {
                locator.at(curves.at(trail[0].0).start())
            });
            trail.iter().for_each(|&(index, _)| is_kept[index] = false);
        }
    });
    let mut kept = Curves::default();
    curves
        .iter()
        .zip(is_kept)
        .filter(|entry| entry.1)
        .for_each(|(stroke, _)| kept.push_stroke(stroke));
    kept
}

/// Returns a stand-in polyline for each stroke: its ends, and a point near each. Joining looks only
/// at ends and their directions, so nothing has to be flattened.
fn end_tangents(curves: &Curves) -> Polylines {
    let mut lines = Polylines::new();
    for stroke in curves.iter() {
        let beside = [
            stroke.segments().next().map(|first| first.eval(0.1)),
            stroke.segments().last().map(|last| last.eval(0.9)),
        ];
        lines.push(
            [
                Some(stroke.start()),
                beside[0],
                beside[1],
                Some(stroke.end()),
            ]
            .into_iter()
            .flatten(),
        );
    }
    lines
}

/// For each stroke, whether it leads to a dead end, and so is a part of no contour. Dead ends that
/// nearly meet get a warning.
pub(super) fn dangling(
    curves: &Curves,
    gap: f64,
    locator: Locator<'_>,
    warnings: &mut Warnings,
) -> Vec<bool> {
    let ends = Vec::from_iter(
        curves
            .iter()
            .flat_map(|stroke| [stroke.start(), stroke.end()]),
    );
    let spot = |end: Point| kurbo::Rect::from_points(end, end);
    let tree = BoxTree::new(ends.iter().copied().map(spot));
    // Cluster the ends into junctions. Stroke `i` has the ends `2i` and `2i + 1`.
    let mut junctions = UnionFind::new(ends.len());
    for (own, &end) in ends.iter().enumerate() {
        if junctions.find(own) == own {
            tree.search(&|rect| are_near(rect, spot(end), gap), &mut |other| {
                junctions.union(own, other)
            });
        }
    }
    // With one end left at a junction, the xor of the numbers of its ends is that end.
    let mut counts = vec![0_usize; ends.len()];
    let mut end_xor = vec![0; ends.len()];
    for end in 0..ends.len() {
        counts[junctions.find(end)] += 1;
        end_xor[junctions.find(end)] ^= end;
    }
    // Warn once for each dead end that has a later one nearby.
    for (own, &end) in ends.iter().enumerate() {
        let mut is_gap = false;
        if counts[junctions.find(own)] == 1 {
            tree.search(&|rect| are_near(rect, spot(end), MAX_GAP), &mut |other| {
                // The two ends of one stroke must have gone some way round.
                is_gap |= other > own
                    && counts[junctions.find(other)] == 1
                    && (other / 2 != own / 2 || curves.at(own / 2).length() > 4.0 * MAX_GAP);
            });
        }
        if is_gap {
            warnings.add_with(WarningKind::Gap, || locator.at(end));
        }
    }
    // Remove strokes at junctions of degree one until none is left. What remains is the graph's
    // 2-core.
    let mut dangles = vec![false; curves.len()];
    let mut pending = Vec::from_iter(0..ends.len());
    while let Some(junction) = pending.pop() {
        if counts[junction] == 1 {
            let stroke = end_xor[junction] / 2;
            dangles[stroke] = true;
            for end in [2 * stroke, 2 * stroke + 1] {
                let junction = junctions.find(end);
                counts[junction] -= 1;
                end_xor[junction] ^= end;
                pending.push(junction);
            }
        }
    }
    dangles
}

/// Decides which contours are holes, and drops repeats. A contour is a hole if the smallest contour
/// around it is not one. Containment is tested at three points of each segment.
fn nest(mut outlines: Vec<Outline>, tolerance: f64) -> Vec<Contour> {
    let size = |outline: &Outline| {
        outline.bounds().map_or(0.0, |bounds| bounds.area()) + outline.signed_area().abs()
    };
    // The largest come first, so that a contour's parent is decided before it. Floats that are not
    // negative sort as their bits do.
    outlines.sort_by_cached_key(|outline| std::cmp::Reverse(size(outline).to_bits()));
    let regions = Vec::from_iter(
        outlines
            .iter()
            .map(|outline| Region::filled(outline.clone(), FillRule::NonZero, tolerance)),
    );
    let tree = BoxTree::new(
        regions
            .iter()
            .map(|region| region.bounds().unwrap_or_default()),
    );
    // `None` for a repeat.
    let mut are_holes: Vec<Option<bool>> = Vec::with_capacity(outlines.len());
    for (own, outline) in outlines.iter().enumerate() {
        let bounds = outline.bounds().unwrap_or_default();
        let mut around = Vec::new();
        tree.search(&|rect| rect.contains_rect(bounds), &mut |other| {
            around.extend((other < own && are_holes[other].is_some()).then_some(other))
        });
        around.sort_unstable();
        let sides = |other: usize| {
            let region = &regions[other];
            outline
                .segments()
                .flat_map(|segment| [0.0, 0.3, 0.7].map(|t| segment.eval(t)))
                .map(move |point| region.side(point, 0.0))
        };
        are_holes.push(
            match around
                .into_iter()
                .rev()
                .find(|&other| sides(other).all(|side| side != Side::Outside))
            {
                Some(parent) if sides(parent).all(|side| side == Side::Edge) => None,
                Some(parent) => are_holes[parent].map(|is_hole| !is_hole),
                None => Some(false),
            },
        );
    }
    outlines
        .into_iter()
        .zip(are_holes)
        .filter_map(|(outline, is_hole)| {
            Some(Contour {
                outline,
                is_hole: is_hole?,
            })
        })
        .collect()
}
