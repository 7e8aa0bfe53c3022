//! The error budget of a plot: how its tolerance is divided among the stages. `docs/plotting.md`,
//! "Tolerance", has the table.
//!
//! Each stroke carries the part that it has not spent, as `remaining`. Flattening, or a writer of
//! arcs, spends what is left at the end.

use super::{PlotError, PlotOptions};

/// The fraction of the tolerance for rounding in `f64`. A curve this near to the edge of a clip or
/// a cover also counts as on it.
pub(super) const ROUNDING_FRACTION: f64 = 0.004;
/// The fraction that polylines leave for a writer's rounding, unless the options set the slack.
const OUTPUT_RESERVE_FRACTION: f64 = 0.02;
/// The fraction of the spendable budget for each step that approximates an area, such as stroking,
/// welding or flattening it.
pub(super) const AREA_FRACTION: f64 = 1.0 / 24.0;
/// The fraction of the spendable budget within which two edges count as shared.
const DEDUPE_FRACTION: f64 = 0.25;
/// A line or a circular arc that is longer than this many tolerances is written as itself.
pub(crate) const TRUE_EDGE: f64 = 40.0;

/// Parts of the tolerance, in millimetres on the output page.
#[derive(Clone, Copy)]
pub(super) struct ErrorBudget {
    pub tolerance: f64,
    /// The part for rounding in `f64`.
    pub rounding: f64,
    /// What is left of the tolerance for a curve of the drawing.
    pub remaining: f64,
    /// The part of `remaining` that polylines leave for a writer. The public name for it is slack.
    pub output_reserve: f64,
    /// The error allowed to each step that approximates an area.
    pub area_step: f64,
    /// How far apart two edges may be that are drawn as one.
    pub dedupe: f64,
}

impl ErrorBudget {
    /// Divides the tolerance of `options`. `deviation` is the error that reading the drawing has
    /// made already, on the output page.
    pub fn new(options: &PlotOptions, deviation: f64) -> Result<Self, PlotError> {
        let tolerance = options.tolerance;
        let rounding = tolerance * ROUNDING_FRACTION;
        let output_reserve = options.slack.unwrap_or(tolerance * OUTPUT_RESERVE_FRACTION);
        PlotError::require(
            output_reserve >= 0.0 && tolerance - rounding > output_reserve,
            "tolerance",
            "larger than the output's rounding",
        )?;
        let remaining = tolerance - rounding - deviation;
        PlotError::require(
            remaining > output_reserve,
            "tolerance",
            "larger than the drawing's own deviation",
        )?;
        Ok(Self {
            tolerance,
            rounding,
            remaining,
            output_reserve,
            area_step: (remaining - output_reserve) * AREA_FRACTION,
            dedupe: (remaining - output_reserve) * DEDUPE_FRACTION,
        })
    }

    /// A budget for measuring the bounds of the ink within about `tolerance`. It reserves nothing
    /// for a writer.
    pub fn rough(tolerance: f64) -> Self {
        Self {
            tolerance,
            rounding: tolerance * ROUNDING_FRACTION,
            remaining: tolerance,
            output_reserve: 0.0,
            area_step: tolerance * AREA_FRACTION,
            dedupe: 0.0,
        }
    }
}
