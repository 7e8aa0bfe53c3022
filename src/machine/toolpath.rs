//! The order of a machine's actions, the same in every language.
//!
//! The tool is on only between `lower` and `raise`, so it never travels on and always ends off. A
//! laser with inline power does nothing for those two: each of its moves is lit or dark by itself.

use std::io::{self, Write};
use std::num::NonZeroU32;

use kurbo::{Point, Rect};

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
    fn end_layer(&self, _text: &mut Text) {}
    fn travel(&self, to: Steps, text: &mut Text);
    fn lower(&self, for_dot: bool, text: &mut Text);
    /// `is_first` tells that the tool has just come down.
    fn draw(&self, from: Point, moves: &[Move], is_first: bool, text: &mut Text);
    /// Makes the short moves that stand for a dot.
    fn draw_dot(&self, at: Point, moves: &[Move], is_first: bool, text: &mut Text) {
        self.draw(at, moves, is_first, text);
    }
    fn raise(&self, text: &mut Text);
    /// Waits for the user, with the tool up.
    fn pause(&self, text: &mut Text);
    /// How the tool goes down between passes, if it does.
    fn step_down(&self) -> Option<StepDown> {
        None
    }
    /// Moves the tool down by this many of those steps, or up if that is negative.
    fn sink(&self, _steps: i32, _text: &mut Text) {}
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum StepDown {
    /// A knife or a pen goes deeper from where it was lowered to.
    InTheCut,
    /// A laser's focus moves while it is off, and goes back after the stroke.
    WhileOff,
}

/// Traces the bounds of a plot with the tool up.
pub(super) fn trace_frame(
    plot: &Plot,
    frame: &Frame<'_>,
    grid: Grid,
    machine: &impl Machine,
    text: &mut Text,
) {
    if let Some(Rect { x0, y0, x1, y1 }) = plot
        .bounds()
        .map(|ink| frame.transform.transform_rect_bbox(ink))
    {
        [(x0, y0), (x1, y0), (x1, y1), (x0, y1), (x0, y0)]
            .into_iter()
            .for_each(|corner| machine.travel(grid.snap(corner.into()), text));
    }
}

/// A loop goes round again with the tool down. An open stroke starts over, so it keeps its
/// direction.
fn make_passes(
    machine: &impl Machine,
    grid: Grid,
    start: Point,
    moves: &[Move],
    is_dot: bool,
    passes: i32,
    text: &mut Text,
) {
    let step_down = machine.step_down();
    let stays_down = moves.last().is_some_and(|last| last.end() == start)
        && step_down != Some(StepDown::WhileOff);
    for pass in 0..passes {
        let comes_down = pass == 0 || !stays_down;
        if comes_down {
            if pass > 0 {
                machine.raise(text);
            }
            machine.travel(grid.snap(start), text);
            if pass > 0 && step_down == Some(StepDown::WhileOff) {
                machine.sink(1, text);
            }
            machine.lower(is_dot, text);
        }
        let plunges = pass > 0 && step_down == Some(StepDown::InTheCut);
        if plunges {
            machine.sink(if comes_down { pass } else { 1 }, text);
        }
        if is_dot {
            machine.draw_dot(start, moves, comes_down || plunges, text);
        } else {
            machine.draw(start, moves, comes_down || plunges, text);
        }
    }
    machine.raise(text);
    if passes > 1 && step_down == Some(StepDown::WhileOff) {
        machine.sink(1 - passes, text);
    }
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
    let mut pen = None;
    for layer in &plot.layers {
        let passes = profile.passes_for(layer).into();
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
                    .filter(|stroke| shapes.fits_curves(stroke.remaining));
                let room = stroke.map_or(plot.slack, |stroke| stroke.remaining.min(plot.tolerance));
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
                if layer.pauses.binary_search(&index).is_ok() {
                    machine.pause(text);
                }
                make_passes(machine, grid, start, moves, is_dot, passes, text);
            },
        )?;
        let mut ending = Text::default();
        machine.end_layer(&mut ending);
        ending.send(out)?;
    }
    Ok(())
}
