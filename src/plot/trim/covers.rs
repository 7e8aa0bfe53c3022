//! Hides lines behind what is painted after them.

use kurbo::Rect;

use crate::area::boxes::BoxTree;
use crate::area::cutter::Side;
use crate::curve::measure::subsegment::are_near;
use crate::plot::geometry::curves::{open_outline, vertices};
use crate::plot::{PlotError, Region};
use crate::{Outline, Polylines};

/// Opaque areas in paint order, which hide what was painted before them.
#[derive(Debug)]
#[doc(alias = "hidden line removal")]
pub struct Covers {
    /// Each with its place in the paint order.
    regions: Vec<(usize, Region)>,
    tree: BoxTree,
}

impl Covers {
    /// Takes, for each thing painted in turn, the area that it covers, if any.
    pub fn new(regions: Vec<Option<Region>>) -> Self {
        let is_real = |region: &Region| region.bounds().is_some_and(|bounds| bounds.is_finite());
        let regions = Vec::from_iter(
            regions
                .into_iter()
                .enumerate()
                .filter_map(|(order, region)| Some((order, region.filter(is_real)?))),
        );
        Self {
            tree: BoxTree::new(regions.iter().filter_map(|(_, region)| region.bounds())),
            regions,
        }
    }

    /// What shows of `lines`, which belong to the thing painted at `order`.
    pub fn visible(&self, order: usize, lines: &Polylines) -> Result<Polylines, PlotError> {
        let mut curves = open_outline(lines);
        self.hide(order, &mut curves, 0.0)?;
        Ok(vertices(&curves))
    }

    /// Like [`visible`](Self::visible), for true curves and in place. A point within `width` of a
    /// cover's edge counts as on it, and stays.
    pub(super) fn hide(
        &self,
        order: usize,
        curves: &mut Outline,
        width: f64,
    ) -> Result<(), PlotError> {
        let mut later = Vec::new();
        // Each part, and the first cover that has not cut it yet.
        let mut pending = vec![(
            std::mem::take(curves),
            self.regions.partition_point(|cover| cover.0 <= order),
        )];
        // A part is cut by a few covers, and then halved if more remain. Each half has smaller
        // bounds and so meets fewer covers, and a part that is wholly hidden drops out early.
        while let Some((mut part, first)) = pending.pop() {
            let Some(bounds) = part.control_bounds() else {
                continue;
            };
            self.find(bounds, first, &mut later);
            let batch = if part.elements().len() > 9 { 4 } else { 32 };
            for &index in later.iter().take(batch) {
                part = self.regions[index].1.without(&part, Side::Inside, width)?;
            }
            match later.get(batch) {
                None if curves.is_empty() => *curves = part,
                None => rejoin(curves, &part),
                Some(&next) => {
                    pending.extend(halves(&part).into_iter().rev().map(|half| (half, next)))
                }
            }
            PlotError::check_points(curves.elements().len())?;
        }
        Ok(())
    }

    /// Lists in order the covers from `first` on that reach into `bounds`.
    fn find(&self, bounds: Rect, first: usize, found: &mut Vec<usize>) {
        found.clear();
        self.tree
            .search(&|rect| are_near(rect, bounds, 0.0), &mut |index| {
                found.extend((index >= first).then_some(index))
            });
        found.sort_unstable();
    }
}

/// The first and the second half of the segments.
fn halves(curves: &Outline) -> [Outline; 2] {
    let mut halves = [Outline::new(), Outline::new()];
    let mut head_left = curves.segments().count().div_ceil(2);
    for subpath in curves.subpaths() {
        let count = subpath.segments().count();
        if head_left > 0 && head_left < count {
            halves[0].move_to(subpath.start());
            subpath.segments().enumerate().for_each(|(index, segment)| {
                halves[usize::from(index >= head_left)].push_segment(segment)
            });
        } else {
            halves[usize::from(head_left == 0)].push_subpath(subpath);
        }
        head_left = head_left.saturating_sub(count);
    }
    halves
}

/// Appends `more`, and goes on with the last subpath if that ends where `more` starts.
fn rejoin(curves: &mut Outline, more: &Outline) {
    for (index, subpath) in more.subpaths().enumerate() {
        if index == 0 && curves.open_end() == Some(subpath.start()) {
            subpath
                .segments()
                .for_each(|segment| curves.push_segment(segment));
        } else {
            curves.push_subpath(subpath);
        }
    }
}
