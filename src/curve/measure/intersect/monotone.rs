//! Cuts a curve into pieces that are monotone in x and y, and pairs those that may meet.

use std::ops::Range;

use kurbo::{Point, Rect};

use crate::curve::measure::features::turning_points;
use crate::curve::point::lerp;
use crate::curve::traits::balanced_spans;
use crate::curve::{Curve, RationalBezier, Span};

pub(super) struct Piece {
    span: Span,
    /// The part of the span.
    range: Range<f64>,
    pub bezier: RationalBezier,
    pub bounds: Rect,
}

impl Piece {
    pub fn parameter(&self, local: f64) -> f64 {
        self.span
            .parameter(lerp(self.range.start, self.range.end, local))
    }
}

/// The monotone pieces that are more than a point, or failing those the point.
pub(super) fn monotone_pieces(curve: &impl Curve<Point = Point>, tolerance: f64) -> Vec<Piece> {
    let mut pieces = Vec::new();
    for span in balanced_spans(curve) {
        let mut start = 0.0;
        for end in turning_points(&span).into_iter().chain([1.0]) {
            let bezier = span.bezier.subrange(start..end);
            let bounds =
                Rect::from_points(bezier.start(), bezier.end()).inflate(tolerance, tolerance);
            if bezier.points().all(|point| point.is_finite()) {
                pieces.push(Piece {
                    span: span.clone(),
                    range: start..end,
                    bezier,
                    bounds,
                });
            }
            start = end;
        }
    }
    let has_length = |piece: &Piece| piece.bezier.size() > tolerance;
    if pieces.iter().any(has_length) {
        pieces.retain(has_length);
    }
    pieces
}

/// The pairs of pieces whose bounds overlap, by a sweep along x. The lower index comes first.
pub(super) fn overlapping_pairs(pieces: &[Piece]) -> Vec<(usize, usize)> {
    let mut order: Vec<_> = (0..pieces.len()).collect();
    order.sort_by(|&a, &b| pieces[a].bounds.x0.total_cmp(&pieces[b].bounds.x0));
    let mut pairs = Vec::new();
    for (position, &a) in order.iter().enumerate() {
        let reached = order[position + 1..]
            .iter()
            .take_while(|&&b| pieces[b].bounds.x0 <= pieces[a].bounds.x1);
        pairs.extend(
            reached
                .filter(|&&b| pieces[a].bounds.overlaps(pieces[b].bounds))
                .map(|&b| (a.min(b), a.max(b))),
        );
    }
    pairs
}
