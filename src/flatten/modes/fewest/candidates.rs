//! Searches many curves together, after they have been drawn with their vertices on the curve, and
//! replaces those that can do with fewer lines.

use std::cmp::Reverse;
use std::ops::{IndexMut, Range};

use fearless_simd::{Level, dispatch, f64x4, f64x8, prelude::*};

use super::line::{Corner, Line};
use super::search::Search;
use crate::flatten::math::real::Real;
use crate::flatten::modes::prepared::Prepared;
use crate::flatten::path::walk::{Ends, Walk};

/// Vectors of searches take turns at each part of a step, so that one's square roots overlap with
/// another's sums.
const VECTORS: usize = 4;
const MOST_LANES: usize = 8;

/// A curve that has been drawn.
#[derive(Clone, Debug)]
struct Rival {
    curve: Prepared,
    /// Where its vertices after the start lie in the output, and how many they are.
    first: usize,
    to_beat: usize,
    /// Where its corners lie in the pool, and how many they are if they are fewer.
    corners: usize,
    won: Option<usize>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Rivals {
    rivals: Vec<Rival>,
    /// Their indices, the longest curve first, so that all lanes run out of work at about one time.
    order: Vec<(Reverse<u16>, u16)>,
    /// The first corner is where idle lanes write.
    pool: Vec<Corner<f64>>,
}

/// A vector of searches.
struct Crew<V> {
    search: Search<V>,
    /// What the parts of a step hand on.
    to: Corner<V>,
    line: Line<V>,
    load: V,
    /// For each lane, its rival and the place of that one's next corner.
    rivals: [usize; MOST_LANES],
    cursors: [usize; MOST_LANES],
    /// One bit for each lane that has a rival.
    busy: u64,
}

impl Rivals {
    pub fn is_empty(&self) -> bool {
        self.rivals.is_empty()
    }

    pub fn clear(&mut self) {
        self.rivals.clear();
    }

    /// Takes on a curve whose `to_beat` vertices lie in the output from `first` on.
    #[inline(always)]
    pub fn push(&mut self, curve: Prepared, first: usize, to_beat: usize) {
        let corners = self
            .rivals
            .last()
            .map_or(1, |last| last.corners + last.to_beat);
        self.rivals.push(Rival {
            curve,
            first,
            to_beat,
            corners,
            won: None,
        });
    }

    /// Gives each curve the fewer lines.
    #[inline(never)]
    pub fn settle(&mut self, level: Level, walk: &mut Walk<Ends>) {
        let Some(last) = self.rivals.last() else {
            return;
        };
        let room = self.pool.len().max(last.corners + last.to_beat);
        self.pool.resize(room, Corner::default());
        self.order.clear();
        self.order.extend(
            self.rivals
                .iter()
                .zip(0..)
                .map(|(rival, index)| (Reverse(rival.to_beat as u16), index)),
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
        V: SimdFloat<S, Element = f64> + Real<Truth = <V as SimdBase<S>>::Mask>,
    {
        let Self {
            rivals,
            order,
            pool,
        } = self;
        let mut waiting = order.iter().map(|&(_, index)| usize::from(index));
        // Idle lanes go on with whatever curve they have, and are ignored.
        let search: Search<V> = rivals[0].curve.search_in_lanes(simd, rivals[0].to_beat);
        let mut crews: [Crew<V>; VECTORS] = std::array::from_fn(|_| Crew {
            search,
            to: search.from,
            line: search.line(search.from),
            load: search.from.t,
            rivals: [0; MOST_LANES],
            cursors: [0; MOST_LANES],
            busy: 0,
        });
        for crew in &mut crews {
            for lane in 0..V::LEN {
                crew.assign(lane, waiting.next(), rivals);
            }
        }
        while crews.iter().any(|crew| crew.busy != 0) {
            for crew in crews.iter_mut().filter(|crew| crew.busy != 0) {
                crew.to = crew.search.corner();
            }
            for crew in crews.iter_mut().filter(|crew| crew.busy != 0) {
                crew.line = crew.search.line(crew.to);
            }
            for crew in crews.iter_mut().filter(|crew| crew.busy != 0) {
                crew.load = crew.line.load();
            }
            for crew in crews.iter_mut().filter(|crew| crew.busy != 0) {
                let outcome = crew.search.decide(crew.to, crew.load);
                let has_vertex = outcome.has_vertex.to_bitmask() & crew.busy;
                // A corner that is no vertex yet is written over.
                for lane in 0..V::LEN {
                    pool[crew.cursors[lane]] = crew.search.vertex_in(lane);
                    crew.cursors[lane] += (has_vertex >> lane & 1) as usize;
                }
                let mut over = outcome.is_over.to_bitmask() & crew.busy;
                while over != 0 {
                    let lane = over.trailing_zeros() as usize % MOST_LANES;
                    over &= over - 1;
                    let rival = &mut rivals[crew.rivals[lane]];
                    rival.won = (crew.search.from.t[lane] == 1.0)
                        .then_some(crew.cursors[lane] - rival.corners);
                    crew.assign(lane, waiting.next(), rivals);
                }
            }
        }
    }

    /// Writes the winners' vertices over the others, and closes the gaps.
    fn replace(&self, walk: &mut Walk<Ends>) {
        let ends = &mut walk.subpaths.ends[..];
        let length = walk.out.len();
        let points = walk.out.points_mut();
        let mut kept = self.rivals[0].first;
        let mut saved = 0;
        let mut next_end = ends.partition_point(|&end| end <= kept);
        let mut close_gap = |points: &mut [_], range: Range<usize>, saved: usize| {
            while let Some(end) = ends.get_mut(next_end).filter(|end| **end <= range.end) {
                *end -= saved;
                next_end += 1;
            }
            points.copy_within(range.clone(), range.start - saved);
        };
        for rival in &self.rivals {
            let Some(count) = rival.won else { continue };
            close_gap(points, kept..rival.first, saved);
            let corners = &self.pool[rival.corners..][..count];
            for (point, &corner) in points[rival.first - saved..].iter_mut().zip(corners) {
                *point = rival.curve.vertex(corner);
            }
            kept = rival.first + rival.to_beat;
            saved += rival.to_beat - count;
        }
        close_gap(points, kept..length, saved);
        walk.subpaths.first = ends.last().copied().unwrap_or(0);
        walk.out.set_len(length - saved);
    }
}

impl<V: IndexMut<usize, Output = f64>> Crew<V> {
    /// Gives a lane to the rival with this index, or leaves it idle.
    #[inline(always)]
    fn assign(&mut self, lane: usize, index: Option<usize>, rivals: &[Rival]) {
        let Some(index) = index else {
            self.busy &= !(1 << lane);
            self.cursors[lane] = 0;
            return;
        };
        let rival = &rivals[index];
        self.search
            .set_lane(lane, &rival.curve.search(rival.to_beat));
        self.rivals[lane] = index;
        self.cursors[lane] = rival.corners;
        self.busy |= 1 << lane;
    }
}
