//! The convex hull, in which every Bézier curve and B-spline stays.

use kurbo::Point;

/// The corners of the convex hull of `points`, in the order that turns from +x towards +y. Points
/// that lie along an edge are left out.
///
/// ```
/// use loftsman::{convex_hull, kurbo::Point};
///
/// assert_eq!(convex_hull([(0.0, 0.0), (4.0, 0.0), (1.0, 1.0), (0.0, 4.0)].map(Point::from)).len(), 3);
/// ```
pub fn convex_hull(points: impl IntoIterator<Item = Point>) -> Vec<Point> {
    // Adding zero turns -0 into 0, which `total_cmp` would sort apart.
    let mut points: Vec<_> = points.into_iter().map(|point| point + (0.0, 0.0)).collect();
    points.sort_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
    points.dedup();
    if points.len() < 3 {
        return points;
    }
    // Andrew's monotone chain: one side on the way out, the other on the way back.
    let side = |points: &mut dyn Iterator<Item = &Point>| {
        let mut chain: Vec<Point> = Vec::new();
        for &point in points {
            while let [.., a, b] = chain[..]
                && (b - a).cross(point - a) <= 0.0
            {
                chain.pop();
            }
            chain.push(point);
        }
        chain.pop();
        chain
    };
    [side(&mut points.iter()), side(&mut points.iter().rev())].concat()
}
