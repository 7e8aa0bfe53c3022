//! The order of a machine's actions, the same in every language.
//!
//! The tool is on only between `lower` and `raise`, so it never travels on and always ends off.

use std::io::{self, Write};
use std::num::NonZeroU32;

use kurbo::Point;

use super::frame::Frame;
use super::grid::{Grid, Steps};
use super::profile::Profile;
use super::text::{Text, write_strokes};
use crate::plot::{Plot, PlotLayer};
use crate::{ArcFitter, Cubic, Move, fit_cubics};

/// The moves that a machine can make, and its rules for them.
#[derive(Clone, Copy)]
pub(super) struct Shapes {
    pub fitter: ArcFitter,
    pub has_cubics: bool,
}

impl Shapes {
    /// Lines only, on `grid` and within `slack`.
    pub fn lines(slack: f64, grid: Grid) -> Self {
        Self {
            fitter: ArcFitter { grid: grid.step(), max_radius: 0.0, ..ArcFitter::new(slack) },
            has_cubics: false,
        }
    }

    /// Arcs and lines, or cubics where those are fewer. Rounding a cubic's points moves it no further than them.
    fn moves(&self, points: &[Point], grid: Grid) -> Vec<Move> {
        const CORNER: f64 = 0.5;
        let arcs = self.fitter.fit(points);
        let cubics = (self.has_cubics && arcs.len() > 2 && arcs.len() * 2 < points.len())
            .then(|| fit_cubics(points, self.fitter.tolerance - grid.error(), CORNER).ok());
        let Some(spline) = cubics.flatten().filter(|spline| spline.pieces().len() < arcs.len()) else {
            return arcs;
        };
        let as_move = |cubic: &Cubic| {
            let [_, first, second, end] = cubic.points.map(|point| self.fitter.snap(point));
            let is_plain = cubic.points[1].distance(cubic.start().lerp(cubic.end(), 1.0 / 3.0))
                + cubic.points[2].distance(cubic.start().lerp(cubic.end(), 2.0 / 3.0))
                < 1e-9;
            if is_plain { Move::Line(end) } else { Move::Cubic([first, second, end]) }
        };
        spline.pieces().iter().map(as_move).collect()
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
    frame: &Frame,
    grid: Grid,
    shapes: Shapes,
    machine: &mut impl Machine,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (passes, mut pen) = (profile.motion.passes.get(), None);
    for layer in &plot.layers {
        let mut heading = Text::default();
        machine.begin_layer(layer, pen.replace(layer.pen), &mut heading);
        heading.send(out)?;
        write_strokes(&layer.strokes, out, |_, stroke, points: &mut Vec<Point>, text| {
            points.clear();
            points.extend(stroke.points().iter().map(|&point| frame.transform * point));
            let (start, moves) = (shapes.fitter.snap(points[0]), shapes.moves(points, grid));
            // A loop goes round again with the tool down. An open stroke starts over, so it keeps its direction.
            let is_loop = moves.last().is_some_and(|last| last.end() == start);
            let (lifts, rounds) = if is_loop { (1, passes) } else { (passes, 1) };
            for _ in 0..lifts {
                machine.travel(grid.snap(start), text);
                machine.lower(moves.is_empty(), text);
                (0..rounds).for_each(|round| machine.draw(start, &moves, round == 0, text));
                machine.raise(text);
            }
        })?;
    }
    Ok(())
}
