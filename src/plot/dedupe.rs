//! Draws shared and partly overlapping edges once.

use kurbo::{Point, Rect};
use rstar::primitives::Line;
use rstar::{AABB, RTree};

use crate::Polylines;
use crate::curve::point::{distance_to_chord, lerp, share_along};

/// The lines without the parts that run along an earlier part, within `tolerance`. Lines that only
/// cross stay whole.
pub fn dedupe(lines: &Polylines, tolerance: f64) -> Polylines {
    let mut drawn = RTree::<Line<[f64; 2]>>::new();
    let mut kept = Polylines::new();
    let (mut run, mut covered): (Vec<Point>, Vec<(f64, f64)>) = (Vec::new(), Vec::new());
    for points in lines
        .iter()
        .map(|line| line.points())
        .filter(|points| points.iter().all(|point| point.is_finite()))
    {
        let is_dot = points.iter().all(|&point| point == points[0]);
        let edges = points
            .windows(2)
            .map(|pair| (pair[0], pair[1]))
            .filter(|(from, to)| from != to)
            .chain(is_dot.then_some((points[0], points[0])));
        for (from, to) in edges {
            let Rect { x0, y0, x1, y1 } = Rect::from_points(from, to).inflate(tolerance, tolerance);
            covered.clear();
            for other in
                drawn.locate_in_envelope_intersecting(AABB::from_corners([x0, y0], [x1, y1]))
            {
                let [start, end] = [other.from, other.to].map(|[x, y]| Point::new(x, y));
                let [a, b] = if is_dot {
                    [0.0, 1.0]
                } else {
                    [start, end].map(|point| share_along(point, from, to))
                };
                // The distance to a line is convex, so a part whose ends are near is near
                // throughout.
                let is_near =
                    |share| distance_to_chord(lerp(from, to, share), start, end) <= tolerance;
                let is_parallel = (to - from).cross(end - start).abs()
                    <= 0.3 * (to - from).dot(end - start).abs();
                if a != b && is_parallel && is_near(a) && is_near(b) {
                    covered.push((a.min(b), a.max(b)));
                }
            }
            covered.sort_by(|a, b| a.0.total_cmp(&b.0));
            let mut reached = 0.0_f64;
            let sliver = if covered.is_empty() {
                -1.0
            } else {
                1e-3 * tolerance
            };
            for &(start, end) in covered.iter().chain(&[(1.0, 1.0)]) {
                let ends = [reached, start].map(|share| lerp(from, to, share));
                if start > reached && ends[0].distance(ends[1]) > sliver {
                    if run.last() != Some(&ends[0]) {
                        kept.push(run.drain(..));
                        run.push(ends[0]);
                    }
                    run.push(ends[1]);
                    drawn.insert(Line::new([ends[0].x, ends[0].y], [ends[1].x, ends[1].y]));
                }
                reached = reached.max(end);
            }
        }
        kept.push(run.drain(..));
    }
    kept
}
