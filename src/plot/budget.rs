//! How the stages of a plot share its tolerance.

use super::{PlotError, PlotOptions};
use crate::drawing::{Drawing, Style};

/// The share for rounding in `f64` transforms, and for pulling ink that grazes the page's edge onto
/// it.
pub(super) const GUARD_SHARE: f64 = 0.004;
/// The share left for a writer when the options name none.
const DEFAULT_SLACK_SHARE: f64 = 0.02;
/// Lines that are cut, and the edges that cut them, are flattened to this share of the budget, so
/// that even where they meet at a shallow angle the cut is close to the true one. Dashes and wide
/// strokes are placed as finely.
pub(super) const FINE_SHARE: f64 = 1.0 / 24.0;
/// With `dedupe`, the share of the budget for flattening. Twice that tells two flattenings of one
/// curve alike.
const DEDUPE_SHARE: f64 = 0.125;

/// Parts of the tolerance, in millimetres on the output page.
#[derive(Clone, Copy)]
pub(super) struct Budget {
    pub tolerance: f64,
    pub guard: f64,
    /// What is left for a writer.
    pub slack: f64,
    /// For the places of dashes, and the edges of wide strokes.
    pub marks: f64,
    /// What a stroke may spend in all, from its curves to its route.
    pub strokes: f64,
    /// The part of that for flattening.
    pub flattening: f64,
}

impl Budget {
    /// The budget for a drawing that is enlarged by `scale`.
    pub fn new(options: &PlotOptions, drawing: &Drawing, scale: f64) -> Result<Self, PlotError> {
        let tolerance = options.tolerance;
        let guard = tolerance * GUARD_SHARE;
        let slack = options.slack.unwrap_or(tolerance * DEFAULT_SLACK_SHARE);
        let rest = tolerance - guard - slack;
        PlotError::require(
            slack >= 0.0 && rest > 0.0,
            "tolerance",
            "larger than the output's rounding",
        )?;

        // A pattern's tiles may have dashes too.
        let may_dash = |style: &Style| {
            style.fill_pattern.is_some()
                || style
                    .stroke
                    .as_ref()
                    .is_some_and(|stroke| !stroke.dashes.is_empty())
        };
        let has_dashes = drawing.shapes.iter().any(|shape| may_dash(&shape.style));
        let marks = rest * FINE_SHARE;
        let strokes = rest - if has_dashes { marks } else { 0.0 } - drawing.deviation * scale;
        PlotError::require(
            strokes > 0.0,
            "tolerance",
            "larger than the drawing's own deviation",
        )?;
        let flattening = if options.route.dedupe {
            strokes * DEDUPE_SHARE
        } else {
            strokes
        };
        Ok(Self {
            tolerance,
            guard,
            slack,
            marks,
            strokes,
            flattening,
        })
    }
}
