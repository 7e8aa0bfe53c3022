//! Strokes as both polylines and true curves. Routing decides by the polylines, and every change is
//! made to both.

use kurbo::Point;

use super::curves::{CurveStroke, Curves, edges};
use crate::curve::measure::arc_length::part_between;
use crate::{Curve, Polylines, Segment};

/// A loop's curves start at an existing joint if one lies within this many times their remaining
/// budget of the polyline's start. That saves splitting a segment, and so a move.
const SEAM_REACH: f64 = 8.0;

/// A polyline for each stroke and, if they are kept, the curves that it stands for.
#[derive(Default)]
pub(in crate::plot) struct Strokes {
    pub lines: Polylines,
    pub curves: Option<Curves>,
}

impl Strokes {
    /// An empty list, which keeps curves if this one does.
    pub fn empty_like(&self) -> Self {
        Self {
            lines: Polylines::new(),
            curves: self.curves.as_ref().map(|_| Curves::default()),
        }
    }

    pub fn append(&mut self, more: Self) {
        if self.lines.is_empty() {
            *self = more;
        } else {
            (0..more.lines.len()).for_each(|index| self.push_from(&more, index, 0));
        }
    }

    /// Appends the part of a stroke of `source` between two fractions of its length.
    pub fn push_part(&mut self, source: &Self, index: usize, [from, to]: [f64; 2]) {
        let line = source.lines.at(index);
        let part = part_between(
            edges(line.points()),
            from * line.length(),
            to * line.length(),
        );
        self.lines.push(
            [part.first().map_or(line.end(), Segment::start)]
                .into_iter()
                .chain(part.iter().map(Segment::end)),
        );
        if let (Some(curves), Some(stroke)) = (
            &mut self.curves,
            source.curves.as_ref().map(|curves| curves.at(index)),
        ) {
            let length = stroke.length();
            let part = part_between(stroke.segments(), from * length, to * length);
            curves.push(
                part.first().map_or(stroke.end(), Segment::start),
                part,
                stroke.remaining,
            );
        }
    }

    /// Appends a stroke of `source` so that it starts at its vertex `entry`. A loop is rotated to
    /// start there. An open stroke is reversed unless `entry` is zero.
    pub fn push_from(&mut self, source: &Self, index: usize, entry: usize) {
        let line = source.lines.at(index);
        match line.points() {
            points if entry == 0 => self.lines.push(points.iter().copied()),
            points if line.is_closed() => self
                .lines
                .push(points[entry..].iter().chain(&points[1..=entry]).copied()),
            points => self.lines.push(points.iter().rev().copied()),
        }
        if let (Some(curves), Some(stroke)) = (
            &mut self.curves,
            source.curves.as_ref().map(|curves| curves.at(index)),
        ) {
            if entry == 0 || stroke.segments().next().is_none() {
                curves.push_stroke(stroke);
            } else if line.is_closed() {
                let turned = from_seam(stroke, line.points()[entry]);
                curves.push(turned[0].start(), turned, stroke.remaining);
            } else {
                curves.push(
                    stroke.end(),
                    Vec::from_iter(stroke.segments())
                        .iter()
                        .rev()
                        .map(Segment::reversed),
                    stroke.remaining,
                );
            }
        }
    }
}

/// Rotates the segments of a loop to start at a joint near `seam`, or else at the nearest point to
/// it, where a segment is split.
fn from_seam(stroke: CurveStroke<'_>, seam: Point) -> Vec<Segment> {
    let mut segments = Vec::from_iter(stroke.segments());
    let least = |distances: &mut dyn Iterator<Item = f64>| {
        distances
            .enumerate()
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .unwrap_or_default()
    };
    let (joint, distance) = least(
        &mut segments
            .iter()
            .map(|segment| segment.start().distance(seam)),
    );
    if distance <= SEAM_REACH * stroke.remaining {
        segments.rotate_left(joint);
        return segments;
    }
    let is_near = |segment: &Segment| {
        segment
            .bounds()
            .inflate(2.0 * stroke.remaining, 2.0 * stroke.remaining)
            .contains(seam)
    };
    let (index, _) = least(&mut segments.iter().map(|segment| {
        if is_near(segment) {
            segment.nearest(seam).distance
        } else {
            f64::INFINITY
        }
    }));
    let (head, tail) = segments[index].split(segments[index].nearest(seam).t);
    segments[index] = tail;
    segments.rotate_left(index);
    segments.push(head);
    segments
}
