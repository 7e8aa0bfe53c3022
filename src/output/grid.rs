//! The numbers that a format can write.

use std::f64::consts::FRAC_1_SQRT_2;

use kurbo::Point;

use super::profile::Language;
use super::{Format, WriteError, WriteOptions};
use crate::plot::Plot;

/// The share of the tolerance that rounding gets where we may choose the number of decimals.
const ROUNDING_SHARE: f64 = 0.015;
/// The most that rounding may take, so that flattening still has something to work with.
const LARGEST_SHARE: f64 = 0.95;
const MOST_DECIMALS: u8 = 10;
/// Keeps counts exact in `f64`, and any line of G-code within GRBL's 79 characters.
const LARGEST_COUNT: f64 = 1e13;

/// A point in whole steps of a [`Grid`].
pub(super) type Steps = [i64; 2];

/// A square grid on which all written points lie.
#[derive(Clone, Copy, Debug)]
pub(super) struct Grid {
    steps_per_mm: f64,
    /// A step is written as one unit of this decimal place.
    pub(super) decimals: u8,
}

impl Grid {
    pub(super) fn new(format: Format, options: &WriteOptions, tolerance: f64) -> Result<Self, WriteError> {
        let decimal = |decimals: u8| Self { steps_per_mm: 10_f64.powi(decimals.into()), decimals };
        let up_to = |most: u8| {
            (0..most)
                .map(decimal)
                .find(|grid| grid.error() <= tolerance * ROUNDING_SHARE)
                .unwrap_or(decimal(most))
        };
        let grid = match format {
            Format::Gcode | Format::Hpgl => match options.machine(format)?.profile().language() {
                Language::Gcode(gcode) => up_to(gcode.max_decimals.get()),
                Language::Hpgl(hpgl) => Self { steps_per_mm: hpgl.unit.get().recip(), decimals: 0 },
                Language::AxiDraw => up_to(MOST_DECIMALS),
            },
            _ => up_to(MOST_DECIMALS),
        };
        if grid.error() <= tolerance * LARGEST_SHARE {
            Ok(grid)
        } else {
            Err(WriteError::ToleranceTooFine { rounding: grid.error() })
        }
    }

    /// Half the diagonal of a cell. Moving a line's ends by this much moves none of its points by more.
    pub(super) fn error(self) -> f64 {
        FRAC_1_SQRT_2 / self.steps_per_mm
    }

    #[inline]
    pub(super) fn snap(self, point: Point) -> Steps {
        // Adding a half and cutting off is much quicker than `round` on baseline x86-64.
        [point.x, point.y].map(|mm| (mm * self.steps_per_mm + 0.5_f64.copysign(mm)) as i64)
    }

    /// The size of a step.
    pub(super) fn step(self) -> f64 {
        self.steps_per_mm.recip()
    }

    /// A stroke's points on the grid, without those that `slack` doesn't need or that round to nothing. A dot keeps one.
    pub(super) fn snap_stroke(self, points: &[Point], slack: f64, steps: &mut Vec<Steps>) {
        steps.clear();
        if slack > 2.0 * self.error() {
            steps.extend(
                crate::plot::simplify::simplified(points, slack - self.error()).map(|point| self.snap(point)),
            );
        } else {
            steps.extend(points.iter().map(|&point| self.snap(point)));
        }
        steps.dedup();
    }

    pub(super) fn check_range(self, plot: &Plot) -> Result<(), WriteError> {
        let largest = LARGEST_COUNT / self.steps_per_mm;
        let corner = [plot.page.to_vec2().to_point()];
        let mut points = plot.layers.iter().flat_map(|layer| layer.strokes.points()).chain(&corner);
        if points.all(|point| point.x.abs() < largest && point.y.abs() < largest) {
            Ok(())
        } else {
            Err(WriteError::OutOfRange)
        }
    }
}
