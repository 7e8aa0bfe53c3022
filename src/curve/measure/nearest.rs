//! Finds the point of a curve that is nearest to a target. It is an end of a span, or a root of
//! `(c(t) - target)·c′(t)`, where the line to the target is perpendicular to the tangent.

use kurbo::Point;

use crate::curve::bezier::bernstein::{self, isolate};
use crate::curve::point::{distance, dot, scaled_difference};
use crate::curve::{ControlPoint, Cubic, Span};

/// The point of a curve that is nearest to another point.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Nearest<P = Point> {
    /// Its parameter.
    pub t: f64,
    /// Its position.
    pub point: P,
    /// Its distance from the other point.
    pub distance: f64,
}

/// Finds the nearest point on any of the spans. With no spans, the distance is infinite.
pub(in crate::curve) fn on_spans<P: ControlPoint>(
    spans: impl Iterator<Item = Span<P>>,
    target: P,
) -> Nearest<P> {
    let mut best = Nearest {
        t: 0.0,
        point: P::from_coordinates(|_| f64::NAN),
        distance: f64::INFINITY,
    };
    for span in spans {
        // Skip a span if the ball around its start that holds it is further than the best so far.
        if distance(span.bezier.start(), target) - span.bezier.size() > best.distance {
            continue;
        }
        let mut consider = |local: f64, is_minimum: bool| {
            let point = span.bezier.eval(local);
            if is_minimum && distance(point, target) < best.distance {
                best = Nearest {
                    t: span.parameter(local),
                    point,
                    distance: distance(point, target),
                };
            }
        };
        consider(0.0, true);
        consider(1.0, true);
        // The distance has a minimum where this polynomial rises through zero.
        isolate(
            bernstein::dot(&span.polynomials(target).0, &span.velocity()),
            0.0,
            1.0,
            &mut consider,
        );
    }
    best
}

/// The fast path of [`on_spans`] for one cubic, which needs no allocation.
pub(in crate::curve) fn on_cubic<P: ControlPoint>(cubic: &Cubic<P>, target: P) -> Nearest<P> {
    let [a, b, c, d] = cubic
        .points
        .map(|point| scaled_difference(target, point, 1.0));
    let [u, v, w] = cubic.derivative_points();
    // The Bernstein coefficients of the quintic `(c(t) - target)·c′(t)`.
    let slope = [
        dot(a, u),
        0.6 * dot(b, u) + 0.4 * dot(a, v),
        0.3 * dot(c, u) + 0.6 * dot(b, v) + 0.1 * dot(a, w),
        0.1 * dot(d, u) + 0.6 * dot(c, v) + 0.3 * dot(b, w),
        0.4 * dot(d, v) + 0.6 * dot(c, w),
        dot(d, w),
    ];
    let mut best = if dot(a, a) <= dot(d, d) {
        (0.0, cubic.start(), dot(a, a))
    } else {
        (1.0, cubic.end(), dot(d, d))
    };
    isolate(slope, 0.0, 1.0, &mut |t, is_minimum| {
        let point = cubic.eval(t);
        let offset = scaled_difference(target, point, 1.0);
        if is_minimum && dot(offset, offset) < best.2 {
            best = (t, point, dot(offset, offset));
        }
    });
    Nearest {
        t: best.0,
        point: best.1,
        distance: best.2.sqrt(),
    }
}
