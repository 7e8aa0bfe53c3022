//! Arcs of ellipses, kept exact.

use std::f64::consts::{FRAC_PI_2, PI, TAU};
use std::ops::{Mul, Range};

use kurbo::{Affine, Point, Rect, SvgArc, Vec2};

use crate::curve::bezier::extrema::bounding_corners;
use crate::curve::{ControlPoint, Cubic, Extrema};

/// A part of an ellipse, with `t` from 0 to 1 in proportion to the angle.
///
/// The point at angle θ is `start + u·(cos θ - 1) + v·sin θ`, for conjugate semi-diameters `u` and
/// `v`. That form survives any affine map, even one that collapses the ellipse to a line. Points
/// are computed from the start and not from the centre, so a short arc of a huge ellipse is as
/// precise as its ends.
///
/// ```
/// use loftsman::{EllipticalArc, kurbo::{Affine, Point, Vec2}};
///
/// let circle = EllipticalArc::ellipse(Point::ZERO, Vec2::new(1.0, 1.0));
/// let stretched = Affine::scale_non_uniform(3.0, 1.0) * circle;
/// assert!((stretched.bounds().width() - 6.0).abs() < 1e-12);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[doc(alias("Arc", "SvgArc"))]
pub struct EllipticalArc {
    start: Point,
    end: Point,
    u: Vec2,
    v: Vec2,
    /// The angle covered, in radians. It is never negative, since `v` gives the direction.
    sweep: f64,
}

impl EllipticalArc {
    /// A whole ellipse with upright axes, from +x towards +y.
    pub fn ellipse(center: Point, radii: Vec2) -> Self {
        let u = Vec2::new(radii.x, 0.0);
        let v = Vec2::new(0.0, radii.y);
        Self {
            start: center + u,
            end: center + u,
            u,
            v,
            sweep: TAU,
        }
    }

    /// The arc of an SVG `A` command. Radii too small to span the ends grow until they do.
    ///
    /// Gives `None` where SVG draws a straight line (a radius is zero) or nothing (the ends
    /// coincide).
    pub fn from_svg(arc: &SvgArc) -> Option<Self> {
        let radii = Vec2::new(arc.radii.x.abs(), arc.radii.y.abs());
        if arc.from == arc.to || radii.x == 0.0 || radii.y == 0.0 {
            return None;
        }
        // Work where the ellipse is a circle with the larger of its radii.
        let larger = radii.x.max(radii.y);
        let shape = Vec2::new(radii.x / larger, radii.y / larger);
        let x_axis = Vec2::from_angle(arc.x_rotation);
        let half = (arc.from - arc.to) * 0.5;
        let half = Vec2::new(x_axis.dot(half) / shape.x, x_axis.cross(half) / shape.y);
        let half_chord = half.x.hypot(half.y);
        // The centre moves by the square root of the radius's excess, so an excess that is only
        // rounding would bend a half circle by a hundred million times as much.
        let radius = if half_chord >= larger * (1.0 - 4.0 * f64::EPSILON) {
            half_chord
        } else {
            larger
        };

        // The sine and cosine of half the sweep.
        let sin = half_chord / radius;
        let cos = ((1.0 - sin) * (1.0 + sin)).sqrt() * if arc.large_arc { -1.0 } else { 1.0 };
        // The unit vectors from the chord's midpoint to the start, and to the middle of the arc.
        let towards_start = Vec2::new(half.x / half_chord, half.y / half_chord);
        let towards_middle = towards_start.turn_90() * if arc.sweep { 1.0 } else { -1.0 };
        // Maps a vector of the unit circle back to the ellipse.
        let place = |unit: Vec2| {
            (x_axis * (unit.x * shape.x) + x_axis.turn_90() * (unit.y * shape.y)) * radius
        };
        Some(Self {
            start: arc.from,
            end: arc.to,
            u: place(towards_middle * cos + towards_start * sin),
            v: place(towards_middle * sin - towards_start * cos),
            sweep: 2.0 * sin.atan2(cos),
        })
    }

    /// The point at `t` = 0.
    pub fn start(&self) -> Point {
        self.start
    }

    /// The point at `t` = 1.
    pub fn end(&self) -> Point {
        self.end
    }

    /// The centre of the ellipse.
    pub fn center(&self) -> Point {
        self.start - self.u
    }

    /// The vectors from the centre to the start, and to the point a quarter turn further on.
    pub fn semi_diameters(&self) -> [Vec2; 2] {
        [self.u, self.v]
    }

    /// The semi-major axis as `x` and the semi-minor axis as `y`.
    pub fn radii(&self) -> Vec2 {
        // These are the singular values of the matrix `[u v]`. Any linear map of the plane is a
        // scaled rotation plus a scaled reflection, and they are the sum and difference of the two
        // scales.
        let rotation = (self.u.x + self.v.y).hypot(self.u.y - self.v.x) / 2.0;
        let reflection = (self.u.x - self.v.y).hypot(self.u.y + self.v.x) / 2.0;
        Vec2::new(rotation + reflection, (rotation - reflection).abs())
    }

    /// The angle covered on the circle of which the ellipse is an image, in radians. It is never
    /// negative.
    pub fn sweep(&self) -> f64 {
        self.sweep
    }

    /// Whether every number that defines it is finite.
    pub fn is_finite(&self) -> bool {
        self.start.is_finite()
            && self.end.is_finite()
            && self.u.is_finite()
            && self.v.is_finite()
            && self.sweep.is_finite()
    }

    /// The point at `t`.
    pub fn eval(&self, t: f64) -> Point {
        if t == 1.0 {
            self.end
        } else {
            self.start + self.offset(t)
        }
    }

    /// The vector from the start to the point at `t`.
    pub(crate) fn offset(&self, t: f64) -> Vec2 {
        // The half-angle form avoids the cancellation in `cos θ - 1`.
        let (sin, cos) = (0.5 * t * self.sweep).sin_cos();
        (self.v * cos - self.u * sin) * (2.0 * sin)
    }

    /// The first derivative at `t`.
    pub fn derivative(&self, t: f64) -> Vec2 {
        self.semi_diameters_at(t)[1] * self.sweep
    }

    /// The second derivative at `t`.
    pub fn second_derivative(&self, t: f64) -> Vec2 {
        self.semi_diameters_at(t)[0] * -(self.sweep * self.sweep)
    }

    /// The parts before and after `t`.
    pub fn split(&self, t: f64) -> (Self, Self) {
        (self.subrange(0.0..t), self.subrange(t..1.0))
    }

    /// The conjugate semi-diameters at `t`: from the centre to that point, and along its tangent.
    pub(crate) fn semi_diameters_at(&self, t: f64) -> [Vec2; 2] {
        let (sin, cos) = (t * self.sweep).sin_cos();
        [self.u * cos + self.v * sin, self.v * cos - self.u * sin]
    }

    /// The part over `range`, which runs backwards if the range does.
    #[doc(alias("subsegment", "split_range"))]
    pub fn subrange(&self, range: Range<f64>) -> Self {
        let [u, v] = self.semi_diameters_at(range.start);
        let sweep = (range.end - range.start) * self.sweep;
        let start = self.eval(range.start);
        let end = self.eval(range.end);
        Self {
            start,
            end,
            u,
            v: v * sweep.signum(),
            sweep: sweep.abs(),
        }
    }

    /// The same arc, drawn from its end to its start.
    pub fn reversed(&self) -> Self {
        self.subrange(1.0..0.0)
    }

    /// The radius, if the ellipse is a circle to within rounding.
    pub fn circle_radius(&self) -> Option<f64> {
        let squared = self.u.hypot2();
        let unevenness = (squared - self.v.hypot2()).abs() + self.u.dot(self.v).abs();
        (unevenness <= 1e-12 * squared && squared > 0.0).then(|| squared.sqrt())
    }

    /// A semi-major axis as a vector, and the angle θ at which the ellipse reaches it.
    #[cfg(feature = "output")]
    pub(crate) fn major_axis(&self) -> (Vec2, f64) {
        let angle = (2.0 * self.u.dot(self.v)).atan2(self.u.hypot2() - self.v.hypot2()) / 2.0;
        (self.u * angle.cos() + self.v * angle.sin(), angle)
    }

    /// The angle covered, positive from +x towards +y.
    #[doc(alias = "sweep_angle")]
    pub fn signed_sweep(&self) -> f64 {
        self.sweep.copysign(self.u.cross(self.v))
    }

    /// A circular arc from `start` to `end`. `radial` is the vector from the centre to `start`, and
    /// `sweep` is the signed angle. The caller must make sure that these agree with `end`.
    pub(crate) fn around(start: Point, end: Point, radial: Vec2, sweep: f64) -> Self {
        Self {
            start,
            end,
            u: radial,
            v: radial.turn_90() * sweep.signum(),
            sweep: sweep.abs(),
        }
    }

    /// The same arc with other ends, which must differ from its own by no more than rounding.
    pub(crate) fn with_ends(&self, start: Point, end: Point) -> Self {
        Self {
            start,
            end,
            ..*self
        }
    }

    /// Rotates and scales the arc so that it has these ends. For arcs up to a half turn, no point
    /// moves more than √2 times as far as the ends do.
    pub(crate) fn between(&self, start: Point, end: Point) -> Self {
        let old = self.end - self.start;
        let new = end - start;
        let is_rounding = (new - old).length()
            <= 16.0 * f64::EPSILON * (start.to_vec2().length() + self.u.length());
        if is_rounding || old == Vec2::ZERO {
            return self.with_ends(start, end);
        }
        // The complex quotient `new / old` is the rotation and the scale together.
        let (cos, sin) = (old.dot(new) / old.hypot2(), old.cross(new) / old.hypot2());
        let [u, v] = [self.u, self.v].map(|vector| vector * cos + vector.turn_90() * sin);
        Self {
            start,
            end,
            u,
            v,
            sweep: self.sweep,
        }
    }

    /// The parameters at which x or y has a local minimum or maximum.
    pub fn extrema(&self) -> Extrema {
        Extrema::from_candidates((0..2).flat_map(|axis| self.turning_points(axis)))
    }

    /// The smallest rectangle around the arc.
    #[doc(alias = "bounding_box")]
    pub fn bounds(&self) -> Rect {
        bounding_corners(
            [self.start, self.end],
            |axis| self.turning_points(axis),
            |t| self.eval(t),
        )
        .into()
    }

    /// The first four parameters above zero at which a coordinate has an extremum. They are half a
    /// turn apart, and may lie past the end.
    fn turning_points(&self, axis: usize) -> [f64; 4] {
        let angle = (self.v.coordinate(axis) / self.u.coordinate(axis)).atan();
        let first = if angle > 0.0 { angle } else { angle + PI };
        [0.0, 1.0, 2.0, 3.0].map(|half_turns| (first + half_turns * PI) / self.sweep)
    }

    /// The direction in which it leaves its start, not normalised. An arc of no length has none.
    pub(crate) fn start_direction(&self) -> Option<Vec2> {
        // At the tip of a collapsed ellipse the velocity is only rounding, and the arc heads for
        // the centre.
        let size = |vector: Vec2| vector.x.abs().max(vector.y.abs());
        let direction = if size(self.v) > 8.0 * f64::EPSILON * size(self.u) {
            self.v
        } else {
            -self.u
        };
        (self.sweep > 0.0 && direction != Vec2::ZERO).then_some(direction)
    }

    /// Approximates the arc by cubics of equal sweep, each at most a quarter turn. They are within
    /// `tolerance` of it, or as near as `f64` allows if that is further.
    #[doc(alias("to_cubic_beziers", "for_each_cubic_bezier"))]
    pub fn to_cubics(&self, tolerance: f64) -> impl Iterator<Item = Cubic> + use<> {
        // Over an angle φ of a unit circle, handles of length 4/3·tan(φ/4) stray by at most
        // 2/27·sin⁶(φ/4)/cos²(φ/4), which up to a quarter turn is less than (φ/4)⁶/11.
        let relative = (tolerance / self.radii().x).max(f64::EPSILON * self.sweep.min(1.0));
        let widest = (4.0 * (11.0 * relative).powf(1.0 / 6.0)).min(FRAC_PI_2);
        let count = ((self.sweep / widest).ceil() as u16).max(1);
        let handle = 4.0 / 3.0 * (self.sweep / f64::from(count) / 4.0).tan();
        let arc = *self;
        (0..count).map(move |index| {
            let [(start, out), (end, back)] = [index, index + 1].map(|joint| {
                let t = f64::from(joint) / f64::from(count);
                (arc.eval(t), arc.semi_diameters_at(t)[1] * handle)
            });
            Cubic::new(start, start + out, end - back, end)
        })
    }
}

/// Converts kurbo's arc. A sweep of two turns or more only retraces the ellipse, so whole turns
/// after the first are left out.
impl From<kurbo::Arc> for EllipticalArc {
    fn from(arc: kurbo::Arc) -> Self {
        let x_axis = Vec2::from_angle(arc.x_rotation);
        let place = |unit: Vec2| {
            x_axis * (unit.x * arc.radii.x) + x_axis.turn_90() * (unit.y * arc.radii.y)
        };
        let unit = Vec2::from_angle(arc.start_angle);
        let u = place(unit);
        let v = place(unit.turn_90()) * arc.sweep_angle.signum();
        let sweep = arc.sweep_angle.abs();
        let sweep = if sweep > TAU {
            TAU + sweep % TAU
        } else {
            sweep
        };
        let start = arc.center + u;
        let whole = Self {
            start,
            end: start,
            u,
            v,
            sweep,
        };
        if sweep == TAU {
            whole
        } else {
            Self {
                end: start + whole.offset(1.0),
                ..whole
            }
        }
    }
}

impl Mul<EllipticalArc> for Affine {
    type Output = EllipticalArc;

    fn mul(self, arc: EllipticalArc) -> EllipticalArc {
        let linear = self.with_translation(Vec2::ZERO);
        let [u, v] = [arc.u, arc.v].map(|vector| (linear * vector.to_point()).to_vec2());
        EllipticalArc {
            start: self * arc.start,
            end: self * arc.end,
            u,
            v,
            sweep: arc.sweep,
        }
    }
}
