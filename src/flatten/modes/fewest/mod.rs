//! [`Mode::Fewest`](crate::Mode::Fewest): vertices stand off the outside of a bend, so that each
//! line crosses the curve twice and can be √2 times as long.

mod candidates;
mod line;
mod search;
mod units;

use fearless_simd::{Level, dispatch, f64x2, prelude::*};

pub(crate) use candidates::Candidates;

use super::prepared::Prepared;
use crate::flatten::vertices::Vertices;
use search::Search;

/// Appends the vertices after the start, unless it takes `to_beat` lines or more.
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
    // In a vector, it rounds as it does among other curves.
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
