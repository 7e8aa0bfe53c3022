//! The order of a machine's actions, the same in every language.
//!
//! The tool is on only between `lower` and `raise`, so it never travels on and always ends off.

use std::io::{self, Write};
use std::num::NonZeroU32;

use kurbo::Point;

use super::frame::Frame;
use super::profile::Profile;
use crate::curve::spline::fit::fit_runs;
use crate::plot::{Plot, PlotLayer};
use crate::writer::WriteError;
use crate::writer::grid::{Grid, Steps};
use crate::writer::text::{Text, write_strokes};
use crate::{ArcFitter, Cubic, Move};

/// LinuxCNC makes a biarc of each of this many equal spans of a `G5`, and divides by the square of
/// the span's turn.
const SPANS: u8 = 16;
/// The least turn of a span, in radians. That division fails at about a thousandth of it.
const LEAST_SPAN_TURN: f64 = 2e-4;
/// The least turn of all spans together. A straighter cubic gains nothing over arcs.
const LEAST_TURN: f64 = 0.1;

/// The moves that a machine can make, and its rules for them.
#[derive(Clone, Copy)]
pub(super) struct Shapes {
    pub fitter: ArcFitter,
    pub has_cubics: bool,
    pub dot: Option<DotMove>,
}

impl Shapes {
    /// Lines only, on `grid` and within `slack`.
    pub fn lines(slack: f64, grid: Grid) -> Result<Self, WriteError> {
        let fitter = ArcFitter::try_new(slack, grid.step()).map_err(|_| WriteError::NoSlack {
            rounding: grid.error(),
            slack,
        })?;
        Ok(Self {
            fitter: ArcFitter {
                max_radius: 0.0,
                ..fitter
            },
            has_cubics: false,
            dot: None,
        })
    }

    /// Arcs and lines, or also cubics where that takes fewer moves.
    fn moves(&self, points: &[Point], grid: Grid) -> Vec<Move> {
        let arcs = self.fitter.fit(points);
        let may_gain = self.has_cubics && arcs.len() > 2 && arcs.len() * 2 < points.len();
        let with_cubics = may_gain.then(|| self.with_cubics(points, grid));
        with_cubics
            .filter(|moves| moves.len() < arcs.len())
            .unwrap_or(arcs)
    }

    /// Rounding a cubic's points moves it no further than them.
    fn with_cubics(&self, points: &[Point], grid: Grid) -> Vec<Move> {
        const CORNER: f64 = 0.5;
        let mut points = points.to_vec();
        points.dedup();
        let mut moves = Vec::new();
        for (run, cubic) in fit_runs(&points, self.fitter.tolerance - grid.error(), CORNER) {
            let rounded @ [_, first, second, end] =
                cubic.points.map(|point| self.fitter.snap(point));
            let plain = self.fitter.fit(run);
            if plain.len() > 1 && turns_in_every_span(rounded) {
                moves.push(Move::Cubic([first, second, end]));
            } else {
                moves.extend(plain);
            }
        }
        moves
    }
}

/// Whether no span of a cubic has nearly parallel tangents at its ends.
fn turns_in_every_span(points: [Point; 4]) -> bool {
    let tangent = |joint: u8| {
        Cubic { points }
            .derivative(f64::from(joint) / f64::from(SPANS))
            .normalize()
    };
    let turns = (0..SPANS).map(|span| tangent(span).cross(tangent(span + 1)).abs());
    turns.clone().all(|turn| turn > LEAST_SPAN_TURN) && turns.sum::<f64>() > LEAST_TURN
}

/// A dot as a tiny move to and fro, for a laser that is dark at rest.
#[derive(Clone, Copy)]
pub(super) struct DotMove {
    pub reach: f64,
    rounds: usize,
}

impl DotMove {
    /// Moves of about `length` in all, unless that is zero. A dot's place has spent nothing on
    /// flattening, so they may reach half the tolerance from it.
    pub fn new(length: f64, tolerance: f64, grid: Grid) -> Option<Self> {
        const MOST_ROUNDS: f64 = 16.0;
        let steps = (length.min(tolerance) / 2.0 / grid.step() + 1e-9)
            .floor()
            .max(1.0);
        let reach = steps * grid.step();
        let rounds = (length / (2.0 * reach)).round().clamp(1.0, MOST_ROUNDS) as usize;
        (length > 0.0).then_some(Self { reach, rounds })
    }

    /// They head for `middle`, so that a dot on the bed's edge stays on the bed.
    fn moves(self, at: Point, middle: Point) -> Vec<Move> {
        let aside = Point::new(at.x + self.reach.copysign(middle.x - at.x), at.y);
        [Move::Line(aside), Move::Line(at)].repeat(self.rounds)
    }
}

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
        write_strokes(
            &layer.strokes,
            out,
            |_, stroke, points: &mut Vec<Point>, text| {
                points.clear();
                points.extend(stroke.points().iter().map(|&point| frame.transform * point));
                let start = shapes.fitter.snap(points[0]);
                let mut moves = shapes.moves(points, grid);
                let is_dot = moves.is_empty();
                if let Some(dot) = shapes.dot.filter(|_| is_dot) {
                    moves = dot.moves(start, frame.middle());
                }
                // A loop goes round again with the tool down. An open stroke starts over, so it
                // keeps its direction.
                let is_loop = moves.last().is_some_and(|last| last.end() == start);
                let (lifts, rounds) = if is_loop { (1, passes) } else { (passes, 1) };
                for _ in 0..lifts {
                    machine.travel(grid.snap(start), text);
                    machine.lower(is_dot, text);
                    (0..rounds).for_each(|round| machine.draw(start, &moves, round == 0, text));
                    machine.raise(text);
                }
            },
        )?;
    }
    Ok(())
}
