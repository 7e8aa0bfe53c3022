//! Bézier curves of any degree.

use std::ops::Range;

use kurbo::Point;

use super::casteljau;
use crate::curve::error::{check_degree, check_points};
use crate::curve::point::{distance, lerp};
use crate::curve::{ControlPoint, Cubic, CurveError, Quadratic};

/// A polynomial Bézier curve of any degree up to 256. It is evaluated and split by de Casteljau's
/// algorithm, which is stable at high degrees.
///
/// ```
/// use loftsman::{Bezier, Point3};
///
/// let points = [(0.0, 0.0, 0.0), (100.0, 0.0, 0.0), (0.0, 100.0, 100.0), (0.0, 0.0, 100.0)];
/// let curve = Bezier::new(points.map(|(x, y, z)| Point3::new(x, y, z)))?;
/// assert_eq!(curve.eval(0.5), Point3::new(37.5, 37.5, 50.0));
/// assert_eq!(curve.elevate().degree(), 4);
/// # Ok::<(), loftsman::CurveError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Bezier<P = Point> {
    points: Vec<P>,
}

impl<P: ControlPoint> Bezier<P> {
    /// The curve with these control points, of which there must be from 1 to 257.
    pub fn new(points: impl Into<Vec<P>>) -> Result<Self, CurveError> {
        let points = points.into();
        check_points(&points, 1)?;
        check_degree(points.len() - 1)?;
        Ok(Self { points })
    }

    /// Like [`new`](Self::new) without the checks. There must be at least one point.
    pub(crate) fn from_valid(points: Vec<P>) -> Self {
        Self { points }
    }

    /// The control points.
    pub fn points(&self) -> &[P] {
        &self.points
    }

    /// One less than the number of control points.
    pub fn degree(&self) -> usize {
        self.points.len() - 1
    }

    /// The rows of de Casteljau's triangle at `t`, from the control points down to the point on the
    /// curve.
    pub fn triangle(&self, t: f64) -> Vec<Vec<P>> {
        let next = |row: &Vec<P>| {
            (row.len() > 1).then(|| {
                row.windows(2)
                    .map(|pair| lerp(pair[0], pair[1], t))
                    .collect()
            })
        };
        std::iter::successors(Some(self.points.clone()), next).collect()
    }

    /// The part over `range`, which runs backwards if the range does.
    #[must_use]
    #[doc(alias("subsegment", "split_range"))]
    pub fn subrange(&self, range: Range<f64>) -> Self {
        // Blossoming takes time in the cube of the degree, and two splits only in its square. But
        // the splits need a division, so they serve only for forward ranges.
        if self.degree() > 3 && 0.0 <= range.start && range.start < range.end {
            return self.split(range.end).0.split(range.start / range.end).1;
        }
        let mut part = self.clone();
        casteljau::subrange(&mut self.points.clone(), range, &mut part.points);
        part
    }

    /// The same curve from its end to its start.
    #[must_use]
    pub fn reversed(&self) -> Self {
        Self {
            points: self.points.iter().rev().copied().collect(),
        }
    }

    /// Degree elevation: the same curve, written one degree higher.
    #[must_use]
    #[doc(alias("raise", "degree elevation"))]
    pub fn elevate(&self) -> Self {
        Self {
            points: (0..=self.points.len())
                .map(|index| casteljau::elevated_point(&self.points, index))
                .collect(),
        }
    }

    /// Degree reduction: returns a curve one degree lower with the same ends, and a bound on the
    /// distance between the two at any `t`. It returns `None` for a line or a point.
    pub fn reduce(&self) -> Option<(Self, f64)> {
        let degree = self.degree();
        if degree < 2 {
            return None;
        }
        // Invert the recurrence of degree elevation. That is stable only as far as the middle, so
        // each half of the points is found from its own end.
        let undo = |points: &[P]| {
            let mut half = vec![points[0]];
            for index in 1..degree.div_ceil(2) {
                half.push(lerp(
                    half[index - 1],
                    points[index],
                    degree as f64 / (degree - index) as f64,
                ));
            }
            half
        };
        let mut points = undo(&self.points);
        let mut back = undo(&self.reversed().points);
        // At an odd degree both halves give the middle point, and their mean is taken.
        if degree % 2 == 1
            && let (Some(middle), Some(twin)) = (points.last_mut(), back.pop())
        {
            *middle = lerp(*middle, twin, 0.5);
        }
        points.extend(back.into_iter().rev());
        let lower = Self { points };
        // The difference of the two is a Bézier curve too, so it is no longer than its longest
        // control vector.
        let bound = lower
            .elevate()
            .points
            .iter()
            .zip(&self.points)
            .map(|(&a, &b)| distance(a, b))
            .fold(0.0, f64::max);
        Some((lower, bound))
    }

    /// The derivative as a curve of its own, the hodograph.
    #[doc(alias("deriv", "hodograph"))]
    pub fn derivative_curve(&self) -> Bezier<P::Vector> {
        let mut points: Vec<_> = (0..self.degree())
            .map(|index| casteljau::derivative_point(&self.points, index))
            .collect();
        if points.is_empty() {
            points.push(P::Vector::from_coordinates(|_| 0.0));
        }
        Bezier { points }
    }

    /// Applies `map` to each control point. If the map is affine, that transforms the curve
    /// exactly.
    pub fn map<Q: ControlPoint>(&self, map: impl FnMut(P) -> Q) -> Bezier<Q> {
        Bezier {
            points: self.points.iter().copied().map(map).collect(),
        }
    }
}

impl<P: ControlPoint> Bezier<P> {
    /// The point at `t`.
    pub fn eval(&self, t: f64) -> P {
        casteljau::eval_copy(&self.points, t)
    }

    /// The first derivative at `t`.
    pub fn derivative(&self, t: f64) -> P::Vector {
        casteljau::eval(&mut self.derivative_curve().points, t)
    }

    /// The second derivative at `t`.
    pub fn second_derivative(&self, t: f64) -> P::Vector {
        self.derivative_curve().derivative(t)
    }

    /// The parts before and after `t`.
    pub fn split(&self, t: f64) -> (Self, Self) {
        let mut before = self.clone();
        let mut after = self.clone();
        casteljau::split(&mut after.points, t, &mut before.points);
        (before, after)
    }
}

impl<P: ControlPoint> Cubic<P> {
    /// The same curve, of degree four.
    #[doc(alias = "raise")]
    pub fn elevate(&self) -> Bezier<P> {
        Bezier::from(*self).elevate()
    }
}

impl<P: ControlPoint> From<Quadratic<P>> for Bezier<P> {
    fn from(curve: Quadratic<P>) -> Self {
        Self {
            points: curve.points.into(),
        }
    }
}

impl<P: ControlPoint> From<Cubic<P>> for Bezier<P> {
    fn from(curve: Cubic<P>) -> Self {
        Self {
            points: curve.points.into(),
        }
    }
}
