//! Chords that stand for the pieces of a net.
//!
//! A piece is halved until each part of it either keeps clear of all other parts, but for shared
//! ends, or is within a speck of its chord. A part that keeps clear can be bent to its chord
//! without meeting anything, however far that is.

use kurbo::Point;

use super::AreaError;
use super::arrangement::Arrangement;
use crate::curve::measure::part::Part;

/// Besides those that the net begins with.
const MAX_HALVES: usize = 4_000_000;

pub(super) struct Chord {
    pub piece: u32,
    /// The piece's own parameters at its ends.
    pub range: [f64; 2],
    pub ends: [Point; 2],
}

pub(super) fn chords(arrangement: &Arrangement) -> Result<Vec<Chord>, AreaError> {
    let mut subdivision = Subdivision {
        arrangement,
        halves: Vec::new(),
        first_halves: vec![0; arrangement.parts.len()],
    };
    arrangement
        .tree
        .for_each_pair(subdivision.margin(), |a, b| {
            subdivision.separate([a, b], [a, b])
        })?;
    let mut chords = Vec::with_capacity(arrangement.parts.len() + subdivision.halves.len() / 2);
    (0..arrangement.parts.len()).for_each(|piece| subdivision.collect(piece, piece, &mut chords));
    Ok(chords)
}

/// The parts of the net, numbered first, and their halves.
struct Subdivision<'a> {
    arrangement: &'a Arrangement,
    halves: Vec<Part>,
    /// For each part, the number of its first half, or zero.
    first_halves: Vec<u32>,
}

impl Subdivision<'_> {
    /// More than the grid can move a chord.
    fn margin(&self) -> f64 {
        self.arrangement.budget.snap / 4.0
    }

    fn get(&self, node: usize) -> &Part {
        self.arrangement
            .parts
            .get(node)
            .unwrap_or_else(|| &self.halves[node - self.arrangement.parts.len()])
    }

    /// Halves two parts of these pieces until they are clear of each other, or thin.
    fn separate(&mut self, pieces: [usize; 2], nodes: [usize; 2]) -> Result<(), AreaError> {
        let [a, b] = nodes.map(|node| self.get(node));
        let side = usize::from(b.bulge > a.bulge);
        let thicker = [a, b][side];
        if thicker.bulge <= self.arrangement.budget.snap
            || !thicker.can_halve()
            || a.is_apart(b, self.margin())
            || a.parts_from(b, self.margin())
        {
            return Ok(());
        }
        if self.first_halves[nodes[side]] == 0 {
            let halves = thicker.halves(&self.arrangement.pieces[pieces[side]].segment);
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
