//! Shares work among rayon's threads so that the result doesn't depend on their number.

use std::ops::Range;

/// Whether work may go to other threads.
#[derive(Clone, Copy)]
pub(crate) struct Threads(usize);

impl Threads {
    /// Those of the current rayon pool, with the `parallel` feature.
    pub fn available() -> Self {
        #[cfg(feature = "parallel")]
        return Self(rayon::current_num_threads());
        #[cfg(not(feature = "parallel"))]
        Self(1)
    }

    /// For a new thread that this one will wait for. If this one is the pool's, all of the pool may
    /// be waiting so.
    #[cfg(feature = "svg")]
    pub fn for_new_thread() -> Self {
        #[cfg(feature = "parallel")]
        if rayon::current_thread_index().is_some() {
            return Self(1);
        }
        Self::available()
    }

    /// Like [`in_order`](Self::in_order), where nothing can fail.
    #[cfg(any(feature = "plot", feature = "font"))]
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

    /// Runs `work` on each run of `size` indices below `count`, and hands the results to `take` in
    /// their order.
    ///
    /// Only a few results exist at a time, and `take` runs on this thread while the next are made.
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
