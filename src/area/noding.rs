//! Noding by iterated snap rounding: cuts straight edges on an integer grid until they meet only at
//! their ends.
//!
//! Every orientation test is exact, and only crossings are rounded. This is step 3 of
//! `docs/areas.md`, "Why booleans keep the bound".

use kurbo::{Point, Rect};

use super::AreaError;
use super::boxes::BoxTree;
use super::sources::Windings;

/// Rounding a crossing bends its edges, which may then cross others. Each round snaps from further
/// off, so that this ends.
const MAX_ROUNDS: usize = 24;
const MAX_EDGES: usize = 40_000_000;

/// A point of the grid, within ±2⁵² so that `f64` holds it exactly.
pub(super) type Node = [i64; 2];

/// A straight edge, which runs from its lesser node to its greater, ordered by x and then by y.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub ends: [Node; 2],
    pub winding_deltas: Windings,
    /// The chord that it is a part of.
    pub chord: u32,
}

impl Edge {
    /// Makes an edge, and negates the deltas if it has to be turned round. Returns `None` if it has
    /// no length.
    pub fn new(from: Node, to: Node, winding_deltas: Windings, chord: u32) -> Option<Self> {
        match from.cmp(&to) {
            std::cmp::Ordering::Less => Some(Self {
                ends: [from, to],
                winding_deltas,
                chord,
            }),
            std::cmp::Ordering::Greater => Some(Self {
                ends: [to, from],
                winding_deltas: winding_deltas.map(|delta| -delta),
                chord,
            }),
            std::cmp::Ordering::Equal => None,
        }
    }

    fn bounds(&self) -> Rect {
        Rect::from_points(to_point(self.ends[0]), to_point(self.ends[1]))
    }
}

pub(super) fn to_point([x, y]: Node) -> Point {
    Point::new(x as f64, y as f64)
}

/// Twice the area of the triangle: positive if `node` is left of the way from `from` to `to`.
#[inline]
pub(super) fn orient2d(from: Node, to: Node, node: Node) -> i128 {
    i128::from(to[0] - from[0]) * i128::from(node[1] - from[1])
        - i128::from(to[1] - from[1]) * i128::from(node[0] - from[0])
}

/// Cuts edges until they meet only at their ends. Returns them with the tree of their bounds.
pub(super) fn node_edges(mut edges: Vec<Edge>) -> Result<(Vec<Edge>, BoxTree), AreaError> {
    for round in 0..MAX_ROUNDS {
        merge_coincident(&mut edges);
        let tree = BoxTree::new(edges.iter().map(Edge::bounds));
        // The snapping distance begins at one grid step, and doubles every four rounds.
        let reach = (round as f64 / 4.0).exp2();
        let mut cuts = Vec::new();
        tree.for_each_pair(0.0, |a, b| {
            find_cuts([a, b], [edges[a].ends, edges[b].ends], reach, &mut cuts);
            AreaError::at_most(edges.len() + cuts.len(), MAX_EDGES, "edges")
        })?;
        if cuts.is_empty() {
            return Ok((edges, tree));
        }
        // Sort the cuts by edge, and along each edge by their projection onto it.
        let along = |&(index, node): &(usize, Node)| {
            let [from, to] = edges[index].ends;
            let way = |axis: usize| {
                i128::from(to[axis] - from[axis]) * i128::from(node[axis] - from[axis])
            };
            (index, way(0) + way(1), node)
        };
        cuts.sort_unstable_by_key(along);
        for on_one in cuts.chunk_by(|a, b| a.0 == b.0) {
            let Edge {
                ends: [mut from, end],
                winding_deltas,
                chord,
            } = edges[on_one[0].0];
            // With no deltas, the uncut edge is dropped at the start of the next round.
            edges[on_one[0].0].winding_deltas = [0; 2];
            for to in on_one.iter().map(|cut| cut.1).chain([end]) {
                edges.extend(Edge::new(
                    std::mem::replace(&mut from, to),
                    to,
                    winding_deltas,
                    chord,
                ));
            }
        }
    }
    Err(AreaError::TooIntricate {
        what: "rounds of cutting edges that nearly coincide",
        limit: MAX_ROUNDS,
    })
}

/// Sorts the edges, sums the winding deltas of equal ones, and drops those whose deltas are zero.
fn merge_coincident(edges: &mut Vec<Edge>) {
    edges.retain(|edge| edge.winding_deltas != [0; 2]);
    edges.sort_unstable_by(|a, b| a.ends.cmp(&b.ends).then(a.chord.cmp(&b.chord)));
    edges.dedup_by(|later, kept| {
        let is_same = later.ends == kept.ends;
        if is_same {
            kept.winding_deltas =
                [0, 1].map(|operand| kept.winding_deltas[operand] + later.winding_deltas[operand]);
        }
        is_same
    });
    edges.retain(|edge| edge.winding_deltas != [0; 2]);
}

/// Records the cuts that two edges need, if they cross or one ends on the other. A crossing within
/// `reach` of an end is snapped to that end.
#[inline]
fn find_cuts(indices: [usize; 2], ends: [[Node; 2]; 2], reach: f64, cuts: &mut Vec<(usize, Node)>) {
    // For each edge, the sides on which the other's ends lie.
    let sides =
        [0, 1].map(|own| ends[1 - own].map(|node| orient2d(ends[own][0], ends[own][1], node)));
    if sides
        .iter()
        .all(|[from, to]| from.signum() * to.signum() < 0)
    {
        let fraction = sides[1][0] as f64 / (sides[1][0] - sides[1][1]) as f64;
        let [from, to] = ends[0];
        let crossing: Node = [0, 1]
            .map(|axis| from[axis] + (fraction * (to[axis] - from[axis]) as f64).round() as i64);
        let distance = |node: &Node| to_point(*node).distance(to_point(crossing));
        let nearest = ends
            .into_iter()
            .flatten()
            .min_by(|a, b| distance(a).total_cmp(&distance(b)));
        let node = nearest
            .filter(|node| distance(node) <= reach)
            .unwrap_or(crossing);
        cuts.extend(
            [0, 1]
                .into_iter()
                .filter(|&own| !ends[own].contains(&node))
                .map(|own| (indices[own], node)),
        );
        return;
    }
    // They don't cross, but an end of one may lie inside the other, as in a T or an overlap.
    for own in [0, 1] {
        for (node, side) in ends[1 - own].into_iter().zip(sides[own]) {
            if side == 0 && ends[own][0] < node && node < ends[own][1] {
                cuts.push((indices[own], node));
            }
        }
    }
}
