//! The traits [`Reversible`] and [`Transformable`], and their implementations for every curve.

use std::ops::{Mul, Range};

use kurbo::{Affine, Line, Point};

use super::point::lerp;
use super::{
    BSpline, Bezier, ControlPoint, Cubic, Curve, EllipticalArc, Hermite, Nurbs, Outline, Piecewise,
    Quadratic, RationalBezier, Segment,
};

/// A curve that can be reversed, and cut to a range of its parameter. This crate's curves also have
/// both as inherent methods, which work without the trait in scope.
///
/// ```
/// use loftsman::{BSpline, Curve, points};
///
/// let spline = BSpline::clamped(2, points([(0.0, 0.0), (1.0, 2.0), (2.0, 0.0), (3.0, 2.0)]))?;
/// let back = spline.subrange(1.5..0.5);
/// assert!(back.eval(back.domain().start).distance(spline.eval(1.5)) < 1e-12);
/// # Ok::<(), loftsman::CurveError>(())
/// ```
pub trait Reversible: Curve {
    /// The same curve from its end to its start, over the same domain.
    #[must_use]
    #[doc(alias("reverse", "flip"))]
    fn reversed(&self) -> Self;

    /// The part over `range`, which runs backwards if the range does. Splines keep their
    /// parameters, as in [`split`](Curve::split).
    #[must_use]
    #[doc(alias("subsegment", "split_range"))]
    fn subrange(&self, range: Range<f64>) -> Self {
        let start = self.domain().start;
        let low = range.start.min(range.end);
        let high = range.start.max(range.end);
        // Split at the upper end, and then split the head at the lower end. If the first split gave
        // the head a new domain, the lower end must be rescaled to that.
        let head = self.split(high).0;
        let own = head.domain();
        let keeps_parameters = own.end == high || high <= start;
        let part = head
            .split(if keeps_parameters {
                low
            } else {
                lerp(
                    own.start,
                    own.end,
                    (low - start) / (high.min(self.domain().end) - start),
                )
            })
            .1;
        if range.start > range.end {
            part.reversed()
        } else {
            part
        }
    }
}

/// A plane curve that keeps its type under an affine map. `Affine * curve` does the same as
/// [`transformed`](Self::transformed).
pub trait Transformable: Curve<Point = Point> {
    /// Applies `affine` to the curve. Each point keeps its parameter.
    #[must_use]
    #[doc(alias = "transform")]
    fn transformed(&self, affine: Affine) -> Self;
}

/// Implements [`Reversible`] for types that have both of its methods as inherent ones.
macro_rules! reversible {
    ($([$($generics:tt)*] $curve:ty),+) => {$(
        impl<$($generics)*> Reversible for $curve {
            fn reversed(&self) -> Self {
                Self::reversed(self)
            }

            fn subrange(&self, range: Range<f64>) -> Self {
                Self::subrange(self, range)
            }
        }
    )+};
}

reversible!(
    [P: ControlPoint] Quadratic<P>,
    [P: ControlPoint] Cubic<P>,
    [P: ControlPoint] Hermite<P>,
    [P: ControlPoint] Bezier<P>,
    [P: ControlPoint] RationalBezier<P>,
    [] EllipticalArc,
    [] Segment,
    [] Outline
);

/// Implements [`Reversible`] for splines, which use the trait's default `subrange`, and gives them
/// that as an inherent method.
macro_rules! splines {
    ($([$($generics:tt)*] $curve:ty),+) => {$(
        impl<$($generics)*> Reversible for $curve {
            fn reversed(&self) -> Self {
                Self::reversed(self)
            }
        }

        impl<$($generics)*> $curve {
            /// The part over `range`, which keeps those parameters and runs backwards if the range
            /// does.
            #[must_use]
            #[doc(alias = "subsegment")]
            pub fn subrange(&self, range: Range<f64>) -> Self {
                Reversible::subrange(self, range)
            }
        }
    )+};
}

splines!([P: ControlPoint] BSpline<P>, [P: ControlPoint] Nurbs<P>, [C: Reversible + Clone] Piecewise<C>);

impl<C: Reversible> Piecewise<C> {
    /// The same curve from its end to its start, over the same domain.
    #[must_use]
    pub fn reversed(&self) -> Self {
        self.backwards(C::reversed)
    }
}

impl Reversible for Line {
    fn reversed(&self) -> Self {
        Self::new(self.p1, self.p0)
    }
}

/// Implements [`Transformable`] for types that already implement `Affine * curve`.
macro_rules! transformable {
    ($($curve:ty),+) => {$(
        impl Transformable for $curve {
            fn transformed(&self, affine: Affine) -> Self {
                affine * self.clone()
            }
        }
    )+};
}

transformable!(Line, Quadratic, Cubic, EllipticalArc, Segment, Outline);

/// Implements both [`Transformable`] and `Affine * curve`, from an expression for the result.
macro_rules! images {
    ($([$($generics:tt)*] $curve:ty: |$this:ident, $affine:ident| $image:expr;)+) => {$(
        impl<$($generics)*> Transformable for $curve {
            fn transformed(&self, $affine: Affine) -> Self {
                let $this = self;
                $image
            }
        }

        impl<$($generics)*> Mul<$curve> for Affine {
            type Output = $curve;

            fn mul(self, curve: $curve) -> $curve {
                curve.transformed(self)
            }
        }

        impl<$($generics)*> Mul<&$curve> for Affine {
            type Output = $curve;

            fn mul(self, curve: &$curve) -> $curve {
                curve.transformed(self)
            }
        }
    )+};
}

images! {
    [] Hermite: |curve, affine| (affine * Cubic::from(*curve)).into();
    [] Bezier: |curve, affine| curve.map(|point| affine * point);
    [] RationalBezier: |curve, affine| curve.map(|point| affine * point);
    [] BSpline: |curve, affine| curve.map(|point| affine * point);
    [] Nurbs: |curve, affine| curve.map(|point| affine * point);
    [C: Transformable + Clone] Piecewise<C>: |curve, affine| curve.map_pieces(|piece| piece.transformed(affine));
}
