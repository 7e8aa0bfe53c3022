//! The length of a cubic, by the smallest Gauss-Legendre rule that its shape calls for.
//!
//! A rule of `n` nodes is off by about `ρ⁻²ⁿ`, where ρ grows with the distance to the nearest
//! complex zero of the speed. That error scales with how much longer the control polygon is than
//! the chord.

use std::array::from_fn;
use std::sync::LazyLock;

use crate::curve::point::{dot, moved, scaled, scaled_difference};
use crate::curve::{ControlPoint, Cubic};

/// Nodes in `-1..1` and their weights.
struct Rule<const N: usize> {
    nodes: [f64; N],
    weights: [f64; N],
}

static RULES: LazyLock<(Rule<8>, Rule<16>, Rule<32>)> =
    LazyLock::new(|| (Rule::new(), Rule::new(), Rule::new()));

impl<const N: usize> Rule<N> {
    /// The nodes are the roots of Legendre's polynomial, found by Newton's method.
    fn new() -> Self {
        let degree = N as f64;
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

    /// Written over arrays, with two sums, so that it compiles to vector instructions.
    #[inline(always)]
    fn length<V: ControlPoint>(&self, [constant, linear, square]: [V; 3]) -> f64 {
        let mut sums = [0.0; 2];
        for (nodes, weights) in self.nodes.chunks_exact(2).zip(self.weights.chunks_exact(2)) {
            let mut squared = [0.0; 2];
            for axis in 0..V::DIMENSIONS {
                for lane in 0..2 {
                    let along = (square.coordinate(axis) * nodes[lane] + linear.coordinate(axis))
                        * nodes[lane]
                        + constant.coordinate(axis);
                    squared[lane] += along * along;
                }
            }
            sums = from_fn(|lane| sums[lane] + weights[lane] * squared[lane].sqrt());
        }
        sums[0] + sums[1]
    }
}

pub(in crate::curve) fn length<P: ControlPoint>(cubic: &Cubic<P>, accuracy: f64) -> f64 {
    of_part(cubic, accuracy, 0)
}

fn of_part<P: ControlPoint>(cubic: &Cubic<P>, accuracy: f64, depth: u32) -> f64 {
    let [u, v, w, chord] = [(0, 1), (1, 2), (2, 3), (0, 3)]
        .map(|(from, to)| scaled_difference(cubic.points[from], cubic.points[to], 1.0));
    let [first, second, third, direct] = [u, v, w, chord].map(|vector| dot(vector, vector).sqrt());
    let polygon = first + second + third;
    let excess = polygon - direct;
    let accuracy = accuracy.max(1e-14 * polygon);
    // The length lies between the chord's and the polygon's.
    if excess <= 2.0 * accuracy || !excess.is_finite() {
        return direct + excess / 2.0;
    }
    // The velocity as `A + Bτ + Cτ²` for τ in -1..1. It has no zero within `R`, if
    // `|A| = |B|R + |C|R²`.
    let outer = moved(u, w, 1.0);
    let velocity = [
        scaled(moved(outer, v, 2.0), 0.375),
        scaled_difference(u, w, 0.75),
        scaled(moved(outer, v, -2.0), 0.375),
    ];
    let [a, b, c] = velocity.map(|vector| dot(vector, vector));
    // About 1 / 4R², and from that about ρ⁻², which reaches one where a zero may lie on the curve.
    let nearness = (b + 2.0 * (a * c).sqrt()) / (4.0 * a);
    let decay = (nearness * (1.0 + 48.0 * nearness * nearness)).min(1.0);
    let eighth = decay.powi(8);
    let rules = &*RULES;
    if excess * decay.powi(6) * 0.04 <= accuracy {
        rules.0.length(velocity)
    } else if excess * decay.powi(6) * eighth * 0.01 <= accuracy {
        rules.1.length(velocity)
    } else if excess * eighth.powi(3) * 0.003 <= accuracy || depth == 24 {
        rules.2.length(velocity)
    } else {
        let (before, after) = cubic.split(0.5);
        of_part(&before, accuracy * 0.7, depth + 1) + of_part(&after, accuracy * 0.7, depth + 1)
    }
}
