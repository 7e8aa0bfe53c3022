//! Runs the search of `Fewest` on many curves together, one in each SIMD lane.
//!
//! The curves are already in the output, flattened as in `Tight`. Those for which the search finds
//! fewer lines are then replaced.

use std::cmp::Reverse;
use std::ops::{IndexMut, Range};

use fearless_simd::{Level, dispatch, f64x4, f64x8, prelude::*};

use super::line::{Line, OffsetVertex};
use super::search::Search;
use crate::flatten::math::real::Real;
use crate::flatten::modes::prepared::Prepared;
use crate::flatten::path::walk::{PolylineEnds, Walk};

/// How many vectors of searches take turns at each part of a step. The processor can then overlap
/// one vector's square roots with another's sums.
const VECTORS: usize = 4;
const MAX_LANES: usize = 8;

/// A curve in the output that may be drawn with fewer lines.
#[derive(Clone, Debug)]
struct Candidate {
    curve: Prepared,
    /// The index in the output of its first vertex after the start.
    first: usize,
    /// The number of lines that it has now.
    to_beat: usize,
    /// Where the `to_beat` places for its new vertices begin in the pool.
    pool_start: usize,
    /// The number of new vertices, if the search succeeded.
    new_count: Option<usize>,
}

/// The candidates of one run of a path, in the order of the output.
#[derive(Clone, Debug, Default)]
pub(crate) struct Candidates {
    candidates: Vec<Candidate>,
    /// Their line counts and indices, with the longest curve first, so that all lanes run out of
    /// work at about the same time.
    order: Vec<(Reverse<u16>, u16)>,
    /// The new vertices of all candidates. Idle lanes write to the first entry, which is never
    /// read.
    pool: Vec<OffsetVertex<f64>>,
}

/// One search in each lane of a vector, and the candidates that they belong to.
struct SearchVector<V> {
    search: Search<V>,
    /// This and the next two fields carry results from one part of a step to the next.
    to: OffsetVertex<V>,
    line: Line<V>,
    error_ratio: V,
    /// For each lane, the index of its candidate.
    candidates: [usize; MAX_LANES],
    /// For each lane, where its next vertex goes in the pool.
    cursors: [usize; MAX_LANES],
    /// One bit for each lane that has a candidate.
    busy: u64,
}

impl Candidates {
    pub fn clear(&mut self) {
        self.candidates.clear();
    }

    /// Adds a curve whose `to_beat` vertices lie in the output from `first` on.
    #[inline(always)]
    pub fn push(&mut self, curve: Prepared, first: usize, to_beat: usize) {
        let pool_start = self
            .candidates
            .last()
            .map_or(1, |last| last.pool_start + last.to_beat);
        self.candidates.push(Candidate {
            curve,
            first,
            to_beat,
            pool_start,
            new_count: None,
        });
    }

    /// Searches all candidates, if there are any, and replaces those for which it finds fewer
    /// lines.
    #[inline(always)]
    pub fn improve(&mut self, level: Level, walk: &mut Walk<PolylineEnds>) {
        if let Some(last) = self.candidates.last() {
            self.search_and_replace(last.pool_start + last.to_beat, level, walk);
        }
    }

    #[inline(never)]
    fn search_and_replace(
        &mut self,
        pool_needed: usize,
        level: Level,
        walk: &mut Walk<PolylineEnds>,
    ) {
        let pool_length = self.pool.len().max(pool_needed);
        self.pool.resize(pool_length, OffsetVertex::default());
        self.order.clear();
        self.order.extend(
            self.candidates
                .iter()
                .zip(0..)
                .map(|(candidate, index)| (Reverse(candidate.to_beat as u16), index)),
        );
        self.order.sort_unstable();
        dispatch!(level, simd => self.search_natively(simd));
        self.replace(walk);
    }

    /// Chooses the vector type for this SIMD level.
    #[inline(always)]
    fn search_natively<S: Simd>(&mut self, simd: S) {
        match S::f64s::LEN {
            0..8 => self.search::<S, f64x4<S>>(simd),
            _ => self.search::<S, f64x8<S>>(simd),
        }
    }

    /// Runs every candidate's search to its end. A lane that finishes takes the next candidate.
    #[inline(always)]
    fn search<S: Simd, V>(&mut self, simd: S)
    where
        V: SimdFloat<S, Element = f64> + Real<Bool = <V as SimdBase<S>>::Mask>,
    {
        let Self {
            candidates,
            order,
            pool,
        } = self;
        let mut waiting = order.iter().map(|&(_, index)| usize::from(index));
        // Idle lanes go on with whatever curve they have, and are ignored.
        let search: Search<V> = candidates[0]
            .curve
            .search_in_lanes(simd, candidates[0].to_beat);
        let mut vectors: [SearchVector<V>; VECTORS] = std::array::from_fn(|_| SearchVector {
            search,
            to: search.from,
            line: search.line(search.from),
            error_ratio: search.from.t,
            candidates: [0; MAX_LANES],
            cursors: [0; MAX_LANES],
            busy: 0,
        });
        for vector in &mut vectors {
            // Give each lane its first candidate.
            for lane in 0..V::LEN {
                vector.assign(lane, waiting.next(), candidates);
            }
        }
        while vectors.iter().any(|vector| vector.busy != 0) {
            for vector in vectors.iter_mut().filter(|vector| vector.busy != 0) {
                vector.to = vector.search.trial_end();
            }
            for vector in vectors.iter_mut().filter(|vector| vector.busy != 0) {
                vector.line = vector.search.line(vector.to);
            }
            for vector in vectors.iter_mut().filter(|vector| vector.busy != 0) {
                vector.error_ratio = vector.line.error_ratio();
            }
            for vector in vectors.iter_mut().filter(|vector| vector.busy != 0) {
                let outcome = vector.search.decide(vector.to, vector.error_ratio);
                let has_vertex = outcome.has_vertex.to_bitmask() & vector.busy;
                // Every lane writes, to avoid a branch. Only those with a new vertex advance.
                for lane in 0..V::LEN {
                    pool[vector.cursors[lane]] = vector.search.vertex_in(lane);
                    vector.cursors[lane] += (has_vertex >> lane & 1) as usize;
                }
                let mut over = outcome.is_over.to_bitmask() & vector.busy;
                while over != 0 {
                    let lane = over.trailing_zeros() as usize % MAX_LANES;
                    over &= over - 1;
                    let candidate = &mut candidates[vector.candidates[lane]];
                    candidate.new_count = (vector.search.from.t[lane] == 1.0)
                        .then_some(vector.cursors[lane] - candidate.pool_start);
                    vector.assign(lane, waiting.next(), candidates);
                }
            }
        }
    }

    /// Writes the new vertices over the old ones in the output. Later vertices, and the ends of
    /// polylines, move back to close the gaps.
    fn replace(&self, walk: &mut Walk<PolylineEnds>) {
        let ends = &mut walk.subpaths.ends[..];
        let length = walk.out.len();
        let points = walk.out.points_mut();
        let mut kept = self.candidates[0].first;
        let mut saved = 0;
        let mut next_end = ends.partition_point(|&end| end <= kept);
        // Moves an unchanged range of the output back by the number of vertices saved so far.
        let mut close_gap = |points: &mut [_], range: Range<usize>, saved: usize| {
            while let Some(end) = ends.get_mut(next_end).filter(|end| **end <= range.end) {
                *end -= saved;
                next_end += 1;
            }
            points.copy_within(range.clone(), range.start - saved);
        };
        for candidate in &self.candidates {
            let Some(count) = candidate.new_count else {
                continue;
            };
            close_gap(points, kept..candidate.first, saved);
            let vertices = &self.pool[candidate.pool_start..][..count];
            for (point, &vertex) in points[candidate.first - saved..].iter_mut().zip(vertices) {
                *point = candidate.curve.vertex(vertex);
            }
            kept = candidate.first + candidate.to_beat;
            saved += candidate.to_beat - count;
        }
        close_gap(points, kept..length, saved);
        walk.subpaths.first = ends.last().copied().unwrap_or(0);
        walk.out.set_len(length - saved);
    }
}

impl<V: IndexMut<usize, Output = f64>> SearchVector<V> {
    /// Starts the search of the candidate with this index in a lane, or leaves the lane idle.
    #[inline(always)]
    fn assign(&mut self, lane: usize, index: Option<usize>, candidates: &[Candidate]) {
        let Some(index) = index else {
            self.busy &= !(1 << lane);
            self.cursors[lane] = 0;
            return;
        };
        let candidate = &candidates[index];
        self.search
            .set_lane(lane, &candidate.curve.search(candidate.to_beat));
        self.candidates[lane] = index;
        self.cursors[lane] = candidate.pool_start;
        self.busy |= 1 << lane;
    }
}
