//! Many strokes as true curves, in little memory.

use kurbo::{Line, Point};

use crate::curve::measure::arc_length::length_of;
use crate::{Cubic, EllipticalArc, Outline, Polylines, Quadratic, Segment};

/// A list of strokes as true curves, in flat arrays. Each stroke also records the error budget that
/// it has left.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Curves {
    kinds: Vec<Kind>,
    /// Each stroke's start, and then the handles and the end of each segment.
    points: Vec<Point>,
    arcs: Vec<EllipticalArc>,
    ends: Vec<End>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Line,
    Quadratic,
    Cubic,
    Arc,
}

/// Where a stroke ends in each list.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct End {
    kinds: u32,
    points: u32,
    arcs: u32,
    remaining: f64,
}

/// One stroke. It is closed if it ends where it starts, and a dot if it has no segment.
#[derive(Clone, Copy)]
pub(crate) struct CurveStroke<'a> {
    kinds: &'a [Kind],
    points: &'a [Point],
    arcs: &'a [EllipticalArc],
    /// The part of the tolerance that it has not spent, in millimetres.
    pub remaining: f64,
}

impl Curves {
    /// Makes a stroke of straight segments from each polyline, with `remaining` as its budget.
    pub fn of_lines(lines: &Polylines, remaining: f64) -> Self {
        let mut curves = Self::default();
        for line in lines {
            curves.push(line.start(), edges(line.points()), remaining);
        }
        curves
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn point_count(&self) -> usize {
        self.points.len()
    }

    pub fn at(&self, index: usize) -> CurveStroke<'_> {
        let from = index
            .checked_sub(1)
            .map_or(End::default(), |before| self.ends[before]);
        let to = self.ends[index];
        CurveStroke {
            kinds: &self.kinds[from.kinds as usize..to.kinds as usize],
            points: &self.points[from.points as usize..to.points as usize],
            arcs: &self.arcs[from.arcs as usize..to.arcs as usize],
            remaining: to.remaining,
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = CurveStroke<'_>> {
        (0..self.len()).map(|index| self.at(index))
    }

    /// Appends a stroke. Each segment must start where the one before it ends.
    pub fn push(
        &mut self,
        start: Point,
        segments: impl IntoIterator<Item = Segment>,
        remaining: f64,
    ) {
        self.points.push(start);
        for segment in segments {
            self.kinds.push(match segment {
                Segment::Line(_) => Kind::Line,
                Segment::Quadratic(curve) => {
                    self.points.push(curve.points[1]);
                    Kind::Quadratic
                }
                Segment::Cubic(curve) => {
                    self.points.extend_from_slice(&curve.points[1..3]);
                    Kind::Cubic
                }
                Segment::Arc(arc) => {
                    self.arcs.push(arc);
                    Kind::Arc
                }
            });
            self.points.push(segment.end());
        }
        self.end_stroke(remaining);
    }

    /// Appends a stroke for each subpath.
    pub fn push_outline(&mut self, outline: &Outline, remaining: f64) {
        outline
            .subpaths()
            .for_each(|subpath| self.push(subpath.start(), subpath.segments(), remaining));
    }

    pub fn push_stroke(&mut self, stroke: CurveStroke<'_>) {
        self.kinds.extend_from_slice(stroke.kinds);
        self.points.extend_from_slice(stroke.points);
        self.arcs.extend_from_slice(stroke.arcs);
        self.end_stroke(stroke.remaining);
    }

    fn end_stroke(&mut self, remaining: f64) {
        self.ends.push(End {
            kinds: self.kinds.len() as u32,
            points: self.points.len() as u32,
            arcs: self.arcs.len() as u32,
            remaining,
        });
    }

    pub fn to_outline(&self) -> Outline {
        let mut outline = Outline::new();
        self.iter().for_each(|stroke| stroke.draw(&mut outline));
        outline
    }
}

impl<'a> CurveStroke<'a> {
    pub fn start(&self) -> Point {
        self.points[0]
    }

    pub fn end(&self) -> Point {
        self.points[self.points.len() - 1]
    }

    /// Its vertices, if it has only straight lines.
    pub fn as_polyline(&self) -> Option<&'a [Point]> {
        (self.arcs.is_empty() && self.points.len() == self.kinds.len() + 1).then_some(self.points)
    }

    pub fn segments(&self) -> impl Iterator<Item = Segment> + Clone + use<'a> {
        let Self {
            mut points,
            mut arcs,
            ..
        } = *self;
        self.kinds.iter().map(move |kind| {
            let (segment, used) = match kind {
                Kind::Line => (Line::new(points[0], points[1]).into(), 1),
                Kind::Quadratic => (Quadratic::new(points[0], points[1], points[2]).into(), 2),
                Kind::Cubic => (
                    Cubic::new(points[0], points[1], points[2], points[3]).into(),
                    3,
                ),
                Kind::Arc => {
                    let arc = arcs[0].with_ends(points[0], points[1]);
                    arcs = &arcs[1..];
                    (arc.into(), 1)
                }
            };
            points = &points[used..];
            segment
        })
    }

    pub fn length(&self) -> f64 {
        length_of(self.segments())
    }

    /// Appends it as a subpath.
    pub fn draw(&self, outline: &mut Outline) {
        outline.move_to(self.start());
        self.segments()
            .for_each(|segment| outline.push_segment(segment));
        if self.start() == self.end() {
            outline.close();
        }
    }
}

/// The lines between points in a row.
pub(crate) fn edges(points: &[Point]) -> impl Iterator<Item = Segment> + Clone {
    points
        .windows(2)
        .map(|pair| Line::new(pair[0], pair[1]).into())
}

/// Each polyline as an open subpath.
pub(in crate::plot) fn open_outline(lines: &Polylines) -> Outline {
    let mut outline = Outline::new();
    outline.reserve(lines.points().len());
    for line in lines {
        outline.move_to(line.start());
        line.points()[usize::from(line.points().len() > 1)..]
            .iter()
            .for_each(|&point| outline.line_to(point));
    }
    outline
}

/// The ends of the segments of each subpath.
pub(in crate::plot) fn vertices(outline: &Outline) -> Polylines {
    let mut lines = Polylines::new();
    for subpath in outline.subpaths() {
        lines.push(
            [subpath.start()]
                .into_iter()
                .chain(subpath.segments().map(|segment| segment.end())),
        );
    }
    lines
}
