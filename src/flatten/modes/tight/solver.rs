//! Finds the parameters of one curve's vertices, in stages that each work on many chords at once,
//! in `f32`.
//!
//! Placement is only a guess. A chord is kept only once [`Polynomial::bound`] has passed it, with
//! an allowance for the rounding of `f32` (`docs/bound.md`, "Rounding"). Its ends are then
//! evaluated in `f64` at exactly the parameters that were proven.
//!
//! An *estimated count* is the fractional number of chords that a span of `t` is expected to need.
//! A *window* is up to sixteen chords in a row, which are placed and proven together. The *last*
//! window of a curve reaches its end, and those before it are *full*.

use std::hint::select_unpredictable;

use fearless_simd::{f32x16, prelude::*, u32x16};

use super::counts::{CountTable, SPANS, in_table_order};
use super::lanes::Chords;
use crate::flatten::bound::chord::Polynomial;
use crate::flatten::math::real::{cross, dot};
use crate::flatten::modes::prepared::Prepared;

/// The most chords in a window.
pub(super) const WINDOW: usize = 16;
/// The number of each chord in a window, from one.
const ORDINALS: [f32; WINDOW] = [
    1., 2., 3., 4., 5., 6., 7., 8., 9., 10., 11., 12., 13., 14., 15., 16.,
];
/// The rounding error of a chord's bound, as a fraction of its span in `t` times the curve's top
/// speed.
const ROUNDING: f32 = 32.0 / (1 << 24) as f32;
/// Above this speed, in tolerances per unit of `t`, the allowance for rounding would cost lines, so
/// the scalar search in `f64` takes the curve.
const MAX_SPEED: f64 = (1 << 21) as f64;
/// Above this speed, the test of the whole curve as one chord is done in `f64`, for the same
/// reason.
const MAX_ONE_CHORD_SPEED: f64 = (1 << 14) as f64;
/// The estimated count that each chord of a full window is given, when the estimate comes from
/// curvature. It is under one so that the chords are likely to pass.
const FIRST_TARGET: f32 = 0.99;
/// The same when the estimate comes from error bounds, which is more accurate.
const TARGET: f32 = 0.997;
/// How often a full window is respaced because too few of its leading chords passed.
const MAX_REBALANCES: u32 = 2;
/// A full window with this many leading chords that pass is accepted without respacing.
const ENOUGH_CHORDS: usize = 9;
/// What is subtracted from the estimated count before it is rounded up, in case it is too high. A
/// larger discount saves lines, but costs more rounds of respacing.
const DISCOUNT: f32 = 0.02;
/// The discount for a curve with an inflection or a sharp turn, near which a chord can be up to
/// half longer than curvature suggests.
const IRREGULAR_DISCOUNT: f32 = 0.25;
/// A radius of curvature below this many tolerances is a sharp turn.
const SHARP_RADIUS: f32 = 1.0;
/// If respacing needs this many more chords than were estimated, the scalar search takes over.
const MAX_EXTRA_CHORDS: f32 = 2.5;
/// After this many attempts to prove one window, the scalar search takes over.
const MAX_ROUNDS: u32 = 8;

/// What is to be done for a curve next.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Stage {
    /// Prove the whole curve as one chord.
    TryOneChord,
    /// Estimate the count of chords from the curvature.
    Estimate,
    /// Estimate it again from the error bounds of the last attempt, in which a chord failed.
    Respace,
    /// Place a window's chords by the estimate, and test their error bounds.
    Prove,
    /// Give the rest of the curve to the scalar search.
    March,
    Done,
}

/// The state of the search for one curve's vertices. Lengths are in tolerances.
#[derive(Clone, Debug, Default)]
#[repr(C, align(64))]
pub(super) struct Solver {
    counts: CountTable,
    /// For each chord, the square of its error bound divided by its limit.
    squared_ratios: [f32; WINDOW],
    /// The `t` of the window's start, and then that of each chord's end.
    parameters: [f32; WINDOW + 1],
    shape: Polynomial<f32>,
    limit: f32,
    /// What rounding takes from the limit, per unit of a chord's span.
    rounding: f32,
    /// How much of the estimated count each chord is to cover.
    count_per_chord: f32,
    /// The number of chords in the last window, or infinity in a full one.
    count: f32,
    /// [`DISCOUNT`] or [`IRREGULAR_DISCOUNT`].
    discount: f32,
    /// The count from the window's start to the curve's end, as estimated from curvature.
    estimated_count: f32,
    /// One bit for each chord that failed.
    failed: u32,
    /// How often this window has been tested.
    tries: u32,
    /// How many of the window's ends are vertices, once it is done.
    inner: u32,
}

impl Solver {
    /// Starts on a curve, and returns its first stage.
    #[inline(always)]
    pub fn begin(&mut self, curve: &Prepared) -> Stage {
        let Polynomial {
            linear,
            square,
            cube,
        } = curve.shape;
        // Bound the speed in the 1-norm. This is M in the analysis of rounding.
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

    /// Returns the curve and the limit to pass to [`passes_as_one_chord`].
    #[inline(always)]
    pub fn one_chord_test(&self) -> (&Polynomial<f32>, f32) {
        (&self.shape, self.limit - self.rounding)
    }

    /// Returns the `t` of each chord's end, and how many of those are inner vertices once the
    /// solver is done.
    #[inline(always)]
    pub fn ends(&self) -> (&[f32], usize) {
        (&self.parameters[1..], self.inner as usize)
    }

    /// Returns the `t` at which the window starts.
    #[inline(always)]
    pub fn start(&self) -> f32 {
        self.parameters[0]
    }

    /// Returns the number of chords in the window.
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

    /// Returns the curve, copied into every lane.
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

    /// Estimates the count of chords from the window's start to the curve's end.
    ///
    /// It integrates the density `√(|c′ × c″| / 8|c′|)` over sixteen spans, by the midpoint rule.
    /// [`choose_count`](Self::choose_count) must follow.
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

        // Only signs count here. `radius_margin` is negative where the radius of curvature, |c′|³ /
        // |c′ × c″|, is under `SHARP_RADIUS`. `turn_agreement` is negative where the curve turns
        // the other way than at the first sample, which shows an inflection.
        let radius_margin = (turning.abs() * (-2.0 * SHARP_RADIUS))
            .mul_add(inverse_root_speed * inverse_root_speed, speed_squared);
        let turn_agreement = turning * turning[0];
        let (low, high) = radius_margin.min(turn_agreement).split();
        let is_irregular = low.min(high).simd_lt(0.0).any_true();
        self.discount = [DISCOUNT, IRREGULAR_DISCOUNT][usize::from(is_irregular)];
    }

    /// Decides from the estimate whether this window is the last, and how many chords it has.
    #[inline(always)]
    pub fn choose_count(&mut self) {
        let total = self.counts.total();
        self.estimated_count = total;
        // A whole curve gets here only after it has failed as one chord.
        let min_count = [1.0, 2.0][usize::from(self.start() == 0.0)];
        let count = (total - self.discount).ceil();
        let count = if count > min_count { count } else { min_count };
        // Indexing chooses between the two values without a branch.
        let is_last = usize::from(total < WINDOW as f32);
        self.count = [f32::INFINITY, count][is_last];
        self.count_per_chord = [FIRST_TARGET, total / count][is_last];
        self.failed = 0;
        self.tries = 0;
    }

    /// Replaces the estimate by one from the error bounds of the chords that were just tested, and
    /// returns the next stage.
    #[inline(always)]
    pub fn respace<S: Simd>(&mut self, simd: S) -> Stage {
        let is_placed = f32x16::simd_from(simd, SPANS).simd_lt(self.count);
        let [zero, one] = [f32x16::splat(simd, 0.0), f32x16::splat(simd, 1.0)];
        let starts = is_placed.select(in_table_order(simd, &self.parameters), one);
        let ends = is_placed.select(in_table_order(simd, &self.parameters[1..]), one);
        // Error grows with the square of a chord's span, so the fourth root of the squared ratio is
        // the number of chords that the span needs.
        let squared_ratios = is_placed.select(in_table_order(simd, &self.squared_ratios), zero);
        self.counts
            .set(starts, ends - starts, squared_ratios.sqrt().sqrt());
        self.failed = 0;
        self.inner = 0;
        let total = self.counts.total();
        // Add a chord if even perfect spacing would not be enough.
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

    /// Places one vector of chord ends, from chord `first` on, at equal steps of the estimated
    /// count. Chords past the window's count end at 1, and so have no length.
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

    /// Tests the error bounds of one vector of placed chords, from chord `first` on.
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

    /// Places and tests the whole window. The parameters stay in registers, which avoids waiting to
    /// load what was just stored.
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

    /// Tests the chords from `starts` to `ends`, and records their ratios and which of them failed.
    #[inline(always)]
    fn prove_between<S: Simd, V: Chords<S>>(&mut self, simd: S, first: usize, starts: V, ends: V) {
        let bound = self.shape::<S, V>(simd).bound(starts, ends);
        // Subtract the allowance for rounding. A chord that is left almost no limit fails.
        let limits = (ends - starts)
            .abs()
            .mul_add(-self.rounding, self.limit)
            .max(1e-3);
        let allowed = bound.denominator * (limits * limits);
        let passes = bound.numerator.simd_le(allowed) & limits.simd_gt(1e-3);
        (bound.numerator / allowed).store_slice(&mut self.squared_ratios[first..][..V::LEN]);
        self.failed |= (passes.to_bitmask() as u32 ^ ((1 << V::LEN) - 1)) << first;
    }

    /// Counts an attempt, and returns the next stage for a last window: done if all chords passed.
    /// For a full window, [`judge_full`](Self::judge_full) must follow and decides instead.
    #[inline(always)]
    pub fn judge(&mut self) -> Stage {
        self.tries += 1;
        self.inner = self.chords() as u32 - 1;
        select_unpredictable(self.failed == 0, Stage::Done, Stage::Respace)
    }

    /// Accepts the chords of a full window up to the first that failed, and returns the next stage.
    ///
    /// If the curve goes on after them, it also returns their number, and otherwise zero. The
    /// caller must take them from [`ends`](Self::ends) before it runs the next stage.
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
        // The chords that passed reach the curve's end, so this was the last window after all.
        if passed > inner as usize {
            self.inner = inner;
            return (Stage::Done, 0);
        }
        // No progress was made.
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

    /// Returns the estimated count of chords from the latest estimate's start to the curve's end.
    pub fn remaining_count(&self) -> f32 {
        self.estimated_count
    }
}

/// Returns a mask with a bit set for each lane whose whole curve is within its limit of one chord.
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

/// Approximates `x^(-1/4)` within 0.2%, in the manner of the fast inverse square root: a guess from
/// the bits of the exponent, and one Newton step whose constants centre the error.
#[inline(always)]
fn inverse_fourth_root<S: Simd>(x: f32x16<S>) -> f32x16<S> {
    let guess = f32x16::from_bits(u32x16::splat(x.simd, 0x4f58_cae5) - (x.to_bits() >> 2));
    let square = guess * guess;
    (x * guess * -0.250_3).mul_add(square * square, guess * 1.251_5)
}
