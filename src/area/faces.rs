//! The faces of a plane graph, their winding numbers, and the borders of those that are filled. It
//! has no geometry: the caller gives the order of the edges around each vertex, and says which face
//! each connected component lies in.
//!
//! The structure is a doubly connected edge list. Edge `e` has two half-edges: `2e` runs as the
//! edge does, and `2e + 1` runs back, so the twin of `h` is `h ^ 1`. Each half-edge has its face on
//! its left, with y up.

use super::sources::Windings;
use super::union_find::UnionFind;

const NONE: u32 = u32::MAX;

/// Records what follows each half-edge that arrives at a vertex. `outgoing` are those that leave
/// it, in anticlockwise order.
///
/// A face arrives by the twin of an outgoing half-edge, and leaves by its clockwise neighbour.
#[inline]
pub(super) fn link_around(
    next: &mut [u32],
    outgoing: impl DoubleEndedIterator<Item = u32> + Clone,
) {
    let mut clockwise = outgoing.clone().next_back().unwrap_or(NONE);
    for half_edge in outgoing {
        next[half_edge as usize ^ 1] = std::mem::replace(&mut clockwise, half_edge);
    }
}

/// The cycles of half-edges, each of which is called a face here. A true face with holes has
/// several cycles, which `regions` unites.
pub(super) struct Faces {
    /// For each half-edge, the one that follows it around its face.
    next: Vec<u32>,
    /// For each half-edge, the face on its left.
    face: Vec<u32>,
    /// One half-edge of each face.
    firsts: Vec<u32>,
    /// For each face of a component that has been entered.
    windings: Vec<Option<Windings>>,
    /// Its last element stands for the unbounded face.
    regions: UnionFind,
    /// The faces whose windings are known, and whose neighbours' may not be.
    pending: Vec<u32>,
}

impl Faces {
    /// `next` is what [`link_around`] has made of all vertices.
    pub fn new(next: Vec<u32>) -> Self {
        let mut face = vec![NONE; next.len()];
        let mut firsts = Vec::new();
        for first in 0..next.len() {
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
            next,
            face,
            windings: vec![None; firsts.len()],
            regions: UnionFind::new(firsts.len() + 1),
            firsts,
            pending: Vec::new(),
        }
    }

    pub fn cycle_count(&self) -> usize {
        self.firsts.len()
    }

    /// Whether the component of this half-edge has been entered.
    pub fn is_known(&self, half_edge: u32) -> bool {
        self.windings[self.face[half_edge as usize] as usize].is_some()
    }

    /// Gives winding numbers to all faces of a connected component, by a flood fill that adds the
    /// winding delta of each edge that it crosses.
    ///
    /// The component's outside is on the left of `outer`. That is also the face of `beside`, a
    /// half-edge of a component that was entered before, or else the unbounded face.
    pub fn enter(&mut self, outer: u32, beside: Option<u32>, deltas: impl Fn(usize) -> Windings) {
        let outer = self.face[outer as usize] as usize;
        let beside = beside.map(|half_edge| self.face[half_edge as usize] as usize);
        self.regions
            .union(outer, beside.unwrap_or(self.firsts.len()));
        let around = beside.and_then(|beside| self.windings[beside]);
        self.windings[outer] = Some(around.unwrap_or_default());
        self.pending.push(outer as u32);
        while let Some(face) = self.pending.pop() {
            let own = self.windings[face as usize].unwrap_or_default();
            let first = self.firsts[face as usize] as usize;
            let mut half_edge = first;
            loop {
                let across = self.face[half_edge ^ 1];
                if self.windings[across as usize].is_none() {
                    let sign = if half_edge.is_multiple_of(2) { -1 } else { 1 };
                    let deltas = deltas(half_edge / 2);
                    self.windings[across as usize] =
                        Some([own[0] + sign * deltas[0], own[1] + sign * deltas[1]]);
                    self.pending.push(across);
                }
                half_edge = self.next[half_edge] as usize;
                if half_edge == first {
                    break;
                }
            }
        }
    }

    /// The number of half-edges in all borders.
    pub fn border_length(&self, is_inside: &[bool]) -> usize {
        let sides = self.face.as_chunks::<2>().0.iter();
        sides
            .filter(|sides| is_inside[sides[0] as usize] != is_inside[sides[1] as usize])
            .count()
    }

    /// For each face, whether its winding numbers pass `is_filled`.
    pub fn filled(&self, is_filled: &dyn Fn(Windings) -> bool) -> Vec<bool> {
        let windings = self.windings.iter();
        windings
            .map(|windings| is_filled(windings.unwrap_or_default()))
            .collect()
    }

    /// Calls `visit` with each cycle of half-edges that have the fill on their left and none on
    /// their right. With it comes a number that is the same for all borders of one island.
    pub fn for_each_border(mut self, is_inside: &[bool], mut visit: impl FnMut(&[u32], usize)) {
        let mut is_border = Vec::with_capacity(self.face.len());
        for sides in self.face.as_chunks::<2>().0 {
            let [left, right] = sides.map(|face| is_inside[face as usize]);
            is_border.extend([left && !right, right && !left]);
            // Filled faces that share an edge belong to one island.
            if left && right {
                self.regions.union(sides[0] as usize, sides[1] as usize);
            }
        }
        let mut is_taken = vec![false; self.face.len()];
        let mut half_edges = Vec::new();
        for first in 0..self.face.len() {
            if !is_border[first] || is_taken[first] {
                continue;
            }
            half_edges.clear();
            let mut half_edge = first;
            while !std::mem::replace(&mut is_taken[half_edge], true) {
                half_edges.push(half_edge as u32);
                half_edge = self.next[half_edge] as usize;
                // Turn about the vertex, past the edges that have fill on both sides.
                while !is_border[half_edge] {
                    half_edge = self.next[half_edge ^ 1] as usize;
                }
            }
            visit(&half_edges, self.regions.find(self.face[first] as usize));
        }
    }

    /// Returns the true faces on the left and on the right of each edge, and a number above all
    /// their indices. Face 0 is the unbounded one.
    #[cfg(feature = "plot")]
    pub fn of_edges(mut self) -> (Vec<[u32; 2]>, usize) {
        let outside = self.regions.find(self.firsts.len());
        let mut number = |face: u32| match self.regions.find(face as usize) {
            region if region == outside => 0,
            region => region as u32 + 1,
        };
        let sides = self.face.as_chunks::<2>().0.iter();
        let numbers = sides.map(|sides| sides.map(&mut number)).collect();
        (numbers, self.firsts.len() + 1)
    }
}
