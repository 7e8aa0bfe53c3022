//! Winding numbers, and the rules that fill by them.

use kurbo::{Line, Point};

use crate::curve::{Outline, Segment, Subpath};

/// Which points are inside an outline that crosses itself or has holes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[doc(alias("Fill", "SkPathFillType", "winding rule"))]
pub enum FillRule {
    /// The points whose winding number is not zero.
    #[default]
    NonZero,
    /// The points whose winding number is odd.
    EvenOdd,
}

impl FillRule {
    /// Whether a point with this winding number is inside.
    pub fn fills(self, winding: i32) -> bool {
        if self == Self::EvenOdd {
            winding % 2 != 0
        } else {
            winding != 0
        }
    }
}

impl Segment {
    /// The control points between its ends.
    pub fn handles(&self) -> &[Point] {
        match self {
            Self::Quadratic(curve) => &curve.points[1..2],
            Self::Cubic(curve) => &curve.points[1..3],
            Self::Line(_) | Self::Arc(_) => &[],
        }
    }

    /// The segment's part of a winding number: its crossings of the ray from `point` towards +x. A
    /// crossing towards +y counts 1, and one towards -y counts -1.
    pub(crate) fn crossings(&self, point: Point) -> i32 {
        // A point level with the ray is not above it, so a joint on the ray is counted only once.
        let is_above = |at: Point| at.y > point.y;
        let mut hull = self.handles().iter().copied().chain([self.end()]);
        // A Bézier curve whose control points are all on one side can't cross.
        if !matches!(self, Self::Arc(_)) && hull.all(|at| is_above(at) == is_above(self.start())) {
            return 0;
        }
        let mut count = 0;
        let mut from = 0.0;
        for to in self.extrema().into_iter().chain([1.0]) {
            let mut low = std::mem::replace(&mut from, to);
            let mut high = to;
            let rises = is_above(self.eval(high));
            if is_above(self.eval(low)) != rises {
                // The part is monotone, so it crosses the ray's line once. Bisect around that
                // crossing only until it is clear on which side of the point it lies.
                while (self.eval(low).x > point.x) != (self.eval(high).x > point.x)
                    && high - low > 1e-15
                {
                    let middle = low.midpoint(high);
                    *(if is_above(self.eval(middle)) == rises {
                        &mut high
                    } else {
                        &mut low
                    }) = middle;
                }
                count += i32::from(self.eval(low).x > point.x) * if rises { 1 } else { -1 };
            }
        }
        count
    }
}

impl Subpath<'_> {
    /// The winding number around `point`, as if the subpath were closed. A loop from +x towards +y
    /// counts as 1.
    pub fn winding(&self, point: Point) -> i32 {
        let (count, end) = self
            .segments()
            .fold((0, self.start()), |(count, _), segment| {
                (count + segment.crossings(point), segment.end())
            });
        count + Segment::Line(Line::new(end, self.start())).crossings(point)
    }
}

impl Outline {
    /// The sum of its subpaths' [winding numbers](Subpath::winding).
    #[doc(alias = "winding number")]
    pub fn winding(&self, point: Point) -> i32 {
        self.subpaths().map(|subpath| subpath.winding(point)).sum()
    }
}
