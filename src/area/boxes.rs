//! A static bounding volume hierarchy of axis-aligned rectangles, built by median splits.

use kurbo::Rect;

use crate::curve::measure::subsegment::are_near;

const MAX_LEAF_SIZE: usize = 6;

/// Finds the rectangles that are near each other, or that pass a caller's test.
#[derive(Clone, Debug, Default)]
pub(crate) struct BoxTree {
    /// Each rectangle with its index, ordered so that those of a node are contiguous.
    entries: Vec<(Rect, u32)>,
    /// A node's first child comes right after it.
    nodes: Vec<Node>,
}

#[derive(Clone, Copy, Debug)]
struct Node {
    bounds: Rect,
    first: u32,
    end: u32,
    /// The index of its second child, or zero for a leaf.
    second_child: u32,
}

impl BoxTree {
    /// Builds the tree. Queries name a rectangle by its index in `boxes`.
    pub fn new(boxes: impl Iterator<Item = Rect>) -> Self {
        let entries: Vec<_> = boxes.zip(0..).collect();
        let mut tree = Self {
            nodes: Vec::with_capacity(entries.len() / 2 + 1),
            entries,
        };
        if !tree.entries.is_empty() {
            tree.build(0, tree.entries.len());
        }
        tree
    }

    /// Adds the node for `entries[first..end]` and its descendants. It is split at the median,
    /// along the axis on which the centres spread furthest.
    fn build(&mut self, first: usize, end: usize) {
        let entries = &mut self.entries[first..end];
        let lower = |a: f64, b: f64| if a < b { a } else { b };
        let upper = |a: f64, b: f64| if a > b { a } else { b };
        let union = |a: Rect, b: Rect| {
            Rect::new(
                lower(a.x0, b.x0),
                lower(a.y0, b.y0),
                upper(a.x1, b.x1),
                upper(a.y1, b.y1),
            )
        };
        let around = |part: fn(Rect) -> Rect| {
            entries
                .iter()
                .fold(part(entries[0].0), |all, entry| union(all, part(entry.0)))
        };
        let index = self.nodes.len();
        self.nodes.push(Node {
            bounds: around(|rect| rect),
            first: first as u32,
            end: end as u32,
            second_child: 0,
        });
        if entries.len() > MAX_LEAF_SIZE {
            let middles = around(|rect| Rect::from_center_size(rect.center(), (0.0, 0.0)));
            let by_x = middles.width() > middles.height();
            let key = |rect: &Rect| {
                if by_x {
                    rect.x0 + rect.x1
                } else {
                    rect.y0 + rect.y1
                }
            };
            let half = entries.len() / 2;
            entries.select_nth_unstable_by(half, |a, b| key(&a.0).total_cmp(&key(&b.0)));
            self.build(first, first + half);
            self.nodes[index].second_child = self.nodes.len() as u32;
            self.build(first + half, end);
        }
    }

    /// A rectangle around all, if there are any.
    pub fn bounds(&self) -> Option<Rect> {
        self.nodes.first().map(|root| root.bounds)
    }

    /// Calls `visit` with the index of each rectangle that passes `is_wanted`. The test also prunes
    /// the tree, so whatever contains a wanted rectangle must pass too. Rectangles with greater
    /// coordinates tend to come first.
    pub fn search(&self, is_wanted: &impl Fn(Rect) -> bool, visit: &mut impl FnMut(usize)) {
        if !self.nodes.is_empty() {
            self.search_in(0, is_wanted, visit);
        }
    }

    fn search_in(
        &self,
        index: usize,
        is_wanted: &impl Fn(Rect) -> bool,
        visit: &mut impl FnMut(usize),
    ) {
        let node = &self.nodes[index];
        if !is_wanted(node.bounds) {
            return;
        }
        if node.second_child == 0 {
            self.entries_of(node)
                .iter()
                .filter(|entry| is_wanted(entry.0))
                .for_each(|entry| visit(entry.1 as usize));
        } else {
            self.search_in(node.second_child as usize, is_wanted, visit);
            self.search_in(index + 1, is_wanted, visit);
        }
    }

    /// Calls `visit` once for each pair of rectangles within `margin` of each other, with the lower
    /// index first. An error ends the search.
    pub fn for_each_pair<E>(
        &self,
        margin: f64,
        mut visit: impl FnMut(usize, usize) -> Result<(), E>,
    ) -> Result<(), E> {
        // A pair lies either in one leaf, or across the two children of exactly one node.
        for (index, node) in self.nodes.iter().enumerate() {
            if node.second_child == 0 {
                let entries = self.entries_of(node);
                (1..entries.len()).try_for_each(|later| {
                    pairs_of(
                        &entries[later..=later],
                        &entries[..later],
                        margin,
                        &mut visit,
                    )
                })?;
            } else {
                self.pairs_across(index + 1, node.second_child as usize, margin, &mut visit)?;
            }
        }
        Ok(())
    }

    /// Visits the near pairs with one rectangle under node `a` and the other under node `b`.
    fn pairs_across<E>(
        &self,
        a: usize,
        b: usize,
        margin: f64,
        visit: &mut impl FnMut(usize, usize) -> Result<(), E>,
    ) -> Result<(), E> {
        let (first, second) = (&self.nodes[a], &self.nodes[b]);
        if !are_near(first.bounds, second.bounds, margin) {
            return Ok(());
        }
        if first.second_child == 0 && second.second_child == 0 {
            return pairs_of(
                self.entries_of(first),
                self.entries_of(second),
                margin,
                visit,
            );
        }
        // Descend into the node with more entries.
        let (opened, other) = if first.end - first.first >= second.end - second.first {
            (a, b)
        } else {
            (b, a)
        };
        self.pairs_across(opened + 1, other, margin, visit)?;
        self.pairs_across(
            self.nodes[opened].second_child as usize,
            other,
            margin,
            visit,
        )
    }

    fn entries_of(&self, node: &Node) -> &[(Rect, u32)] {
        &self.entries[node.first as usize..node.end as usize]
    }
}

#[inline]
fn pairs_of<E>(
    some: &[(Rect, u32)],
    others: &[(Rect, u32)],
    margin: f64,
    visit: &mut impl FnMut(usize, usize) -> Result<(), E>,
) -> Result<(), E> {
    for &(rect, a) in some {
        for &(other, b) in others {
            if are_near(rect, other, margin) {
                visit(a.min(b) as usize, a.max(b) as usize)?;
            }
        }
    }
    Ok(())
}
