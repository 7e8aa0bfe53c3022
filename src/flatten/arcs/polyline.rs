//! Fits arcs and lines to a polyline, greedily. Each move ends at one of its vertices.

use kurbo::{Point, Vec2};

use super::fitter::{ArcFitter, Move};
use crate::curve::gallop::furthest;
use crate::curve::point::all_near_chord;

/// The number of edges that a move is first tried over. Starting with two could miss an arc, since
/// two coarse edges may fit none where many do.
const FIRST_EDGE_COUNT: usize = 12;

impl ArcFitter {
    /// Returns the moves that follow a polyline from its start. No move ends where it starts.
    pub fn fit(&self, points: &[Point]) -> Vec<Move> {
        let mut moves = Vec::new();
        self.push_polyline(points, &mut moves);
        moves
    }

    pub(super) fn push_polyline(&self, points: &[Point], moves: &mut Vec<Move>) {
        let mut start = 0;
        while start + 1 < points.len() {
            let from = self.snap(points[start]);
            let attempt = |end: usize| self.one_move(from, &points[start..=end]);
            let one_edge = || (start + 1, Move::Line(self.snap(points[start + 1])));
            let (reached, best) = furthest(start, points.len() - 1, FIRST_EDGE_COUNT, attempt)
                .unwrap_or_else(one_edge);
            moves.extend(Some(best).filter(|best| best.end() != from));
            start = reached;
        }
    }

    /// Returns a line, or else an arc, that stays within the tolerance of all of `run`. `from` is
    /// the run's first point on the grid.
    fn one_move(&self, from: Point, run: &[Point]) -> Option<Move> {
        let end = self.snap(run[run.len() - 1]);
        if all_near_chord(&run[1..run.len() - 1], from, end, self.tolerance) {
            return Some(Move::Line(end));
        }
        let chord = end - from;
        let half = chord.hypot() / 2.0;
        if 2.0 * half < self.min_radius || self.max_radius == 0.0 {
            return None;
        }
        // The first guess is the circle through the ends and the vertex furthest from them.
        let across = chord.turn_90() / (2.0 * half);
        let apex = run
            .iter()
            .map(|&point| point - from.midpoint(end))
            .max_by(|a, b| a.dot(across).abs().total_cmp(&b.dot(across).abs()))?;
        let offset = (apex.hypot2() - half * half) / (2.0 * apex.dot(across));
        let sagitta = offset
            + (offset * offset + half * half)
                .sqrt()
                .copysign(apex.dot(across));
        self.balanced_arc(from, end, sagitta, |center, sense| {
            radial_range(center, run, sense)
        })
        .ok()
    }
}

/// Returns the least and the greatest distance from `center` to a polyline.
///
/// Returns `None` unless the polyline goes round the centre monotonically in the direction `sense`,
/// for less than a full turn. It then meets each ray of the arc once, so the range bounds the
/// distance in both directions. See `docs/bound.md`, "Fitting arcs".
fn radial_range(center: Point, run: &[Point], sense: f64) -> Option<[f64; 2]> {
    let first = run[0] - center;
    let mut inner = first.hypot2();
    let mut outer = first.hypot2();
    let mut is_past_half = false;
    for edge in run.windows(2) {
        let (from, to): (Vec2, Vec2) = (edge[0] - center, edge[1] - center);
        let turn = from.cross(to) * sense;
        let is_beyond = first.cross(to) * sense < 0.0;
        if turn < 0.0 || (is_past_half && !is_beyond) {
            return None;
        }
        is_past_half = is_beyond;
        // An edge is nearest at the foot of the perpendicular, if that lies on it, or else at an
        // end.
        let dips = from.dot(to - from) < 0.0 && to.dot(to - from) > 0.0;
        inner = inner.min(if dips {
            turn * turn / (to - from).hypot2()
        } else {
            to.hypot2()
        });
        outer = outer.max(to.hypot2());
    }
    Some([inner.sqrt(), outer.sqrt()])
}
