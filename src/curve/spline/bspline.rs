//! B-splines of any degree on any knots.

use std::ops::Range;

use kurbo::Point;

use super::knots::mirrored;
use crate::curve::error::{check_count, check_degree, check_finite, check_points, require};
use crate::curve::point::{lerp, scaled_difference};
use crate::curve::{Bezier, ControlPoint, Curve, CurveError, Span};

/// A B-spline of any degree up to 256, on any knots.
///
/// At a knot of multiplicity `m`, it has `degree - m` continuous derivatives. Moving one control
/// point changes `degree + 1` spans.
///
/// ```
/// use loftsman::{BSpline, Curve, kurbo::Point};
///
/// let points = [(0.0, 0.0), (6.0, 6.0), (12.0, 0.0), (18.0, 6.0), (24.0, 0.0)].map(Point::from);
/// let spline = BSpline::uniform(3, points)?;
/// assert_eq!(spline.domain(), 0.0..2.0);
/// assert!(spline.eval(0.0).distance(Point::new(6.0, 4.0)) < 1e-12);
/// # Ok::<(), loftsman::CurveError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct BSpline<P = Point> {
    degree: usize,
    points: Vec<P>,
    knots: Vec<f64>,
}

impl<P: ControlPoint> BSpline<P> {
    /// Makes a spline from `n` points and `n + degree + 1` knots, which must never decrease. Its
    /// domain is `knots[degree]..knots[n]`.
    pub fn new(
        degree: usize,
        points: impl Into<Vec<P>>,
        knots: impl Into<Vec<f64>>,
    ) -> Result<Self, CurveError> {
        let points = points.into();
        let knots = knots.into();
        check_degree(degree)?;
        check_points(&points, degree + 1)?;
        check_count("knots", points.len() + degree + 1, knots.len())?;
        check_finite("knot", &knots)?;
        if let Some(before) = knots.windows(2).position(|pair| pair[1] < pair[0]) {
            return Err(CurveError::DecreasingKnot { index: before + 1 });
        }
        require(
            knots[degree] < knots[points.len()],
            "knots at the curve's two ends",
            "different",
        )?;
        Ok(Self {
            degree,
            points,
            knots,
        })
    }

    /// Makes a spline on evenly spaced knots. Each span takes one unit of the parameter, starting
    /// from 0. Above degree one, the curve doesn't in general reach its first and last point.
    pub fn uniform(degree: usize, points: impl Into<Vec<P>>) -> Result<Self, CurveError> {
        Self::on_integer_knots(degree, points.into(), |knot, _| knot)
    }

    /// Like [`uniform`](Self::uniform), with the outer knots repeated so that the curve starts on
    /// its first point and ends on its last.
    #[doc(alias = "open uniform")]
    pub fn clamped(degree: usize, points: impl Into<Vec<P>>) -> Result<Self, CurveError> {
        Self::on_integer_knots(degree, points.into(), |knot, end| knot.min(end).max(0.0))
    }

    /// Makes a uniform spline that closes smoothly. A last point that repeats the first is dropped.
    #[doc(alias = "periodic")]
    pub fn closed(degree: usize, points: impl Into<Vec<P>>) -> Result<Self, CurveError> {
        let mut points = points.into();
        check_degree(degree)?;
        check_points(&points, 3)?;
        if points.first() == points.last() {
            points.pop();
        }
        Self::uniform(
            degree,
            Vec::from_iter(points.iter().cycle().take(points.len() + degree).copied()),
        )
    }

    /// Makes a spline on consecutive whole knots whose domain starts at 0. `place` may move each
    /// knot, and is given it and the end of the domain.
    fn on_integer_knots(
        degree: usize,
        points: Vec<P>,
        place: impl Fn(f64, f64) -> f64,
    ) -> Result<Self, CurveError> {
        check_degree(degree)?;
        let end = points.len() as f64 - degree as f64;
        let knots: Vec<_> = (0..=points.len() + degree)
            .map(|index| place(index as f64 - degree as f64, end))
            .collect();
        Self::new(degree, points, knots)
    }

    /// The degree.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// The control points.
    pub fn points(&self) -> &[P] {
        &self.points
    }

    /// The knots.
    pub fn knots(&self) -> &[f64] {
        &self.knots
    }

    /// Evaluates the `degree + 1` basis functions that can be nonzero at `t`, by the Cox-de Boor
    /// recurrence. Returns the index of the first one's control point, and their values.
    pub fn basis(&self, t: f64) -> (usize, Vec<f64>) {
        let span = self.span_at(t);
        let mut values = vec![1.0];
        for degree in 1..=self.degree {
            let mut carried = 0.0;
            for (index, value) in values.iter_mut().enumerate() {
                let start = self.knots[span + index + 1 - degree];
                let end = self.knots[span + index + 1];
                let rising = (t - start) / (end - start);
                (*value, carried) = (carried + (1.0 - rising) * *value, rising * *value);
            }
            values.push(carried);
        }
        (span - self.degree, values)
    }

    /// Inserts a knot at `t` by Boehm's algorithm. The curve stays the same, and gains one control
    /// point. It fails if `t` is outside the domain.
    pub fn insert_knot(&self, t: f64) -> Result<Self, CurveError> {
        require(
            self.domain().start <= t && t <= self.domain().end,
            "new knot",
            "within the curve's domain",
        )?;
        let span = self.span_at(t);
        let blend = |index: usize| {
            let start = self.knots[index];
            let end = self.knots[index + self.degree];
            lerp(
                self.points[index - 1],
                self.points[index],
                (t - start) / (end - start),
            )
        };
        let first = span + 1 - self.degree;
        let points = self.points[..first]
            .iter()
            .copied()
            .chain((first..=span).map(blend))
            .chain(self.points[span..].iter().copied());
        let knots = [&self.knots[..=span], &[t], &self.knots[span + 1..]].concat();
        Ok(Self {
            degree: self.degree,
            points: points.collect(),
            knots,
        })
    }

    /// The derivative as a spline of its own.
    #[doc(alias("deriv", "hodograph"))]
    pub fn derivative_curve(&self) -> BSpline<P::Vector> {
        let Some(degree) = self.degree.checked_sub(1) else {
            return self.map(|_| P::Vector::from_coordinates(|_| 0.0));
        };
        let difference = |index: usize| {
            let width = self.knots[index + self.degree] - self.knots[index];
            scaled_difference(
                self.points[index - 1],
                self.points[index],
                if width > 0.0 {
                    self.degree as f64 / width
                } else {
                    0.0
                },
            )
        };
        BSpline {
            degree,
            points: (1..self.points.len()).map(difference).collect(),
            knots: self.knots[1..self.knots.len() - 1].to_vec(),
        }
    }

    /// Converts each span exactly to a Bézier curve, and gives it with the parameters that it
    /// covers.
    pub fn beziers(&self) -> impl Iterator<Item = (Range<f64>, Bezier<P>)> {
        self.nonempty_spans().map(|span| {
            let start = self.knots[span];
            let end = self.knots[span + 1];
            // Bézier point `k` is the blossom with `k` arguments at the span's end, and the rest at
            // its start.
            let point =
                |ends: usize| self.blossom(span, |level| if level <= ends { end } else { start });
            (
                start..end,
                Bezier::from_valid((0..=self.degree).map(point).collect()),
            )
        })
    }

    /// Applies `map` to each control point. If the map is affine, that transforms the curve
    /// exactly.
    pub fn map<Q: ControlPoint>(&self, map: impl FnMut(P) -> Q) -> BSpline<Q> {
        self.with_points(self.points.iter().copied().map(map).collect())
    }

    /// The same curve from its end to its start, over the same domain.
    #[must_use]
    pub fn reversed(&self) -> Self {
        let points = self.points.iter().rev().copied().collect();
        Self {
            degree: self.degree,
            points,
            knots: mirrored(&self.knots, self.domain()),
        }
    }

    /// A spline with the same degree and knots, and other points. There must be as many as before.
    pub(crate) fn with_points<Q>(&self, points: Vec<Q>) -> BSpline<Q> {
        BSpline {
            degree: self.degree,
            points,
            knots: self.knots.clone(),
        }
    }

    fn nonempty_spans(&self) -> impl Iterator<Item = usize> {
        (self.degree..self.points.len()).filter(|&span| self.knots[span] < self.knots[span + 1])
    }

    /// The index of the knot that starts the span around `t`. That span is never empty. The end of
    /// the domain belongs to the last span, and a `t` outside it to the nearest.
    fn span_at(&self, t: f64) -> usize {
        let Range { start, end } = self.domain();
        self.degree
            + self.knots[self.degree + 1..self.points.len()]
                .partition_point(|&knot| knot <= t.max(start) && knot < end)
    }

    /// Evaluates a span's blossom (polar form): de Boor's algorithm, with `parameter(level)` at
    /// each level from 1 to the degree. With one `t` throughout, that is the point at `t`.
    fn blossom(&self, span: usize, parameter: impl Fn(usize) -> f64) -> P {
        let first = span - self.degree;
        let mut points = self.points[first..=span].to_vec();
        for level in 1..=self.degree {
            for index in (level..=self.degree).rev() {
                let start = self.knots[first + index];
                let end = self.knots[span + 1 + index - level];
                points[index] = lerp(
                    points[index - 1],
                    points[index],
                    (parameter(level) - start) / (end - start),
                );
            }
        }
        points[self.degree]
    }

    /// The spline cut down to the one span around `t`, so that the cost of a derivative doesn't
    /// grow with the number of points.
    pub(super) fn around(&self, t: f64) -> Self {
        let span = self.span_at(t);
        self.part(span - self.degree..span + 1)
    }

    /// The spline made of a range of the control points, and the knots that belong to them.
    fn part(&self, points: Range<usize>) -> Self {
        let knots = self.knots[points.start..=points.end + self.degree].to_vec();
        Self {
            degree: self.degree,
            points: self.points[points].to_vec(),
            knots,
        }
    }
}

impl<P: ControlPoint> Curve for BSpline<P> {
    type Point = P;

    fn domain(&self) -> Range<f64> {
        self.knots[self.degree]..self.knots[self.points.len()]
    }

    fn eval(&self, t: f64) -> P {
        self.blossom(self.span_at(t), |_| t)
    }

    fn derivative(&self, t: f64) -> P::Vector {
        self.around(t).derivative_curve().eval(t)
    }

    fn second_derivative(&self, t: f64) -> P::Vector {
        self.around(t).derivative_curve().derivative(t)
    }

    /// If `t` is at or past an end, one part is the whole curve. The other is that end as a
    /// constant curve, over one unit of the parameter.
    fn split(&self, t: f64) -> (Self, Self) {
        let Range { start, end } = self.domain();
        let still = |at: f64, knots: [f64; 2]| {
            let knots = knots
                .iter()
                .flat_map(|&knot| vec![knot; self.degree + 1])
                .collect();
            Self {
                degree: self.degree,
                points: vec![self.eval(at); self.degree + 1],
                knots,
            }
        };
        if t >= end {
            return (self.clone(), still(end, [end, end + 1.0]));
        } else if t <= start || t.is_nan() {
            return (still(start, [start - 1.0, start]), self.clone());
        }
        // Insert `t` until its multiplicity is `degree + 1`. Then no control point affects both
        // sides of it, and the lists can simply be cut.
        let present = self.knots.iter().filter(|&&knot| knot == t).count();
        let whole = (present..=self.degree).fold(self.clone(), |spline, _| {
            spline.insert_knot(t).unwrap_or(spline)
        });
        let first = whole.knots.partition_point(|&knot| knot < t);
        let after = whole.knots.partition_point(|&knot| knot <= t);
        (
            whole.part(0..first),
            whole.part(after - self.degree - 1..whole.points.len()),
        )
    }

    fn spans(&self) -> impl Iterator<Item = Span<P>> {
        self.beziers()
            .map(|(range, bezier)| Span::new(range, bezier.into()))
    }
}
