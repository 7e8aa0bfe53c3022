//! Measures the contours of a glyph, for the tests in `storage.rs` that tell single strokes from
//! the edges of areas.

use kurbo::{Point, Rect};

use super::retrace::{self, Pass};
use crate::font::{Font, Glyph};
use crate::{Segment, Subpath};

/// How far apart two strokes may be and still count as one, in ems. A way back whose points were
/// rounded separately is off by about a thousandth, and some fonts offset it on purpose by as much.
const TOLERANCE: f64 = 0.002;

/// [`TOLERANCE`] in a font's units.
pub(super) fn tolerance(font: &Font<'_>) -> f64 {
    TOLERANCE * font.metrics().units_per_em
}

/// A closed contour, with how much of it retraces itself.
pub(super) struct Contour {
    pub start: Point,
    /// Its segments, with the closing line and without those of no length.
    pub segments: Vec<Segment>,
    pub bounds: Rect,
    pub area: f64,
    /// Whether the last segment is a line that the format adds, and the font doesn't store.
    pub has_implied_line: bool,
    /// The length that is drawn for the first time.
    fresh: f64,
    /// The length that retraces an earlier part.
    repeated: f64,
}

impl Contour {
    pub fn all_of(font: &Font<'_>, glyph: &Glyph) -> Vec<Self> {
        let tolerance = tolerance(font);
        let subpaths = glyph.outline.subpaths();
        subpaths.map(|path| Self::new(path, tolerance)).collect()
    }

    fn new(subpath: Subpath<'_>, tolerance: f64) -> Self {
        let segments = Vec::from_iter(
            subpath
                .segments()
                .filter(|segment| segment.start_direction().is_some())
                .flat_map(split_if_folded),
        );
        let pieces = retrace::pieces(&segments, tolerance).concat();
        let length = |pass| {
            let alike = pieces.iter().filter(|piece| piece.pass == pass);
            alike.map(|piece| piece.length()).sum()
        };
        Self {
            start: subpath.start(),
            bounds: subpath.bounds(),
            area: subpath.signed_area(),
            has_implied_line: subpath.has_closing_line()
                && matches!(segments.last(), Some(Segment::Line(_))),
            fresh: length(Pass::First),
            repeated: length(Pass::Repeat),
            segments,
        }
    }

    pub fn ends_with_line(&self) -> bool {
        matches!(self.segments.last(), Some(Segment::Line(_)))
    }

    /// Whether more than 2% of it is drawn twice.
    pub fn doubles_back(&self) -> bool {
        self.repeated > 0.02 * self.fresh
    }

    /// Whether all of it is drawn twice, so that it encloses nothing.
    pub fn is_out_and_back(&self) -> bool {
        self.doubles_back() && self.repeated > 0.98 * self.fresh
    }

    /// Whether it lies along one straight line.
    pub fn is_straight(&self) -> bool {
        let is_line = |segment: &Segment| matches!(segment, Segment::Line(_));
        self.segments.len() <= 2 && self.segments.iter().all(is_line)
    }

    /// Whether it is convex: its turns, taken without their signs, add up to one full turn.
    pub fn is_convex(&self) -> bool {
        let directions = Vec::from_iter(self.segments.iter().flat_map(|segment| {
            let chord = Some(segment.end() - segment.start());
            [segment.start_direction(), chord, segment.end_direction()]
        }));
        let directions = Vec::from_iter(directions.into_iter().flatten());
        let next = directions.iter().cycle().skip(1);
        let turning: f64 = (directions.iter().zip(next))
            .map(|(a, b)| a.cross(*b).atan2(a.dot(*b)).abs())
            .sum();
        // Rounded points make smooth joints turn a little either way.
        !self.doubles_back() && turning < 1.1 * std::f64::consts::TAU
    }
}

/// Splits a curve that goes out and back along itself into its two halves, so that the second is
/// seen to retrace the first. Any other segment is returned as it is.
fn split_if_folded(segment: Segment) -> Vec<Segment> {
    if segment.start() == segment.end() && segment.eval(0.25).distance(segment.eval(0.75)) < 1e-6 {
        <[Segment; 2]>::from(segment.split(0.5)).into()
    } else {
        vec![segment]
    }
}
