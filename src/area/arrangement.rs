//! The arrangement of a boolean's operands: their edges, as pieces of curves between shared
//! vertices.
//!
//! `contacts.rs` records where pieces must be cut and which vertices are one, and this file applies
//! those edits. It is step 1 of `docs/areas.md`, "Why booleans keep the bound".

use std::f64::consts::FRAC_PI_2;

use kurbo::{Line, Point};

use super::AreaError;
use super::budget::ErrorBudget;
use super::coincidence::are_coincident;
use super::sources::{Sources, Windings, sub_segment};
use super::union_find::UnionFind;
use crate::Segment;
use crate::curve::measure::subsegment::Subsegment;
use crate::curve::point::lerp;

/// An edge of the arrangement. It is a simple part of a source, which means that its tangents stay
/// within 50° of its chord.
#[derive(Clone, Copy)]
pub(super) struct Piece {
    pub source: u32,
    /// The source's parameters at its ends.
    pub range: [f64; 2],
    /// The indices of the vertices at its start and its end.
    pub ends: [u32; 2],
    pub winding_deltas: Windings,
}

/// Merged vertices all take the position of the one that represents their set.
#[derive(Clone, Copy)]
struct Vertex {
    point: Point,
    /// For a representative, an upper bound on how far any vertex of its set has moved.
    moved: f64,
    /// The source that it lies on. When two vertices merge, that of the earlier source stays put.
    source: u32,
}

/// The pieces of both operands, and the edits that are pending.
pub(super) struct Arrangement<'a> {
    pub sources: &'a Sources,
    pub pieces: Vec<Piece>,
    pub budget: ErrorBudget,
    pub edits: Edits,
}

/// The vertices, and the cuts and merges that [`Arrangement::apply_edits`] has yet to make.
pub(super) struct Edits {
    vertices: Vec<Vertex>,
    merged: UnionFind,
    /// A piece, its own parameter, and the vertex to put there.
    cuts: Vec<(u32, f64, u32)>,
    /// Whether vertices have been merged since edits were last applied.
    has_links: bool,
    max_move: f64,
    max_cuts: usize,
}

impl Edits {
    pub fn add_vertex(&mut self, point: Point, source: u32) -> u32 {
        self.vertices.push(Vertex {
            point,
            moved: 0.0,
            source,
        });
        self.merged.push() as u32
    }

    pub fn cut(&mut self, piece: usize, t: f64, vertex: u32) {
        self.cuts.push((piece as u32, t, vertex));
    }

    /// Fails if the pending cuts, and so many more, are over the limit.
    pub fn check_cuts(&self, more: usize) -> Result<(), AreaError> {
        AreaError::at_most(self.cuts.len() + more, self.max_cuts, "cuts")
    }

    /// Merges two vertices if they are within `reach`, and if no vertex would then have moved by
    /// more than `max_move` in all. That limit keeps a chain of merges inside the tolerance.
    /// Returns whether the two passed these tests.
    pub fn link(&mut self, a: u32, b: u32, reach: f64) -> bool {
        let [a, b] = [a, b].map(|vertex| self.root(vertex) as usize);
        let (stays, moves) = if (self.vertices[a].source, a) <= (self.vertices[b].source, b) {
            (a, b)
        } else {
            (b, a)
        };
        let distance = self.vertices[a].point.distance(self.vertices[b].point);
        let moved = self.vertices[moves].moved + distance;
        let may_link = distance <= reach && moved <= self.max_move;
        if a != b && may_link {
            self.merged.attach(moves, stays);
            self.vertices[stays].moved = self.vertices[stays].moved.max(moved);
            self.has_links = true;
        }
        may_link
    }

    fn root(&mut self, vertex: u32) -> u32 {
        self.merged.find(vertex as usize) as u32
    }
}

impl<'a> Arrangement<'a> {
    /// Divides each source into simple pieces. Only neighbours on a contour share a vertex so far.
    /// Each later stage fails if it needs more than `max_cuts` cuts.
    pub fn new(sources: &'a Sources, budget: ErrorBudget, max_cuts: usize) -> Self {
        // Some room is left for halves of curves and for cuts, so that a few don't make all pieces move in memory.
        let capacity = sources.len() + sources.curve_count() + sources.len() / 8 + 16;
        let mut edits = Edits {
            vertices: Vec::with_capacity(capacity),
            merged: UnionFind::new(0),
            cuts: Vec::new(),
            has_links: false,
            max_move: budget.merge,
            max_cuts,
        };
        let mut pieces = Vec::with_capacity(capacity);
        let mut start = 0;
        for &(end, operand) in &sources.contours {
            let first = pieces.len();
            let winding_deltas = std::array::from_fn(|index| i32::from(index == operand));
            for source in start as u32..end as u32 {
                for_each_simple(sources, source, budget.snap, |range, start| {
                    let vertex = edits.add_vertex(start, source);
                    pieces.push(Piece {
                        source,
                        range,
                        ends: [vertex, vertex + 1],
                        winding_deltas,
                    });
                });
            }
            // Each piece ends on the next one's vertex, so the last must be led back to the first.
            if let Some(first_vertex) = pieces.get(first).map(|piece| piece.ends[0]) {
                pieces
                    .last_mut()
                    .into_iter()
                    .for_each(|last| last.ends[1] = first_vertex);
            }
            start = end;
        }
        Self {
            sources,
            pieces,
            budget,
            edits,
        }
    }

    /// A number above the indices of all vertices.
    pub fn vertex_count(&self) -> usize {
        self.edits.vertices.len()
    }

    #[inline]
    pub fn ends(&self, piece: &Piece) -> [Point; 2] {
        piece
            .ends
            .map(|vertex| self.edits.vertices[vertex as usize].point)
    }

    /// A piece's part of its source, with its ends on its vertices. It is always taken from the
    /// source, so that errors don't add up over the edits.
    pub fn segment(&self, piece: &Piece) -> Segment {
        let [start, end] = self.ends(piece);
        match self.sources.curve(piece.source) {
            None => Line::new(start, end).into(),
            Some(_) => piece.unmoved(self.sources).with_ends_moved(start, end),
        }
    }

    /// The pieces that the pending edits will cut or move. Some may come twice.
    pub fn edited_pieces(&mut self) -> Vec<u32> {
        let edits = &mut self.edits;
        let mut edited = Vec::from_iter(edits.cuts.iter().map(|cut| cut.0));
        if edits.has_links {
            let mut moves = |piece: &Piece| piece.ends.iter().any(|&end| edits.root(end) != end);
            edited.extend(
                (0..)
                    .zip(&self.pieces)
                    .filter(|entry| moves(entry.1))
                    .map(|entry| entry.0),
            );
        }
        edited
    }

    /// Applies the pending cuts and merges of vertices. Pieces that then coincide between the same
    /// two vertices become one. Returns whether there were any edits.
    pub fn apply_edits(&mut self) -> bool {
        if self.edits.cuts.is_empty() && !self.edits.has_links {
            return false;
        }
        let mut cuts = std::mem::take(&mut self.edits.cuts);
        cuts.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)).then(a.2.cmp(&b.2)));
        // Merge neighbouring cuts that nearly coincide, which would leave tiny pieces.
        for on_one in cuts.chunk_by(|a, b| a.0 == b.0) {
            let [start, end] = self.pieces[on_one[0].0 as usize].ends;
            let last = on_one.iter().fold(start, |before, cut| {
                self.edits.link(before, cut.2, self.budget.snap);
                cut.2
            });
            self.edits.link(last, end, self.budget.snap);
        }

        // Divide each piece at its cuts. Its first part takes its place, and the others go last. A
        // part whose ends are one vertex is left out.
        let mut pieces = std::mem::take(&mut self.pieces);
        for piece in &mut pieces {
            piece.ends = piece.ends.map(|vertex| self.edits.root(vertex));
        }
        let mut parts = Vec::new();
        for on_one in cuts.chunk_by(|a, b| a.0 == b.0) {
            let index = on_one[0].0 as usize;
            let piece = pieces[index];
            let stops = (on_one.iter())
                .map(|&(_, t, vertex)| (lerp(piece.range[0], piece.range[1], t), vertex))
                .chain([(piece.range[1], piece.ends[1])]);
            let mut from = (piece.range[0], piece.ends[0]);
            for (t, vertex) in stops {
                let vertex = self.edits.root(vertex);
                if vertex != from.1 {
                    parts.push(Piece {
                        range: [from.0, t],
                        ends: [from.1, vertex],
                        ..piece
                    });
                    from = (t, vertex);
                }
            }
            // A cut that fell on the end leaves no piece of its own.
            if let Some(last) = parts.last_mut() {
                last.range[1] = piece.range[1];
                pieces[index] = parts[0];
            }
            pieces.extend(parts.drain(..).skip(1));
        }
        pieces.retain(|piece| piece.ends[0] != piece.ends[1]);
        self.merge_coincident(&mut pieces);
        self.pieces = pieces;
        self.edits.has_links = false;
        true
    }

    /// Merges coincident pieces: that of the earliest source takes over the winding deltas of the others. A piece
    /// whose deltas are then zero separates nothing, and is dropped.
    fn merge_coincident(&self, pieces: &mut Vec<Piece>) {
        // Most vertices have only their own two pieces, and sorting is left to the others. Two
        // pieces that lead to nothing else are a contour with no area, which is dropped later.
        let mut degrees = vec![0_u8; self.vertex_count()];
        for vertex in pieces.iter().flat_map(|piece| piece.ends) {
            degrees[vertex as usize] = degrees[vertex as usize].saturating_add(1);
        }
        let is_at_branch = |piece: &Piece| piece.ends.iter().any(|&end| degrees[end as usize] > 2);
        // Only pieces between the same two vertices can coincide, so group them by that pair.
        let mut keyed: Vec<_> = pieces
            .iter()
            .zip(0_u32..)
            .filter(|(piece, _)| is_at_branch(piece))
            .map(|(piece, index)| {
                (
                    u64::from(piece.ends[0].min(piece.ends[1])) << 32
                        | u64::from(piece.ends[0].max(piece.ends[1])),
                    piece.source,
                    index,
                )
            })
            .collect();
        keyed.sort_unstable();
        let mut kept = Vec::new();
        for group in keyed
            .chunk_by(|a, b| a.0 == b.0)
            .filter(|group| group.len() > 1)
        {
            kept.clear();
            for index in group.iter().map(|entry| entry.2 as usize) {
                let piece = pieces[index];
                let own = piece.unmoved(self.sources);
                let is_reversed = |other: &Piece| other.ends != piece.ends;
                let is_coincident = |&&(other, segment): &&(usize, Segment)| {
                    let are_lines = matches!((own, segment), (Segment::Line(_), Segment::Line(_)));
                    are_lines
                        || are_coincident(
                            &if is_reversed(&pieces[other]) {
                                own.reversed()
                            } else {
                                own
                            },
                            &segment,
                            self.budget.merge,
                        )
                };
                let Some(&(earlier, _)) = kept.iter().find(is_coincident) else {
                    kept.push((index, own));
                    continue;
                };
                let sign = if is_reversed(&pieces[earlier]) { -1 } else { 1 };
                pieces[earlier].winding_deltas = [0, 1].map(|operand| {
                    pieces[earlier].winding_deltas[operand] + sign * piece.winding_deltas[operand]
                });
                pieces[index].winding_deltas = [0; 2];
            }
        }
        pieces.retain(|piece| piece.winding_deltas != [0; 2]);
    }
}

impl Piece {
    /// Its part of the source, before its ends were moved onto their vertices.
    fn unmoved(&self, sources: &Sources) -> Segment {
        sub_segment(&sources.segment(self.source), self.range)
    }
}

/// Calls `visit` with the range and the start of each simple part of a segment. A line of no length
/// has none.
#[inline]
fn for_each_simple(
    sources: &Sources,
    source: u32,
    snap: f64,
    mut visit: impl FnMut([f64; 2], Point),
) {
    let line = sources.chord(source);
    match sources.curve(source) {
        None if line.p0 == line.p1 => {}
        None => visit([0.0, 1.0], line.p0),
        // Up to a quarter of a circle is simple.
        Some(Segment::Arc(arc)) if arc.circle_radius().is_some() => {
            let count = (arc.sweep() / (FRAC_PI_2 * (1.0 + 1e-9))).ceil().max(1.0);
            visit([0.0, 1.0 / count], arc.start());
            for index in (1..count as u32).map(f64::from) {
                visit(
                    [index / count, (index + 1.0) / count],
                    arc.eval(index / count),
                );
            }
        }
        Some(segment) => {
            Subsegment::for_each_simple(segment, snap, &mut |part| visit(part.range, part.start()))
        }
    }
}
