//! [`Glyph`], and the [`Landmarks`] that pictures of a glyph mark on its outline.

use kurbo::Point;

use crate::{Outline, PlaneCurve, Segment};

/// A glyph's number in its font.
pub type GlyphId = u32;

/// A glyph's shape and width, in font units with y up.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Glyph {
    /// Its number.
    pub id: GlyphId,
    /// Its advance width.
    pub advance: f64,
    /// Its contours. They are closed, except in a stroke font or where a source leaves one open.
    pub outline: Outline,
}

/// The notable points of an outline.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Landmarks {
    /// The ends of segments, apart from implied ones.
    pub on_curve: Vec<Point>,
    /// The handles.
    pub off_curve: Vec<Point>,
    /// The joints midway between two quadratic handles, which TrueType need not store.
    pub implied: Vec<Point>,
    /// Where x or y turns back inside a segment.
    pub extrema: Vec<Point>,
    /// Where the curvature changes sign inside a segment.
    pub inflections: Vec<Point>,
}

/// Whether the joint of two segments lies midway between two quadratic handles, within 0.02 units.
/// TrueType need not store such a point.
pub(super) fn is_implied(before: &Segment, after: &Segment) -> bool {
    let (Segment::Quadratic(before), Segment::Quadratic(after)) = (before, after) else {
        return false;
    };
    before.points[1]
        .midpoint(after.points[1])
        .distance(before.end())
        < 0.02
}

/// Pairs each segment of a closed contour with the next, and the last with the first.
pub(super) fn with_next(segments: &[Segment]) -> impl Iterator<Item = (&Segment, &Segment)> {
    segments.iter().zip(segments.iter().cycle().skip(1))
}

impl Landmarks {
    /// Finds the landmarks of an outline of closed contours. Extrema and inflections within 0.001
    /// in `t` of a segment's end are left out.
    pub fn of(outline: &Outline) -> Self {
        let mut marks = Self::default();
        for subpath in outline.subpaths() {
            for (segment, next) in with_next(&Vec::from_iter(subpath.segments())) {
                if is_implied(segment, next) {
                    &mut marks.implied
                } else {
                    &mut marks.on_curve
                }
                .push(segment.end());
                marks.off_curve.extend(segment.handles());
                let inside = |t: &f64| (1e-3..1.0 - 1e-3).contains(t);
                marks.extrema.extend(
                    segment
                        .extrema()
                        .into_iter()
                        .filter(inside)
                        .map(|t| segment.eval(t)),
                );
                if let Segment::Cubic(cubic) = segment {
                    marks.inflections.extend(
                        cubic
                            .inflections()
                            .into_iter()
                            .filter(inside)
                            .map(|t| cubic.eval(t)),
                    );
                }
            }
        }
        marks
    }
}
