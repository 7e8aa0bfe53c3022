//! Finds where a glyph's flattened contours cross, and measures the area that has given winding
//! numbers.
//!
//! Both use a sweep from bottom to top. `crossings.rs` needs many such measurements for each glyph,
//! and needs only their areas, so this doesn't build outlines as the booleans of `area/` do.
//!
//! On the glyphs of Inter, one weld of a glyph's curves takes 4.5 times as long as flattening it,
//! finding all crossings and measuring one area here. A weld also doesn't tell which contours cross,
//! so each pair of them would need a boolean of its own.

use std::collections::BTreeMap;

use kurbo::Point;

use crate::font::GlyphPoints;
use crate::{Flattener, Mode, Polylines};

/// An edge, from its lower end to its upper.
#[derive(Clone, Copy)]
struct Edge {
    low: Point,
    high: Point,
    /// What crossing it from left to right adds to the winding number: 1 if its contour runs down
    /// it, and else -1. So the inside of an anticlockwise contour has 1.
    winding: i32,
    contour: usize,
}

impl Edge {
    fn x_at(&self, y: f64) -> f64 {
        self.low.x + (self.high.x - self.low.x) * (y - self.low.y) / (self.high.y - self.low.y)
    }

    /// The point at which two edges cross. Edges that share an end don't count.
    fn crossing(&self, other: &Self) -> Option<Point> {
        let sides = |line: &Self, edge: &Self| {
            [edge.low, edge.high].map(|end| (line.high - line.low).cross(end - line.low))
        };
        // An end that lies exactly on the other edge's line counts as being on one side of it, so
        // that a crossing through a vertex is found.
        let straddles = |[a, b]: [f64; 2]| (a > 0.0) != (b > 0.0);
        let [a, b] = sides(other, self);
        let touches = [self.low, self.high]
            .iter()
            .any(|end| *end == other.low || *end == other.high);
        (!touches && straddles([a, b]) && straddles(sides(self, other)))
            .then(|| self.low.lerp(self.high, a / (a - b)))
    }
}

/// Some contours of a glyph as straight edges, with their crossings.
pub(super) struct Polygons {
    /// The edges, sorted by the height of their lower ends.
    edges: Vec<Edge>,
    /// The heights at which edges cross.
    crossing_heights: Vec<f64>,
    /// One crossing for each pair of contours that has any, with the lesser index first. A contour
    /// that crosses itself is paired with itself.
    pub crossings: BTreeMap<[usize; 2], Point>,
}

/// The measurements of the area that has given winding numbers.
#[derive(Clone, Copy, Default)]
pub(super) struct Coverage {
    pub area: f64,
    /// An estimate of its greatest thickness.
    pub thickness: f64,
    /// The middle of its largest trapezoid.
    pub inner_point: Point,
    /// The contours on that trapezoid's left and right.
    pub contours: [usize; 2],
}

impl Polygons {
    /// Flattens the closed contours whose index `keeps` accepts, and finds their crossings. A
    /// contour that can't be flattened is left out.
    pub fn new(glyph: &GlyphPoints, keeps: impl Fn(usize) -> bool, tolerance: f64) -> Self {
        let mut edges = Vec::new();
        let mut lines = Polylines::new();
        let mut flattener =
            Flattener::new(tolerance).map(|flattener| flattener.with_mode(Mode::Fast));
        for (index, contour) in glyph.contours.iter().enumerate() {
            lines.clear();
            let is_flat = contour.is_closed
                && keeps(index)
                && flattener.as_mut().is_ok_and(|flattener| {
                    flattener
                        .flatten_outline(&contour.outline(), &mut lines)
                        .is_ok()
                });
            let points = if is_flat { lines.points() } else { &[] };
            for (&from, &to) in points
                .iter()
                .zip(points.iter().cycle().skip(1))
                .filter(|(from, to)| from != to)
            {
                let (low, high, winding) = if from.y > to.y {
                    (to, from, 1)
                } else {
                    (from, to, -1)
                };
                edges.push(Edge {
                    low,
                    high,
                    winding,
                    contour: index,
                });
            }
        }
        edges.sort_unstable_by(|a, b| a.low.y.total_cmp(&b.low.y));
        let mut crossing_heights = Vec::new();
        let mut crossings = BTreeMap::new();
        for (index, edge) in edges.iter().enumerate() {
            let [left, right] = [edge.low.x.min(edge.high.x), edge.low.x.max(edge.high.x)];
            let beside = edges[index + 1..]
                .iter()
                .take_while(|other| other.low.y <= edge.high.y);
            for other in beside.filter(|other| {
                other.low.x.min(other.high.x) <= right && other.low.x.max(other.high.x) >= left
            }) {
                if let Some(point) = edge.crossing(other) {
                    crossing_heights.push(point.y);
                    crossings.insert(
                        [
                            edge.contour.min(other.contour),
                            edge.contour.max(other.contour),
                        ],
                        point,
                    );
                }
            }
        }
        Self {
            edges,
            crossing_heights,
            crossings,
        }
    }

    /// Measures the area in which the contours that `keeps` accepts have a winding number that
    /// `counts` accepts.
    ///
    /// This is a trapezoidal decomposition. Between the heights of vertices and crossings no edges
    /// change places, so each such band falls into trapezoids with one winding number each.
    pub fn coverage(
        &self,
        keeps: impl Fn(usize) -> bool,
        counts: impl Fn(i32) -> bool,
    ) -> Coverage {
        let edges = self
            .edges
            .iter()
            .filter(|edge| keeps(edge.contour) && edge.low.y < edge.high.y);
        let corners = edges.clone().flat_map(|edge| [edge.low.y, edge.high.y]);
        let mut heights = Vec::from_iter(corners.chain(self.crossing_heights.iter().copied()));
        heights.sort_unstable_by(f64::total_cmp);
        heights.dedup();
        let mut waiting = edges.peekable();
        let mut active = Vec::<(f64, &Edge)>::new();
        let mut coverage = Coverage::default();
        let mut largest = 0.0;
        // The total height of the bands just below that all had some of the area.
        let mut run_height = 0.0;
        for band in heights.windows(2) {
            let y = band[0].midpoint(band[1]);
            let height = band[1] - band[0];
            active.retain(|(_, edge)| edge.high.y > y);
            active.extend(
                std::iter::from_fn(|| waiting.next_if(|edge| edge.low.y < y))
                    .map(|edge| (0.0, edge)),
            );
            active.iter_mut().for_each(|(x, edge)| *x = edge.x_at(y));
            active.sort_by(|a, b| a.0.total_cmp(&b.0));
            let mut winding = 0;
            let area_before = coverage.area;
            for pair in active.windows(2) {
                let [(left_x, left), (right_x, right)] = [pair[0], pair[1]];
                winding += left.winding;
                if !counts(winding) {
                    continue;
                }
                let width = right_x - left_x;
                coverage.area += width * height;
                // The thickness is the width at right angles to the steeper side, but at most the
                // height so far, so that a thin horizontal sliver doesn't count as thick.
                let steepness =
                    |edge: &Edge| (edge.high.y - edge.low.y) / edge.low.distance(edge.high);
                let across = width * steepness(left).max(steepness(right));
                coverage.thickness = coverage.thickness.max(across.min(run_height + height));
                if width * height > largest {
                    largest = width * height;
                    coverage.inner_point = Point::new(left_x.midpoint(right_x), y);
                    coverage.contours = [left.contour, right.contour];
                }
            }
            run_height = if coverage.area > area_before {
                run_height + height
            } else {
                0.0
            };
        }
        coverage
    }
}
