//! Spreads work over rayon's threads, with results that don't depend on the number of threads.
//!
//! The work is cut into chunks of a size that the caller fixes, and their results are consumed in
//! order. Without the `parallel` feature, the same chunks run on the calling thread.

use std::ops::Range;

/// The number of threads that work may use. With one, it all stays on the calling thread.
#[derive(Clone, Copy)]
pub(crate) struct Threads(usize);

impl Threads {
    /// Returns the threads of the current rayon pool, or one without the `parallel` feature.
    pub fn available() -> Self {
        #[cfg(feature = "parallel")]
        return Self(rayon::current_num_threads());
        #[cfg(not(feature = "parallel"))]
        Self(1)
    }

    /// Returns the threads that a newly spawned thread may use while this one waits for it.
    ///
    /// If this thread belongs to a pool, every thread of that pool may be waiting in the same way,
    /// and work sent to the pool would deadlock. The new thread then works alone.
    #[cfg(feature = "svg")]
    pub fn for_new_thread() -> Self {
        #[cfg(feature = "parallel")]
        if rayon::current_thread_index().is_some() {
            return Self(1);
        }
        Self::available()
    }

    /// Like [`in_order`](Self::in_order), for a `take` that can't fail.
    #[cfg(any(feature = "plot", feature = "font-sources"))]
    pub fn for_each_in_order<T: Send>(
        self,
        count: usize,
        size: usize,
        work: impl Fn(Range<usize>) -> T + Sync,
        mut take: impl FnMut(T),
    ) {
        let Ok(()) = self.in_order(count, size, work, |result| {
            take(result);
            Ok::<(), std::convert::Infallible>(())
        });
    }

    /// Cuts `0..count` into chunks of `size` indices, calls `work` on each, and passes the results
    /// to `take` in order. It stops at the first error from `take`.
    ///
    /// `take` runs on the calling thread while the next results are computed. At most sixteen
    /// results for each thread exist at a time, which bounds the memory.
    pub fn in_order<T: Send, E>(
        self,
        count: usize,
        size: usize,
        work: impl Fn(Range<usize>) -> T + Sync,
        mut take: impl FnMut(T) -> Result<(), E>,
    ) -> Result<(), E> {
        let runs = count.div_ceil(size);
        let run = |index: usize| work(index * size..count.min((index + 1) * size));
        if self.0 == 1 || runs < 2 {
            return (0..runs).map(run).try_for_each(&mut take);
        }
        #[cfg(feature = "parallel")]
        {
            use rayon::prelude::*;
            // Chunks are computed a wave at a time, while the previous wave's results are taken.
            // The loop makes one extra pass, with no work, to take the last wave.
            let wave = 8 * self.0;
            let mut ready = Vec::new();
            for first in (0..runs + wave).step_by(wave) {
                let mut next = Vec::new();
                rayon::in_place_scope(|scope| {
                    let indices = (first.min(runs)..runs.min(first + wave))
                        .into_par_iter()
                        .with_max_len(1);
                    scope.spawn(|_| indices.map(&run).collect_into_vec(&mut next));
                    ready.into_iter().try_for_each(&mut take)
                })?;
                ready = next;
            }
        }
        Ok(())
    }
}
