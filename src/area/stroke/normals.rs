//! Bounds on the normals, speed and curvature of a cubic, taken from its control polygon. See
//! `docs/areas.md`, "A side as a straight step".
//!
//! A normal here is a line as long as half the stroke's width, from its foot on the path to its tip
//! on the stroke's side. A straight step draws one line from one tip to the next. Whatever is given
//! for both sides has the right one first.

use kurbo::{Point, Vec2};

use super::lanes::{larger, smaller};
use crate::Cubic;

/// The unit normal on the right of a unit tangent, with y up. That side, drawn forward, winds
/// positively.
#[inline]
pub(super) fn right_of(tangent: Vec2) -> Vec2 {
    Vec2::new(tangent.y, -tangent.x)
}

/// The legs of a cubic's control polygon. Every tangent of the cubic is a positive sum of them.
#[inline]
pub(super) fn legs_of(cubic: &Cubic) -> [Vec2; 3] {
    let [start, first, second, end] = cubic.points;
    [first - start, second - first, end - second]
}

/// The normals at a cubic's start and end, unless it is only a point. A leg that is no longer than
/// `rounding` has no direction.
#[inline(always)]
pub(super) fn end_normals([a, b, c]: [Vec2; 3], rounding: f64) -> Option<[Vec2; 2]> {
    let is_real = |leg: &Vec2| leg.hypot2() > rounding * rounding;
    let [first, last] = if is_real(&a) & is_real(&c) {
        [a, c]
    } else {
        [
            [a, b, c].into_iter().find(is_real)?,
            [c, b, a].into_iter().find(is_real)?,
        ]
    };
    Some([right_of(first.normalize()), right_of(last.normalize())])
}

/// The legs of a cubic's control polygon, measured against its chord.
pub(super) struct ControlPolygon {
    legs: [Vec2; 3],
    lengths: [f64; 3],
    /// The reciprocals of the lengths.
    scales: [f64; 3],
    /// The unit direction of the chord, or zero if there is none.
    pub along: Vec2,
    /// The Bernstein coefficients of `c″ × c′ / 18`, which is positive where the cubic bends to its
    /// right.
    bending: [f64; 3],
}

impl ControlPolygon {
    #[inline]
    pub fn new(legs: [Vec2; 3]) -> Self {
        let [a, b, c] = legs;
        let chord = a + b + c;
        // In one array, the roots and the quotients are taken in pairs.
        let lengths = [a.hypot2(), b.hypot2(), c.hypot2(), chord.hypot2()].map(f64::sqrt);
        let scales = lengths.map(|length| (length + f64::MIN_POSITIVE).recip());
        Self {
            legs,
            lengths: [lengths[0], lengths[1], lengths[2]],
            scales: [scales[0], scales[1], scales[2]],
            along: chord * scales[3],
            bending: [b.cross(a), 0.5 * c.cross(a), c.cross(b)],
        }
    }

    /// The length of the control polygon, which is at least that of the cubic.
    #[inline]
    pub fn length(&self) -> f64 {
        self.lengths[0] + self.lengths[1] + self.lengths[2]
    }

    #[inline]
    pub fn longest_leg(&self) -> f64 {
        larger(larger(self.lengths[0], self.lengths[1]), self.lengths[2])
    }

    /// The least cosine between the chord's normal and any normal of the cubic or of `ends`. Legs
    /// up to `rounding` don't count.
    #[inline]
    pub fn min_cosine(&self, ends: [Vec2; 2], rounding: f64) -> f64 {
        let of_leg = |leg: usize| {
            let cosine = self.legs[leg].dot(self.along) * self.scales[leg];
            if self.lengths[leg] > rounding {
                cosine
            } else {
                1.0
            }
        };
        let of_ends = smaller(ends[0].cross(self.along), ends[1].cross(self.along));
        smaller(smaller(of_leg(0), of_leg(1)), smaller(of_leg(2), of_ends))
    }

    /// The width of the narrowest band along the chord that is known to hold the cubic.
    #[inline]
    pub fn thickness(&self) -> f64 {
        let near = self.along.cross(self.legs[0]);
        let far = self.legs[2].cross(self.along);
        // Two handles on one side never weigh more than three quarters together, and each alone
        // four ninths.
        if near * far >= 0.0 {
            0.75 * larger(near.abs(), far.abs())
        } else {
            4.0 / 9.0 * (near.abs() + far.abs())
        }
    }

    /// The least component of the velocity along the chord, which is a lower bound on the speed.
    #[inline]
    pub fn min_speed(&self) -> f64 {
        let [a, b, c] = self.legs;
        let along = self.along;
        3.0 * smaller(smaller(a.dot(along), b.dot(along)), c.dot(along))
    }

    /// Upper bounds on `c″ × c′` towards each side.
    #[inline]
    fn max_bending(&self) -> [f64; 2] {
        let [a, b, c] = self.bending;
        [
            18.0 * larger(larger(a, b), c),
            -18.0 * smaller(smaller(a, b), c),
        ]
    }

    /// For each side, whether the radius of curvature is known to be at least `radius`, so that
    /// normals of that length don't cross.
    #[inline]
    pub fn is_wider_than(&self, radius: f64) -> [bool; 2] {
        let cubed_speed = larger(self.min_speed(), 0.0).powi(3);
        let [right, left] = self.max_bending();
        [right * radius <= cubed_speed, left * radius <= cubed_speed]
    }

    /// For each side, the number of ends at which the radius of curvature is less than `radius`.
    #[inline]
    pub fn tight_ends(&self, radius: f64) -> [u8; 2] {
        let [first, _, last] = self.bending;
        let mut counts = [0; 2];
        // Where a handle has no length, the curvature is infinite, with the other end's sign.
        for (length, bending, other) in [
            (self.lengths[0], first, last),
            (self.lengths[2], last, first),
        ] {
            let bending = if length > 0.0 { bending } else { other } * radius;
            let limit = 1.5 * length.powi(3);
            counts[0] += u8::from(bending > limit);
            counts[1] += u8::from(-bending > limit);
        }
        counts
    }

    /// Bounds the error of taking one side's evolute as a point: how far a normal of length
    /// `radius` may lie from the fan that the two end normals sweep by turning about their
    /// crossing. `angle` bounds the whole turn.
    pub fn evolute_error(&self, side: usize, radius: f64, angle: f64) -> f64 {
        let bending = self.max_bending();
        let [most, least] = [bending[side], -bending[1 - side]];
        // Past an inflection the evolute is unbounded, but no tip travels further than this.
        if least < 0.0 {
            return self.length() + radius * angle;
        }
        // The greatest radius of curvature minus the least, which bounds the evolute's length. An
        // arc of that length that turns by `angle` stays within `length · angle / 4` of its end
        // tangents. For a straight cubic this is NaN, which `min` passes over.
        let spread = (3.0 * self.longest_leg()).powi(3) / least.abs()
            - self.min_speed().max(0.0).powi(3) / most;
        self.length().min(spread * angle / 4.0)
    }
}

/// Returns the point where two normals cross, if they do within `radius` of their feet.
#[inline(always)]
pub(super) fn crossing(
    [from, to]: [Point; 2],
    [first, second]: [Vec2; 2],
    radius: f64,
) -> Option<Point> {
    let turn = second.cross(first);
    let along_first = second.cross(to - from);
    // Most normals fail this first test.
    if along_first > radius * turn {
        return None;
    }
    let along_second = first.cross(to - from);
    ((turn > 0.0) & (along_first >= 0.0) & (along_second >= 0.0) & (along_second <= radius * turn))
        .then(|| from + first * (along_first / turn))
}
