//! Where flattened contours cross, and the areas that they wind around in a given way.

use std::collections::BTreeMap;

use kurbo::Point;

use crate::font::GlyphPoints;
use crate::{Flattener, Mode, Polylines};

/// An edge, from its lower end to its upper.
#[derive(Clone, Copy)]
struct Edge {
    low: Point,
    high: Point,
    /// 1 if its contour runs down it, so that an anticlockwise contour winds by 1; else -1.
    winding: i32,
    contour: usize,
}

impl Edge {
    fn x_at(&self, y: f64) -> f64 {
        self.low.x + (self.high.x - self.low.x) * (y - self.low.y) / (self.high.y - self.low.y)
    }

    fn crossing(&self, other: &Self) -> Option<Point> {
        let sides = |line: &Self, edge: &Self| {
            [edge.low, edge.high].map(|end| (line.high - line.low).cross(end - line.low))
        };
        // An end on the other's line counts for one side, so that a crossing at a corner is found.
        let straddles = |[a, b]: [f64; 2]| (a > 0.0) != (b > 0.0);
        let [a, b] = sides(other, self);
        let touches = [self.low, self.high]
            .iter()
            .any(|end| *end == other.low || *end == other.high);
        (!touches && straddles([a, b]) && straddles(sides(self, other)))
            .then(|| self.low.lerp(self.high, a / (a - b)))
    }
}

pub(super) struct Polygons {
    /// By their lower ends.
    edges: Vec<Edge>,
    /// The heights at which edges cross.
    crossing_heights: Vec<f64>,
    /// A crossing for each pair of contours that has one, the lesser first.
    pub crossings: BTreeMap<[usize; 2], Point>,
}

/// A part of the plane.
#[derive(Clone, Copy, Default)]
pub(super) struct Coverage {
    pub area: f64,
    /// Nearly its greatest thickness.
    pub thickness: f64,
    /// A point in its largest part, and the contours on that part's left and right.
    pub inner_point: Point,
    pub contours: [usize; 2],
}

impl Polygons {
    /// Those of the closed contours that `keeps`.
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

    /// Where the contours that `keeps` wind in a way that `counts`.
    ///
    /// Between the heights of corners and crossings no edges change places, so the plane falls into
    /// trapezoids, each with one winding number.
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
        // The rows of trapezoids that follow each other without a gap make up this height.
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
