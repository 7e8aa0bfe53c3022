//! Every curve backwards, in part, and under an affine map.

use std::ops::{Mul, Range};

use kurbo::{Affine, Line, Point};

use super::point::lerp;
use super::{
    BSpline, Bezier, ControlPoint, Cubic, Curve, EllipticalArc, Hermite, Nurbs, Outline, Piecewise,
    Quadratic, RationalBezier, Segment,
};

/// A curve that can run backwards. Each of our own has these methods without the trait in scope
/// too.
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
    fn reversed(&self) -> Self;

    /// The part over `range`, which runs backwards if the range does. Splines keep their
    /// parameters, as in [`split`](Curve::split).
    #[must_use]
    fn subrange(&self, range: Range<f64>) -> Self {
        let start = self.domain().start;
        let low = range.start.min(range.end);
        let high = range.start.max(range.end);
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

/// A curve in the plane whose image under an affine map is of its own kind. `Affine * curve` does
/// the same.
pub trait Transformable: Curve<Point = Point> {
    /// Its image, with the same parameters.
    #[must_use]
    fn transformed(&self, affine: Affine) -> Self;
}

/// For the kinds that have both methods themselves.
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

/// For the kinds that take their parts by splitting twice.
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

/// For the kinds that have `Affine *` already.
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

/// For the others, given their image.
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
