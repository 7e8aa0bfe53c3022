//! Finds how far along a polyline one piece can go.

/// The furthest index up to `last` for which `attempt` gives a piece from `start`, and that piece.
///
/// The reach begins at `first`, doubles until an attempt fails, and is then bisected. `None` means
/// that no piece got past the next vertex.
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
