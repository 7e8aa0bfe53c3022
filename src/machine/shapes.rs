//! The moves that a machine can make, and those that it makes of a stroke.

use kurbo::Point;

use crate::curve::spline::fit::fit_runs;
use crate::flatten::arcs::FitMemory;
use crate::plot::Plot;
use crate::plot::budget::TRUE_EDGE;
use crate::plot::geometry::curves::edges;
use crate::plot::geometry::simplify::simplified_but_for_edges;
use crate::writer::WriteError;
use crate::writer::grid::Grid;
use crate::{ArcFitter, Cubic, Move, Segment};

/// LinuxCNC makes a biarc of each of this many equal spans of a `G5`, and divides by the square of
/// the span's turn.
const SPANS: u8 = 16;
/// The least turn of a span, in radians. That division fails at about a thousandth of it.
const LEAST_SPAN_TURN: f64 = 2e-4;
/// The least turn of all spans together. A straighter cubic gains nothing over arcs.
const LEAST_TURN: f64 = 0.1;

#[derive(Clone, Copy)]
pub(super) struct Shapes {
    /// Lines only, within the plot's slack.
    pub lines: ArcFitter,
    pub arcs: Option<ArcRules>,
    pub has_cubics: bool,
    pub dot: Option<DotMove>,
    grid: Grid,
}

/// See [`ArcFitter`].
#[derive(Clone, Copy)]
pub(super) struct ArcRules {
    pub min_radius: f64,
    pub max_radius: f64,
    pub max_mismatch: f64,
    pub chord_sag: f64,
    /// How far from an arc the machine may go in other ways.
    pub error: f64,
}

impl Shapes {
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
    pub fn fits_curves(&self, room: f64) -> bool {
        self.arc_fitter(room).is_some() || (self.has_cubics && room > 1.5 * self.grid.error())
    }

    fn arc_fitter(&self, room: f64) -> Option<ArcFitter> {
        let rules = self
            .arcs
            .filter(|rules| room - rules.error > 1.5 * self.grid.error() + rules.chord_sag)?;
        let ArcRules {
            min_radius,
            max_radius,
            max_mismatch,
            chord_sag,
            error,
        } = rules;
        Some(ArcFitter {
            tolerance: room - error,
            min_radius,
            max_radius,
            max_mismatch,
            chord_sag,
            ..self.lines
        })
    }

    fn fitter(&self, room: f64) -> ArcFitter {
        self.arc_fitter(room).unwrap_or(ArcFitter {
            tolerance: room,
            ..self.lines
        })
    }

    /// Appends the moves of a polyline that has `room` left.
    pub fn push_polyline(
        &self,
        points: &[Point],
        room: f64,
        memory: &mut FitMemory,
        moves: &mut Vec<Move>,
    ) {
        if !self.fits_curves(room) {
            let mut at = self.lines.snap(points[0]);
            let ends =
                simplified_but_for_edges(points, room - self.grid.error(), self.lines.true_edge)
                    .map(|point| self.lines.snap(point));
            return moves.extend(
                ends.filter(|&end| std::mem::replace(&mut at, end) != end)
                    .map(Move::Line),
            );
        }
        let fitter = self.fitter(room);
        fitter.push_segments(edges(points), memory, moves);
        if self.has_cubics && moves.len() > 2 && moves.len() * 2 < points.len() {
            keep_fewer(moves, self.fitted_cubics(&fitter, points));
        }
    }

    /// The same for true curves.
    pub fn push_curves(
        &self,
        segments: impl Iterator<Item = Segment> + Clone,
        room: f64,
        memory: &mut FitMemory,
        moves: &mut Vec<Move>,
    ) {
        let fitter = self.fitter(room);
        fitter.push_segments(segments.clone(), memory, moves);
        if self.has_cubics {
            keep_fewer(moves, own_cubics(&fitter, segments));
        }
    }

    /// Rounding a cubic's points moves it no further than them.
    fn fitted_cubics(&self, fitter: &ArcFitter, points: &[Point]) -> Vec<Move> {
        const CORNER: f64 = 0.5;
        let mut points = points.to_vec();
        points.dedup();
        let mut moves = Vec::new();
        for (run, cubic) in fit_runs(&points, fitter.tolerance - self.grid.error(), CORNER) {
            let plain = fitter.fit_segments(edges(run));
            let has_true_edge = run
                .windows(2)
                .any(|edge| edge[0].distance(edge[1]) > fitter.true_edge);
            match safe_cubic(fitter, cubic).filter(|_| plain.len() > 1 && !has_true_edge) {
                Some(cubic) => moves.push(cubic),
                None => moves.extend(plain),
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
fn own_cubics(fitter: &ArcFitter, segments: impl Iterator<Item = Segment>) -> Vec<Move> {
    let mut moves = Vec::new();
    let mut others = Vec::new();
    for segment in segments {
        let cubic = match segment {
            Segment::Quadratic(curve) => safe_cubic(fitter, curve.elevate()),
            Segment::Cubic(curve) => safe_cubic(fitter, curve),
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

fn safe_cubic(fitter: &ArcFitter, cubic: Cubic) -> Option<Move> {
    let rounded @ [start, first, second, end] = cubic.points.map(|point| fitter.snap(point));
    (start != end && turns_in_every_span(rounded)).then_some(Move::Cubic([first, second, end]))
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
    pub fn moves(self, at: Point, middle: Point) -> Vec<Move> {
        let aside = Point::new(at.x + self.reach.copysign(middle.x - at.x), at.y);
        [Move::Line(aside), Move::Line(at)].repeat(self.rounds)
    }
}
