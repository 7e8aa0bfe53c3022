//! The moves that a machine can make, and those that it makes of a stroke.

use kurbo::Point;

use crate::curve::spline::fit::fit_runs;
use crate::flatten::arcs::FitMemory;
use crate::output::WriteError;
use crate::output::grid::Grid;
use crate::plot::Plot;
use crate::plot::curves::edges;
use crate::plot::shares::TRUE_EDGE;
use crate::plot::simplify::simplified_but_for_edges;
use crate::{ArcFitter, Cubic, Move, Segment};

/// LinuxCNC makes a biarc of each of this many equal spans of a `G5`, and divides by the square of
/// the span's turn.
const BIARC_SPANS: u8 = 16;
/// The least turn of a span, in radians. That division fails at about a thousandth of it.
const MIN_SPAN_TURN: f64 = 2e-4;
/// The least turn of all spans together. A straighter cubic gains nothing over arcs.
const MIN_TOTAL_TURN: f64 = 0.1;

#[derive(Clone, Copy)]
pub(super) struct MoveFitter {
    /// Lines only, within the plot's slack.
    pub lines: ArcFitter,
    pub arcs: Option<ArcLimits>,
    pub has_cubics: bool,
    pub dot: Option<DotMove>,
    grid: Grid,
}

/// See [`ArcFitter`].
#[derive(Clone, Copy)]
pub(super) struct ArcLimits {
    pub min_radius: f64,
    pub max_radius: f64,
    pub max_mismatch: f64,
    pub chord_sag: f64,
    /// How far from an arc the machine may go in other ways.
    pub error: f64,
}

impl MoveFitter {
    /// Lines only, on `grid`.
    pub fn lines(plot: &Plot, grid: Grid) -> Result<Self, WriteError> {
        let mut lines =
            ArcFitter::try_new(plot.slack, grid.step()).map_err(|_| WriteError::NoSlack {
                rounding: grid.error(),
                slack: plot.slack,
            })?;
        lines.max_radius = 0.0;
        lines.true_edge = TRUE_EDGE * plot.tolerance;
        Ok(Self {
            lines,
            arcs: None,
            has_cubics: false,
            dot: None,
            grid,
        })
    }

    /// Whether a stroke that has `room` left of the tolerance gains by being taken as curves.
    pub fn fits_curves(&self, budget: f64) -> bool {
        self.arc_fitter(budget).is_some() || (self.has_cubics && budget > 1.5 * self.grid.error())
    }

    fn arc_fitter(&self, budget: f64) -> Option<ArcFitter> {
        let limits = self
            .arcs
            .filter(|limits| budget - limits.error > 1.5 * self.grid.error() + limits.chord_sag)?;
        let ArcLimits {
            min_radius,
            max_radius,
            max_mismatch,
            chord_sag,
            error,
        } = limits;
        Some(ArcFitter {
            tolerance: budget - error,
            min_radius,
            max_radius,
            max_mismatch,
            chord_sag,
            ..self.lines
        })
    }

    fn fitter(&self, budget: f64) -> ArcFitter {
        self.arc_fitter(budget).unwrap_or(ArcFitter {
            tolerance: budget,
            ..self.lines
        })
    }

    /// Appends the moves of a polyline that has `room` left.
    pub fn push_polyline(
        &self,
        points: &[Point],
        budget: f64,
        memory: &mut FitMemory,
        moves: &mut Vec<Move>,
    ) {
        if !self.fits_curves(budget) {
            let mut at = self.lines.snap(points[0]);
            let ends =
                simplified_but_for_edges(points, budget - self.grid.error(), self.lines.true_edge)
                    .map(|point| self.lines.snap(point));
            return moves.extend(
                ends.filter(|&end| std::mem::replace(&mut at, end) != end)
                    .map(Move::Line),
            );
        }
        let fitter = self.fitter(budget);
        fitter.push_segments(edges(points), memory, moves);
        if self.has_cubics && moves.len() > 2 && moves.len() * 2 < points.len() {
            keep_fewer(moves, self.fitted_cubics(&fitter, points));
        }
    }

    /// The same for true curves.
    pub fn push_curves(
        &self,
        segments: impl Iterator<Item = Segment> + Clone,
        budget: f64,
        memory: &mut FitMemory,
        moves: &mut Vec<Move>,
    ) {
        let fitter = self.fitter(budget);
        fitter.push_segments(segments.clone(), memory, moves);
        if self.has_cubics {
            keep_fewer(moves, source_cubics(&fitter, segments));
        }
    }

    /// Rounding a cubic's points moves it no further than them.
    fn fitted_cubics(&self, fitter: &ArcFitter, points: &[Point]) -> Vec<Move> {
        const CORNER_ANGLE: f64 = 0.5;
        let mut points = points.to_vec();
        points.dedup();
        let mut moves = Vec::new();
        for (run, cubic) in fit_runs(&points, fitter.tolerance - self.grid.error(), CORNER_ANGLE) {
            let without_cubics = fitter.fit_segments(edges(run));
            let has_true_edge = run
                .windows(2)
                .any(|edge| edge[0].distance(edge[1]) > fitter.true_edge);
            match checked_cubic(fitter, cubic)
                .filter(|_| without_cubics.len() > 1 && !has_true_edge)
            {
                Some(cubic) => moves.push(cubic),
                None => moves.extend(without_cubics),
            }
        }
        moves
    }
}

fn keep_fewer(moves: &mut Vec<Move>, others: Vec<Move>) {
    if others.len() < moves.len() {
        *moves = others;
    }
}

/// Each Bézier as itself where that is safe and saves a move, and a fit for the rest.
fn source_cubics(fitter: &ArcFitter, segments: impl Iterator<Item = Segment>) -> Vec<Move> {
    let mut moves = Vec::new();
    let mut others = Vec::new();
    for segment in segments {
        let cubic = match segment {
            Segment::Quadratic(curve) => checked_cubic(fitter, curve.elevate()),
            Segment::Cubic(curve) => checked_cubic(fitter, curve),
            _ => None,
        };
        match cubic.filter(|_| fitter.fit_segments([segment]).len() > 1) {
            Some(cubic) => moves.extend(
                fitter
                    .fit_segments(others.drain(..))
                    .into_iter()
                    .chain([cubic]),
            ),
            None => others.push(segment),
        }
    }
    moves.extend(fitter.fit_segments(others));
    moves
}

fn checked_cubic(fitter: &ArcFitter, cubic: Cubic) -> Option<Move> {
    let rounded @ [start, first, second, end] = cubic.points.map(|point| fitter.snap(point));
    (start != end && turns_in_every_span(rounded)).then_some(Move::Cubic([first, second, end]))
}

/// Whether no span of a cubic has nearly parallel tangents at its ends.
fn turns_in_every_span(points: [Point; 4]) -> bool {
    let tangent = |joint: u8| {
        Cubic { points }
            .derivative(f64::from(joint) / f64::from(BIARC_SPANS))
            .normalize()
    };
    let turns = (0..BIARC_SPANS).map(|span| tangent(span).cross(tangent(span + 1)).abs());
    turns.clone().all(|turn| turn > MIN_SPAN_TURN) && turns.sum::<f64>() > MIN_TOTAL_TURN
}

/// A dot as a tiny move to and fro, for a laser that is dark at rest.
#[derive(Clone, Copy)]
pub(crate) struct DotMove {
    pub amplitude: f64,
    cycles: usize,
}

impl DotMove {
    /// Moves of about `length` in all, unless that is zero. A dot's place has spent nothing on
    /// flattening, so they may reach half the tolerance from it.
    pub fn new(length: f64, tolerance: f64, grid: Grid) -> Option<Self> {
        const MAX_CYCLES: f64 = 16.0;
        let steps = (length.min(tolerance) / 2.0 / grid.step() + 1e-9)
            .floor()
            .max(1.0);
        let amplitude = steps * grid.step();
        let cycles = (length / (2.0 * amplitude)).round().clamp(1.0, MAX_CYCLES) as usize;
        (length > 0.0).then_some(Self { amplitude, cycles })
    }

    /// They head for `middle`, so that a dot on the bed's edge stays on the bed.
    pub fn moves(self, at: Point, center: Point) -> Vec<Move> {
        let aside = Point::new(at.x + self.amplitude.copysign(center.x - at.x), at.y);
        [Move::Line(aside), Move::Line(at)].repeat(self.cycles)
    }
}
