//! What a curve needs of its control points.

use std::fmt::Debug;

use kurbo::{Point, Vec2};

use super::{Point3, Vec3};

/// A point with a fixed number of `f64` coordinates, from which curves can be made.
///
/// It is implemented for points and vectors in the plane and in space, for `f64`, and for `[f64; N]`.
pub trait ControlPoint: Copy + Debug + PartialEq {
    /// The difference of two points, and so the type of a derivative.
    type Vector: ControlPoint<Vector = Self::Vector>;

    /// The number of coordinates.
    const DIMENSIONS: usize;

    /// The coordinate along `axis`, which must be less than [`DIMENSIONS`](Self::DIMENSIONS).
    fn coordinate(self, axis: usize) -> f64;

    /// The point whose coordinate along each axis is `coordinate(axis)`.
    fn from_coordinates(coordinate: impl FnMut(usize) -> f64) -> Self;
}

/// The point `t` of the way from `a` to `b`. It is exact at both ends, and wherever `a` and `b` agree.
#[inline]
pub(crate) fn lerp<P: ControlPoint>(a: P, b: P, t: f64) -> P {
    let (base, share) = if t < 0.5 { (a, t) } else { (b, t - 1.0) };
    P::from_coordinates(|axis| base.coordinate(axis) + share * (b.coordinate(axis) - a.coordinate(axis)))
}

/// `(to - from) * scale`.
#[inline]
pub(crate) fn scaled_difference<P: ControlPoint>(from: P, to: P, scale: f64) -> P::Vector {
    P::Vector::from_coordinates(|axis| (to.coordinate(axis) - from.coordinate(axis)) * scale)
}

macro_rules! impl_control_point {
    ($point:ty, $vector:ty, $dimensions:literal, $($field:ident: $axis:literal),+) => {
        impl ControlPoint for $point {
            type Vector = $vector;
            const DIMENSIONS: usize = $dimensions;

            #[inline]
            fn coordinate(self, axis: usize) -> f64 {
                [$(self.$field),+][axis]
            }

            #[inline]
            fn from_coordinates(mut coordinate: impl FnMut(usize) -> f64) -> Self {
                Self { $($field: coordinate($axis)),+ }
            }
        }
    };
}

impl_control_point!(Point, Vec2, 2, x: 0, y: 1);
impl_control_point!(Vec2, Vec2, 2, x: 0, y: 1);
impl_control_point!(Point3, Vec3, 3, x: 0, y: 1, z: 2);
impl_control_point!(Vec3, Vec3, 3, x: 0, y: 1, z: 2);

impl ControlPoint for f64 {
    type Vector = Self;
    const DIMENSIONS: usize = 1;

    #[inline]
    fn coordinate(self, _axis: usize) -> f64 {
        self
    }

    #[inline]
    fn from_coordinates(mut coordinate: impl FnMut(usize) -> f64) -> Self {
        coordinate(0)
    }
}

impl<const N: usize> ControlPoint for [f64; N] {
    type Vector = Self;
    const DIMENSIONS: usize = N;

    #[inline]
    fn coordinate(self, axis: usize) -> f64 {
        self[axis]
    }

    #[inline]
    fn from_coordinates(coordinate: impl FnMut(usize) -> f64) -> Self {
        std::array::from_fn(coordinate)
    }
}
