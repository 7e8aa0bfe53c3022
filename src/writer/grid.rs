//! The numbers that a format can write.

use std::f64::consts::FRAC_1_SQRT_2;

use kurbo::Point;

use super::WriteError;
use crate::plot::Plot;
use crate::plot::budget::TRUE_EDGE;
use crate::plot::geometry::simplify::simplified_but_for_edges;

/// The share of the tolerance that rounding gets where we may choose the number of decimals.
const ROUNDING_SHARE: f64 = 0.015;
/// The most that rounding may take, so that flattening still has something to work with.
const LARGEST_SHARE: f64 = 0.95;
/// Keeps counts exact in `f64`, and any line of G-code within GRBL's 79 characters.
const LARGEST_COUNT: f64 = 1e13;

/// A point in whole steps of a [`Grid`].
pub(crate) type Steps = [i64; 2];

/// A square grid on which all written points lie.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Grid {
    steps_per_mm: f64,
    /// A step is written as one unit of this decimal place.
    pub(crate) decimals: u8,
}

impl Grid {
    /// The fewest decimals of a millimetre, up to `most`, that suit the tolerance.
    pub(crate) fn decimal(most: u8, tolerance: f64) -> Result<Self, WriteError> {
        let with = |decimals: u8| Self {
            steps_per_mm: 10_f64.powi(decimals.into()),
            decimals,
        };
        let is_fine = |grid: &Self| grid.error() <= tolerance * ROUNDING_SHARE;
        (0..most)
            .map(with)
            .find(is_fine)
            .unwrap_or(with(most))
            .within(tolerance)
    }

    /// Whole numbers of `unit`.
    pub(crate) fn of_unit(unit: f64, tolerance: f64) -> Result<Self, WriteError> {
        Self {
            steps_per_mm: unit.recip(),
            decimals: 0,
        }
        .within(tolerance)
    }

    fn within(self, tolerance: f64) -> Result<Self, WriteError> {
        if self.error() <= tolerance * LARGEST_SHARE {
            Ok(self)
        } else {
            Err(WriteError::ToleranceTooFine {
                rounding: self.error(),
            })
        }
    }

    /// Half the diagonal of a cell. Moving a line's ends by this much moves none of its points by
    /// more.
    pub(crate) fn error(self) -> f64 {
        FRAC_1_SQRT_2 / self.steps_per_mm
    }

    #[inline]
    pub(crate) fn snap(self, point: Point) -> Steps {
        // Adding a half and cutting off is much quicker than `round` on baseline x86-64.
        [point.x, point.y].map(|mm| (mm * self.steps_per_mm + 0.5_f64.copysign(mm)) as i64)
    }

    /// The grid with `more` decimals.
    pub(crate) fn finer(self, more: u8) -> Self {
        Self {
            steps_per_mm: self.steps_per_mm * 10_f64.powi(more.into()),
            decimals: self.decimals + more,
        }
    }

    /// The size of a step.
    pub(crate) fn step(self) -> f64 {
        self.steps_per_mm.recip()
    }

    /// A stroke's points on the grid, without those that the plot's slack doesn't need or that
    /// round to nothing. A dot keeps one.
    pub(crate) fn snap_stroke(self, points: &[Point], plot: &Plot, steps: &mut Vec<Steps>) {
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

    pub(crate) fn check_range(self, plot: &Plot) -> Result<(), WriteError> {
        let largest = LARGEST_COUNT / self.steps_per_mm;
        let corner = [plot.page.to_vec2().to_point()];
        let mut points = plot
            .layers
            .iter()
            .flat_map(|layer| layer.strokes.points())
            .chain(&corner);
        if points.all(|point| point.x.abs() < largest && point.y.abs() < largest) {
            Ok(())
        } else {
            Err(WriteError::OutOfRange)
        }
    }
}
