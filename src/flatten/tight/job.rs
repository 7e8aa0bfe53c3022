//! The SIMD path: places, proves and rebalances sixteen chords of a cubic at once, in `f32`.
//!
//! Placement is only a guess. A chord is kept only once [`Polynomial::bound`] has passed it, with
//! room for the rounding of `f32`; its ends are then evaluated in `f64` at the very parameters that
//! were proven.

use std::hint::black_box;

use fearless_simd::{f32x16, f64x8, prelude::*, u32x16};
use kurbo::Point;

use super::budget::Refusal;
use super::chord::{Polynomial, cross, dot};
use super::guess::Guess;
use super::prepared::Prepared;
use super::vertices::Vertices;

const LANES: usize = 16;
/// Counts the lanes from one.
const ORDINALS: [f32; LANES] = [
    1., 2., 3., 4., 5., 6., 7., 8., 9., 10., 11., 12., 13., 14., 15., 16.,
];
/// The rounding error of a chord's bound, as a share of its span in `t` times the curve's top
/// speed.
const ROUNDING: f32 = 32.0 / (1 << 24) as f32;
/// Above this speed, in tolerances per unit of `t`, the room for rounding would cost lines.
const TOP_SPEED: f64 = (1 << 21) as f64;
/// Keeps loads positive, so that they can be divided by.
const LEAST_LOAD: f32 = 1e-4;
/// The load that a full window aims each chord at: by the survey, and by a proof.
const FIRST_AIM: f32 = 0.987;
const AIM: f32 = 0.997;
/// How often a full window is rebalanced at most, and how many passing chords make that needless.
const REBALANCES: usize = 2;
const ENOUGH: usize = 9;
/// How much of the surveyed load may turn out not to be there. Hoping for more saves lines and
/// costs rounds.
const HOPE: f32 = 0.02;
/// The same near an inflection or a sharp turn, where a chord carries up to half more than
/// curvature suggests.
const HOPE_IF_IRREGULAR: f32 = 0.25;
/// A radius of curvature below this many tolerances is a sharp turn.
const SHARP: f32 = 1.0;
/// How often the last window is proven before the scalar march takes over.
const ROUNDS: usize = 5;

/// Sixteen successive spans of `t`, each with its load: the number of chords that it is thought to
/// need.
#[derive(Clone, Copy)]
struct Spans<S: Simd> {
    start: f32,
    widths: f32x16<S>,
    loads: f32x16<S>,
    /// The running sum of the loads.
    sums: f32x16<S>,
}

impl<S: Simd> Spans<S> {
    #[inline(always)]
    fn new(start: f32, widths: f32x16<S>, loads: f32x16<S>) -> Self {
        let zero = f32x16::splat(loads.simd, 0.0);
        let loads = loads + LEAST_LOAD;
        let mut sums = loads + zero.slide::<15>(loads);
        sums += zero.slide::<14>(sums);
        sums += zero.slide::<12>(sums);
        sums += zero.slide::<8>(sums);
        Self {
            start,
            widths,
            loads,
            sums,
        }
    }

    #[inline(always)]
    fn total(&self) -> f32 {
        self.sums[LANES - 1]
    }

    /// The ends of sixteen chords that each carry `share` of load. The last span extends as far as
    /// needed.
    #[inline(always)]
    fn divide(&self, share: f32) -> f32x16<S> {
        let simd = self.loads.simd;
        let targets = f32x16::simd_from(simd, ORDINALS) * share;
        let slopes = self.widths / self.loads;
        let offsets = (self.loads - self.sums) * slopes;
        // Read back from memory, a lane is broadcast for free; from a register it takes a shuffle.
        let table = [
            slopes.to_array(),
            offsets.to_array(),
            self.widths.to_array(),
        ];
        let [slopes, offsets, widths] = black_box(&table);
        // A sum of ramps, one for each span, inverts the running sum with no search and no gather.
        let mut ends = [f32x16::splat(simd, 0.0); 4];
        for span in 0..LANES {
            let ramp = targets.mul_add(slopes[span], offsets[span]).max(0.0);
            ends[span % 4] += if span + 1 < LANES {
                ramp.min(widths[span])
            } else {
                ramp
            };
        }
        ((ends[0] + ends[1]) + (ends[2] + ends[3]) + self.start).min(1.0)
    }

    /// The ends of `count` chords of equal load that finish the curve. The lanes left over have no
    /// length.
    #[inline(always)]
    fn finish_in(&self, count: f32) -> f32x16<S> {
        let simd = self.loads.simd;
        let inner = f32x16::simd_from(simd, ORDINALS).simd_lt(count);
        inner.select(self.divide(self.total() / count), f32x16::splat(simd, 1.0))
    }
}

/// A curve in every lane.
struct Kernel<S: Simd> {
    simd: S,
    shape: Polynomial<f32x16<S>>,
    limit: f32,
    /// What rounding takes from the limit, per unit of a chord's span.
    rounding: f32,
}

/// Chords, and what their proof found.
struct Proof<S: Simd> {
    widths: f32x16<S>,
    /// The square of each bound over its limit.
    excess: f32x16<S>,
    /// One bit for each chord that passed.
    mask: u32,
    /// The number of chords before the first that failed.
    passed: usize,
}

impl<S: Simd> Proof<S> {
    #[inline(always)]
    fn spans(&self, start: f32) -> Spans<S> {
        Spans::new(start, self.widths, self.excess.sqrt().sqrt())
    }
}

impl<S: Simd> Kernel<S> {
    /// Estimates the loads from `start` to the end by the curvature: `√(|c′ × c″| / 8|c′|)` per
    /// unit of `t`.
    ///
    /// Also tells whether the curve inflects or turns sharply there.
    #[inline(always)]
    fn survey(&self, start: f32) -> (Spans<S>, bool) {
        let width = (1.0 - start) / LANES as f32;
        let middles = (f32x16::simd_from(self.simd, ORDINALS) - 0.5).mul_add(width, start);
        let (velocity, bend) = self.shape.derivatives(middles);
        let turning = cross(velocity, bend);
        let speed_squared = dot(velocity, velocity) + 1e-12;
        let slowness = inverse_fourth_root(speed_squared);
        let loads = turning.abs().sqrt() * (0.5 * width) * slowness;
        let left = turning.simd_lt(0.0);
        // The radius of curvature is |c′|³ / |c′ × c″|.
        let sharp = (turning.abs() * (2.0 * SHARP) * (slowness * slowness))
            .simd_gt(speed_squared)
            .any_true();
        let irregular = sharp | (left.any_true() & left.any_false());
        (
            Spans::new(start, f32x16::splat(self.simd, width), loads),
            irregular,
        )
    }

    #[inline(always)]
    fn prove(&self, start: f32, ends: f32x16<S>) -> Proof<S> {
        self.prove_chords(f32x16::splat(self.simd, start).slide::<15>(ends), ends)
    }

    #[inline(always)]
    fn prove_chords(&self, starts: f32x16<S>, ends: f32x16<S>) -> Proof<S> {
        let widths = ends - starts;
        let bound = self.shape.bound(starts, ends);
        let limits = widths.abs().mul_add(-self.rounding, self.limit).max(1e-3);
        let allowed = bound.denominator * (limits * limits);
        let passes = bound.numerator.simd_le(allowed) & limits.simd_gt(1e-3);
        let mask = passes.to_bitmask() as u32;
        Proof {
            widths,
            excess: bound.numerator / allowed,
            mask,
            passed: mask.trailing_ones() as usize,
        }
    }
}

/// Appends the vertices after the start.
#[inline(always)]
pub(super) fn place<S: Simd>(simd: S, curve: &Prepared, out: &mut Vertices) -> Result<(), Refusal> {
    let excess = curve.excess();
    if curve.passes(&excess) {
        return curve.finish(out);
    }
    let Polynomial {
        linear,
        square,
        cube,
    } = curve.shape;
    let size = |[x, y]: [f64; 2]| x.abs() + y.abs();
    let speed = size(linear) + 2.0 * size(square) + 3.0 * size(cube);
    if speed > TOP_SPEED {
        return curve.march_from(0.0, 0.25, out);
    }
    let shape = Polynomial {
        linear: narrow(simd, linear),
        square: narrow(simd, square),
        cube: narrow(simd, cube),
    };
    let kernel = Kernel {
        simd,
        shape,
        limit: curve.budget.limit as f32,
        rounding: speed as f32 * ROUNDING,
    };

    if let Some(guess) = Guess::for_excess(&excess) {
        let proof = kernel.prove_chords(
            f32x16::simd_from(simd, guess.starts),
            f32x16::simd_from(simd, guess.ends),
        );
        if let Some(inner) = guess.first_passing(proof.mask) {
            emit_half(curve, f64x8::simd_from(simd, *inner), guess.chords - 1, out);
            return curve.finish(out);
        }
    }

    // Windows of full chords, until one window can hold all that is left.
    let mut start = 0.0;
    let (mut spans, irregular) = loop {
        let (spans, irregular) = kernel.survey(start);
        if spans.total() < LANES as f32 {
            break (spans, irregular);
        }
        let mut ends = spans.divide(FIRST_AIM);
        let mut proof = kernel.prove(start, ends);
        for _ in 0..REBALANCES {
            if proof.passed >= ENOUGH {
                break;
            }
            ends = proof.spans(start).divide(AIM);
            proof = kernel.prove(start, ends);
        }
        let inner = ends.simd_lt(1.0).to_bitmask().trailing_ones() as usize;
        emit(curve, ends, proof.passed.min(inner), out);
        if proof.passed > inner {
            return curve.finish(out);
        }
        match proof.passed.checked_sub(1).map(|last| ends[last]) {
            Some(end) if end > start => start = end,
            _ => return curve.march_from(start.into(), 0.5 / f64::from(spans.total()), out),
        }
    };

    let hope = if irregular { HOPE_IF_IRREGULAR } else { HOPE };
    let mut count = (spans.total() - hope)
        .ceil()
        .max(if start == 0.0 { 2.0 } else { 1.0 });
    for _ in 0..ROUNDS {
        let ends = spans.finish_in(count);
        let proof = kernel.prove(start, ends);
        if proof.passed == LANES {
            emit(curve, ends, count as usize - 1, out);
            return curve.finish(out);
        }
        spans = proof.spans(start);
        if spans.total() > count + 1.0 {
            break;
        }
        if spans.total() > count {
            count += 1.0;
            if count > LANES as f32 {
                break;
            }
        }
    }
    curve.march_from(start.into(), f64::from((1.0 - start) / count), out)
}

/// `x^(-1/4)` within 0.2%: a guess from the bits of the exponent, and one of Newton's steps,
/// centred.
#[inline(always)]
fn inverse_fourth_root<S: Simd>(x: f32x16<S>) -> f32x16<S> {
    let guess = f32x16::from_bits(u32x16::splat(x.simd, 0x4f58_cae5) - (x.to_bits() >> 2));
    let square = guess * guess;
    (x * guess * -0.250_3).mul_add(square * square, guess * 1.251_5)
}

#[inline(always)]
fn narrow<S: Simd>(simd: S, [x, y]: [f64; 2]) -> [f32x16<S>; 2] {
    [f32x16::splat(simd, x as f32), f32x16::splat(simd, y as f32)]
}

/// Appends the points at the first `count` of `ends`.
#[inline(always)]
fn emit<S: Simd>(curve: &Prepared, ends: f32x16<S>, count: usize, out: &mut Vertices) {
    let (low, high) = ends.widen();
    emit_half(curve, low, count.min(LANES / 2), out);
    if count > LANES / 2 {
        emit_half(curve, high, count - LANES / 2, out);
    }
}

#[inline(always)]
fn emit_half<S: Simd>(curve: &Prepared, t: f64x8<S>, count: usize, out: &mut Vertices) {
    let Polynomial {
        linear,
        square,
        cube,
    } = curve.offset;
    let x = t
        .mul_add(cube[0], square[0])
        .mul_add(t, linear[0])
        .mul_add(t, curve.start.x);
    let y = t
        .mul_add(cube[1], square[1])
        .mul_add(t, linear[1])
        .mul_add(t, curve.start.y);
    let (low, high) = x.interleave(y);
    let mut points = [Point::ZERO; LANES / 2];
    for index in 0..LANES / 4 {
        points[index] = Point::new(low[2 * index], low[2 * index + 1]);
        points[index + LANES / 4] = Point::new(high[2 * index], high[2 * index + 1]);
    }
    out.push_first(count, &points, &t.to_array());
}
