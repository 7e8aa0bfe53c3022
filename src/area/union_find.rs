//! A disjoint-set forest with path halving.

/// Disjoint sets of indices. [`union`](Self::union) keeps the least member of a set as its
/// representative, and callers rely on that.
pub(crate) struct UnionFind(Vec<u32>);

impl UnionFind {
    /// Each number below `count` in a set of its own.
    pub fn new(count: usize) -> Self {
        Self((0..count as u32).collect())
    }

    /// Adds the next number in a set of its own, and returns it.
    #[inline]
    pub fn push(&mut self) -> usize {
        self.0.push(self.0.len() as u32);
        self.0.len() - 1
    }

    /// Unites the sets of two representatives, and keeps `root` as that of both.
    pub fn attach(&mut self, other: usize, root: usize) {
        self.0[other] = root as u32;
    }

    /// The representative of this number's set.
    #[inline]
    pub fn find(&mut self, mut member: usize) -> usize {
        while self.0[member] as usize != member {
            self.0[member] = self.0[self.0[member] as usize];
            member = self.0[member] as usize;
        }
        member
    }

    pub fn union(&mut self, a: usize, b: usize) {
        let (a, b) = (self.find(a), self.find(b));
        self.0[a.max(b)] = a.min(b) as u32;
    }
}
