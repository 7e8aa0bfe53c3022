//! Clips a polygon to a rectangle, by the method of Sutherland and Hodgman.

use kurbo::{Point, Rect};

/// Cuts off what lies outside `rect`, which changes no winding number inside it. The polygon
/// doesn't repeat its first point. `spare` is a buffer.
pub(super) fn clip(polygon: &mut Vec<Point>, rect: Rect, spare: &mut Vec<Point>) {
    let as_it_is = |point: Point| point;
    let swapped = |point: Point| Point::new(point.y, point.x);
    clip_side(polygon, as_it_is, rect.x0, -1.0, spare);
    clip_side(polygon, as_it_is, rect.x1, 1.0, spare);
    clip_side(polygon, swapped, rect.y0, -1.0, spare);
    clip_side(polygon, swapped, rect.y1, 1.0, spare);
}

/// Cuts off where x is beyond `limit` in the direction of `sign`, after `axes` has been applied.
/// That map must be its own inverse.
fn clip_side(
    polygon: &mut Vec<Point>,
    axes: impl Fn(Point) -> Point,
    limit: f64,
    sign: f64,
    spare: &mut Vec<Point>,
) {
    let is_inside = |point: Point| axes(point).x * sign <= limit * sign;
    if polygon.iter().all(|&point| is_inside(point)) {
        return;
    }
    spare.clear();
    let mut from = polygon[polygon.len() - 1];
    for &to in &*polygon {
        if is_inside(from) != is_inside(to) {
            let [from, to] = [axes(from), axes(to)];
            let y = from.y + (to.y - from.y) * ((limit - from.x) / (to.x - from.x));
            spare.push(axes(Point::new(limit, y)));
        }
        spare.extend(is_inside(to).then_some(to));
        from = to;
    }
    polygon.clear();
    polygon.extend_from_slice(spare);
}
