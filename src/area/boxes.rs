//! A tree of rectangles, to find those that are near each other or near something else.

use kurbo::Rect;

use crate::curve::measure::subsegment::are_near;

const LEAF: usize = 6;

#[derive(Clone, Debug, Default)]
pub(crate) struct BoxTree {
    /// Each rectangle and its number, with those of a node in a row.
    entries: Vec<(Rect, u32)>,
    /// A node's first child comes right after it.
    nodes: Vec<Node>,
}

#[derive(Clone, Copy, Debug)]
struct Node {
    bounds: Rect,
    first: u32,
    end: u32,
    /// Zero for a leaf.
    second_child: u32,
}

impl BoxTree {
    /// The rectangles are numbered in their order.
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
        if entries.len() > LEAF {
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

    /// Calls `visit` with the number of each rectangle that `is_wanted`. That must hold for any
    /// rectangle around one too. Those further right or down tend to come first.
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

    /// Calls `visit` with the numbers of each two rectangles within `margin` of each other, the
    /// lower first.
    pub fn for_each_pair<E>(
        &self,
        margin: f64,
        mut visit: impl FnMut(usize, usize) -> Result<(), E>,
    ) -> Result<(), E> {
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
