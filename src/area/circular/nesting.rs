//! Finds the face in which each connected component of the graph lies, and so the winding numbers
//! of all faces.
//!
//! Components are taken from left to right. A ray from one's leftmost point, heading left, can meet
//! only those that came before it.

use std::cell::Cell;

use kurbo::{Point, Rect, Vec2};

use super::arc::{Arc, Root};
use super::graph::Graph;
use crate::area::faces::Faces;
use crate::area::union_find::UnionFind;

/// The rise of the rays. It is no simple fraction, so that they miss the vertices of drawings on a
/// grid.
const SLOPE: f64 = 0.013_728_461_937;

/// For up to so many components, it is quicker to test each ray against all pieces than to keep a tree.
pub(super) const FEW_COMPONENTS: usize = 8;

/// Returns `None` if rounding leaves a component's place in doubt.
pub(super) fn faces(graph: &Graph<'_>, next: Vec<u32>) -> Option<Faces> {
    let pieces = &graph.arrangement.pieces;
    let mut components = UnionFind::new(graph.arrangement.vertex_count());
    for piece in pieces {
        components.union(piece.ends[0] as usize, piece.ends[1] as usize);
    }
    for crossing in &graph.crossings.found {
        let [a, b] = crossing
            .pieces
            .map(|piece| pieces[piece as usize].ends[0] as usize);
        components.union(a, b);
    }
    let component_of =
        Vec::from_iter((pieces.iter()).map(|piece| components.find(piece.ends[0] as usize) as u32));
    let mut leftmost = leftmost_pieces(graph, &component_of);
    leftmost.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));

    let edge_count = next.len() / 2;
    let mut faces = Faces::new(next);
    // Euler's formula holds only for a graph that lies in the plane, so it guards all tests so far.
    if graph.node_count() + faces.cycle_count() != edge_count + 2 * leftmost.len() {
        return None;
    }
    for &(x, piece) in &leftmost {
        let (point, outer) = outer_half_edge(graph, piece)?;
        let is_foreign = |other: usize| component_of[other] != component_of[piece];
        let beside = match cast_ray(
            graph,
            point,
            x - leftmost[0].0,
            leftmost.len() > FEW_COMPONENTS,
            is_foreign,
        )? {
            Hit::Nothing => None,
            Hit::HalfEdge(half_edge) if faces.is_known(half_edge) => Some(half_edge),
            Hit::HalfEdge(_) => return None,
        };
        faces.enter(outer, beside, |edge| {
            pieces[graph.piece_of(edge)].winding_deltas
        });
    }
    Some(faces)
}

/// The least x of each component, and a piece that reaches it.
fn leftmost_pieces(graph: &Graph<'_>, component_of: &[u32]) -> Vec<(f64, usize)> {
    let mut slots = vec![u32::MAX; graph.arrangement.vertex_count()];
    let mut leftmost = Vec::<(f64, usize)>::new();
    for (piece, (arc, &component)) in graph.crossings.arcs.iter().zip(component_of).enumerate() {
        let slot = &mut slots[component as usize];
        match leftmost.get_mut(*slot as usize) {
            // No point of a piece is further from its start than its other end is.
            Some(known) if known.0 <= arc.ends[0].x - arc.chord_length => {}
            Some(known) => {
                let x = arc.bounds().x0;
                *known = if x < known.0 { (x, piece) } else { *known };
            }
            None => {
                *slot = leftmost.len() as u32;
                leftmost.push((arc.bounds().x0, piece));
            }
        }
    }
    leftmost
}

/// The leftmost point of a component's leftmost piece, and a half-edge with the outside on its
/// left.
fn outer_half_edge(graph: &Graph<'_>, piece: usize) -> Option<(Point, u32)> {
    let arc = &graph.crossings.arcs[piece];
    let end = usize::from(arc.ends[1].x < arc.ends[0].x);
    match arc.extreme(Vec2::new(1.0, 0.0)) {
        // There the centre lies to the right, so the outside is on the side away from the turn.
        Some(point) if point.x < arc.ends[end].x => {
            let edge = graph.edge_at(piece, point, 0.0)?;
            Some((point, 2 * edge + u32::from(arc.curvature > 0.0)))
        }
        _ => {
            let vertex = graph.arrangement.pieces[piece].ends[end];
            Some((arc.ends[end], graph.topmost_half_edge(vertex as usize)?))
        }
    }
}

enum Hit {
    Nothing,
    /// The first half-edge that the ray meets, which has the ray's start on its left.
    HalfEdge(u32),
}

/// Casts a ray at least `length` to the left, at the pieces that `counts` accepts. Returns `None` if it passes so near
/// to a vertex, a crossing or a tangency that its first hit is in doubt.
fn cast_ray(
    graph: &Graph<'_>,
    from: Point,
    length: f64,
    uses_tree: bool,
    counts: impl Fn(usize) -> bool,
) -> Option<Hit> {
    let crossings = graph.crossings;
    let rounding = crossings.rounding;
    if length <= 0.0 {
        return Some(Hit::Nothing);
    }
    let ray = Arc::line([
        from,
        from + Vec2::new(-1.0, SLOPE) * (2.0 * length + 16.0 * rounding),
    ]);
    let height_at = |x: f64| from.y + (from.x - x) * SLOPE;
    // The nearest hit with its piece, and the least x at which that may lie.
    let mut nearest = None::<(Root, usize)>;
    let min_x = Cell::new(f64::NEG_INFINITY);
    // The greatest x at which any other contact may lie.
    let mut other_x = f64::NEG_INFINITY;
    let is_wanted = |rect: Rect| {
        rect.x0 < from.x
            && rect.x1 >= min_x.get()
            && rect.y0 <= height_at(rect.x0) + rounding
            && rect.y1 >= height_at(rect.x1.min(from.x)) - rounding
    };
    let doubt = |root: &Root| rounding / root.sine.abs();
    let mut visit = |piece: usize| {
        let arc = &crossings.arcs[piece];
        if !counts(piece) {
            return;
        }
        let mut is_clear = !arc.ends.iter().any(|&end| ray.is_near(end, rounding));
        is_clear = is_clear
            && ray.crossings(arc, rounding, |root| {
                let passed = match nearest {
                    Some((known, _)) if known.point.x >= root.point.x => Some(root),
                    _ => {
                        min_x.set(root.point.x - doubt(&root));
                        nearest.replace((root, piece)).map(|earlier| earlier.0)
                    }
                };
                other_x = passed.map_or(other_x, |root| other_x.max(root.point.x + doubt(&root)));
            });
        if !is_clear {
            other_x = other_x.max(arc.bounds().x1);
        }
    };
    if uses_tree {
        crossings.tree().search(&is_wanted, &mut visit);
    } else {
        let pieces = 0..crossings.arcs.len();
        pieces
            .filter(|&piece| is_wanted(crossings.arcs[piece].bounds()))
            .for_each(visit);
    }
    let Some((root, piece)) = nearest else {
        return (other_x == f64::NEG_INFINITY).then_some(Hit::Nothing);
    };
    let edge = graph.edge_at(piece, root.point, doubt(&root))?;
    // A piece that heads to the ray's left has the ray's start on its own left.
    (other_x < min_x.get()).then_some(Hit::HalfEdge(2 * edge + u32::from(root.sine < 0.0)))
}
