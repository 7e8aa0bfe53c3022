//! Implements [`Curve`] for the single curves: lines, Béziers, Hermite cubics, arcs and segments.
//!
//! Splines and outlines implement it in their own files. Where a kind has a faster way to find its
//! length or its nearest point, it overrides the trait's general method here.

use std::f64::consts::TAU;
use std::iter::once;

use kurbo::{Line, Point, Vec2};

use super::measure::{cubic_length, nearest};
use super::point::{fraction_along, lerp};
use super::{
    Bezier, ControlPoint, Cubic, Curve, EllipticalArc, Hermite, Nearest, Quadratic, RationalBezier,
    Segment, Span, VectorOf,
};

/// Forwards the trait's four basic methods to the inherent methods of the same names. Those exist
/// so that callers don't need the trait in scope.
macro_rules! own_methods {
    () => {
        #[inline]
        fn eval(&self, t: f64) -> Self::Point {
            Self::eval(self, t)
        }

        #[inline]
        fn derivative(&self, t: f64) -> VectorOf<Self> {
            Self::derivative(self, t)
        }

        #[inline]
        fn second_derivative(&self, t: f64) -> VectorOf<Self> {
            Self::second_derivative(self, t)
        }

        #[inline]
        fn split(&self, t: f64) -> (Self, Self) {
            Self::split(self, t)
        }
    };
}

/// Implements [`Curve`] for a type that converts exactly to one cubic, with the fast paths for a
/// cubic's length and nearest point. `$cubic` is that cubic, and `$bezier` is the curve at its own
/// degree.
macro_rules! impl_as_cubic {
    ($curve:ident, $this:ident => $cubic:expr, $bezier:expr) => {
        impl<P: ControlPoint> Curve for $curve<P> {
            type Point = P;

            own_methods!();

            fn spans(&self) -> impl Iterator<Item = Span<P>> {
                let $this = self;
                once(Span::new(0.0..1.0, Bezier::from($bezier).into()))
            }

            fn length(&self, accuracy: f64) -> f64 {
                // A copy would be stored in pairs and loaded in fours, which stalls the processor.
                let $this = self;
                cubic_length::length(&$cubic, accuracy)
            }

            fn nearest(&self, point: P) -> Nearest<P> {
                let $this = self;
                nearest::on_cubic(&$cubic, point)
            }
        }
    };
}

impl_as_cubic!(Quadratic, curve => curve.elevate(), *curve);
impl_as_cubic!(Cubic, curve => *curve, *curve);
impl_as_cubic!(Hermite, curve => Cubic::from(*curve), Cubic::from(*curve));

impl<P: ControlPoint> Curve for Bezier<P> {
    type Point = P;

    own_methods!();

    fn spans(&self) -> impl Iterator<Item = Span<P>> {
        once(Span::new(0.0..1.0, self.clone().into()))
    }
}

impl<P: ControlPoint> Curve for RationalBezier<P> {
    type Point = P;

    own_methods!();

    fn spans(&self) -> impl Iterator<Item = Span<P>> {
        once(Span::new(0.0..1.0, self.clone()))
    }
}

impl Curve for Line {
    type Point = Point;

    fn eval(&self, t: f64) -> Point {
        lerp(self.p0, self.p1, t)
    }

    fn derivative(&self, _: f64) -> Vec2 {
        self.p1 - self.p0
    }

    fn second_derivative(&self, _: f64) -> Vec2 {
        Vec2::ZERO
    }

    fn split(&self, t: f64) -> (Self, Self) {
        (
            Self::new(self.p0, self.eval(t)),
            Self::new(self.eval(t), self.p1),
        )
    }

    fn spans(&self) -> impl Iterator<Item = Span> {
        once(Span::new(
            0.0..1.0,
            Bezier::from_valid(vec![self.p0, self.p1]).into(),
        ))
    }

    fn length(&self, _: f64) -> f64 {
        self.p0.distance(self.p1)
    }

    fn nearest(&self, target: Point) -> Nearest {
        let t = fraction_along(target, self.p0, self.p1);
        let point = self.eval(t);
        Nearest {
            t,
            point,
            distance: point.distance(target),
        }
    }
}

impl Curve for EllipticalArc {
    type Point = Point;

    own_methods!();

    fn spans(&self) -> impl Iterator<Item = Span> {
        Span::of_arc(*self)
    }

    fn length(&self, accuracy: f64) -> f64 {
        self.circle_radius().map_or_else(
            || self.ruler(accuracy).length(),
            |radius| radius * self.sweep(),
        )
    }

    fn nearest(&self, target: Point) -> Nearest {
        if self.circle_radius().is_none() || self.sweep() == 0.0 {
            return nearest::on_spans(self.spans(), target);
        }
        // On a circle, the nearest point lies on the ray from the centre through the target. The
        // target is at `offset + u` from the centre, which gives that ray's angle.
        let [u, v] = self.semi_diameters();
        let offset = target - self.start();
        let radial_t = offset
            .dot(v)
            .atan2(offset.dot(u) + u.hypot2())
            .rem_euclid(TAU)
            / self.sweep();
        let at = |t: f64| Nearest {
            t,
            point: self.eval(t),
            distance: self.eval(t).distance(target),
        };
        // If the ray misses the arc, the nearer end is the answer.
        match (at(0.0), at(1.0)) {
            _ if radial_t <= 1.0 => at(radial_t),
            (start, end) if start.distance <= end.distance => start,
            (_, end) => end,
        }
    }
}

impl Curve for Segment {
    type Point = Point;

    own_methods!();

    fn spans(&self) -> impl Iterator<Item = Span> {
        let (points, arc): (&[Point], _) = match self {
            Self::Line(line) => (&[line.p0, line.p1], None),
            Self::Quadratic(curve) => (&curve.points, None),
            Self::Cubic(curve) => (&curve.points, None),
            Self::Arc(arc) => (&[], Some(*arc)),
        };
        let polynomial = arc
            .is_none()
            .then(|| Span::new(0.0..1.0, Bezier::from_valid(points.to_vec()).into()));
        polynomial
            .into_iter()
            .chain(arc.into_iter().flat_map(Span::of_arc))
    }

    fn length(&self, accuracy: f64) -> f64 {
        match self {
            Self::Line(line) => line.p0.distance(line.p1),
            Self::Quadratic(curve) => curve.length(accuracy),
            Self::Cubic(curve) => curve.length(accuracy),
            Self::Arc(arc) => arc.length(accuracy),
        }
    }

    fn nearest(&self, point: Point) -> Nearest {
        match self {
            Self::Quadratic(curve) => curve.nearest(point),
            Self::Cubic(curve) => curve.nearest(point),
            Self::Line(line) => line.nearest(point),
            Self::Arc(arc) => arc.nearest(point),
        }
    }
}
