//! One curve on its way to its vertices, in steps that each work on many chords at once, in `f32`.
//!
//! Placement is only a guess. A chord is kept only once [`Polynomial::bound`] has passed it, with
//! room for the rounding of `f32`; its ends are then evaluated in `f64` at the very parameters that
//! were proven.
//!
//! A *load* is the number of chords that a span of `t` is thought to need. A *window* is up to
//! sixteen chords in a row: a full one, or the last of its curve.

use std::hint::select_unpredictable;

use fearless_simd::{f32x16, prelude::*, u32x16};

use super::counts::{CountTable, SPANS, in_table_order};
use super::lanes::Chords;
use crate::flatten::bound::chord::Polynomial;
use crate::flatten::math::real::{cross, dot};
use crate::flatten::modes::prepared::Prepared;

pub(super) const WINDOW: usize = 16;
/// Counts a window's chords from one.
const ORDINALS: [f32; WINDOW] = [
    1., 2., 3., 4., 5., 6., 7., 8., 9., 10., 11., 12., 13., 14., 15., 16.,
];
/// The rounding error of a chord's bound, as a share of its span in `t` times the curve's top
/// speed.
const ROUNDING: f32 = 32.0 / (1 << 24) as f32;
/// Above this speed, in tolerances per unit of `t`, the room for rounding would cost lines.
const MAX_SPEED: f64 = (1 << 21) as f64;
/// Above this one it would for a single chord, which is then proven in `f64`.
const MAX_ONE_CHORD_SPEED: f64 = (1 << 14) as f64;
/// The load that a full window aims each chord at: by the survey, and by a proof.
const FIRST_TARGET: f32 = 0.99;
const TARGET: f32 = 0.997;
/// How often a full window is rebalanced at most, and how many passing chords make that needless.
const MAX_REBALANCES: u32 = 2;
const ENOUGH_CHORDS: usize = 9;
/// How much of the surveyed load may turn out not to be there. Hoping for more saves lines and
/// costs rounds.
const DISCOUNT: f32 = 0.02;
/// The same near an inflection or a sharp turn, where a chord carries up to half more than
/// curvature suggests.
const IRREGULAR_DISCOUNT: f32 = 0.25;
/// A radius of curvature below this many tolerances is a sharp turn.
const SHARP_RADIUS: f32 = 1.0;
/// With this many more chords than were surveyed, the scalar march takes over.
const MAX_EXTRA_CHORDS: f32 = 2.5;
/// How often a window is proven before the scalar march takes over.
const MAX_ROUNDS: u32 = 8;

/// What is to be done for a curve next.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Stage {
    /// Prove the whole curve as one chord.
    TryOneChord,
    /// Estimate the loads by the curvature.
    Estimate,
    /// Estimate them again, from the bounds of chords that failed.
    Respace,
    /// Place a window's chords by the loads, prove them, and judge the outcome.
    Prove,
    /// The rest goes to the scalar march.
    March,
    Done,
}

#[derive(Clone, Debug, Default)]
#[repr(C, align(64))]
pub(super) struct Solver {
    counts: CountTable,
    /// For each chord, the square of its bound over its limit.
    squared_ratios: [f32; WINDOW],
    /// The window's start, and then the end of each chord.
    parameters: [f32; WINDOW + 1],
    shape: Polynomial<f32>,
    limit: f32,
    /// What rounding takes from the limit, per unit of a chord's span.
    rounding: f32,
    /// The load that each chord is to carry.
    count_per_chord: f32,
    /// The chords of the last window, or infinity for a full one.
    count: f32,
    /// How much of the surveyed load may turn out not to be there.
    discount: f32,
    /// The load from the window's start to the curve's end, by the survey.
    estimated_count: f32,
    /// One bit for each chord that failed.
    failed: u32,
    /// The proofs of this window so far.
    tries: u32,
    /// How many of the window's ends are vertices, once it is done.
    inner: u32,
}

impl Solver {
    /// Takes on a curve.
    #[inline(always)]
    pub fn begin(&mut self, curve: &Prepared) -> Stage {
        let Polynomial {
            linear,
            square,
            cube,
        } = curve.shape;
        let [x, y] = [0, 1]
            .map(|axis| linear[axis].abs() + 2.0 * square[axis].abs() + 3.0 * cube[axis].abs());
        let speed = x + y;
        let narrow = |[x, y]: [f64; 2]| [x as f32, y as f32];
        self.shape = Polynomial {
            linear: narrow(linear),
            square: narrow(square),
            cube: narrow(cube),
        };
        self.limit = curve.budget.limit as f32;
        self.rounding = speed as f32 * ROUNDING;
        self.parameters[0] = 0.0;
        self.estimated_count = 3.0;
        self.inner = 0;
        if speed <= MAX_ONE_CHORD_SPEED {
            Stage::TryOneChord
        } else if curve.is_one_chord() {
            Stage::Done
        } else if speed <= MAX_SPEED {
            Stage::Estimate
        } else {
            Stage::March
        }
    }

    /// What [`passes_whole`] needs of it.
    #[inline(always)]
    pub fn one_chord_test(&self) -> (&Polynomial<f32>, f32) {
        (&self.shape, self.limit - self.rounding)
    }

    /// The ends of the window's chords, and how many of them are vertices once it is done.
    #[inline(always)]
    pub fn ends(&self) -> (&[f32], usize) {
        (&self.parameters[1..], self.inner as usize)
    }

    /// Where the window starts.
    #[inline(always)]
    pub fn start(&self) -> f32 {
        self.parameters[0]
    }

    /// How many chords of the window are placed.
    #[inline(always)]
    pub fn chords(&self) -> f32 {
        if self.count < WINDOW as f32 {
            self.count
        } else {
            WINDOW as f32
        }
    }

    /// Whether the window is a full one, and not the last.
    #[inline(always)]
    pub fn is_full(&self) -> bool {
        self.count > WINDOW as f32
    }

    #[inline(always)]
    pub fn shape<S: Simd, V: Chords<S>>(&self, simd: S) -> Polynomial<V> {
        let Polynomial {
            linear,
            square,
            cube,
        } = self.shape;
        Polynomial {
            linear: splat(simd, linear),
            square: splat(simd, square),
            cube: splat(simd, cube),
        }
    }

    /// Estimates the loads from the window's start to the curve's end by the curvature:
    /// `√(|c′ × c″| / 8|c′|)` per unit of `t`. [`share_out`](Self::share_out) must follow.
    #[inline(always)]
    pub fn estimate<S: Simd>(&mut self, simd: S) {
        let width = (1.0 - self.start()) / WINDOW as f32;
        let starts = f32x16::simd_from(simd, SPANS).mul_add(width, self.start());
        let (velocity, half_acceleration) = self
            .shape::<S, f32x16<S>>(simd)
            .derivatives(starts + 0.5 * width);
        let turning = cross(velocity, half_acceleration);
        let speed_squared = dot(velocity, velocity) + 1e-12;
        let inverse_root_speed = inverse_fourth_root(speed_squared);
        let counts = turning.abs().sqrt() * (0.5 * width) * inverse_root_speed;
        self.counts.set(starts, f32x16::splat(simd, width), counts);

        // Only signs count here. The radius of curvature is |c′|³ / |c′ × c″|.
        let radius_margin = (turning.abs() * (-2.0 * SHARP_RADIUS))
            .mul_add(inverse_root_speed * inverse_root_speed, speed_squared);
        let turn_agreement = turning * turning[0];
        let (low, high) = radius_margin.min(turn_agreement).split();
        let is_irregular = low.min(high).simd_lt(0.0).any_true();
        self.discount = [DISCOUNT, IRREGULAR_DISCOUNT][usize::from(is_irregular)];
    }

    /// Chooses the window's chords by the survey.
    #[inline(always)]
    pub fn choose_count(&mut self) {
        let total = self.counts.total();
        self.estimated_count = total;
        let min_count = [1.0, 2.0][usize::from(self.start() == 0.0)];
        let count = (total - self.discount).ceil();
        let count = if count > min_count { count } else { min_count };
        let is_last = usize::from(total < WINDOW as f32);
        self.count = [f32::INFINITY, count][is_last];
        self.count_per_chord = [FIRST_TARGET, total / count][is_last];
        self.failed = 0;
        self.tries = 0;
    }

    #[inline(always)]
    pub fn respace<S: Simd>(&mut self, simd: S) -> Stage {
        let is_placed = f32x16::simd_from(simd, SPANS).simd_lt(self.count);
        let [zero, one] = [f32x16::splat(simd, 0.0), f32x16::splat(simd, 1.0)];
        let starts = is_placed.select(in_table_order(simd, &self.parameters), one);
        let ends = is_placed.select(in_table_order(simd, &self.parameters[1..]), one);
        let squared_ratios = is_placed.select(in_table_order(simd, &self.squared_ratios), zero);
        self.counts
            .set(starts, ends - starts, squared_ratios.sqrt().sqrt());
        self.failed = 0;
        self.inner = 0;
        let total = self.counts.total();
        self.count += f32::from(u8::from(total > self.count));
        // Curvature says nothing of where a curve turns back on itself, and then each round finds
        // only one more chord, in no good place.
        let is_underestimated =
            !self.is_full() & (self.count > self.estimated_count + MAX_EXTRA_CHORDS);
        let is_full = usize::from(self.is_full());
        self.count_per_chord = [total / self.count, TARGET][is_full];
        self.count = [self.count, f32::INFINITY][is_full];
        if (self.tries == MAX_ROUNDS) | is_underestimated {
            Stage::March
        } else {
            Stage::Prove
        }
    }

    /// Places the ends of the chords from `first` on, so that each carries its share. Those left
    /// over have no length.
    #[inline(always)]
    pub fn place<S: Simd, V: Chords<S>>(&mut self, simd: S, first: usize) -> V {
        let ordinals = V::from_slice(simd, &ORDINALS[first..][..V::LEN]);
        let ends = self
            .counts
            .invert(simd, ordinals * self.count_per_chord)
            .min(1.0);
        let ends = ordinals
            .simd_lt(self.count)
            .select(ends, V::splat(simd, 1.0));
        ends.store_slice(&mut self.parameters[first + 1..][..V::LEN]);
        ends
    }

    /// Proves the chords from `first` on, as they were placed.
    #[inline(always)]
    pub fn prove<S: Simd, V: Chords<S>>(&mut self, simd: S, first: usize) {
        let parameters = &self.parameters[first..][..=V::LEN];
        self.prove_between(
            simd,
            first,
            V::from_slice(simd, &parameters[..V::LEN]),
            V::from_slice(simd, &parameters[1..]),
        );
    }

    /// Places and proves the whole window, with no wait for what was stored.
    #[inline(always)]
    pub fn place_and_prove<S: Simd>(&mut self, simd: S) {
        let ends: f32x16<S> = self.place(simd, 0);
        self.prove_between(
            simd,
            0,
            f32x16::splat(simd, self.start()).slide::<15>(ends),
            ends,
        );
    }

    #[inline(always)]
    fn prove_between<S: Simd, V: Chords<S>>(&mut self, simd: S, first: usize, starts: V, ends: V) {
        let bound = self.shape::<S, V>(simd).bound(starts, ends);
        let limits = (ends - starts)
            .abs()
            .mul_add(-self.rounding, self.limit)
            .max(1e-3);
        let allowed = bound.denominator * (limits * limits);
        let passes = bound.numerator.simd_le(allowed) & limits.simd_gt(1e-3);
        (bound.numerator / allowed).store_slice(&mut self.squared_ratios[first..][..V::LEN]);
        self.failed |= (passes.to_bitmask() as u32 ^ ((1 << V::LEN) - 1)) << first;
    }

    /// Counts a proof, and says whether the window passed, if it is the last.
    #[inline(always)]
    pub fn judge(&mut self) -> Stage {
        self.tries += 1;
        self.inner = self.chords() as u32 - 1;
        select_unpredictable(self.failed == 0, Stage::Done, Stage::Respace)
    }

    /// Follows [`judge`](Self::judge) for a full window. It keeps the chords before the first that
    /// failed. If the curve goes on after them, it also gives their number, and
    /// [`ends`](Self::ends) has them until the next step.
    #[inline(always)]
    pub fn judge_full<S: Simd>(&mut self, simd: S) -> (Stage, usize) {
        let passed = (self.failed | 1 << WINDOW).trailing_zeros() as usize;
        if passed < ENOUGH_CHORDS && self.tries <= MAX_REBALANCES {
            return (Stage::Respace, 0);
        }
        let inner = f32x16::from_slice(simd, &self.parameters[1..])
            .simd_lt(1.0)
            .to_bitmask()
            .trailing_ones();
        if passed > inner as usize {
            self.inner = inner;
            return (Stage::Done, 0);
        }
        if self.parameters[passed] <= self.start() {
            return (
                if self.tries < MAX_ROUNDS {
                    Stage::Respace
                } else {
                    Stage::March
                },
                0,
            );
        }
        self.parameters[0] = self.parameters[passed];
        (Stage::Estimate, passed)
    }

    /// About how many chords are left, by the survey.
    pub fn remaining_count(&self) -> f32 {
        self.estimated_count
    }
}

/// One bit for each lane whose curve is within its limit of one chord.
#[inline(always)]
pub(super) fn passes_as_one_chord<S: Simd, V: Chords<S>>(shapes: &Polynomial<V>, limits: V) -> u64 {
    let bound = shapes.whole_bound();
    bound
        .numerator
        .simd_le(bound.denominator * (limits * limits))
        .to_bitmask()
}

#[inline(always)]
fn splat<S: Simd, V: Chords<S>>(simd: S, [x, y]: [f32; 2]) -> [V; 2] {
    [V::splat(simd, x), V::splat(simd, y)]
}

/// `x^(-1/4)` within 0.2%: a guess from the bits of the exponent, and one of Newton's steps,
/// centred.
#[inline(always)]
fn inverse_fourth_root<S: Simd>(x: f32x16<S>) -> f32x16<S> {
    let guess = f32x16::from_bits(u32x16::splat(x.simd, 0x4f58_cae5) - (x.to_bits() >> 2));
    let square = guess * guess;
    (x * guess * -0.250_3).mul_add(square * square, guess * 1.251_5)
}
