//! Projects surfaces onto a page, for previews and wire-frame plots.

use kurbo::Point;

use super::{BezierPatch, Direction, Surface};
use crate::{Bezier, Point3, Vec3};

/// An orthographic projection onto a page, with z up.
#[derive(Clone, Copy, Debug, PartialEq)]
#[doc(alias("camera", "orthographic"))]
pub struct View {
    right: Vec3,
    down: Vec3,
}

impl View {
    /// The view from `azimuth` degrees anticlockwise around z, starting at -y, and `elevation`
    /// degrees above the xy plane.
    pub fn new(azimuth: f64, elevation: f64) -> Self {
        let (sin, cos) = azimuth.to_radians().sin_cos();
        let (rise, level) = elevation.to_radians().sin_cos();
        Self {
            right: Vec3::new(cos, sin, 0.0),
            down: Vec3::new(sin * rise, -cos * rise, -level),
        }
    }

    /// Rotates a vector into the view's own axes: right, down, and away from the eye.
    pub fn turn(&self, vector: Vec3) -> Vec3 {
        Vec3::new(
            vector.dot(self.right),
            vector.dot(self.down),
            vector.dot(self.right.cross(self.down)),
        )
    }

    /// Where a point lies on the page, y down.
    pub fn project(&self, point: Point3) -> Point {
        let turned = self.turn(point - Point3::new(0.0, 0.0, 0.0));
        Point::new(turned.x, turned.y)
    }

    /// The iso-curves that divide each patch into `parts` both ways, as exact curves on the page.
    /// An edge that patches share comes once, and one that has collapsed not at all.
    pub fn iso_curves(&self, patches: &[BezierPatch], parts: usize) -> Vec<Bezier> {
        let seams = super::seams::Seams::new(patches);
        let mut drawn = std::collections::HashSet::new();
        let mut curves = Vec::new();
        for (patch, axes) in patches.iter().zip(&seams.axes) {
            for (patch_axis, fixed) in axes.iter().zip([Direction::V, Direction::U]) {
                let edges = patch_axis
                    .edges
                    .iter()
                    .zip([0.0, 1.0])
                    .filter(|(edge, _)| edge.curve.is_some_and(|curve| drawn.insert(curve)));
                let places = edges
                    .map(|(_, at)| at)
                    .chain((1..parts).map(|part| part as f64 / parts as f64));
                curves.extend(
                    places.map(|at| patch.iso_curve(fixed, at).map(|point| self.project(point))),
                );
            }
        }
        curves
    }
}
