//! Fits arcs and lines directly to a chain of cubics. A move may end anywhere on them, and may
//! cross their joints.
//!
//! The search for each longest move uses a cheap least-squares estimate, and the move that it
//! settles on is then proven. An *error ratio* is an error divided by what the tolerance allows.
//! See `docs/bound.md`, "Fitting arcs".

use kurbo::{Point, Vec2};

use super::fitter::{ArcFitter, Move};
use crate::Cubic;
use crate::curve::point::distance_to_chord;

/// For its proof, the part under a move is cut into about this many spans.
const SPANS: f64 = 5.0;
/// The error ratio that the search aims at.
const TARGET_RATIO: f64 = 0.9;
/// The error ratio at which the search stops. An arc's error grows with the cube of its length, so
/// such a move is within 7% of the longest.
const GOOD_ENOUGH: f64 = 0.8;
/// The largest estimated error ratio for which a proof is attempted.
const MAX_RATIO: f64 = 0.97;
/// The fractions of a move at which its error is sampled. They lie near the peaks of the usual
/// shapes of error.
const SAMPLES: [f64; 6] = [0.11, 0.24, 0.42, 0.58, 0.76, 0.89];
/// A joint that turns by more than the angle of this cosine is a good place to end a move.
const KINK_COSINE: f64 = 0.999;
const MAX_TRIES: usize = 80;

/// Cubics that join end to start. A *position* on the chain is a rough arc length from its start.
#[derive(Default)]
pub(super) struct CubicChain {
    pieces: Vec<Piece>,
    /// The positions of the kinks, followed by that of the chain's end.
    stops: Vec<f64>,
    /// The control points of the spans of the latest proof, relative to its move's start.
    spans: Vec<[Vec2; 4]>,
}

/// One cubic of a chain.
struct Piece {
    cubic: Cubic,
    /// The coefficients of `t`, `t²` and `t³`.
    coefficients: [Vec2; 3],
    /// The positions of its ends.
    range: [f64; 2],
    /// Converts a difference of positions to a difference of `t`.
    scale: f64,
    /// Over a span `h` of `t`, the squared distance from any fixed point to the curve differs from
    /// its cubic Hermite interpolant by at most `h⁴` times this.
    hermite_error: f64,
}

impl CubicChain {
    pub fn clear(&mut self) {
        self.pieces.clear();
    }

    /// Appends a cubic, unless its length is negligible or not finite.
    pub fn push(&mut self, cubic: Cubic) {
        let [a, b, c, d] = cubic.points;
        let [first, middle, last] = [b - a, c - b, d - c];
        // Estimate the arc length as the mean of the control polygon's and the chord's.
        let length = (first.length() + middle.length() + last.length()).midpoint(a.distance(d));
        // For a₁t + a₂t² + a₃t³, the fourth derivative of the squared distance from a point is a
        // quadratic that doesn't depend on the point. Its Bernstein coefficients bound it.
        let [a1, a2, a3] = [
            first * 3.0,
            (middle - first) * 3.0,
            first - middle * 2.0 + last,
        ];
        let at_start = 24.0 * (a2.hypot2() + 2.0 * a1.dot(a3));
        let slope = 240.0 * a2.dot(a3);
        let most = at_start
            .abs()
            .max((at_start + slope / 2.0).abs())
            .max((at_start + slope + 360.0 * a3.hypot2()).abs());
        let start = self.pieces.last().map_or(0.0, |last| last.range[1]);
        if start + length > start && length.is_finite() {
            self.pieces.push(Piece {
                cubic,
                range: [start, start + length],
                coefficients: [a1, a2, a3],
                scale: length.recip(),
                hermite_error: most / 384.0,
            });
        }
    }

    /// Appends the moves after the first cubic's start.
    pub fn fit(&mut self, fitter: &ArcFitter, moves: &mut Vec<Move>) {
        let Some(end) = self.pieces.last().map(|last| last.range[1]) else {
            return;
        };
        // The search would never end at a tolerance below the precision of the coordinates.
        let finest =
            1e-12 * (end + self.pieces[0].cubic.start().to_vec2().length()) + fitter.rounding();
        let fitter = &ArcFitter {
            tolerance: fitter.tolerance.max(finest),
            ..*fitter
        };
        let is_kink = |pair: &&[Piece]| {
            let [before, after] = [pair[0].velocity(1.0), pair[1].velocity(0.0)];
            before.dot(after) <= KINK_COSINE * (before.hypot2() * after.hypot2()).sqrt()
        };
        self.stops.clear();
        self.stops.extend(
            self.pieces
                .windows(2)
                .filter(is_kink)
                .map(|pair| pair[0].range[1])
                .chain([end]),
        );
        let mut from = fitter.snap(self.pieces[0].cubic.start());
        let mut start = 0.0;
        let mut length = self.pieces[0].range[1];
        while start < end {
            let (reached, best) = self.longest_move(fitter, from, start, length);
            moves.extend(Some(best).filter(|best| best.end() != from));
            from = best.end();
            length = reached - start;
            start = reached;
        }
    }

    /// Finds a nearly longest move from the position `start`, and returns the position of its end
    /// too. `from` is the start on the grid, and `length` is a first guess.
    fn longest_move(
        &mut self,
        fitter: &ArcFitter,
        from: Point,
        start: f64,
        length: f64,
    ) -> (f64, Move) {
        let end = self.stops[self.stops.len() - 1];
        let first = self.pieces.partition_point(|piece| piece.range[1] <= start);
        let first_stop = self.stops.partition_point(|&stop| stop <= start);
        let mut best = None;
        let mut is_at_kink = false;
        let mut must_prove_each = false;
        // The end lies between the furthest position that passed and the nearest that failed.
        let mut good = start;
        let mut bad = f64::INFINITY;
        let mut guess = start + length;
        for _ in 0..MAX_TRIES {
            // Prefer to end at a kink, or at the chain's end, if one is near the guess.
            let beyond = (guess + 0.15 * (guess - start)).min(bad);
            let stops = &self.stops[first_stop..];
            let stop = stops.iter().take_while(|&&stop| stop < beyond).last();
            let mut to = stop
                .copied()
                .filter(|&stop| stop == end || stop > good.midpoint(guess))
                .unwrap_or(guess);
            let is_stop = stop == Some(&to);
            let estimate = Self::estimate(fitter, &self.pieces[first..], stops, from, [start, to]);
            // Once a proof has contradicted an estimate, prove each later estimate before trusting
            // it.
            let proof = (must_prove_each && estimate.error_ratio <= MAX_RATIO)
                .then(|| self.prove(fitter, from, [start, to], &estimate));
            let mut error_ratio = proof.and_then(Result::err).unwrap_or(estimate.error_ratio);
            if error_ratio <= MAX_RATIO {
                best = Some((estimate, proof));
                is_at_kink = is_stop;
                good = to;
            } else {
                bad = to;
            }
            // The error leaps just past a kink, so a move that gets no further than halfway to the
            // next ends there.
            let is_stuck = is_at_kink && error_ratio > MAX_RATIO && (error_ratio > 3.0 || !is_stop);
            let is_settled = good == end
                || (GOOD_ENOUGH..=MAX_RATIO).contains(&error_ratio)
                || bad - good <= 0.05 * (good - start)
                || is_stuck;
            if let Some((estimate, proof)) = best.take_if(|_| is_settled) {
                match proof.unwrap_or_else(|| self.prove(fitter, from, [start, good], &estimate)) {
                    Ok(found) if good > start => return (good, found),
                    Ok(_) => break,
                    Err(proven_ratio) => error_ratio = proven_ratio,
                }
                // The proof failed, so search again below this position.
                (to, bad, good) = (good, good, start);
                is_at_kink = false;
                must_prove_each = true;
            }
            // An arc's error grows with the cube of its length.
            guess = start
                + (to - start) * about_cube_root((TARGET_RATIO / error_ratio).clamp(0.02, 20.0));
            if bad.is_finite() {
                let margin = 0.03 * (bad - start).min(7.0 * (bad - good));
                guess = if guess > good && guess < bad && !is_at_kink {
                    guess.max(good + margin).min(bad - margin)
                } else {
                    good.midpoint(bad)
                };
            }
        }
        // The search failed. Advance by a line so short that its part of the curve stays within the
        // tolerance of its start.
        let to = (start
            + (fitter.tolerance - fitter.rounding()).max(1e-3 * fitter.tolerance) / 4.0)
            .max(start.next_up())
            .min(end);
        (to, Move::Line(fitter.snap(self.cut(from, start, to).0)))
    }

    /// Estimates the error of a move between two positions, by fitting a circle through its ends to
    /// a few samples. `pieces` and `stops` must begin with the first that lie past `start`.
    #[inline]
    fn estimate(
        fitter: &ArcFitter,
        mut pieces: &[Piece],
        stops: &[f64],
        from: Point,
        [start, end]: [f64; 2],
    ) -> Estimate {
        let mut point_at = |position: f64| {
            while pieces[0].range[1] < position && pieces.len() > 1 {
                pieces = &pieces[1..];
            }
            pieces[0].point_at(position) - from
        };
        let mut positions = SAMPLES;
        positions
            .iter_mut()
            .for_each(|position| *position = start + (end - start) * *position);
        // The error peaks at a kink, so that takes the place of the nearest sample.
        let density = SAMPLES.len() as f64 / (end - start);
        for &kink in stops.iter().take_while(|&&stop| stop < end) {
            positions[(((kink - start) * density) as usize).min(SAMPLES.len() - 1)] = kink;
        }
        let mut points = [Vec2::ZERO; SAMPLES.len()];
        for (point, position) in points.iter_mut().zip(positions) {
            *point = point_at(position);
        }
        let chord = point_at(end);
        // For all points of a circle through both ends, the height over the chord is in a fixed
        // proportion to the power of the point with respect to the circle whose diameter is the
        // chord. Find that proportion by least squares, with the larger quantity taken as exact.
        let mut terms = [[0.0; 2]; SAMPLES.len()];
        let (mut powers, mut mixed, mut heights) = (0.0, 0.0, 0.0);
        for (term, point) in terms.iter_mut().zip(points) {
            let [power, height] = [point.dot(point - chord), chord.cross(point)];
            *term = [power, height];
            powers += power * power;
            mixed += power * height;
            heights += height * height;
        }
        let [by_height, by_power] = if powers >= heights {
            [powers, mixed]
        } else {
            [mixed, heights]
        };
        // The spread of the residuals gives an arc's error, and the greatest height a line's.
        let (mut low, mut high, mut highest) = (0.0, 0.0, 0.0);
        for [power, height] in terms {
            let residual = by_height * height - by_power * power;
            low = if residual < low { residual } else { low };
            high = if residual > high { residual } else { high };
            highest = if height * height > highest {
                height * height
            } else {
                highest
            };
        }
        let squared_chord = chord.hypot2() + f64::MIN_POSITIVE;
        let line_ratio = (highest / (squared_chord * fitter.tolerance * fitter.tolerance)).sqrt();
        let width = 2.0 * (fitter.tolerance - fitter.rounding()) - 1.3 * fitter.chord_sag;
        let arc_ratio = (high - low)
            / (width * (squared_chord * (by_height * by_height + by_power * by_power)).sqrt());
        // A line's error grows with the square of its length. Raise it to the power 3/2, so that it
        // grows as an arc's does.
        let of_line = line_ratio * line_ratio.sqrt();
        let offset = by_height / by_power;
        let squared_radius = squared_chord * (offset * offset + 1.0) / 4.0;
        let may_be_arc = (fitter.min_radius.powi(2)..=fitter.max_radius.powi(2))
            .contains(&squared_radius)
            && width > 0.0;
        let error_ratio = if may_be_arc && arc_ratio < of_line {
            arc_ratio
        } else {
            of_line
        };
        let [power, height] = terms[SAMPLES.len() / 2];
        let is_flat = powers >= heights && power < 0.0;
        Estimate {
            error_ratio,
            may_be_line: line_ratio <= 1.0,
            offset,
            side: if is_flat { -by_power } else { height },
        }
    }

    /// Returns a move between two positions that is proven to keep the tolerance, or else an
    /// estimate of its error ratio.
    fn prove(
        &mut self,
        fitter: &ArcFitter,
        from: Point,
        [start, to]: [f64; 2],
        estimate: &Estimate,
    ) -> Result<Move, f64> {
        let (last, hermite_error) = self.cut(from, start, to);
        let end = fitter.snap(last);
        let chord = end - from;
        let mut line_ratio = f64::INFINITY;
        if estimate.may_be_line {
            // The curve lies in the convex hull of the control points of its spans.
            let distance = |point: &Vec2| distance_to_chord(*point, Vec2::ZERO, chord);
            line_ratio = self
                .spans
                .iter()
                .flat_map(|span| &span[1..])
                .map(distance)
                .fold(0.0, f64::max)
                / fitter.tolerance;
            if line_ratio <= 1.0 {
                return Ok(Move::Line(end));
            }
        }
        let half = chord.length() / 2.0;
        let sagitta = half
            * (estimate.offset
                + (estimate.offset * estimate.offset + 1.0)
                    .sqrt()
                    .copysign(estimate.side));
        match fitter.balanced_arc(from, end, sagitta, |center, _| {
            Some(radial_range(&self.spans, center - from, hermite_error))
        }) {
            Ok(
                arc @ Move::Arc {
                    center,
                    is_positive,
                    ..
                },
            ) if stay_within_angle(
                &self.spans,
                center - from,
                chord,
                is_positive,
                fitter.rounding(),
            ) =>
            {
                Ok(arc)
            }
            outcome => Err(outcome
                .err()
                .unwrap_or(f64::INFINITY)
                .min(line_ratio)
                .min(8.0)),
        }
    }

    /// Cuts the chain between two positions into `self.spans`. Returns their last point, and the
    /// largest Hermite error of any of them.
    fn cut(&mut self, from: Point, start: f64, end: f64) -> (Point, f64) {
        self.spans.clear();
        let mut last = from;
        let mut hermite_error = 0.0;
        let density = SPANS / (end - start);
        for piece in self.pieces[self.pieces.partition_point(|piece| piece.range[1] <= start)..]
            .iter()
            .take_while(|piece| piece.range[0] < end)
        {
            let [first, final_position] = piece.range;
            let scale = piece.scale;
            let low = if start > first {
                (start - first) * scale
            } else {
                0.0
            };
            let high = if end < final_position {
                (end - first) * scale
            } else {
                1.0
            };
            let count =
                ((high - low) * (final_position - first) * density + 0.99).clamp(1.0, SPANS) as u32;
            let step = (high - low) / f64::from(count);
            let mut at = piece.point(low) - from;
            let mut handle = piece.velocity(low) * (step / 3.0);
            self.spans.extend((1..=count).map(|index| {
                let t = if index == count {
                    high
                } else {
                    low + step * f64::from(index)
                };
                let opening = [at, at + handle];
                last = if t == 1.0 {
                    piece.cubic.end()
                } else {
                    piece.point(t)
                };
                at = last - from;
                handle = piece.velocity(t) * (step / 3.0);
                [opening[0], opening[1], at - handle, at]
            }));
            hermite_error = f64::max(hermite_error, piece.hermite_error * step.powi(4));
        }
        (last, hermite_error)
    }
}

/// What the samples suggest about a move.
struct Estimate {
    /// The estimated error ratio of the better of a line and an arc. It grows with the cube of the
    /// move's length.
    error_ratio: f64,
    may_be_line: bool,
    /// How far the centre lies to the left of the chord, in half chords.
    offset: f64,
    /// Positive if the arc lies to the left of the chord.
    side: f64,
}

impl Piece {
    #[inline]
    fn point_at(&self, position: f64) -> Point {
        self.point((position - self.range[0]) * self.scale)
    }

    #[inline]
    fn point(&self, t: f64) -> Point {
        let [a1, a2, a3] = self.coefficients;
        self.cubic.start() + (a1 + (a2 + a3 * t) * t) * t
    }

    #[inline]
    fn velocity(&self, t: f64) -> Vec2 {
        let [a1, a2, a3] = self.coefficients;
        a1 + (a2 * 2.0 + a3 * (3.0 * t)) * t
    }
}

/// Approximates a cube root cheaply, within 1% over the range that the search uses.
fn about_cube_root(value: f64) -> f64 {
    let fourth = value.sqrt().sqrt();
    fourth * (2.0 * fourth + 1.0) / (fourth + 2.0)
}

/// Returns a lower and an upper bound on the distance from `center` to the spans and to the move's
/// start, which is the origin.
#[inline]
fn radial_range(spans: &[[Vec2; 4]], center: Vec2, hermite_error: f64) -> [f64; 2] {
    let mut inner = [center.hypot2(); 2];
    let mut outer = inner;
    for span in spans {
        // The control values of the Hermite cubic of the squared distance.
        let ends = [span[0] - center, span[3] - center];
        let at_ends = [ends[0].hypot2(), ends[1].hypot2()];
        let at_handles = [
            at_ends[0] + 2.0 * ends[0].dot(span[1] - span[0]),
            at_ends[1] + 2.0 * ends[1].dot(span[2] - span[3]),
        ];
        for values in [at_ends, at_handles] {
            for side in 0..2 {
                inner[side] = if values[side] < inner[side] {
                    values[side]
                } else {
                    inner[side]
                };
                outer[side] = if values[side] > outer[side] {
                    values[side]
                } else {
                    outer[side]
                };
            }
        }
    }
    [
        (inner[0].min(inner[1]) - hermite_error).max(0.0).sqrt(),
        (outer[0].max(outer[1]) + hermite_error).sqrt(),
    ]
}

/// Returns whether the spans stay within an arc's angle, allowing for the `rounding` of its ends.
/// They run from its start to its end, so they then meet each of its rays.
#[inline]
fn stay_within_angle(
    spans: &[[Vec2; 4]],
    center: Vec2,
    chord: Vec2,
    is_positive: bool,
    rounding: f64,
) -> bool {
    let sense = if is_positive { 1.0 } else { -1.0 };
    let [first, last] = [-center * sense, (chord - center) * sense];
    let is_major = first.cross(last) * sense < 0.0;
    let radius = center.length();
    let margin = -(rounding + 1e-14 * radius) * radius;
    spans.iter().fold(true, |all, span| {
        let is_after_first = span
            .iter()
            .fold(true, |all, &point| all & (first.cross(point) >= margin));
        let is_before_last = span.iter().fold(true, |all, &point| {
            all & ((point - chord).cross(last) >= margin)
        });
        // An angle of over half a turn is the union of two half planes, and a smaller one is their
        // intersection.
        all & if is_major {
            is_after_first | is_before_last
        } else {
            is_after_first & is_before_last
        }
    })
}
