//! The coordinate systems of blocks and of flat entities, projected to the view from above.
//!
//! *The view* is the world's xy plane, in the file's units.

use kurbo::{Affine, Point, Rect, Vec2};

use super::record::Record;
use crate::Point3;

/// An affine map from a 3D coordinate system to the view, given by the images of its axes and its
/// origin. Depth is dropped at once, since no later step needs it.
#[derive(Clone, Copy)]
pub(super) struct Space {
    axes: [Vec2; 3],
    origin: Point,
}

impl Space {
    pub const WORLD: Self = Self {
        axes: [Vec2::new(1.0, 0.0), Vec2::new(0.0, 1.0), Vec2::ZERO],
        origin: Point::ZERO,
    };

    pub fn vector(&self, [x, y, z]: [f64; 3]) -> Vec2 {
        self.axes[0] * x + self.axes[1] * y + self.axes[2] * z
    }

    pub fn point(&self, point: Point3) -> Point {
        self.origin + self.vector(triple(point))
    }

    /// Returns the map to the view from the plane z = `height` of this space.
    pub fn plane(&self, height: f64) -> Affine {
        frame(
            self.axes[0],
            self.axes[1],
            self.origin + self.axes[2] * height,
        )
    }

    /// Returns the object coordinate system (OCS) of a record in this space. It follows from the
    /// extrusion alone, by DXF's "arbitrary axis algorithm".
    pub fn of_object(&self, record: &Record<'_>) -> Self {
        let normal @ [x, y, _] = extrusion(record);
        if normal == [0.0, 0.0, 1.0] {
            return *self;
        }
        let is_near_pole = x.abs() < 1.0 / 64.0 && y.abs() < 1.0 / 64.0;
        let first = unit(cross(
            if is_near_pole {
                [0.0, 1.0, 0.0]
            } else {
                [0.0, 0.0, 1.0]
            },
            normal,
        ))
        .unwrap_or([1.0, 0.0, 0.0]);
        Self {
            axes: [first, cross(normal, first), normal].map(|axis| self.vector(axis)),
            ..*self
        }
    }

    /// Moves the origin along this space's own axes.
    pub fn moved(&self, by: [f64; 3]) -> Self {
        Self {
            origin: self.origin + self.vector(by),
            ..*self
        }
    }

    /// Moves the origin by a vector of the view.
    pub fn shifted(&self, by: Vec2) -> Self {
        Self {
            origin: self.origin + by,
            ..*self
        }
    }

    /// Rotates the space anticlockwise about its own z axis.
    pub fn turned(&self, degrees: f64) -> Self {
        let Vec2 { x: cos, y: sin } = direction(degrees);
        Self {
            axes: [
                self.vector([cos, sin, 0.0]),
                self.vector([-sin, cos, 0.0]),
                self.axes[2],
            ],
            ..*self
        }
    }

    pub fn scaled(&self, factors: [f64; 3]) -> Self {
        Self {
            axes: std::array::from_fn(|axis| self.axes[axis] * factors[axis]),
            ..*self
        }
    }
}

/// Returns the affine map with these axes and this origin.
pub(super) fn frame(x: Vec2, y: Vec2, origin: Point) -> Affine {
    Affine::new([x.x, x.y, y.x, y.y, origin.x, origin.y])
}

/// Returns the unit vector at an angle. Quarter turns are exact, so that arcs meet the horizontal
/// and vertical lines beside them.
pub(super) fn direction(degrees: f64) -> Vec2 {
    let direction = Vec2::from_angle((degrees % 360.0).to_radians());
    if degrees % 90.0 == 0.0 {
        direction.round()
    } else {
        direction
    }
}

/// Returns the unit normal of a record's plane (groups 210, 220 and 230). The default is the z
/// axis.
pub(super) fn extrusion(record: &Record<'_>) -> [f64; 3] {
    record
        .find(230)
        .or(record.find(210))
        .and_then(|_| unit(triple(record.point_3d(210))))
        .unwrap_or([0.0, 0.0, 1.0])
}

pub(super) fn triple(point: Point3) -> [f64; 3] {
    [point.x, point.y, point.z]
}

pub(super) fn cross([a, b, c]: [f64; 3], [x, y, z]: [f64; 3]) -> [f64; 3] {
    [b * z - c * y, c * x - a * z, a * y - b * x]
}

pub(super) fn length([x, y, z]: [f64; 3]) -> f64 {
    x.hypot(y).hypot(z)
}

/// Normalizes a vector. Returns `None` if its length is zero, subnormal or not finite.
pub(super) fn unit(vector: [f64; 3]) -> Option<[f64; 3]> {
    Some(length(vector))
        .filter(|length| length.is_normal())
        .map(|length| vector.map(|part| part / length))
}

/// Returns a rectangle's corners in order around it.
pub(super) fn corners(Rect { x0, y0, x1, y1 }: Rect) -> [Point; 4] {
    [(x0, y0), (x1, y0), (x1, y1), (x0, y1)].map(Point::from)
}
