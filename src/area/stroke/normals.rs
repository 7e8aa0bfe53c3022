//! Bounds on the normals, speed and curvature of a cubic, taken from its control polygon. See
//! `docs/areas.md`, "A side as a straight step".
//!
//! A normal here is a line as long as half the stroke's width, from its foot on the path to its tip
//! on the stroke's side. A straight step draws one line from one tip to the next.

use kurbo::{Point, Vec2};

use crate::Cubic;

/// The unit normal on the right of a unit tangent, with y up. That side, drawn forward, winds
/// positively.
#[inline]
pub(super) fn right_of(tangent: Vec2) -> Vec2 {
    Vec2::new(tangent.y, -tangent.x)
}

/// A cubic's chord and the legs of its control polygon. Every tangent of the cubic is a positive
/// sum of the legs.
pub(super) struct ControlPolygon {
    pub chord: Vec2,
    legs: [Vec2; 3],
    /// The unit direction of each leg, or zero if the leg is no longer than a rounding error.
    pub directions: [Vec2; 3],
    /// The length of the control polygon, which is at least that of the cubic.
    pub length: f64,
}

impl ControlPolygon {
    #[inline]
    pub fn new(
        &Cubic {
            points: [start, first, second, end],
        }: &Cubic,
        rounding: f64,
    ) -> Self {
        let legs = [first - start, second - first, end - second];
        let lengths = legs.map(Vec2::length);
        let directions = std::array::from_fn(|leg| {
            if lengths[leg] > rounding {
                legs[leg] * lengths[leg].recip()
            } else {
                Vec2::ZERO
            }
        });
        Self {
            chord: end - start,
            legs,
            directions,
            length: lengths.iter().sum(),
        }
    }

    /// The normals at its start and at its end, unless it is only a point.
    #[inline]
    pub fn normals(&self) -> Option<[Vec2; 2]> {
        let mut real = self
            .directions
            .into_iter()
            .filter(|&direction| direction != Vec2::ZERO);
        let first = real.next()?;
        Some([first, real.next_back().unwrap_or(first)].map(right_of))
    }

    /// The least cosine between the chord's normal and any normal of the cubic or of `ends`.
    #[inline]
    pub fn min_cosine(&self, ends: [Vec2; 2]) -> f64 {
        let along = self.chord * (self.chord.length() + f64::MIN_POSITIVE).recip();
        let of_leg = |direction: Vec2| {
            if direction == Vec2::ZERO {
                1.0
            } else {
                direction.dot(along)
            }
        };
        let [a, b, c] = self.directions.map(of_leg);
        a.min(b)
            .min(c)
            .min(ends[0].dot(right_of(along)))
            .min(ends[1].dot(right_of(along)))
    }

    /// The width of the narrowest band along the chord that is known to hold the cubic.
    #[inline]
    pub fn thickness(&self) -> f64 {
        handles_width(
            self.chord.cross(self.legs[0]),
            self.legs[2].cross(self.chord),
        ) / (self.chord.length() + f64::MIN_POSITIVE)
    }

    /// A lower bound on the speed: the least component of the velocity along the chord.
    #[inline]
    pub fn min_speed(&self) -> f64 {
        let [a, b, c] = self.legs.map(|leg| leg.dot(self.chord));
        3.0 * a.min(b).min(c).max(0.0) / (self.chord.length() + f64::MIN_POSITIVE)
    }

    /// A lower and an upper bound on `c″ × c′`, from its Bernstein coefficients. It is positive
    /// where the cubic bends to its right.
    #[inline]
    pub fn bending(&self) -> [f64; 2] {
        let [a, b, c] = self.legs;
        let [first, middle, last] =
            [b.cross(a), c.cross(a) / 2.0, c.cross(b)].map(|cross| 18.0 * cross);
        [first.min(middle).min(last), first.max(middle).max(last)]
    }

    /// An upper bound on the curvature towards the right.
    #[inline]
    pub fn max_curvature(&self) -> f64 {
        let most = self.bending()[1];
        if most > 0.0 {
            most / self.min_speed().powi(3)
        } else {
            0.0
        }
    }

    /// Bounds the error of taking the evolute as one point: how far a normal of length `radius` may
    /// lie from the fan that the two end normals sweep by turning about their crossing. `angle`
    /// bounds the whole turn.
    pub fn evolute_error(&self, radius: f64, angle: f64) -> f64 {
        let [least, _] = self.bending();
        // Past an inflection the evolute is unbounded, but no tip travels further than this.
        if least < 0.0 {
            return self.length + radius * angle;
        }
        let max_speed = 3.0 * self.legs.iter().map(|leg| leg.length()).fold(0.0, f64::max);
        // The greatest radius of curvature minus the least, which bounds the evolute's length. An
        // arc of that length that turns by `angle` stays within `length · angle / 4` of its end
        // tangents. For a straight cubic this is NaN, which `min` passes over.
        let spread = max_speed.powi(3) / least - self.max_curvature().recip();
        self.length.min(spread * angle / 4.0)
    }
}

/// The fast test for a straight step: whether no two normals of a cubic cross within `radius`, and their tips lie
/// in a band as wide as `error`.
///
/// These are the bounds of [`ControlPolygon`], rearranged to need only one square root and few
/// branches. `outer` holds the first and the last leg, and `ends` the unit normals at the ends.
#[inline]
pub(super) fn is_valid_step(
    chord: Vec2,
    outer: [Vec2; 2],
    ends: [Vec2; 2],
    radius: f64,
    error: f64,
) -> bool {
    let [first, last] = outer;
    let middle = chord - first - last;
    let along = chord * chord.length().recip();
    let thickness = handles_width(along.cross(first), last.cross(along));
    // Solve `thickness + radius·(1 − cos θ) ≤ error` for the cosine. The floor only makes the
    // test stricter, and keeps the cosine positive so that it can be compared by its square.
    let cosine = (1.0 - (error - thickness) / radius).max(0.9);
    let follows = |leg: Vec2| {
        (leg.dot(along) >= 0.0) & (leg.dot(along).powi(2) >= cosine * cosine * leg.hypot2())
    };
    // The curvature times the radius must be at most one.
    let bends_gently = |leg: Vec2| {
        let cubed_speed = 27.0 * leg.dot(along).powi(3);
        [
            2.0 * middle.cross(first),
            last.cross(first),
            2.0 * last.cross(middle),
        ]
        .iter()
        .fold(true, |all, bend| all & (9.0 * bend * radius <= cubed_speed))
    };
    let are_legs_valid = [first, middle, last]
        .iter()
        .fold(true, |all, &leg| all & follows(leg) & bends_gently(leg));
    // A right normal's cross product with a direction is its tangent's dot product with it.
    are_legs_valid
        & (thickness <= error)
        & (ends[0].cross(along) >= cosine)
        & (ends[1].cross(along) >= cosine)
}

/// The width of the band that a cubic lies in, whose handles are this far from its chord.
#[inline]
fn handles_width(near: f64, far: f64) -> f64 {
    // Two handles on one side never weigh more than three quarters together, and each alone four
    // ninths.
    if near * far >= 0.0 {
        0.75 * near.abs().max(far.abs())
    } else {
        4.0 / 9.0 * (near.abs() + far.abs())
    }
}

/// Returns the point where two normals cross, if they do within `radius` of their feet.
#[inline]
pub(super) fn crossing(
    [from, to]: [Point; 2],
    [first, second]: [Vec2; 2],
    radius: f64,
) -> Option<Point> {
    let turn = second.cross(first);
    let [along_first, along_second] = [second.cross(to - from), first.cross(to - from)];
    let is_within = |along: f64| along >= 0.0 && along <= radius * turn;
    (turn > 0.0 && is_within(along_first) && is_within(along_second))
        .then(|| from + first * (along_first / turn))
}
