//! The input of a boolean: the segments of two operands, as closed contours.

use kurbo::Line;

use super::AreaError;
use super::budget::{line_magnitude, magnitude};
use crate::{Outline, Segment};

/// Stands for no curve.
const STRAIGHT: u32 = u32::MAX;

/// One number for each of the two operands. For a face it is the winding number. For an edge it is
/// the winding delta: the winding number on its left minus that on its right.
pub(super) type Windings = [i32; 2];

/// The input segments of both operands, with every subpath closed. Later stages refer to a segment
/// by its index here, which they call its source.
///
/// Curves are kept apart, since large inputs are mostly lines, and their time follows their memory.
#[derive(Default)]
pub(super) struct Sources {
    /// The ends of each segment.
    chords: Vec<Line>,
    /// The index of each segment in `curves`.
    curve_indices: Vec<u32>,
    curves: Vec<Segment>,
    /// Where each contour ends, and the operand that it belongs to.
    pub contours: Vec<(usize, usize)>,
}

impl Sources {
    /// An outline as the first operand, with no second.
    pub fn of(outline: &Outline) -> Self {
        let mut sources = Self::default();
        sources.add(outline, 0);
        sources
    }

    pub fn reserve(&mut self, segments: usize) {
        self.chords.reserve(segments);
        self.curve_indices.reserve(segments);
    }

    /// Adds all contours of an outline to operand 0 or 1.
    pub fn add(&mut self, outline: &Outline, operand: usize) {
        self.reserve(outline.elements().len());
        for subpath in outline.subpaths() {
            self.add_contour(subpath.segments(), operand);
        }
    }

    /// Adds a row of segments, and a closing line if it is open.
    pub fn add_contour(&mut self, segments: impl Iterator<Item = Segment>, operand: usize) {
        let first = self.len();
        segments.for_each(|segment| self.push(segment));
        if let (Some(first), Some(last)) = (self.chords.get(first), self.chords.last())
            && last.p1 != first.p0
        {
            self.push(Line::new(last.p1, first.p0).into());
        }
        self.contours.push((self.len(), operand));
    }

    #[inline]
    fn push(&mut self, segment: Segment) {
        if let Segment::Line(line) = segment {
            self.chords.push(line);
            self.curve_indices.push(STRAIGHT);
        } else {
            self.chords.push(Line::new(segment.start(), segment.end()));
            self.curve_indices.push(self.curves.len() as u32);
            // Where one segment is a curve most are, and growing step by step would copy them all.
            if self.curves.is_empty() {
                self.curves
                    .reserve(self.chords.capacity() - self.chords.len());
            }
            self.curves.push(segment);
        }
    }

    pub fn len(&self) -> usize {
        self.chords.len()
    }

    pub fn curve_count(&self) -> usize {
        self.curves.len()
    }

    #[inline]
    pub fn chord(&self, source: u32) -> Line {
        self.chords[source as usize]
    }

    /// A segment, unless it is a line.
    #[inline]
    pub fn curve(&self, source: u32) -> Option<&Segment> {
        self.curves
            .get(self.curve_indices[source as usize] as usize)
    }

    pub fn segment(&self, source: u32) -> Segment {
        (self.curve(source).copied()).unwrap_or_else(|| self.chord(source).into())
    }

    pub fn segments(&self) -> impl Iterator<Item = Segment> {
        (0..self.len() as u32).map(|source| self.segment(source))
    }

    /// An upper bound on all coordinates, or an error if one is out of range.
    pub fn magnitude(&self) -> Result<f64, AreaError> {
        Ok(line_magnitude(&self.chords)?.max(magnitude(&self.curves)?))
    }

    pub fn are_lines_and_circles(&self) -> bool {
        self.curves.iter().all(is_line_or_circle)
    }
}

/// Returns the part of a segment between two parameters, which may fall. The whole range gives the
/// segment itself, bit for bit.
pub(super) fn sub_segment(segment: &Segment, [from, to]: [f64; 2]) -> Segment {
    match [from, to] {
        [0.0, 1.0] => *segment,
        [1.0, 0.0] => segment.reversed(),
        _ => segment.subrange(from..to),
    }
}

/// Whether a segment has a constant curvature.
pub(super) fn is_line_or_circle(segment: &Segment) -> bool {
    match segment {
        Segment::Line(_) => true,
        Segment::Arc(arc) => arc.circle_radius().is_some(),
        Segment::Quadratic(_) | Segment::Cubic(_) => false,
    }
}
