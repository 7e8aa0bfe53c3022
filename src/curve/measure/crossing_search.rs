//! Finds where two segments cross, by subdivision and Newton's method.
//!
//! Pairs of parts are discarded if their boxes or fat lines are apart. Once no two tangents of a
//! pair are parallel, it crosses at most once, and Newton's method looks for that crossing.
//! Tangencies and overlaps are not resolved: the search reports that it could not settle them, and
//! can name a point of each such contact.

use kurbo::Vec2;

use super::subsegment::Subsegment;
use crate::curve::point::{fraction_along, lerp};
use crate::curve::{Cubic, Curve, Segment};

/// The state of a search for the crossings of two segments, each to nearly full precision.
pub(crate) struct CrossingSearch<'a, F> {
    pub segments: [&'a Segment; 2],
    /// Parts that are further apart than this are discarded.
    pub margin: f64,
    /// Parts that are this near to their chords are halved no further.
    pub min_flatness: f64,
    /// Whether to ignore an end that the two segments share, as neighbours in a path do.
    pub skips_shared_ends: bool,
    /// Whether to report a point of each contact in which Newton's method finds no crossing. Every
    /// crossing is then reported, or else joined to a reported point by a stretch along which the
    /// segments are within four times `min_flatness`.
    pub reports_contacts: bool,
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
            if self.reports_contacts {
                let contact = self.bisection(first, second);
                (self.found)(contact.unwrap_or_else(|| closest_approach(first, second)));
            }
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

    /// Finds a crossing by bisection along the smaller part, if its ends lie on opposite sides of
    /// the other segment. Newton's method converges too slowly at a multiple root, as along the
    /// tangent of an inflection.
    fn bisection(&self, first: &Subsegment, second: &Subsegment) -> Option<[f64; 2]> {
        let own = usize::from(second.size() < first.size());
        let other = self.segments[1 - own];
        let side = |t: f64| {
            let point = self.segments[own].eval(t);
            let foot = other.nearest(point);
            (other.derivative(foot.t).cross(point - foot.point), foot)
        };
        let [mut low, mut high] = [first, second][own].range;
        let [at_low, at_high] = [side(low).0, side(high).0];
        if at_low * at_high > 0.0 {
            return None;
        }
        for _ in 0..52 {
            let middle = low.midpoint(high);
            *if side(middle).0 * at_low > 0.0 {
                &mut low
            } else {
                &mut high
            } = middle;
        }
        let foot = side(low).1;
        let [from, to] = [first, second][1 - own].range;
        ((from..=to).contains(&foot.t) && foot.distance <= self.min_flatness).then_some(
            if own == 0 {
                [low, foot.t]
            } else {
                [foot.t, low]
            },
        )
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

/// The parameters at which two flat parts come nearest, judged by their chords.
fn closest_approach(first: &Subsegment, second: &Subsegment) -> [f64; 2] {
    let onto = |part: &Subsegment, point| fraction_along(point, part.start(), part.end());
    let crossing = (second.start() - first.start()).cross(second.chord())
        / first.chord().cross(second.chord());
    let candidates = [
        0.0,
        1.0,
        crossing,
        onto(first, second.start()),
        onto(first, second.end()),
    ];
    let approach = |fraction: f64| {
        let point = lerp(first.start(), first.end(), fraction);
        let other = onto(second, point).clamp(0.0, 1.0);
        (
            point.distance(lerp(second.start(), second.end(), other)),
            [fraction, other],
        )
    };
    let fractions = (candidates.into_iter())
        .filter(|fraction| (0.0..=1.0).contains(fraction))
        .map(approach)
        .min_by(|a, b| a.0.total_cmp(&b.0))
        .map_or([0.0; 2], |nearest| nearest.1);
    [(first, fractions[0]), (second, fractions[1])].map(|(part, fraction)| {
        // A flat part need not be traced at an even speed, so its own nearest point is taken.
        let on_part = Cubic {
            points: part.points,
        }
        .nearest(lerp(part.start(), part.end(), fraction));
        lerp(part.range[0], part.range[1], on_part.t)
    })
}
