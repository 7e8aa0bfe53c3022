//! Rounds coordinates to the precision of a format, with a known bound on the error.
//!
//! That error is paid from the plot's `slack`, the part of the tolerance that its polylines have
//! not spent. See `docs/plotting.md`, "Tolerance".

use std::f64::consts::FRAC_1_SQRT_2;

use kurbo::Point;

use super::WriteError;
use crate::plot::Plot;
use crate::plot::budget::TRUE_EDGE;
use crate::plot::geometry::simplify::simplified_but_for_edges;

/// The fraction of the tolerance that rounding should take at most, where the number of decimals
/// can be chosen.
const TARGET_ROUNDING_FRACTION: f64 = 0.015;
/// The fraction above which the tolerance is refused, since too little would be left for
/// flattening.
const MAX_ROUNDING_FRACTION: f64 = 0.95;
/// The limit on a coordinate, in steps. It keeps steps exact in `f64`, and any line of G-code
/// within GRBL's 79 characters.
const MAX_STEPS: f64 = 1e13;

/// A point in whole steps of a [`Grid`].
pub(crate) type GridPoint = [i64; 2];

/// A square grid on which all written points lie.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Grid {
    steps_per_mm: f64,
    /// A step is written as one unit of this decimal place: with 3, a step is `0.001`.
    pub(crate) decimals: u8,
}

impl Grid {
    /// Chooses the fewest decimals of a millimetre whose rounding takes at most
    /// [`TARGET_ROUNDING_FRACTION`] of the tolerance, or else `max_decimals`.
    pub(crate) fn decimal(max_decimals: u8, tolerance: f64) -> Result<Self, WriteError> {
        let with = |decimals: u8| Self {
            steps_per_mm: 10_f64.powi(decimals.into()),
            decimals,
        };
        let is_fine = |grid: &Self| grid.error() <= tolerance * TARGET_ROUNDING_FRACTION;
        (0..max_decimals)
            .map(with)
            .find(is_fine)
            .unwrap_or(with(max_decimals))
            .checked_against(tolerance)
    }

    /// Makes a grid whose step is `unit` millimetres and is written as 1, as for HP-GL.
    pub(crate) fn of_unit(unit: f64, tolerance: f64) -> Result<Self, WriteError> {
        Self {
            steps_per_mm: unit.recip(),
            decimals: 0,
        }
        .checked_against(tolerance)
    }

    fn checked_against(self, tolerance: f64) -> Result<Self, WriteError> {
        if self.error() <= tolerance * MAX_ROUNDING_FRACTION {
            Ok(self)
        } else {
            Err(WriteError::ToleranceTooFine {
                rounding: self.error(),
            })
        }
    }

    /// The furthest that rounding moves a point, which is half the diagonal of a cell. Moving a
    /// line's ends by this much moves none of its other points by more.
    pub(crate) fn error(self) -> f64 {
        FRAC_1_SQRT_2 / self.steps_per_mm
    }

    /// Rounds a point to the nearest point of the grid.
    #[inline]
    pub(crate) fn snap(self, point: Point) -> GridPoint {
        // Adding a half and cutting off is much quicker than `round` on baseline x86-64.
        [point.x, point.y].map(|mm| (mm * self.steps_per_mm + 0.5_f64.copysign(mm)) as i64)
    }

    /// Returns the grid that has `more` further decimals.
    pub(crate) fn finer(self, more: u8) -> Self {
        Self {
            steps_per_mm: self.steps_per_mm * 10_f64.powi(more.into()),
            decimals: self.decimals + more,
        }
    }

    /// The size of a step in millimetres.
    pub(crate) fn step(self) -> f64 {
        self.steps_per_mm.recip()
    }

    /// Replaces `steps` with a stroke's points on the grid, without consecutive duplicates. A dot
    /// keeps one point.
    ///
    /// If the plot's slack is more than twice the rounding error, the polyline is first simplified
    /// within the slack that rounding leaves. Long edges are kept as they are.
    pub(crate) fn snap_stroke(self, points: &[Point], plot: &Plot, steps: &mut Vec<GridPoint>) {
        steps.clear();
        if plot.slack > 2.0 * self.error() {
            steps.extend(
                simplified_but_for_edges(
                    points,
                    plot.slack - self.error(),
                    TRUE_EDGE * plot.tolerance,
                )
                .map(|point| self.snap(point)),
            );
        } else {
            steps.extend(points.iter().map(|&point| self.snap(point)));
        }
        steps.dedup();
    }

    /// Fails if a point of the plot or the page's size is not finite, or reaches [`MAX_STEPS`].
    pub(crate) fn check_range(self, plot: &Plot) -> Result<(), WriteError> {
        let max_coordinate = MAX_STEPS / self.steps_per_mm;
        let corner = [plot.page.to_vec2().to_point()];
        let mut points = plot
            .layers
            .iter()
            .flat_map(|layer| layer.strokes.points())
            .chain(&corner);
        if points.all(|point| point.x.abs() < max_coordinate && point.y.abs() < max_coordinate) {
            Ok(())
        } else {
            Err(WriteError::OutOfRange)
        }
    }
}
