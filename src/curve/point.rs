//! The [`ControlPoint`] trait, and vector arithmetic that works in any number of dimensions.

use std::fmt::Debug;

use kurbo::{Point, Vec2};

use super::{Point3, Vec3};

/// A point with a fixed number of `f64` coordinates, from which curves can be made.
///
/// It is implemented for points and vectors in the plane and in space, for `f64`, and for
/// `[f64; N]`.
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

/// Interpolates linearly from `a` to `b`. It starts from the nearer end, so the result is exact at
/// both ends, and in any coordinate in which `a` and `b` agree.
#[inline]
pub(crate) fn lerp<P: ControlPoint>(a: P, b: P, t: f64) -> P {
    let (base, fraction) = if t < 0.5 { (a, t) } else { (b, t - 1.0) };
    P::from_coordinates(|axis| {
        base.coordinate(axis) + fraction * (b.coordinate(axis) - a.coordinate(axis))
    })
}

/// `(to - from) * scale`.
#[inline]
pub(crate) fn scaled_difference<P: ControlPoint>(from: P, to: P, scale: f64) -> P::Vector {
    P::Vector::from_coordinates(|axis| (to.coordinate(axis) - from.coordinate(axis)) * scale)
}

/// `point + vector * scale`.
#[inline]
pub(crate) fn moved<P: ControlPoint>(point: P, vector: P::Vector, scale: f64) -> P {
    P::from_coordinates(|axis| point.coordinate(axis) + vector.coordinate(axis) * scale)
}

#[inline]
pub(crate) fn scaled<P: ControlPoint>(point: P, scale: f64) -> P {
    P::from_coordinates(|axis| point.coordinate(axis) * scale)
}

#[inline]
pub(crate) fn dot<V: ControlPoint>(a: V, b: V) -> f64 {
    (1..V::DIMENSIONS).fold(a.coordinate(0) * b.coordinate(0), |sum, axis| {
        sum + a.coordinate(axis) * b.coordinate(axis)
    })
}

#[inline]
pub(crate) fn norm<V: ControlPoint>(vector: V) -> f64 {
    dot(vector, vector).sqrt()
}

/// Normalises a vector. It returns `None` if the length is zero, subnormal or not finite.
pub(crate) fn unit<V: ControlPoint>(vector: V) -> Option<V> {
    let length = norm(vector);
    length.is_normal().then(|| scaled(vector, length.recip()))
}

#[inline]
pub(crate) fn distance<P: ControlPoint>(a: P, b: P) -> f64 {
    norm(scaled_difference(a, b, 1.0))
}

/// Projects `point` onto the line segment from `from` to `to`, and returns the parameter there,
/// from 0 to 1.
#[inline]
pub(crate) fn fraction_along<P: ControlPoint>(point: P, from: P, to: P) -> f64 {
    let chord = scaled_difference(from, to, 1.0);
    let squared = dot(chord, chord);
    if squared > 0.0 {
        (dot(scaled_difference(from, point, 1.0), chord) / squared).clamp(0.0, 1.0)
    } else {
        0.0
    }
}

/// The distance from `point` to the line segment from `from` to `to`.
#[inline]
pub(crate) fn distance_to_chord<P: ControlPoint>(point: P, from: P, to: P) -> f64 {
    distance(point, lerp(from, to, fraction_along(point, from, to)))
}

/// The smallest rectangle around some points, if there are any.
#[inline(always)]
pub(crate) fn bounds_of(points: &[Point]) -> Option<kurbo::Rect> {
    let (&first, rest) = points.split_first()?;
    Some(rest.iter().fold(
        kurbo::Rect::new(first.x, first.y, first.x, first.y),
        |bounds, &point| widened(bounds, point),
    ))
}

/// Grows a rectangle to include a point. Unlike `Rect::union_pt`, it takes no care over NaN, and so
/// compiles to two instructions.
#[inline(always)]
pub(crate) fn widened(
    kurbo::Rect { x0, y0, x1, y1 }: kurbo::Rect,
    Point { x, y }: Point,
) -> kurbo::Rect {
    let (least, most) = (
        |a: f64, b: f64| if a < b { a } else { b },
        |a: f64, b: f64| if a > b { a } else { b },
    );
    kurbo::Rect::new(least(x0, x), least(y0, y), most(x1, x), most(y1, y))
}

/// Whether all `points` lie within `tolerance` of the line segment from `from` to `to`. It compares
/// squares, and so needs no square root and no division.
#[inline]
pub(crate) fn all_near_chord(points: &[Point], from: Point, to: Point, tolerance: f64) -> bool {
    let chord = to - from;
    let allowed = tolerance * tolerance;
    let length = chord.length_squared();
    points.iter().all(|&point| {
        let along = chord.dot(point - from);
        let across = chord.cross(point - from);
        // A point that projects onto the segment is measured across it, and any other to the nearer
        // end.
        if along > 0.0 && along < length {
            across * across <= allowed * length
        } else {
            point.distance_squared(if along > 0.0 { to } else { from }) <= allowed
        }
    })
}

/// Whether two points differ by no more than the rounding of numbers of their size, or of size
/// `scale`.
pub(crate) fn coincide<P: ControlPoint>(a: P, b: P, scale: f64) -> bool {
    distance(a, b) <= 64.0 * f64::EPSILON * (norm(a) + scale)
}

pub(crate) fn is_finite<P: ControlPoint>(point: P) -> bool {
    (0..P::DIMENSIONS).all(|axis| point.coordinate(axis).is_finite())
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
