//! Joins strokes whose ends meet into the fewest trails.
//!
//! At each junction the ends are paired, straightest first. That leaves trails and cycles, and each
//! cycle is then spliced into whatever it touches. What remains is one trail for each two odd
//! junctions, which is Euler's least.

use kurbo::{Point, Vec2};

use super::kd_tree::KdTree;
use crate::Polylines;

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

/// Stroke `i` has the ends `2i` and `2i + 1`.
pub(in crate::plot) fn for_each_trail(
    lines: &Polylines,
    gap: f64,
    may_reverse: bool,
    joins_loops: bool,
    mut visit: impl FnMut(&Trail),
) {
    let point = |end: usize| {
        if end.is_multiple_of(2) {
            lines.at(end / 2).start()
        } else {
            lines.at(end / 2).end()
        }
    };
    let outward = |end: usize| {
        let points = lines.at(end / 2).points();
        let inner = points[if end.is_multiple_of(2) {
            1.min(points.len() - 1)
        } else {
            points.len().saturating_sub(2)
        }];
        crate::curve::point::unit(point(end) - inner).unwrap_or(Vec2::ZERO)
    };
    let may_pair = |a: usize, b: usize| may_reverse || a % 2 != b % 2;
    let mut partner = vec![NONE; 2 * lines.len()];
    let ends: Vec<_> = (0..partner.len())
        .filter(|end| joins_loops || !lines.at(end / 2).is_closed())
        .collect();

    // Ends in one cell are within the gap of each other; the cells are so small that they are one
    // point but for rounding.
    let cell = |point: Point| {
        [point.x, point.y].map(|value| {
            if gap > 0.0 {
                (value / gap * 256.0).round() + 0.0
            } else {
                value + 0.0
            }
            .to_bits()
        })
    };
    let mut keyed: Vec<_> = ends.iter().map(|&end| (cell(point(end)), end)).collect();
    keyed.sort_unstable();
    let junctions = || {
        keyed
            .chunk_by(|a, b| a.0 == b.0)
            .filter(|junction| junction.len() > 1)
    };
    let mut pairs = Vec::new();
    for junction in junctions() {
        pairs.clear();
        for (index, &(_, a)) in junction.iter().enumerate() {
            let others = junction[index + 1..]
                .iter()
                .take(MAX_COMPARED)
                .filter(|other| may_pair(a, other.1));
            pairs.extend(others.map(|&(_, b)| (outward(a).dot(outward(b)), a, b)));
        }
        pairs.sort_by(|p, q| p.0.total_cmp(&q.0));
        for &(_, a, b) in &pairs {
            if partner[a] == NONE && partner[b] == NONE {
                (partner[a], partner[b]) = (b, a);
            }
        }
    }
    // Ends that are still loose take the nearest other loose end within the gap.
    if gap > 0.0 {
        let loose: Vec<_> = ends
            .iter()
            .filter(|&&end| partner[end] == NONE)
            .map(|&end| (point(end), end as u32))
            .collect();
        let mut tree = KdTree::new(loose);
        let mut found = Vec::new();
        for index in 0..tree.len() {
            let (at, a) = tree.entry(index);
            tree.nearest_within(at, gap, 4, &|end| partner[end as usize] == NONE, &mut found);
            let a = a as usize;
            let mut others = found.iter().map(|found| found.1 as usize);
            if let Some(b) =
                others.find(|&b| partner[a] == NONE && b / 2 != a / 2 && may_pair(a, b))
            {
                (partner[a], partner[b]) = (b, a);
            }
        }
    }

    let mut chains = Chains::new(&partner);
    for junction in junctions() {
        // The first round splices all cycles here into one, and the second splices that into a
        // trail.
        let mut host = junction
            .iter()
            .map(|end| end.1)
            .find(|&end| chains.is_cycle(end));
        for &(_, end) in junction.iter().chain(junction) {
            let Some(cycle) = host.filter(|&cycle| chains.root(cycle) != chains.root(end)) else {
                continue;
            };
            let (kept, given) = if chains.is_cycle(cycle) {
                (end, cycle)
            } else if chains.is_cycle(end) {
                (cycle, end)
            } else {
                continue;
            };
            let (given, back) = if may_pair(kept, given) {
                (given, partner[given])
            } else {
                (partner[given], given)
            };
            let onward = partner[kept];
            if point(kept).distance(point(given)) <= gap
                && (onward == NONE || point(onward).distance(point(back)) <= gap)
            {
                chains.merge(given, kept);
                (partner[kept], partner[given], partner[back]) = (given, kept, onward);
                partner
                    .get_mut(onward)
                    .into_iter()
                    .for_each(|other| *other = back);
                host = Some(back);
            }
        }
    }

    let mut is_done = vec![false; lines.len()];
    let mut trail = Trail::new();
    let loose_ends = |parity| {
        (parity..partner.len())
            .step_by(2)
            .filter(|&end| partner[end] == NONE)
    };
    for mut end in loose_ends(0)
        .chain(loose_ends(1))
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

/// Which strokes hang together, and whether they form a cycle.
struct Chains {
    parent: Vec<usize>,
    is_open: Vec<bool>,
}

impl Chains {
    fn new(partner: &[usize]) -> Self {
        let mut chains = Self {
            parent: (0..partner.len() / 2).collect(),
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
        let mut stroke = end / 2;
        while self.parent[stroke] != stroke {
            self.parent[stroke] = self.parent[self.parent[stroke]];
            stroke = self.parent[stroke];
        }
        stroke
    }

    fn is_cycle(&mut self, end: usize) -> bool {
        let root = self.root(end);
        !self.is_open[root]
    }

    fn merge(&mut self, a: usize, b: usize) {
        let a = self.root(a);
        let b = self.root(b);
        self.parent[a] = b;
        self.is_open[b] |= self.is_open[a];
    }
}
