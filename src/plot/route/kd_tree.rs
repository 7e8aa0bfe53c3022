//! An implicit k-d tree for nearest-neighbour queries, with lazy deletion: the caller says which
//! points are left, and subtrees that are found empty are skipped from then on.

use kurbo::{Point, Rect};

use crate::curve::point::widened;

const MAX_LEAF_SIZE: usize = 8;

pub(super) struct KdTree {
    /// The points with their ids. A subtree is a range, whose middle entry splits it across its
    /// longer side.
    entries: Vec<(Point, u32)>,
    /// At the middle of each range, whether that is by y.
    is_by_y: Vec<bool>,
    /// At the middle of each range, whether it is known to have no point left.
    exhausted: Vec<bool>,
}

impl KdTree {
    pub fn new(mut entries: Vec<(Point, u32)>) -> Self {
        fn divide(entries: &mut [(Point, u32)], is_by_y: &mut [bool]) {
            if entries.len() > MAX_LEAF_SIZE {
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

    /// Fills `found` with the `count` nearest entries that pass `is_left`, as squared distance and
    /// id, nearest first. Once an entry has failed that test, it must fail it in every later query.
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

    /// Searches a subtree, and returns whether it is known to have no point left.
    fn search(
        &mut self,
        range: std::ops::Range<usize>,
        query: &mut Query<'_, impl Fn(u32) -> bool>,
    ) -> bool {
        let middle = range.start + range.len() / 2;
        if range.is_empty() || self.exhausted[middle] {
            return true;
        }
        self.exhausted[middle] = if range.len() <= MAX_LEAF_SIZE {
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
            // `&` doesn't short-circuit, so the middle entry is always offered. The far side is
            // searched only if it may hold something nearer.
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
    /// The squared distance that an entry must beat to be among the results.
    fn reach(&self) -> f64 {
        self.found
            .get(self.count - 1)
            .map_or(self.limit, |last| last.0)
    }

    /// Adds an entry to the results if it is left and near enough. Returns whether it is left.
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
