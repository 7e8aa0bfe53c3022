//! Measures the parametric (C) and geometric (G) continuity where two curves join, and edits
//! joints. See `docs/curves.md`, "Joints".

use std::fmt;

use crate::curve::point::{distance, lerp, moved, norm, scaled, scaled_difference, unit};
use crate::curve::{ControlPoint, Cubic, Curve, Subpath};

/// How smooth a joint is, from least to most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Continuity {
    /// The ends don't meet.
    Broken,
    /// They meet, at a corner.
    C0,
    /// The tangents share a direction.
    G1,
    /// The first derivatives are equal, but the curvatures are not.
    C1,
    /// The tangents share a direction and the curvatures agree.
    G2,
    /// The first and the second derivatives are equal.
    C2,
}

impl fmt::Display for Continuity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(["broken", "C0", "G1", "C1", "G2", "C2"][*self as usize])
    }
}

/// The discontinuities where one curve ends and the next starts: in position, direction, curvature
/// and derivatives. [`continuity`](Self::continuity) classifies them.
///
/// ```
/// use loftsman::{Continuity, Joint, JointTolerance, Quadratic, kurbo::Point};
///
/// let curve = |points: [(f64, f64); 3]| Quadratic { points: points.map(Point::from) };
/// let joint = Joint::between(&curve([(0., 5.), (0., 0.), (5., 0.)]), &curve([(5., 0.), (20., 0.), (20., 9.)]));
/// assert_eq!(joint.continuity(&JointTolerance::default()), Continuity::G1);
/// assert_eq!(joint.derivative_jump, 20.0);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Joint {
    /// The distance between the two ends.
    pub gap: f64,
    /// The angle between the tangents, in radians. A handle of no length points at the next control
    /// point.
    pub angle: f64,
    /// The length of the difference of the first derivatives.
    pub derivative_jump: f64,
    /// The length of the difference of the curvature vectors. It is infinite where a handle has no
    /// length.
    pub curvature_jump: f64,
    /// The length of the difference of the second derivatives.
    pub second_derivative_jump: f64,
    /// The sizes that a relative tolerance is multiplied by, for the jumps in the derivative, the
    /// curvature and the second derivative.
    scales: [f64; 3],
}

/// The largest discontinuities that [`Joint::continuity`] ignores.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct JointTolerance {
    /// The largest gap.
    pub gap: f64,
    /// The largest angle, in radians.
    pub angle: f64,
    /// The largest jump in a derivative or in the curvature, as a fraction of the larger of its two
    /// values.
    pub relative: f64,
}

impl Default for JointTolerance {
    /// Allows for rounding only.
    fn default() -> Self {
        Self {
            gap: 1e-9,
            angle: 1e-7,
            relative: 1e-7,
        }
    }
}

impl Joint {
    /// Measures the joint between the end of `before` and the start of `after`.
    pub fn between<P: ControlPoint>(
        before: &impl Curve<Point = P>,
        after: &impl Curve<Point = P>,
    ) -> Self {
        Self::of_sides(
            Side::new(before, before.domain().end, 1.0),
            Side::new(after, after.domain().start, 1.0),
        )
    }

    /// Like [`between`](Self::between), with derivatives by an outer parameter. Each curve's own
    /// parameter runs at its rate times that one.
    pub(in crate::curve) fn at_rates<C: Curve>([before, after]: [&C; 2], rates: [f64; 2]) -> Self {
        Self::of_sides(
            Side::new(before, before.domain().end, rates[0]),
            Side::new(after, after.domain().start, rates[1]),
        )
    }

    fn of_sides<P: ControlPoint>(a: Side<P>, b: Side<P>) -> Self {
        let larger = |a, b| norm::<P::Vector>(a).max(norm(b));
        let (curvature_jump, curvature) = match (a.curvature, b.curvature) {
            (Some(a), Some(b)) => (distance(a, b), larger(a, b)),
            _ => (f64::INFINITY, 0.0),
        };
        let speed = larger(a.first, b.first);
        // Where both sides are nearly straight, a jump is measured against the curves' own size.
        let slight = if speed > 0.0 { 1e-4 / speed } else { 0.0 };
        Self {
            gap: distance(a.point, b.point),
            // For unit vectors, this form of the angle is accurate near both 0 and π.
            angle: a.tangent.zip(b.tangent).map_or(0.0, |(a, b)| {
                2.0 * distance(a, b).atan2(norm(moved(a, b, 1.0)))
            }),
            derivative_jump: distance(a.first, b.first),
            curvature_jump,
            second_derivative_jump: distance(a.second, b.second),
            scales: [
                speed,
                curvature + slight,
                larger(a.second, b.second) + 1e-4 * speed,
            ],
        }
    }

    /// The highest class that the joint is in. One that is both C¹ and G² counts as G².
    pub fn continuity(&self, tolerance: &JointTolerance) -> Continuity {
        let jumps = [
            self.derivative_jump,
            self.curvature_jump,
            self.second_derivative_jump,
        ];
        match std::array::from_fn(|index| jumps[index] <= tolerance.relative * self.scales[index]) {
            _ if self.gap > tolerance.gap => Continuity::Broken,
            _ if self.angle > tolerance.angle => Continuity::C0,
            [true, _, true] => Continuity::C2,
            [_, true, _] => Continuity::G2,
            [true, _, _] => Continuity::C1,
            [false, _, _] => Continuity::G1,
        }
    }
}

/// One curve's position and derivatives at a joint.
struct Side<P: ControlPoint> {
    point: P,
    tangent: Option<P::Vector>,
    first: P::Vector,
    second: P::Vector,
    /// `None` if it is infinite.
    curvature: Option<P::Vector>,
}

impl<P: ControlPoint> Side<P> {
    fn new(curve: &impl Curve<Point = P>, t: f64, rate: f64) -> Self {
        Self {
            point: curve.eval(t),
            tangent: curve.tangent(t),
            first: scaled(curve.derivative(t), rate),
            second: scaled(curve.second_derivative(t), rate * rate),
            curvature: curve.curvature_vector(t).or_else(|| {
                (curve.curvature(t) == 0.0).then(|| P::Vector::from_coordinates(|_| 0.0))
            }),
        }
    }
}

impl<'a> Subpath<'a> {
    /// The joint at the end of each segment. The last segment has one only if the subpath is
    /// closed.
    pub fn joints(&self) -> impl Iterator<Item = Joint> + use<'a> {
        let following = self
            .segments()
            .skip(1)
            .chain(self.segments().take(usize::from(self.is_closed())));
        self.segments()
            .zip(following)
            .map(|(before, after)| Joint::between(&before, &after))
    }
}

/// How the two handles at a joint are tied together, as in a drawing program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum JointStyle {
    /// Each is free: C⁰.
    Corner,
    /// They lie on one line and keep their own lengths: G¹.
    Straight,
    /// They mirror each other: C¹.
    Smooth,
}

/// One of the two curves at a joint.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum JointSide {
    /// The one that ends there.
    Before,
    /// The one that starts there.
    After,
}

impl JointStyle {
    /// Edits two cubics so that their joint has this style. Both ends move to their midpoint, and
    /// take their handles along. Unless the style is `Corner`, both handles then turn to the mean
    /// of their directions. `Smooth` also gives both the mean of their lengths.
    pub fn apply<P: ControlPoint>(self, before: &mut Cubic<P>, after: &mut Cubic<P>) {
        let point = lerp(before.end(), after.start(), 0.5);
        let mut arms = [
            scaled_difference(before.points[2], before.end(), 1.0),
            scaled_difference(after.start(), after.points[1], 1.0),
        ];
        let directions = [before.tangent(1.0), after.tangent(0.0)];
        let mean = directions[0]
            .zip(directions[1])
            .and_then(|(a, b)| unit(moved(a, b, 1.0)));
        if let Some(direction) = mean
            .or(directions[0])
            .or(directions[1])
            .filter(|_| self != Self::Corner)
        {
            let lengths = arms.map(norm);
            let lengths = if self == Self::Smooth {
                [lengths[0].midpoint(lengths[1]); 2]
            } else {
                lengths
            };
            arms = lengths.map(|length| scaled(direction, length));
        }
        [before.points[2], before.points[3]] = [moved(point, arms[0], -1.0), point];
        [after.points[0], after.points[1]] = [point, moved(point, arms[1], 1.0)];
    }

    /// Drags the handle on one side of a joint to `to`. The other follows as this style says.
    pub fn move_handle<P: ControlPoint>(
        self,
        before: &mut Cubic<P>,
        after: &mut Cubic<P>,
        side: JointSide,
        to: P,
    ) {
        let point = after.start();
        let (dragged, other) = match side {
            JointSide::Before => (&mut before.points[2], &mut after.points[1]),
            JointSide::After => (&mut after.points[1], &mut before.points[2]),
        };
        *dragged = to;
        let opposite = scaled_difference(to, point, 1.0);
        *other = match (self, unit(opposite)) {
            (Self::Smooth, _) => moved(point, opposite, 1.0),
            (Self::Straight, Some(direction)) => moved(point, direction, distance(point, *other)),
            _ => *other,
        };
    }
}
