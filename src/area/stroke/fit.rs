//! Approximates both offset curves of a cubic by one cubic each, and proves their error.
//!
//! The offsets are `c(t) ± r·D(t)`, where the cubic `D` approximates the unit normals on the right.
//! `docs/areas.md`, "A side as one cubic", derives the tests.

use fearless_simd::{Level, dispatch, f64x4, prelude::*};
use kurbo::Vec2;

use super::lanes::{Vec2x4, greatest, larger, smaller, sum};

/// Stands for a speed of zero as a divisor, so that zero over zero is zero.
const NO_SPEED: f64 = 1e-150;
const NO_SPEED_CUBED: f64 = 1e-240;

/// What is to be fitted.
pub(super) struct Problem {
    /// The legs of the cubic's control polygon.
    pub legs: [Vec2; 3],
    /// The unit normals at its ends, which are the ends of `D`.
    pub normals: [Vec2; 2],
    pub radius: f64,
    /// The allowed error, as a fraction of the radius.
    pub error: f64,
}

impl Problem {
    /// Takes the circular arc between the end normals for `D`, and returns its inner control points
    /// if a test in closed form proves both sides. That is enough for most gentle curves. A cubic
    /// that is straight to within `rounding` is refused, since its sides are lines.
    #[inline(always)]
    pub fn circular(&self, rounding: f64) -> Option<[Vec2; 2]> {
        let [u, v, w] = self.legs;
        let [start, end] = self.normals;
        let cosine = start.dot(end);
        // The constants below hold for turns of up to 100°. A leg that is short for the turn would
        // fail the tests, and is found here before any root is taken.
        let shortest = smaller(smaller(u.hypot2(), v.hypot2()), w.hypot2());
        if (cosine < -0.17) | (shortest <= self.radius * self.radius * (1.0 - cosine)) {
            return None;
        }
        // The cosine of half the turn, and the tangent of a quarter of it.
        let half_cosine = (0.5 + 0.5 * cosine).sqrt();
        let scale = (2.0 * half_cosine * (1.0 + half_cosine)).recip();
        let tangent = start.cross(end) * scale;
        let handle = 4.0 / 3.0 * tangent;
        // A third of the velocity along the bisector of the end tangents.
        let bisector = (start + end).turn_90() * (scale * (1.0 + half_cosine));
        let speeds = [u.dot(bisector), v.dot(bisector), w.dot(bisector)];
        let speed = smaller(smaller(speeds[0], speeds[1]), speeds[2]);
        let bending = larger(
            larger(u.cross(v).abs(), v.cross(w).abs()),
            0.5 * u.cross(w).abs(),
        );
        let sweeps_forward = speed > 1.5 * self.radius * handle.abs();
        if !sweeps_forward || bending <= rounding * (speeds[0] + speeds[1] + speeds[2]) {
            return None;
        }
        let points = self.control_points([handle; 2]);
        let [a, b, c, d] = points;
        // The Bernstein coefficients of `D·c′ / 3`.
        let tangential = [
            a.dot(u),
            0.6 * b.dot(u) + 0.4 * a.dot(v),
            0.3 * c.dot(u) + 0.6 * b.dot(v) + 0.1 * a.dot(w),
            0.1 * d.dot(u) + 0.6 * c.dot(v) + 0.3 * b.dot(w),
            0.4 * d.dot(v) + 0.6 * c.dot(w),
            d.dot(w),
        ]
        .into_iter()
        .fold(0.0, |most, value| larger(most, value.abs()));
        let slowness = speed.recip();
        let tangential = tangential * slowness;
        let curvature = 2.0 / 3.0 * self.radius * bending * slowness * slowness * slowness;
        // The length of `D` is from one to `1 + excess`.
        let excess = 2.0 / 27.0 * (tangent * tangent * tangent).powi(2);
        let denominator = 1.0 - curvature * (1.0 + excess);
        // For `b` up to a half, `√(1 − b²)` is at least `1 − 0.54·b²`.
        let loss = tangential * tangential * (0.54 * denominator + 0.5 * curvature);
        ((excess <= self.error)
            & (tangential <= 0.5)
            & (denominator > 0.0)
            & (loss <= self.error * denominator))
            .then_some([b, c])
    }

    /// Fits `D` by least squares. Returns its inner control points, and whether the right and the
    /// left side are proven.
    pub fn least_squares(&self, level: Level) -> ([Vec2; 2], [bool; 2]) {
        dispatch!(level, simd => {
            let handles = self.guess(simd);
            let points = self.control_points(handles);
            // This also keeps NaN and overflow out of the proof.
            let is_sane = (handles[0].abs() <= 16.0) & (handles[1].abs() <= 16.0);
            let sides = if is_sane { self.prove(simd, &points) } else { [false; 2] };
            ([points[1], points[2]], sides)
        })
    }

    /// The control points of the `D` whose handles have these lengths along the end tangents.
    #[inline(always)]
    fn control_points(&self, [first, second]: [f64; 2]) -> [Vec2; 4] {
        let [start, end] = self.normals;
        [
            start,
            start + start.turn_90() * first,
            end - end.turn_90() * second,
            end,
        ]
    }

    /// Returns the lengths of the handles that fit `D` to the true normals at four parameters. An
    /// error along the tangent moves the offset curve only to second order, so it has a small
    /// weight.
    #[inline(always)]
    fn guess<S: Simd>(&self, simd: S) -> [f64; 2] {
        let t = f64x4::simd_from(simd, [0.17, 0.39, 0.61, 0.83]);
        let one = f64x4::splat(simd, 1.0);
        let s = one - t;
        let [near, far] = [t * s * s * 3.0, t * t * s * 3.0];
        let [start_weight, end_weight] = [s * s * s + near, t * t * t + far];
        let tangent = Vec2x4::quadratic_blossom(&self.legs, t, t).normalize();
        let start = Vec2x4::splat(simd, self.normals[0]);
        let end = Vec2x4::splat(simd, self.normals[1]);
        let [start_cos, start_sin] = [start.cross(tangent), start.dot(tangent)];
        let [end_cos, end_sin] = [end.cross(tangent), end.dot(tangent)];
        // Each sample gives two equations `a·first + b·second = c`: along its normal, and along
        // its tangent.
        let [a, b] = [-(near * start_sin), far * end_sin];
        let c = one - start_weight * start_cos - end_weight * end_cos;
        let [along_a, along_b] = [near * start_cos, -(far * end_cos)];
        let along_c = -(start_weight * start_sin + end_weight * end_sin);
        let weight = smaller(0.25 * self.error, 1.0);
        let [weighted_a, weighted_b] = [along_a * weight, along_b * weight];
        let aa = sum(a * a + weighted_a * along_a);
        let ab = sum(a * b + weighted_a * along_b);
        let bb = sum(b * b + weighted_b * along_b);
        let ac = sum(a * c + weighted_a * along_c);
        let bc = sum(b * c + weighted_b * along_c);
        // Solve the symmetric 2×2 normal equations by Cramer's rule.
        let determinant = aa * bb - ab * ab;
        [
            (ac * bb - bc * ab) / determinant,
            (bc * aa - ac * ab) / determinant,
        ]
    }

    /// Whether the right and the left side pass the three tests of `docs/areas.md`. Each polynomial
    /// is bounded by its Bernstein coefficients, with a quarter of the curve in each lane.
    #[inline(always)]
    fn prove<S: Simd>(&self, simd: S, points: &[Vec2; 4]) -> [bool; 2] {
        let from = f64x4::simd_from(simd, [0.0, 0.25, 0.5, 0.75]);
        let to = f64x4::simd_from(simd, [0.25, 0.5, 0.75, 1.0]);
        // The control points of a third of the velocity, and of `D`.
        let u = Vec2x4::quadratic_blossom(&self.legs, from, from);
        let v = Vec2x4::quadratic_blossom(&self.legs, from, to);
        let w = Vec2x4::quadratic_blossom(&self.legs, to, to);
        let a = Vec2x4::cubic_blossom(points, from, from);
        let b = Vec2x4::cubic_blossom(points, from, to);
        let c = Vec2x4::cubic_blossom(points, to, from);
        let d = Vec2x4::cubic_blossom(points, to, to);

        // The speed is at least the velocity along the quarter's chord.
        let along = (u + v + w).normalize();
        let [first, middle, last] = [u.dot(along), v.dot(along), w.dot(along)];
        let speed = first.min(middle).min(last);
        // Bound the tangential part of `D`, which is `D·c′ / |c′|`. A quotient of two polynomials
        // with a positive denominator lies between the quotients of their coefficients.
        let tangential = quotient(a.dot(u), first)
            .max(quotient(b.dot(u) * 1.5 + a.dot(v), first * 1.5 + middle))
            .max(quotient(
                c.dot(u) * 3.0 + b.dot(v) * 6.0 + a.dot(w),
                first * 3.0 + middle * 6.0 + last,
            ))
            .max(quotient(
                d.dot(u) + c.dot(v) * 6.0 + b.dot(w) * 3.0,
                first + middle * 6.0 + last * 3.0,
            ))
            .max(quotient(d.dot(v) + c.dot(w) * 1.5, middle + last * 1.5))
            .max(quotient(d.dot(w), last));
        let tangential = tangential * tangential;

        // The range of `D·D`, of degree six.
        let [shortest, longest] = range([
            a.dot(a),
            a.dot(b),
            a.dot(c) * 0.4 + b.dot(b) * 0.6,
            a.dot(d) * 0.1 + b.dot(c) * 0.9,
            b.dot(d) * 0.4 + c.dot(c) * 0.6,
            c.dot(d),
            d.dot(d),
        ]);
        let limit = 1.0 + self.error;
        // The least component of `D` along the normal. If that is never zero it keeps its sign,
        // which the ends of the quarter tell.
        let across = (shortest - tangential).sqrt();
        let suits_both = speed.simd_ge(0.0)
            & longest.simd_le(limit * limit)
            & across.simd_gt(0.0)
            & (a.cross(u) + d.cross(w)).simd_gt(0.0);
        if !suits_both.all_true() {
            return [false; 2];
        }

        // The ranges of `D × D′ / 12`, of degree four, and of `c″ × c′ / 72`.
        let [least_turning, most_turning] = range([
            a.cross(b),
            a.cross(c) * 0.5,
            a.cross(d) * (1.0 / 6.0) + b.cross(c) * 0.5,
            b.cross(d) * 0.5,
            c.cross(d),
        ]);
        let [least_bending, most_bending] = range([v.cross(u), w.cross(u) * 0.5, w.cross(v)]);
        let to_curvature = f64x4::splat(simd, 8.0 / 3.0 * self.radius)
            / (speed * speed * speed).max(f64x4::splat(simd, NO_SPEED_CUBED));
        let side = SideTest {
            across,
            tangential,
            speed,
            radius: self.radius,
            error: self.error,
        };
        [
            side.passes(least_turning, most_bending * to_curvature),
            side.passes(-most_turning, -least_bending * to_curvature),
        ]
    }
}

/// The bounds that the two sides share, for each quarter.
struct SideTest<S: Simd> {
    across: f64x4<S>,
    /// The square of the tangential part of `D`.
    tangential: f64x4<S>,
    speed: f64x4<S>,
    radius: f64,
    error: f64,
}

impl<S: Simd> SideTest<S> {
    /// Whether the tips of one side move forward, and are not too near the path even where that
    /// bends towards them. `curvature` is in reciprocal radii.
    #[inline(always)]
    fn passes(&self, turning: f64x4<S>, curvature: f64x4<S>) -> bool {
        let sweeps_forward =
            (self.across * self.speed + turning * (4.0 * self.radius)).simd_ge(0.0);
        // A tip may be nearest to another quarter, so the whole curve's curvature counts.
        let curvature = larger(greatest(curvature), 0.0);
        let denominator = 1.0 - curvature * (1.0 + self.error);
        let is_far_enough = ((self.across - (1.0 - self.error)) * (2.0 * denominator))
            .simd_ge(self.tangential * curvature);
        (denominator > 0.0) & (sweeps_forward & is_far_enough).all_true()
    }
}

#[inline(always)]
fn quotient<S: Simd>(value: f64x4<S>, speed: f64x4<S>) -> f64x4<S> {
    value.abs() / speed.max(f64x4::splat(speed.simd, NO_SPEED))
}

/// The least and the greatest value in each lane.
#[inline(always)]
fn range<S: Simd, const N: usize>(values: [f64x4<S>; N]) -> [f64x4<S>; 2] {
    let mut range = [values[0]; 2];
    for &value in &values[1..] {
        range = [range[0].min(value), range[1].max(value)];
    }
    range
}
