//! An [`Outline`] as one curve, whose parameter is a segment's index plus its own `t`.

use std::ops::Range;

use kurbo::{Point, Vec2};

use crate::curve::{Curve, Nearest, Outline, Segment, Span, Subpath};

impl Subpath<'_> {
    /// The arc length, with an estimated error of `accuracy` over all segments together.
    #[doc(alias("perimeter", "arclen"))]
    pub fn length(&self, accuracy: f64) -> f64 {
        length(self.segments(), accuracy)
    }
}

impl Outline {
    /// The arc length of all subpaths, with an estimated error of `accuracy` over all segments
    /// together.
    #[doc(alias("perimeter", "arclen"))]
    pub fn length(&self, accuracy: f64) -> f64 {
        length(self.segments(), accuracy)
    }

    /// The point at `t`, which is a segment's index plus that segment's own parameter. With no
    /// segments, the coordinates are NaN.
    ///
    /// Each call walks through the segments from the start. For many calls on a long outline,
    /// [`to_curve`](Self::to_curve) is quicker.
    ///
    /// ```
    /// let corner: loftsman::Outline = "M0 0H4V3".parse()?;
    /// assert_eq!((corner.eval(1.5).y, corner.length(1e-9), corner.nearest((2.0, -1.0)).t), (1.5, 7.0, 0.5));
    /// # Ok::<(), loftsman::PathDataError>(())
    /// ```
    pub fn eval(&self, t: f64) -> Point {
        self.locate(t)
            .map_or(Point::new(f64::NAN, f64::NAN), |(segment, t)| {
                segment.eval(t)
            })
    }

    /// Its point that is nearest to `point`. With no segments, the distance is infinite.
    pub fn nearest(&self, point: impl Into<Point>) -> Nearest {
        let point = point.into();
        let none = Nearest {
            t: 0.0,
            point: Point::new(f64::NAN, f64::NAN),
            distance: f64::INFINITY,
        };
        self.segments()
            .zip(0..)
            .fold(none, |best, (segment, index)| {
                let own = segment.nearest(point);
                if own.distance < best.distance {
                    Nearest {
                        t: f64::from(index) + own.t,
                        ..own
                    }
                } else {
                    best
                }
            })
    }

    /// The same subpaths in the opposite order, each from its end to its start.
    #[must_use]
    #[doc(alias = "reverseAddPath")]
    pub fn reversed(&self) -> Self {
        let mut reversed = Self::new();
        for subpath in Vec::from_iter(self.subpaths()).into_iter().rev() {
            let segments = Vec::from_iter(subpath.segments());
            reversed.move_to(segments.last().map_or(subpath.start(), Segment::end));
            segments
                .iter()
                .rev()
                .for_each(|segment| reversed.draw_on(segment.reversed()));
            if subpath.is_closed() {
                reversed.close();
            }
        }
        reversed
    }

    /// The part over `range`, which runs backwards if the range does. Subpaths that lie wholly in
    /// it stay closed.
    #[must_use]
    #[doc(alias("subsegment", "split_range"))]
    pub fn subrange(&self, range: Range<f64>) -> Self {
        if range.start > range.end {
            return self.subrange(range.end..range.start).reversed();
        }
        let mut part = Self::new();
        let mut first = 0.0;
        for subpath in self.subpaths() {
            let last = first + subpath.segments().count() as f64;
            if range.start <= first && last <= range.end {
                part.push_subpath(subpath);
            } else {
                let own = subpath.segments().zip(0..).filter_map(|(segment, index)| {
                    let [from, to] = [range.start, range.end]
                        .map(|t| (t - first - f64::from(index)).clamp(0.0, 1.0));
                    (from < to).then(|| {
                        if to - from == 1.0 {
                            segment
                        } else {
                            segment.subrange(from..to)
                        }
                    })
                });
                for (index, segment) in own.enumerate() {
                    if index == 0 {
                        part.move_to(segment.start());
                    }
                    part.draw_on(segment);
                }
            }
            first = last;
        }
        // An empty range gives a segment of no length, so that the part still has a position.
        if let Some((segment, t)) = self.locate(range.start).filter(|_| part.is_empty()) {
            part.push_segment(segment.subrange(t..t));
        }
        part
    }

    /// The segment that holds `t`, or else the nearer end's, and its own parameter there.
    fn locate(&self, t: f64) -> Option<(Segment, f64)> {
        let (index, segment) = self
            .segments()
            .enumerate()
            .take((t as usize).saturating_add(1))
            .last()?;
        Some((segment, t - index as f64))
    }
}

/// Sums the segments' lengths. Lines are exact, so `accuracy` is divided among the curves only.
fn length(segments: impl Iterator<Item = Segment> + Clone, accuracy: f64) -> f64 {
    let curves = segments
        .clone()
        .filter(|segment| !matches!(segment, Segment::Line(_)))
        .count();
    segments.fold(0.0, |sum, segment| {
        sum + segment.length(accuracy / curves.max(1) as f64)
    })
}

impl Curve for Outline {
    type Point = Point;

    fn domain(&self) -> Range<f64> {
        0.0..self.segments().count() as f64
    }

    fn eval(&self, t: f64) -> Point {
        self.eval(t)
    }

    fn derivative(&self, t: f64) -> Vec2 {
        self.locate(t)
            .map_or(Vec2::ZERO, |(segment, t)| segment.derivative(t))
    }

    fn second_derivative(&self, t: f64) -> Vec2 {
        self.locate(t)
            .map_or(Vec2::ZERO, |(segment, t)| segment.second_derivative(t))
    }

    /// Each part counts its own segments from 0.
    fn split(&self, t: f64) -> (Self, Self) {
        let t = t.max(0.0).min(self.domain().end);
        (self.subrange(0.0..t), self.subrange(t..self.domain().end))
    }

    fn spans(&self) -> impl Iterator<Item = Span> {
        self.segments().zip(0..).flat_map(|(segment, index)| {
            let shifted = |mut span: Span| {
                span.range = f64::from(index) + span.range.start..f64::from(index) + span.range.end;
                span
            };
            Vec::from_iter(segment.spans().map(shifted))
        })
    }

    fn length(&self, accuracy: f64) -> f64 {
        self.length(accuracy)
    }

    fn nearest(&self, point: Point) -> Nearest {
        self.nearest(point)
    }
}
