//! Finds which patches share an edge, and so must divide it alike in a mesh.
//!
//! A patch's grid lines run from one edge to the opposite one, so a division passes on from
//! neighbour to neighbour. All the patch parameters that are tied together in this way form a
//! *strip*. Edges are matched by their control points, so only whole edges match.

use std::collections::HashMap;

use super::{BezierPatch, Direction, Surface};
use crate::{Bezier, ControlPoint, Point3};

/// Control points within about this fraction of the largest distance from the origin are welded
/// into one.
const RELATIVE_WELD_DISTANCE: f64 = 1e-11;

/// An edge of a patch.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    /// A number that is the same in all patches that share the edge. It is `None` if the edge has
    /// collapsed to a point.
    pub curve: Option<usize>,
    /// Whether this patch runs along that curve backwards.
    pub reversed: bool,
    /// The numbers of the welded points at its start and its end.
    pub corners: [usize; 2],
}

/// One of a patch's two parameters, and the strip that it belongs to.
#[derive(Clone, Copy)]
pub(super) struct PatchAxis {
    /// The two edges along which it runs.
    pub edges: [Edge; 2],
    /// The index of its strip.
    pub strip: usize,
    /// Whether it runs against its strip.
    pub reversed: bool,
}

/// How a set of patches is connected.
pub(super) struct Seams {
    /// For each patch, `u` and `v`.
    pub axes: Vec<[PatchAxis; 2]>,
    /// For each strip, whether it meets itself backwards, as a Möbius band does.
    pub twisted: Vec<bool>,
    /// How far welding may move a point.
    pub gap: f64,
}

impl Seams {
    pub fn new(patches: &[BezierPatch]) -> Self {
        let all_points = patches.iter().flat_map(|patch| patch.rows().concat());
        let gap = RELATIVE_WELD_DISTANCE
            * all_points
                .map(crate::curve::point::norm)
                .fold(f64::MIN_POSITIVE / RELATIVE_WELD_DISTANCE, f64::max);
        let degree = patches
            .iter()
            .flat_map(BezierPatch::degrees)
            .max()
            .unwrap_or(0);
        let mut welder = Welder {
            gap,
            cells: HashMap::new(),
            count: 0,
        };
        let mut curves = HashMap::new();
        let mut edge = |mut bezier: Bezier<Point3>| {
            // Raise all edges to one degree, so that equal curves have equal control points.
            while bezier.degree() < degree {
                bezier = bezier.elevate();
            }
            let ids: Vec<_> = bezier
                .points()
                .iter()
                .map(|&point| welder.id(point))
                .collect();
            let corners = [ids[0], ids[degree]];
            // An edge is keyed by the lesser of its two orders, so that it matches in either
            // direction.
            let back = Vec::from_iter(ids.iter().rev().copied());
            let reversed = back < ids;
            let next = curves.len();
            let curve = ids
                .iter()
                .any(|&id| id != ids[0])
                .then(|| *curves.entry(back.min(ids)).or_insert(next));
            Edge {
                curve,
                reversed,
                corners,
            }
        };
        let mut axes_of = |patch: &BezierPatch| {
            [Direction::V, Direction::U].map(|fixed| PatchAxis {
                edges: [0.0, 1.0].map(|at| edge(patch.iso_curve(fixed, at))),
                strip: usize::MAX,
                reversed: false,
            })
        };
        let axes = patches.iter().map(&mut axes_of).collect();
        let mut seams = Self {
            axes,
            twisted: Vec::new(),
            gap,
        };
        seams.find_strips(curves.len());
        seams
    }

    /// Assigns each patch parameter its strip and its direction in that, by a flood fill across
    /// shared edges. `curves` is the number of distinct edges.
    fn find_strips(&mut self, curves: usize) {
        let axes = self.axes.as_flattened_mut();
        // For each edge, the patch parameters that run along it, and whether they do so backwards.
        let mut users = vec![Vec::new(); curves];
        for (index, patch_axis) in axes.iter().enumerate() {
            patch_axis
                .edges
                .iter()
                .filter_map(|edge| Some((edge.curve?, edge.reversed)))
                .for_each(|(curve, reversed)| users[curve].push((index, reversed)));
        }
        for seed in 0..axes.len() {
            if axes[seed].strip != usize::MAX {
                continue;
            }
            let strip = self.twisted.len();
            let mut twisted = false;
            let mut pending = vec![(seed, false)];
            while let Some((index, reversed)) = pending.pop() {
                let patch_axis = &mut axes[index];
                if patch_axis.strip == strip {
                    twisted |= patch_axis.reversed != reversed;
                    continue;
                }
                (patch_axis.strip, patch_axis.reversed) = (strip, reversed);
                for edge in patch_axis.edges {
                    let others = edge
                        .curve
                        .map(|curve| std::mem::take(&mut users[curve]))
                        .unwrap_or_default();
                    pending.extend(
                        others
                            .into_iter()
                            .map(|(other, against)| (other, reversed ^ edge.reversed ^ against)),
                    );
                }
            }
            self.twisted.push(twisted);
        }
    }
}

/// Gives the same number to points that differ only by rounding, by a spatial hash.
struct Welder {
    gap: f64,
    cells: HashMap<[i64; 3], usize>,
    count: usize,
}

impl Welder {
    /// The number of a known point in the same cell or one of the 26 around it, or else a new
    /// number. Cells are a quarter of the gap wide, so such a point is within the gap.
    fn id(&mut self, point: Point3) -> usize {
        let cell = [0, 1, 2].map(|axis| (point.coordinate(axis) / self.gap * 4.0).round() as i64);
        let around = (0..27).map(|index| {
            [
                cell[0] + index % 3 - 1,
                cell[1] + index / 3 % 3 - 1,
                cell[2] + index / 9 - 1,
            ]
        });
        around
            .into_iter()
            .find_map(|cell| self.cells.get(&cell).copied())
            .unwrap_or_else(|| {
                self.cells.insert(cell, self.count);
                self.count += 1;
                self.count - 1
            })
    }
}
