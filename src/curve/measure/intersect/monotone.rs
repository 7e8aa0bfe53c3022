//! Cuts a curve into pieces that are monotone in x and y, and pairs those that may meet.

use std::ops::Range;

use kurbo::{Point, Rect};

use crate::curve::measure::features::turning_points;
use crate::curve::point::lerp;
use crate::curve::traits::balanced_spans;
use crate::curve::{Curve, RationalBezier, Span};

/// A part of a span that is monotone in both x and y.
pub(super) struct Piece {
    span: Span,
    /// The part of the span's own parameter that it covers.
    range: Range<f64>,
    pub bezier: RationalBezier,
    /// The box around its ends, which holds all of it, grown by the tolerance.
    pub bounds: Rect,
}

impl Piece {
    /// The whole curve's parameter at the piece's parameter `local`.
    pub fn parameter(&self, local: f64) -> f64 {
        self.span
            .parameter(lerp(self.range.start, self.range.end, local))
    }
}

/// Splits a curve at the extrema of x and y. Pieces that are not finite are dropped. So are those
/// no larger than `tolerance`, unless all are.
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

/// The pairs of pieces whose boxes overlap, by sweep and prune along x. The lower index comes
/// first.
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
