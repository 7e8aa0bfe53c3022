//! A static bounding volume hierarchy of axis-aligned rectangles, built by median splits.
//!
//! The boxes of a path come in order, and each touches the next. Such chains go into the leaves
//! whole, so that far fewer items have to be sorted.

use kurbo::Rect;

use crate::curve::measure::subsegment::are_near;

const MAX_LEAF_SIZE: usize = 8;

/// Finds the rectangles that are near each other, or that pass a caller's test.
#[derive(Clone, Debug, Default)]
pub(crate) struct BoxTree {
    /// Each rectangle with its index. Copies follow for the leaves that hold several chains, so that
    /// the entries of every leaf are contiguous.
    entries: Vec<(Rect, u32)>,
    /// A node's first child comes right after it.
    nodes: Vec<Node>,
    /// For each entry, the size of the leaf that starts with it, or zero.
    leaf_sizes: Vec<u8>,
}

#[derive(Clone, Copy, Debug)]
struct Node {
    bounds: Rect,
    /// A leaf's first entry.
    first: u32,
    /// The number of entries under it.
    count: u32,
    /// The index of its second child, or zero for a leaf.
    second_child: u32,
}

/// Consecutive rectangles that each touch the next, and that stay together in one leaf.
#[derive(Clone, Copy)]
struct Chain {
    bounds: Rect,
    first: u32,
    count: u32,
}

impl BoxTree {
    /// Builds the tree. Queries name a rectangle by its index in `boxes`.
    pub fn new(boxes: impl Iterator<Item = Rect>) -> Self {
        let entries = Vec::from_iter(boxes.zip(0..));
        let mut chains = Vec::<Chain>::with_capacity(entries.len() / 4);
        for (index, &(rect, _)) in entries.iter().enumerate() {
            match chains.last_mut() {
                Some(chain)
                    if (chain.count as usize) < MAX_LEAF_SIZE
                        && are_near(entries[index - 1].0, rect, 0.0) =>
                {
                    chain.bounds = union(chain.bounds, rect);
                    chain.count += 1;
                }
                _ => chains.push(Chain {
                    bounds: rect,
                    first: index as u32,
                    count: 1,
                }),
            }
        }
        let mut tree = Self {
            leaf_sizes: vec![0; entries.len()],
            entries,
            nodes: Vec::with_capacity(2 * chains.len()),
        };
        if !chains.is_empty() {
            tree.build(&mut chains);
        }
        tree
    }

    /// Adds the node for these chains and its descendants, and returns it. It is split at the
    /// median, along the axis on which the centres spread furthest.
    fn build(&mut self, chains: &mut [Chain]) -> Node {
        let index = self.nodes.len();
        let mut node = Node {
            bounds: chains[0].bounds,
            first: chains[0].first,
            count: chains[0].count,
            second_child: 0,
        };
        self.nodes.push(node);
        if chains.len() == 1 {
            self.leaf_sizes[node.first as usize] = node.count as u8;
            return node;
        }
        let few = &chains[..chains.len().min(MAX_LEAF_SIZE + 1)];
        node.count = few.iter().map(|chain| chain.count).sum();
        if node.count as usize <= MAX_LEAF_SIZE {
            node.first = self.entries.len() as u32;
            for chain in &*chains {
                let first = chain.first as usize;
                self.entries
                    .extend_from_within(first..first + chain.count as usize);
                node.bounds = union(node.bounds, chain.bounds);
            }
            self.leaf_sizes.resize(self.entries.len(), 0);
            self.leaf_sizes[node.first as usize] = node.count as u8;
        } else {
            let middle = |chain: &Chain| {
                let Rect { x0, y0, x1, y1 } = chain.bounds;
                Rect::new(x0 + x1, y0 + y1, x0 + x1, y0 + y1)
            };
            let middles = chains.iter().map(middle).fold(middle(&chains[0]), union);
            let by_x = middles.width() > middles.height();
            let key = |chain: &Chain| {
                if by_x {
                    middle(chain).x0
                } else {
                    middle(chain).y0
                }
            };
            let half = chains.len() / 2;
            chains.select_nth_unstable_by(half, |a, b| key(a).total_cmp(&key(b)));
            let (lower, upper) = chains.split_at_mut(half);
            let lower = self.build(lower);
            node.second_child = self.nodes.len() as u32;
            let upper = self.build(upper);
            node.bounds = union(lower.bounds, upper.bounds);
            node.count = lower.count + upper.count;
        }
        self.nodes[index] = node;
        node
    }

    /// A rectangle around all, if there are any.
    pub fn bounds(&self) -> Option<Rect> {
        self.nodes.first().map(|root| root.bounds)
    }

    /// Calls `visit` with the index of each rectangle that passes `is_wanted`. The test also prunes
    /// the tree, so whatever contains a wanted rectangle must pass too. Rectangles that reach
    /// further right tend to come first, so that a ray to the left can prune those beyond its hit.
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
            let [lower, upper] = [index + 1, node.second_child as usize];
            let is_lower_first = self.nodes[lower].bounds.x1 > self.nodes[upper].bounds.x1;
            let [first, second] = if is_lower_first {
                [lower, upper]
            } else {
                [upper, lower]
            };
            self.search_in(first, is_wanted, visit);
            self.search_in(second, is_wanted, visit);
        }
    }

    /// Calls `visit` once for each pair of rectangles within `margin` of each other, with the lower
    /// index first. An error ends the search.
    pub fn for_each_pair<E>(
        &self,
        margin: f64,
        mut visit: impl FnMut(usize, usize) -> Result<(), E>,
    ) -> Result<(), E> {
        // A pair lies either in one leaf, or across the two children of exactly one node. Leaves are
        // taken in the order of the input, in which the caller's own data lies in memory too.
        for (first, &size) in self.leaf_sizes.iter().enumerate() {
            let entries = &self.entries[first..][..usize::from(size)];
            for later in 1..entries.len() {
                pairs_of(&entries[later], &entries[..later], margin, &mut visit)?;
            }
        }
        for (index, node) in self.nodes.iter().enumerate() {
            if node.second_child != 0 {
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
            return (self.entries_of(first).iter())
                .filter(|entry| are_near(entry.0, second.bounds, margin))
                .try_for_each(|entry| pairs_of(entry, self.entries_of(second), margin, visit));
        }
        // Descend into the node with more entries, which is never a leaf.
        let (opened, other) = if first.count >= second.count {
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
        &self.entries[node.first as usize..][..node.count as usize]
    }
}

#[inline]
fn pairs_of<E>(
    &(rect, a): &(Rect, u32),
    others: &[(Rect, u32)],
    margin: f64,
    visit: &mut impl FnMut(usize, usize) -> Result<(), E>,
) -> Result<(), E> {
    let rect = rect.inflate(margin, margin);
    for &(other, b) in others {
        if (rect.x0 <= other.x1)
            & (other.x0 <= rect.x1)
            & (rect.y0 <= other.y1)
            & (other.y0 <= rect.y1)
        {
            visit(a.min(b) as usize, a.max(b) as usize)?;
        }
    }
    Ok(())
}

/// Unlike `Rect::union`, this spends no time on the rules for NaN.
#[inline]
fn union(a: Rect, b: Rect) -> Rect {
    let lower = |a: f64, b: f64| if a < b { a } else { b };
    let upper = |a: f64, b: f64| if a > b { a } else { b };
    Rect::new(
        lower(a.x0, b.x0),
        lower(a.y0, b.y0),
        upper(a.x1, b.x1),
        upper(a.y1, b.y1),
    )
}
