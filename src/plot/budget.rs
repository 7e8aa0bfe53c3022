//! How the stages of a plot share its tolerance.

use super::{PlotError, PlotOptions};

/// For rounding in `f64`. It is also how near to a clip's or a cover's edge a curve counts as on
/// it.
pub(super) const ROUNDING_FRACTION: f64 = 0.004;
/// What the polylines leave for a writer when the options name nothing.
const OUTPUT_RESERVE_FRACTION: f64 = 0.02;
/// The share of what curves may spend for each step that approximates an area: its stroke, its
/// weld, its polygons.
pub(super) const AREA_FRACTION: f64 = 1.0 / 24.0;
/// The same for how far apart two edges may be that are drawn once.
const DEDUPE_FRACTION: f64 = 0.25;
/// A line or a circular arc that is longer than this many tolerances is written as itself.
pub(crate) const TRUE_EDGE: f64 = 40.0;

/// Parts of the tolerance, in millimetres on the output page.
#[derive(Clone, Copy)]
pub(super) struct ErrorBudget {
    pub tolerance: f64,
    pub rounding: f64,
    /// What is left of the tolerance for a curve of the drawing.
    pub remaining: f64,
    /// The part of that which polylines leave for a writer.
    pub output_reserve: f64,
    pub area_step: f64,
    pub dedupe: f64,
}

impl ErrorBudget {
    /// For a drawing that is `deviation` from the truth already.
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

    /// For finding the bounds of the ink, within about `tolerance`.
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
