//! A Bézier curve as a polynomial in SIMD registers, which is how every kernel takes it.

use fearless_simd::{Level, dispatch, f64x2, f64x8, prelude::*};
use kurbo::Point;

/// `start + linear·t + square·t² + cube·t³`, with x and y side by side.
#[derive(Clone, Copy)]
pub(crate) struct PowerBasis<S: Simd> {
    pub start: f64x2<S>,
    pub end: f64x2<S>,
    pub linear: f64x2<S>,
    pub square: f64x2<S>,
    pub cube: f64x2<S>,
    /// The second differences of the control points, at the start and at the end.
    pub second_differences: [f64x2<S>; 2],
}

impl<S: Simd> PowerBasis<S> {
    #[inline(always)]
    pub fn new<const N: usize>(simd: S, points: &[Point; N]) -> Self {
        let [start, one, two] = [
            pair(simd, points[0]),
            pair(simd, points[1]),
            pair(simd, points[2]),
        ];
        Self::of_pairs::<N>([start, one, two, pair(simd, points[N - 1])])
    }

    /// From `N` control points. A quadratic's end is given twice.
    #[inline(always)]
    pub fn of_pairs<const N: usize>([start, one, two, end]: [f64x2<S>; 4]) -> Self {
        let simd = start.simd;
        let first = one - start;
        let second = two - one;
        let near = second - first;
        let far = (end - two) - second;
        let (linear, square, cube, second_differences) = match N {
            3 => (first + first, near, f64x2::splat(simd, 0.0), [near; 2]),
            _ => (first * 3.0, near * 3.0, far - near, [near, far]),
        };
        Self {
            start,
            end,
            linear,
            square,
            cube,
            second_differences,
        }
    }

    /// Writes the points at four values of `t`, each of which is given twice.
    #[inline(always)]
    pub fn write_four<const N: usize>(&self, t: f64x8<S>, four: &mut [Point]) {
        let square = f64x8::block_splat(self.square);
        let higher_terms = if N == 3 {
            square
        } else {
            t.mul_add(f64x8::block_splat(self.cube), square)
        };
        let xy = t.mul_add(
            t.mul_add(higher_terms, f64x8::block_splat(self.linear)),
            f64x8::block_splat(self.start),
        );
        for (index, point) in four.iter_mut().enumerate() {
            *point = Point::new(xy[2 * index], xy[2 * index + 1]);
        }
    }
}

#[inline(always)]
pub(crate) fn pair<S: Simd>(simd: S, point: Point) -> f64x2<S> {
    f64x2::simd_from(simd, [point.x, point.y])
}

#[inline(always)]
pub(crate) fn point<S: Simd>(pair: f64x2<S>) -> Point {
    Point::new(pair[0], pair[1])
}

/// The same points, each stored at one stroke, for [`Powers::new`] in another function.
///
/// If x and y were stored one at a time, loading them as a pair would wait until all earlier work
/// is done, which doubles the time of a curve. Adding zero keeps the compiler from taking the pair
/// apart again.
#[inline(always)]
pub(crate) fn paired<const N: usize>(points: &[Point; N]) -> [Point; N] {
    let mut paired = *points;
    dispatch!(Level::baseline(), simd => for each in &mut paired {
        *each = point(pair(simd, *each) + 0.0);
    });
    paired
}

/// The sum of the magnitudes of the control points' coordinates.
#[inline(always)]
pub(crate) fn coordinate_sum<S: Simd, const N: usize>(simd: S, points: &[Point; N]) -> f64 {
    let magnitude = |index: usize| pair(simd, points[index]).abs();
    ((magnitude(0) + magnitude(1)) + (magnitude(2) + magnitude(N - 1))).reduce_sum()
}
