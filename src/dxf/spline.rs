//! Converts splines to paths.
//!
//! Polynomial spans up to degree three and arcs of ellipses stay exact. Other spans are
//! approximated by cubics, with the `to_outline` methods of the crate's own curves.

use kurbo::{Point, Vec2};

use super::space::{Space, frame, triple, unit};
use crate::curve::point::bounds_of;
use crate::{
    BSpline, Cubic, CubicSpline, Curve, CurveError, EllipticalArc, Nurbs, Outline, PlaneCurve,
    Point3, RationalBezier, Spacing, Vec3,
};

/// The tolerance for approximated spans, as a fraction of the size of the control polygon.
const RELATIVE_TOLERANCE: f64 = 1e-7;
/// The tolerance in millimetres, where that is finer.
const TOLERANCE_MM: f64 = 1e-4;

/// The data of a `SPLINE`, or of a spline edge of a hatch. Its fit points are used only if it has
/// no control points.
#[derive(Default)]
pub(super) struct Spline {
    pub degree: usize,
    pub is_closed: bool,
    pub knots: Vec<f64>,
    pub weights: Vec<f64>,
    pub control_points: Vec<Point3>,
    pub fit_points: Vec<Point3>,
    pub tangents: [Option<Point3>; 2],
}

impl Spline {
    /// Returns the path in the view, and a bound on its distance from the spline. One unit of the
    /// view is `scale` millimetres.
    pub fn outline(&self, space: &Space, scale: f64) -> Result<(Outline, f64), CurveError> {
        if self.control_points.is_empty() {
            return Ok((self.through_fit_points(space)?, 0.0));
        }
        // Splines are invariant under affine maps, so the control points are mapped first, and the
        // tolerance holds at the final scale.
        let points = Vec::from_iter(self.control_points.iter().map(|&point| space.point(point)));
        let bounds = bounds_of(&points).unwrap_or_default();
        // Rounding limits the tolerance for a spline that lies far from the origin.
        let finest = 1e-12 * bounds.union_pt(Point::ZERO).size().max_side();
        let tolerance = (RELATIVE_TOLERANCE * bounds.size().max_side())
            .min(TOLERANCE_MM / scale)
            .max(finest)
            .max(f64::MIN_POSITIVE);
        let plain = match (
            self.knots.is_empty(),
            self.is_closed && self.weights.is_empty(),
        ) {
            (false, _) => BSpline::new(self.degree, points, self.knots.clone())?,
            (true, true) => BSpline::closed(self.degree, points)?,
            (true, false) => BSpline::clamped(self.degree, points)?,
        };
        // Equal weights cancel, and leave a polynomial spline.
        if self.weights.windows(2).all(|pair| pair[0] == pair[1]) {
            return Ok((
                plain.to_outline(tolerance)?,
                if self.degree > 3 { tolerance } else { 0.0 },
            ));
        }
        let mut outline = Outline::new();
        let mut deviation = 0.0;
        for span in Nurbs::new(&plain, &self.weights)?.spans() {
            if outline.is_empty()
                || outline
                    .open_end()
                    .is_some_and(|end| end.distance(span.bezier.start()) > tolerance)
            {
                outline.move_to(span.bezier.start());
            }
            match conic(&span.bezier) {
                Some(arc) => outline.draw_on(arc.into()),
                None => {
                    span.bezier
                        .to_outline(tolerance)?
                        .segments()
                        .for_each(|segment| outline.draw_on(segment));
                    deviation = tolerance;
                }
            }
        }
        Ok((outline, deviation))
    }

    /// Interpolates the fit points by a cubic spline with chord-length parameters. It is clamped if
    /// both end tangents are given, or else periodic if it is closed, or else natural.
    fn through_fit_points(&self, space: &Space) -> Result<Outline, CurveError> {
        let mut points = self.fit_points.clone();
        points.dedup();
        let [start, end] = self
            .tangents
            .map(|tangent| unit(triple(tangent?)).map(|[x, y, z]| Vec3::new(x, y, z)));
        let spline = match start.zip(end) {
            Some(tangents) => CubicSpline::clamped(&points, tangents.into(), Spacing::Chordal)?,
            None if self.is_closed && points.len() > 2 => {
                let is_repeated = points.first() == points.last();
                CubicSpline::periodic(
                    &points[..points.len() - usize::from(is_repeated)],
                    Spacing::Chordal,
                )?
            }
            None => CubicSpline::natural(&points, Spacing::Chordal)?,
        };
        let mut outline = Outline::new();
        spline.pieces().iter().for_each(|piece| {
            outline.push_segment(
                Cubic {
                    points: piece.points.map(|point| space.point(point)),
                }
                .into(),
            )
        });
        Ok(outline)
    }
}

/// Converts a rational quadratic to the elliptical arc that it is, if it is one.
///
/// Divide the middle weight by the geometric mean of the end weights. If the result is under 1, the
/// span is an affine image of a circular arc, and the result is the cosine of half that arc's
/// sweep. Values very near 0 or 1 give `None` too.
fn conic(span: &RationalBezier) -> Option<EllipticalArc> {
    let [start, apex, end] = Vec::from_iter(span.points()).try_into().ok()?;
    let [first, middle, last] = Vec::from_iter(span.weights()).try_into().ok()?;
    let cos = Some(middle / (first * last).sqrt()).filter(|cos| (1e-3..0.999_999).contains(cos))?;
    let sin = (1.0 - cos * cos).sqrt();
    // `image` maps the unit circle's arc that is symmetric about the x axis to the span.
    let towards_middle = (apex - start.midpoint(end)) * (cos / (sin * sin));
    let image = frame(
        towards_middle,
        (end - start) / (2.0 * sin),
        start.midpoint(end) - towards_middle * cos,
    );
    let arc = EllipticalArc::around(
        Point::new(cos, -sin),
        Point::new(cos, sin),
        Vec2::new(cos, -sin),
        2.0 * sin.atan2(cos),
    );
    Some((image * arc).with_ends(start, end))
}
