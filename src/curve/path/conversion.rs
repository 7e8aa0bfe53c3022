//! Converts any curve to a path, and cubics to quadratics.
//!
//! Each approximation is proven in the same way: its difference from the original is itself a
//! Bézier curve, which stays in the convex hull of its control points.

use kurbo::{Line, Point};

use crate::curve::bezier::bernstein::{combined, product};
use crate::curve::error::check_tolerance;
use crate::curve::point::{coincide, distance, lerp};
use crate::curve::traits::balanced_spans;
use crate::curve::{
    ControlPoint, Cubic, Curve, CurveError, Hermite, Outline, Quadratic, RationalBezier, Segment,
    Span,
};

/// The most pieces that one span may become, which is far more than `f64` can make use of.
const MAX_PIECES: usize = 1 << 16;
const TOO_FINE: CurveError = CurveError::TooFine {
    what: "pieces for one curve",
    limit: MAX_PIECES,
};

/// Implements [`PlaneCurve::to_outline`](crate::PlaneCurve::to_outline). A gap between two spans
/// starts a new subpath.
pub(in crate::curve) fn to_outline(
    curve: &impl Curve<Point = Point>,
    tolerance: f64,
) -> Result<Outline, CurveError> {
    check_tolerance(tolerance)?;
    let mut outline = Outline::new();
    // The start of the current subpath, and the end of the last span.
    let mut ends: Option<(Point, Point)> = None;
    let mut size = 0.0;
    let mut spans = balanced_spans(curve).peekable();
    while let Some(Span { bezier, .. }) = spans.next() {
        size = bezier.size().max(size);
        let start = match ends {
            Some((start, end)) if coincide(end, bezier.start(), size) => start,
            _ => {
                outline.move_to(bezier.start());
                bezier.start()
            }
        };
        ends = Some((start, bezier.end()));
        let goes_on = spans
            .peek()
            .is_some_and(|next| coincide(bezier.end(), next.bezier.start(), size));
        let closes = !goes_on && coincide(start, bezier.end(), size);
        // A closed curve ends on its very start, so that closing it adds no line.
        let mut draw = |segment: Segment, is_last: bool| {
            outline.draw_on(if is_last && closes {
                ending_at(segment, start)
            } else {
                segment
            })
        };
        match bezier
            .to_polynomial()
            .as_ref()
            .map(|polynomial| polynomial.points())
        {
            Some(&[a]) => draw(Line::new(a, a).into(), true),
            Some(&[a, b]) => draw(Line::new(a, b).into(), true),
            Some(&[a, b, c]) => draw(Quadratic::new(a, b, c).into(), true),
            Some(&[a, b, c, d]) => draw(Cubic::new(a, b, c, d).into(), true),
            _ => approximate(bezier, tolerance, &mut draw)?,
        }
        if closes {
            outline.close();
        }
    }
    Ok(outline)
}

/// Moves a segment's end point. Arcs, which spans never give, are left alone.
fn ending_at(mut segment: Segment, end: Point) -> Segment {
    match &mut segment {
        Segment::Line(line) => line.p1 = end,
        Segment::Quadratic(curve) => curve.points[2] = end,
        Segment::Cubic(curve) => curve.points[3] = end,
        Segment::Arc(_) => {}
    }
    segment
}

/// Approximates a curve by cubic Hermite interpolation, halving it until each part is within
/// `tolerance`. `draw` gets each cubic in order, and whether it is the last.
fn approximate(
    bezier: RationalBezier,
    tolerance: f64,
    draw: &mut impl FnMut(Segment, bool),
) -> Result<(), CurveError> {
    let mut pending = vec![(bezier, 0)];
    for _ in 0..2 * MAX_PIECES {
        let Some((part, depth)) = pending.pop() else {
            return Ok(());
        };
        let cubic = Cubic::from(Hermite::new(
            part.start(),
            part.end(),
            part.derivative(0.0),
            part.derivative(1.0),
        ));
        if distance_bound(&part, &cubic) <= tolerance {
            draw(cubic.into(), pending.is_empty());
        } else if depth < 60 {
            let (before, after) = part.split(0.5);
            pending.extend([(after, depth + 1), (before, depth + 1)]);
        } else {
            break;
        }
    }
    Err(TOO_FINE)
}

/// Bounds the distance between a rational curve `X / W` and a cubic `C` at equal parameters. The
/// difference `(X - W·C) / W` is a rational Bézier curve with positive weights, so it is no longer
/// than its longest control vector.
fn distance_bound(part: &RationalBezier, cubic: &Cubic) -> f64 {
    let weights: Vec<_> = part.weights().collect();
    let [x, y] = [0, 1].map(|axis| {
        let origin = part.start().coordinate(axis);
        let own: Vec<_> = part
            .points()
            .zip(&weights)
            .map(|(point, weight)| (point.coordinate(axis) - origin) * weight)
            .collect();
        // Multiplying by the cubic that is constantly 1 raises the degree to match.
        combined(
            product(&own, &[1.0; 4]),
            &product(
                &weights,
                &cubic.points.map(|point| point.coordinate(axis) - origin),
            ),
            -1.0,
        )
    });
    let distances = x
        .iter()
        .zip(&y)
        .zip(product(&weights, &[1.0; 4]))
        .map(|((x, y), weight)| x.hypot(*y) / weight);
    distances.max_by(f64::total_cmp).unwrap_or(0.0)
}

impl<P: ControlPoint> Cubic<P> {
    /// Approximates the cubic by a quadratic spline that is within `tolerance` of it at every `t`.
    ///
    /// The spline keeps the cubic's ends and its directions there. Each inner joint lies midway
    /// between two handles, as TrueType's implied points do. The cubic is cut into more and more
    /// equal parts until the spline fits, as in fontTools' cu2qu.
    ///
    /// It fails if the tolerance is not finite and positive, or needs more than 65,536 parts.
    #[doc(alias("to_quads", "approx_spline", "cu2qu", "for_each_quadratic_bezier"))]
    pub fn to_quadratics(&self, tolerance: f64) -> Result<Vec<Quadratic<P>>, CurveError> {
        check_tolerance(tolerance)?;
        let mut count = 1;
        while count <= MAX_PIECES {
            let part = |index: usize| {
                self.subrange(index as f64 / count as f64..(index + 1) as f64 / count as f64)
            };
            // Each end of a part suggests a handle, at 1.5 times the length of its own. The blend
            // goes from the start's suggestion in the first part to the end's in the last.
            let handle = |index: usize| {
                let [a, b, c, d] = part(index).points;
                if count == 1 {
                    self.single_handle()
                } else {
                    lerp(
                        lerp(a, b, 1.5),
                        lerp(d, c, 1.5),
                        index as f64 / (count - 1) as f64,
                    )
                }
            };
            let joint = |index: usize| match index {
                0 => self.start(),
                _ if index == count => self.end(),
                _ => lerp(handle(index - 1), handle(index), 0.5),
            };
            let quadratic = |index| Quadratic::new(joint(index), handle(index), joint(index + 1));
            if (0..count)
                .all(|index| stay_within(&quadratic(index).elevate(), &part(index), tolerance, 3))
            {
                return Ok((0..count).map(quadratic).collect());
            }
            count += 1 + count / 16;
        }
        Err(TOO_FINE)
    }

    /// The handle for a single quadratic: the point of the start tangent that is nearest to the end
    /// tangent, which in the plane is their crossing. If they are parallel or meet behind the
    /// start, it is the first handle at 1.5 times its length.
    fn single_handle(&self) -> P {
        use crate::curve::point::{dot, scaled_difference};
        let [a, b, c, d] = self.points;
        let u = scaled_difference(a, b, 1.0);
        let v = scaled_difference(d, c, 1.0);
        let gap = scaled_difference(a, d, 1.0);
        let determinant = dot(u, u) * dot(v, v) - dot(u, v).powi(2);
        let along = (dot(gap, u) * dot(v, v) - dot(gap, v) * dot(u, v)) / determinant;
        lerp(
            a,
            b,
            if determinant > 1e-12 * dot(u, u) * dot(v, v) && along > 0.0 {
                along
            } else {
                1.5
            },
        )
    }
}

/// Whether two cubics are proven to be within `tolerance` at every `t`. They are if all their
/// control points are. If only the handles fail, the halves are tried, up to `depth` times.
fn stay_within<P: ControlPoint>(a: &Cubic<P>, b: &Cubic<P>, tolerance: f64, depth: u32) -> bool {
    let near = |index: usize| distance(a.points[index], b.points[index]) <= tolerance;
    let by_halves = || {
        let a = a.split(0.5);
        let b = b.split(0.5);
        stay_within(&a.0, &b.0, tolerance, depth - 1)
            && stay_within(&a.1, &b.1, tolerance, depth - 1)
    };
    near(0) && near(3) && ((near(1) && near(2)) || (depth > 0 && by_halves()))
}

impl Outline {
    /// Converts the path to lines and quadratics within `tolerance`, by [`Cubic::to_quadratics`].
    /// Arcs become cubics first, which takes a tenth of the tolerance.
    #[doc(alias("to_quads", "cu2qu"))]
    pub fn to_quadratics(&self, tolerance: f64) -> Result<Self, CurveError> {
        check_tolerance(tolerance)?;
        let mut outcome = Ok(());
        let outline = self.map_segments(|segment, outline| {
            let mut draw = |cubic: Cubic, tolerance| match cubic.to_quadratics(tolerance) {
                Ok(quadratics) => quadratics
                    .into_iter()
                    .for_each(|quadratic| outline.draw_on(quadratic.into())),
                Err(error) => outcome = Err(error),
            };
            match segment {
                Segment::Cubic(cubic) => draw(cubic, tolerance),
                Segment::Arc(arc) => arc
                    .to_cubics(tolerance * 0.1)
                    .for_each(|cubic| draw(cubic, tolerance * 0.9)),
                _ => outline.draw_on(segment),
            }
        });
        outcome.map(|()| outline)
    }
}
