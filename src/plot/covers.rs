//! Hides lines behind what is painted after them.

use kurbo::Rect;

use super::region::BoxIndex;
use super::{PlotError, Region};
use crate::Polylines;

/// Opaque areas in paint order, which hide what was painted before them.
#[derive(Debug)]
pub struct Covers {
    regions: Vec<Option<Region>>,
    index: BoxIndex,
}

impl Covers {
    /// Takes, for each thing painted in turn, the area that it covers, if any.
    pub fn new(regions: Vec<Option<Region>>) -> Self {
        Self {
            index: BoxIndex::new(
                regions
                    .iter()
                    .enumerate()
                    .filter_map(|(order, region)| Some((order, region.as_ref()?.bounds()?))),
            ),
            regions,
        }
    }

    /// Whether anything painted after `order` reaches into `bounds`.
    pub(super) fn may_hide(&self, order: usize, bounds: Rect) -> bool {
        self.index.touching(bounds).any(|other| other > order)
    }

    /// What shows of `lines`, which belong to the thing painted at `order`.
    pub fn visible(&self, order: usize, lines: &Polylines) -> Result<Polylines, PlotError> {
        let mut shown = Polylines::new();
        let mut later = Vec::new();
        let mut pending: Vec<(Polylines, usize)> = Vec::new();
        // Halving long work keeps each part among few covers, and lets a hidden part stop early.
        pending.push((lines.clone(), order));
        while let Some((mut part, after)) = pending.pop() {
            let Some(bounds) = part.bounds() else {
                continue;
            };
            later.clear();
            later.extend(self.index.touching(bounds).filter(|&other| other > after));
            later.sort_unstable();
            let batch = if part.line_count() > 8 { 4 } else { 32 };
            for region in later
                .iter()
                .take(batch)
                .filter_map(|&other| self.regions[other].as_ref())
            {
                part = region.keep_outside(&part)?;
            }
            match later.get(batch) {
                None => shown.extend_from(&part),
                Some(next) => {
                    pending.extend(halves(&part).into_iter().rev().map(|half| (half, next - 1)))
                }
            }
            PlotError::check_points(shown.points().len())?;
        }
        Ok(rejoined(&shown))
    }
}

/// The first and the second half of the lines; a polyline in the middle is cut at a vertex.
fn halves(lines: &Polylines) -> [Polylines; 2] {
    let mut halves = [Polylines::new(), Polylines::new()];
    let mut room = lines.points().len().div_ceil(2);
    for points in lines.iter().map(|line| line.points()) {
        if room >= 2 && room < points.len() {
            halves[0].push(points[..room].iter().copied());
            halves[1].push(points[room - 1..].iter().copied());
        } else {
            halves[usize::from(room < points.len())].push(points.iter().copied());
        }
        room = room.saturating_sub(points.len());
    }
    halves
}

/// Joins each polyline that starts where the one before it ends.
fn rejoined(lines: &Polylines) -> Polylines {
    let all: Vec<_> = lines.iter().collect();
    let mut joined = Polylines::new();
    for run in all.chunk_by(|before, after| before.end() == after.start()) {
        joined.push(
            [run[0].start()].into_iter().chain(
                run.iter()
                    .flat_map(|line| line.points()[1..].iter().copied()),
            ),
        );
    }
    joined
}
