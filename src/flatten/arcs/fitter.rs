//! The moves that a machine takes, and the proof of one arc.

use std::f64::consts::{FRAC_1_SQRT_2, TAU};

use kurbo::{Point, Vec2};

use crate::FlattenError;
use crate::flatten::bound::budget::Tolerance;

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

/// Fits arcs and lines to curves and to polylines, each as long as the tolerance allows.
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
    /// For a machine that moves along an arc in chords as GRBL does, its arc tolerance, `$12`. Each
    /// arc is proven with the chords that it will get. Zero is for true arcs.
    pub chord_sag: f64,
    /// [`fit_segments`](Self::fit_segments) keeps each line and circular arc that is longer than
    /// this. It is 40 tolerances unless set.
    pub true_edge: f64,
}

/// An arc may turn until its ends are this share of its radius apart, which is about 300°.
const MIN_OPENING: f64 = 1.0;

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
            chord_sag: 0.0,
            true_edge: 40.0 * tolerance,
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

    /// The arc from `from` to `end` that rises about `rise` to the left of their chord, with its
    /// errors balanced.
    ///
    /// `reach` gives the least and the greatest distance from a centre of what is to be fitted, if
    /// that goes round it in the given sense. The error is about how many times the tolerance the
    /// arc would need.
    #[inline]
    pub(super) fn balanced_arc(
        &self,
        from: Point,
        end: Point,
        mut sagitta: f64,
        radial_range: impl Fn(Point, f64) -> Option<[f64; 2]>,
    ) -> Result<Move, f64> {
        let chord = end - from;
        let middle = from.midpoint(end);
        let half = chord.hypot() / 2.0;
        let across = chord.turn_90() / (2.0 * half);
        let side = sagitta.signum();
        let mut error_ratio = f64::INFINITY;
        // Chords fall inside their arc, so that should lie a little outside the curve.
        sagitta += side * 0.6 * self.chord_sag;
        for _ in 0..3 {
            let center =
                self.snap(middle + across * ((sagitta * sagitta - half * half) / (2.0 * sagitta)));
            let Some(Circle { radius, mismatch }) = self.circle(from, end, center, -side) else {
                break;
            };
            let Some([inner, outer]) = radial_range(center, -side) else {
                break;
            };
            let allowed = self.tolerance - mismatch - self.rounding();
            error_ratio = (outer - inner) / (2.0 * allowed - self.chord_sag).max(f64::MIN_POSITIVE);
            // Balancing halves the spread at best, where all of it is on one side.
            let is_lopsided = (outer + inner - 2.0 * radius).abs() > 0.5 * (outer - inner);
            if error_ratio > if is_lopsided { 1.5 } else { 1.0 } {
                break;
            }
            // A chord that the machine leaves undivided sags by less than four times its tolerance,
            // and one of more than eight by less than 1.27 times. That often spares counting them.
            let has_many = half * half > 130.0 * self.chord_sag * radius;
            let mut sag = self.chord_sag * if has_many { 1.27 } else { 4.02 };
            if outer - radius + sag > allowed {
                sag = self.sag(from - center, end - center, -side);
            }
            if (outer - radius + sag).max(radius - inner) <= allowed {
                return Ok(Move::Arc {
                    end,
                    center,
                    is_positive: side < 0.0,
                });
            }
            sagitta += side * 1.3 * (inner.midpoint(outer) - radius + sag / 2.0);
        }
        Err(error_ratio.max(1.05))
    }

    /// The circle about `center`, if a machine can take the arc on it from `from` to `end`. `sense`
    /// is positive from +x towards +y.
    #[inline]
    pub(super) fn circle(
        &self,
        from: Point,
        end: Point,
        center: Point,
        sense: f64,
    ) -> Option<Circle> {
        let radius = center.distance(from);
        let mismatch = (center.distance(end) - radius).abs();
        let is_major = (from - center).cross(end - center) * sense < 0.0;
        let min_opening = if is_major {
            self.min_radius.max(MIN_OPENING * radius)
        } else {
            self.min_radius
        };
        let is_taken = (self.min_radius..=self.max_radius).contains(&radius)
            && mismatch <= self.max_mismatch
            && from.distance_squared(end) >= min_opening * min_opening;
        is_taken.then_some(Circle { radius, mismatch })
    }

    /// How far inside the arc between two radii the machine's chords fall.
    #[inline]
    pub(super) fn sag(&self, from: Vec2, to: Vec2, sense: f64) -> f64 {
        // The machine counts in `f32`, and may come just short of a whole number.
        const SAFETY_FACTOR: f64 = 0.999;
        if self.chord_sag == 0.0 {
            return 0.0;
        }
        let radius = from.length();
        let angle = (sense * from.cross(to)).atan2(from.dot(to));
        let angle = if angle < 0.0 { angle + TAU } else { angle };
        let chords = SAFETY_FACTOR * angle * radius
            / (2.0 * (self.chord_sag * (2.0 * radius - self.chord_sag)).sqrt());
        radius * (angle / f64::from((chords as u32).max(1))).powi(2) / 8.0
    }

    /// How far the grid moves a point.
    pub(super) fn rounding(&self) -> f64 {
        self.grid * FRAC_1_SQRT_2
    }
}

pub(super) struct Circle {
    /// The distance from the centre to the arc's start.
    pub radius: f64,
    /// By how much that to its end differs.
    pub mismatch: f64,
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
