//! The stages from the edges of two operands to the contours of what they fill together.

use kurbo::Point;

use super::arrangement::{Arrangement, Sources, Windings};
use super::budget::{ErrorBudget, check_tolerance, magnitude};
use super::chords::{Chord, chords};
use super::contacts::{cut_crossings, join_touches};
use super::faces::{Border, borders, ends_of};
use super::noding::{Edge, Node, node_edges, to_point};
use super::restore::{Contour, Run};
use super::{AreaError, Island};
use crate::Outline;

/// The way round that outer contours run.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Orientation {
    /// From +x towards +y.
    Positive,
    Negative,
}

impl Orientation {
    /// That of most of an outline, so that its segments can come back as they are.
    pub fn of(outline: &Outline) -> Self {
        if outline.signed_area() < 0.0 {
            Self::Negative
        } else {
            Self::Positive
        }
    }
}

/// The islands of the points whose windings are filled. Those with no windings must not be.
pub(super) fn overlay(
    sources: &Sources,
    is_filled: &dyn Fn(Windings) -> bool,
    orientation: Orientation,
    tolerance: f64,
) -> Result<Vec<Island>, AreaError> {
    check_tolerance(tolerance, magnitude(&sources.segments)?)?;
    let budget = ErrorBudget::of(tolerance);
    let mut arrangement = Arrangement::new(sources, budget);
    join_touches(&mut arrangement)?;
    arrangement.apply_edits(sources);
    cut_crossings(&mut arrangement)?;
    arrangement.apply_edits(sources);

    let chords = chords(&arrangement)?;
    let grid = Grid(budget.grid);
    let edge = |(chord, index): (&Chord, u32)| {
        Edge::new(
            grid.node(chord.ends[0]),
            grid.node(chord.ends[1]),
            arrangement.pieces[chord.piece as usize].winding_deltas,
            index,
        )
    };
    let (edges, tree) = node_edges(chords.iter().zip(0..).filter_map(edge).collect())?;

    let restore = |border: &Border| {
        let run = |&half_edge: &u32| {
            let chord = &chords[edges[half_edge as usize / 2].chord as usize];
            let [from, to] = ends_of(&edges, half_edge).map(|node| grid.point(node, chord));
            Run::new(
                &arrangement,
                chord,
                if orientation == Orientation::Positive {
                    [from, to]
                } else {
                    [to, from]
                },
            )
        };
        let mut runs: Vec<_> = border.half_edges.iter().map(run).collect();
        if orientation == Orientation::Negative {
            runs.reverse();
        }
        let contour = Contour::new(runs, sources, budget.snap);
        Some((
            border.island,
            border.is_hole,
            contour.order(),
            contour.outline(sources, budget.sliver)?,
        ))
    };
    let mut contours: Vec<_> = borders(&edges, &tree, is_filled)
        .iter()
        .filter_map(restore)
        .collect();
    contours.sort_by_key(|&(island, is_hole, order, _)| (island, is_hole, order));
    let mut islands = Vec::<(u32, usize, Island)>::new();
    for (island, is_hole, order, outline) in contours {
        match islands.last_mut() {
            _ if !is_hole => islands.push((
                order,
                island,
                Island {
                    outer: outline,
                    holes: Vec::new(),
                },
            )),
            Some((_, owner, found)) if *owner == island => found.holes.push(outline),
            // Its outer contour was a sliver.
            _ => {}
        }
    }
    islands.sort_by_key(|&(order, ..)| order);
    Ok(islands.into_iter().map(|(.., island)| island).collect())
}

/// Each outer contour, followed by its holes.
pub(super) fn gather(islands: Vec<Island>) -> Outline {
    let mut contours = islands
        .into_iter()
        .flat_map(|island| [island.outer].into_iter().chain(island.holes));
    let mut all = contours.next().unwrap_or_default();
    contours.for_each(|contour| all.extend_from(&contour));
    all
}

/// Its step is a power of two, so that scaling by it is exact.
#[derive(Clone, Copy)]
struct Grid(f64);

impl Grid {
    fn node(self, point: Point) -> Node {
        [point.x, point.y].map(|coordinate| (coordinate / self.0) as i64)
    }

    /// The end of the chord that became this node, or else the node's own place.
    fn point(self, node: Node, chord: &Chord) -> Point {
        chord
            .ends
            .into_iter()
            .find(|&end| self.node(end) == node)
            .unwrap_or_else(|| (to_point(node).to_vec2() * self.0).to_point())
    }
}
