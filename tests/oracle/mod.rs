//! An independent measure of the distance between a curve and a polyline. It shares no code with the product.
//!
//! It samples, then climbs to each peak, so it can fall short of the true distance but not exceed it by more
//! than rounding.

use kurbo::Point;

const SAMPLES: usize = 16;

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

fn distance_to_line(point: Point, from: Point, to: Point) -> f64 {
    let (dx, dy, px, py) = (to.x - from.x, to.y - from.y, point.x - from.x, point.y - from.y);
    let squared = dx * dx + dy * dy;
    let share = if squared > 0.0 { ((px * dx + py * dy) / squared).clamp(0.0, 1.0) } else { 0.0 };
    let (x, y) = (px - share * dx, py - share * dy);
    (x * x + y * y).sqrt()
}

/// The greatest value of `f` from `start` to `end`: every peak among the samples, refined by ternary search.
fn peak(f: impl Fn(f64) -> f64, start: f64, end: f64, samples: usize) -> f64 {
    let at = |index: usize| start + (end - start) * index.min(samples) as f64 / samples as f64;
    let values: Vec<f64> = (0..=samples).map(|index| f(at(index))).collect();
    assert!(values.iter().all(|value| value.is_finite()), "a distance is not finite");
    let mut best = values.iter().copied().fold(0.0, f64::max);
    for index in 0..=samples {
        let rises = index == 0 || values[index] > values[index - 1];
        if rises && (index == samples || values[index] >= values[index + 1]) {
            let (mut low, mut high) = (at(index.saturating_sub(1)), at(index + 1));
            for _ in 0..12 {
                let (left, right) = (low + 0.49 * (high - low), low + 0.51 * (high - low));
                let (on_left, on_right) = (f(left), f(right));
                (low, high) = if on_left < on_right { (left, high) } else { (low, right) };
                best = best.max(on_left).max(on_right);
            }
        }
    }
    best
}

/// How far the curve over `start..end` gets from the line between `from` and `to`.
///
/// If those are the curve's own ends, this is the distance both ways: the curve passes abreast of every point
/// of the line, no further from it than this.
pub fn chord_distance(
    curve: impl Fn(f64) -> Point,
    (from, start): (Point, f64),
    (to, end): (Point, f64),
) -> f64 {
    peak(|t| distance_to_line(curve(t), from, to), start, end, SAMPLES)
}

/// The distance both ways between a curve over `0..1` and any polyline. Its cost is quadratic in the lines.
pub fn distance(curve: impl Fn(f64) -> Point, polyline: &[Point]) -> f64 {
    let lines =
        || (0..polyline.len().max(2) - 1).map(|i| (polyline[i], polyline[(i + 1).min(polyline.len() - 1)]));
    let samples = SAMPLES * polyline.len().max(4);
    let to_polyline = |t| {
        let point = curve(t);
        lines().map(|(from, to)| distance_to_line(point, from, to)).fold(f64::INFINITY, f64::min)
    };
    let dense: Vec<Point> = (0..=samples).map(|index| curve(index as f64 / samples as f64)).collect();
    let outward = peak(to_polyline, 0.0, 1.0, samples);
    // The way back needs no more precision than it takes to tell that it is the shorter.
    let on_lines =
        lines().flat_map(|(from, to)| (0..=4).map(move |step| from.lerp(to, f64::from(step) / 4.0)));
    on_lines.fold(outward, |worst, point| worst.max(distance_to_curve(point, &curve, &dense, worst)))
}

/// The distance from `point` to the curve, or any value up to `enough` if it is no more than that.
fn distance_to_curve(point: Point, curve: impl Fn(f64) -> Point, dense: &[Point], enough: f64) -> f64 {
    let width = 1.0 / (dense.len() - 1) as f64;
    let rough = dense.windows(2).map(|pair| distance_to_line(point, pair[0], pair[1]));
    let mut pieces: Vec<(f64, usize)> = rough.zip(0..).collect();
    pieces.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut best = f64::INFINITY;
    for &(_, index) in pieces.iter().take(12) {
        let (mut low, mut high) = (index as f64 * width, (index + 1) as f64 * width);
        for _ in 0..40 {
            let (left, right) = (low + 0.4 * (high - low), low + 0.6 * (high - low));
            let (on_left, on_right) = (curve(left).distance(point), curve(right).distance(point));
            (low, high) = if on_left > on_right { (left, high) } else { (low, right) };
            best = best.min(on_left).min(on_right);
            if best <= enough {
                return best;
            }
        }
    }
    best
}

/// The yardstick: the number of lines when each in turn is the longest within `tolerance`, by bisection.
pub fn greedy_line_count(curve: impl Fn(f64) -> Point, tolerance: f64) -> usize {
    let fits = |start, end| chord_distance(&curve, (curve(start), start), (curve(end), end)) <= tolerance;
    let (mut start, mut count) = (0.0, 1);
    while !fits(start, 1.0) {
        let (mut low, mut high) = (start, 1.0);
        while high - low > 1e-4 * (low - start) {
            let middle = (low + high) / 2.0;
            (low, high) = if fits(start, middle) { (middle, high) } else { (low, middle) };
        }
        (start, count) = (low, count + 1);
    }
    count
}
