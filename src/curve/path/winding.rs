//! Winding numbers, and the rules that fill by them.

use kurbo::{Line, Point};

use crate::curve::{Outline, Segment, Subpath};

/// Which points are inside an outline that crosses itself or has holes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FillRule {
    /// Those that the outline winds around.
    #[default]
    NonZero,
    /// Those that it winds around an odd number of times.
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

    /// How often it crosses the ray from `point` towards +x, counted up for +y.
    pub(crate) fn crossings(&self, point: Point) -> i32 {
        let is_above = |at: Point| at.y > point.y;
        let mut hull = self.handles().iter().copied().chain([self.end()]);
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
                // The part is monotone, so it is halved only until it lies on one side of the
                // point.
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
    /// How often it winds around `point`, as if it were closed: positive from +x towards +y.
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
    pub fn winding(&self, point: Point) -> i32 {
        self.subpaths().map(|subpath| subpath.winding(point)).sum()
    }
}
