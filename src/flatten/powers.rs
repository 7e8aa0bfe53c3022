//! A Bézier curve as a polynomial in SIMD registers, which is how every kernel takes it.

use fearless_simd::{Level, dispatch, f64x2, prelude::*};
use kurbo::Point;

/// `start + linear·t + square·t² + cube·t³`, with x and y side by side.
pub(super) struct Powers<S: Simd> {
    pub start: f64x2<S>,
    pub end: f64x2<S>,
    pub linear: f64x2<S>,
    pub square: f64x2<S>,
    pub cube: f64x2<S>,
    /// The second differences of the control points, at the start and at the end.
    pub bends: [f64x2<S>; 2],
    /// The sum of the magnitudes of the control points' coordinates.
    pub reach: f64,
}

impl<S: Simd> Powers<S> {
    #[inline(always)]
    pub fn new<const N: usize>(simd: S, points: &[Point; N]) -> Self {
        let start = pair(simd, points[0]);
        let end = pair(simd, points[N - 1]);
        let one = pair(simd, points[1]);
        let two = pair(simd, points[2]);
        let first = one - start;
        let second = two - one;
        let near = second - first;
        let far = (end - two) - second;
        let reach = ((start.abs() + one.abs()) + (two.abs() + end.abs())).reduce_sum();
        let (linear, square, cube, bends) = match N {
            3 => (first + first, near, f64x2::splat(simd, 0.0), [near; 2]),
            _ => (first * 3.0, near * 3.0, far - near, [near, far]),
        };
        Self {
            start,
            end,
            linear,
            square,
            cube,
            bends,
            reach,
        }
    }
}

#[inline(always)]
fn pair<S: Simd>(simd: S, point: Point) -> f64x2<S> {
    f64x2::simd_from(simd, [point.x, point.y])
}

#[inline(always)]
pub(super) fn point<S: Simd>(pair: f64x2<S>) -> Point {
    Point::new(pair[0], pair[1])
}

/// The same points, each stored at one stroke, for [`Powers::new`] in another function.
///
/// If x and y were stored one at a time, loading them as a pair would wait until all earlier work
/// is done, which doubles the time of a curve. Adding zero keeps the compiler from taking the pair
/// apart again.
#[inline(always)]
pub(super) fn paired<const N: usize>(points: &[Point; N]) -> [Point; N] {
    let mut paired = *points;
    dispatch!(Level::baseline(), simd => for each in &mut paired {
        *each = point(pair(simd, *each) + 0.0);
    });
    paired
}
