//! Runs the solvers of many curves together, one stage at a time.
//!
//! For a single curve, each stage waits for the one before it, and then for an unpredictable
//! branch. The same stage of different curves is independent, so the processor can overlap them.
//! Each stage has a queue, which a curve joins without a branch.

use fearless_simd::{Level, dispatch, f32x4, f32x8, f32x16, prelude::*};

use super::evaluate::append;
use super::lanes::Chords;
use super::solver::{Solver, Stage, WINDOW, passes_as_one_chord};
use crate::flatten::bound::chord::Polynomial;
use crate::flatten::math::power_basis::{PowerBasis, point};
use crate::flatten::modes::prepared::Prepared;
use crate::flatten::vertices::Vertices;

/// The most curves in a batch. Their state then fits the L1 cache, and their indices fit a `u8`.
pub(crate) const BATCH_SIZE: usize = 128;

/// The vertices of a curve's full windows, which come before those that its solver still holds.
#[derive(Clone, Copy, Debug, Default)]
struct EarlierWindows {
    /// Where their parameters lie in the pool, and how many there are.
    first: usize,
    count: usize,
    /// How many parameters are reserved for it in the pool.
    capacity: usize,
    /// Whether the curve was given up, and must be flattened alone.
    is_abandoned: bool,
}

/// The solvers of the cubics in one run of a path, and their results.
#[derive(Clone, Debug, Default)]
pub(crate) struct Batch {
    solvers: Vec<Solver>,
    earlier: Vec<EarlierWindows>,
    /// The parameters of the vertices from full windows, for all curves.
    pool: Vec<f32>,
    to_estimate: Queue,
    /// The curves to test as one chord. `one_chord_tests` holds their data in the same order.
    to_try: Queue,
    one_chord_tests: Vec<OneChordTests>,
}

/// Sixteen curves and their limits as a structure of arrays, so that each lane tests one curve.
#[derive(Clone, Copy, Debug, Default)]
struct OneChordTests {
    shapes: Polynomial<[f32; WINDOW]>,
    limits: [f32; WINDOW],
}

impl OneChordTests {
    #[inline(always)]
    fn set(&mut self, lane: usize, (shape, limit): (&Polynomial<f32>, f32)) {
        for axis in 0..2 {
            self.shapes.linear[axis][lane] = shape.linear[axis];
            self.shapes.square[axis][lane] = shape.square[axis];
            self.shapes.cube[axis][lane] = shape.cube[axis];
        }
        self.limits[lane] = limit;
    }

    /// Tests one vector of curves from `first` on, and returns a bit for each that passes as one
    /// chord.
    #[inline(always)]
    fn passes<S: Simd, V: Chords<S>>(&self, simd: S, first: usize) -> u64 {
        let shapes = self.shapes.map(
            #[inline(always)]
            |lanes| V::from_slice(simd, &lanes[first..][..V::LEN]),
        );
        passes_as_one_chord(
            &shapes,
            V::from_slice(simd, &self.limits[first..][..V::LEN]),
        )
    }
}

/// The indices of the curves that wait for one stage.
#[derive(Clone, Debug)]
struct Queue {
    indices: [u8; BATCH_SIZE],
    length: usize,
}

impl Default for Queue {
    #[inline(always)]
    fn default() -> Self {
        Self {
            indices: [0; BATCH_SIZE],
            length: 0,
        }
    }
}

impl Queue {
    /// Appends `index` if it is wanted. It is always written, which avoids a branch.
    #[inline(always)]
    fn push_if(&mut self, is_wanted: bool, index: usize) {
        self.indices[self.length % BATCH_SIZE] = index as u8;
        self.length += usize::from(is_wanted);
    }

    #[inline(always)]
    fn iter(&self) -> impl Iterator<Item = usize> {
        self.indices[..self.length]
            .iter()
            .map(|&index| index.into())
    }
}

impl Batch {
    /// Empties the batch, and makes space for `count` curves.
    #[inline(always)]
    pub fn clear(&mut self, count: usize) {
        if self.solvers.len() < count {
            self.solvers.resize(count, Solver::default());
            self.earlier.resize(count, EarlierWindows::default());
            self.one_chord_tests
                .resize(count.div_ceil(WINDOW), OneChordTests::default());
        }
        self.pool.clear();
        self.to_try.length = 0;
        self.to_estimate.length = 0;
    }

    /// Adds a curve under this index, and queues it for its first stage.
    #[inline(always)]
    pub fn begin(&mut self, index: usize, curve: &Prepared) {
        let stage = self.solvers[index].begin(curve);
        self.earlier[index].count = 0;
        self.earlier[index].is_abandoned = stage == Stage::March;
        self.to_estimate.push_if(stage == Stage::Estimate, index);
        let place = self.to_try.length;
        self.one_chord_tests[place / WINDOW]
            .set(place % WINDOW, self.solvers[index].one_chord_test());
        self.to_try.push_if(stage == Stage::TryOneChord, index);
    }

    /// Finds the vertices of all the curves.
    #[inline(never)]
    pub fn solve(&mut self, level: Level) {
        dispatch!(level, simd => self.solve_natively(simd));
    }

    /// Chooses the vector type that fills one register at this SIMD level.
    #[inline(always)]
    fn solve_natively<S: Simd>(&mut self, simd: S) {
        match S::f32s::LEN {
            4 => self.solve_in::<S, f32x4<S>>(simd),
            8 => self.solve_in::<S, f32x8<S>>(simd),
            _ => self.solve_in::<S, f32x16<S>>(simd),
        }
    }

    #[inline(always)]
    fn solve_in<S: Simd, V: Chords<S>>(&mut self, simd: S) {
        let Self {
            solvers,
            earlier,
            pool,
            ..
        } = self;
        let solvers = &mut solvers[..];
        let mut to_estimate = self.to_estimate.clone();
        // Curves that pass as one chord are done. The others need an estimate.
        for (indices, first) in self.to_try.indices[..self.to_try.length]
            .chunks(V::LEN)
            .zip((0..).step_by(V::LEN))
        {
            let passed = self.one_chord_tests[first / WINDOW].passes::<S, V>(simd, first % WINDOW);
            for (lane, &index) in indices.iter().enumerate() {
                to_estimate.push_if(passed >> lane & 1 == 0, index.into());
            }
        }
        let mut to_respace = Queue::default();
        let mut to_prove = Queue::default();
        let mut longer = Queue::default();
        // Each round estimates or respaces, then places and tests one window of every open curve.
        while to_estimate.length + to_respace.length > 0 {
            for index in to_estimate.iter() {
                solvers[index].estimate(simd);
            }
            to_prove.length = 0;
            for index in to_estimate.iter() {
                solvers[index].choose_count();
                to_prove.push_if(true, index);
            }
            for index in to_respace.iter() {
                let stage = solvers[index].respace(simd);
                earlier[index].is_abandoned = stage == Stage::March;
                to_prove.push_if(stage == Stage::Prove, index);
            }

            // A window may take several vectors. Only curves with enough chords need the later
            // ones.
            for first in (0..WINDOW).step_by(V::LEN) {
                if first > 0 {
                    longer.length = 0;
                    for index in to_prove.iter() {
                        longer.push_if(solvers[index].chords() > first as f32, index);
                    }
                }
                let reaching = if first > 0 { &longer } else { &to_prove };
                for index in reaching.iter() {
                    solvers[index].place::<S, V>(simd, first);
                }
                for index in reaching.iter() {
                    solvers[index].prove::<S, V>(simd, first);
                }
            }

            // Queue the curves for the next round. `longer` now collects those with a full window.
            to_estimate.length = 0;
            to_respace.length = 0;
            longer.length = 0;
            for index in to_prove.iter() {
                let solver = &mut solvers[index];
                longer.push_if(solver.is_full(), index);
                to_respace.push_if(
                    (solver.judge() == Stage::Respace) & !solver.is_full(),
                    index,
                );
            }
            for index in longer.iter() {
                let (stage, kept) = solvers[index].judge_full(simd);
                let is_kept = kept == 0 || earlier[index].keep(&solvers[index], kept, pool);
                earlier[index].is_abandoned = stage == Stage::March || !is_kept;
                to_respace.push_if(stage == Stage::Respace, index);
                to_estimate.push_if(stage == Stage::Estimate && is_kept, index);
            }
        }
    }

    /// Appends the vertices of curve `index` after its start. Returns false and appends nothing if
    /// the batch abandoned it.
    #[inline(always)]
    pub fn append<S: Simd>(&self, index: usize, curve: &PowerBasis<S>, out: &mut Vertices) -> bool {
        let earlier = &self.earlier[index];
        if earlier.is_abandoned {
            return false;
        }
        if earlier.count > 0 {
            append(curve, (&self.pool[earlier.first..], earlier.count), out);
        }
        append(curve, self.solvers[index].ends(), out);
        out.push(point(curve.end), 1.0);
        true
    }
}

impl EarlierWindows {
    /// Stores the first `kept` ends of a full window. Returns false if they don't fit, which means
    /// that the curve needs far more chords than were estimated.
    #[inline(always)]
    fn keep(&mut self, solver: &Solver, kept: usize, pool: &mut Vec<f32>) -> bool {
        if self.count == 0 {
            self.first = pool.len();
            self.capacity = (1.125 * solver.remaining_count()) as usize + 3 * WINDOW;
            pool.resize(self.first + self.capacity, 0.0);
        }
        let fits = self.count + 2 * WINDOW <= self.capacity;
        if fits {
            pool[self.first + self.count..][..WINDOW].copy_from_slice(solver.ends().0);
            self.count += kept;
        }
        fits
    }
}
