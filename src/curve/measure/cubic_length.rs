//! The length of a cubic, by the smallest Gauss-Legendre rule that its shape calls for.
//!
//! The rules have 8, 16 and 32 nodes, and a cubic that none suits is halved. A rule's error grows
//! as a complex zero of the speed comes near the curve. That shows at the nodes as `|c″|² / |c′|²`,
//! here called the sharpness, and counts for less towards the ends. The error also scales with the
//! excess of the control polygon's length over the chord's.
//!
//! The error estimates are empirical and not proven: their factors are the envelope of the errors
//! on 400,000 real, random and nearly cusped cubics.

use std::array::from_fn;
use std::hint::select_unpredictable;
use std::sync::LazyLock;

use fearless_simd::{Level, dispatch, f64x4, prelude::*};

use crate::curve::point::{dot, moved, scaled, scaled_difference};
use crate::curve::{ControlPoint, Cubic};

/// A Gauss-Legendre rule: its nodes in `-1..1`, and their weights.
struct Rule<const N: usize> {
    nodes: [f64; N],
    weights: [f64; N],
}

/// The three rules, and the processor's SIMD level. They are found once, on first use.
struct Rules {
    level: Level,
    short: Rule<8>,
    medium: Rule<16>,
    long: Rule<32>,
}

static RULES: LazyLock<Rules> = LazyLock::new(|| Rules {
    level: Level::new(),
    short: Rule::new(),
    medium: Rule::new(),
    long: Rule::new(),
});

impl<const N: usize> Rule<N> {
    /// Computes the rule. Its nodes are the roots of the Legendre polynomial, found by Newton's
    /// method.
    fn new() -> Self {
        let degree = N as f64;
        // The polynomial's value by Bonnet's recurrence, and its derivative.
        let legendre = |x: f64| {
            let next = |(value, lower): (f64, f64), k: usize| {
                (
                    ((2 * k + 1) as f64 * x * value - k as f64 * lower) / (k + 1) as f64,
                    value,
                )
            };
            let (value, lower) = (0..N).fold((1.0, 0.0), next);
            (value, degree * (lower - x * value) / (1.0 - x * x))
        };
        let guess =
            |index: usize| (std::f64::consts::PI * (index as f64 + 0.75) / (degree + 0.5)).cos();
        let nodes =
            from_fn(|index| (0..5).fold(guess(index), |x, _| x - legendre(x).0 / legendre(x).1));
        Self {
            nodes,
            weights: nodes.map(|x: f64| 2.0 / ((1.0 - x * x) * legendre(x).1.powi(2))),
        }
    }

    /// Integrates the speed. It uses no fused multiply-add, so every processor gives the same bits.
    #[inline(always)]
    fn length<S: Simd, V: ControlPoint>(&self, simd: S, velocity: [V; 3]) -> f64 {
        let mut sums = f64x4::splat(simd, 0.0);
        for (nodes, weights) in self.nodes.chunks_exact(4).zip(self.weights.chunks_exact(4)) {
            let (speed, _) = squared_derivatives(velocity, f64x4::from_slice(simd, nodes));
            sums += speed.sqrt() * f64x4::from_slice(simd, weights);
        }
        (sums[0] + sums[2]) + (sums[1] + sums[3])
    }

    /// The largest `|c″|² / |c′|²` at any node, weighted so that nodes near the ends count less.
    #[inline(always)]
    fn sharpness<S: Simd, V: ControlPoint>(&self, simd: S, velocity: [V; 3]) -> f64 {
        let mut most = f64x4::splat(simd, 0.0);
        for nodes in self.nodes.chunks_exact(4) {
            let nodes = f64x4::from_slice(simd, nodes);
            let (speed, acceleration) = squared_derivatives(velocity, nodes);
            most = most.max(acceleration * (-nodes * nodes + 1.1) / (speed + f64::MIN_POSITIVE));
        }
        most.reduce_max()
    }
}

/// `|c′|²` and `|c″|²` at four nodes, for the velocity `constant + linear·τ + square·τ²`.
#[inline(always)]
fn squared_derivatives<S: Simd, V: ControlPoint>(
    [constant, linear, square]: [V; 3],
    nodes: f64x4<S>,
) -> (f64x4<S>, f64x4<S>) {
    // Adding to minus zero changes nothing, so the compiler leaves it out.
    let mut speed = f64x4::splat(nodes.simd, -0.0);
    let mut acceleration = speed;
    for axis in 0..V::DIMENSIONS {
        let half_growth = nodes * square.coordinate(axis);
        let slope = half_growth + linear.coordinate(axis);
        let first = slope * nodes + constant.coordinate(axis);
        let second = slope + half_growth;
        speed += first * first;
        acceleration += second * second;
    }
    (speed, acceleration)
}

/// The arc length of a cubic, with an absolute error of about `accuracy`.
pub(in crate::curve) fn length<P: ControlPoint>(cubic: &Cubic<P>, accuracy: f64) -> f64 {
    subdivided_length(cubic, accuracy, 0)
}

/// Tries one rule on the whole cubic, and otherwise adds up its halves, to a depth of 24.
fn subdivided_length<P: ControlPoint>(cubic: &Cubic<P>, accuracy: f64, depth: u32) -> f64 {
    let rules = &*RULES;
    let whole =
        dispatch!(rules.level, simd => by_one_rule(simd, rules, cubic, accuracy, depth == 24));
    whole.unwrap_or_else(|accuracy| {
        let (before, after) = cubic.split(0.5);
        subdivided_length(&before, accuracy * 0.7, depth + 1)
            + subdivided_length(&after, accuracy * 0.7, depth + 1)
    })
}

/// Returns the length if one rule is accurate enough, or if `is_forced`. Otherwise the error holds
/// the accuracy to aim for, raised to what `f64` can reach.
#[inline(always)]
fn by_one_rule<S: Simd, P: ControlPoint>(
    simd: S,
    rules: &Rules,
    cubic: &Cubic<P>,
    accuracy: f64,
    is_forced: bool,
) -> Result<f64, f64> {
    let [p0, p1, p2, p3] = cubic.points;
    let u = scaled_difference(p0, p1, 1.0);
    let v = scaled_difference(p1, p2, 1.0);
    let w = scaled_difference(p2, p3, 1.0);
    let chord = scaled_difference(p0, p3, 1.0);
    let squares = f64x4::simd_from(simd, [dot(u, u), dot(v, v), dot(w, w), dot(chord, chord)]);
    let [first, second, third, direct] = squares.sqrt().to_array();
    let polygon = first + second + third;
    let excess = polygon - direct;
    let accuracy = accuracy.max(1e-14 * polygon);
    // The velocity as `A + Bτ + Cτ²` for τ in -1..1.
    let outer = moved(u, w, 1.0);
    let velocity = [
        scaled(moved(outer, v, 2.0), 0.375),
        scaled_difference(u, w, 0.75),
        scaled(moved(outer, v, -2.0), 0.375),
    ];
    let sharpness = rules.short.sharpness(simd, velocity);

    // Whatever the shape, each rule's error is also under a fixed fraction of the excess, `cap`.
    let is_enough = |estimate: f64, cap: f64| estimate.min(cap) * excess <= accuracy;
    // The length lies between the chord's and the polygon's.
    let is_straight = (excess <= 2e-14 * polygon) | !excess.is_finite();
    // The short rule is always evaluated: it shares most of its work with the sharpness, and is
    // then ready as soon as the choice is made.
    let short = rules.short.length(simd, velocity);
    let short = f64::from_bits(select_unpredictable(
        is_straight,
        (direct + excess / 2.0).to_bits(),
        short.to_bits(),
    ));
    if is_straight | is_enough(2e-5 * sharpness.powi(2), 0.04) {
        Ok(short)
    } else if is_enough(4e-10 * sharpness.powi(5), 0.011) {
        Ok(rules.medium.length(simd, velocity))
    } else if is_enough(3e-18 * sharpness.powi(10), 0.003) || is_forced {
        Ok(rules.long.length(simd, velocity))
    } else {
        Err(accuracy)
    }
}
