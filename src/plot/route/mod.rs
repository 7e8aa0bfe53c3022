//! From a layer's strokes in the document's order to those that plot in the least time.

mod dedupe;
mod inner_first;
mod join;
mod nearby;
mod order;
mod tour;
mod trails;

pub use dedupe::dedupe;
pub(super) use dedupe::dedupe_curves;
pub use inner_first::inner_first;
pub use join::join;
pub use order::order;
pub(super) use trails::Loose;

use kurbo::Point;

use super::strokes::Strokes;
use super::{RouteMode, RouteOptions};

/// Joins and orders strokes for a pen that is at `start`.
pub(super) fn route(loose: Loose<'_>, start: Point, options: &RouteOptions) -> Strokes {
    let joined = loose.join(options);
    let mut routed = joined.empty_like();
    if options.inner_first {
        for level in inner_first::levels(&joined.lines) {
            let mut some = joined.empty_like();
            level
                .into_iter()
                .for_each(|index| some.push_from(&joined, index, 0));
            order::push_in_order(
                &some,
                routed.lines.points().last().copied().unwrap_or(start),
                options,
                &mut routed,
            );
        }
    } else if options.mode == RouteMode::None {
        return joined;
    } else {
        order::push_in_order(&joined, start, options, &mut routed);
    }
    routed
}
