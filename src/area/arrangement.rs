//! The arrangement of a boolean's operands: their edges, as pieces of curves between shared
//! vertices.
//!
//! `contacts.rs` records where pieces must be cut and which vertices are one, and this file applies
//! those edits. It is step 1 of `docs/areas.md`, "Why booleans keep the bound".

use kurbo::{Line, Point};

use super::boxes::BoxTree;
use super::budget::ErrorBudget;
use super::coincidence::are_coincident;
use crate::curve::measure::subsegment::Subsegment;
use crate::curve::point::lerp;
use crate::{Outline, Segment};

/// One number for each of the two operands. For a face it is the winding number. For an edge it is
/// the winding delta: the winding number on its left minus that on its right.
pub(super) type Windings = [i32; 2];

/// The input segments of both operands, with every subpath closed. Later stages refer to a segment
/// by its index here, which they call its source.
#[derive(Default)]
pub(super) struct Sources {
    pub segments: Vec<Segment>,
    /// Where each contour ends in `segments`, and the operand that it belongs to.
    contours: Vec<(usize, usize)>,
}

impl Sources {
    /// Adds all contours of an outline to operand 0 or 1.
    pub fn add(&mut self, outline: &Outline, operand: usize) {
        self.segments.reserve(outline.elements().len());
        outline
            .subpaths()
            .for_each(|subpath| self.add_contour(subpath, operand));
    }

    /// Adds one subpath, and a closing line if it is open.
    pub fn add_contour(&mut self, subpath: crate::Subpath<'_>, operand: usize) {
        let mut end = subpath.start();
        for segment in subpath.segments() {
            end = segment.end();
            self.segments.push(segment);
        }
        if end != subpath.start() {
            self.segments.push(Line::new(end, subpath.start()).into());
        }
        self.contours.push((self.segments.len(), operand));
    }
}

/// An edge of the arrangement. It is a simple part of a source, which means that its tangents stay
/// within 50° of its chord.
#[derive(Clone, Copy)]
pub(super) struct Piece {
    pub source: u32,
    /// The source's parameters at its ends.
    pub range: [f64; 2],
    /// The indices of the vertices at its start and its end.
    pub ends: [u32; 2],
    /// That part of the source, with its ends on those vertices.
    pub segment: Segment,
    pub winding_deltas: Windings,
}

/// A node of a union-find forest. Merged vertices all take the position of their root.
#[derive(Clone, Copy)]
struct Vertex {
    point: Point,
    parent: u32,
    /// For a root, an upper bound on how far any vertex of its set has moved.
    moved: f64,
    /// The source that it lies on. When two vertices merge, that of the earlier source stays put.
    source: u32,
}

/// The pieces of both operands, with a spatial index and the edits that are pending.
pub(super) struct Arrangement {
    pub pieces: Vec<Piece>,
    /// The convex hull of each piece. `tree` holds their bounding boxes.
    pub parts: Vec<Subsegment>,
    pub tree: BoxTree,
    pub budget: ErrorBudget,
    pub edits: Edits,
}

/// The vertices, and the cuts and merges that [`Arrangement::apply_edits`] has yet to make.
pub(super) struct Edits {
    vertices: Vec<Vertex>,
    /// A piece, its own parameter, and the vertex to put there.
    cuts: Vec<(u32, f64, u32)>,
    /// Whether vertices have been merged since edits were last applied.
    has_links: bool,
    max_move: f64,
}

impl Edits {
    pub fn add_vertex(&mut self, point: Point, source: u32) -> u32 {
        let parent = self.vertices.len() as u32;
        self.vertices.push(Vertex {
            point,
            parent,
            moved: 0.0,
            source,
        });
        parent
    }

    pub fn cut(&mut self, piece: usize, t: f64, vertex: u32) {
        self.cuts.push((piece as u32, t, vertex));
    }

    pub fn cut_count(&self) -> usize {
        self.cuts.len()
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
            self.vertices[moves].parent = stays as u32;
            self.vertices[stays].moved = self.vertices[stays].moved.max(moved);
            self.has_links = true;
        }
        may_link
    }

    /// Finds the root of a vertex's set, with path halving.
    fn root(&mut self, mut vertex: u32) -> u32 {
        while self.vertices[vertex as usize].parent != vertex {
            let above = self.vertices[self.vertices[vertex as usize].parent as usize].parent;
            self.vertices[vertex as usize].parent = above;
            vertex = above;
        }
        vertex
    }

    fn point(&self, vertex: u32) -> Point {
        self.vertices[vertex as usize].point
    }
}

impl Arrangement {
    /// Divides each source into simple pieces. Only neighbours on a contour share a vertex so far.
    pub fn new(sources: &Sources, budget: ErrorBudget) -> Self {
        let mut edits = Edits {
            vertices: Vec::with_capacity(2 * sources.segments.len()),
            cuts: Vec::new(),
            has_links: false,
            max_move: budget.merge,
        };
        let mut pieces = Vec::with_capacity(2 * sources.segments.len());
        let mut start = 0;
        for &(end, operand) in &sources.contours {
            let first = pieces.len();
            for (segment, source) in sources.segments[start..end].iter().zip(start as u32..) {
                Subsegment::for_each_simple(segment, budget.snap, &mut |part| {
                    let vertex = edits.add_vertex(part.start(), source);
                    let segment =
                        sub_segment(segment, part.range).with_ends_moved(part.start(), part.end());
                    let winding_deltas = std::array::from_fn(|index| i32::from(index == operand));
                    pieces.push(Piece {
                        source,
                        range: part.range,
                        ends: [vertex, vertex + 1],
                        segment,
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
        let mut arrangement = Self {
            pieces,
            parts: Vec::new(),
            tree: BoxTree::default(),
            budget,
            edits,
        };
        arrangement.index();
        arrangement
    }

    /// Rebuilds the hulls and their tree.
    fn index(&mut self) {
        self.parts.clear();
        self.parts.extend(
            self.pieces
                .iter()
                .map(|piece| Subsegment::whole(&piece.segment)),
        );
        self.tree = BoxTree::new(self.parts.iter().map(|part| part.bounds));
    }

    /// Applies the pending cuts and merges of vertices. Pieces that then coincide between the same
    /// two vertices become one.
    pub fn apply_edits(&mut self, sources: &Sources) {
        if self.edits.cuts.is_empty() && !self.edits.has_links {
            return;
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

        // Divide each piece at its cuts. A part whose ends are one vertex is left out.
        let mut pieces = Vec::with_capacity(self.pieces.len() + cuts.len());
        let mut cuts = cuts.into_iter().peekable();
        for (piece, index) in self.pieces.iter().zip(0..) {
            let own_cuts = std::iter::from_fn(|| cuts.next_if(|cut| cut.0 == index));
            let stops = own_cuts
                .map(|(_, t, vertex)| (lerp(piece.range[0], piece.range[1], t), vertex))
                .chain([(piece.range[1], piece.ends[1])]);
            let first = pieces.len();
            let mut from = (piece.range[0], self.edits.root(piece.ends[0]));
            for (t, vertex) in stops {
                let vertex = self.edits.root(vertex);
                if vertex != from.1 {
                    pieces.push(Piece {
                        range: [from.0, t],
                        ends: [from.1, vertex],
                        ..*piece
                    });
                    from = (t, vertex);
                }
            }
            // A cut that fell on the end leaves no piece of its own.
            pieces[first..]
                .last_mut()
                .into_iter()
                .for_each(|last| last.range[1] = piece.range[1]);
        }
        self.merge_coincident(&mut pieces, sources);
        // A piece whose ends have changed is taken from its source again, so that errors don't add
        // up over the edits.
        for piece in &mut pieces {
            let [start, end] = piece.ends.map(|vertex| self.edits.point(vertex));
            if [piece.segment.start(), piece.segment.end()] != [start, end] {
                piece.segment = piece.unmoved(sources).with_ends_moved(start, end);
            }
        }
        self.pieces = pieces;
        self.edits.has_links = false;
        self.index();
    }

    /// Merges coincident pieces: the earliest takes over the winding deltas of the others. A piece
    /// whose deltas are then zero separates nothing, and is dropped.
    fn merge_coincident(&self, pieces: &mut Vec<Piece>, sources: &Sources) {
        // Only pieces between the same two vertices can coincide, so group them by that pair.
        let mut keyed: Vec<_> = pieces
            .iter()
            .zip(0_u32..)
            .map(|(piece, index)| {
                (
                    u64::from(piece.ends[0].min(piece.ends[1])) << 32
                        | u64::from(piece.ends[0].max(piece.ends[1])),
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
            for index in group.iter().map(|entry| entry.1 as usize) {
                let piece = pieces[index];
                let own = piece.unmoved(sources);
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
        sub_segment(&sources.segments[self.source as usize], self.range)
    }
}

/// Returns the part of a segment between two parameters, which may fall. The whole range gives the
/// segment itself, bit for bit.
pub(super) fn sub_segment(segment: &Segment, [from, to]: [f64; 2]) -> Segment {
    match [from, to] {
        [0.0, 1.0] => *segment,
        [1.0, 0.0] => segment.reversed(),
        _ => segment.subrange(from..to),
    }
}
