//! The centroid, covariance, area and length of contours.
//!
//! They don't depend on where a contour starts, so they can match contours whose points don't
//! correspond. They are taken from the control polygon, which is quick and near enough for that.

use kurbo::{Point, Vec2};

use crate::font::Contour;

/// The moments of the control polygons of some contours, with the mass spread evenly along the
/// edges.
#[derive(Clone, Copy, Default)]
pub(super) struct Moments {
    pub center: Point,
    /// The means of x², xy and y² along the edges, about the centre.
    pub covariance: [f64; 3],
    /// The signed area, which is positive for an anticlockwise contour.
    pub area: f64,
    pub length: f64,
}

impl Moments {
    pub fn of<'a>(contours: impl IntoIterator<Item = &'a Contour>) -> Self {
        let mut length = 0.0;
        let mut area = 0.0;
        let mut first = Vec2::ZERO;
        let mut second = [0.0; 3];
        let mut any = Point::ZERO;
        for contour in contours {
            for (from, to) in contour
                .nodes
                .iter()
                .zip(contour.nodes.iter().cycle().skip(1))
            {
                any = from.point;
                let middle = from.point.midpoint(to.point).to_vec2();
                let edge = to.point - from.point;
                let weight = edge.hypot2().sqrt();
                let products = |v: Vec2| [v.x * v.x, v.x * v.y, v.y * v.y];
                length += weight;
                area += middle.cross(edge) / 2.0;
                first += weight * middle;
                for ((sum, of_middle), of_edge) in
                    second.iter_mut().zip(products(middle)).zip(products(edge))
                {
                    // The second moment of an edge is that of its midpoint, plus a twelfth of its
                    // square.
                    *sum += weight * (of_middle + of_edge / 12.0);
                }
            }
        }
        if length == 0.0 {
            return Self {
                center: any,
                ..Self::default()
            };
        }
        let Vec2 { x, y } = first / length;
        let [xx, xy, yy] = second.map(|sum| sum / length);
        let covariance = [(xx - x * x).max(0.0), xy - x * y, (yy - y * y).max(0.0)];
        Self {
            center: Point::new(x, y),
            covariance,
            area,
            length,
        }
    }
}
