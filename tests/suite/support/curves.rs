//! Random curves, and flatteners to try on them.

use fastrand::Rng;
use kurbo::Point;
use loftsman::{Flattener, Mode};

use super::common;

/// A flattener for each SIMD level of this machine, and last the scalar one.
pub fn every_level(tolerance: f64, mode: Mode) -> Vec<Flattener> {
    let flattener = Flattener::new(tolerance).unwrap().with_mode(mode);
    common::levels()
        .into_iter()
        .map(|(_, level)| flattener.clone().with_simd(level))
        .chain([flattener.clone().without_simd()])
        .collect()
}

pub fn random_point(rng: &mut Rng) -> Point {
    Point::new(rng.f64() * 2.0 - 1.0, rng.f64() * 2.0 - 1.0)
}

pub fn power_of_ten(rng: &mut Rng, low: f64, high: f64) -> f64 {
    10_f64.powf(low + rng.f64() * (high - low))
}

/// Control points of about unit size: in general position, or of a kind that breaks estimates.
pub fn awkward_points(rng: &mut Rng) -> [Point; 4] {
    let [a, b, c, d] = [(); 4].map(|()| random_point(rng));
    let exact = match rng.u8(..8) {
        0 => [a, a, c, d],
        1 => [a, b, c, a],
        2 => [a, b, b, a],
        3 => [a, a.lerp(b, 3.0 * c.x), a.lerp(b, 3.0 * c.y), b],
        4 => [a, b, c, a + (b - c)], // a cusp at the middle
        5 => [(); 4].map(|()| Point::new(rng.i8(-1..=1).into(), rng.i8(-1..=1).into())),
        _ => [a, b, c, d],
    };
    let noise = if rng.bool() {
        0.0
    } else {
        power_of_ten(rng, -9.0, -1.0)
    };
    exact.map(|point| point + random_point(rng).to_vec2() * noise)
}
