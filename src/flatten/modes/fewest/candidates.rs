//! Searches many curves together, after they have been drawn with their vertices on the curve, and
//! replaces those that can do with fewer lines.

use std::cmp::Reverse;
use std::ops::{IndexMut, Range};

use fearless_simd::{Level, dispatch, f64x4, f64x8, prelude::*};

use super::line::{Line, OffsetVertex};
use super::search::Search;
use crate::flatten::math::real::Real;
use crate::flatten::modes::prepared::Prepared;
use crate::flatten::path::walk::{PolylineEnds, Walk};

/// Vectors of searches take turns at each part of a step, so that one's square roots overlap with
/// another's sums.
const VECTORS: usize = 4;
const MAX_LANES: usize = 8;

/// A curve that has been drawn.
#[derive(Clone, Debug)]
struct Candidate {
    curve: Prepared,
    /// Where its vertices after the start lie in the output, and how many they are.
    first: usize,
    to_beat: usize,
    /// Where its corners lie in the pool, and how many they are if they are fewer.
    pool_start: usize,
    new_count: Option<usize>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Candidates {
    candidates: Vec<Candidate>,
    /// Their indices, the longest curve first, so that all lanes run out of work at about one time.
    order: Vec<(Reverse<u16>, u16)>,
    /// The first corner is where idle lanes write.
    pool: Vec<OffsetVertex<f64>>,
}

/// A vector of searches.
struct SearchVector<V> {
    search: Search<V>,
    /// What the parts of a step hand on.
    to: OffsetVertex<V>,
    line: Line<V>,
    error_ratio: V,
    /// For each lane, its rival and the place of that one's next corner.
    candidates: [usize; MAX_LANES],
    cursors: [usize; MAX_LANES],
    /// One bit for each lane that has a rival.
    busy: u64,
}

impl Candidates {
    pub fn clear(&mut self) {
        self.candidates.clear();
    }

    /// Takes on a curve whose `to_beat` vertices lie in the output from `first` on.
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

    #[inline(always)]
    fn search_natively<S: Simd>(&mut self, simd: S) {
        match S::f64s::LEN {
            0..8 => self.search::<S, f64x4<S>>(simd),
            _ => self.search::<S, f64x8<S>>(simd),
        }
    }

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
                // A corner that is no vertex yet is written over.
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

    /// Writes the winners' vertices over the others, and closes the gaps.
    fn replace(&self, walk: &mut Walk<PolylineEnds>) {
        let ends = &mut walk.subpaths.ends[..];
        let length = walk.out.len();
        let points = walk.out.points_mut();
        let mut kept = self.candidates[0].first;
        let mut saved = 0;
        let mut next_end = ends.partition_point(|&end| end <= kept);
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
    /// Gives a lane to the rival with this index, or leaves it idle.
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
