//! A quadratic or a cubic as scalar polynomials, with its error budget.

use fearless_simd::{Level, dispatch, prelude::*};
use kurbo::{Point, Vec2};

use crate::flatten::bound::budget::{Budget, SegmentError};
use crate::flatten::bound::chord::Polynomial;
use crate::flatten::bound::march::march;
use crate::flatten::math::power_basis::{PowerBasis, point};
use crate::flatten::vertices::Vertices;

/// A curve in the form that scalar code needs to evaluate vertices and to bound chords.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Prepared {
    pub start: Point,
    pub end: Point,
    /// The curve relative to `start`, in the path's units. Vertices are evaluated from this.
    pub offset: Polynomial<f64>,
    /// The curve relative to `start`, in tolerances. Error bounds are computed from this.
    pub shape: Polynomial<f64>,
    pub budget: Budget,
}

impl Prepared {
    pub fn new<const N: usize>(points: &[Point; N], budget: Budget) -> Self {
        dispatch!(Level::baseline(), simd => Self::from_power_basis(&PowerBasis::new(simd, points), budget))
    }

    #[inline(always)]
    pub fn from_power_basis<S: Simd>(curve: &PowerBasis<S>, budget: Budget) -> Self {
        let [linear, square, cube] = [
            curve.linear.to_array(),
            curve.square.to_array(),
            curve.cube.to_array(),
        ];
        let scaled = |[x, y]: [f64; 2]| [x * budget.scale, y * budget.scale];
        let shape = Polynomial {
            linear: scaled(linear),
            square: scaled(square),
            cube: scaled(cube),
        };
        Self {
            start: point(curve.start),
            end: point(curve.end),
            offset: Polynomial {
                linear,
                square,
                cube,
            },
            shape,
            budget,
        }
    }

    pub fn point(&self, t: f64) -> Point {
        let [x, y] = self.offset.eval(t);
        self.start + Vec2::new(x, y)
    }

    /// Returns whether a single chord is within the budget of the whole curve.
    #[inline(always)]
    pub fn is_one_chord(&self) -> bool {
        let bound = self.shape.whole_bound();
        bound.numerator <= bound.denominator * (self.budget.limit * self.budget.limit)
    }

    /// Appends the vertices after the parameter `start`, by the greedy scalar search. `step` is a
    /// guess at the first chord's span.
    #[inline(never)]
    pub fn march_from(
        &self,
        start: f64,
        step: f64,
        out: &mut Vertices,
    ) -> Result<(), SegmentError> {
        // The bound is squared, so the square root of the ratio takes two roots.
        let error_ratio = |start, end| {
            let bound = self.shape.bound(start, end);
            (bound.numerator / (bound.denominator * self.budget.limit * self.budget.limit))
                .sqrt()
                .sqrt()
        };
        march(start, step, error_ratio, |t| out.push(self.point(t), t))
            .map_err(|stalled| stalled.into_error(self.budget))?;
        self.finish(out)
    }

    /// Appends the exact end point. It can't fail, and returns a result for its callers to pass on.
    #[inline(always)]
    pub fn finish(&self, out: &mut Vertices) -> Result<(), SegmentError> {
        out.push(self.end, 1.0);
        Ok(())
    }
}
