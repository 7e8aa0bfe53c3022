//! Signed areas, by Green's theorem.

use kurbo::Point;

use super::quadrature::integrate;
use crate::curve::point::norm;
use crate::curve::{Cubic, Outline, Segment, Span, Subpath};

/// The signed area of a curve, by integrating `p × p′ / 2` numerically. Points are measured from
/// the curve's start, so the line that closes the curve adds nothing.
pub(in crate::curve) fn of_spans(spans: impl Iterator<Item = Span>) -> f64 {
    let mut origin = None;
    let mut twice = 0.0;
    for span in spans {
        let origin = *origin.get_or_insert(span.bezier.start());
        let bezier = span.bezier.map(|point| (point - origin).to_point());
        let accuracy = 1e-12 * (bezier.size() + norm(bezier.start())).powi(2);
        let swept = |t| bezier.eval(t).to_vec2().cross(bezier.derivative(t));
        integrate(&swept, 0.0, 1.0, accuracy, 0, &mut |_, part| twice += part);
    }
    twice / 2.0
}

impl Segment {
    /// Twice the signed area between the segment and `origin`, in closed form: the triangle on the
    /// chord, plus the area between the chord and the curve.
    pub(crate) fn swept(&self, origin: Point) -> f64 {
        let start = self.start();
        let end = self.end();
        let chord = end - start;
        let bulge = match self {
            Self::Line(_) => 0.0,
            Self::Quadratic(curve) => (curve.points[1] - start).cross(chord) * 2.0 / 3.0,
            Self::Cubic(Cubic {
                points: [_, first, second, _],
            }) => {
                let first = *first - start;
                let second = *second - start;
                0.3 * (first.cross(second) + first.cross(chord)) + 0.6 * second.cross(chord)
            }
            Self::Arc(arc) => {
                arc.semi_diameters()[0].cross(arc.semi_diameters()[1])
                    * (arc.sweep() - arc.sweep().sin())
            }
        };
        (start - origin).cross(chord) + bulge
    }
}

impl Subpath<'_> {
    /// The area inside it, as if it were closed: positive if it runs from +x towards +y.
    pub fn signed_area(&self) -> f64 {
        self.segments()
            .fold(0.0, |sum, segment| sum + segment.swept(self.start()))
            / 2.0
    }
}

impl Outline {
    /// The sum of its subpaths' [signed areas](Subpath::signed_area).
    #[doc(alias = "area")]
    pub fn signed_area(&self) -> f64 {
        self.subpaths()
            .fold(0.0, |sum, subpath| sum + subpath.signed_area())
    }
}
