//! A glyph's outline as the rules need it: contours of segments with their boxes and areas, and
//! queries of what they fill.

use kurbo::{Line, Point, Rect};

use super::reporter::SegmentId;
use crate::curve::measure::subsegment::are_near;
use crate::curve::point::{distance_to_chord, widened};
use crate::{Outline, PlaneCurve, Segment, Subpath};

/// Beyond this many elements, a glyph's segments are not compared with each other.
const MAX_COMPARED: usize = 20_000;

/// A closed contour of at least one segment.
pub(super) struct Contour {
    /// Its index in the outline.
    pub index: usize,
    pub segments: Vec<Segment>,
    /// A box around each segment.
    pub boxes: Vec<Rect>,
    /// A box around those.
    pub bounds: Rect,
    /// Positive if it runs anticlockwise.
    pub area: f64,
}

impl Contour {
    /// An open subpath is closed, as it is for filling. One that is not finite is left out.
    fn new(index: usize, subpath: Subpath) -> Option<Self> {
        let mut segments = Vec::with_capacity(subpath.segments().size_hint().1.unwrap_or(0));
        segments.extend(subpath.segments());
        let end = segments.last()?.end();
        if end != subpath.start() {
            segments.push(Line::new(end, subpath.start()).into());
        }
        let boxes = Vec::from_iter(segments.iter().map(box_around));
        let area = subpath.signed_area();
        area.is_finite().then(|| Self {
            index,
            bounds: boxes.iter().fold(boxes[0], |all, &own| all.union(own)),
            segments,
            boxes,
            area,
        })
    }

    /// Iterates over its segments, each with its id.
    pub fn with_ids(&self) -> impl Iterator<Item = (SegmentId, &Segment)> + Clone {
        let numbered = self.segments.iter().enumerate();
        numbered.map(|(index, segment)| ((self.index, index), segment))
    }

    /// Its winding number around a point, from the crossings of a ray to the right.
    pub fn winding(&self, point: Point) -> i32 {
        if !self.bounds.contains(point) {
            return 0;
        }
        let boxed = self.segments.iter().zip(&self.boxes);
        boxed
            .filter(|(_, own)| own.y0 <= point.y && point.y <= own.y1 && point.x <= own.x1)
            .map(|(segment, _)| segment.crossings(point))
            .sum()
    }

    pub fn to_outline(&self) -> Outline {
        let mut outline = Outline::new();
        for &segment in &self.segments {
            outline.push_segment(segment);
        }
        outline.close();
        outline
    }
}

/// All the contours of a glyph.
pub(super) struct Shape {
    pub contours: Vec<Contour>,
    /// Whether it has at most [`MAX_COMPARED`] elements. If not, the tests that compare segments
    /// with each other are skipped.
    pub is_small: bool,
    /// How far from an edge the fill beside it is sampled.
    pub probe_distance: f64,
}

impl Shape {
    pub fn new(outline: &Outline, milli_em: f64) -> Self {
        let subpaths = outline.subpaths().enumerate();
        Self {
            contours: subpaths
                .filter_map(|(index, subpath)| Contour::new(index, subpath))
                .collect(),
            is_small: outline.elements().len() <= MAX_COMPARED,
            probe_distance: 0.01 * milli_em,
        }
    }

    /// Iterates over the segments of all contours, each with its id.
    pub fn with_ids(&self) -> impl Iterator<Item = (SegmentId, &Segment)> {
        self.contours.iter().flat_map(Contour::with_ids)
    }

    /// Iterates over the segments whose boxes touch a rectangle.
    pub fn near(&self, rect: Rect) -> impl Iterator<Item = (SegmentId, &Segment)> {
        self.contours
            .iter()
            .filter(move |contour| are_near(contour.bounds, rect, 0.0))
            .flat_map(|contour| contour.with_ids().zip(&contour.boxes))
            .filter_map(move |(segment, &own)| are_near(own, rect, 0.0).then_some(segment))
    }

    /// The sign of the winding number in most of the fill.
    pub fn fill_sign(&self) -> f64 {
        let areas = self.contours.iter().map(|contour| contour.area);
        areas.sum::<f64>().signum()
    }

    pub fn winding(&self, point: Point) -> i32 {
        let windings = self.contours.iter().map(|contour| contour.winding(point));
        windings.sum()
    }

    /// Whether there is fill on both sides of a segment at `t`, so that it can't be seen there. It
    /// is always false in a shape that is not small.
    pub fn hides(&self, segment: &Segment, t: f64) -> bool {
        let is_filled = |step| self.winding(segment.eval(t) + step) != 0;
        self.is_small
            && segment.normal(t).is_some_and(|normal| {
                is_filled(normal * self.probe_distance) && is_filled(normal * -self.probe_distance)
            })
    }
}

/// The box of the control points, which is quicker to find than the smallest.
fn box_around(segment: &Segment) -> Rect {
    if let Segment::Arc(_) = segment {
        return segment.bounds();
    }
    let start = segment.start();
    let ends = widened(Rect::new(start.x, start.y, start.x, start.y), segment.end());
    segment.handles().iter().copied().fold(ends, widened)
}

/// The diagonal of a segment's bounding box, which serves as a quick estimate of its length.
pub(super) fn diagonal(segment: &Segment) -> f64 {
    segment.bounds().size().to_vec2().length()
}

/// Estimates how far a curve gets from its chord, from three samples.
pub(super) fn depth(segment: &Segment) -> f64 {
    [0.25, 0.5, 0.75]
        .map(|t| distance_to_chord(segment.eval(t), segment.start(), segment.end()))
        .into_iter()
        .fold(0.0, f64::max)
}

pub(super) fn is_line(segment: &Segment) -> bool {
    matches!(segment, Segment::Line(_))
}
