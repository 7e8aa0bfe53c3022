//! Replaces the pieces of an arrangement with chords that have the same faces.
//!
//! A piece is halved until each part either keeps clear of all other parts, apart from shared ends,
//! or lies within the snap distance of its chord. A part that keeps clear can be bent onto its
//! chord without meeting anything, however far that is. This is step 2 of `docs/areas.md`, "Why
//! booleans keep the bound".

use kurbo::Point;

use super::AreaError;
use super::hulls::Hulls;
use crate::curve::measure::subsegment::Subsegment;

/// The most parts that halving may add to those of the arrangement.
const MAX_HALVES: usize = 4_000_000;

/// A straight line that stands for a part of a piece.
pub(super) struct Chord {
    pub piece: u32,
    /// The piece's own parameters at its ends.
    pub range: [f64; 2],
    pub ends: [Point; 2],
}

/// Returns the chords of all pieces, in order along each.
pub(super) fn chords(hulls: &Hulls, snap: f64) -> Result<Vec<Chord>, AreaError> {
    let mut subdivision = Subdivision {
        hulls,
        snap,
        halves: Vec::new(),
        first_halves: vec![0; hulls.parts.len()],
    };
    hulls.tree.for_each_pair(subdivision.margin(), |a, b| {
        subdivision.separate([a, b], [a, b])
    })?;
    let mut chords = Vec::with_capacity(hulls.parts.len() + subdivision.halves.len() / 2);
    (0..hulls.parts.len()).for_each(|piece| subdivision.collect(piece, piece, &mut chords));
    Ok(chords)
}

/// A binary tree of halves for each piece. The first nodes are the whole pieces, and `halves`
/// follow.
struct Subdivision<'a> {
    hulls: &'a Hulls,
    snap: f64,
    halves: Vec<Subsegment>,
    /// For each node, the index of its first child, or zero for a leaf. The second child is next.
    first_halves: Vec<u32>,
}

impl Subdivision<'_> {
    /// The distance by which parts must keep clear. It is more than the grid can move a chord.
    fn margin(&self) -> f64 {
        self.snap / 4.0
    }

    fn get(&self, node: usize) -> &Subsegment {
        self.hulls
            .parts
            .get(node)
            .unwrap_or_else(|| &self.halves[node - self.hulls.parts.len()])
    }

    /// Halves the thicker of two nodes, recursively, until they are clear of each other or both are
    /// thin. `pieces` are the pieces that they belong to.
    fn separate(&mut self, pieces: [usize; 2], nodes: [usize; 2]) -> Result<(), AreaError> {
        let [a, b] = nodes.map(|node| self.get(node));
        let side = usize::from(b.flatness > a.flatness);
        let thicker = [a, b][side];
        if thicker.flatness <= self.snap
            || !thicker.can_halve()
            || a.is_apart(b, self.margin())
            || a.diverges_from(b, self.margin())
        {
            return Ok(());
        }
        if self.first_halves[nodes[side]] == 0 {
            let halves = thicker.halves(&self.hulls.segments[pieces[side]]);
            self.first_halves[nodes[side]] = self.first_halves.len() as u32;
            self.first_halves.extend([0; 2]);
            self.halves.extend(halves);
            AreaError::at_most(
                self.halves.len(),
                MAX_HALVES,
                "parts of curves that run side by side",
            )?;
        }
        let first = self.first_halves[nodes[side]] as usize;
        (first..first + 2).try_for_each(|half| {
            self.separate(
                pieces,
                if side == 0 {
                    [half, nodes[1]]
                } else {
                    [nodes[0], half]
                },
            )
        })
    }

    /// Appends the chord of each leaf under `node`, in order.
    fn collect(&self, piece: usize, node: usize, chords: &mut Vec<Chord>) {
        match self.first_halves[node] as usize {
            0 => {
                let part = self.get(node);
                chords.push(Chord {
                    piece: piece as u32,
                    range: part.range,
                    ends: [part.start(), part.end()],
                });
            }
            first => (first..first + 2).for_each(|half| self.collect(piece, half, chords)),
        }
    }
}
