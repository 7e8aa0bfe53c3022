//! The SIMD vectors in which chords are placed and proven.

use fearless_simd::{f32x4, prelude::*};

use crate::flatten::math::real::Real;

/// A vector of `f32` that holds some chords of a window.
pub(super) trait Chords<S: Simd>:
    SimdFloat<S, Element = f32, Block = f32x4<S>> + Real
{
}

impl<S: Simd, V: SimdFloat<S, Element = f32, Block = f32x4<S>> + Real> Chords<S> for V {}
