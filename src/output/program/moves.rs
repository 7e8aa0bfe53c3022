//! Fits a stroke with the lines, arcs and cubics that a machine has.
//!
//! A `budget` is the part of the tolerance that a stroke has not yet spent. It must cover both the
//! fit and the rounding to the grid. The bound for lines and arcs is proven in `docs/bound.md`,
//! "Fitting arcs".

use kurbo::Point;

use crate::curve::spline::fit::fit_runs;
use crate::flatten::arcs::FitMemory;
use crate::output::WriteError;
use crate::output::grid::Grid;
use crate::plot::Plot;
use crate::plot::budget::TRUE_EDGE;
use crate::plot::geometry::curves::edges;
use crate::plot::geometry::simplify::simplified_but_for_edges;
use crate::{ArcFitter, Cubic, Move, Segment};

/// LinuxCNC splits a `G5` into this many equal spans and makes a biarc of each, for which it
/// divides by the square of the span's turn.
const BIARC_SPANS: u8 = 16;
/// The least turn of a span, in radians. That division fails at about a thousandth of it.
const MIN_SPAN_TURN: f64 = 2e-4;
/// The least turn of all spans together. A straighter cubic gains nothing over arcs.
const MIN_TOTAL_TURN: f64 = 0.1;

/// Converts strokes to moves on the grid, for one machine and one plot.
#[derive(Clone, Copy)]
pub(super) struct MoveFitter {
    /// A fitter that makes lines only, within the plot's slack. The other fitters are copies of it.
    pub lines: ArcFitter,
    /// The limits on arcs, or `None` if no arcs are to be written.
    pub arcs: Option<ArcLimits>,
    pub has_cubics: bool,
    pub dot: Option<DotMove>,
    grid: Grid,
}

/// The limits on a machine's arcs. The first four fields are those of [`ArcFitter`].
#[derive(Clone, Copy)]
pub(super) struct ArcLimits {
    pub min_radius: f64,
    pub max_radius: f64,
    pub max_mismatch: f64,
    pub chord_sag: f64,
    /// Any further deviation of the machine from an arc, which is subtracted from the budget.
    pub error: f64,
}

impl MoveFitter {
    /// Makes a fitter for lines only. The caller then enables the other moves that its machine has.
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

    /// Whether the machine has arcs or cubics, and `budget` is large enough to fit them.
    pub fn fits_curves(&self, budget: f64) -> bool {
        self.arc_fitter(budget).is_some() || (self.has_cubics && budget > 1.5 * self.grid.error())
    }

    /// Returns a fitter for arcs, unless the machine has none, or rounding and the machine's own
    /// errors would take nearly all of the budget.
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

    /// Returns a fitter for arcs if possible, and otherwise for lines.
    fn fitter(&self, budget: f64) -> ArcFitter {
        self.arc_fitter(budget).unwrap_or(ArcFitter {
            tolerance: budget,
            ..self.lines
        })
    }

    /// Fills `moves`, which must be empty, with the moves for a polyline. Cubics are used only if
    /// they make fewer moves.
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
        // Fitting cubics is tried only on a dense polyline, which arcs have already halved.
        if self.has_cubics && moves.len() > 2 && moves.len() * 2 < points.len() {
            keep_fewer(moves, self.fitted_cubics(&fitter, points));
        }
    }

    /// Like [`push_polyline`](Self::push_polyline), for a stroke's true curves.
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

    /// Fits a polyline with cubics. A run is fitted with arcs and lines instead if one move does
    /// for it, if it has a long edge that must be kept, or if its cubic fails [`checked_cubic`].
    ///
    /// Rounding the control points moves a cubic no further than it moves them, so the fit gets the
    /// budget less the grid's error.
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

/// Replaces `moves` with `others` if those are fewer.
fn keep_fewer(moves: &mut Vec<Move>, others: Vec<Move>) {
    if others.len() < moves.len() {
        *moves = others;
    }
}

/// Keeps each Bézier as one cubic move if it passes [`checked_cubic`] and would otherwise take
/// several moves. The segments between those are fitted with arcs and lines.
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

/// Rounds a cubic to the grid. Returns `None` if its ends then coincide, or if it is too straight
/// for LinuxCNC.
fn checked_cubic(fitter: &ArcFitter, cubic: Cubic) -> Option<Move> {
    let rounded @ [start, first, second, end] = cubic.points.map(|point| fitter.snap(point));
    (start != end && turns_in_every_span(rounded)).then_some(Move::Cubic([first, second, end]))
}

/// Whether a cubic turns enough in each of its [`BIARC_SPANS`] and in total. A turn is measured by
/// its sine.
fn turns_in_every_span(points: [Point; 4]) -> bool {
    let tangent = |joint: u8| {
        Cubic { points }
            .derivative(f64::from(joint) / f64::from(BIARC_SPANS))
            .normalize()
    };
    let turns = (0..BIARC_SPANS).map(|span| tangent(span).cross(tangent(span + 1)).abs());
    turns.clone().all(|turn| turn > MIN_SPAN_TURN) && turns.sum::<f64>() > MIN_TOTAL_TURN
}

/// A tiny move to and fro that makes a dot, for a laser that is dark at rest.
#[derive(Clone, Copy)]
pub(crate) struct DotMove {
    /// How far the tool goes from the dot, in millimetres. It is a whole number of grid steps.
    pub amplitude: f64,
    /// How often it goes there and back.
    cycles: usize,
}

impl DotMove {
    /// Plans moves of about `length` in total, or returns `None` if that is zero. A dot has spent
    /// nothing on flattening, so they may go up to half the tolerance from it. They always go at
    /// least one step.
    pub fn new(length: f64, tolerance: f64, grid: Grid) -> Option<Self> {
        const MAX_CYCLES: f64 = 16.0;
        let steps = (length.min(tolerance) / 2.0 / grid.step() + 1e-9)
            .floor()
            .max(1.0);
        let amplitude = steps * grid.step();
        let cycles = (length / (2.0 * amplitude)).round().clamp(1.0, MAX_CYCLES) as usize;
        (length > 0.0).then_some(Self { amplitude, cycles })
    }

    /// Returns the moves for a dot. They run along X towards the bed's `center`, so that a dot on
    /// the bed's edge stays on the bed.
    pub fn moves(self, at: Point, center: Point) -> Vec<Move> {
        let aside = Point::new(at.x + self.amplitude.copysign(center.x - at.x), at.y);
        [Move::Line(aside), Move::Line(at)].repeat(self.cycles)
    }
}
