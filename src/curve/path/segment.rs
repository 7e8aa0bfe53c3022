//! One piece of an outline.

use std::ops::{Mul, Range};

use kurbo::{Affine, Line, PathSeg, Point, Rect, Vec2};

use crate::curve::point::lerp;
use crate::curve::{Cubic, EllipticalArc, Extrema, Quadratic};

/// Any curve that SVG path data can hold, with `t` from 0 to 1.
#[derive(Clone, Copy, Debug, PartialEq)]
#[doc(alias("PathSeg", "BezierSegment"))]
pub enum Segment {
    /// A straight line.
    Line(Line),
    /// A quadratic Bézier curve.
    Quadratic(Quadratic),
    /// A cubic Bézier curve.
    Cubic(Cubic),
    /// A part of an ellipse.
    Arc(EllipticalArc),
}

/// Matches on a segment, with one expression for a line and one for all three curves, whose methods
/// have the same names.
macro_rules! by_kind {
    ($segment:expr, $line:ident => $straight:expr, $curve:ident => $curved:expr) => {
        match $segment {
            Segment::Line($line) => $straight,
            Segment::Quadratic($curve) => $curved,
            Segment::Cubic($curve) => $curved,
            Segment::Arc($curve) => $curved,
        }
    };
}

impl Segment {
    /// The point at `t` = 0.
    pub fn start(&self) -> Point {
        by_kind!(self, line => line.p0, curve => curve.start())
    }

    /// The point at `t` = 1.
    pub fn end(&self) -> Point {
        by_kind!(self, line => line.p1, curve => curve.end())
    }

    /// The point at `t`.
    #[doc(alias = "sample")]
    pub fn eval(&self, t: f64) -> Point {
        by_kind!(self, line => lerp(line.p0, line.p1, t), curve => curve.eval(t))
    }

    /// The first derivative at `t`.
    pub fn derivative(&self, t: f64) -> Vec2 {
        by_kind!(self, line => line.p1 - line.p0, curve => curve.derivative(t))
    }

    /// The second derivative at `t`.
    pub fn second_derivative(&self, t: f64) -> Vec2 {
        by_kind!(self, _line => Vec2::ZERO, curve => curve.second_derivative(t))
    }

    /// The part over `range`, which runs backwards if the range does.
    #[doc(alias("subsegment", "split_range"))]
    pub fn subrange(&self, range: Range<f64>) -> Self {
        by_kind!(
            self,
            _line => Line::new(self.eval(range.start), self.eval(range.end)).into(),
            curve => curve.subrange(range).into()
        )
    }

    /// The parts before and after `t`.
    #[doc(alias = "subdivide")]
    pub fn split(&self, t: f64) -> (Self, Self) {
        (self.subrange(0.0..t), self.subrange(t..1.0))
    }

    /// The same segment, drawn from its end to its start.
    #[doc(alias("reverse", "flip"))]
    pub fn reversed(&self) -> Self {
        by_kind!(self, line => line.reversed().into(), curve => curve.reversed().into())
    }

    /// Moves the segment's ends to nearby points. A cubic's handles move with their ends, a
    /// quadratic's handle by the mean of both moves, and an arc is rotated and scaled.
    pub(crate) fn with_ends_moved(&self, start: Point, end: Point) -> Self {
        let [start_shift, end_shift] = [start - self.start(), end - self.end()];
        match *self {
            _ if start_shift == Vec2::ZERO && end_shift == Vec2::ZERO => *self,
            Self::Line(_) => Line::new(start, end).into(),
            Self::Quadratic(curve) => Quadratic::new(
                start,
                curve.points[1] + (start_shift + end_shift) / 2.0,
                end,
            )
            .into(),
            Self::Cubic(curve) => Cubic::new(
                start,
                curve.points[1] + start_shift,
                curve.points[2] + end_shift,
                end,
            )
            .into(),
            Self::Arc(arc) => arc.between(start, end).into(),
        }
    }

    /// The smallest rectangle around the segment. Its handles may lie outside.
    #[doc(alias = "bounding_box")]
    pub fn bounds(&self) -> Rect {
        by_kind!(self, line => Rect::from_points(line.p0, line.p1), curve => curve.bounds())
    }

    /// The parameters at which x or y has a local minimum or maximum.
    pub fn extrema(&self) -> Extrema {
        by_kind!(self, _line => Extrema::default(), curve => curve.extrema())
    }

    /// The direction in which it leaves its start, not normalised. A segment of no length has none.
    ///
    /// If a handle has no length, the direction is to the next control point.
    pub fn start_direction(&self) -> Option<Vec2> {
        let leaving = |points: &[Point]| {
            points
                .iter()
                .find(|&&p| p != points[0])
                .map(|&p| p - points[0])
        };
        match self {
            Self::Line(line) => leaving(&[line.p0, line.p1]),
            Self::Quadratic(curve) => leaving(&curve.points),
            Self::Cubic(curve) => leaving(&curve.points),
            Self::Arc(arc) => arc.start_direction(),
        }
    }

    /// The direction in which it reaches its end, not normalised. A segment of no length has none.
    pub fn end_direction(&self) -> Option<Vec2> {
        // Subtracting keeps a zero positive, where negating would flip the vector's angle from π to
        // -π.
        self.reversed()
            .start_direction()
            .map(|direction| Vec2::ZERO - direction)
    }
}

impl Mul<Segment> for Affine {
    type Output = Segment;

    fn mul(self, segment: Segment) -> Segment {
        by_kind!(segment, line => (self * line).into(), curve => (self * curve).into())
    }
}

macro_rules! impl_from {
    ($($source:ty => $variant:ident),+) => {$(
        impl From<$source> for Segment {
            fn from(curve: $source) -> Self {
                Self::$variant(curve)
            }
        }
    )+};
}

impl_from!(Line => Line, Quadratic => Quadratic, Cubic => Cubic, EllipticalArc => Arc);

impl From<PathSeg> for Segment {
    fn from(segment: PathSeg) -> Self {
        match segment {
            PathSeg::Line(line) => Self::Line(line),
            PathSeg::Quad(curve) => Self::Quadratic(curve.into()),
            PathSeg::Cubic(curve) => Self::Cubic(curve.into()),
        }
    }
}
