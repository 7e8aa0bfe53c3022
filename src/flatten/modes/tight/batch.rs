//! Takes many curves through each step together.
//!
//! Each step of one curve waits for the one before, and then for a branch that can't be guessed.
//! The same step of other curves waits for nothing, so the processor overlaps them; and a curve
//! joins the queue for its next step with no branch.

use fearless_simd::{Level, dispatch, f32x4, f32x8, f32x16, prelude::*};

use super::evaluate::append;
use super::lanes::Chords;
use super::solver::{Job, Step, WINDOW, passes_whole};
use crate::flatten::bound::chord::Polynomial;
use crate::flatten::math::power_basis::{Powers, point};
use crate::flatten::modes::prepared::Prepared;
use crate::flatten::vertices::Vertices;

/// The most curves in a batch. Their state then fits the L1 cache, and their indices fit a `u8`.
pub(crate) const BATCH_SIZE: usize = 128;

/// A curve's vertices before those of its last window.
#[derive(Clone, Copy, Debug, Default)]
struct Earlier {
    /// Where their parameters lie in the pool, and how many there are.
    first: usize,
    count: usize,
    room: usize,
    /// Whether the curve was given up, and must be flattened alone.
    is_lost: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Batch {
    jobs: Vec<Job>,
    earlier: Vec<Earlier>,
    pool: Vec<f32>,
    to_survey: Queue,
    /// The curves that may be one chord, with their coefficients and their limits side by side.
    to_try: Queue,
    wholes: Vec<Wholes>,
}

/// Sixteen curves in the order that vectors take them.
#[derive(Clone, Copy, Debug, Default)]
struct Wholes {
    shapes: Polynomial<[f32; WINDOW]>,
    limits: [f32; WINDOW],
}

impl Wholes {
    #[inline(always)]
    fn set(&mut self, lane: usize, (shape, limit): (&Polynomial<f32>, f32)) {
        for axis in 0..2 {
            self.shapes.linear[axis][lane] = shape.linear[axis];
            self.shapes.square[axis][lane] = shape.square[axis];
            self.shapes.cube[axis][lane] = shape.cube[axis];
        }
        self.limits[lane] = limit;
    }

    /// One bit for each curve from `first` on that is one chord.
    #[inline(always)]
    fn passes<S: Simd, V: Chords<S>>(&self, simd: S, first: usize) -> u64 {
        let shapes = self.shapes.map(
            #[inline(always)]
            |lanes| V::from_slice(simd, &lanes[first..][..V::LEN]),
        );
        passes_whole(
            &shapes,
            V::from_slice(simd, &self.limits[first..][..V::LEN]),
        )
    }
}

/// The indices of some curves.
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
    /// Makes room for this many curves, and forgets those that it had.
    #[inline(always)]
    pub fn clear(&mut self, count: usize) {
        if self.jobs.len() < count {
            self.jobs.resize(count, Job::default());
            self.earlier.resize(count, Earlier::default());
            self.wholes
                .resize(count.div_ceil(WINDOW), Wholes::default());
        }
        self.pool.clear();
        self.to_try.length = 0;
        self.to_survey.length = 0;
    }

    /// Takes on the curve with this index.
    #[inline(always)]
    pub fn begin(&mut self, index: usize, curve: &Prepared) {
        let step = self.jobs[index].begin(curve);
        self.earlier[index].count = 0;
        self.earlier[index].is_lost = step == Step::March;
        self.to_survey.push_if(step == Step::Survey, index);
        let place = self.to_try.length;
        self.wholes[place / WINDOW].set(place % WINDOW, self.jobs[index].whole());
        self.to_try.push_if(step == Step::TryWhole, index);
    }

    /// Finds the vertices of all the curves.
    #[inline(never)]
    pub fn solve(&mut self, level: Level) {
        dispatch!(level, simd => self.solve_natively(simd));
    }

    /// Chords are placed and proven as many at a time as one register holds.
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
            jobs,
            earlier,
            pool,
            ..
        } = self;
        let jobs = &mut jobs[..];
        let mut to_survey = self.to_survey.clone();
        for (indices, first) in self.to_try.indices[..self.to_try.length]
            .chunks(V::LEN)
            .zip((0..).step_by(V::LEN))
        {
            let passed = self.wholes[first / WINDOW].passes::<S, V>(simd, first % WINDOW);
            for (lane, &index) in indices.iter().enumerate() {
                to_survey.push_if(passed >> lane & 1 == 0, index.into());
            }
        }
        let mut to_respace = Queue::default();
        let mut to_prove = Queue::default();
        let mut longer = Queue::default();
        while to_survey.length + to_respace.length > 0 {
            for index in to_survey.iter() {
                jobs[index].survey(simd);
            }
            to_prove.length = 0;
            for index in to_survey.iter() {
                jobs[index].share_out();
                to_prove.push_if(true, index);
            }
            for index in to_respace.iter() {
                let step = jobs[index].respace(simd);
                earlier[index].is_lost = step == Step::March;
                to_prove.push_if(step == Step::Prove, index);
            }

            for first in (0..WINDOW).step_by(V::LEN) {
                if first > 0 {
                    longer.length = 0;
                    for index in to_prove.iter() {
                        longer.push_if(jobs[index].chords() > first as f32, index);
                    }
                }
                let reaching = if first > 0 { &longer } else { &to_prove };
                for index in reaching.iter() {
                    jobs[index].place::<S, V>(simd, first);
                }
                for index in reaching.iter() {
                    jobs[index].prove::<S, V>(simd, first);
                }
            }

            to_survey.length = 0;
            to_respace.length = 0;
            longer.length = 0;
            for index in to_prove.iter() {
                let job = &mut jobs[index];
                longer.push_if(job.is_full(), index);
                to_respace.push_if((job.judge() == Step::Respace) & !job.is_full(), index);
            }
            for index in longer.iter() {
                let (step, kept) = jobs[index].judge_full(simd);
                let is_kept = kept == 0 || earlier[index].keep(&jobs[index], kept, pool);
                earlier[index].is_lost = step == Step::March || !is_kept;
                to_respace.push_if(step == Step::Respace, index);
                to_survey.push_if(step == Step::Survey && is_kept, index);
            }
        }
    }

    /// Appends the vertices of curve `index` after its start, unless it must be flattened alone.
    #[inline(always)]
    pub fn append<S: Simd>(&self, index: usize, curve: &Powers<S>, out: &mut Vertices) -> bool {
        let earlier = &self.earlier[index];
        if earlier.is_lost {
            return false;
        }
        if earlier.count > 0 {
            append(curve, (&self.pool[earlier.first..], earlier.count), out);
        }
        append(curve, self.jobs[index].ends(), out);
        out.push(point(curve.end), 1.0);
        true
    }
}

impl Earlier {
    /// Adds the first `kept` ends of a full window, unless they are far more than were surveyed.
    #[inline(always)]
    fn keep(&mut self, job: &Job, kept: usize, pool: &mut Vec<f32>) -> bool {
        if self.count == 0 {
            self.first = pool.len();
            self.room = (1.125 * job.load()) as usize + 3 * WINDOW;
            pool.resize(self.first + self.room, 0.0);
        }
        let fits = self.count + 2 * WINDOW <= self.room;
        if fits {
            pool[self.first + self.count..][..WINDOW].copy_from_slice(job.ends().0);
            self.count += kept;
        }
        fits
    }
}
