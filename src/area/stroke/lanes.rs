//! Four plane vectors in SIMD lanes, so that four parts of a cubic are tested at once.
//!
//! Nothing here fuses a product with a sum, so every SIMD level gives the same bits.

use std::ops::{Add, Mul, Sub};

use fearless_simd::{f64x4, mask64x4, prelude::*};
use kurbo::Vec2;

#[derive(Clone, Copy)]
pub(super) struct Vec2x4<S: Simd> {
    pub x: f64x4<S>,
    pub y: f64x4<S>,
}

impl<S: Simd> Vec2x4<S> {
    #[inline(always)]
    pub fn splat(simd: S, vector: Vec2) -> Self {
        Self {
            x: f64x4::splat(simd, vector.x),
            y: f64x4::splat(simd, vector.y),
        }
    }

    #[inline(always)]
    pub fn dot(self, other: Self) -> f64x4<S> {
        self.x * other.x + self.y * other.y
    }

    #[inline(always)]
    pub fn cross(self, other: Self) -> f64x4<S> {
        self.x * other.y - self.y * other.x
    }

    #[inline(always)]
    pub fn normalize(self) -> Self {
        self * (f64x4::splat(self.x.simd, 1.0) / self.dot(self).sqrt())
    }

    /// The vectors turned to their right, with y up.
    #[inline(always)]
    pub fn right(self) -> Self {
        Self {
            x: self.y,
            y: -self.x,
        }
    }

    /// The same, but with `vector` in the lanes of `mask`.
    #[inline(always)]
    pub fn replaced(self, mask: mask64x4<S>, vector: Vec2) -> Self {
        let other = Self::splat(self.x.simd, vector);
        Self {
            x: mask.select(other.x, self.x),
            y: mask.select(other.y, self.y),
        }
    }

    /// `first`, and then the first three of these.
    #[inline(always)]
    pub fn after(self, first: Vec2) -> Self {
        let Self { x, y } = self;
        Self {
            x: f64x4::simd_from(x.simd, [first.x, x[0], x[1], x[2]]),
            y: f64x4::simd_from(y.simd, [first.y, y[0], y[1], y[2]]),
        }
    }

    /// The blossom (polar form) of a quadratic. With the ends of an interval as its parameters, it
    /// gives the control points of that part.
    #[inline(always)]
    pub fn quadratic_blossom(points: &[Vec2; 3], p: f64x4<S>, q: f64x4<S>) -> Self {
        let simd = p.simd;
        let one = f64x4::splat(simd, 1.0);
        let [not_p, not_q] = [one - p, one - q];
        Self::splat(simd, points[0]) * (not_p * not_q)
            + Self::splat(simd, points[1]) * (p * not_q + not_p * q)
            + Self::splat(simd, points[2]) * (p * q)
    }

    /// The blossom of a cubic at `p`, `p` and `q`.
    #[inline(always)]
    pub fn cubic_blossom(points: &[Vec2; 4], p: f64x4<S>, q: f64x4<S>) -> Self {
        let simd = p.simd;
        let one = f64x4::splat(simd, 1.0);
        let [not_p, not_q] = [one - p, one - q];
        let [first, middle, last] = [not_p * not_p, p * not_p * 2.0, p * p];
        (Self::splat(simd, points[0]) * (first * not_q)
            + Self::splat(simd, points[1]) * (first * q + middle * not_q))
            + (Self::splat(simd, points[2]) * (middle * q + last * not_q)
                + Self::splat(simd, points[3]) * (last * q))
    }
}

impl<S: Simd> Add for Vec2x4<S> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self {
            x: self.x + other.x,
            y: self.y + other.y,
        }
    }
}

impl<S: Simd> Sub for Vec2x4<S> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self {
            x: self.x - other.x,
            y: self.y - other.y,
        }
    }
}

impl<S: Simd> Mul<f64x4<S>> for Vec2x4<S> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: f64x4<S>) -> Self {
        Self {
            x: self.x * factor,
            y: self.y * factor,
        }
    }
}

#[inline(always)]
pub(super) fn sum<S: Simd>(lanes: f64x4<S>) -> f64 {
    (lanes[0] + lanes[2]) + (lanes[1] + lanes[3])
}

#[inline(always)]
pub(super) fn greatest<S: Simd>(lanes: f64x4<S>) -> f64 {
    larger(larger(lanes[0], lanes[2]), larger(lanes[1], lanes[3]))
}

/// `f64::max` without its care for NaN, which makes it one instruction.
#[inline(always)]
pub(super) fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// `f64::min`, likewise.
#[inline(always)]
pub(super) fn smaller(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}
