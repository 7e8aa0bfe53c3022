//! The threads that the library's work is shared among.

use std::num::NonZeroU16;

use anyhow::{Result, anyhow};

/// Starts this many, or one for each core.
pub fn start(count: Option<NonZeroU16>) -> Result<()> {
    rayon::ThreadPoolBuilder::new()
        // Clips within clips are followed by recursion.
        .stack_size(16 << 20)
        .num_threads(count.map_or(0, |count| count.get().into()))
        .build_global()
        .map_err(|error| anyhow!("{error}; try --threads 1"))
}
