//! Rounds numbers for display.

/// A number without the noise that unit conversions leave in its last digits.
pub(crate) fn tidy(value: f64) -> f64 {
    format!("{value:.13e}").parse().unwrap_or(value)
}
