//! Polylines as few circular arcs and lines, proven on the rounded numbers that a machine gets.

use std::f64::consts::FRAC_1_SQRT_2;

use kurbo::{Point, Vec2};

use super::FlattenError;
use super::budget::Tolerance;
use crate::curve::point::all_near_chord;
use crate::curve::reach::furthest;

/// One move of a machine, from where the one before it ended.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Move {
    /// A straight line to a point.
    Line(Point),
    /// An arc of less than a turn. Its radius is that of its start; its end may be a rounding off
    /// that circle.
    Arc {
        /// Where it ends.
        end: Point,
        /// The centre.
        center: Point,
        /// Whether it turns from +x towards +y.
        is_positive: bool,
    },
    /// A cubic: its two handles and its end.
    Cubic([Point; 3]),
}

impl Move {
    /// Where it ends.
    pub fn end(&self) -> Point {
        match *self {
            Self::Line(end) | Self::Arc { end, .. } | Self::Cubic([_, _, end]) => end,
        }
    }
}

/// Fits arcs and lines to polylines, each as long as the tolerance allows.
///
/// To fit a curve, flatten it finely and give the fitter the rest of the tolerance.
///
/// ```
/// use loftsman::{ArcFitter, kurbo::{Point, Vec2}};
///
/// let circle: Vec<_> = (0..=360).map(|degrees| Point::ZERO + Vec2::from_angle(f64::from(degrees).to_radians()) * 20.0).collect();
/// assert_eq!(ArcFitter::try_new(0.01, 0.001)?.fit(&circle).len(), 2);
/// # Ok::<(), loftsman::FlattenError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ArcFitter {
    /// How far the moves and the polyline may be from each other, with the rounding to the grid,
    /// which must fit in it.
    pub tolerance: f64,
    /// Ends and centres lie on multiples of this, unless it is zero.
    pub grid: f64,
    /// The least radius, and the least distance between an arc's ends.
    pub min_radius: f64,
    /// The greatest radius. Zero gives lines only.
    pub max_radius: f64,
    /// The most by which the distances from an arc's centre to its two ends may differ.
    pub max_mismatch: f64,
}

/// The edges that a move is first tried over. Two coarse edges may fit no arc where many do.
const FIRST_REACH: usize = 12;
/// An arc may turn until its ends are this share of its radius apart, which is about 300°.
const NARROWEST_OPENING: f64 = 1.0;

impl ArcFitter {
    /// A fitter whose ends and centres lie on multiples of `grid`, unless that is zero.
    ///
    /// # Errors
    ///
    /// If the tolerance is not positive and finite, the grid is negative or not finite, or rounding
    /// to the grid alone would pass the tolerance.
    pub fn try_new(tolerance: f64, grid: f64) -> Result<Self, FlattenError> {
        Tolerance::new(tolerance)?;
        let finest = grid * FRAC_1_SQRT_2;
        if !(grid >= 0.0 && grid.is_finite()) {
            Err(FlattenError::InvalidGrid { grid })
        } else if tolerance < finest * (1.0 - 4.0 * f64::EPSILON) {
            Err(FlattenError::ToleranceTooFine { tolerance, finest })
        } else {
            Ok(Self {
                grid,
                ..Self::new(tolerance)
            })
        }
    }

    /// A fitter with no grid, and no limits but those of `f64`. Unlike [`try_new`](Self::try_new),
    /// it checks nothing.
    pub fn new(tolerance: f64) -> Self {
        Self {
            tolerance,
            grid: 0.0,
            min_radius: tolerance,
            max_radius: 1e9 * tolerance,
            max_mismatch: tolerance,
        }
    }

    /// The nearest point of the grid. The moves start at that of the polyline's first point.
    pub fn snap(&self, point: Point) -> Point {
        if self.grid > 0.0 {
            Point::new(
                nearest_whole(point.x / self.grid) * self.grid,
                nearest_whole(point.y / self.grid) * self.grid,
            )
        } else {
            point
        }
    }

    /// The moves after the polyline's start. None of them ends where it starts.
    pub fn fit(&self, points: &[Point]) -> Vec<Move> {
        let mut moves = Vec::new();
        let mut start = 0;
        while start + 1 < points.len() {
            let from = self.snap(points[start]);
            let attempt = |end: usize| self.one_move(from, &points[start..=end]);
            let one_edge = || (start + 1, Move::Line(self.snap(points[start + 1])));
            let (reached, best) =
                furthest(start, points.len() - 1, FIRST_REACH, attempt).unwrap_or_else(one_edge);
            moves.extend(Some(best).filter(|best| best.end() != from));
            start = reached;
        }
        moves
    }

    fn one_move(&self, from: Point, run: &[Point]) -> Option<Move> {
        let end = self.snap(run[run.len() - 1]);
        if all_near_chord(&run[1..run.len() - 1], from, end, self.tolerance) {
            return Some(Move::Line(end));
        }
        let chord = end - from;
        let middle = from.midpoint(end);
        let half = chord.hypot() / 2.0;
        if 2.0 * half < self.min_radius || self.max_radius == 0.0 {
            return None;
        }
        // The circle through the ends and the vertex furthest from them; then again with its errors
        // balanced.
        let across = chord.turn_90() / (2.0 * half);
        let apex = run
            .iter()
            .map(|&point| point - middle)
            .max_by(|a, b| a.dot(across).abs().total_cmp(&b.dot(across).abs()))?;
        let side = apex.dot(across).signum();
        let offset = (apex.hypot2() - half * half) / (2.0 * apex.dot(across));
        let mut rise = offset + side * (offset * offset + half * half).sqrt();
        for _ in 0..3 {
            let center = self.snap(middle + across * ((rise * rise - half * half) / (2.0 * rise)));
            let radius = center.distance(from);
            let is_positive = side < 0.0;
            let mismatch = (center.distance(end) - radius).abs();
            let is_nearly_whole = (center - middle).dot(across) * side > 0.0
                && 2.0 * half < NARROWEST_OPENING * radius;
            if !(self.min_radius..=self.max_radius).contains(&radius) || is_nearly_whole {
                return None;
            }
            let (inner, outer) = reach_around(center, run, -side)?;
            let allowed = self.tolerance - mismatch - self.grid * FRAC_1_SQRT_2;
            if (outer - radius).max(radius - inner) <= allowed && mismatch <= self.max_mismatch {
                return Some(Move::Arc {
                    end,
                    center,
                    is_positive,
                });
            }
            if outer - inner > 3.0 * self.tolerance {
                return None;
            }
            rise += side * (inner.midpoint(outer) - radius);
        }
        None
    }
}

/// Adding a half and cutting off is much quicker than `round` where the processor has no
/// instruction for that.
#[inline]
fn nearest_whole(value: f64) -> f64 {
    if value.abs() < 1e15 {
        (value + 0.5_f64.copysign(value)) as i64 as f64
    } else {
        value.round()
    }
}

/// The least and greatest distance of a polyline from `center`, if it goes round it steadily in the
/// direction `sense`, for less than a turn. It then meets each ray of the arc once, so the two are
/// near both ways.
fn reach_around(center: Point, run: &[Point], sense: f64) -> Option<(f64, f64)> {
    let first = run[0] - center;
    let mut inner = first.hypot2();
    let mut outer = first.hypot2();
    let mut is_past_half = false;
    for edge in run.windows(2) {
        let (from, to): (Vec2, Vec2) = (edge[0] - center, edge[1] - center);
        let turn = from.cross(to) * sense;
        let is_beyond = first.cross(to) * sense < 0.0;
        if turn < 0.0 || (is_past_half && !is_beyond) {
            return None;
        }
        is_past_half = is_beyond;
        let dips = from.dot(to - from) < 0.0 && to.dot(to - from) > 0.0;
        inner = inner.min(if dips {
            turn * turn / (to - from).hypot2()
        } else {
            to.hypot2()
        });
        outer = outer.max(to.hypot2());
    }
    Some((inner.sqrt(), outer.sqrt()))
}
