//! Fits moves to a sequence of segments. Long lines and circular arcs are kept as they are, and
//! what lies between them is fitted.

use kurbo::Point;

use super::beziers::CubicChain;
use super::fitter::{ArcFitter, Move};
use crate::curve::path::merge::merge_edges;
use crate::curve::point::lerp;
use crate::{Cubic, EllipticalArc, Segment};

/// The fraction of the tolerance that is spent on converting arcs to cubics before a fit.
const CUBIC_FRACTION: f64 = 0.005;
/// The largest sweep of one move, in radians: just under 300°.
const MAX_SWEEP: f64 = 5.2;
/// A joint is a corner, which no move crosses, if it turns by more than the angle with this cosine
/// and both its segments are longer than [`CORNER_SIDE`] tolerances.
const CORNER_COSINE: f64 = 0.85;
const CORNER_SIDE: f64 = 6.0;
/// A joint is also a corner if its angle times its shorter segment exceeds this many tolerances,
/// since a move could get only a short way past it.
const KINK_SPREAD: f64 = 20.0;

impl ArcFitter {
    /// Returns the moves that follow connected segments from their start. No move ends where it
    /// starts.
    ///
    /// A line or a circular arc that is longer than [`true_edge`](Self::true_edge) is kept as it
    /// is, to the grid's rounding, and so is a shorter one where a fit would save nothing.
    /// Collinear lines merge, as do arcs of one circle. Béziers and ellipses are fitted straight
    /// from the curve, but no more finely than 10⁻¹² of their coordinates.
    ///
    /// ```
    /// use loftsman::{ArcFitter, Move, Outline};
    ///
    /// let corner: Outline = "M0 0H8A2 2 0 0 1 10 2V9".parse()?;
    /// let moves = ArcFitter::try_new(0.05, 0.001)?.fit_segments(corner.segments());
    /// assert!(matches!(moves[..], [Move::Line(_), Move::Arc { center, .. }, Move::Line(_)] if center == (8.0, 2.0).into()));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn fit_segments(&self, segments: impl IntoIterator<Item = Segment>) -> Vec<Move> {
        let mut moves = Vec::new();
        self.push_segments(segments, &mut FitMemory::default(), &mut moves);
        moves
    }

    /// Like [`fit_segments`](Self::fit_segments), but appends to `moves` and reuses `memory`.
    pub(crate) fn push_segments(
        &self,
        segments: impl IntoIterator<Item = Segment>,
        memory: &mut FitMemory,
        moves: &mut Vec<Move>,
    ) {
        let FitMemory {
            merged,
            chain,
            points,
        } = memory;
        merged.clear();
        merge_edges(segments, self.tolerance, merged);
        // Split the segments into runs at corners and around true edges, and fit each run alone.
        let goes_on = |before: &Segment, after: &Segment| {
            !(self.is_true_edge(before)
                || self.is_true_edge(after)
                || self.is_corner(before, after))
        };
        for run in merged.chunk_by(goes_on) {
            let first = moves.len();
            if let [only] = run
                && self.push_unfitted(only, moves)
            {
                continue;
            }
            moves.truncate(first);
            if run
                .iter()
                .all(|segment| matches!(segment, Segment::Line(_)))
            {
                points.clear();
                points.extend(
                    [run[0].start()]
                        .into_iter()
                        .chain(run.iter().map(Segment::end)),
                );
                self.push_polyline(points, moves);
            } else {
                self.push_curves(run, chain, moves);
            }
            // If the fit has no fewer moves than the run has segments, prefer the segments.
            let fitted = moves.len();
            if run.len() <= fitted - first
                && run.iter().all(|segment| self.push_unfitted(segment, moves))
            {
                moves.drain(first..fitted);
            } else {
                moves.truncate(fitted);
            }
        }
    }

    fn is_corner(&self, before: &Segment, after: &Segment) -> bool {
        let Some((from, to)) = before.end_direction().zip(after.start_direction()) else {
            return false;
        };
        let cosine = from.dot(to) / (from.hypot2() * to.hypot2()).sqrt();
        let squared_side = |segment: &Segment| {
            segment.start().distance_squared(segment.end()) / self.tolerance.powi(2)
        };
        let side = squared_side(before).min(squared_side(after));
        // The square of a small turn is about twice what its cosine lacks.
        (cosine < CORNER_COSINE && side > CORNER_SIDE.powi(2))
            || 2.0 * (1.0 - cosine) * side > KINK_SPREAD.powi(2)
    }

    /// Returns whether this is a line or a circular arc that is long enough to be kept as it is.
    fn is_true_edge(&self, segment: &Segment) -> bool {
        match segment {
            Segment::Line(line) => line.p0.distance_squared(line.p1) > self.true_edge.powi(2),
            Segment::Arc(arc) => arc
                .circle_radius()
                .is_some_and(|radius| radius * arc.sweep() > self.true_edge),
            _ => false,
        }
    }

    /// Appends a line or a circular arc as itself, rounded to the grid.
    ///
    /// Returns false for other segments, or if the machine can't make the arc within the tolerance.
    /// The caller must then drop any moves that were appended.
    fn push_unfitted(&self, segment: &Segment, moves: &mut Vec<Move>) -> bool {
        match segment {
            Segment::Line(line) => {
                moves.extend(
                    (self.snap(line.p0) != self.snap(line.p1))
                        .then(|| Move::Line(self.snap(line.p1))),
                );
                true
            }
            Segment::Arc(arc) => {
                let count = (arc.sweep() / MAX_SWEEP).ceil();
                let part = |index: u32| {
                    self.true_arc(
                        arc,
                        [index, index + 1].map(|joint| f64::from(joint) / count),
                    )
                };
                (0..count as u32).all(|index| part(index).map(|part| moves.push(part)).is_some())
            }
            _ => false,
        }
    }

    /// Returns the move for a range of a circular arc, if it keeps the tolerance after rounding.
    fn true_arc(&self, arc: &EllipticalArc, range: [f64; 2]) -> Option<Move> {
        let true_radius = arc.circle_radius()?;
        let [from, end] = range.map(|t| self.snap(arc.eval(t)));
        let center = self.snap(arc.center());
        let sense = arc.signed_sweep().signum();
        let circle = self.circle(from, end, center, sense)?;
        let across = center.distance(arc.center())
            + (circle.radius - true_radius).abs()
            + circle.mismatch
            + self.sag(from - center, end - center, sense);
        (across.hypot(self.rounding()) <= self.tolerance).then_some(Move::Arc {
            end,
            center,
            is_positive: sense > 0.0,
        })
    }

    /// Converts a run of segments to cubics, and appends the moves that fit them.
    fn push_curves(&self, run: &[Segment], chain: &mut CubicChain, moves: &mut Vec<Move>) {
        let mut fitter = *self;
        chain.clear();
        for segment in run {
            match *segment {
                Segment::Line(line) => chain.push(Cubic::new(
                    line.p0,
                    lerp(line.p0, line.p1, 1.0 / 3.0),
                    lerp(line.p0, line.p1, 2.0 / 3.0),
                    line.p1,
                )),
                Segment::Quadratic(curve) => chain.push(curve.elevate()),
                Segment::Cubic(curve) => chain.push(curve),
                Segment::Arc(arc) => {
                    fitter.tolerance = self.tolerance * (1.0 - CUBIC_FRACTION);
                    arc.to_cubics(self.tolerance * CUBIC_FRACTION)
                        .for_each(|cubic| chain.push(cubic));
                }
            }
        }
        chain.fit(&fitter, moves);
    }
}

/// Buffers that are reused from one fit to the next.
#[derive(Default)]
pub(crate) struct FitMemory {
    merged: Vec<Segment>,
    chain: CubicChain,
    points: Vec<Point>,
}
