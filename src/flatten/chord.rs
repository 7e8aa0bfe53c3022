//! The proof: how far a part of a cubic can be from its chord. Written once, for one chord or many.

use std::ops::{Add, Mul, Sub};

use fearless_simd::{f32x16, prelude::*};

use super::budget::larger;

/// A number, or one number for each of several chords.
pub(super) trait Real:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self>
{
    /// `value` in the shape of `self`.
    fn constant(self, value: f64) -> Self;
    fn magnitude(self) -> Self;
    fn at_least(self, other: Self) -> Self;
    fn with_sign_of(self, other: Self) -> Self;
    /// `self * factor + term`, fused where that is quick.
    fn times_plus(self, factor: Self, term: Self) -> Self;
}

macro_rules! inline_all {
    ($($function:item)+) => { $(#[inline(always)] $function)+ };
}

impl Real for f64 {
    inline_all! {
        fn constant(self, value: f64) -> Self { value }
        fn magnitude(self) -> Self { self.abs() }
        fn at_least(self, other: Self) -> Self { larger(self, other) }
        fn with_sign_of(self, other: Self) -> Self { self.copysign(other) }
        fn times_plus(self, factor: Self, term: Self) -> Self { self * factor + term }
    }
}

impl<S: Simd> Real for f32x16<S> {
    inline_all! {
        fn constant(self, value: f64) -> Self { Self::splat(self.simd, value as f32) }
        fn magnitude(self) -> Self { self.abs() }
        fn at_least(self, other: Self) -> Self { self.max(other) }
        fn with_sign_of(self, other: Self) -> Self { self.copysign(other) }
        fn times_plus(self, factor: Self, term: Self) -> Self { self.mul_add(factor, term) }
    }
}

#[inline(always)]
pub(super) fn dot<R: Real>(a: [R; 2], b: [R; 2]) -> R {
    a[0].times_plus(b[0], a[1] * b[1])
}

#[inline(always)]
pub(super) fn cross<R: Real>(a: [R; 2], b: [R; 2]) -> R {
    a[0] * b[1] - a[1] * b[0]
}

#[inline(always)]
fn scaled<R: Real>(a: [R; 2], factor: R) -> [R; 2] {
    [a[0] * factor, a[1] * factor]
}

#[inline(always)]
fn scaled_plus<R: Real>(a: [R; 2], factor: R, b: [R; 2]) -> [R; 2] {
    [a[0].times_plus(factor, b[0]), a[1].times_plus(factor, b[1])]
}

/// Planes `x·b + y·c` whose maximum bounds the peak of `(1 - τ²)(b + cτ)` for `b, c ≥ 0`, within
/// 0.4%.
///
/// The peak is convex in `(b, c)`, being a maximum of linear functions, so it lies below its
/// secants. For `(b, c) = (1 - 3τ², 2τ)` it is `(1 - τ²)²`, and the last τ is past `1/√3`, where
/// `b` reaches zero.
const SECANTS: [[f64; 2]; 6] = {
    const fn sample(tau: f64) -> [f64; 3] {
        [
            1.0 - 3.0 * tau * tau,
            2.0 * tau,
            (1.0 - tau * tau) * (1.0 - tau * tau),
        ]
    }
    let taus = [0.0, 0.07, 0.17, 0.28, 0.385, 0.485, 0.578];
    let mut planes = [[0.0; 2]; 6];
    let mut index = 0;
    while index < planes.len() {
        let [b0, c0, peak0] = sample(taus[index]);
        let [b1, c1, peak1] = sample(taus[index + 1]);
        let determinant = b0 * c1 - b1 * c0;
        planes[index] = [
            (peak0 * c1 - peak1 * c0) / determinant,
            (b0 * peak1 - b1 * peak0) / determinant,
        ];
        index += 1;
    }
    planes
};

/// Bounds the peak of `(1 - τ²)(b + cτ)` without the root and the division of its closed form.
#[inline(always)]
fn peak<R: Real>(b: R, c: R) -> R {
    let mut heights = [b; SECANTS.len()];
    for (height, [x, y]) in heights.iter_mut().zip(SECANTS) {
        *height = b.times_plus(b.constant(x), c * c.constant(y));
    }
    let [h0, h1, h2, h3, h4, h5] = heights;
    h0.at_least(h1)
        .at_least(h2.at_least(h3))
        .at_least(h4.at_least(h5))
}

/// The curve `linear·t + square·t² + cube·t³`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Polynomial<R> {
    pub linear: [R; 2],
    pub square: [R; 2],
    pub cube: [R; 2],
}

/// A squared distance as a fraction, so that comparing it needs no division.
pub(super) struct SquaredBound<R> {
    pub numerator: R,
    pub denominator: R,
}

impl<R: Real> Polynomial<R> {
    #[inline(always)]
    pub fn eval(&self, t: R) -> [R; 2] {
        scaled(
            scaled_plus(scaled_plus(self.cube, t, self.square), t, self.linear),
            t,
        )
    }

    /// The first derivative, and half the second.
    #[inline(always)]
    pub fn derivatives(&self, t: R) -> ([R; 2], [R; 2]) {
        let triple = scaled(self.cube, t.constant(3.0));
        let twice = scaled(self.square, t.constant(2.0));
        (
            scaled_plus(scaled_plus(triple, t, twice), t, self.linear),
            scaled_plus(triple, t, self.square),
        )
    }

    /// Bounds the distance, both ways, between the curve over `start..end` and its chord.
    #[inline(always)]
    pub fn bound(&self, start: R, end: R) -> SquaredBound<R> {
        let half = start.constant(0.5);
        let radius = (end - start) * half;
        let (velocity, bend) = self.derivatives((start + end) * half);
        let bow = scaled(bend, radius * radius);
        let wave = scaled(self.cube, radius * radius * radius);
        SquaredBound::of_part(scaled_plus(velocity, radius, wave), bow, wave)
    }
}

impl<R: Real> SquaredBound<R> {
    /// The bound for the part `chord·τ - (1 - τ²)(bow + wave·τ)`, with τ from -1 to 1, in
    /// tolerances.
    #[inline(always)]
    pub fn of_part([x, y]: [R; 2], bow: [R; 2], wave: [R; 2]) -> Self {
        let zero = x.constant(0.0);
        // The nudge gives a chord of no length a direction.
        let chord = [x + x.constant(1e-6).with_sign_of(x), y];
        let length_squared = dot(chord, chord);

        // Across the chord. This and what follows are distances times the length of `chord`.
        let b = cross(bow, chord).magnitude();
        let c = cross(wave, chord).magnitude();
        let across = peak(b, c);

        // Along it: how far the near and the far handle project past the end that the bow leans to,
        // times 3/2.
        let lean = dot(bow, chord).magnitude();
        let skew = dot(wave, chord);
        let lean = lean + lean;
        let skew = skew + skew + length_squared;
        let near = (lean - skew).at_least(zero);
        let far = (lean + skew - length_squared * skew.constant(3.0)).at_least(zero);
        // Each handle's weight is at most 4/9.
        let along = (near + far) * near.constant(8.0 / 27.0);

        Self {
            numerator: across.times_plus(across, along * along),
            denominator: length_squared,
        }
    }
}
