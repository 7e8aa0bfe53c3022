//! Winding numbers, and the union of overlapping contours with their curves kept.

use kurbo::{Line, Point, Rect};

use crate::curve::{Contact, Outline, PlaneCurve, Segment, Subpath};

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
    fn crossings(&self, point: Point) -> i32 {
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

    /// The boundary of what it fills by the non-zero rule. Segments are cut where they cross, and
    /// keep their kind.
    ///
    /// ```
    /// use loftsman::{Outline, kurbo::BezPath};
    ///
    /// let welded = Outline::from(&BezPath::from_svg("M0 0H4V4H0ZM2 2H6V6H2Z")?).welded();
    /// assert_eq!((welded.subpaths().count(), welded.signed_area().round()), (1, 28.0));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn welded(&self) -> Self {
        // Contours whose boxes are apart have no bearing on each other.
        let mut groups: Vec<(Rect, Vec<(usize, Subpath<'_>)>)> = Vec::new();
        for (index, subpath) in self.subpaths().enumerate() {
            let mut group = (subpath.bounds(), vec![(index, subpath)]);
            while let Some(near) = groups.iter().rposition(|other| other.0.overlaps(group.0)) {
                let (bounds, mut members) = groups.remove(near);
                members.append(&mut group.1);
                group = (bounds.union(group.0), members);
            }
            groups.push(group);
        }
        let mut welded = Self::new();
        for (bounds, mut members) in groups {
            members.sort_by_key(|member| member.0);
            let mut closed = Self::new();
            for (_, subpath) in members {
                closed.push_subpath(subpath);
                closed.close();
            }
            let tolerance =
                1e-10 * (bounds.size().max_side() + 0.1 * bounds.center().to_vec2().hypot());
            chain(boundary(&closed, tolerance), tolerance, &mut welded);
        }
        welded
    }
}

/// The parts of segments that have fill on one side only, all with it on the same side.
fn boundary(outline: &Outline, tolerance: f64) -> Vec<Segment> {
    let Some(curve) = outline.to_curve() else {
        return Vec::new();
    };
    let mut cuts = vec![vec![0.0, 1.0]; curve.pieces().len()];
    for found in curve.self_intersections(tolerance) {
        let ends = if let Contact::Overlap { end_t, other_end_t } = found.contact {
            vec![end_t, other_end_t]
        } else {
            Vec::new()
        };
        for (index, t) in [found.t, found.other_t]
            .into_iter()
            .chain(ends)
            .map(|t| curve.locate(t))
        {
            cuts[index].push(t);
        }
    }
    let contours: Vec<_> = outline
        .subpaths()
        .map(|subpath| (subpath.bounds(), subpath))
        .collect();
    let is_filled = |point| {
        contours
            .iter()
            .filter(|contour| contour.0.contains(point))
            .map(|contour| contour.1.winding(point))
            .sum::<i32>()
            != 0
    };
    let keeps_fill_left = outline.signed_area() >= 0.0;
    let mut kept = Vec::new();
    for (segment, mut cuts) in curve.pieces().iter().zip(cuts) {
        cuts.sort_by(f64::total_cmp);
        cuts.dedup_by(|later, earlier| {
            segment
                .subrange(*earlier..*later)
                .bounds()
                .size()
                .max_side()
                <= 30.0 * tolerance
        });
        cuts.last_mut().into_iter().for_each(|last| *last = 1.0);
        for part in cuts.windows(2).map(|pair| {
            if pair == [0.0, 1.0] {
                *segment
            } else {
                segment.subrange(pair[0]..pair[1])
            }
        }) {
            let Some(side) = part.normal(0.47).map(|normal| normal * (4.0 * tolerance)) else {
                continue;
            };
            let left = is_filled(part.eval(0.47) + side);
            let right = is_filled(part.eval(0.47) - side);
            if left != right {
                kept.push(if left == keeps_fill_left {
                    part
                } else {
                    part.reversed()
                });
            }
        }
    }
    kept
}

/// Joins parts end to start into closed contours. Of an edge that two contours share, one copy is
/// left over.
fn chain(parts: Vec<Segment>, tolerance: f64, outline: &mut Outline) {
    // Cuts at a tangent are known only to about the root of the tolerance.
    let reach = 1e4 * tolerance;
    let mut left: Vec<_> = parts.into_iter().rev().collect();
    while let Some(first) = left.pop() {
        let mut contour = vec![first];
        loop {
            let last = contour[contour.len() - 1];
            let gap = |part: &Segment| part.start().distance(last.end());
            let runs_along = |part: &Segment| gap_between(part, &last) <= reach;
            left.retain(|part| !runs_along(part));
            let nearest = left
                .iter()
                .enumerate()
                .rev()
                .min_by(|a, b| gap(a.1).total_cmp(&gap(b.1)))
                .map(|(index, part)| (index, gap(part)));
            match nearest {
                Some((index, gap_to_next))
                    if gap_to_next < gap(&first) && gap(&first) > tolerance =>
                {
                    contour.push(left.remove(index))
                }
                _ => break,
            }
        }
        outline.move_to(first.start());
        contour.into_iter().for_each(|part| outline.draw_on(part));
        outline.close();
    }
}

/// How far two segments are from being the same, as far as a few points tell.
fn gap_between(a: &Segment, b: &Segment) -> f64 {
    let ends = a.start().distance(b.start()).max(a.end().distance(b.end()));
    if ends > a.start().distance(a.end()) / 4.0 {
        f64::INFINITY
    } else {
        ends.max(crate::curve::Curve::nearest(b, a.eval(0.5)).distance)
    }
}
