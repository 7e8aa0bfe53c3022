//! Arithmetic for scalars and for SIMD vectors, on which the bounds and the kernels are built.

pub(super) mod power_basis;
pub(super) mod real;
