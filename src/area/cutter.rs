//! Clips paths: keeps the parts that lie on one side of an area's edge.
//!
//! Each segment is divided wherever it may change sides, and each part is classified by sampling.

use kurbo::Point;

use super::sources::sub_segment;
use crate::curve::point::lerp;
use crate::{Outline, Segment};

/// Where a point lies relative to an area. The order matters: the side for a union is the greatest
/// of the sides for its parts, and that for an intersection is the least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Side {
    Outside,
    Edge,
    Inside,
}

/// An area that paths can be clipped by. A point within `width` of an edge counts as on it.
pub(crate) trait Cutter {
    /// Adds each parameter at which the segment may change sides, and returns whether any edge is
    /// near it.
    fn add_cuts(&self, segment: &Segment, width: f64, cuts: &mut Vec<f64>) -> bool;

    /// Classifies a point.
    fn side(&self, point: Point, width: f64) -> Side;

    /// Appends the parts of `path` that are not on the `unwanted` side. Returns whether that is all
    /// of it.
    fn cut(&self, path: &Outline, unwanted: Side, width: f64, kept: &mut Outline) -> bool {
        let mut is_all = true;
        let mut cuts = Vec::new();
        let mut parts = Vec::new();
        for subpath in path.subpaths() {
            parts.clear();
            // A subpath with no segments is a dot, and is judged by its one point.
            let mut is_whole = subpath.segments().next().is_some()
                || self.side(subpath.start(), width) != unwanted;
            // Between two segments that no edge comes near, the side can't change.
            let mut clear_side = None;
            for (index, segment) in subpath.segments().enumerate() {
                cuts.clear();
                cuts.extend([0.0, 1.0]);
                let is_clear = !self.add_cuts(&segment, width, &mut cuts);
                cuts.sort_unstable_by(f64::total_cmp);
                cuts.dedup();
                for pair in cuts.windows(2) {
                    // A part may touch an edge at one sample, and still lie on one side of it.
                    let sides = [0.5, 0.21, 0.83].into_iter().map(|fraction| {
                        self.side(segment.eval(lerp(pair[0], pair[1], fraction)), width)
                    });
                    let side = clear_side
                        .filter(|_| is_clear)
                        .or_else(|| sides.into_iter().find(|&side| side != Side::Edge))
                        .unwrap_or(Side::Edge);
                    clear_side = is_clear.then_some(side);
                    is_whole &= side != unwanted;
                    parts.push(Stretch {
                        index,
                        segment,
                        range: [pair[0], pair[1]],
                        side,
                    });
                }
            }
            if is_whole {
                kept.push_subpath(subpath);
                continue;
            }
            is_all = false;
            // A closed subpath is opened where it is cut, and not at its start too.
            let first_gap = parts
                .iter()
                .position(|part| part.side == unwanted)
                .filter(|_| subpath.is_closed());
            parts.rotate_left(first_gap.unwrap_or(0));
            for run in parts.split(|part| part.side == unwanted) {
                push_run(run, 4.0 * width, kept);
            }
        }
        is_all
    }
}

/// A part of a subpath's segment that lies on one side.
struct Stretch {
    index: usize,
    segment: Segment,
    range: [f64; 2],
    side: Side,
}

/// Appends consecutive stretches as one subpath, unless they only touch an edge within `touch_size`
/// of one point. Neighbouring stretches of one segment are put together again.
fn push_run(run: &[Stretch], touch_size: f64, kept: &mut Outline) {
    let Some(start) = run.first().map(|first| first.segment.eval(first.range[0])) else {
        return;
    };
    let is_touch = |part: &Stretch| {
        part.side == Side::Edge
            && [part.range[0].midpoint(part.range[1]), part.range[1]]
                .iter()
                .all(|&t| part.segment.eval(t).distance(start) <= touch_size)
    };
    if run.iter().all(is_touch) {
        return;
    }
    kept.move_to(start);
    for parts in run.chunk_by(|a, b| a.index == b.index && a.range[1] == b.range[0]) {
        kept.draw_on(sub_segment(
            &parts[0].segment,
            [parts[0].range[0], parts[parts.len() - 1].range[1]],
        ));
    }
}
