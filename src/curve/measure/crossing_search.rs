//! Finds where two segments cross, by subdivision and Newton's method.
//!
//! Pairs of parts are discarded if their boxes or fat lines are apart. Once no two tangents of a
//! pair are parallel, it crosses at most once, and Newton's method looks for that crossing.
//! Tangencies and overlaps are not resolved: the search reports that it could not settle them.

use kurbo::Vec2;

use super::subsegment::Subsegment;
use crate::curve::Segment;
use crate::curve::point::lerp;

/// The state of a search for the crossings of two segments, each to nearly full precision.
pub(crate) struct CrossingSearch<'a, F> {
    pub segments: [&'a Segment; 2],
    /// Parts that are further apart than this are discarded.
    pub margin: f64,
    /// Parts that are this near to their chords are halved no further.
    pub min_flatness: f64,
    /// Whether to ignore an end that the two segments share, as neighbours in a path do.
    pub skips_shared_ends: bool,
    /// How many more parts may be halved.
    pub steps: usize,
    /// Called with both parameters of each crossing. It may be called twice for one crossing.
    pub found: F,
}

impl<F: FnMut([f64; 2])> CrossingSearch<'_, F> {
    /// Searches one part of each segment. Returns `true` if the result is complete, meaning that
    /// the parts come within the margin only at the crossings that were reported.
    pub fn run(&mut self, first: &Subsegment, second: &Subsegment) -> bool {
        if first.is_apart(second, self.margin) {
            return true;
        }
        if self.skips_shared_ends && first.diverges_from(second, 0.0) {
            // A split may fall exactly on a crossing, which is then an end of both parts. It is
            // reported unless it is an end of both whole segments.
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
        // Halve the part that is further from its chord. `&` searches both halves even if the first
        // is not settled.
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

    /// Solves for a crossing by Newton's method, starting where the chords cross. It returns `None`
    /// unless that converges to a point of both parts.
    fn newton(&self, first: &Subsegment, second: &Subsegment) -> Option<[f64; 2]> {
        // Cramer's rule for `a·t - b·u = residual`.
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
            // Give up once a parameter has left its part by more than the part's width.
            if !(is_on(first, t, first.range[1] - first.range[0])
                && is_on(second, u, second.range[1] - second.range[0]))
            {
                break;
            }
        }
        None
    }
}
