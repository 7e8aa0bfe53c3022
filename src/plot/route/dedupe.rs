//! Draws shared and partly overlapping edges once.

use std::ops::Range;

use kurbo::Line;

use crate::area::boxes::BoxTree;
use crate::area::contacts::{shared_stretch, touches};
use crate::area::stencil::for_each_piece;
use crate::curve::measure::subsegment::Subsegment;
use crate::curve::point::lerp;
use crate::plot::geometry::curves::{CurveStroke, Curves};
use crate::{Polylines, Segment};

/// The lines without the parts that run along an earlier part, within `tolerance`. Lines that only
/// cross stay whole.
pub fn dedupe(lines: &Polylines, tolerance: f64) -> Polylines {
    let mut finite = Polylines::new();
    lines
        .iter()
        .filter(|line| line.points().iter().all(|point| point.is_finite()))
        .for_each(|line| finite.push(line.points().iter().copied()));
    let mut kept = Polylines::new();
    for stroke in dedupe_curves(&Curves::of_lines(&finite, tolerance), tolerance).iter() {
        kept.push(
            [stroke.start()]
                .into_iter()
                .chain(stroke.segments().map(|segment| segment.end())),
        );
    }
    kept
}

/// Like [`dedupe`], for true curves. Edges within `reach` count as shared, and that is subtracted
/// from each stroke's budget.
pub(in crate::plot) fn dedupe_curves(curves: &Curves, reach: f64) -> Curves {
    // Index all simple pieces first. The second pass meets them in the same order.
    let mut bounds = Vec::new();
    for segment in curves.iter().flat_map(segments_or_dot) {
        for_each_piece(&segment, reach, |piece, _| {
            bounds.push(Subsegment::whole(&piece).bounds)
        });
    }
    let mut drawn = Drawn {
        tree: BoxTree::new(bounds.into_iter()),
        of_piece: Vec::new(),
        parts: Vec::new(),
        reach,
    };
    let mut kept = Curves::default();
    let mut run: Vec<Segment> = Vec::new();
    let mut ranges = Vec::new();
    for stroke in curves.iter() {
        let mut finish = |run: &mut Vec<Segment>| {
            if let Some(first) = run.first() {
                kept.push(first.start(), run.drain(..), stroke.remaining - reach);
            }
        };
        for segment in segments_or_dot(stroke) {
            ranges.clear();
            for_each_piece(&segment, reach, |piece, [from, to]| {
                for new in drawn.draw(&piece) {
                    let [start, end] = new.map(|t| lerp(from, to, t));
                    let before = ranges.pop_if(|last: &mut [f64; 2]| last[1] == start);
                    ranges.push([before.map_or(start, |before| before[0]), end]);
                }
            });
            for &[from, to] in &ranges {
                let part = if [from, to] == [0.0, 1.0] {
                    segment
                } else {
                    segment.subrange(from..to)
                };
                if run.last().is_some_and(|last| last.end() != part.start()) {
                    finish(&mut run);
                }
                run.push(part);
            }
        }
        finish(&mut run);
    }
    kept
}

/// The segments that go anywhere or, if there are none, a line of no length.
fn segments_or_dot(stroke: CurveStroke<'_>) -> impl Iterator<Item = Segment> {
    let real = stroke
        .segments()
        .filter(|segment| segment.start_direction().is_some());
    let dot = real
        .clone()
        .next()
        .is_none()
        .then(|| Line::new(stroke.start(), stroke.start()).into());
    real.chain(dot)
}

/// What has been kept of the simple pieces so far.
struct Drawn {
    /// The bounds of all pieces, including those still to come.
    tree: BoxTree,
    /// For each piece so far, the range in `parts` of what was kept of it.
    of_piece: Vec<Range<usize>>,
    parts: Vec<Segment>,
    reach: f64,
}

impl Drawn {
    /// Records the next piece, and returns the parameter ranges of it that no earlier piece covers.
    fn draw(&mut self, piece: &Segment) -> Vec<[f64; 2]> {
        let own = Subsegment::whole(piece);
        let reach = self
            .reach
            .max(1e-13 * (own.start().to_vec2().length() + own.size()));
        let mut covered = Vec::new();
        self.tree
            .search(&|rect| own.reaches(rect, reach), &mut |index| {
                for other in &self.parts[self.of_piece.get(index).cloned().unwrap_or_default()] {
                    let near = Vec::from_iter(touches(
                        [piece, other],
                        [&own, &Subsegment::whole(other)],
                        reach,
                    ));
                    if own.size() == 0.0 && !near.is_empty() {
                        covered.push([0.0, 1.0]);
                    }
                    covered.extend(
                        shared_stretch([piece, other], &near, reach)
                            .map(|ends| ends.map(|touch| touch.parameters[0])),
                    );
                }
            });
        covered.sort_by(|a, b| a[0].total_cmp(&b[0]));
        // Keep the gaps between the covered ranges, except those that are only rounding.
        let mut new = Vec::new();
        let mut reached = 0.0_f64;
        for &[from, to] in covered.iter().chain(&[[1.0; 2]]) {
            if covered.is_empty() || (from - reached) * own.size() > 1e-3 * reach {
                new.push([reached, from]);
            }
            reached = reached.max(to);
        }
        self.of_piece
            .push(self.parts.len()..self.parts.len() + new.len());
        self.parts
            .extend(new.iter().map(|&[from, to]| piece.subrange(from..to)));
        new
    }
}
