//! Finds where two segments cross.

use kurbo::Vec2;

use super::subsegment::Subsegment;
use crate::curve::Segment;
use crate::curve::point::lerp;

/// Finds the crossings of two segments, each to the last few bits.
pub(crate) struct CrossingSearch<'a, F> {
    pub segments: [&'a Segment; 2],
    /// Parts that come this near are looked into.
    pub margin: f64,
    /// Parts that are this near to their chords are halved no further.
    pub min_flatness: f64,
    /// Whether an end that the two segments share is no news.
    pub skips_shared_ends: bool,
    /// How many more parts may be halved.
    pub steps: usize,
    /// Is told the parameters of each crossing, and may be told twice.
    pub found: F,
}

impl<F: FnMut([f64; 2])> CrossingSearch<'_, F> {
    /// Returns whether all is settled: the parts come within the margin nowhere but at what was
    /// found.
    pub fn run(&mut self, first: &Subsegment, second: &Subsegment) -> bool {
        if first.is_apart(second, self.margin) {
            return true;
        }
        if self.skips_shared_ends && first.diverges_from(second, 0.0) {
            // Halving may happen on a crossing, which is then an end of both parts.
            let shared = first
                .shared_end(second)
                .map(|[own, others]| [first.range[own / 3], second.range[others / 3]]);
            shared
                .filter(|parameters| parameters.iter().any(|&t| t > 0.0 && t < 1.0))
                .into_iter()
                .for_each(&mut self.found);
            return true;
        }
        let is_leaf = first.flatness.max(second.flatness) <= self.min_flatness || self.steps == 0;
        let is_transversal = first.is_transversal(second);
        if (is_transversal || is_leaf)
            && let Some(crossing) = self.newton(first, second)
        {
            (self.found)(crossing);
            return is_transversal;
        }
        let halves_first = first.flatness >= second.flatness;
        let halved = if halves_first { first } else { second };
        if is_leaf || !halved.can_halve() {
            return false;
        }
        self.steps -= 1;
        let [before, after] = halved.halves(self.segments[usize::from(!halves_first)]);
        if halves_first {
            self.run(&before, second) & self.run(&after, second)
        } else {
            self.run(first, &before) & self.run(first, &after)
        }
    }

    /// Newton's method from where the chords cross, if it ends on both parts.
    fn newton(&self, first: &Subsegment, second: &Subsegment) -> Option<[f64; 2]> {
        let solve = |residual: Vec2, a: Vec2, b: Vec2| {
            let turn = a.cross(b).recip();
            [residual.cross(b) * turn, residual.cross(a) * turn]
        };
        let [t, u] = solve(
            second.start() - first.start(),
            first.chord(),
            second.chord(),
        );
        let mut t = lerp(first.range[0], first.range[1], t.clamp(0.02, 0.98));
        let mut u = lerp(second.range[0], second.range[1], u.clamp(0.02, 0.98));
        let is_on = |part: &Subsegment, t: f64, padding: f64| {
            part.range[0] - padding <= t && t <= part.range[1] + padding
        };
        let rounding =
            4.0 * f64::EPSILON * (first.start().to_vec2().length() + first.size() + second.size());
        let [a, b] = self.segments;
        for _ in 0..12 {
            let residual = b.eval(u) - a.eval(t);
            let is_exact = residual.hypot2() <= rounding * rounding;
            let [step_t, step_u] = if is_exact {
                [0.0; 2]
            } else {
                solve(residual, a.derivative(t), b.derivative(u))
            };
            t += step_t;
            u += step_u;
            // The error after a step is about its square.
            if step_t.abs() + step_u.abs() <= 1e-10 {
                return (is_on(first, t, 1e-11) && is_on(second, u, 1e-11))
                    .then(|| [t, u].map(|t| t.clamp(0.0, 1.0)));
            }
            if !(is_on(first, t, first.range[1] - first.range[0])
                && is_on(second, u, second.range[1] - second.range[0]))
            {
                break;
            }
        }
        None
    }
}
