//! Joins a layer's strokes and orders them, to cut down on lifts and on travel with the pen up. See
//! `docs/route.md`.
//!
//! `join.rs` finds the trails, and `trails.rs` makes a stroke of each. `order.rs` finds a first
//! order, which `tour.rs` improves.

mod dedupe;
mod inner_first;
mod join;
mod kd_tree;
mod order;
mod tour;
mod trails;

pub use dedupe::dedupe;
pub(super) use dedupe::dedupe_curves;
pub use inner_first::inner_first;
pub(super) use join::for_each_trail;
pub use join::join;
pub use order::order;
pub(super) use trails::{Unjoined, follow_curves};

use kurbo::Point;

use super::error::Progress;
use super::geometry::strokes::Strokes;
use super::{PlotError, RouteMode, RouteOptions};

/// Joins and orders strokes for a pen that is at `start`.
pub(super) fn route(
    unjoined: Unjoined<'_>,
    start: Point,
    options: &RouteOptions,
    progress: Progress<'_>,
) -> Result<Strokes, PlotError> {
    let joined = unjoined.join(options);
    if options.mode == RouteMode::None {
        return Ok(joined);
    }
    let mut routed = joined.empty_like();
    order::push_in_order(&joined, start, options, &mut routed, progress)?;
    Ok(routed)
}
