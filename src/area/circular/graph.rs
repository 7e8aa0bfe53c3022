//! The plane graph of lines and circular arcs: each piece is divided into edges at its crossings,
//! and the edges are linked in their order around each vertex and each crossing.

use kurbo::Point;

use super::arc::Arc;
use super::crossings::{Crossings, sweep};
use crate::area::arrangement::Arrangement;
use crate::area::faces::link_around;
use crate::area::restore::Run;
use crate::curve::point::lerp;

/// One of the two places of a crossing.
#[derive(Clone, Copy, Default)]
struct Cut {
    /// A copy of the crossing's point, so that a walk along the piece reads memory in order.
    point: Point,
    /// Twice the crossing's index, plus one if this is on its second piece.
    crossing: u32,
}

/// The edges of a piece are numbered in order along it, after those of the piece before.
pub(super) struct Graph<'a> {
    pub arrangement: &'a Arrangement<'a>,
    pub crossings: &'a Crossings,
    /// Where the cuts of each piece start in `cuts`, and at last where they end.
    first_cuts: Vec<u32>,
    cuts: Vec<Cut>,
    piece_of_edge: Vec<u32>,
    /// Where the entries of each vertex start in `outgoing`, and at last where they end.
    first_outgoing: Vec<u32>,
    /// The ends of pieces at each vertex, as twice the piece's index, plus one for its last end.
    outgoing: Vec<u32>,
}

impl<'a> Graph<'a> {
    /// Returns the graph, and the half-edge that follows each around its face. Returns `None` if
    /// rounding could have changed those.
    pub fn new(
        arrangement: &'a Arrangement<'a>,
        crossings: &'a Crossings,
    ) -> Option<(Self, Vec<u32>)> {
        if !crossings.are_certain() {
            return None;
        }
        let pieces = &arrangement.pieces;
        let places = crossings.found.iter().flat_map(|crossing| crossing.pieces);
        let (first_cuts, cuts) = group(places, pieces.len(), |index| Cut {
            point: crossings.found[index as usize / 2].point,
            crossing: index,
        });
        let ends = pieces.iter().flat_map(|piece| piece.ends);
        let (first_outgoing, outgoing) = group(ends, arrangement.vertex_count(), |index| index);
        let mut graph = Self {
            arrangement,
            crossings,
            first_cuts,
            piece_of_edge: Vec::with_capacity(pieces.len() + cuts.len()),
            cuts,
            first_outgoing,
            outgoing,
        };
        let mut next = vec![0; 2 * (pieces.len() + graph.cuts.len())];
        graph.link_crossings(&mut next)?;
        graph.link_vertices(&mut next);
        Some((graph, next))
    }

    /// Orders the cuts along each piece, unless two are too near to tell, and links their edges.
    fn link_crossings(&mut self, next: &mut [u32]) -> Option<()> {
        let found = &self.crossings.found;
        let mut edge_before = vec![0; self.cuts.len()];
        for piece in 0..self.arrangement.pieces.len() {
            let range = self.cut_range(piece);
            self.piece_of_edge.push(piece as u32);
            if range.is_empty() {
                continue;
            }
            let arc = &self.crossings.arcs[piece];
            let along = |cut: &Cut| (cut.point - arc.ends[0]).dot(arc.chord());
            self.cuts[range.clone()].sort_unstable_by(|a, b| along(a).total_cmp(&along(b)));
            let mut last = f64::NEG_INFINITY;
            for index in range {
                let cut = self.cuts[index];
                // An error across the other piece moves the crossing along this one, by more as the
                // angle falls.
                let doubt = self.crossings.rounding / found[cut.crossing as usize / 2].sine.abs();
                let position = arc.position(cut.point);
                if position - doubt <= last {
                    return None;
                }
                last = position + doubt;
                edge_before[cut.crossing as usize] = (piece + index) as u32;
                self.piece_of_edge.push(piece as u32);
            }
        }
        for (crossing, edges) in found.iter().zip(edge_before.as_chunks::<2>().0) {
            let [a, b] = if crossing.sine > 0.0 {
                *edges
            } else {
                [edges[1], edges[0]]
            };
            // Anticlockwise: on along `a`, on along `b`, back along `a` and back along `b`.
            link_around(
                next,
                [2 * a + 2, 2 * b + 2, 2 * a + 1, 2 * b + 1].into_iter(),
            );
        }
        Some(())
    }

    fn link_vertices(&mut self, next: &mut [u32]) {
        let arcs = &self.crossings.arcs;
        for vertex in 0..self.arrangement.vertex_count() {
            let range =
                self.first_outgoing[vertex] as usize..self.first_outgoing[vertex + 1] as usize;
            // Two edges have only one order around a point.
            if range.len() > 2 {
                self.outgoing[range.clone()]
                    .sort_unstable_by(|&a, &b| heading(arcs, a).total_cmp(&heading(arcs, b)));
            }
            let around = self.outgoing[range].iter();
            link_around(next, around.map(|&end| self.half_edge_from(end)));
        }
    }

    #[inline]
    fn cut_range(&self, piece: usize) -> std::ops::Range<usize> {
        self.first_cuts[piece] as usize..self.first_cuts[piece + 1] as usize
    }

    /// The half-edge that leaves an end of a piece, as `outgoing` numbers it.
    #[inline]
    fn half_edge_from(&self, end: u32) -> u32 {
        let (piece, is_last) = (end / 2, end % 2);
        2 * (piece + self.first_cuts[(piece + is_last) as usize]) + is_last
    }

    /// The half-edge that leaves a vertex furthest anticlockwise from straight down.
    pub fn topmost_half_edge(&self, vertex: usize) -> Option<u32> {
        let arcs = &self.crossings.arcs;
        let range = self.first_outgoing[vertex] as usize..self.first_outgoing[vertex + 1] as usize;
        (self.outgoing[range].iter())
            .max_by(|&&a, &&b| heading(arcs, a).total_cmp(&heading(arcs, b)))
            .map(|&end| self.half_edge_from(end))
    }

    /// The number of crossings and of vertices that have edges.
    pub fn node_count(&self) -> usize {
        let used = self
            .first_outgoing
            .windows(2)
            .filter(|range| range[0] < range[1]);
        used.count() + self.crossings.found.len()
    }

    #[inline]
    pub fn piece_of(&self, edge: usize) -> usize {
        self.piece_of_edge[edge] as usize
    }

    /// The edge at a point of a piece. Returns `None` if the point may lie on either side of a
    /// cut, since its own place is uncertain by `doubt`.
    pub fn edge_at(&self, piece: usize, point: Point, doubt: f64) -> Option<u32> {
        let arc = &self.crossings.arcs[piece];
        let position = arc.position(point);
        let range = self.cut_range(piece);
        let cuts = &self.cuts[range.clone()];
        let passed = cuts.partition_point(|cut| arc.position(cut.point) < position);
        let is_clear = |cut: &Cut| {
            let sine = self.crossings.found[cut.crossing as usize / 2].sine;
            (arc.position(cut.point) - position).abs()
                > doubt + self.crossings.rounding / sine.abs()
        };
        (cuts[passed.saturating_sub(1)..]
            .iter()
            .take(2)
            .all(is_clear))
        .then_some((piece + range.start + passed) as u32)
    }

    /// The piece of an edge, and the crossings at its ends where those are not the piece's own.
    #[inline]
    fn ends_of(&self, edge: usize) -> (usize, [Option<Point>; 2]) {
        let piece = self.piece_of(edge);
        let range = self.cut_range(piece);
        let at = |cut: usize| self.cuts[cut].point;
        let after = edge - piece;
        let start = (after > range.start).then(|| at(after - 1));
        (piece, [start, (after < range.end).then(|| at(after))])
    }

    /// The stretch of a source along which a half-edge runs, and the signed area between it and its
    /// chord.
    #[inline]
    pub fn run(&self, half_edge: u32) -> (Run, f64) {
        let (index, crossings) = self.ends_of(half_edge as usize / 2);
        let (piece, arc) = (&self.arrangement.pieces[index], &self.crossings.arcs[index]);
        let place = |end: usize| match crossings[end] {
            Some(point) => {
                let t = arc.parameter(point, || sweep(self.arrangement, piece));
                (lerp(piece.range[0], piece.range[1], t), point)
            }
            None => (piece.range[end], arc.ends[end]),
        };
        let [from, to] = [place(0), place(1)];
        let area = segment_area(arc.curvature, to.1 - from.1);
        if half_edge.is_multiple_of(2) {
            (Run::exact(piece.source, [from, to]), area)
        } else {
            (Run::exact(piece.source, [to, from]), -area)
        }
    }
}

/// The angle at which a piece leaves one of its ends, as `Graph::outgoing` numbers it.
fn heading(arcs: &[Arc], end: u32) -> f64 {
    arcs[end as usize / 2]
        .leaving(end as usize % 2)
        .tangent
        .atan2()
}

/// The signed area between an arc and its chord.
#[inline]
fn segment_area(curvature: f64, chord: kurbo::Vec2) -> f64 {
    if curvature == 0.0 {
        return 0.0;
    }
    // This is the sine of half the sweep. For a small one the exact formula cancels, and the first
    // terms of its series are more precise.
    let sine = 0.5 * curvature * chord.length();
    if sine.abs() < 2e-3 {
        sine * chord.hypot2() / 6.0 * (1.0 + 0.3 * sine * sine)
    } else {
        (sine.asin() - sine * (1.0 - sine * sine).sqrt()) / (curvature * curvature)
    }
}

/// A counting sort by keys under `key_count`. `item` makes each entry from its index.
/// Returns where each key's entries start, followed by their end, and the entries.
fn group<T: Copy + Default>(
    keys: impl Iterator<Item = u32> + Clone,
    key_count: usize,
    item: impl Fn(u32) -> T,
) -> (Vec<u32>, Vec<T>) {
    // A key is counted two places up. Filling then moves its start, one place up, on to its end,
    // which is the start of the next key.
    let mut starts = vec![0_u32; key_count + 2];
    keys.clone().for_each(|key| starts[key as usize + 2] += 1);
    for key in 1..starts.len() {
        starts[key] += starts[key - 1];
    }
    let mut items = vec![T::default(); starts[key_count + 1] as usize];
    keys.enumerate().for_each(|(index, key)| {
        let slot = &mut starts[key as usize + 1];
        items[*slot as usize] = item(index as u32);
        *slot += 1;
    });
    starts.pop();
    (starts, items)
}
