//! Arcs and lines straight from a row of cubics. A move may end anywhere on them, and run across
//! their joints.

use kurbo::{Point, Vec2};

use super::fitter::{ArcFitter, Move};
use crate::Cubic;
use crate::curve::point::distance_to_chord;

/// What a move is tried over is cut into about this many spans.
const SPANS: f64 = 6.0;
/// The share of the tolerance that the search aims for, and that with which it is content. An arc's
/// error grows with the cube of its length, so such a move is within 6% of the longest.
const AIM: f64 = 0.94;
const ENOUGH: f64 = 0.83;
/// A joint that turns by more than the angle of this cosine is a good place to end a move.
const KINK_COSINE: f64 = 0.999;
const MOST_TRIES: usize = 80;

/// Cubics in a row. A *place* on them is a rough distance from their start.
#[derive(Default)]
pub(super) struct Row {
    pieces: Vec<Piece>,
    /// The places of kinks, and last that of the end.
    stops: Vec<f64>,
    /// The control points of the spans of the latest try, from its start.
    spans: Vec<[Vec2; 4]>,
}

struct Piece {
    cubic: Cubic,
    /// The places of its ends.
    range: [f64; 2],
    /// Over a span `h`, the squared distance from any point is within `h⁴` times this of its
    /// Hermite cubic.
    wobble: f64,
}

impl Row {
    pub fn clear(&mut self) {
        self.pieces.clear();
    }

    pub fn push(&mut self, cubic: Cubic) {
        let [a, b, c, d] = cubic.points;
        let [first, middle, last] = [b - a, c - b, d - c];
        let length = (first.length() + middle.length() + last.length()).midpoint(a.distance(d));
        // For a₁t + a₂t² + a₃t³, the fourth derivative of that distance is a quadratic that doesn't
        // depend on the point.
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
        if start + length > start {
            self.pieces.push(Piece {
                cubic,
                range: [start, start + length],
                wobble: most / 384.0,
            });
        }
    }

    /// Appends the moves after the first cubic's start.
    pub fn fit(&mut self, fitter: &ArcFitter, moves: &mut Vec<Move>) {
        let Some(end) = self.pieces.last().map(|last| last.range[1]) else {
            return;
        };
        let is_kink = |pair: &&[Piece]| {
            let [before, after] = [pair[0].cubic.derivative(1.0), pair[1].cubic.derivative(0.0)];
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

    /// Searches from a guess at its length. Gives the place where it ends.
    fn longest_move(
        &mut self,
        fitter: &ArcFitter,
        from: Point,
        start: f64,
        length: f64,
    ) -> (f64, Move) {
        let end = self.stops[self.stops.len() - 1];
        let mut best = None;
        let mut good = start;
        let mut bad = f64::INFINITY;
        let mut guess = start + length;
        for _ in 0..MOST_TRIES {
            let beyond = (guess + 0.15 * (guess - start)).min(bad);
            let stop = self.stops[..self.stops.partition_point(|&stop| stop < beyond)].last();
            let to = stop
                .copied()
                .filter(|&stop| stop == end || stop > good.midpoint(guess))
                .unwrap_or(guess);
            let (found, load) = self.attempt(fitter, from, start, to);
            if found.is_some() {
                best = found;
                good = to;
            } else {
                bad = to;
            }
            if good == end
                || (found.is_some() && load >= ENOUGH)
                || bad - good <= 0.05 * (good - start)
            {
                break;
            }
            guess = start + (to - start) * (AIM / load).cbrt().clamp(0.4, 2.5);
            if bad.is_finite() {
                let margin = 0.03 * (bad - start).min(7.0 * (bad - good));
                guess = if guess > good && guess < bad {
                    guess.max(good + margin).min(bad - margin)
                } else {
                    good.midpoint(bad)
                };
            }
        }
        // Only a tolerance that rounding uses up fails for the shortest part too.
        let to = if best.is_some() && good > start {
            good
        } else {
            (start + fitter.tolerance).max(start.next_up()).min(end)
        };
        (
            to,
            best.filter(|_| to == good)
                .unwrap_or_else(|| Move::Line(fitter.snap(self.cut(from, start, to).0))),
        )
    }

    /// The move between two places if one passes, and a figure that is 1 at the tolerance and grows
    /// as an arc's error.
    fn attempt(
        &mut self,
        fitter: &ArcFitter,
        from: Point,
        start: f64,
        to: f64,
    ) -> (Option<Move>, f64) {
        let (last, wobble) = self.cut(from, start, to);
        let end = fitter.snap(last);
        let chord = end - from;
        let spans = &self.spans[..];

        // The circle through both ends about `middle + k·across` misses a point by
        // `power − 2k·height`, in squares.
        let across = chord.turn_90() * chord.length().recip();
        let (mut product, mut squares, mut sum, mut highest) = (0.0, 0.0, 0.0, 0.0);
        for span in spans {
            let height = across.dot(span[3]);
            product += span[3].dot(span[3] - chord) * height;
            squares += height * height;
            sum += height;
            highest = if height.abs() > highest {
                height.abs()
            } else {
                highest
            };
        }
        let has_arcs = fitter.max_radius > 0.0;
        let mut line_load = highest / fitter.tolerance;
        if line_load <= 1.0 {
            let distance = |point: &Vec2| distance_to_chord(*point, Vec2::ZERO, chord);
            line_load = spans
                .iter()
                .flat_map(|span| &span[1..])
                .map(distance)
                .fold(0.0, f64::max)
                / fitter.tolerance;
        }
        let line_load = line_load * line_load.sqrt();
        if line_load <= 1.0 || !has_arcs {
            return (
                (line_load <= 1.0).then_some(Move::Line(end)),
                if has_arcs { 0.3 * line_load } else { line_load },
            );
        }
        let offset = product / (2.0 * squares);
        let rise = offset
            + (offset * offset + chord.hypot2() / 4.0)
                .sqrt()
                .copysign(sum);
        let reach = |center: Point, sense: f64| {
            reach_around(
                spans,
                center - from,
                chord,
                sense,
                wobble,
                fitter.rounding(),
            )
        };
        let (arc, load) = fitter.balanced_arc(from, end, rise, reach);
        (
            arc,
            if arc.is_some() {
                load
            } else {
                load.min(line_load)
            },
        )
    }

    /// Makes the spans between two places. Gives their last point, and the most wobble of any.
    fn cut(&mut self, from: Point, start: f64, end: f64) -> (Point, f64) {
        self.spans.clear();
        let mut last = from;
        let mut wobble = 0.0;
        let density = SPANS / (end - start);
        for piece in self.pieces[self.pieces.partition_point(|piece| piece.range[1] <= start)..]
            .iter()
            .take_while(|piece| piece.range[0] < end)
        {
            let [first, final_place] = piece.range;
            let scale = (final_place - first).recip();
            let low = if start > first {
                (start - first) * scale
            } else {
                0.0
            };
            let high = if end < final_place {
                (end - first) * scale
            } else {
                1.0
            };
            let count =
                ((high - low) * (final_place - first) * density + 0.99).clamp(1.0, SPANS) as u32;
            let step = (high - low) / f64::from(count);
            let mut at = piece.cubic.eval(low) - from;
            let mut handle = piece.cubic.derivative(low) * (step / 3.0);
            self.spans.extend((1..=count).map(|index| {
                let t = if index == count {
                    high
                } else {
                    low + step * f64::from(index)
                };
                let opening = [at, at + handle];
                last = piece.cubic.eval(t);
                at = last - from;
                handle = piece.cubic.derivative(t) * (step / 3.0);
                [opening[0], opening[1], at - handle, at]
            }));
            wobble = f64::max(wobble, piece.wobble * step.powi(4));
        }
        (last, wobble)
    }
}

/// Bounds on the distance of spans from `center`, if they stay within the arc's angle. They run
/// from its start to its end, so they then meet each of its rays. All is measured from that start,
/// which may be `rounding` from theirs.
#[inline]
fn reach_around(
    spans: &[[Vec2; 4]],
    center: Vec2,
    chord: Vec2,
    sense: f64,
    wobble: f64,
    rounding: f64,
) -> Option<[f64; 2]> {
    let [first, last] = [-center * sense, (chord - center) * sense];
    let is_major = first.cross(last) * sense < 0.0;
    let squared_radius = center.hypot2();
    let radius = squared_radius.sqrt();
    let spare = -(rounding + 1e-14 * radius) * radius;
    let mut inner = squared_radius;
    let mut outer = squared_radius;
    let mut is_within = true;
    for span in spans {
        let [a, b, c, d] = span.map(|point| point - center);
        // The control values of the Hermite cubic of the squared distance.
        for value in [
            a.hypot2(),
            a.dot(b * 2.0 - a),
            d.dot(c * 2.0 - d),
            d.hypot2(),
        ] {
            inner = if value < inner { value } else { inner };
            outer = if value > outer { value } else { outer };
        }
        let is_after_first = [a, b, c, d]
            .iter()
            .fold(true, |all, &point| all & (first.cross(point) >= spare));
        let is_before_last = [a, b, c, d]
            .iter()
            .fold(true, |all, &point| all & (point.cross(last) >= spare));
        is_within &= if is_major {
            is_after_first | is_before_last
        } else {
            is_after_first & is_before_last
        };
    }
    is_within.then(|| [(inner - wobble).max(0.0).sqrt(), (outer + wobble).sqrt()])
}
