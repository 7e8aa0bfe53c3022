//! Points, vectors and boxes in three dimensions, modelled on kurbo's in two.

use std::ops::{Add, Mul, Neg, Sub};

/// A point in space.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point3 {
    /// The first coordinate.
    pub x: f64,
    /// The second coordinate.
    pub y: f64,
    /// The third coordinate.
    pub z: f64,
}

/// A displacement in space.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Vec3 {
    /// The step along x.
    pub x: f64,
    /// The step along y.
    pub y: f64,
    /// The step along z.
    pub z: f64,
}

/// An axis-aligned bounding box in space.
#[derive(Clone, Copy, Debug, PartialEq)]
#[doc(alias("Aabb", "Box3D"))]
pub struct Bounds3 {
    /// The corner with the least coordinates.
    pub min: Point3,
    /// The corner with the greatest coordinates.
    pub max: Point3,
}

impl Point3 {
    /// The point with these coordinates.
    pub const fn new(x: f64, y: f64, z: f64) -> Self {
        Self { x, y, z }
    }

    /// The distance to `other`.
    pub fn distance(self, other: Self) -> f64 {
        (other - self).length()
    }
}

impl Vec3 {
    /// The vector with these components.
    pub const fn new(x: f64, y: f64, z: f64) -> Self {
        Self { x, y, z }
    }

    /// The dot product.
    pub fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y + self.z * other.z
    }

    /// The right-handed cross product.
    pub fn cross(self, other: Self) -> Self {
        Self::new(
            self.y * other.z - self.z * other.y,
            self.z * other.x - self.x * other.z,
            self.x * other.y - self.y * other.x,
        )
    }

    /// The Euclidean length.
    #[doc(alias("hypot", "norm"))]
    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }
}

macro_rules! impl_by_component {
    ($($left:ident $operator:tt $right:ident = $output:ident, $trait:ident::$method:ident;)+) => {$(
        impl $trait<$right> for $left {
            type Output = $output;

            #[inline]
            fn $method(self, other: $right) -> $output {
                $output::new(self.x $operator other.x, self.y $operator other.y, self.z $operator other.z)
            }
        }
    )+};
}

impl_by_component! {
    Point3 + Vec3 = Point3, Add::add;
    Point3 - Vec3 = Point3, Sub::sub;
    Point3 - Point3 = Vec3, Sub::sub;
    Vec3 + Vec3 = Vec3, Add::add;
    Vec3 - Vec3 = Vec3, Sub::sub;
}

impl From<(f64, f64, f64)> for Point3 {
    fn from((x, y, z): (f64, f64, f64)) -> Self {
        Self::new(x, y, z)
    }
}

impl From<(f64, f64, f64)> for Vec3 {
    fn from((x, y, z): (f64, f64, f64)) -> Self {
        Self::new(x, y, z)
    }
}

impl Mul<f64> for Vec3 {
    type Output = Self;

    #[inline]
    fn mul(self, scale: f64) -> Self {
        Self::new(self.x * scale, self.y * scale, self.z * scale)
    }
}

impl Neg for Vec3 {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        self * -1.0
    }
}
