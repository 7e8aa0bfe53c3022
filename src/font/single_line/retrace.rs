//! Finds the parts of a path that retrace an earlier part of it.
//!
//! A tree of boxes gives the earlier segments near each segment. The segment is cut where those
//! end, and each piece is a repeat if all of seven points on it lie within the tolerance of them.

use kurbo::{Point, Rect};

use crate::area::boxes::BoxTree;
use crate::{Curve, Segment};

/// The most pairs of nearby segments that are compared in one glyph; letters have a few hundred.
/// Beyond it, segments count as new, so a stroke may be drawn twice but none is lost.
const MAX_PAIRS: usize = 50_000;

/// Whether a piece of a path is drawn for the first time, or retraces an earlier one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Pass {
    First,
    Repeat,
    /// The piece is no larger than the tolerance, so it could be either.
    TooShort,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Piece {
    pub segment: Segment,
    pub pass: Pass,
}

impl Piece {
    /// Estimates its length, from two chords.
    pub fn length(&self) -> f64 {
        let middle = self.segment.eval(0.5);
        self.segment.start().distance(middle) + middle.distance(self.segment.end())
    }
}

/// Cuts each segment into pieces that either stay within `tolerance` of earlier segments or don't.
/// It returns one list for each segment.
///
/// The way back need not have the same joints as the way out, so a segment is cut wherever an
/// earlier one ends on it.
pub(super) fn pieces(segments: &[Segment], tolerance: f64) -> Vec<Vec<Piece>> {
    let reach = |segment: &Segment| segment.bounds().inflate(tolerance, tolerance);
    let tree = BoxTree::new(segments.iter().map(Segment::bounds));
    let mut pairs = 0;
    let divide = |(index, segment): (usize, &Segment)| {
        let mut earlier = Vec::new();
        if pairs < MAX_PAIRS {
            let own = reach(segment);
            tree.search(&|other: Rect| other.overlaps(own), &mut |other| {
                pairs += 1;
                earlier.extend((other < index).then(|| segments[other]));
            });
        }
        let parts = cut_at_ends(*segment, &earlier, tolerance);
        pairs += earlier.len() * (parts.len() - 1);
        if pairs >= MAX_PAIRS {
            earlier.clear();
        }
        Vec::from_iter(
            parts
                .into_iter()
                .map(|part| classify(part, &earlier, tolerance)),
        )
    };
    segments.iter().enumerate().map(divide).collect()
}

fn is_near(segment: &Segment, point: Point, tolerance: f64) -> bool {
    let bounds = segment.bounds().inflate(tolerance, tolerance);
    bounds.contains(point) && segment.nearest(point).distance <= tolerance
}

/// Cuts a segment wherever an end of one of the `others` lies on it, away from its own ends.
fn cut_at_ends(segment: Segment, others: &[Segment], tolerance: f64) -> Vec<Segment> {
    let is_inside = |point: Point| {
        point.distance(segment.start()) > tolerance && point.distance(segment.end()) > tolerance
    };
    let mut cuts = Vec::from_iter(
        others
            .iter()
            .flat_map(|other| [other.start(), other.end()])
            .filter(|&end| is_inside(end) && is_near(&segment, end, tolerance))
            .map(|end| segment.nearest(end).t),
    );
    if cuts.is_empty() {
        return vec![segment];
    }
    cuts.sort_by(f64::total_cmp);
    cuts.dedup_by(|a, b| segment.eval(*a).distance(segment.eval(*b)) <= tolerance);
    let bounds = [&[0.0], &cuts[..], &[1.0]].concat();
    Vec::from_iter(bounds.windows(2).map(|t| segment.subrange(t[0]..t[1])))
}

/// Decides whether a piece retraces the `earlier` segments.
fn classify(segment: Segment, earlier: &[Segment], tolerance: f64) -> Piece {
    const PROBES: [f64; 7] = [0.5, 0.0, 1.0, 0.15, 0.85, 0.33, 0.67];
    let is_covered = |t| {
        let point = segment.eval(t);
        earlier.iter().any(|other| is_near(other, point, tolerance))
    };
    let pass = if segment.bounds().size().to_vec2().length() <= tolerance {
        Pass::TooShort
    } else if PROBES.into_iter().all(is_covered) {
        Pass::Repeat
    } else {
        Pass::First
    };
    Piece { segment, pass }
}
