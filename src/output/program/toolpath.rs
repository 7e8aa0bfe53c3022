//! Walks a plot and orders the machine's actions, in the same way for every language.
//!
//! The tool is on only between `lower` and `raise`, so it never travels while on and always ends
//! off. For a laser with inline power those two write nothing, since the moves themselves set the
//! power.

use std::io::{self, Write};
use std::num::NonZeroU32;

use kurbo::{Point, Rect};

use super::moves::MoveFitter;
use crate::Move;
use crate::flatten::arcs::FitMemory;
use crate::machine::frame::Frame;
use crate::machine::profile::Profile;
use crate::output::grid::{Grid, GridPoint};
use crate::output::text::{Text, write_strokes};
use crate::plot::{Plot, PlotLayer};

/// Spells the actions of a toolpath in one machine language, as a CAM post-processor does.
///
/// Points are in the machine's coordinates. Strokes are written in parallel, so only `begin_layer`
/// may change any state.
pub(super) trait PostProcessor: Sync {
    /// Selects a layer's pen and settings. `previous` is the pen of the layer before, if any.
    fn begin_layer(&mut self, layer: &PlotLayer, previous: Option<NonZeroU32>, text: &mut Text);
    fn end_layer(&self, _text: &mut Text) {}
    /// Moves with the tool up.
    fn travel(&self, to: GridPoint, text: &mut Text);
    /// Lowers the tool or switches it on, for a dot or for a stroke.
    fn lower(&self, for_dot: bool, text: &mut Text);
    /// Makes moves with the tool down. `is_first` is true if the tool has just come down or gone
    /// deeper.
    fn draw(&self, from: Point, moves: &[Move], is_first: bool, text: &mut Text);
    /// Makes the short moves that stand for a dot.
    fn draw_dot(&self, at: Point, moves: &[Move], is_first: bool, text: &mut Text) {
        self.draw(at, moves, is_first, text);
    }
    /// Raises the tool or switches it off.
    fn raise(&self, text: &mut Text);
    /// Waits for the user, with the tool up.
    fn pause(&self, text: &mut Text);
    /// How the tool goes down between passes, if it does.
    fn step_down(&self) -> Option<StepDown> {
        None
    }
    /// Moves the tool down by this many of the profile's `step_down`, or up if `steps` is negative.
    fn move_down(&self, _steps: i32, _text: &mut Text) {}
}

/// When the tool moves down for a further pass.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum StepDown {
    /// A knife or a pen goes deeper from where it was lowered to.
    WhileDown,
    /// A laser's focus moves while it is off, and goes back after the stroke.
    WhileOff,
}

/// Traces the bounds of a plot with the tool up.
pub(super) fn trace_frame(
    plot: &Plot,
    frame: &Frame<'_>,
    grid: Grid,
    post: &impl PostProcessor,
    text: &mut Text,
) {
    if let Some(Rect { x0, y0, x1, y1 }) = plot
        .bounds()
        .map(|ink| frame.transform.transform_rect_bbox(ink))
    {
        [(x0, y0), (x1, y0), (x1, y1), (x0, y1), (x0, y0)]
            .into_iter()
            .for_each(|corner| post.travel(grid.snap(corner.into()), text));
    }
}

/// Appends all passes of one stroke, from the travel to its start to the last lift.
///
/// A closed stroke goes round again with the tool down, unless a laser must step down between
/// passes. An open one lifts and travels back to its start, so every pass has the same direction.
fn put_passes(
    post: &impl PostProcessor,
    grid: Grid,
    start: Point,
    moves: &[Move],
    is_dot: bool,
    passes: i32,
    text: &mut Text,
) {
    let step_down = post.step_down();
    let stays_down = moves.last().is_some_and(|last| last.end() == start)
        && step_down != Some(StepDown::WhileOff);
    for pass in 0..passes {
        let comes_down = pass == 0 || !stays_down;
        if comes_down {
            if pass > 0 {
                post.raise(text);
            }
            post.travel(grid.snap(start), text);
            if pass > 0 && step_down == Some(StepDown::WhileOff) {
                post.move_down(1, text);
            }
            post.lower(is_dot, text);
        }
        let plunges = pass > 0 && step_down == Some(StepDown::WhileDown);
        if plunges {
            // Lowering returns the tool to the first pass's depth, so all steps are then needed.
            post.move_down(if comes_down { pass } else { 1 }, text);
        }
        if is_dot {
            post.draw_dot(start, moves, comes_down || plunges, text);
        } else {
            post.draw(start, moves, comes_down || plunges, text);
        }
    }
    post.raise(text);
    if passes > 1 && step_down == Some(StepDown::WhileOff) {
        post.move_down(1 - passes, text);
    }
}

/// Buffers that are reused from one stroke to the next.
#[derive(Default)]
struct Scratch {
    points: Vec<Point>,
    fit: FitMemory,
    moves: Vec<Move>,
}

/// Writes every layer of a plot. The caller writes the program's start and end.
pub(super) fn write_layers(
    plot: &Plot,
    profile: &Profile,
    frame: &Frame<'_>,
    grid: Grid,
    move_fitter: MoveFitter,
    post: &mut impl PostProcessor,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut pen = None;
    for layer in &plot.layers {
        let passes = profile.passes_for(layer).into();
        let mut heading = Text::default();
        post.begin_layer(layer, pen.replace(layer.pen), &mut heading);
        heading.flush_to(out)?;
        let curves = layer
            .kept_curves()
            .filter(|_| move_fitter.fits_curves(plot.tolerance));
        write_strokes(
            &layer.strokes,
            out,
            |index, line, Scratch { points, fit, moves }, text| {
                // Use the stroke's true curves if it has enough error budget to fit them, and
                // otherwise its polyline, whose budget is the plot's slack.
                let stroke = curves
                    .map(|curves| curves.at(index))
                    .filter(|stroke| move_fitter.fits_curves(stroke.remaining));
                let budget =
                    stroke.map_or(plot.slack, |stroke| stroke.remaining.min(plot.tolerance));
                let start = move_fitter
                    .lines
                    .snap(frame.transform * stroke.map_or(line.start(), |stroke| stroke.start()));
                moves.clear();
                if let Some(vertices) =
                    stroke.map_or(Some(line.points()), |stroke| stroke.as_polyline())
                {
                    points.clear();
                    points.extend(vertices.iter().map(|&point| frame.transform * point));
                    move_fitter.push_polyline(points, budget, fit, moves);
                } else if let Some(stroke) = stroke {
                    move_fitter.push_curves(
                        stroke.segments().map(|segment| frame.transform * segment),
                        budget,
                        fit,
                        moves,
                    );
                }
                // A stroke whose moves all round to nothing becomes a dot.
                let is_dot = moves.is_empty();
                if let Some(dot) = move_fitter.dot.filter(|_| is_dot) {
                    *moves = dot.moves(start, frame.center());
                }
                if layer.pauses.binary_search(&index).is_ok() {
                    post.pause(text);
                }
                put_passes(post, grid, start, moves, is_dot, passes, text);
            },
        )?;
        let mut ending = Text::default();
        post.end_layer(&mut ending);
        ending.flush_to(out)?;
    }
    Ok(())
}
