//! Galloping (exponential) search for the longest run of a polyline that one curve can replace.

/// Finds a far vertex, up to `last`, that one piece from `start` can reach, and returns its index
/// and the piece. `attempt` tries to fit a piece that ends at a given index.
///
/// The first attempt spans `first` edges. The length doubles until an attempt fails, and is then
/// bisected. That finds the furthest vertex only if no attempt succeeds beyond one that fails.
/// `None` means that no piece got past the next vertex.
#[inline]
pub(crate) fn furthest<T>(
    start: usize,
    last: usize,
    first: usize,
    mut attempt: impl FnMut(usize) -> Option<T>,
) -> Option<(usize, T)> {
    let mut reached = start + 1;
    let mut failed = last + 1;
    let mut best = None;
    while reached + 1 < failed {
        let end = if failed > last {
            last.min(start + first.max(2 * (reached - start)))
        } else {
            reached.midpoint(failed)
        };
        match attempt(end) {
            Some(piece) => (reached, best) = (end, Some((end, piece))),
            None => failed = end,
        }
    }
    best
}
