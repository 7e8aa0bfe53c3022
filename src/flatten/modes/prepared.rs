//! A cubic or a quadratic in the form that the kernels work on.

use fearless_simd::{Level, dispatch, prelude::*};
use kurbo::{Point, Vec2};

use crate::flatten::bound::budget::{Budget, SegmentError};
use crate::flatten::bound::chord::Polynomial;
use crate::flatten::bound::march::march;
use crate::flatten::math::power_basis::{PowerBasis, point};
use crate::flatten::vertices::Vertices;

/// A curve made ready for placing and proving chords.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Prepared {
    pub start: Point,
    pub end: Point,
    /// The way from the start, for vertices.
    pub offset: Polynomial<f64>,
    /// The same in tolerances, for bounds.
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

    #[inline(always)]
    pub fn is_one_chord(&self) -> bool {
        let bound = self.shape.whole_bound();
        bound.numerator <= bound.denominator * (self.budget.limit * self.budget.limit)
    }

    /// Appends the vertices after `start`, one proven chord at a time.
    #[inline(never)]
    pub fn march_from(
        &self,
        start: f64,
        step: f64,
        out: &mut Vertices,
    ) -> Result<(), SegmentError> {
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

    /// Appends the end.
    #[inline(always)]
    pub fn finish(&self, out: &mut Vertices) -> Result<(), SegmentError> {
        out.push(self.end, 1.0);
        Ok(())
    }
}
