//! A Bézier curve converted to the power (monomial) basis and held in SIMD registers, which is how
//! every SIMD kernel takes it.

use fearless_simd::{Level, dispatch, f64x2, f64x8, prelude::*};
use kurbo::Point;

/// The curve `start + linear·t + square·t² + cube·t³`. Each vector holds x and y.
#[derive(Clone, Copy)]
pub(crate) struct PowerBasis<S: Simd> {
    pub start: f64x2<S>,
    /// The last control point, which is copied to the output so that it stays exact.
    pub end: f64x2<S>,
    pub linear: f64x2<S>,
    pub square: f64x2<S>,
    pub cube: f64x2<S>,
    /// The second differences of the control points, at the start and at the end.
    pub second_differences: [f64x2<S>; 2],
}

impl<S: Simd> PowerBasis<S> {
    /// Converts a quadratic (`N` is 3) or a cubic (`N` is 4).
    #[inline(always)]
    pub fn new<const N: usize>(simd: S, points: &[Point; N]) -> Self {
        let [start, one, two] = [
            pair(simd, points[0]),
            pair(simd, points[1]),
            pair(simd, points[2]),
        ];
        Self::of_pairs::<N>([start, one, two, pair(simd, points[N - 1])])
    }

    /// Converts `N` control points that are already in registers. A quadratic's end is given twice.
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

    /// Evaluates the curve at four values of `t` by Horner's method, and writes the points to
    /// `four`.
    ///
    /// Each value appears twice in `t`, for x and for y. If `N` is 3, the cubic term is skipped.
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

/// Loads a point into a vector.
#[inline(always)]
pub(crate) fn pair<S: Simd>(simd: S, point: Point) -> f64x2<S> {
    f64x2::simd_from(simd, [point.x, point.y])
}

/// Converts a vector back to a point.
#[inline(always)]
pub(crate) fn point<S: Simd>(pair: f64x2<S>) -> Point {
    Point::new(pair[0], pair[1])
}

/// Copies the points, storing x and y of each with one instruction, for a later [`PowerBasis::new`]
/// in another function.
///
/// If x and y were stored separately, loading them as a pair would defeat store forwarding and wait
/// for all earlier work, which doubles the time of a curve. Adding zero keeps the compiler from
/// splitting the pair again.
#[inline(always)]
pub(crate) fn paired<const N: usize>(points: &[Point; N]) -> [Point; N] {
    let mut paired = *points;
    dispatch!(Level::baseline(), simd => for each in &mut paired {
        *each = point(pair(simd, *each) + 0.0);
    });
    paired
}

/// Returns the sum of the absolute coordinates of the control points. A quadratic's end is counted
/// twice, which is safe for an upper bound.
#[inline(always)]
pub(crate) fn coordinate_sum<S: Simd, const N: usize>(simd: S, points: &[Point; N]) -> f64 {
    let magnitude = |index: usize| pair(simd, points[index]).abs();
    ((magnitude(0) + magnitude(1)) + (magnitude(2) + magnitude(N - 1))).reduce_sum()
}
