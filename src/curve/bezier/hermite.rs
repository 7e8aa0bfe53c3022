//! Cubics given by their ends and the derivatives there.

use kurbo::Point;

use crate::curve::point::scaled;
use crate::curve::{ControlPoint, Cubic};

/// A cubic in Hermite form. It converts to and from [`Cubic`].
///
/// ```
/// use loftsman::{Cubic, Hermite, kurbo::{Point, Vec2}};
///
/// let (start, end) = (Point::new(100.0, 100.0), Point::new(200.0, 200.0));
/// let hermite = Hermite::new(start, end, Vec2::new(0.0, 300.0), Vec2::new(300.0, 0.0));
/// assert_eq!(Cubic::from(hermite).points[1], Point::new(100.0, 200.0));
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hermite<P: ControlPoint = Point> {
    /// The point at `t` = 0.
    pub start: P,
    /// The point at `t` = 1.
    pub end: P,
    /// The derivative at `t` = 0.
    pub start_tangent: P::Vector,
    /// The derivative at `t` = 1.
    pub end_tangent: P::Vector,
}

impl<P: ControlPoint> Hermite<P> {
    /// The cubic with these ends and these derivatives at them.
    pub const fn new(start: P, end: P, start_tangent: P::Vector, end_tangent: P::Vector) -> Self {
        Self {
            start,
            end,
            start_tangent,
            end_tangent,
        }
    }

    /// The point at `t`.
    pub fn eval(&self, t: f64) -> P {
        Cubic::from(*self).eval(t)
    }

    /// The first derivative at `t`.
    pub fn derivative(&self, t: f64) -> P::Vector {
        Cubic::from(*self).derivative(t)
    }

    /// The second derivative at `t`.
    pub fn second_derivative(&self, t: f64) -> P::Vector {
        Cubic::from(*self).second_derivative(t)
    }

    /// The part over `range`, which runs backwards if the range does.
    #[must_use]
    pub fn subrange(&self, range: std::ops::Range<f64>) -> Self {
        Cubic::from(*self).subrange(range).into()
    }

    /// The same curve from its end to its start.
    #[must_use]
    pub fn reversed(&self) -> Self {
        Self::new(
            self.end,
            self.start,
            scaled(self.end_tangent, -1.0),
            scaled(self.start_tangent, -1.0),
        )
    }

    /// The parts before and after `t`.
    pub fn split(&self, t: f64) -> (Self, Self) {
        let (before, after) = Cubic::from(*self).split(t);
        (before.into(), after.into())
    }
}

impl<P: ControlPoint> From<Hermite<P>> for Cubic<P> {
    fn from(
        Hermite {
            start,
            end,
            start_tangent,
            end_tangent,
        }: Hermite<P>,
    ) -> Self {
        let first = P::from_coordinates(|axis| {
            start.coordinate(axis) + start_tangent.coordinate(axis) / 3.0
        });
        let second =
            P::from_coordinates(|axis| end.coordinate(axis) - end_tangent.coordinate(axis) / 3.0);
        Self::new(start, first, second, end)
    }
}

impl<P: ControlPoint> From<Cubic<P>> for Hermite<P> {
    fn from(cubic: Cubic<P>) -> Self {
        let [start_tangent, _, end_tangent] = cubic.derivative_points();
        Self::new(cubic.start(), cubic.end(), start_tangent, end_tangent)
    }
}
