//! A k-d tree of points, from which points can be taken away.

use kurbo::{Point, Rect};

use crate::curve::point::widened;

const LEAF: usize = 8;

pub(super) struct KdTree {
    /// Each range's middle entry divides it, across its longer side.
    entries: Vec<(Point, u32)>,
    /// At the middle of each range, whether that is by y.
    is_by_y: Vec<bool>,
    /// At the middle of each range, whether it is known to have no point left.
    exhausted: Vec<bool>,
}

impl KdTree {
    pub fn new(mut entries: Vec<(Point, u32)>) -> Self {
        fn divide(entries: &mut [(Point, u32)], is_by_y: &mut [bool]) {
            if entries.len() > LEAF {
                let bounds = entries.iter().fold(
                    Rect::from_points(entries[0].0, entries[0].0),
                    |bounds, entry| widened(bounds, entry.0),
                );
                let by_y = bounds.height() > bounds.width();
                let middle = entries.len() / 2;
                is_by_y[middle] = by_y;
                let key = |entry: &(Point, u32)| if by_y { entry.0.y } else { entry.0.x };
                let (before, _, after) =
                    entries.select_nth_unstable_by(middle, |a, b| key(a).total_cmp(&key(b)));
                divide(before, &mut is_by_y[..middle]);
                divide(after, &mut is_by_y[middle + 1..]);
            }
        }
        let mut is_by_y = vec![false; entries.len()];
        divide(&mut entries, &mut is_by_y);
        Self {
            is_by_y,
            exhausted: vec![false; entries.len()],
            entries,
        }
    }

    /// Fills `found` with the `count` nearest entries that `is_left`, as squared distance and id,
    /// nearest first. An entry that is once not left must never be again.
    pub fn nearest(
        &mut self,
        to: Point,
        count: usize,
        is_left: &impl Fn(u32) -> bool,
        found: &mut Vec<(f64, u32)>,
    ) {
        self.nearest_within(to, f64::INFINITY, count, is_left, found);
    }

    /// The same among the entries within `radius`.
    pub fn nearest_within(
        &mut self,
        to: Point,
        radius: f64,
        count: usize,
        is_left: &impl Fn(u32) -> bool,
        found: &mut Vec<(f64, u32)>,
    ) {
        found.clear();
        self.search(
            0..self.entries.len(),
            &mut Query {
                to,
                count,
                limit: (radius * radius).next_up(),
                is_left,
                found,
            },
        );
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Entries with near indices are near each other.
    pub fn entry(&self, index: usize) -> (Point, u32) {
        self.entries[index]
    }

    /// Returns whether the range is known to be exhausted.
    fn search(
        &mut self,
        range: std::ops::Range<usize>,
        query: &mut Query<'_, impl Fn(u32) -> bool>,
    ) -> bool {
        let middle = range.start + range.len() / 2;
        if range.is_empty() || self.exhausted[middle] {
            return true;
        }
        self.exhausted[middle] = if range.len() <= LEAF {
            self.entries[range]
                .iter()
                .filter(|&&entry| query.offer(entry))
                .count()
                == 0
        } else {
            let offset = query.to - self.entries[middle].0;
            let beyond = if self.is_by_y[middle] {
                offset.y
            } else {
                offset.x
            };
            let before = range.start..middle;
            let after = middle + 1..range.end;
            let (near, far) = if beyond < 0.0 {
                (before, after)
            } else {
                (after, before)
            };
            let is_near_done = self.search(near, query) & !query.offer(self.entries[middle]);
            (beyond * beyond < query.reach() && self.search(far, query)) && is_near_done
        };
        self.exhausted[middle]
    }
}

struct Query<'a, F> {
    to: Point,
    count: usize,
    limit: f64,
    is_left: &'a F,
    found: &'a mut Vec<(f64, u32)>,
}

impl<F: Fn(u32) -> bool> Query<'_, F> {
    fn reach(&self) -> f64 {
        self.found
            .get(self.count - 1)
            .map_or(self.limit, |last| last.0)
    }

    /// Returns whether the entry is left.
    fn offer(&mut self, (point, id): (Point, u32)) -> bool {
        let is_left = (self.is_left)(id);
        let squared = point.distance_squared(self.to);
        if is_left && (squared < self.reach() || self.reach() == f64::INFINITY) {
            self.found.truncate(self.count - 1);
            self.found.insert(
                self.found.partition_point(|other| other.0 <= squared),
                (squared, id),
            );
        }
        is_left
    }
}
