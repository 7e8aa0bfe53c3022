//! Puts what lies inside a loop before the loop.

use crate::area::boxes::BoxTree;
use crate::drawing::FillRule;
use crate::plot::Region;
use crate::{Polyline, Polylines};

/// Sorts strokes into levels by how many closed loops lie around them, the deepest first.
///
/// This looks only at strokes that are closed.
/// [`RouteOptions::inner_first`](crate::plot::RouteOptions::inner_first) also knows what loose
/// lines and shared edges enclose.
pub fn inner_first(lines: &Polylines) -> Vec<Polylines> {
    let collect = |level: Vec<usize>| {
        let mut some = Polylines::new();
        level
            .into_iter()
            .for_each(|index| some.push(lines.at(index).points().iter().copied()));
        some
    };
    levels(lines).into_iter().map(collect).collect()
}

/// Like [`inner_first`], but returns the indices of the strokes. Containment is tested by the
/// bounds and two vertices of each.
fn levels(lines: &Polylines) -> Vec<Vec<usize>> {
    let region = |(index, line): (usize, Polyline<'_>)| {
        let mut alone = Polylines::new();
        alone.push(line.points().iter().copied());
        (index, Region::new(&alone, FillRule::NonZero, 1e-9))
    };
    let loops = Vec::from_iter(
        lines
            .iter()
            .enumerate()
            .filter(|(_, line)| line.is_closed())
            .map(region),
    );
    let tree = BoxTree::new(loops.iter().filter_map(|(_, region)| region.bounds()));
    let mut levels = Vec::new();
    for (own, line) in lines.iter().enumerate() {
        let reach = line.bounds();
        let probes = [line.start(), line.points()[line.points().len() / 2]];
        let mut depth = 0;
        tree.search(&|around| around.contains_rect(reach), &mut |found| {
            let (other, region) = &loops[found];
            depth += usize::from(
                *other != own && probes.iter().all(|&probe| region.holds(probe, probe)),
            );
        });
        levels.resize_with(levels.len().max(depth + 1), Vec::new);
        levels[depth].push(own);
    }
    levels.reverse();
    levels
}
