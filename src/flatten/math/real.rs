//! Arithmetic that is generic over scalars and SIMD vectors, so that each bound is written once.

use std::ops::{Add, BitAnd, BitOr, Div, Mul, Neg, Not, Sub};

use fearless_simd::{f32x4, f32x8, f32x16, f64x2, f64x4, f64x8, prelude::*};

/// An `f64`, or a SIMD vector of floats whose operations act on each lane.
///
/// The methods avoid the usual names, such as `abs` and `sqrt`, which the vector types already have
/// from their own traits.
pub(crate) trait Real:
    Copy
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
{
    /// The result of a comparison: a `bool`, or a mask with one for each lane.
    type Bool: Copy
        + BitAnd<Output = Self::Bool>
        + BitOr<Output = Self::Bool>
        + Not<Output = Self::Bool>;

    /// Returns `value` in every lane. `self` only supplies the type and the SIMD level.
    fn constant(self, value: f64) -> Self;
    /// Returns the absolute value.
    fn magnitude(self) -> Self;
    /// Returns the square root.
    fn root(self) -> Self;
    /// Returns the maximum. If either is NaN, the result depends on the processor.
    fn at_least(self, other: Self) -> Self;
    /// Returns the minimum, with the same caveat.
    fn at_most(self, other: Self) -> Self;
    /// Returns `self` with the sign of `other`, as `copysign` does.
    fn with_sign_of(self, other: Self) -> Self;
    /// Returns `self * factor + term`. Vectors fuse the two where that is fast, and `f64` never
    /// does.
    fn times_plus(self, factor: Self, term: Self) -> Self;
    /// Tests `self < other`.
    fn is_below(self, other: Self) -> Self::Bool;
    /// Tests `self <= most`.
    fn is_within(self, most: Self) -> Self::Bool;
    /// Selects between two values in each lane.
    fn choose(condition: Self::Bool, if_so: Self, if_not: Self) -> Self;
}

macro_rules! inline_all {
    ($($function:item)+) => { $(#[inline(always)] $function)+ };
}

impl Real for f64 {
    type Bool = bool;

    inline_all! {
        fn constant(self, value: f64) -> Self { value }
        fn magnitude(self) -> Self { self.abs() }
        fn root(self) -> Self { self.sqrt() }
        fn at_least(self, other: Self) -> Self { larger(self, other) }
        fn at_most(self, other: Self) -> Self { if self < other { self } else { other } }
        fn with_sign_of(self, other: Self) -> Self { self.copysign(other) }
        fn times_plus(self, factor: Self, term: Self) -> Self { self * factor + term }
        fn is_below(self, other: Self) -> bool { self < other }
        fn is_within(self, most: Self) -> bool { self <= most }
        fn choose(condition: bool, if_so: Self, if_not: Self) -> Self { if condition { if_so } else { if_not } }
    }
}

macro_rules! impl_real {
    ($($vector:ident),+) => {$(
        impl<S: Simd> Real for $vector<S> {
            type Bool = <Self as SimdBase<S>>::Mask;

            inline_all! {
                fn constant(self, value: f64) -> Self { Self::splat(self.simd, value as _) }
                fn magnitude(self) -> Self { self.abs() }
                fn root(self) -> Self { self.sqrt() }
                fn at_least(self, other: Self) -> Self { self.max(other) }
                fn at_most(self, other: Self) -> Self { self.min(other) }
                fn with_sign_of(self, other: Self) -> Self { self.copysign(other) }
                fn times_plus(self, factor: Self, term: Self) -> Self { self.mul_add(factor, term) }
                fn is_below(self, other: Self) -> Self::Bool { self.simd_lt(other) }
                fn is_within(self, most: Self) -> Self::Bool { self.simd_le(most) }
                fn choose(condition: Self::Bool, if_so: Self, if_not: Self) -> Self { condition.select(if_so, if_not) }
            }
        }
    )+};
}

impl_real!(f32x4, f32x8, f32x16, f64x2, f64x4, f64x8);

#[inline(always)]
pub(crate) fn dot<R: Real>(a: [R; 2], b: [R; 2]) -> R {
    a[0].times_plus(b[0], a[1] * b[1])
}

#[inline(always)]
pub(crate) fn cross<R: Real>(a: [R; 2], b: [R; 2]) -> R {
    a[0] * b[1] - a[1] * b[0]
}

#[inline(always)]
pub(crate) fn scaled<R: Real>(a: [R; 2], factor: R) -> [R; 2] {
    [a[0] * factor, a[1] * factor]
}

/// Returns `a * factor + b`.
#[inline(always)]
pub(crate) fn scaled_plus<R: Real>(a: [R; 2], factor: R, b: [R; 2]) -> [R; 2] {
    [a[0].times_plus(factor, b[0]), a[1].times_plus(factor, b[1])]
}

/// `f64::max` without its care for NaN, which makes it one instruction.
#[inline(always)]
pub(crate) fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}
