//! The distance between a curve and one line.

use kurbo::Point;

pub(super) const SAMPLES: usize = 16;

/// The Bézier curve with these control points, by Bernstein's polynomials.
pub fn bezier(points: &[Point]) -> impl Fn(f64) -> Point + '_ {
    move |t| {
        let degree = points.len() - 1;
        let (mut x, mut y, mut binomial) = (0.0, 0.0, 1.0);
        for (k, point) in points.iter().enumerate() {
            let weight = binomial * t.powi(k as i32) * (1.0 - t).powi((degree - k) as i32);
            x += weight * (point.x - points[0].x);
            y += weight * (point.y - points[0].y);
            binomial *= (degree - k) as f64 / (k + 1) as f64;
        }
        Point::new(points[0].x + x, points[0].y + y)
    }
}

pub(super) fn distance_to_line(point: Point, from: Point, to: Point) -> f64 {
    let (dx, dy, px, py) = (
        to.x - from.x,
        to.y - from.y,
        point.x - from.x,
        point.y - from.y,
    );
    let squared = dx * dx + dy * dy;
    let share = if squared > 0.0 {
        ((px * dx + py * dy) / squared).clamp(0.0, 1.0)
    } else {
        0.0
    };
    let (x, y) = (px - share * dx, py - share * dy);
    (x * x + y * y).sqrt()
}

/// The greatest value of `f` from `start` to `end`: every peak among the samples, refined by
/// ternary search.
pub(super) fn peak(f: impl Fn(f64) -> f64, start: f64, end: f64, samples: usize) -> f64 {
    let at = |index: usize| start + (end - start) * index.min(samples) as f64 / samples as f64;
    let values: Vec<f64> = (0..=samples).map(|index| f(at(index))).collect();
    assert!(
        values.iter().all(|value| value.is_finite()),
        "a distance is not finite"
    );
    let mut best = values.iter().copied().fold(0.0, f64::max);
    for index in 0..=samples {
        let rises = index == 0 || values[index] > values[index - 1];
        if rises && (index == samples || values[index] >= values[index + 1]) {
            let (mut low, mut high) = (at(index.saturating_sub(1)), at(index + 1));
            for _ in 0..12 {
                let (left, right) = (low + 0.49 * (high - low), low + 0.51 * (high - low));
                let (on_left, on_right) = (f(left), f(right));
                (low, high) = if on_left < on_right {
                    (left, high)
                } else {
                    (low, right)
                };
                best = best.max(on_left).max(on_right);
            }
        }
    }
    best
}

/// How far the curve over `start..end` gets from the line between `from` and `to`.
///
/// With the distances of `from` and `to` from the curve's own ends, this bounds the distance both
/// ways: the curve passes abreast of every point of the line between its ends' feet, and the rest
/// of the line is nearer to those ends.
pub fn chord_distance(
    curve: impl Fn(f64) -> Point,
    (from, start): (Point, f64),
    (to, end): (Point, f64),
) -> f64 {
    peak(
        |t| distance_to_line(curve(t), from, to),
        start,
        end,
        SAMPLES,
    )
}
