//! Tells which parts of a stroke can't be seen in a viewport.

use kurbo::{Affine, Point, Rect, Vec2};

use super::normals::{ControlPolygon, right_of};
use crate::{Cubic, Segment};

/// A viewport, and the transform from a path's space to that of the viewport. Its methods take
/// points and lengths in the path's space.
pub(super) struct View {
    pub transform: Affine,
    /// The most that the transform stretches any length.
    pub stretch: f64,
    pub viewport: Rect,
}

impl View {
    /// A lower bound on the distance from the convex hull of some points to what can be seen. It
    /// is negative or zero if they may meet.
    pub fn clearance(&self, points: impl IntoIterator<Item = Point>) -> f64 {
        let Rect { x0, y0, x1, y1 } = self.viewport;
        // How far all points are beyond each side.
        let mut beyond = [f64::INFINITY; 4];
        for point in points {
            let Point { x, y } = self.transform * point;
            for (least, distance) in beyond.iter_mut().zip([x0 - x, y0 - y, x - x1, y - y1]) {
                *least = least.min(distance);
            }
        }
        beyond.into_iter().fold(f64::NEG_INFINITY, f64::max) / self.stretch
    }

    /// Whether nothing within `reach` of a chain of segments from `start` can be seen.
    pub fn hides_segments(&self, start: Point, segments: &[Segment], reach: f64) -> bool {
        let hull = segments.iter().flat_map(|segment| match segment {
            Segment::Line(line) => [line.p1; 4],
            Segment::Quadratic(curve) => curve.elevate().points,
            Segment::Cubic(curve) => curve.points,
            Segment::Arc(arc) => {
                let Rect { x0, y0, x1, y1 } = arc.bounds();
                [(x0, y0), (x1, y0), (x1, y1), (x0, y1)].map(Point::from)
            }
        });
        self.clearance(hull.chain([start])) > reach
    }

    /// For each side of a cubic, whether a straight line may stand for it, because both lie beyond
    /// one side of the viewport. No winding number in the viewport then changes. `cosine` is that
    /// of [`ControlPolygon::min_cosine`].
    pub fn hides_sides(
        &self,
        cubic: &Cubic,
        polygon: &ControlPolygon,
        cosine: f64,
        radius: f64,
    ) -> [bool; 2] {
        let clearance = |shift: Vec2| self.clearance(cubic.points.map(|point| point + shift));
        if clearance(Vec2::ZERO) > radius {
            return [true; 2];
        }
        // Where normals don't cross, a side is the path of their tips. No tip is further than
        // `spread` from where the chord's normal would put it.
        let [right, left] = polygon.is_wider_than(radius);
        let shift = right_of(polygon.along) * radius;
        let spread = radius * (2.0 - 2.0 * cosine).max(0.0).sqrt();
        [
            right && clearance(shift) > spread,
            left && clearance(-shift) > spread,
        ]
    }
}
