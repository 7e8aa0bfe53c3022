//! An independent measure of the distance between a curve and a polyline. It shares no code with
//! the product.
//!
//! It samples, then climbs to each peak, so it can fall short of the true distance but not exceed
//! it by more than rounding.

mod chord;

use chord::{SAMPLES, distance_to_line, peak};
pub use chord::{bezier, chord_distance};
use kurbo::Point;

/// The distance both ways between a curve over `0..1` and any polyline. Its cost is quadratic in
/// the lines.
pub fn distance(curve: impl Fn(f64) -> Point, polyline: &[Point]) -> f64 {
    let lines = || {
        (0..polyline.len().max(2) - 1)
            .map(|i| (polyline[i], polyline[(i + 1).min(polyline.len() - 1)]))
    };
    let samples = SAMPLES * polyline.len().max(4);
    let to_polyline = |t| {
        let point = curve(t);
        lines()
            .map(|(from, to)| distance_to_line(point, from, to))
            .fold(f64::INFINITY, f64::min)
    };
    let dense: Vec<Point> = (0..=samples)
        .map(|index| curve(index as f64 / samples as f64))
        .collect();
    let outward = peak(to_polyline, 0.0, 1.0, samples);
    // The way back needs no more precision than it takes to tell that it is the shorter.
    let on_lines = lines()
        .flat_map(|(from, to)| (0..=4).map(move |step| from.lerp(to, f64::from(step) / 4.0)));
    on_lines.fold(outward, |worst, point| {
        worst.max(distance_to_curve(point, &curve, &dense, worst))
    })
}

/// The distance from `point` to the curve, or any value up to `enough` if it is no more than that.
fn distance_to_curve(
    point: Point,
    curve: impl Fn(f64) -> Point,
    dense: &[Point],
    enough: f64,
) -> f64 {
    let width = 1.0 / (dense.len() - 1) as f64;
    let rough = dense
        .windows(2)
        .map(|pair| distance_to_line(point, pair[0], pair[1]));
    let mut pieces: Vec<(f64, usize)> = rough.zip(0..).collect();
    pieces.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut best = f64::INFINITY;
    for &(_, index) in pieces.iter().take(12) {
        let (mut low, mut high) = (index as f64 * width, (index + 1) as f64 * width);
        for _ in 0..40 {
            let (left, right) = (low + 0.4 * (high - low), low + 0.6 * (high - low));
            let (on_left, on_right) = (curve(left).distance(point), curve(right).distance(point));
            (low, high) = if on_left > on_right {
                (left, high)
            } else {
                (low, right)
            };
            best = best.min(on_left).min(on_right);
            if best <= enough {
                return best;
            }
        }
    }
    best
}

/// The yardstick: the number of lines when each in turn is the longest within `tolerance`, by
/// bisection.
pub fn greedy_line_count(curve: impl Fn(f64) -> Point, tolerance: f64) -> usize {
    let fits =
        |start, end| chord_distance(&curve, (curve(start), start), (curve(end), end)) <= tolerance;
    let (mut start, mut count) = (0.0, 1);
    while !fits(start, 1.0) {
        let (mut low, mut high) = (start, 1.0);
        while high - low > 1e-4 * (low - start) {
            let middle = (low + high) / 2.0;
            (low, high) = if fits(start, middle) {
                (middle, high)
            } else {
                (low, middle)
            };
        }
        (start, count) = (low, count + 1);
    }
    count
}
