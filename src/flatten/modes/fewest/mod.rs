//! [`Mode::Fewest`](crate::Mode::Fewest): vertices are moved off the curve, to the outside of its
//! bend. Each line then crosses the curve twice, and can be √2 times as long as a chord.
//!
//! A curve is first flattened as in `Tight`, and keeps those vertices unless this search finds
//! fewer. See `docs/bound.md`, "Vertices off the curve".

mod candidates;
mod line;
mod search;
mod units;

use fearless_simd::{Level, dispatch, f64x2, prelude::*};

pub(crate) use candidates::Candidates;

use super::prepared::Prepared;
use crate::flatten::vertices::Vertices;
use search::Search;

/// Searches one curve, and appends its vertices after the start. Returns whether it reached the end
/// in fewer than `to_beat` lines. If not, the caller must drop what was appended.
pub(crate) fn place(
    curve: &Prepared,
    to_beat: usize,
    level: Option<Level>,
    out: &mut Vertices,
) -> bool {
    let Some(level) = level else {
        let mut search = curve.search(to_beat);
        loop {
            let outcome = search.step();
            if outcome.has_vertex {
                out.push(curve.vertex(search.from), search.from.t);
            }
            if outcome.is_over {
                return search.from.t == 1.0;
            }
        }
    };
    // Use a vector even for one curve, so that it rounds exactly as it would in a batch.
    dispatch!(level, simd => {
        let mut search: Search<f64x2<_>> = curve.search_in_lanes(simd, to_beat);
        loop {
            let outcome = search.step();
            if outcome.has_vertex.any_true() {
                let vertex = search.vertex_in(0);
                out.push(curve.vertex(vertex), vertex.t);
                if outcome.is_over.any_true() {
                    return vertex.t == 1.0;
                }
            }
        }
    })
}
