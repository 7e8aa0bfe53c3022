//! Orders layers and strokes so that nothing is cut in material that has come loose.
//!
//! The order is found backwards. Begin with everything cut, and undo the cuts one by one: each must
//! then touch material that is connected to the outside. The *depth* of an edge is the cost of the
//! cheapest way to it from the outside, across the edges of its own layer, once later layers are
//! undone. Cutting the deepest edges first is then safe. See `docs/cutting.md`, "Parts".

use std::cmp::Reverse;
use std::collections::hash_map::Entry;
use std::collections::{BTreeMap, BinaryHeap, HashMap};

use super::sheet::{CutLayer, Sheet, Source};
use crate::area::line_arrangement::{LinePart, OUTSIDE};
use crate::area::union_find::UnionFind;
use crate::drawing::{WarningKind, Warnings};
use crate::plot::PlotError;
use crate::plot::diagnostics::locator::Locator;
use crate::plot::geometry::curves::{CurveStroke, Curves};
use crate::{Curve, Segment};

/// Cuts this many millimetres apart have met, as no tool is narrower.
const NARROWEST_TOOL: f64 = 0.05;

/// Crossing between two faces costs one, or `FLIMSY_COST` if their common border is shorter than
/// this many millimetres. So a part hangs by a thin bridge only if there is no better way.
const STURDY_WIDTH: f64 = 2.0;
const FLIMSY_COST: u32 = 64;

/// Where a stroke changes its depth: a segment, its parameter, and the depth from there on.
type Change = (usize, f64, u32);

/// Sorts each layer's cuts into groups, and moves layers as far as that is needed and allowed.
/// Layers with a rank stay in their places, and with `keeps_pens` those of different pens stay in
/// their order.
pub(in crate::plot) fn order_inner_first(
    layers: Vec<CutLayer>,
    keeps_pens: bool,
    tolerance: f64,
    locator: Locator<'_>,
    warnings: &mut Warnings,
) -> Result<Vec<CutLayer>, PlotError> {
    let reach = NARROWEST_TOOL.max(tolerance);
    let sheet = Sheet::new(&layers, tolerance, reach)?;
    let mut connectivity = Connectivity::new(&sheet);
    let mut left = Vec::from_iter(layers.into_iter().enumerate());
    let mut backwards = Vec::with_capacity(left.len());
    // Choose the layers from last to first. The latest that cuts no loose material is preferred,
    // and if there is none, the given order stands.
    while let Some((_, last)) = left.last() {
        let may_be_last = |layer: &CutLayer| {
            layer.rank == last.rank && (!keeps_pens || layer.header.pen == last.header.pen)
        };
        let mut choices = (0..left.len())
            .rev()
            .take_while(|&choice| may_be_last(&left[choice].1));
        let choice = choices.find(|&choice| {
            connectivity
                .depths(sheet.parts_of(left[choice].0))
                .1
                .is_none()
        });
        let (index, mut layer) = left.remove(choice.unwrap_or(left.len() - 1));
        let parts = sheet.parts_of(index);
        let (depths, stranded) = connectivity.depths(parts);
        if let Some(part) = stranded {
            warnings.add_with(WarningKind::LooseCut, || {
                let place = locator
                    .on_layer(layer.header.source)
                    .at(sheet.point(&part, 0));
                format!("{:?} {place}", layer.header.name)
            });
        }
        layer.cuts = groups(&layer.cuts[0], &sheet, parts, &depths, reach);
        connectivity.uncut(parts);
        backwards.push(layer);
    }
    backwards.reverse();
    Ok(backwards)
}

/// Which faces of the sheet are connected, as cuts are undone.
struct Connectivity<'a> {
    sheet: &'a Sheet,
    /// The faces that hang together.
    whole: UnionFind,
    /// For each edge, how many cuts along it have not been undone yet.
    cuts: Vec<u32>,
}

impl<'a> Connectivity<'a> {
    fn new(sheet: &'a Sheet) -> Self {
        let mut cuts = vec![0; sheet.arrangement.faces.len()];
        sheet
            .arrangement
            .parts
            .iter()
            .for_each(|part| cuts[part.edge as usize] += 1);
        Self {
            sheet,
            whole: UnionFind::new(sheet.arrangement.face_count),
            cuts,
        }
    }

    /// Undoes the cuts of a layer. Two faces are united once no cut between them is left.
    fn uncut(&mut self, parts: &[LinePart]) {
        for part in parts {
            let [left, right] = self.sheet.arrangement.faces[part.edge as usize];
            self.cuts[part.edge as usize] -= 1;
            if self.cuts[part.edge as usize] == 0 {
                self.whole.union(left as usize, right as usize);
            }
        }
    }

    /// The depth of each part of a layer, and a part that is in loose material however the layer is
    /// cut, if there is one.
    fn depths(&mut self, parts: &[LinePart]) -> (Vec<u32>, Option<LinePart>) {
        let sides = Vec::from_iter(parts.iter().map(|part| {
            self.sheet.arrangement.faces[part.edge as usize]
                .map(|face| self.whole.find(face as usize))
        }));
        let mut own_cuts = HashMap::<u32, u32>::new();
        parts
            .iter()
            .for_each(|part| *own_cuts.entry(part.edge).or_default() += 1);
        // Build the graph of faces, with the length of each common border. An edge that an earlier
        // layer cuts too holds nothing, and is left out.
        let mut widths = BTreeMap::<[usize; 2], f64>::new();
        for (part, &[left, right]) in parts.iter().zip(&sides) {
            let own = own_cuts[&part.edge];
            if left != right && own == self.cuts[part.edge as usize] {
                let width = self.sheet.length(part) / f64::from(own);
                [[left, right], [right, left]]
                    .into_iter()
                    .for_each(|way| *widths.entry(way).or_default() += width);
            }
        }
        let mut depths = HashMap::new();
        // Dijkstra's algorithm, from one face to all that have no depth yet.
        let spread = |from: usize, depths: &mut HashMap<usize, u32>| {
            let mut pending = BinaryHeap::from([(Reverse(0_u32), from)]);
            while let Some((Reverse(depth), face)) = pending.pop() {
                if let Entry::Vacant(entry) = depths.entry(face) {
                    entry.insert(depth);
                    let step = |width: f64| if width < STURDY_WIDTH { FLIMSY_COST } else { 1 };
                    pending.extend(widths.range([face, 0]..[face + 1, 0]).map(
                        |(&[_, next], &width)| (Reverse(depth.saturating_add(step(width))), next),
                    ));
                }
            }
        };
        spread(OUTSIDE as usize, &mut depths);
        let depth_of = |sides: &[usize; 2], depths: &HashMap<usize, u32>| {
            sides
                .iter()
                .filter_map(|face| depths.get(face).copied())
                .min()
        };
        // Links only close gaps, and what they enclose at a junction is no material.
        let is_real = |part: &LinePart| match self.sheet.sources[part.line as usize] {
            Source::Chord { .. } => {
                part.range == [0.0, 1.0] || self.sheet.length(part) > 2.0 * NARROWEST_TOOL
            }
            Source::Link => false,
            Source::Spot => true,
        };
        let stranded = parts
            .iter()
            .zip(&sides)
            .find(|(part, sides)| depth_of(sides, &depths).is_none() && is_real(part))
            .map(|(part, _)| *part);
        // What is loose anyway is still cut from the inside out. A face has a lower number than
        // those within it.
        let mut loose_faces = Vec::from_iter(
            sides
                .iter()
                .flatten()
                .copied()
                .filter(|face| !depths.contains_key(face)),
        );
        loose_faces.sort_unstable();
        loose_faces
            .into_iter()
            .for_each(|face| spread(face, &mut depths));
        (
            sides
                .iter()
                .map(|sides| depth_of(sides, &depths).unwrap_or(0))
                .collect(),
            stranded,
        )
    }
}

/// Groups the strokes by depth, the deepest first. A stroke whose depth changes is divided there.
fn groups(
    curves: &Curves,
    sheet: &Sheet,
    parts: &[LinePart],
    depths: &[u32],
    reach: f64,
) -> Vec<Curves> {
    let mut runs = vec![Vec::<Run>::new(); curves.len()];
    for (part, &depth) in parts.iter().zip(depths) {
        if let Source::Chord { stroke, .. } = sheet.sources[part.line as usize] {
            let [left, right] = sheet.arrangement.faces[part.edge as usize];
            let run = Run {
                first: *part,
                depth,
                length: sheet.length(part),
                divides: left != right,
            };
            match runs[stroke as usize].last_mut() {
                Some(last) if last.depth == depth => {
                    (last.length, last.divides) =
                        (last.length + run.length, last.divides || run.divides)
                }
                _ => runs[stroke as usize].push(run),
            }
        }
    }
    let mut groups = BTreeMap::<u32, Curves>::new();
    for (stroke, mut runs) in curves.iter().zip(runs) {
        // A tiny run is no reason to divide a stroke. A run with the same face on both sides frees
        // nothing, so it may be cut as early as the stroke's deepest part.
        if runs.iter().any(|run| run.length > reach) {
            runs.retain(|run| run.length > reach);
        }
        let deepest = runs.iter().map(|run| run.depth).max().unwrap_or(0);
        runs.iter_mut()
            .filter(|run| !run.divides)
            .for_each(|run| run.depth = deepest);
        runs.dedup_by_key(|run| run.depth);
        if runs.len() < 2 || stroke.segments().next().is_none() {
            groups.entry(deepest).or_default().push_stroke(stroke);
        } else {
            divide(stroke, &runs, sheet, &mut groups);
        }
    }
    groups.into_values().rev().collect()
}

/// A stretch of a stroke at one depth.
#[derive(Clone, Copy)]
struct Run {
    first: LinePart,
    depth: u32,
    length: f64,
    /// Whether some of it lies between two different faces.
    divides: bool,
}

/// Splits a stroke's true curves where each run begins, and adds each part to the group for its
/// depth.
fn divide(
    stroke: CurveStroke<'_>,
    runs: &[Run],
    sheet: &Sheet,
    groups: &mut BTreeMap<u32, Curves>,
) {
    let segments = Vec::from_iter(stroke.segments());
    let change = |run: &Run| -> Change {
        let Source::Chord {
            segment,
            range: [from, to],
            ..
        } = sheet.sources[run.first.line as usize]
        else {
            unreachable!("runs are of chords")
        };
        let fraction = if run.first.range[0] == 0.0 {
            0.0
        } else {
            segments[segment as usize]
                .subrange(from..to)
                .nearest(sheet.point(&run.first, 0))
                .t
        };
        (segment as usize, from + (to - from) * fraction, run.depth)
    };
    let changes = Vec::from_iter(
        [(0, 0.0, runs[0].depth)]
            .into_iter()
            .chain(runs[1..].iter().map(change))
            .chain([(segments.len() - 1, 1.0, 0)]),
    );
    for pair in changes.windows(2) {
        let [(first, from, depth), (last, to, _)] = [pair[0], pair[1]];
        let part = |index: usize| -> Option<Segment> {
            let range =
                if index == first { from } else { 0.0 }..if index == last { to } else { 1.0 };
            (range.start < range.end).then(|| {
                if range == (0.0..1.0) {
                    segments[index]
                } else {
                    segments[index].subrange(range)
                }
            })
        };
        let parts = Vec::from_iter((first..=last).filter_map(part));
        if let Some(start) = parts.first().map(Segment::start) {
            groups
                .entry(depth)
                .or_default()
                .push(start, parts, stroke.remaining);
        }
    }
}
