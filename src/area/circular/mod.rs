//! The short way through a boolean of lines and circular arcs. See `docs/areas.md`, "Lines and
//! circles in general position".
//!
//! Their crossings have a closed form. If no rounding error could change which pieces cross, or the
//! order of the crossings along a piece, then the faces follow from the signs of those crossings.
//! That needs no subdivision, no chords and no grid. Otherwise the long way takes over.

mod arc;
mod crossings;
mod graph;
mod nesting;

use std::cell::Cell;

use super::AreaError;
use super::arrangement::Arrangement;
use super::contacts::TouchJoiner;
use super::restore::{Borders, Run};
use super::sources::{Sources, Windings};
use crate::curve::measure::subsegment::Subsegment;
use crossings::Crossings;
use graph::Graph;

/// A bound on the rounding errors of distances, as a fraction of the largest coordinate. It is 256
/// units in the last place, and at most a sixteenth of the snap distance.
const ROUNDING: f64 = 1.0 / (1_u64 << 44) as f64;

/// Joins the pieces that touch, and then traces the borders of the fill if the pieces are in
/// general position. Returns whether they are. `magnitude` bounds all coordinates.
pub(super) fn trace(
    arrangement: &mut Arrangement<'_>,
    magnitude: f64,
    is_filled: &dyn Fn(Windings) -> bool,
    borders: &mut Borders<'_>,
) -> Result<bool, AreaError> {
    let rounding = ROUNDING * magnitude;
    // One search finds both the crossings and the touches. It is repeated where those move a piece.
    let mut joiner = TouchJoiner::default();
    let mut crossings = Crossings::find(arrangement, rounding, &mut |arrangement, pair| {
        let [a, b] = pair.map(|piece| arrangement.segment(&arrangement.pieces[piece]));
        let parts = [&Subsegment::whole(&a), &Subsegment::whole(&b)];
        joiner.visit(arrangement, pair, [&a, &b], parts)
    })?;
    joiner.finish(arrangement);
    let edited = arrangement.edited_pieces();
    if !edited.is_empty() {
        crossings.update(arrangement, &edited)?;
    } else if crossings.found.is_empty() && crossings.are_certain() {
        // One contour that doesn't meet itself is its own border, as the input of an offset often is.
        if let [(_, operand)] = arrangement.sources.contours[..] {
            push_simple_contour(arrangement.sources, operand, is_filled, borders);
            return Ok(true);
        }
    }
    if arrangement.sources.contours.len() <= nesting::FEW_COMPONENTS {
        crossings.free_tree();
    }
    let Some((graph, next)) = Graph::new(arrangement, &crossings) else {
        return Ok(false);
    };
    let Some(faces) = nesting::faces(&graph, next) else {
        return Ok(false);
    };
    let is_inside = faces.filled(is_filled);
    borders.reserve(faces.border_length(&is_inside));
    faces.for_each_border(&is_inside, |half_edges, island| {
        let origin = graph.run(half_edges[0]).0.start();
        let area = Cell::new(0.0);
        let runs = half_edges.iter().map(|&half_edge| {
            let (run, bulge) = graph.run(half_edge);
            area.set(
                area.get() + bulge + 0.5 * (run.start() - origin).cross(run.end() - run.start()),
            );
            run
        });
        borders.push(runs, island, || area.get() < 0.0);
    });
    Ok(true)
}

/// Adds the only contour of the sources as a border, if its inside is filled.
fn push_simple_contour(
    sources: &Sources,
    operand: usize,
    is_filled: &dyn Fn(Windings) -> bool,
    borders: &mut Borders<'_>,
) {
    let Some(origin) = sources.segments().next().map(|first| first.start()) else {
        return;
    };
    let area: f64 = sources
        .segments()
        .map(|segment| segment.swept(origin))
        .sum();
    let mut windings = [0; 2];
    windings[operand] = if area > 0.0 { 1 } else { -1 };
    let has_length = |&source: &u32| {
        sources.curve(source).is_some() || sources.chord(source).p0 != sources.chord(source).p1
    };
    let runs = (0..sources.len() as u32).filter(has_length).map(|source| {
        let chord = sources.chord(source);
        Run::exact(source, [(0.0, chord.p0), (1.0, chord.p1)])
    });
    borders.reserve(sources.len());
    if area > 0.0 && is_filled(windings) {
        borders.push(runs, 0, || false);
    } else if area < 0.0 && is_filled(windings) {
        borders.push(runs.rev().map(Run::reversed), 0, || false);
    }
}
