//! [`Subsegment`], a part of a segment with cheap conservative bounds, for searches by subdivision.
//!
//! The bounds are a box and a fat line, which is a strip parallel to the chord as in Sederberg and
//! Nishita's Bézier clipping.

use std::f64::consts::FRAC_PI_2;

use kurbo::{Point, Rect, Vec2};

use crate::curve::point::{lerp, widened};
use crate::curve::{Cubic, Segment};

/// A part is *simple* if each of its tangents has at least this cosine with its chord. It can't
/// meet itself.
const SIMPLE_COSINE: f64 = 0.64;

/// A part of a segment. It lies in the convex hull of four points, and its tangents lie between the
/// three legs of their polygon.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Subsegment {
    /// A Bézier's control points as a cubic, or those of the usual cubic for an arc of up to a
    /// quarter turn.
    pub points: [Point; 4],
    /// The parameters of its ends on the segment.
    pub range: [f64; 2],
    /// The box around the four points.
    pub bounds: Rect,
    /// The chord's unit normal, or zero.
    normal: Vec2,
    /// The fat line: bounds on the signed distance from the chord's line, along that normal.
    fat_line: [f64; 2],
    /// An upper bound on the distance from the part to its chord.
    pub flatness: f64,
}

impl Subsegment {
    /// The whole of a segment. An arc must not sweep more than a quarter turn.
    #[inline]
    pub fn whole(segment: &Segment) -> Self {
        match *segment {
            Segment::Line(line) => {
                let bounds = Rect::from_points(line.p0, line.p1);
                let points = [
                    line.p0,
                    lerp(line.p0, line.p1, 1.0 / 3.0),
                    lerp(line.p0, line.p1, 2.0 / 3.0),
                    line.p1,
                ];
                Self {
                    points,
                    range: [0.0, 1.0],
                    bounds,
                    normal: unit_normal(line.p1 - line.p0),
                    fat_line: [0.0; 2],
                    flatness: 0.0,
                }
            }
            Segment::Quadratic(curve) => Self::new(curve.elevate().points, [0.0, 1.0]),
            Segment::Cubic(curve) => Self::new(curve.points, [0.0, 1.0]),
            Segment::Arc(_) => Self::of_arc(segment, [0.0, 1.0], [segment.start(), segment.end()]),
        }
    }

    /// Splits a segment into simple parts, as [`SIMPLE_COSINE`] defines them, and calls `visit`
    /// with each in order. Around a cusp no part is simple, and halving stops at `min_size`.
    pub fn for_each_simple(segment: &Segment, min_size: f64, visit: &mut impl FnMut(Self)) {
        let Segment::Arc(arc) = segment else {
            return Self::whole(segment).halve_until_simple(segment, min_size, visit);
        };
        let count = (arc.sweep() / (FRAC_PI_2 * (1.0 + 1e-9)))
            .ceil()
            .clamp(1.0, 16.0);
        for index in (0..count as u32).map(f64::from) {
            let range = [index / count, (index + 1.0) / count];
            Self::of_arc(segment, range, range.map(|t| arc.eval(t)))
                .halve_until_simple(segment, min_size, visit);
        }
    }

    fn halve_until_simple(self, segment: &Segment, min_size: f64, visit: &mut impl FnMut(Self)) {
        let chord = self.chord();
        let follows_chord = |leg: &Vec2| {
            let along = leg.dot(chord);
            // A leg that is only rounding has no direction.
            (along > 0.0
                && along * along >= SIMPLE_COSINE * SIMPLE_COSINE * leg.hypot2() * chord.hypot2())
                || leg.hypot2() <= 1e-4 * min_size * min_size
        };
        if self.flatness == 0.0
            || self.legs().iter().all(follows_chord)
            || self.size() <= min_size
            || !self.can_halve()
        {
            visit(self);
        } else {
            self.halves(segment)
                .into_iter()
                .for_each(|half| half.halve_until_simple(segment, min_size, visit));
        }
    }

    #[inline]
    fn new(points: [Point; 4], range: [f64; 2]) -> Self {
        let [start, first, second, end] = points;
        let chord = end - start;
        let normal = unit_normal(chord);
        let [near, far] = [normal.dot(first - start), normal.dot(second - start)];
        // The two inner Bernstein polynomials of a cubic add up to at most 3/4.
        let fat_line = [0.75 * near.min(far).min(0.0), 0.75 * near.max(far).max(0.0)];
        let bounds = widened(
            widened(widened(Rect::from_points(start, start), first), second),
            end,
        );
        // The fat line bounds the distance to the chord only if the part can't overshoot the
        // chord's ends. Otherwise the size of the box serves.
        let projects_onto_chord = [first, second]
            .iter()
            .all(|&handle| (handle - start).dot(chord) >= 0.0 && (end - handle).dot(chord) >= 0.0);
        let flatness = if projects_onto_chord && normal != Vec2::ZERO {
            fat_line[1].max(-fat_line[0])
        } else {
            bounds.width() + bounds.height()
        };
        Self {
            points,
            range,
            bounds,
            normal,
            fat_line,
            flatness,
        }
    }

    /// The part of an arc over `range`, whose ends are given so that neighbours share them exactly.
    fn of_arc(segment: &Segment, range: [f64; 2], [start, end]: [Point; 2]) -> Self {
        let Segment::Arc(arc) = segment else {
            unreachable!("it is called for arcs only")
        };
        let handle = 4.0 / 3.0 * ((range[1] - range[0]) * arc.sweep() / 4.0).tan();
        let [out, back] = range.map(|t| arc.semi_diameters_at(t)[1] * handle);
        Self::new([start, start + out, end - back, end], range)
    }

    /// Splits it at the middle of its range. `segment` must be the one that it is a part of.
    #[inline]
    pub fn halves(&self, segment: &Segment) -> [Self; 2] {
        let [from, to] = self.range;
        let middle = from.midpoint(to);
        if let Segment::Arc(arc) = segment {
            let point = arc.eval(middle);
            return [
                Self::of_arc(segment, [from, middle], [self.start(), point]),
                Self::of_arc(segment, [middle, to], [point, self.end()]),
            ];
        }
        let (before, after) = Cubic {
            points: self.points,
        }
        .split(0.5);
        [
            Self::new(before.points, [from, middle]),
            Self::new(after.points, [middle, to]),
        ]
    }

    /// Whether its range is still wide enough for `f64` to divide.
    pub fn can_halve(&self) -> bool {
        self.range[1] - self.range[0] > 1e-14
    }

    pub fn start(&self) -> Point {
        self.points[0]
    }

    pub fn end(&self) -> Point {
        self.points[3]
    }

    pub fn chord(&self) -> Vec2 {
        self.end() - self.start()
    }

    pub fn size(&self) -> f64 {
        self.bounds.width() + self.bounds.height()
    }

    #[inline]
    fn legs(&self) -> [Vec2; 3] {
        let [start, first, second, end] = self.points;
        [first - start, second - first, end - second]
    }

    /// Whether its fat line comes within `margin` of the convex hull of some points.
    #[inline]
    pub fn fat_line_reaches<const N: usize>(&self, points: &[Point; N], margin: f64) -> bool {
        let heights = points.map(|point| self.normal.dot(point - self.start()));
        heights
            .iter()
            .any(|&height| height >= self.fat_line[0] - margin)
            && heights
                .iter()
                .any(|&height| height <= self.fat_line[1] + margin)
    }

    /// Whether it may come within `margin` of a rectangle.
    #[inline]
    pub fn reaches(&self, rect: Rect, margin: f64) -> bool {
        let corners = [
            (rect.x0, rect.y0),
            (rect.x1, rect.y0),
            (rect.x0, rect.y1),
            (rect.x1, rect.y1),
        ];
        are_near(self.bounds, rect, margin)
            && self.fat_line_reaches(&corners.map(Point::from), margin)
    }

    /// Whether the two are known to stay more than `margin` apart.
    #[inline]
    pub fn is_apart(&self, other: &Self, margin: f64) -> bool {
        !(are_near(self.bounds, other.bounds, margin)
            && self.fat_line_reaches(&other.points, margin)
            && other.fat_line_reaches(&self.points, margin))
    }

    /// If the two share an end exactly, returns its index in each one's `points`, which is 0 or 3.
    #[inline]
    pub(super) fn shared_end(&self, other: &Self) -> Option<[usize; 2]> {
        [[3, 0], [0, 3], [0, 0], [3, 3]]
            .into_iter()
            .find(|&[own, others]| self.points[own] == other.points[others])
    }

    /// Whether the two share an end, and a line through it separates them, so that they meet
    /// nowhere else. Their far ends must also be more than `margin` from that line.
    #[inline]
    pub fn diverges_from(&self, other: &Self, margin: f64) -> bool {
        let Some([own, others]) = self.shared_end(other) else {
            return false;
        };
        let joint = self.points[own];
        // The line tried is the bisector of the two chords. `across` is its normal, and is at most
        // 2 long.
        let outward =
            |part: &Self, end: usize| part.normal.turn_90() * if end == 0 { -1.0 } else { 1.0 };
        let across = outward(self, own) - outward(other, others);
        let stays = |part: &Self, end: usize, sign: f64| {
            let height = |index: usize| sign * across.dot(part.points[index] - joint);
            height(1) >= 0.0 && height(2) >= 0.0 && height(3 - end) > 2.0 * margin
        };
        stays(self, own, 1.0) && stays(other, others, -1.0)
    }

    /// Whether no tangent of the one is parallel to any of the other, so that they cross at most
    /// once.
    #[inline]
    pub(super) fn is_transversal(&self, other: &Self) -> bool {
        let (mut has_left, mut has_right, mut is_parallel) = (false, false, false);
        for own in self.legs() {
            for theirs in other.legs() {
                let turn = own.cross(theirs);
                has_left |= turn > 0.0;
                has_right |= turn < 0.0;
                is_parallel |= turn == 0.0 && own.dot(theirs) != 0.0;
            }
        }
        has_left != has_right && !is_parallel
    }
}

#[inline]
fn unit_normal(chord: Vec2) -> Vec2 {
    let length = chord.length();
    if length > 0.0 {
        chord.turn_90() * length.recip()
    } else {
        Vec2::ZERO
    }
}

/// Whether two rectangles are within `margin` of each other along both axes.
#[inline]
pub(crate) fn are_near(a: Rect, b: Rect, margin: f64) -> bool {
    (a.x0 <= b.x1 + margin)
        & (b.x0 <= a.x1 + margin)
        & (a.y0 <= b.y1 + margin)
        & (b.y0 <= a.y1 + margin)
}
