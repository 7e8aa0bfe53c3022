//! Joins strokes whose ends meet into the fewest trails.
//!
//! The strokes are the edges of a graph, and a trail is a walk that uses no edge twice. At each
//! junction the ends are paired, straightest first. That leaves trails and cycles, and each cycle
//! is then spliced into whatever it touches. What remains is one trail for every two junctions of
//! odd degree, which Euler showed to be the minimum.

use kurbo::{Point, Vec2};

use super::kd_tree::KdTree;
use crate::Polylines;
use crate::area::union_find::UnionFind;
use crate::curve::point::unit;

const NONE: usize = usize::MAX;
/// Of a junction's ends, each is compared with this many for straightness.
const MAX_COMPARED: usize = 16;

/// Strokes in a row, each by its index and whether it is reversed.
pub(in crate::plot) type Trail = Vec<(usize, bool)>;

/// Joins strokes whose ends are within `gap` of each other, by a straight line. They are reversed
/// only if `may_reverse`.
///
/// ```
/// use loftsman::{Polylines, kurbo::Point};
///
/// let mut lines = Polylines::new();
/// lines.push([Point::new(0.0, 0.0), Point::new(1.0, 0.0)]);
/// lines.push([Point::new(1.0, 1.0), Point::new(1.0, 0.0)]);
/// assert_eq!(loftsman::plot::join(&lines, 0.0, true).len(), 1);
/// ```
pub fn join(lines: &Polylines, gap: f64, may_reverse: bool) -> Polylines {
    let mut joined = Polylines::new();
    let mut points = Vec::new();
    for_each_trail(lines, gap, may_reverse, true, |trail| {
        follow(lines, trail, gap, &mut points);
        joined.push(points.iter().copied());
    });
    joined
}

/// Replaces `points` with those of a trail, closed if its ends meet. Returns the widest gap that it
/// bridges.
pub(super) fn follow(
    lines: &Polylines,
    trail: &[(usize, bool)],
    gap: f64,
    points: &mut Vec<Point>,
) -> f64 {
    let mut widest: f64 = 0.0;
    points.clear();
    for &(index, reversed) in trail {
        let first = points.len();
        points.extend(lines.at(index).points());
        if reversed {
            points[first..].reverse();
        }
        widest = widest.max(points[first.saturating_sub(1)].distance(points[first]));
    }
    points.dedup();
    let opening = points[0].distance(points[points.len() - 1]);
    if points.len() > 3 && opening > 0.0 && opening <= gap {
        points.push(points[0]);
        widest = widest.max(opening);
    }
    widest
}

/// Pairs the ends of `lines`, and calls `visit` with each trail that results. Every stroke is in
/// exactly one trail. Closed strokes stay alone unless `joins_loops` is set.
pub(in crate::plot) fn for_each_trail(
    lines: &Polylines,
    gap: f64,
    may_reverse: bool,
    joins_loops: bool,
    visit: impl FnMut(&Trail),
) {
    let mut pairing = Pairing {
        lines,
        gap,
        may_reverse,
        partner: vec![NONE; 2 * lines.len()],
    };
    let ends: Vec<_> = (0..2 * lines.len())
        .filter(|end| joins_loops || !lines.at(end / 2).is_closed())
        .collect();
    let by_cell = pairing.sort_by_cell(&ends);
    pairing.pair_straightest(&by_cell);
    if gap > 0.0 {
        pairing.pair_across_gaps(&ends);
    }
    pairing.splice_cycles(&by_cell);
    pairing.walk_trails(visit);
}

/// An end of a stroke, after the key of the grid cell that it lies in.
type KeyedEnd = ([u64; 2], usize);

/// The groups of two or more ends that share a cell.
fn junctions(by_cell: &[KeyedEnd]) -> impl Iterator<Item = &[KeyedEnd]> {
    by_cell
        .chunk_by(|a, b| a.0 == b.0)
        .filter(|junction| junction.len() > 1)
}

/// A matching of the ends of strokes. Stroke `i` starts at end `2i` and finishes at end `2i + 1`,
/// so `end ^ 1` is the other end of the same stroke.
struct Pairing<'a> {
    lines: &'a Polylines,
    gap: f64,
    may_reverse: bool,
    /// For each end, the end at which the pen goes on, or `NONE`.
    partner: Vec<usize>,
}

impl Pairing<'_> {
    fn point(&self, end: usize) -> Point {
        if end.is_multiple_of(2) {
            self.lines.at(end / 2).start()
        } else {
            self.lines.at(end / 2).end()
        }
    }

    /// The unit tangent that points out of the stroke at an end, or zero if it has none.
    fn outward(&self, end: usize) -> Vec2 {
        let points = self.lines.at(end / 2).points();
        let inner = points[if end.is_multiple_of(2) {
            1.min(points.len() - 1)
        } else {
            points.len().saturating_sub(2)
        }];
        unit(self.point(end) - inner).unwrap_or(Vec2::ZERO)
    }

    /// Whether two ends may be joined. Two starts or two finishes need one stroke reversed.
    fn may_pair(&self, a: usize, b: usize) -> bool {
        self.may_reverse || a % 2 != b % 2
    }

    /// Sorts ends by their cell in a grid of 1/256 of the gap, or by their exact point if the gap
    /// is zero. The cells are so small that the ends in one count as one point.
    fn sort_by_cell(&self, ends: &[usize]) -> Vec<KeyedEnd> {
        // Adding zero turns a negative zero, whose bits differ, into a positive one.
        let cell = |value: f64| {
            if self.gap > 0.0 {
                (value / self.gap * 256.0).round() + 0.0
            } else {
                value + 0.0
            }
        };
        let key = |point: Point| [point.x, point.y].map(|value| cell(value).to_bits());
        let mut keyed: Vec<_> = ends
            .iter()
            .map(|&end| (key(self.point(end)), end))
            .collect();
        keyed.sort_unstable();
        keyed
    }

    /// Pairs the ends at each junction greedily, beginning with the pair that turns least.
    fn pair_straightest(&mut self, by_cell: &[KeyedEnd]) {
        let mut pairs = Vec::new();
        for junction in junctions(by_cell) {
            pairs.clear();
            for (index, &(_, a)) in junction.iter().enumerate() {
                let others = junction[index + 1..]
                    .iter()
                    .take(MAX_COMPARED)
                    .filter(|other| self.may_pair(a, other.1));
                pairs.extend(others.map(|&(_, b)| (self.outward(a).dot(self.outward(b)), a, b)));
            }
            // Strokes that go straight on have opposite outward tangents, and so the lowest cosine.
            pairs.sort_by(|p, q| p.0.total_cmp(&q.0));
            for &(_, a, b) in &pairs {
                if self.partner[a] == NONE && self.partner[b] == NONE {
                    (self.partner[a], self.partner[b]) = (b, a);
                }
            }
        }
    }

    /// Pairs each end that is still free with the nearest free end of another stroke within the
    /// gap. Only the four nearest free ends are tried, and the end itself is one of them.
    fn pair_across_gaps(&mut self, ends: &[usize]) {
        let free: Vec<_> = ends
            .iter()
            .filter(|&&end| self.partner[end] == NONE)
            .map(|&end| (self.point(end), end as u32))
            .collect();
        let mut tree = KdTree::new(free);
        let mut found = Vec::new();
        for index in 0..tree.len() {
            let (at, a) = tree.entry(index);
            let is_free = |end: u32| self.partner[end as usize] == NONE;
            tree.nearest_within(at, self.gap, 4, &is_free, &mut found);
            let a = a as usize;
            let mut others = found.iter().map(|found| found.1 as usize);
            if let Some(b) =
                others.find(|&b| self.partner[a] == NONE && b / 2 != a / 2 && self.may_pair(a, b))
            {
                (self.partner[a], self.partner[b]) = (b, a);
            }
        }
    }

    /// Splices each cycle into a trail or a cycle with which it shares a junction, as Hierholzer's
    /// algorithm does.
    fn splice_cycles(&mut self, by_cell: &[KeyedEnd]) {
        let mut chains = Chains::new(&self.partner);
        for junction in junctions(by_cell) {
            let mut host = junction
                .iter()
                .map(|end| end.1)
                .find(|&end| chains.is_cycle(end));
            // The junction is gone through twice, so that a chain which was passed over can still
            // be spliced with what the host has become.
            for &(_, end) in junction.iter().chain(junction) {
                let Some(cycle) = host.filter(|&cycle| chains.root(cycle) != chains.root(end))
                else {
                    continue;
                };
                // `given` is on a cycle, which is opened there and put in after `kept`.
                let (kept, given) = if chains.is_cycle(cycle) {
                    (end, cycle)
                } else if chains.is_cycle(end) {
                    (cycle, end)
                } else {
                    continue;
                };
                let (given, back) = if self.may_pair(kept, given) {
                    (given, self.partner[given])
                } else {
                    (self.partner[given], given)
                };
                // The pen will go from `kept` to `given`, round the cycle, and from `back` to
                // `onward`. Neither new joint may be wider than the gap.
                let onward = self.partner[kept];
                if self.point(kept).distance(self.point(given)) <= self.gap
                    && (onward == NONE || self.point(onward).distance(self.point(back)) <= self.gap)
                {
                    chains.merge(given, kept);
                    let partner = &mut self.partner;
                    (partner[kept], partner[given], partner[back]) = (given, kept, onward);
                    if onward != NONE {
                        partner[onward] = back;
                    }
                    host = Some(back);
                }
            }
        }
    }

    /// Follows the pairs, and calls `visit` with each trail.
    fn walk_trails(&self, mut visit: impl FnMut(&Trail)) {
        let partner = &self.partner;
        let mut is_done = vec![false; self.lines.len()];
        let mut trail = Trail::new();
        let free_ends = |parity| {
            (parity..partner.len())
                .step_by(2)
                .filter(|&end| partner[end] == NONE)
        };
        // Free starts come before free finishes, so that a trail begins with a stroke in its own
        // direction if it can. What is left after both is cycles.
        for mut end in free_ends(0)
            .chain(free_ends(1))
            .chain((0..partner.len()).step_by(2))
        {
            trail.clear();
            while end != NONE && !std::mem::replace(&mut is_done[end / 2], true) {
                trail.push((end / 2, end % 2 == 1));
                end = partner[end ^ 1];
            }
            if !trail.is_empty() {
                visit(&trail);
            }
        }
    }
}

/// The sets of strokes that are joined, and whether each set is a cycle.
struct Chains {
    strokes: UnionFind,
    /// For the representative of each set, whether it has a free end.
    is_open: Vec<bool>,
}

impl Chains {
    fn new(partner: &[usize]) -> Self {
        let mut chains = Self {
            strokes: UnionFind::new(partner.len() / 2),
            is_open: partner.chunks(2).map(|ends| ends.contains(&NONE)).collect(),
        };
        partner
            .iter()
            .enumerate()
            .filter(|&(_, &other)| other != NONE)
            .for_each(|(end, &other)| chains.merge(end, other));
        chains
    }

    fn root(&mut self, end: usize) -> usize {
        self.strokes.find(end / 2)
    }

    fn is_cycle(&mut self, end: usize) -> bool {
        let root = self.root(end);
        !self.is_open[root]
    }

    fn merge(&mut self, a: usize, b: usize) {
        let is_open = !self.is_cycle(a) || !self.is_cycle(b);
        self.strokes.union(a / 2, b / 2);
        let root = self.root(a);
        self.is_open[root] = is_open;
    }
}
