//! Shortens the travel of a sequence of strokes by 2-opt and Or-opt moves on neighbour lists.
//!
//! The tour is a row of stroke ends between a fixed start and a finish. Places `2k` and `2k + 1`
//! are the two ends of one pen-up move, and every change is made of reversals, so any change can be
//! undone.

use std::collections::VecDeque;

use kurbo::Point;

use super::kd_tree::Nearby;

/// A gain smaller than this, in millimetres, may be rounding.
const LEAST_GAIN: f64 = 1e-7;

pub(super) struct Tour {
    /// The start, both ends of each stroke, and the finish.
    points: Vec<Point>,
    /// Whether the tour may finish anywhere.
    is_open: bool,
    may_reverse: bool,
    pub row: Vec<usize>,
    place: Vec<usize>,
    neighbours: Vec<u32>,
    breadth: usize,
    queue: VecDeque<usize>,
    is_queued: Vec<bool>,
    reversals: Vec<(usize, usize)>,
}

impl Tour {
    pub fn new(points: Vec<Point>, is_open: bool, may_reverse: bool, breadth: usize) -> Self {
        let count = points.len();
        let mut nearby = Nearby::new(
            points[..count - usize::from(is_open)]
                .iter()
                .copied()
                .zip(0..)
                .collect(),
        );
        let mut found = Vec::new();
        let mut neighbours = Vec::with_capacity(count * breadth);
        for (end, &point) in points.iter().enumerate() {
            nearby.nearest(point, breadth + 2, &|_| true, &mut found);
            let others = found
                .iter()
                .map(|found| found.1)
                .filter(|&other| (other as usize).div_ceil(2) != end.div_ceil(2));
            neighbours.extend(others.chain(std::iter::repeat(0)).take(breadth));
        }
        let row: Vec<_> = (0..count).collect();
        Self {
            points,
            is_open,
            may_reverse,
            place: row.clone(),
            neighbours,
            breadth,
            queue: (1..count - 1).collect(),
            is_queued: vec![true; count],
            row,
            reversals: Vec::new(),
        }
    }

    /// The distance between the ends at two places.
    fn gap(&self, a: usize, b: usize) -> f64 {
        let is_free = self.is_open && a.max(b) == self.row.len() - 1;
        if is_free {
            0.0
        } else {
            self.points[self.row[a]]
                .distance_squared(self.points[self.row[b]])
                .sqrt()
        }
    }

    fn near(&self, place: usize) -> impl Iterator<Item = usize> {
        self.neighbours[self.row[place] * self.breadth..][..self.breadth]
            .iter()
            .map(|&end| self.place[end as usize])
    }

    fn flip(&mut self, first: usize, last: usize) {
        self.row[first..=last].reverse();
        (first..=last).for_each(|place| self.place[self.row[place]] = place);
    }

    fn reverse(&mut self, first: usize, last: usize) {
        for place in [first - 1, first, last, last + 1] {
            if !std::mem::replace(&mut self.is_queued[self.row[place]], true) {
                self.queue.push_back(self.row[place]);
            }
        }
        self.flip(first, last);
        self.reversals.push((first, last));
    }

    /// Moves the strokes from `first` to `last` into the pen-up move that starts at `link`.
    fn shift(&mut self, first: usize, last: usize, link: usize, keeps_direction: bool) {
        let length = last - first;
        let (from, to, moved) = if link > last {
            (first, link, link - length)
        } else {
            (link + 1, last, link + 1)
        };
        self.reverse(from, to);
        if link > last {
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
        let last = self.row.len() - 1;
        let mut best = (LEAST_GAIN, None);
        let removed = self.gap(p, p ^ 1);
        for c in self
            .near(p)
            .filter(|&c| c / 2 != p / 2 && p != 0 && p != last)
        {
            let d = c ^ 1;
            let opened = removed - self.gap(p, c);
            if opened <= 0.0 {
                break;
            }
            let gain = opened + self.gap(c, d);
            let is_same_side = c % 2 == p % 2;
            if is_same_side && !self.may_reverse {
                continue;
            }
            if is_same_side && gain - self.gap(p ^ 1, d) > best.0 {
                best = (gain - self.gap(p ^ 1, d), Some((c, None)));
            }
            // The strokes from `p` to `q` move in between `c` and `d`.
            let short = [1, 3, 5].map(|length| {
                if p % 2 == 1 {
                    p + length
                } else {
                    p.wrapping_sub(length)
                }
            });
            for q in short
                .into_iter()
                .chain(self.near(d))
                .filter(|&q| q > 0 && q < last && q % 2 != p % 2 && (q > p) == (p % 2 == 1))
            {
                let total = gain - self.gap(q, d) + self.gap(q, q ^ 1) - self.gap(p ^ 1, q ^ 1);
                if total > best.0 && !(p.min(q) / 2..=p.max(q) / 2).contains(&(c / 2)) {
                    best = (total, Some((c, Some(q))));
                }
            }
        }
        match best.1 {
            None => return 0.0,
            Some((c, None)) => self.reverse(p.min(c) | 1, p.max(c) & !1),
            Some((c, Some(q))) => self.shift(p.min(q), p.max(q), c & !1, c % 2 != p % 2),
        }
        best.0
    }

    /// Improves until no end that was touched can be improved, and returns the gain.
    pub fn settle(&mut self) -> f64 {
        let mut gain = 0.0;
        while let Some(end) = self.queue.pop_front() {
            self.is_queued[end] = false;
            gain += self.improve(self.place[end]);
        }
        gain
    }

    /// Swaps two short runs of strokes and settles again, `count` times, keeping each outcome that
    /// is shorter.
    pub fn shake(&mut self, count: usize) {
        let links = self.row.len() / 2;
        let mut state = 0x9e37_79b9_7f4a_7c15_u64;
        let mut random = |below: usize| {
            state = state
                .wrapping_mul(6_364_136_223_846_793_005)
                .wrapping_add(1_442_695_040_888_963_407);
            (state >> 33) as usize % below
        };
        for _ in (0..count).filter(|_| links > 3) {
            let first = random(links - 2);
            let second = first + 1 + random((links - 2 - first).min(12));
            let [a, b, c] = [
                first,
                second,
                second + 1 + random((links - 1 - second).min(12)),
            ]
            .map(|link| 2 * link);
            let cost = self.gap(a, b + 1) + self.gap(c, a + 1) + self.gap(b, c + 1)
                - self.gap(a, a + 1)
                - self.gap(b, b + 1)
                - self.gap(c, c + 1);
            self.reversals.clear();
            self.shift(a + 1, b, c, true);
            if self.settle() <= cost {
                while let Some((first, last)) = self.reversals.pop() {
                    self.flip(first, last);
                }
            }
        }
    }
}
