//! The settings of the arc fitter, the moves that it makes, and the error bound for one arc. See
//! `docs/bound.md`, "Fitting arcs".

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
    /// An arc of less than a turn. Its radius is the distance from the centre to its start.
    /// Rounding may leave its end slightly off that circle.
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
#[doc(alias = "arc fitting", alias = "arc welder")]
pub struct ArcFitter {
    /// How far the moves and the input may be from each other. This includes the rounding to the
    /// grid, which must fit in it.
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
    #[doc(alias = "arc tolerance")]
    pub chord_sag: f64,
    /// [`fit_segments`](Self::fit_segments) keeps each line and circular arc that is longer than
    /// this. It is 40 tolerances unless set.
    pub true_edge: f64,
}

/// The least distance between the ends of an arc of over half a turn, as a fraction of its radius.
/// This limits the sweep to about 300°.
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

    /// Like [`snap`](Self::snap), for a tuple.
    pub fn snap_xy(&self, point: impl Into<Point>) -> Point {
        self.snap(point.into())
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

    /// Finds an arc from `from` to `end` that keeps the tolerance.
    ///
    /// `sagitta` is a first guess at the arc's height to the left of its chord. It is adjusted, in
    /// up to three tries, to balance the errors inside and outside the arc.
    ///
    /// Given a centre and a sense of rotation, `radial_range` returns the least and the greatest
    /// distance from that centre to the geometry, or `None` if the geometry doesn't go round it in
    /// that sense.
    ///
    /// On failure, the error is an estimate of how many times the tolerance the arc would need.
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
            // The difference between the two radii and the rounding of the ends come out of the
            // tolerance first.
            let allowed = self.tolerance - mismatch - self.rounding();
            error_ratio = (outer - inner) / (2.0 * allowed - self.chord_sag).max(f64::MIN_POSITIVE);
            // Give up if the range of radii is too wide. Balancing can at best halve it, and only
            // where it all lies on one side of the arc.
            let is_lopsided = (outer + inner - 2.0 * radius).abs() > 0.5 * (outer - inner);
            if error_ratio > if is_lopsided { 1.5 } else { 1.0 } {
                break;
            }
            // Try a cheap bound on the sag before counting the machine's chords. An undivided arc
            // sags by less than four times `chord_sag`, and one of over eight chords by less than
            // 1.27 times.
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
            // Move the arc towards the middle of the range of radii.
            sagitta += side * 1.3 * (inner.midpoint(outer) - radius + sag / 2.0);
        }
        Err(error_ratio.max(1.05))
    }

    /// Returns the circle about `center`, if the arc on it from `from` to `end` is within the
    /// machine's limits. `sense` is positive for a turn from +x towards +y.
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

    /// Returns how far inside an arc the machine's chords fall, with GRBL's count of chords. `from`
    /// and `to` point from the centre to the arc's ends.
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

    /// Returns the furthest that snapping to the grid can move a point: half a cell's diagonal.
    pub(super) fn rounding(&self) -> f64 {
        self.grid * FRAC_1_SQRT_2
    }
}

/// The circle of an arc whose ends and centre have been rounded.
pub(super) struct Circle {
    /// The distance from the centre to the arc's start.
    pub radius: f64,
    /// How much the distance from the centre to the arc's end differs from `radius`.
    pub mismatch: f64,
}

/// Rounds to the nearest integer. Adding a half and truncating is much faster than `round` on
/// processors that have no instruction for it.
#[inline]
fn nearest_whole(value: f64) -> f64 {
    if value.abs() < 1e15 {
        (value + 0.5_f64.copysign(value)) as i64 as f64
    } else {
        value.round()
    }
}
