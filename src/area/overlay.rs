//! The stages of a boolean, from the edges of two operands to the contours of the result. The steps
//! are numbered as in `docs/areas.md`, "Why booleans keep the bound".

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
    /// The orientation of an outline's signed area. A result that keeps it need not reverse the
    /// segments that nothing cuts.
    pub fn of(outline: &Outline) -> Self {
        if outline.signed_area() < 0.0 {
            Self::Negative
        } else {
            Self::Positive
        }
    }
}

/// Returns the islands of the points whose winding numbers pass `is_filled`. That must be false for
/// `[0, 0]`, or the result would be unbounded.
pub(super) fn overlay(
    sources: &Sources,
    is_filled: &dyn Fn(Windings) -> bool,
    orientation: Orientation,
    tolerance: f64,
) -> Result<Vec<Island>, AreaError> {
    check_tolerance(tolerance, magnitude(&sources.segments)?)?;
    let budget = ErrorBudget::of(tolerance);
    // Step 1: cut the curves where they touch, coincide and cross.
    let mut arrangement = Arrangement::new(sources, budget);
    join_touches(&mut arrangement)?;
    arrangement.apply_edits(sources);
    cut_crossings(&mut arrangement)?;
    arrangement.apply_edits(sources);

    // Step 2: replace them with chords that have the same faces.
    let chords = chords(&arrangement)?;
    // Step 3: round the chords to a grid, and node them exactly. `borders` finds their faces below.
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

    // Step 4: put the curves back on each border.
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
    // Bring each island's outer contour before its holes. Holes and islands follow the input's
    // order.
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

/// Makes one outline of islands, with each outer contour followed by its holes.
pub(super) fn gather(islands: Vec<Island>) -> Outline {
    let mut contours = islands
        .into_iter()
        .flat_map(|island| [island.outer].into_iter().chain(island.holes));
    let mut all = contours.next().unwrap_or_default();
    contours.for_each(|contour| all.extend_from(&contour));
    all
}

/// The step of the integer grid. It is a power of two, so that scaling by it is exact.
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
