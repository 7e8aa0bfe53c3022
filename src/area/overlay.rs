//! The stages of a boolean, from the edges of two operands to the contours of the result. The steps
//! are numbered as in `docs/areas.md`, "Why booleans keep the bound".

use kurbo::Point;

use super::arrangement::Arrangement;
use super::budget::{ErrorBudget, check_tolerance};
use super::chords::{Chord, chords};
use super::contacts::{cut_crossings, join_touches};
use super::grid_faces::{ends_of, grid_faces, is_clockwise};
use super::hulls::Hulls;
use super::noding::{Edge, Node, node_edges, to_point};
use super::restore::{Borders, Orientation, Run};
use super::sources::{Sources, Windings};
use super::{AreaError, circular};

const MAX_CUTS: usize = 20_000_000;

/// Returns the borders of the points whose winding numbers pass `is_filled`. That must be false for
/// `[0, 0]`, or the result would be unbounded.
pub(super) fn overlay<'a>(
    sources: &'a Sources,
    is_filled: &dyn Fn(Windings) -> bool,
    orientation: Orientation,
    tolerance: f64,
) -> Result<Borders<'a>, AreaError> {
    overlay_within(MAX_CUTS, sources, is_filled, orientation, tolerance)
}

/// Like [`overlay`], but gives up as soon as a stage needs more than `max_cuts` cuts.
pub(super) fn overlay_within<'a>(
    max_cuts: usize,
    sources: &'a Sources,
    is_filled: &dyn Fn(Windings) -> bool,
    orientation: Orientation,
    tolerance: f64,
) -> Result<Borders<'a>, AreaError> {
    let magnitude = sources.magnitude()?;
    check_tolerance(tolerance, magnitude)?;
    let budget = ErrorBudget::of(tolerance);
    let mut borders = Borders::new(sources, budget, orientation);
    // Step 1: cut the curves where they touch, coincide and cross.
    let mut arrangement = Arrangement::new(sources, budget, max_cuts.min(MAX_CUTS));
    let is_circular = sources.are_lines_and_circles();
    if is_circular && circular::trace(&mut arrangement, magnitude, is_filled, &mut borders)? {
        return Ok(borders);
    }
    let mut hulls = Hulls::of(&arrangement);
    // The short way has joined the touches already.
    if !is_circular && join_touches(&mut arrangement, &hulls)? {
        hulls = Hulls::of(&arrangement);
    }
    if cut_crossings(&mut arrangement, &hulls)? {
        hulls = Hulls::of(&arrangement);
    }

    // Step 2: replace them with chords that have the same faces.
    let chords = chords(&hulls, budget.snap)?;
    // Step 3: round the chords to a grid, node them exactly, and find their faces.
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
    let run = |&half_edge: &u32| {
        let chord = &chords[edges[half_edge as usize / 2].chord as usize];
        let piece = chord.piece as usize;
        let ends = ends_of(&edges, half_edge).map(|node| grid.point(node, chord));
        Run::of_chord(
            &arrangement.pieces[piece],
            &hulls.segments[piece],
            chord,
            ends,
        )
    };
    let faces = grid_faces(&edges, &tree);
    let is_inside = faces.filled(is_filled);
    borders.reserve(faces.border_length(&is_inside));
    faces.for_each_border(&is_inside, |half_edges, island| {
        borders.push(half_edges.iter().map(run), island, || {
            is_clockwise(&edges, half_edges)
        });
    });
    Ok(borders)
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
