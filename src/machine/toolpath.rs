//! The order of a machine's actions, the same in every language.
//!
//! The tool is on only between `lower` and `raise`, so it never travels on and always ends off.

use std::io::{self, Write};
use std::num::NonZeroU32;

use kurbo::Point;

use super::frame::Frame;
use super::profile::Profile;
use super::shapes::Shapes;
use crate::Move;
use crate::flatten::arcs::FitMemory;
use crate::plot::{Plot, PlotLayer};
use crate::writer::grid::{Grid, Steps};
use crate::writer::text::{Text, write_strokes};

/// A machine's language.
pub(super) trait Machine: Sync {
    /// `previous` is the pen of the layer before, if there was one.
    fn begin_layer(&mut self, layer: &PlotLayer, previous: Option<NonZeroU32>, text: &mut Text);
    fn travel(&self, to: Steps, text: &mut Text);
    fn lower(&self, for_dot: bool, text: &mut Text);
    /// `is_first` tells that the tool has just come down.
    fn draw(&self, from: Point, moves: &[Move], is_first: bool, text: &mut Text);
    fn raise(&self, text: &mut Text);
}

/// What writing a stroke needs, to use again.
#[derive(Default)]
struct Memory {
    points: Vec<Point>,
    fit: FitMemory,
    moves: Vec<Move>,
}

pub(super) fn run(
    plot: &Plot,
    profile: &Profile,
    frame: &Frame<'_>,
    grid: Grid,
    shapes: Shapes,
    machine: &mut impl Machine,
    out: &mut dyn Write,
) -> io::Result<()> {
    let passes = profile.motion.passes.get();
    let mut pen = None;
    for layer in &plot.layers {
        let mut heading = Text::default();
        machine.begin_layer(layer, pen.replace(layer.pen), &mut heading);
        heading.send(out)?;
        let curves = layer
            .kept_curves()
            .filter(|_| shapes.fits_curves(plot.tolerance));
        write_strokes(
            &layer.strokes,
            out,
            |index, line, Memory { points, fit, moves }, text| {
                let stroke = curves
                    .map(|curves| curves.at(index))
                    .filter(|stroke| shapes.fits_curves(stroke.room));
                let room = stroke.map_or(plot.slack, |stroke| stroke.room.min(plot.tolerance));
                let start = shapes
                    .lines
                    .snap(frame.transform * stroke.map_or(line.start(), |stroke| stroke.start()));
                moves.clear();
                if let Some(vertices) =
                    stroke.map_or(Some(line.points()), |stroke| stroke.as_polyline())
                {
                    points.clear();
                    points.extend(vertices.iter().map(|&point| frame.transform * point));
                    shapes.push_polyline(points, room, fit, moves);
                } else if let Some(stroke) = stroke {
                    shapes.push_curves(
                        stroke.segments().map(|segment| frame.transform * segment),
                        room,
                        fit,
                        moves,
                    );
                }
                let is_dot = moves.is_empty();
                if let Some(dot) = shapes.dot.filter(|_| is_dot) {
                    *moves = dot.moves(start, frame.middle());
                }
                // A loop goes round again with the tool down. An open stroke starts over, so it
                // keeps its direction.
                let is_loop = moves.last().is_some_and(|last| last.end() == start);
                let (lifts, rounds) = if is_loop { (1, passes) } else { (passes, 1) };
                for _ in 0..lifts {
                    machine.travel(grid.snap(start), text);
                    machine.lower(is_dot, text);
                    (0..rounds).for_each(|round| machine.draw(start, moves, round == 0, text));
                    machine.raise(text);
                }
            },
        )?;
    }
    Ok(())
}
