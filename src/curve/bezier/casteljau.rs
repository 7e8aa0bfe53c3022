//! De Casteljau's algorithm and its relatives, on slices of control points of any degree and
//! dimension.
//!
//! They work in place, so for an array they unroll into straight code.
//! Every slice holds at least one point.

use std::ops::Range;

use crate::curve::ControlPoint;
use crate::curve::point::{lerp, scaled_difference};

/// One row of de Casteljau's triangle: all points but the last move `t` of the way to the next.
#[inline]
fn step<P: ControlPoint>(points: &mut [P], t: f64) {
    for index in 1..points.len() {
        points[index - 1] = lerp(points[index - 1], points[index], t);
    }
}

/// Replaces the curve with its part from `t` to 1.
#[inline]
pub(crate) fn keep_after<P: ControlPoint>(points: &mut [P], t: f64) {
    for length in (2..points.len() + 1).rev() {
        step(&mut points[..length], t);
    }
}

/// The point at `t`. Overwrites `points`.
#[inline]
pub(crate) fn eval<P: ControlPoint>(points: &mut [P], t: f64) -> P {
    keep_after(points, t);
    points[0]
}

/// The point at `t`, worked out on a copy. Up to degree three, that needs no allocation.
#[inline]
pub(crate) fn eval_copy<P: ControlPoint>(points: &[P], t: f64) -> P {
    match *points {
        [a, b] => lerp(a, b, t),
        [a, b, c] => eval(&mut [a, b, c], t),
        [a, b, c, d] => eval(&mut [a, b, c, d], t),
        _ => eval(&mut points.to_vec(), t),
    }
}

/// Writes the part before `t` to `before`, and leaves the part after it in `points`.
#[inline]
pub(crate) fn split<P: ControlPoint>(points: &mut [P], t: f64, before: &mut [P]) {
    let count = points.len();
    for (row, point) in before.iter_mut().enumerate() {
        *point = points[0];
        step(&mut points[..count - row], t);
    }
}

/// Writes the part over `range` to `part`. Overwrites `points`.
///
/// Control point `k` is the blossom (polar form) with `k` arguments at the range's end and the rest
/// at its start. That needs no division, so empty and backward ranges work, and the ends equal
/// [`eval`]'s exactly.
#[inline]
pub(crate) fn subrange<P: ControlPoint>(points: &mut [P], range: Range<f64>, part: &mut [P]) {
    let count = points.len();
    for index in 0..count {
        let row = &mut points[..count - index];
        part[index..].copy_from_slice(row);
        keep_after(&mut part[index..], range.start);
        step(row, range.end);
    }
}

/// Control point `index` of the same curve written one degree higher.
#[inline]
pub(crate) fn elevated_point<P: ControlPoint>(points: &[P], index: usize) -> P {
    match index {
        0 => points[0],
        _ if index == points.len() => points[index - 1],
        _ => lerp(
            points[index],
            points[index - 1],
            index as f64 / points.len() as f64,
        ),
    }
}

/// Control point `index` of the derivative, which is one degree lower.
#[inline]
pub(crate) fn derivative_point<P: ControlPoint>(points: &[P], index: usize) -> P::Vector {
    scaled_difference(points[index], points[index + 1], (points.len() - 1) as f64)
}
