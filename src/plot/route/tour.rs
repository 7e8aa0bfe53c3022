//! Shortens the travel of a sequence of strokes by iterated local search, with 2-opt and Or-opt
//! moves on neighbour lists.
//!
//! The tour is a sequence of stroke ends between a fixed start and a finish. Positions `2k` and
//! `2k + 1` are the two ends of one pen-up move, so `p ^ 1` is where the pen travels from or to.
//! Every change is made of reversals, so that it can be undone.

use std::collections::VecDeque;

use kurbo::Point;

use super::kd_tree::KdTree;

/// A gain smaller than this, in millimetres, may be rounding.
const MIN_GAIN: f64 = 1e-7;

pub(super) struct Tour {
    /// The start, both ends of each stroke, and the finish.
    points: Vec<Point>,
    /// Whether the tour may finish anywhere.
    is_open: bool,
    may_reverse: bool,
    /// The index in `points` at each position of the tour.
    pub sequence: Vec<usize>,
    /// The inverse of `sequence`.
    position: Vec<usize>,
    /// For each point, the `neighbour_count` nearest ends of other strokes, padded with the start.
    neighbours: Vec<u32>,
    neighbour_count: usize,
    /// The points whose surroundings have changed, and that are to be tried again.
    queue: VecDeque<usize>,
    is_queued: Vec<bool>,
    /// The log of reversals, for undoing a perturbation.
    reversals: Vec<(usize, usize)>,
}

impl Tour {
    pub fn new(
        points: Vec<Point>,
        is_open: bool,
        may_reverse: bool,
        neighbour_count: usize,
    ) -> Self {
        let count = points.len();
        let mut tree = KdTree::new(
            points[..count - usize::from(is_open)]
                .iter()
                .copied()
                .zip(0..)
                .collect(),
        );
        let mut found = Vec::new();
        let mut neighbours = Vec::with_capacity(count * neighbour_count);
        for (end, &point) in points.iter().enumerate() {
            tree.nearest(point, neighbour_count + 2, &|_| true, &mut found);
            let others = found
                .iter()
                .map(|found| found.1)
                .filter(|&other| (other as usize).div_ceil(2) != end.div_ceil(2));
            neighbours.extend(others.chain(std::iter::repeat(0)).take(neighbour_count));
        }
        let sequence: Vec<_> = (0..count).collect();
        Self {
            points,
            is_open,
            may_reverse,
            position: sequence.clone(),
            neighbours,
            neighbour_count,
            queue: (1..count - 1).collect(),
            is_queued: vec![true; count],
            sequence,
            reversals: Vec::new(),
        }
    }

    /// The distance between the ends at two positions. Reaching an open finish costs nothing.
    fn distance(&self, a: usize, b: usize) -> f64 {
        let is_free = self.is_open && a.max(b) == self.sequence.len() - 1;
        if is_free {
            0.0
        } else {
            self.points[self.sequence[a]]
                .distance_squared(self.points[self.sequence[b]])
                .sqrt()
        }
    }

    fn neighbours_of(&self, position: usize) -> impl Iterator<Item = usize> {
        self.neighbours[self.sequence[position] * self.neighbour_count..][..self.neighbour_count]
            .iter()
            .map(|&end| self.position[end as usize])
    }

    /// Reverses a range of positions, both ends included.
    fn flip(&mut self, first: usize, last: usize) {
        self.sequence[first..=last].reverse();
        (first..=last).for_each(|position| self.position[self.sequence[position]] = position);
    }

    /// Like [`Self::flip`], but also logs the change and queues the four ends that it affects.
    fn reverse(&mut self, first: usize, last: usize) {
        for position in [first - 1, first, last, last + 1] {
            if !std::mem::replace(&mut self.is_queued[self.sequence[position]], true) {
                self.queue.push_back(self.sequence[position]);
            }
        }
        self.flip(first, last);
        self.reversals.push((first, last));
    }

    /// The Or-opt move: takes the strokes from position `first` to `last` into the pen-up move that
    /// starts at `travel`. It takes two reversals, and a third to restore their direction.
    fn relocate(&mut self, first: usize, last: usize, travel: usize, keeps_direction: bool) {
        let length = last - first;
        let (from, to, moved) = if travel > last {
            (first, travel, travel - length)
        } else {
            (travel + 1, last, travel + 1)
        };
        self.reverse(from, to);
        if travel > last {
            self.reverse(from, moved - 1)
        } else {
            self.reverse(moved + length + 1, to)
        }
        if keeps_direction {
            self.reverse(moved, moved + length);
        }
    }

    /// Makes the best change that brings the end at `p` next to one of its neighbours, and returns
    /// its gain.
    fn improve(&mut self, p: usize) -> f64 {
        let last = self.sequence.len() - 1;
        let mut best = (MIN_GAIN, None);
        let removed = self.distance(p, p ^ 1);
        for c in self
            .neighbours_of(p)
            .filter(|&c| c / 2 != p / 2 && p != 0 && p != last)
        {
            let d = c ^ 1;
            let opened = removed - self.distance(p, c);
            // The gain criterion: the new move must be shorter than the one that it replaces.
            // Neighbours come nearest first, so no later one passes either.
            if opened <= 0.0 {
                break;
            }
            let gain = opened + self.distance(c, d);
            let is_same_side = c % 2 == p % 2;
            if is_same_side && !self.may_reverse {
                continue;
            }
            // 2-opt: join `p` to `c` and their partners to each other, which reverses what lies
            // between.
            if is_same_side && gain - self.distance(p ^ 1, d) > best.0 {
                best = (gain - self.distance(p ^ 1, d), Some((c, None)));
            }
            // Or-opt: the strokes from `p` to `q` move in between `c` and `d`. The candidates are
            // runs of one to three strokes, and runs that end near `d`.
            let short = [1, 3, 5].map(|length| {
                if p % 2 == 1 {
                    p + length
                } else {
                    p.wrapping_sub(length)
                }
            });
            for q in short
                .into_iter()
                .chain(self.neighbours_of(d))
                .filter(|&q| q > 0 && q < last && q % 2 != p % 2 && (q > p) == (p % 2 == 1))
            {
                let total = gain - self.distance(q, d) + self.distance(q, q ^ 1)
                    - self.distance(p ^ 1, q ^ 1);
                if total > best.0 && !(p.min(q) / 2..=p.max(q) / 2).contains(&(c / 2)) {
                    best = (total, Some((c, Some(q))));
                }
            }
        }
        match best.1 {
            None => return 0.0,
            Some((c, None)) => self.reverse(p.min(c) | 1, p.max(c) & !1),
            Some((c, Some(q))) => self.relocate(p.min(q), p.max(q), c & !1, c % 2 != p % 2),
        }
        best.0
    }

    /// Improves until no end that was touched can be improved, and returns the gain.
    pub fn local_search(&mut self) -> f64 {
        let mut gain = 0.0;
        while let Some(end) = self.queue.pop_front() {
            self.is_queued[end] = false;
            gain += self.improve(self.position[end]);
        }
        gain
    }

    /// Tries `count` random kicks. Each swaps two short adjacent runs of strokes, which is a local
    /// double-bridge move, and then searches locally. It is undone unless the tour got shorter.
    pub fn perturb(&mut self, count: usize) {
        let travels = self.sequence.len() / 2;
        // A linear congruential generator with a fixed seed, so that the result repeats.
        let mut state = 0x9e37_79b9_7f4a_7c15_u64;
        let mut random = |below: usize| {
            state = state
                .wrapping_mul(6_364_136_223_846_793_005)
                .wrapping_add(1_442_695_040_888_963_407);
            (state >> 33) as usize % below
        };
        for _ in (0..count).filter(|_| travels > 3) {
            let first = random(travels - 2);
            let second = first + 1 + random((travels - 2 - first).min(12));
            let [a, b, c] = [
                first,
                second,
                second + 1 + random((travels - 1 - second).min(12)),
            ]
            .map(|travel| 2 * travel);
            let cost = self.distance(a, b + 1) + self.distance(c, a + 1) + self.distance(b, c + 1)
                - self.distance(a, a + 1)
                - self.distance(b, b + 1)
                - self.distance(c, c + 1);
            self.reversals.clear();
            self.relocate(a + 1, b, c, true);
            if self.local_search() <= cost {
                while let Some((first, last)) = self.reversals.pop() {
                    self.flip(first, last);
                }
            }
        }
    }
}
