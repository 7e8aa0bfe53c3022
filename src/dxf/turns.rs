//! Tells whether two angles that were rounded as they were written stand for a whole turn.

use std::f64::consts::TAU;

/// A span may fall short of a turn by this many radians, which covers degrees at five digits. A
/// wider opening may be meant.
const UNDER: f64 = 1e-4;
/// A span may pass a turn by more, since nobody writes a short arc in that way.
const OVER: f64 = 2e-3;
/// Angles with few digits get as much as their last digit is worth, up to these.
const MAX_UNDER: f64 = 0.01;
const MAX_OVER: f64 = 0.1;
/// The noise of arithmetic.
const NOISE: f64 = 1e-9;

/// For degrees. Their digits tell nothing, since 360 is as round when it is exact.
pub(super) fn is_whole_in_degrees([from, to]: [f64; 2]) -> bool {
    is_whole((to - from).to_radians(), 0.0)
}

/// For radians.
pub(super) fn is_whole_in_radians([from, to]: [f64; 2]) -> bool {
    is_whole(to - from, last_digit(from.abs().max(to.abs())))
}

/// Whether two angles in degrees point all but the same way, on whichever side.
pub(super) fn nearly_agree([from, to]: [f64; 2]) -> bool {
    excess((to - from).to_radians()).abs() < MAX_UNDER
}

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

/// What the last decimal of a number is worth, or zero if it has many.
fn last_digit(number: f64) -> f64 {
    (0..9)
        .map(|decimals| 10_f64.powi(decimals))
        .find(|scale| (number * scale).round() / scale == number)
        .map_or(0.0, f64::recip)
}
