//! Finds the faces between noded edges, their winding numbers, and the borders of those that are
//! filled. This ends step 3 of `docs/areas.md`, "Why booleans keep the bound".
//!
//! The structure is a doubly connected edge list. Edge `e` has two half-edges: `2e` runs as the
//! edge does, and `2e + 1` runs back, so the twin of `h` is `h ^ 1`. Each half-edge has its face on
//! its left, with y up.

use std::cell::Cell;
use std::cmp::Ordering;

use super::arrangement::Windings;
use super::boxes::BoxTree;
use super::noding::{Edge, Node, orient2d};
use super::union_find::UnionFind;

const NONE: u32 = u32::MAX;

/// A cycle of half-edges that have the fill on their left, and no fill on their right.
pub(super) struct Border {
    pub half_edges: Vec<u32>,
    /// The same for all borders of one connected part of the fill.
    pub island: usize,
    pub is_hole: bool,
}

/// The nodes at which a half-edge starts and ends.
pub(super) fn ends_of(edges: &[Edge], half_edge: u32) -> [Node; 2] {
    let [from, to] = edges[half_edge as usize / 2].ends;
    if half_edge.is_multiple_of(2) {
        [from, to]
    } else {
        [to, from]
    }
}

/// Traces the borders of the faces whose winding numbers pass `is_filled`. `tree` holds the bounds
/// of the edges.
pub(super) fn borders(
    edges: &[Edge],
    tree: &BoxTree,
    is_filled: &dyn Fn(Windings) -> bool,
) -> Vec<Border> {
    let faces = Faces::new(edges);
    let (windings, mut regions) = faces.windings(tree);
    let is_inside: Vec<_> = faces
        .face
        .iter()
        .map(|&face| is_filled(windings[face as usize]))
        .collect();
    let is_border =
        |half_edge: u32| is_inside[half_edge as usize] && !is_inside[half_edge as usize ^ 1];
    // Filled faces that share an edge belong to one island.
    for half_edge in (0..faces.face.len())
        .step_by(2)
        .filter(|&half_edge| is_inside[half_edge] && is_inside[half_edge + 1])
    {
        regions.union(
            faces.face[half_edge] as usize,
            faces.face[half_edge + 1] as usize,
        );
    }
    let mut is_taken = vec![false; faces.face.len()];
    let mut borders = Vec::new();
    for first in (0..faces.face.len() as u32).filter(|&half_edge| is_border(half_edge)) {
        let mut half_edges = Vec::new();
        let mut half_edge = first;
        while !std::mem::replace(&mut is_taken[half_edge as usize], true) {
            half_edges.push(half_edge);
            half_edge = faces.next[half_edge as usize];
            // Turn about the node, past the edges that have fill on both sides.
            while !is_border(half_edge) {
                half_edge = faces.next[half_edge as usize ^ 1];
            }
        }
        if let Some(origin) = half_edges
            .first()
            .map(|&half_edge| ends_of(edges, half_edge)[0])
        {
            let swept = |&half_edge: &u32| {
                orient2d(
                    origin,
                    ends_of(edges, half_edge)[0],
                    ends_of(edges, half_edge)[1],
                )
            };
            // By the shoelace formula, a hole has a negative area. A partial sum may overflow,
            // which wrapping undoes.
            let is_hole = half_edges.iter().map(swept).fold(0, i128::wrapping_add) < 0;
            borders.push(Border {
                half_edges,
                island: regions.find(faces.face[first as usize] as usize),
                is_hole,
            });
        }
    }
    borders
}

/// Returns the faces on the left and on the right of each edge, and a number above all their
/// indices. Face 0 is the unbounded one.
#[cfg(feature = "plot")]
pub(super) fn faces_of_edges(edges: &[Edge], tree: &BoxTree) -> (Vec<[u32; 2]>, usize) {
    let faces = Faces::new(edges);
    let (_, mut regions) = faces.windings(tree);
    let outside = regions.find(faces.firsts.len());
    let mut number = |face: u32| {
        Some(regions.find(face as usize))
            .filter(|&region| region != outside)
            .map_or(0, |region| region as u32 + 1)
    };
    (
        faces
            .face
            .chunks(2)
            .map(|half_edges| [number(half_edges[0]), number(half_edges[1])])
            .collect(),
        faces.firsts.len() + 1,
    )
}

/// The cycles of half-edges, each of which is called a face here. A true face with holes has
/// several cycles, which [`Faces::windings`] unites.
struct Faces<'a> {
    edges: &'a [Edge],
    /// All half-edges, sorted by the node that they leave, and then anticlockwise around it from
    /// just right of straight down.
    outgoing: Vec<(Node, u32)>,
    /// For each half-edge, the one that follows it around its face.
    next: Vec<u32>,
    /// For each half-edge, the face on its left.
    face: Vec<u32>,
    /// One half-edge of each face.
    firsts: Vec<u32>,
}

impl<'a> Faces<'a> {
    fn new(edges: &'a [Edge]) -> Self {
        let count = 2 * edges.len();
        let mut outgoing: Vec<_> = (0..count as u32)
            .map(|half_edge| (ends_of(edges, half_edge)[0], half_edge))
            .collect();
        // An even half-edge heads right or straight up, and an odd one left or straight down.
        // Within either half-plane, the orientation test orders them exactly.
        let by_angle = |node: Node, a: u32, b: u32| {
            (a % 2)
                .cmp(&(b % 2))
                .then_with(|| 0.cmp(&orient2d(node, ends_of(edges, a)[1], ends_of(edges, b)[1])))
        };
        outgoing.sort_unstable_by(|a, b| a.0.cmp(&b.0).then_with(|| by_angle(a.0, a.1, b.1)));
        // A face arrives at a node by the twin of an outgoing half-edge, and leaves by that
        // half-edge's clockwise neighbour.
        let mut next = vec![NONE; count];
        for around in outgoing.chunk_by(|a, b| a.0 == b.0) {
            let mut clockwise = around[around.len() - 1].1;
            for &(_, half_edge) in around {
                next[half_edge as usize ^ 1] = std::mem::replace(&mut clockwise, half_edge);
            }
        }
        let mut face = vec![NONE; count];
        let mut firsts = Vec::new();
        for first in 0..count {
            if face[first] == NONE {
                let mut half_edge = first;
                while face[half_edge] == NONE {
                    face[half_edge] = firsts.len() as u32;
                    half_edge = next[half_edge] as usize;
                }
                firsts.push(first as u32);
            }
        }
        Self {
            edges,
            outgoing,
            next,
            face,
            firsts,
        }
    }

    /// Returns the winding numbers of each face, and the sets of cycles that bound one true face.
    /// The last element of the sets stands for the unbounded face.
    ///
    /// Each connected component is entered at its leftmost node. A ray to the left finds the face
    /// around it, whose windings are known since nodes are taken from left to right. A flood fill
    /// then adds the winding delta of each edge that it crosses.
    fn windings(&self, tree: &BoxTree) -> (Vec<Windings>, UnionFind) {
        let mut windings = vec![None; self.firsts.len()];
        let mut regions = UnionFind::new(self.firsts.len() + 1);
        let mut pending = Vec::new();
        for around in self.outgoing.chunk_by(|a, b| a.0 == b.0) {
            let (node, topmost) = around[around.len() - 1];
            let outer = self.face[topmost as usize] as usize;
            if windings[outer].is_some() {
                continue;
            }
            let beside = self
                .half_edge_left_of(node, tree)
                .map(|half_edge| self.face[half_edge as usize] as usize);
            regions.union(outer, beside.unwrap_or(self.firsts.len()));
            pending.push((
                outer,
                beside.and_then(|beside| windings[beside]).unwrap_or([0; 2]),
            ));
            while let Some((face, own)) = pending.pop() {
                if windings[face].replace(own).is_some() {
                    continue;
                }
                let half_edges = std::iter::successors(Some(self.firsts[face]), |&half_edge| {
                    Some(self.next[half_edge as usize]).filter(|&next| next != self.firsts[face])
                });
                for half_edge in half_edges.map(|half_edge| half_edge as usize) {
                    let across = self.face[half_edge ^ 1] as usize;
                    let sign = if half_edge % 2 == 0 { -1 } else { 1 };
                    if windings[across].is_none() {
                        pending.push((
                            across,
                            [0, 1].map(|operand| {
                                own[operand]
                                    + sign * self.edges[half_edge / 2].winding_deltas[operand]
                            }),
                        ));
                    }
                }
            }
        }
        (
            windings
                .into_iter()
                .map(Option::unwrap_or_default)
                .collect(),
            regions,
        )
    }

    /// Casts a ray to the left from just above a node, and returns the first half-edge that it
    /// meets, which is the one that faces the node.
    fn half_edge_left_of(&self, node: Node, tree: &BoxTree) -> Option<u32> {
        let [x, y] = node.map(|coordinate| coordinate as f64);
        // The nearest half-edge so far, which runs down. Its least x prunes the search.
        let nearest = Cell::new(None);
        let nearest_x = Cell::new(f64::NEG_INFINITY);
        let is_wanted = |rect: kurbo::Rect| {
            rect.y0 <= y && y < rect.y1 && rect.x0 < x && rect.x1 >= nearest_x.get()
        };
        tree.search(&is_wanted, &mut |index| {
            let [from, to] = self.edges[index].ends;
            let half_edge = 2 * index as u32 + u32::from(from[1] < to[1]);
            let own = ends_of(self.edges, half_edge);
            if orient2d(own[0], own[1], node) > 0
                && nearest
                    .get()
                    .is_none_or(|other| order_across(own, ends_of(self.edges, other)).is_gt())
            {
                nearest.set(Some(half_edge));
                nearest_x.set(from[0] as f64);
            }
        });
        nearest.get()
    }
}

/// Orders two edges from left to right. They must run down, overlap in y, and not cross.
fn order_across(a: [Node; 2], b: [Node; 2]) -> Ordering {
    if a[0][1] > b[0][1] {
        return order_across(b, a).reverse();
    }
    // The top of `a` is now abreast of `b`, and if it lies on it they share it.
    orient2d(b[0], b[1], a[0])
        .cmp(&0)
        .then_with(|| orient2d(b[0], b[1], a[1]).cmp(&0))
}
