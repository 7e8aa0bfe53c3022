//! Finds the faces between edges that are noded on the grid, by exact tests. This ends step 3 of
//! `docs/areas.md`, "Why booleans keep the bound".

use std::cell::Cell;
use std::cmp::Ordering;

use super::boxes::BoxTree;
use super::faces::{Faces, link_around};
use super::noding::{Edge, Node, orient2d};

/// The nodes at which a half-edge starts and ends.
pub(super) fn ends_of(edges: &[Edge], half_edge: u32) -> [Node; 2] {
    let [from, to] = edges[half_edge as usize / 2].ends;
    if half_edge.is_multiple_of(2) {
        [from, to]
    } else {
        [to, from]
    }
}

/// Returns the faces with their winding numbers. `tree` holds the bounds of the edges.
pub(super) fn grid_faces(edges: &[Edge], tree: &BoxTree) -> Faces {
    // Sort all half-edges by the node that they leave, and then anticlockwise around it from just
    // right of straight down.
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
    let mut next = vec![0; count];
    for around in outgoing.chunk_by(|a, b| a.0 == b.0) {
        link_around(&mut next, around.iter().map(|entry| entry.1));
    }
    // The first node of a connected component is its leftmost, where the outside lies to the left
    // of the topmost half-edge.
    let mut faces = Faces::new(next);
    for around in outgoing.chunk_by(|a, b| a.0 == b.0) {
        let (node, topmost) = around[around.len() - 1];
        if !faces.is_known(topmost) {
            let beside = half_edge_left_of(edges, node, tree);
            faces.enter(topmost, beside, |edge| edges[edge].winding_deltas);
        }
    }
    faces
}

/// Whether a cycle of half-edges runs clockwise, by the shoelace formula.
pub(super) fn is_clockwise(edges: &[Edge], half_edges: &[u32]) -> bool {
    let origin = ends_of(edges, half_edges[0])[0];
    let swept = |&half_edge: &u32| {
        let [from, to] = ends_of(edges, half_edge);
        orient2d(origin, from, to)
    };
    // A partial sum may overflow, which wrapping undoes.
    half_edges.iter().map(swept).fold(0, i128::wrapping_add) < 0
}

/// Returns the faces on the left and on the right of each edge, and a number above all their
/// indices. Face 0 is the unbounded one.
#[cfg(feature = "plot")]
pub(super) fn faces_of_edges(edges: &[Edge], tree: &BoxTree) -> (Vec<[u32; 2]>, usize) {
    grid_faces(edges, tree).of_edges()
}

/// Casts a ray to the left from just above a node, and returns the first half-edge that it
/// meets, which is the one that faces the node.
fn half_edge_left_of(edges: &[Edge], node: Node, tree: &BoxTree) -> Option<u32> {
    let [x, y] = node.map(|coordinate| coordinate as f64);
    // The nearest half-edge so far, which runs down. Its least x prunes the search.
    let nearest = Cell::new(None);
    let nearest_x = Cell::new(f64::NEG_INFINITY);
    let is_wanted = |rect: kurbo::Rect| {
        rect.y0 <= y && y < rect.y1 && rect.x0 < x && rect.x1 >= nearest_x.get()
    };
    tree.search(&is_wanted, &mut |index| {
        let [from, to] = edges[index].ends;
        let half_edge = 2 * index as u32 + u32::from(from[1] < to[1]);
        let own = ends_of(edges, half_edge);
        if orient2d(own[0], own[1], node) > 0
            && nearest
                .get()
                .is_none_or(|other| order_across(own, ends_of(edges, other)).is_gt())
        {
            nearest.set(Some(half_edge));
            nearest_x.set(from[0] as f64);
        }
    });
    nearest.get()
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
