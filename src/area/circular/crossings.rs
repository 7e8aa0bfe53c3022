//! Finds all crossings of an arrangement of lines and circular arcs, and whether rounding could
//! have changed any.

use std::cell::OnceCell;

use kurbo::Point;

use super::arc::{Arc, Root};
use crate::Segment;
use crate::area::AreaError;
use crate::area::arrangement::{Arrangement, Piece};
use crate::area::boxes::BoxTree;
use crate::area::budget::ErrorBudget;
use crate::curve::measure::subsegment::are_near;

/// Is called with two pieces that may touch or run together.
pub(super) type OnTouch<'f> =
    &'f mut dyn FnMut(&mut Arrangement<'_>, [usize; 2]) -> Result<(), AreaError>;

#[derive(Clone, Copy)]
pub(super) struct Crossing {
    pub pieces: [u32; 2],
    pub point: Point,
    /// The sine of the angle from the first piece to the second.
    pub sine: f64,
}

pub(super) struct Crossings {
    /// The shape of each piece.
    pub arcs: Vec<Arc>,
    /// The bounds of those arcs.
    tree: OnceCell<BoxTree>,
    pub found: Vec<Crossing>,
    /// A bound on the rounding errors of distances.
    pub rounding: f64,
    /// The pieces that have an end or a tangency within `rounding` of another. Only if there are
    /// none is `found` known to be right.
    doubtful: Vec<bool>,
}

/// The angle by which a piece turns left. Moving its ends doesn't change that.
#[inline]
pub(super) fn sweep(arrangement: &Arrangement<'_>, piece: &Piece) -> f64 {
    match arrangement.sources.curve(piece.source) {
        Some(Segment::Arc(arc)) => arc.signed_sweep() * (piece.range[1] - piece.range[0]),
        _ => 0.0,
    }
}

impl Crossings {
    pub fn find(
        arrangement: &mut Arrangement<'_>,
        rounding: f64,
        on_touch: OnTouch<'_>,
    ) -> Result<Self, AreaError> {
        let mut crossings = Self {
            arcs: Vec::new(),
            tree: OnceCell::new(),
            found: Vec::new(),
            rounding,
            doubtful: Vec::new(),
        };
        crossings.reset(arrangement);
        let tree = BoxTree::new(crossings.arcs.iter().map(Arc::bounds));
        crossings.search(arrangement, &tree, None, on_touch)?;
        crossings.tree = tree.into();
        Ok(crossings)
    }

    /// Applies the arrangement's edits, which change the pieces `edited`, and finds its crossings
    /// again. It searches only the sources that had any, or a doubt, or that lie near an edit.
    pub fn update(
        &mut self,
        arrangement: &mut Arrangement<'_>,
        edited: &[u32],
    ) -> Result<(), AreaError> {
        let pieces = &arrangement.pieces;
        let is_widespread = edited.len() > pieces.len() / 8;
        let mut is_searched = vec![is_widespread; arrangement.sources.len()];
        if !is_widespread {
            let mut mark = |piece: usize| is_searched[pieces[piece].source as usize] = true;
            let crossing = self.found.iter().flat_map(|crossing| crossing.pieces);
            crossing.for_each(|piece| mark(piece as usize));
            (0..pieces.len())
                .filter(|&piece| self.doubtful[piece])
                .for_each(&mut mark);
            // Two pieces may each move by the merging distance, and an arc's middle a little more.
            let reach = 4.0 * arrangement.budget.merge;
            for bounds in edited
                .iter()
                .map(|&piece| self.arcs[piece as usize].bounds())
            {
                self.tree()
                    .search(&|rect| are_near(rect, bounds, reach), &mut mark);
            }
        }
        arrangement.apply_edits();
        self.reset(arrangement);
        let searched = (0..)
            .zip(&arrangement.pieces)
            .filter(|entry| is_searched[entry.1.source as usize]);
        let searched = Vec::from_iter(searched.map(|entry| entry.0));
        let tree = BoxTree::new(
            searched
                .iter()
                .map(|&piece: &u32| self.arcs[piece as usize].bounds()),
        );
        self.search(arrangement, &tree, Some(&searched), &mut |_, _| Ok(()))
    }

    pub fn are_certain(&self) -> bool {
        !self.doubtful.contains(&true)
    }

    pub fn tree(&self) -> &BoxTree {
        self.tree
            .get_or_init(|| BoxTree::new(self.arcs.iter().map(Arc::bounds)))
    }

    /// Lets later stages reuse the tree's memory. It is built again if it is needed.
    pub fn free_tree(&mut self) {
        self.tree.take();
    }

    /// Takes the shapes of the pieces, and forgets all that was found.
    fn reset(&mut self, arrangement: &Arrangement<'_>) {
        // The pieces of one source have equal sweeps, so the last sine and cosine are kept.
        let mut last = (0.0, (0.0, 1.0));
        let arc = |piece| {
            let sweep = sweep(arrangement, piece);
            if sweep == 0.0 {
                return Arc::line(arrangement.ends(piece));
            }
            if sweep != last.0 {
                last = (sweep, (0.5 * sweep).sin_cos());
            }
            Arc::new(arrangement.ends(piece), last.1)
        };
        self.free_tree();
        self.found.clear();
        self.arcs.clear();
        self.arcs.extend(arrangement.pieces.iter().map(arc));
        self.doubtful.clear();
        (self.doubtful).extend(
            self.arcs
                .iter()
                .map(|arc| arc.chord_length <= 4.0 * self.rounding),
        );
    }

    /// Searches all pairs in a tree, whose rectangles are those of `subset` or else of all pieces.
    fn search(
        &mut self,
        arrangement: &mut Arrangement<'_>,
        tree: &BoxTree,
        subset: Option<&[u32]>,
        on_touch: OnTouch<'_>,
    ) -> Result<(), AreaError> {
        let mut search = Search {
            budget: arrangement.budget,
            rounding: self.rounding,
            found: &mut self.found,
            doubtful: &mut self.doubtful,
        };
        tree.for_each_pair(search.budget.merge, |a, b| {
            let pieces = subset.map_or([a as u32, b as u32], |subset| [subset[a], subset[b]]);
            let [a, b] = [pieces[0] as usize, pieces[1] as usize];
            let ends = [arrangement.pieces[a].ends, arrangement.pieces[b].ends];
            let arcs = [&self.arcs[a], &self.arcs[b]];
            // Most pairs follow each other on a contour.
            if ends[0][1] == ends[1][0] && search.head_apart(arcs, [1, 0]) {
                return Ok(());
            }
            let shared = [[1, 0], [0, 1], [0, 0], [1, 1]]
                .into_iter()
                .find(|&[own, others]| ends[0][own] == ends[1][others]);
            let may_touch = match shared {
                Some(shared) if search.head_apart(arcs, shared) => return Ok(()),
                Some(shared) => search.neighbours(pieces, arcs, shared, ends),
                None => search.strangers(pieces, arcs),
            };
            if may_touch {
                on_touch(arrangement, [a, b])?;
            }
            arrangement.edits.check_cuts(2 * search.found.len())
        })
    }
}

struct Search<'a> {
    budget: ErrorBudget,
    rounding: f64,
    found: &'a mut Vec<Crossing>,
    doubtful: &'a mut [bool],
}

impl Search<'_> {
    fn doubt(&mut self, pieces: [u32; 2]) {
        for piece in pieces {
            self.doubtful[piece as usize] = true;
        }
    }

    /// Whether two pieces whose ends `shared` are one vertex have no other contact, as is usual.
    /// Each lies between its tangent and its chord, so these stay at least 45° apart.
    #[inline]
    fn head_apart(&self, [a, b]: [&Arc; 2], shared: [usize; 2]) -> bool {
        let sign = if shared[0] == shared[1] { 1.0 } else { -1.0 };
        let vertex = a.ends[shared[0]];
        (sign * a.tangent_at(vertex).dot(b.tangent_at(vertex)) <= 0.0)
            & (sign * a.chord().dot(b.chord()) <= 0.0)
            & (a.chord_length > self.budget.snap)
            & (b.chord_length > self.budget.snap)
    }

    /// Records the crossings of two pieces that share no vertex, and returns whether they may
    /// touch.
    #[inline(never)]
    fn strangers(&mut self, pieces: [u32; 2], [a, b]: [&Arc; 2]) -> bool {
        let ends_within = |reach: f64| {
            let count = |arc: &Arc, of: &Arc| {
                u8::from(arc.is_near(of.ends[0], reach)) + u8::from(arc.is_near(of.ends[1], reach))
            };
            count(a, b) + count(b, a)
        };
        // A touch takes one end within the snap distance, and a shared stretch two within `merge`.
        let near_ends = ends_within(self.budget.merge);
        let touches = near_ends > 0 && ends_within(self.budget.snap) > 0;
        let found = |Root { point, sine }| {
            self.found.push(Crossing {
                pieces,
                point,
                sine,
            })
        };
        if (touches && ends_within(self.rounding) > 0) || !a.crossings(b, self.rounding, found) {
            self.doubt(pieces);
        }
        touches || near_ends > 1
    }

    /// Like [`strangers`](Self::strangers), for two pieces whose ends `shared` are one vertex.
    #[inline(never)]
    fn neighbours(
        &mut self,
        pieces: [u32; 2],
        [a, b]: [&Arc; 2],
        shared: [usize; 2],
        vertices: [[u32; 2]; 2],
    ) -> bool {
        let [a, b] = [a.leaving(shared[0]), b.leaving(shared[1])];
        // Two circles have only two points in common.
        if vertices[0][1 - shared[0]] == vertices[1][1 - shared[1]] {
            if a.tangent.cross(b.tangent).abs() * a.chord_length <= 8.0 * self.rounding {
                self.doubt(pieces);
            }
            return a.chord_length <= self.budget.snap;
        }
        let has_end_within = |reach| a.is_near(b.ends[1], reach) || b.is_near(a.ends[1], reach);
        let may_touch = has_end_within(self.budget.merge);
        let sign = if shared[0] == shared[1] { 1.0 } else { -1.0 };
        let found = |Root { point, sine }| {
            self.found.push(Crossing {
                pieces,
                point,
                sine: sign * sine,
            })
        };
        let are_lines = a.curvature == 0.0 && b.curvature == 0.0;
        if (may_touch && has_end_within(self.rounding))
            || !(are_lines || a.later_crossing(&b, self.rounding, found))
        {
            self.doubt(pieces);
        }
        may_touch
    }
}
