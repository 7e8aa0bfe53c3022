//! Tells whether two angles that were rounded as they were written stand for a whole turn.

use std::f64::consts::TAU;

/// A span may fall short of a turn by this many radians, which covers degrees that are written with
/// five digits. A wider opening may be intended.
const UNDER: f64 = 1e-4;
/// A span may exceed a turn by this many radians. It is more than [`UNDER`], since nobody writes a
/// short arc in that way.
const OVER: f64 = 2e-3;
/// An angle with few digits may be off by one unit of its last digit. This caps that allowance for
/// a span that falls short.
const MAX_UNDER: f64 = 0.01;
/// The same cap for a span that exceeds a turn.
const MAX_OVER: f64 = 0.1;
/// The allowance for floating-point rounding alone.
const NOISE: f64 = 1e-9;

/// Whether two angles in degrees span a whole turn. Their digits are not counted, since a round
/// number of degrees is often exact.
pub(super) fn is_whole_in_degrees([from, to]: [f64; 2]) -> bool {
    is_whole((to - from).to_radians(), 0.0)
}

/// Whether two angles in radians span a whole turn, allowing for the last digit of the larger.
pub(super) fn is_whole_in_radians([from, to]: [f64; 2]) -> bool {
    is_whole(to - from, last_digit(from.abs().max(to.abs())))
}

/// Whether two angles in degrees point in nearly the same direction, whichever is the larger.
pub(super) fn nearly_agree([from, to]: [f64; 2]) -> bool {
    excess((to - from).to_radians()).abs() < MAX_UNDER
}

/// Whether `span` is a whole turn, if the angles' last digit is worth `digit`. Both are in radians.
fn is_whole(span: f64, digit: f64) -> bool {
    let over = match (span / TAU).round() {
        // A short arc of a large circle is common, and so is one across zero, whose span is nearly
        // a turn backwards.
        0.0 => 0.0,
        ..0.0 => digit.clamp(NOISE, MAX_UNDER),
        _ => digit.clamp(OVER, MAX_OVER),
    };
    (-digit.clamp(UNDER, MAX_UNDER)..over).contains(&excess(span))
}

/// By how much a span passes the nearest number of whole turns.
fn excess(span: f64) -> f64 {
    span - (span / TAU).round() * TAU
}

/// Returns the place value of a number's last decimal, such as 0.01 for 6.28, or zero if it has
/// more than eight.
fn last_digit(number: f64) -> f64 {
    (0..9)
        .map(|decimals| 10_f64.powi(decimals))
        .find(|scale| (number * scale).round() / scale == number)
        .map_or(0.0, f64::recip)
}
