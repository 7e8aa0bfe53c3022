//! The Hausdorff distance of two outlines: the greatest distance from a point of either to the
//! other. It says how far a glyph moved between two versions, or between two ways to interpolate
//! it.
//!
//! Both outlines are flattened, and the maximum is found by branch and bound. The distance to one
//! fixed edge is a convex function, so along a straight line it is greatest at an end. That value
//! is an upper bound for the line's distance to the whole other outline. A line is halved only
//! while this bound exceeds the greatest distance found so far by more than the tolerance.

use kurbo::{Line, Point, Rect};

use crate::{Flattener, Outline, Polylines};

/// How many consecutive edges share a bounding box. The search for the nearest edge skips a box
/// that is further away than the nearest edge so far.
const EDGES_PER_BOX: usize = 16;

/// A flattened outline, with a box around each [`EDGES_PER_BOX`] of its lines.
struct Edges {
    lines: Vec<Line>,
    boxes: Vec<Rect>,
}

fn nearest_on(line: &Line, point: Point) -> Point {
    let along = line.p1 - line.p0;
    let fraction = (point - line.p0).dot(along) / along.hypot2().max(f64::MIN_POSITIVE);
    line.p0 + along * fraction.clamp(0.0, 1.0)
}

impl Edges {
    /// Flattens an outline. One that can't be flattened gets no edges.
    fn new(outline: &Outline, tolerance: f64) -> Self {
        // The tolerance is at least a millionth of the outline's size, which limits the number of
        // edges in an outline that is far larger than any em.
        let size = outline
            .control_bounds()
            .map_or(0.0, |bounds| bounds.size().max_side());
        let mut flat = Polylines::new();
        let flattened = Flattener::new(tolerance.max(1e-6 * size))
            .and_then(|mut flattener| flattener.flatten_outline(outline, &mut flat));
        let pairs = flat
            .iter()
            .filter(|_| flattened.is_ok())
            .flat_map(|polyline| polyline.points().windows(2));
        let lines = Vec::from_iter(pairs.map(|pair| Line::new(pair[0], pair[1])));
        let bounds = |run: &[Line]| {
            run.iter()
                .fold(Rect::from_points(run[0].p0, run[0].p0), |all, line| {
                    all.union_pt(line.p0).union_pt(line.p1)
                })
        };
        Self {
            boxes: lines.chunks(EDGES_PER_BOX).map(bounds).collect(),
            lines,
        }
    }

    fn distance(&self, edge: usize, point: Point) -> f64 {
        nearest_on(&self.lines[edge], point)
            .distance_squared(point)
            .sqrt()
    }

    /// Returns the index of the edge nearest to a point. A good `guess` lets it skip more boxes.
    fn nearest(&self, point: Point, guess: usize) -> usize {
        let squared = |edge: usize| nearest_on(&self.lines[edge], point).distance_squared(point);
        let mut best = (guess, squared(guess));
        for (run, bounds) in self.boxes.iter().enumerate() {
            let inside = Point::new(
                point.x.clamp(bounds.x0, bounds.x1),
                point.y.clamp(bounds.y0, bounds.y1),
            );
            if inside.distance_squared(point) < best.1 {
                let edges = run * EDGES_PER_BOX..self.lines.len().min((run + 1) * EDGES_PER_BOX);
                best = edges
                    .map(|edge| (edge, squared(edge)))
                    .fold(best, |a, b| if b.1 < a.1 { b } else { a });
            }
        }
        best.0
    }
}

/// Returns the Hausdorff distance within twice the tolerance, and the points on the first outline
/// and on the second between which it is measured.
///
/// Flattening spends half the tolerance on each outline, and the search spends the tolerance once
/// more. If one outline is empty, the result is the diagonal of the other's bounding box. If both
/// are, it is `None`.
pub(super) fn distance_between(
    outlines: &[Outline; 2],
    tolerance: f64,
) -> Option<(f64, [Point; 2])> {
    let edges = outlines
        .each_ref()
        .map(|outline| Edges::new(outline, tolerance / 2.0));
    if edges.iter().any(|edges| edges.lines.is_empty()) {
        let bounds = edges
            .iter()
            .flat_map(|edges| &edges.boxes)
            .copied()
            .reduce(|a, b| a.union(b))?;
        return Some((bounds.size().to_vec2().hypot(), [bounds.center(); 2]));
    }
    let mut best = (0.0, [Point::ZERO; 2]);
    for (side, own) in edges.iter().enumerate() {
        let other = &edges[1 - side];
        let mut guess = 0;
        let mut pending = own.lines.clone();
        while let Some(line) = pending.pop() {
            let bound = |edge| {
                other
                    .distance(edge, line.p0)
                    .max(other.distance(edge, line.p1))
            };
            // Consecutive lines are mostly near the same edge, so the last one often settles it.
            if bound(guess) <= best.0 + tolerance {
                continue;
            }
            let mut least_bound = f64::INFINITY;
            for end in [line.p1, line.p0] {
                guess = other.nearest(end, guess);
                least_bound = least_bound.min(bound(guess));
                if other.distance(guess, end) > best.0 {
                    best = (other.distance(guess, end), [end; 2]);
                    best.1[1 - side] = nearest_on(&other.lines[guess], end);
                }
            }
            if least_bound > best.0 + tolerance {
                let middle = line.midpoint();
                pending.extend([Line::new(line.p0, middle), Line::new(middle, line.p1)]);
            }
        }
    }
    Some(best)
}
