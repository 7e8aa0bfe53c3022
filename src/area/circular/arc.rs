//! A line or a circular arc, in one form that loses no precision as the radius grows.

use kurbo::{Point, Rect, Vec2};

/// A line, or at most a quarter of a circle.
#[derive(Clone, Copy)]
pub(super) struct Arc {
    pub ends: [Point; 2],
    /// The unit tangent at its start.
    pub tangent: Vec2,
    /// Positive if it turns left, and zero for a line.
    pub curvature: f64,
    pub chord_length: f64,
}

/// A point at which two arcs cross.
#[derive(Clone, Copy)]
pub(super) struct Root {
    pub point: Point,
    /// The sine of the angle from the first one's tangent to the second's.
    pub sine: f64,
}

impl Arc {
    pub fn line(ends: [Point; 2]) -> Self {
        Self::new(ends, (0.0, 1.0))
    }

    /// The arc between two points, given the sine and the cosine of half the angle that it turns left.
    #[inline]
    pub fn new(ends: [Point; 2], (sin, cos): (f64, f64)) -> Self {
        let chord = ends[1] - ends[0];
        let chord_length = chord.length();
        let along = Vec2::new(chord.x / chord_length, chord.y / chord_length);
        let (tangent, curvature) = if chord_length == 0.0 {
            (Vec2::new(1.0, 0.0), 0.0)
        } else if sin == 0.0 {
            (along, 0.0)
        } else {
            (
                along * cos - along.turn_90() * sin,
                2.0 * sin / chord_length,
            )
        };
        Self {
            ends,
            tangent,
            curvature,
            chord_length,
        }
    }

    #[inline]
    pub fn chord(&self) -> Vec2 {
        self.ends[1] - self.ends[0]
    }

    /// The unit tangent at one of its points.
    #[inline]
    pub fn tangent_at(&self, point: Point) -> Vec2 {
        self.tangent + (point - self.ends[0]).turn_90() * self.curvature
    }

    /// The same arc, starting from end 0 or end 1.
    #[inline]
    pub fn leaving(&self, end: usize) -> Self {
        if end == 0 {
            return *self;
        }
        Self {
            ends: [self.ends[1], self.ends[0]],
            tangent: -self.tangent_at(self.ends[1]),
            curvature: -self.curvature,
            ..*self
        }
    }

    #[inline]
    pub fn bounds(&self) -> Rect {
        let [start, end] = self.ends;
        let order = |a: f64, b: f64| if a < b { [a, b] } else { [b, a] };
        let ([x0, x1], [y0, y1]) = (order(start.x, end.x), order(start.y, end.y));
        let bounds = Rect::new(x0, y0, x1, y1);
        if self.curvature == 0.0 {
            return bounds;
        }
        let extremes = [Vec2::new(1.0, 0.0), Vec2::new(0.0, 1.0)].map(|axis| self.extreme(axis));
        extremes
            .into_iter()
            .flatten()
            .fold(bounds, |all, point| all.union_pt(point))
    }

    /// The point between its ends at which it turns back along a unit vector, if there is one.
    #[inline]
    pub fn extreme(&self, axis: Vec2) -> Option<Point> {
        let along = self.tangent.dot(axis);
        // The side to which it turns comes from the curvature, since a tangent that starts along the
        // axis leans either way by rounding.
        let aside = along * 1_f64.copysign(self.curvature);
        let across = axis.cross(self.tangent) * 1_f64.copysign(aside);
        // The point is `(1 − across) / |curvature|` ahead, here written without the difference.
        let ahead = along * along.abs() / (1.0 + across);
        (along * self.tangent_at(self.ends[1]).dot(axis) < 0.0)
            .then(|| self.ends[0] + (axis * ahead + axis.turn_90() * aside) / self.curvature.abs())
    }

    /// The implicit equation of its circle or line. Near that, it is the distance to the right.
    #[inline]
    pub fn height(&self, point: Point) -> f64 {
        let offset = point - self.ends[0];
        0.5 * self.curvature * offset.hypot2() - self.tangent.cross(offset)
    }

    /// Whether a point of its circle or line lies between its ends. Those points are the ones in
    /// the disc on its chord.
    #[inline]
    pub fn spans(&self, point: Point) -> bool {
        (point - self.ends[0]).dot(point - self.ends[1]) < 0.0
    }

    /// Whether a point lies within about `reach` of it.
    #[inline]
    pub fn is_near(&self, point: Point, reach: f64) -> bool {
        let from_middle = || (point - self.ends[0]) - self.chord() * 0.5;
        self.height(point).abs() <= reach
            && from_middle().hypot2() <= (0.5 * self.chord_length + reach).powi(2)
    }

    /// How far along its chord a point lies, which orders the points of the arc.
    #[inline]
    pub fn position(&self, point: Point) -> f64 {
        (point - self.ends[0]).dot(self.chord()) / self.chord_length
    }

    /// The fraction of its length at which one of its points lies, given its whole sweep.
    #[inline]
    pub fn parameter(&self, point: Point, sweep: impl FnOnce() -> f64) -> f64 {
        let offset = point - self.ends[0];
        let t = if self.curvature == 0.0 {
            offset.length() / self.chord_length
        } else {
            2.0 * (0.5 * self.curvature * offset.length()).asin() / sweep()
        };
        t.clamp(0.0, 1.0)
    }

    /// The point at the rational parameter `s = 2·tan(φ/2) / curvature`, where `φ` is the angle
    /// turned, if that lies between the ends.
    #[inline]
    fn point_at(&self, s: f64) -> Option<Point> {
        let tan = 0.5 * self.curvature * s;
        (s > 0.0 && s * self.tangent.dot(self.chord()) < self.chord_length * self.chord_length)
            .then(|| {
                self.ends[0]
                    + (self.tangent + self.tangent.turn_90() * tan) * (s / (1.0 + tan * tan))
            })
    }

    /// The coefficients of a quadratic in the `s` of [`point_at`](Self::point_at), which is the
    /// other's height there times `1 + tan²(φ/2)`. The constant comes first.
    #[inline]
    fn heights_over(&self, other: &Self) -> [f64; 3] {
        let height = other.height(self.ends[0]);
        // This is the gradient of the height, turned left.
        let turned = other.tangent_at(self.ends[0]);
        let curvature = self.curvature;
        [
            height,
            self.tangent.cross(turned),
            0.25 * height * curvature * curvature
                + 0.5 * (other.curvature - curvature * self.tangent.dot(turned)),
        ]
    }

    /// Calls `found` with each crossing of two arcs whose ends keep clear of each other. Returns
    /// false if they come within about `rounding` of a tangency, and the crossings are in doubt.
    #[inline]
    pub fn crossings(&self, other: &Self, rounding: f64, mut found: impl FnMut(Root)) -> bool {
        if self.curvature == 0.0 && other.curvature == 0.0 {
            self.line_crossing(other).into_iter().for_each(found);
            return true;
        }
        // The heights are precise only within a few radii, so they are taken over the flatter arc.
        let (own, flatter, sign) = if self.curvature.abs() >= other.curvature.abs() {
            (self, other, 1.0)
        } else {
            (other, self, -1.0)
        };
        let [constant, linear, square] = own.heights_over(flatter);
        let on_both = |s: f64| own.point_at(s).filter(|&point| flatter.spans(point));
        // The discriminant is the squared sine of the crossings, and the least height is it over
        // four times the leading coefficient.
        let discriminant = linear * linear - 4.0 * square * constant;
        if discriminant.abs() <= 8.0 * square.abs() * rounding
            && on_both(-0.5 * linear / square).is_some()
        {
            return false;
        }
        if discriminant > 0.0 {
            let sine = discriminant.sqrt().copysign(linear);
            let half_sum = -0.5 * (linear + sine);
            for (s, sine) in [(constant / half_sum, sine), (half_sum / square, -sine)] {
                if let Some(point) = on_both(s) {
                    found(Root {
                        point: flatter.onto_axis(point),
                        sine: sign * sine,
                    });
                }
            }
        }
        true
    }

    /// Like [`crossings`](Self::crossings), for two arcs that start at one point. That root is
    /// divided out.
    pub fn later_crossing(&self, other: &Self, rounding: f64, found: impl FnOnce(Root)) -> bool {
        // No chord of either is more than 45° from its first tangent.
        if self.tangent.dot(other.tangent) < 0.0 {
            return true;
        }
        let [_, linear, square] = self.heights_over(other);
        if linear * linear <= 8.0 * square.abs() * rounding {
            return false;
        }
        if let Some(point) = self
            .point_at(-linear / square)
            .filter(|&point| other.spans(point))
        {
            found(Root {
                point: self.onto_axis(other.onto_axis(point)),
                sine: -linear,
            });
        }
        true
    }

    /// The crossing of two lines. It is found from their ends, so that round numbers stay round.
    #[inline]
    fn line_crossing(&self, other: &Self) -> Option<Root> {
        let sides =
            |line: &Self, of: &Self| of.ends.map(|end| line.chord().cross(end - line.ends[0]));
        let straddle = |[a, b]: [f64; 2]| (a < 0.0) != (b < 0.0);
        let [before, after] = sides(other, self);
        if !(straddle([before, after]) & straddle(sides(self, other))) {
            return None;
        }
        let offset = self.chord() * before;
        let point =
            self.ends[0] + Vec2::new(offset.x / (before - after), offset.y / (before - after));
        // Lines that lie in one line may straddle each other by rounding alone, far from any contact.
        (self.spans(point) && other.spans(point)).then(|| Root {
            point: other.onto_axis(point),
            sine: self.tangent.cross(other.tangent),
        })
    }

    /// Puts a point of a horizontal or vertical line exactly on it, so that its parts stay so.
    #[inline]
    fn onto_axis(&self, point: Point) -> Point {
        let [start, end] = self.ends;
        let is_line = self.curvature == 0.0;
        Point::new(
            if is_line && start.x == end.x {
                start.x
            } else {
                point.x
            },
            if is_line && start.y == end.y {
                start.y
            } else {
                point.y
            },
        )
    }
}
