//! Approximates the offset curve of a cubic by one cubic, and proves its error.
//!
//! The offset is `c(t) + D(t)`, where the cubic `D` approximates the normals. `docs/areas.md`, "A
//! side as one cubic", derives the tests.

use kurbo::{Point, Vec2};

use super::normals::{ControlPolygon, right_of};
use crate::Cubic;

/// Returns the offset of `curve` at `radius` to its right, if one cubic is proven to be within
/// `error` of it. `normals` are the unit normals at its two ends.
pub(super) fn side(curve: &Cubic, normals: [Vec2; 2], radius: f64, error: f64) -> Option<Cubic> {
    let offsets = guess(curve, normals, radius, error)?;
    let points: [Point; 4] =
        std::array::from_fn(|index| curve.points[index] + offsets.points[index]);
    is_proven(curve, &offsets, radius, error).then_some(Cubic { points })
}

/// Fits `D` to the true normals at three parameters, by weighted least squares. The unknowns are
/// the lengths of its two handles, which lie along the end tangents. An error along the tangent
/// moves the offset curve only to second order, so it has a small weight.
fn guess(curve: &Cubic, normals: [Vec2; 2], radius: f64, error: f64) -> Option<Cubic<Vec2>> {
    let [start, end] = normals.map(|normal| normal * radius);
    let [out, back] = [normals[0].turn_90(), -normals[1].turn_90()];
    let tangential_weight = (error / (4.0 * radius)).min(1.0);
    let (mut matrix, mut right_side) = ([0.0; 3], [0.0; 2]);
    for t in [0.2, 0.5, 0.8] {
        let s = 1.0 - t;
        let [near, far] = [3.0 * t * s * s, 3.0 * t * t * s];
        let tangent = curve.derivative(t).normalize();
        let residual =
            right_of(tangent) * radius - start * (s * s * s + near) - end * (t * t * t + far);
        for (axis, weight) in [(right_of(tangent), 1.0), (tangent, tangential_weight)] {
            let [a, b] = [near * out.dot(axis), far * back.dot(axis)];
            matrix = [
                matrix[0] + weight * a * a,
                matrix[1] + weight * a * b,
                matrix[2] + weight * b * b,
            ];
            right_side = [
                right_side[0] + weight * a * residual.dot(axis),
                right_side[1] + weight * b * residual.dot(axis),
            ];
        }
    }
    // Solve the symmetric 2×2 normal equations by Cramer's rule.
    let determinant = matrix[0] * matrix[2] - matrix[1] * matrix[1];
    let first = (right_side[0] * matrix[2] - right_side[1] * matrix[1]) / determinant;
    let second = (right_side[1] * matrix[0] - right_side[0] * matrix[1]) / determinant;
    (first + second)
        .is_finite()
        .then(|| Cubic::new(start, start + out * first, end + back * second, end))
}

/// Whether `curve + offsets` passes the three tests of `docs/areas.md`. Each polynomial is bounded
/// by its Bernstein coefficients, on quarters of the curve so that the bounds are tight.
fn is_proven(curve: &Cubic, offsets: &Cubic<Vec2>, radius: f64, error: f64) -> bool {
    let mut shortest_squared = f64::INFINITY;
    let mut tangential: f64 = 0.0;
    let mut curvature: f64 = 0.0;
    let longest = radius + error;
    for (curve, offsets) in quarters(curve).iter().zip(quarters(offsets)) {
        let polygon = ControlPolygon::new(curve, 0.0);
        let velocity = curve.derivative_points();
        let [a, b, c, d] = offsets.points;
        // The Bernstein coefficients of `D·D`, of degree six.
        let squared = [
            a.dot(a),
            a.dot(b),
            0.4 * a.dot(c) + 0.6 * b.dot(b),
            0.1 * a.dot(d) + 0.9 * b.dot(c),
            0.4 * b.dot(d) + 0.6 * c.dot(c),
            c.dot(d),
            d.dot(d),
        ];
        let changes = offsets.derivative_points();
        let side_velocity = std::array::from_fn(|index| velocity[index] + changes[index]);
        // If a normal moves forward at its foot and at its tip, it does so all along.
        let sweeps_forward = |velocity| {
            product(offsets.points, velocity, Vec2::cross)
                .iter()
                .all(|&value| value >= 0.0)
        };
        if squared.iter().any(|&value| value > longest * longest)
            || !sweeps_forward(velocity)
            || !sweeps_forward(side_velocity)
        {
            return false;
        }
        shortest_squared = squared.into_iter().fold(shortest_squared, f64::min);
        // Bound the tangential part of `D`, which is `D·c′ / |c′|`. The speed is at least the
        // velocity along the chord, and a quotient of two polynomials with a positive denominator
        // lies between the quotients of their coefficients.
        let along = polygon.chord.normalize();
        let speeds = product([along; 4], velocity, Vec2::dot);
        for (dot_velocity, speed) in product(offsets.points, velocity, Vec2::dot)
            .into_iter()
            .zip(speeds)
        {
            if dot_velocity != 0.0 {
                tangential = tangential.max(if speed > 0.0 {
                    dot_velocity.abs() / speed
                } else {
                    f64::INFINITY
                });
            }
        }
        curvature = curvature.max(polygon.max_curvature());
    }
    // The third test: no tip is too near the path, even where the path bends towards it.
    let denominator = 1.0 - curvature * longest;
    let across = (shortest_squared - tangential * tangential).sqrt();
    denominator > 0.0
        && across - tangential * tangential * curvature / (2.0 * denominator) >= radius - error
}

fn quarters<P: crate::ControlPoint>(cubic: &Cubic<P>) -> [Cubic<P>; 4] {
    let (before, after) = cubic.split(0.5);
    let ((first, second), (third, fourth)) = (before.split(0.5), after.split(0.5));
    [first, second, third, fourth]
}

/// The Bernstein coefficients of the product of a cubic and a quadratic. `times` is the dot or the
/// cross product.
#[inline]
fn product(
    [a, b, c, d]: [Vec2; 4],
    [u, v, w]: [Vec2; 3],
    times: impl Fn(Vec2, Vec2) -> f64,
) -> [f64; 6] {
    [
        times(a, u),
        0.6 * times(b, u) + 0.4 * times(a, v),
        0.3 * times(c, u) + 0.6 * times(b, v) + 0.1 * times(a, w),
        0.1 * times(d, u) + 0.6 * times(c, v) + 0.3 * times(b, w),
        0.4 * times(d, v) + 0.6 * times(c, w),
        times(d, w),
    ]
}
