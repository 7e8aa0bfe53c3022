//! Quadratic and cubic Bézier curves.

use std::array::from_fn;
use std::ops::{Mul, Range};

use kurbo::{Affine, CubicBez, Point, QuadBez, Rect};

use super::casteljau;
use super::extrema::{bounding_corners, sign_changes};
use crate::curve::{Bounds3, ControlPoint, Extrema, Point3};

/// A Bézier curve of degree two, in the plane unless `P` says otherwise.
#[derive(Clone, Copy, Debug, PartialEq)]
#[doc(alias("QuadBez", "QuadraticBezierSegment"))]
pub struct Quadratic<P = Point> {
    /// The start, the handle and the end.
    pub points: [P; 3],
}

/// A Bézier curve of degree three, in the plane unless `P` says otherwise.
///
/// ```
/// use loftsman::{Cubic, kurbo::Point};
///
/// let arch = Cubic::new(Point::ZERO, Point::new(0.0, 4.0), Point::new(6.0, 4.0), Point::new(6.0, 0.0));
/// let (left, right) = arch.split(0.5);
/// assert_eq!(left.end(), Point::new(3.0, 3.0));
/// assert_eq!(right, arch.subrange(0.5..1.0));
/// assert_eq!(arch.bounds().height(), 3.0);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[doc(alias("CubicBez", "CubicBezierSegment"))]
pub struct Cubic<P = Point> {
    /// The start, the two handles and the end.
    pub points: [P; 4],
}

/// Implements what quadratics and cubics have in common. `$kurbo` is kurbo's type of that degree.
macro_rules! impl_bezier {
    ($curve:ident, $degree:literal, $kurbo:ident, $($point:ident),+) => {
        impl<P: ControlPoint> $curve<P> {
            /// The curve with these control points.
            pub const fn new($($point: P),+) -> Self {
                Self { points: [$($point),+] }
            }

            /// The point at `t` = 0.
            pub fn start(&self) -> P {
                self.points[0]
            }

            /// The point at `t` = 1.
            pub fn end(&self) -> P {
                self.points[$degree]
            }

            /// The point at `t`, by a Horner-like scheme on the Bernstein form.
            #[inline]
            #[doc(alias = "sample")]
            pub fn eval(&self, t: f64) -> P {
                P::from_coordinates(|axis| Self::horner(self.points.map(|point| point.coordinate(axis)), t))
            }

            /// The first derivative at `t`.
            #[inline]
            pub fn derivative(&self, t: f64) -> P::Vector {
                casteljau::eval(&mut self.derivative_points(), t)
            }

            /// The second derivative at `t`.
            #[inline]
            pub fn second_derivative(&self, t: f64) -> P::Vector {
                let first = self.derivative_points();
                let mut second: [_; $degree - 1] = from_fn(|i| casteljau::derivative_point(&first, i));
                casteljau::eval(&mut second, t)
            }

            /// The control points of the derivative, which is a Bézier curve one degree lower.
            #[inline]
            #[doc(alias("deriv", "hodograph"))]
            pub fn derivative_points(&self) -> [P::Vector; $degree] {
                from_fn(|index| casteljau::derivative_point(&self.points, index))
            }

            /// The parts before and after `t`.
            #[inline]
            #[doc(alias("subdivide", "chop"))]
            pub fn split(&self, t: f64) -> (Self, Self) {
                let mut before = *self;
                let mut after = *self;
                casteljau::split(&mut after.points, t, &mut before.points);
                (before, after)
            }

            /// The part over `range`, which runs backwards if the range does.
            #[inline]
            #[doc(alias("subsegment", "split_range"))]
            pub fn subrange(&self, range: Range<f64>) -> Self {
                let mut part = *self;
                casteljau::subrange(&mut { self.points }, range.clone(), &mut part.points);
                // Blossoming rounds otherwise than `eval`, and the ends must equal its points.
                (part.points[0], part.points[$degree]) = (self.eval(range.start), self.eval(range.end));
                part
            }

            /// The same curve, drawn from its end to its start.
            #[doc(alias("reverse", "flip"))]
            pub fn reversed(&self) -> Self {
                Self { points: from_fn(|index| self.points[$degree - index]) }
            }

            fn bounding_corners(&self) -> (P, P) {
                bounding_corners([self.start(), self.end()], |axis| self.turning_points(axis), |t| self.eval(t))
            }
        }

        impl $curve<Point> {
            /// The smallest rectangle around the curve itself.
            #[doc(alias = "bounding_box")]
            pub fn bounds(&self) -> Rect {
                self.bounding_corners().into()
            }

            /// The parameters at which x or y has a local minimum or maximum.
            pub fn extrema(&self) -> Extrema {
                Extrema::from_candidates((0..2).flat_map(|axis| self.turning_points(axis)))
            }
        }

        impl $curve<Point3> {
            /// The smallest box around the curve itself.
            pub fn bounds(&self) -> Bounds3 {
                let (min, max) = self.bounding_corners();
                Bounds3 { min, max }
            }

            /// The parameters at which x, y or z has a local minimum or maximum.
            pub fn extrema(&self) -> Extrema {
                Extrema::from_candidates((0..3).flat_map(|axis| self.turning_points(axis)))
            }
        }

        impl Mul<$curve> for Affine {
            type Output = $curve;

            fn mul(self, curve: $curve) -> $curve {
                $curve { points: curve.points.map(|point| self * point) }
            }
        }

        impl From<$kurbo> for $curve {
            fn from($kurbo { $($point),+ }: $kurbo) -> Self {
                Self::new($($point),+)
            }
        }

        impl From<$curve> for $kurbo {
            fn from($curve { points: [$($point),+] }: $curve) -> Self {
                Self { $($point),+ }
            }
        }
    };
}

impl_bezier!(Quadratic, 2, QuadBez, p0, p1, p2);
impl_bezier!(Cubic, 3, CubicBez, p0, p1, p2, p3);

impl<P: ControlPoint> Quadratic<P> {
    /// The same curve as a cubic.
    #[inline]
    #[doc(alias("raise", "to_cubic"))]
    pub fn elevate(&self) -> Cubic<P> {
        Cubic {
            points: from_fn(|index| casteljau::elevated_point(&self.points, index)),
        }
    }

    #[inline]
    fn horner([a, b, c]: [f64; 3], t: f64) -> f64 {
        let s = 1.0 - t;
        (c * t + b * (2.0 * s)) * t + a * (s * s)
    }

    /// The root of the derivative along `axis`. It may lie outside `0..1`, or not be finite.
    fn turning_points(&self, axis: usize) -> [f64; 1] {
        let [a, b] = self
            .derivative_points()
            .map(|vector| vector.coordinate(axis));
        [a / (a - b)]
    }
}

impl<P: ControlPoint> Cubic<P> {
    /// Evaluates one coordinate by a Horner-like scheme, which for one point takes half the work of
    /// de Casteljau's algorithm.
    #[inline]
    fn horner([a, b, c, d]: [f64; 4], t: f64) -> f64 {
        let s = 1.0 - t;
        let triple = 3.0 * s;
        ((d * t + c * triple) * t + b * (triple * s)) * t + a * (s * s * s)
    }

    /// The sign changes of the derivative along `axis`. They may lie outside `0..1`, or not be
    /// finite.
    fn turning_points(&self, axis: usize) -> [f64; 2] {
        let [a, b, c] = self
            .derivative_points()
            .map(|vector| vector.coordinate(axis));
        sign_changes(a, b, c)
    }
}
