//! Interpolating cubic splines. Each kind chooses a tangent at every point, and then joins the
//! points by Hermite cubics.

use kurbo::Point;

use crate::curve::error::{check_count, check_finite, check_points, require};
use crate::curve::point::{distance, lerp, moved, scaled, scaled_difference};
use crate::curve::{ControlPoint, Cubic, CurveError, Hermite, Piecewise};

/// A chain of cubics through points. With uniform spacing, each span takes one unit of the
/// parameter.
///
/// A closed spline returns to its first point, whether or not the points repeat it.
///
/// ```
/// use loftsman::{CubicSpline, Curve, Spacing, kurbo::Point};
///
/// let points = [(0.0, 0.0), (10.0, 8.0), (20.0, 0.0), (30.0, 5.0)].map(Point::from);
/// let strip = CubicSpline::natural(&points, Spacing::Uniform)?;
/// assert_eq!(strip.eval(2.0), points[2]);
/// assert!(strip.second_derivative(0.0).hypot() < 1e-12);
/// # Ok::<(), loftsman::CurveError>(())
/// ```
pub type CubicSpline<P = Point> = Piecewise<Cubic<P>>;

/// How much of the parameter each span takes. Unless it is uniform, a point that repeats at once
/// counts once.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli-core", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Spacing {
    /// One unit.
    #[default]
    Uniform,
    /// The square root of the distance between its ends, which keeps a Catmull-Rom span free of
    /// loops and cusps.
    Centripetal,
    /// The distance between its ends.
    Chordal,
}

/// What a spline with local tangents does at its first and last point.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ends {
    /// It passes through all points, and starts and ends with no curvature.
    #[default]
    Open,
    /// The first and last point only steer; it spans the inner ones.
    Inner,
    /// It returns smoothly to the first point.
    Closed,
}

impl<P: ControlPoint> Piecewise<Cubic<P>> {
    /// Makes the Hermite spline through `points`, with one derivative for each. It is C¹, and
    /// moving a point changes two spans.
    pub fn hermite(points: &[P], tangents: &[P::Vector], closed: bool) -> Result<Self, CurveError> {
        check_count("tangents", points.len(), tangents.len())?;
        check_finite("tangent", tangents)?;
        Chain::new(points, Spacing::Uniform, closed, 2)?.with_tangents(|index| tangents[index])
    }

    /// Makes a Catmull-Rom spline: each tangent is that of the parabola through a point and its
    /// neighbours. It is C¹, and moving a point changes four spans.
    pub fn catmull_rom(points: &[P], spacing: Spacing, ends: Ends) -> Result<Self, CurveError> {
        Self::local(points, spacing, ends, Chain::parabola_tangent)
    }

    /// The uniform Catmull-Rom spline with its tangents shortened by `tension`: 0 leaves them, 1
    /// gives a polyline.
    pub fn cardinal(points: &[P], tension: f64, ends: Ends) -> Result<Self, CurveError> {
        require(tension.is_finite(), "tension", "finite")?;
        Self::local(points, Spacing::Uniform, ends, |chain, index| {
            scaled(chain.parabola_tangent(index), 1.0 - tension)
        })
    }

    /// A C¹ spline that never overshoots: between two points, each coordinate moves one way only.
    #[doc(alias = "pchip")]
    pub fn monotone(points: &[P], ends: Ends) -> Result<Self, CurveError> {
        // The harmonic mean of two slopes is at most twice the smaller, within Fritsch and
        // Carlson's limit of three.
        Self::local(points, Spacing::Uniform, ends, |chain, index| {
            let before = chain.slope(chain.previous(index));
            let after = chain.slope(index);
            P::Vector::from_coordinates(|axis| {
                let a = before.coordinate(axis);
                let b = after.coordinate(axis);
                if a * b > 0.0 {
                    2.0 / (a.recip() + b.recip())
                } else {
                    0.0
                }
            })
        })
    }

    /// Makes the natural spline: it is C², and its second derivative is zero at both ends. Moving a
    /// point changes every span.
    pub fn natural(points: &[P], spacing: Spacing) -> Result<Self, CurveError> {
        Chain::new(points, spacing, false, 2)?.solve_c2(None)
    }

    /// The C² spline with these derivatives at its start and its end.
    pub fn clamped(
        points: &[P],
        end_tangents: [P::Vector; 2],
        spacing: Spacing,
    ) -> Result<Self, CurveError> {
        check_finite("tangent", &end_tangents)?;
        Chain::new(points, spacing, false, 2)?.solve_c2(Some(end_tangents))
    }

    /// The closed spline that is C² all the way round.
    pub fn periodic(points: &[P], spacing: Spacing) -> Result<Self, CurveError> {
        Chain::new(points, spacing, true, 3)?.solve_c2(None)
    }

    /// Makes a spline whose tangents each depend on a point's neighbours only. `rule` gives the
    /// tangent at a point that has two.
    fn local(
        points: &[P],
        spacing: Spacing,
        ends: Ends,
        rule: impl Fn(&Chain<P>, usize) -> P::Vector,
    ) -> Result<Self, CurveError> {
        let needed = match ends {
            Ends::Open => 2,
            Ends::Closed => 3,
            Ends::Inner => 4,
        };
        let mut chain = Chain::new(points, spacing, ends == Ends::Closed, needed)?;
        let last = chain.points.len() - 1;
        let mut tangents: Vec<_> = match ends {
            Ends::Closed => (0..=last).map(|index| rule(&chain, index)).collect(),
            _ => (1..last).map(|index| rule(&chain, index)).collect(),
        };
        if ends == Ends::Inner {
            chain = Chain {
                points: chain.points[1..last].to_vec(),
                widths: chain.widths[1..last - 1].to_vec(),
            };
        } else if ends == Ends::Open {
            // A span has no curvature at one end if its tangent there is (3·slope - the other
            // tangent) / 2.
            let relaxed = |slope, other: Option<&P::Vector>| {
                other.map_or(slope, |&other| lerp(other, slope, 1.5))
            };
            let first = relaxed(chain.slope(0), tangents.first());
            let end = relaxed(chain.slope(last - 1), tangents.last());
            tangents.insert(0, first);
            tangents.push(end);
        }
        chain.with_tangents(|index| tangents[index])
    }
}

/// The points to interpolate, and the knot interval from each to the next. A closed chain has as
/// many intervals as points, and an open one has one fewer.
struct Chain<P> {
    points: Vec<P>,
    widths: Vec<f64>,
}

impl<P: ControlPoint> Chain<P> {
    fn new(given: &[P], spacing: Spacing, closed: bool, needed: usize) -> Result<Self, CurveError> {
        check_points(given, needed)?;
        let mut points = given.to_vec();
        // A repeated point would give an interval of no width.
        if spacing != Spacing::Uniform {
            points.dedup();
        }
        if closed && points.first() == points.last() {
            points.pop();
        }
        // If dropping repeats leaves too few points, keep them all. Their intervals get a width of
        // 1.
        if points.len() < needed {
            points = given.to_vec();
        }
        let width = |index: usize| {
            let gap = distance(points[index], points[(index + 1) % points.len()]);
            match spacing {
                Spacing::Centripetal if gap.is_normal() => gap.sqrt(),
                Spacing::Chordal if gap.is_normal() => gap,
                _ => 1.0,
            }
        };
        Ok(Self {
            widths: (0..points.len() - usize::from(!closed))
                .map(width)
                .collect(),
            points,
        })
    }

    fn next(&self, index: usize) -> usize {
        (index + 1) % self.points.len()
    }

    fn previous(&self, index: usize) -> usize {
        index.checked_sub(1).unwrap_or(self.points.len() - 1)
    }

    /// The divided difference from point `index` to the next.
    fn slope(&self, index: usize) -> P::Vector {
        scaled_difference(
            self.points[index],
            self.points[self.next(index)],
            self.widths[index].recip(),
        )
    }

    /// The interval before a point, as a fraction of the two intervals around it.
    fn fraction_before(&self, index: usize) -> f64 {
        let before = self.widths[self.previous(index)];
        before / (before + self.widths[index])
    }

    /// The derivative at a point of the parabola through it and its neighbours (Bessel's tangent).
    fn parabola_tangent(&self, index: usize) -> P::Vector {
        lerp(
            self.slope(self.previous(index)),
            self.slope(index),
            self.fraction_before(index),
        )
    }

    /// Builds the spline from each point's derivative by the whole spline's parameter.
    fn with_tangents(
        &self,
        tangent: impl Fn(usize) -> P::Vector,
    ) -> Result<CubicSpline<P>, CurveError> {
        let piece = |(index, &width): (usize, &f64)| {
            let next = self.next(index);
            Hermite::new(
                self.points[index],
                self.points[next],
                scaled(tangent(index), width),
                scaled(tangent(next), width),
            )
            .into()
        };
        let ends = self.widths.iter().scan(0.0, |knot, width| {
            *knot += width;
            Some(*knot)
        });
        Piecewise::with_knots(
            self.widths.iter().enumerate().map(piece).collect(),
            std::iter::once(0.0).chain(ends).collect(),
        )
    }

    /// Solves for the tangents `m` that make the spline C². An open chain takes `end_tangents`, or
    /// else has natural ends.
    ///
    /// The second derivatives agree at point `i` if `(1 - s)·mᵢ₋₁ + 2·mᵢ + s·mᵢ₊₁ = 3·p`, where `s`
    /// is [`fraction_before`](Self::fraction_before) and `p` is
    /// [`parabola_tangent`](Self::parabola_tangent).
    fn solve_c2(&self, end_tangents: Option<[P::Vector; 2]>) -> Result<CubicSpline<P>, CurveError> {
        let last = self.points.len() - 1;
        let inner = |index| {
            (
                [
                    1.0 - self.fraction_before(index),
                    self.fraction_before(index),
                ],
                scaled(self.parabola_tangent(index), 3.0),
            )
        };
        let tangents = if self.widths.len() == last {
            solve_tridiagonal(last + 1, |index| match end_tangents {
                _ if 0 < index && index < last => inner(index),
                Some(given) => ([0.0; 2], scaled(given[index.min(1)], 2.0)),
                None => ([1.0; 2], scaled(self.slope(index.min(last - 1)), 3.0)),
            })
        } else {
            // A closed chain gives a cyclic system. With the last tangent `m` taken as known, the
            // rest is tridiagonal, and its solution is `base + influence·m`. The last equation then
            // gives `m`.
            let base = solve_tridiagonal(last, inner);
            let influence = solve_tridiagonal(last, |index| {
                let [left, right] = inner(index).0;
                (
                    [left, right],
                    -left * f64::from(index == 0) - right * f64::from(index == last - 1),
                )
            });
            let ([left, right], target) = inner(last);
            let rest = moved(moved(target, base[last - 1], -left), base[0], -right);
            let closing = scaled(
                rest,
                (2.0 + left * influence[last - 1] + right * influence[0]).recip(),
            );
            base.iter()
                .zip(influence)
                .map(|(&base, influence)| moved(base, closing, influence))
                .chain([closing])
                .collect()
        };
        self.with_tangents(|index| tangents[index])
    }
}

/// Solves `left·xᵢ₋₁ + 2·xᵢ + right·xᵢ₊₁ = target` by the Thomas algorithm, which is stable because
/// the diagonal dominates. `row` gives `([left, right], target)` for each index.
fn solve_tridiagonal<V: ControlPoint<Vector = V>>(
    count: usize,
    row: impl Fn(usize) -> ([f64; 2], V),
) -> Vec<V> {
    let mut uppers = Vec::with_capacity(count);
    let mut solution = Vec::with_capacity(count);
    let mut above = (0.0, V::from_coordinates(|_| 0.0));
    for index in 0..count {
        let ([left, right], target) = row(index);
        let pivot = (2.0 - left * above.0).recip();
        above = (right * pivot, scaled(moved(target, above.1, -left), pivot));
        uppers.push(above.0);
        solution.push(above.1);
    }
    for index in (0..count - 1).rev() {
        solution[index] = moved(solution[index], solution[index + 1], -uppers[index]);
    }
    solution
}
