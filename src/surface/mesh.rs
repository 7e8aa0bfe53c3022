//! Tessellates Bézier patches into triangles, within a proven distance.
//!
//! Each patch gets a grid of cells, and each cell becomes two triangles. Patches that share an edge
//! divide it alike, so there are no cracks; `seams.rs` groups them into strips for that. The grid
//! starts with one cell to a patch. Each round measures every cell, and spaces the grid lines anew
//! by the errors, until all cells pass.
//!
//! A cell's error is measured at samples. Between them, the surface leaves its linear interpolant
//! by at most `(Muu·Δu² + 2·Muv·Δu·Δv + Mvv·Δv²) / 8`, for bounds `M` on its second derivatives,
//! and that is added.

use std::collections::HashMap;

use super::seams::{PatchAxis, Seams};
use super::{BezierPatch, Direction, Surface};
use crate::curve::error::check_tolerance;
use crate::curve::point::{distance_to_chord, lerp};
use crate::{CurveError, Point3, Vec3};

/// The fraction of the tolerance that sampling aims to leave for the error between samples.
const SAMPLING_FRACTION: f64 = 0.05;
/// The number of rounds in which the grid is spaced anew. After them, failing cells are only
/// halved, which always ends.
const RESPACINGS: usize = 7;
/// Respacing aims at intervals of this fraction of the estimated greatest width, as a margin.
const TARGET_FILL: f64 = 0.97;

/// An indexed triangle mesh that approximates a surface.
///
/// ```
/// use loftsman::{BezierPatch, Mesh, Point3};
///
/// let row = |x: f64, z: f64| vec![Point3::new(x, 0.0, z), Point3::new(x, 9.0, z)];
/// let vault = BezierPatch::new(vec![row(-1.0, 0.0), row(0.0, 2.0), row(1.0, 0.0)])?;
/// // It is straight one way, and so is not divided that way.
/// assert!(Mesh::new(&[vault], 0.01)?.triangles.len() <= 24);
/// # Ok::<(), loftsman::CurveError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
#[doc(alias = "tessellation")]
pub struct Mesh {
    /// The positions. Patches share those on their common edges.
    pub vertices: Vec<Point3>,
    /// The surface's unit normals. Each patch has its own, so creases stay sharp.
    pub normals: Vec<Vec3>,
    /// The faces.
    pub triangles: Vec<Triangle>,
}

/// A face of a [`Mesh`]. Its corners run anticlockwise as seen from where its normals point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Triangle {
    /// Indices into [`Mesh::vertices`].
    pub vertices: [usize; 3],
    /// Indices into [`Mesh::normals`].
    pub normals: [usize; 3],
}

impl Mesh {
    /// The most triangles that a mesh may have.
    pub const MAX_TRIANGLES: usize = 4_000_000;

    /// Tessellates patches so that the mesh and the surface are each within `tolerance` of the
    /// other.
    ///
    /// There are no cracks along edges that two patches share whole. It fails if the tolerance is
    /// not finite and positive, or needs more than [`MAX_TRIANGLES`](Self::MAX_TRIANGLES).
    #[doc(alias = "tessellate")]
    pub fn new(patches: &[BezierPatch], tolerance: f64) -> Result<Self, CurveError> {
        check_tolerance(tolerance)?;
        let seams = Seams::new(patches);
        // Welding moves vertices, which takes a little of the tolerance.
        let allowed = tolerance - 2.0 * seams.gap;
        // For each strip, the parameters of its grid lines.
        let mut strips = vec![vec![0.0, 1.0]; seams.twisted.len()];
        for round in 0.. {
            let divisions: Vec<_> = seams
                .axes
                .iter()
                .map(|axes| axes.map(|patch_axis| division(&strips[patch_axis.strip], patch_axis)))
                .collect();
            if allowed <= 0.0
                || divisions
                    .iter()
                    .map(|[us, vs]| 2 * (us.len() - 1) * (vs.len() - 1))
                    .sum::<usize>()
                    > Self::MAX_TRIANGLES
            {
                break;
            }
            // For each interval of each strip, into how many parts it should be divided.
            let mut factors: Vec<_> = strips
                .iter()
                .map(|strip| vec![0.0_f64; strip.len() - 1])
                .collect();
            let mut passes = true;
            let mut diagonals = Vec::new();
            for ((patch, axes), [us, vs]) in patches.iter().zip(&seams.axes).zip(&divisions) {
                let derivative_bounds = patch.second_derivative_bounds();
                for (row, column) in cells(us, vs) {
                    let cell = Cell::measure(
                        patch,
                        [us[row], us[row + 1]],
                        [vs[column], vs[column + 1]],
                        derivative_bounds,
                        allowed,
                    );
                    passes &= cell.error + cell.uncertainty <= allowed;
                    diagonals.push(cell.rising);
                    // An interval takes the largest factor of any cell in its strip. In a twisted
                    // strip its mirror image does too, so that the division stays symmetric.
                    for ((patch_axis, index), factor) in axes
                        .iter()
                        .zip([row, column])
                        .zip(cell.refinement_factors(allowed, round >= RESPACINGS))
                    {
                        let factors = &mut factors[patch_axis.strip];
                        let last = factors.len() - 1;
                        let index = if patch_axis.reversed {
                            factors.len() - 1 - index
                        } else {
                            index
                        };
                        for index in [
                            index,
                            if seams.twisted[patch_axis.strip] {
                                last - index
                            } else {
                                index
                            },
                        ] {
                            factors[index] = factors[index].max(factor);
                        }
                    }
                }
            }
            // A grid that passes in round 1 or 2 is spaced again all the same, since the first
            // estimates are rough.
            if passes && (round == 0 || round >= 3) {
                return Ok(Self::assemble(patches, &seams, &divisions, diagonals));
            }
            for (strip, factors) in strips.iter_mut().zip(&factors) {
                *strip = if round < RESPACINGS {
                    respaced(strip, factors)
                } else {
                    halved(strip, factors)
                };
            }
        }
        Err(CurveError::TooFine {
            what: "triangles",
            limit: Self::MAX_TRIANGLES,
        })
    }

    /// Builds the mesh from the final grids. `diagonals` has each cell's [`Cell::rising`], in
    /// order.
    fn assemble(
        patches: &[BezierPatch],
        seams: &Seams,
        divisions: &[[Vec<f64>; 2]],
        diagonals: Vec<bool>,
    ) -> Self {
        let mut mesh = Self::default();
        let mut shared = HashMap::new();
        let mut diagonals = diagonals.into_iter();
        for ((patch, axes), [us, vs]) in patches.iter().zip(&seams.axes).zip(divisions) {
            let first_normal = mesh.normals.len();
            let mut vertices = Vec::new();
            for (row, column) in
                (0..us.len()).flat_map(|row| (0..vs.len()).map(move |column| (row, column)))
            {
                let u = us[row];
                let v = vs[column];
                let next = mesh.vertices.len();
                let place = border_key(axes, [row, column], [us.len() - 1, vs.len() - 1]);
                let vertex = place.map_or(next, |place| *shared.entry(place).or_insert(next));
                if vertex == next {
                    mesh.vertices.push(patch.eval(u, v));
                }
                vertices.push(vertex);
                mesh.normals
                    .push(patch.normal(u, v).unwrap_or(Vec3::new(0.0, 0.0, 1.0)));
            }
            for ((row, column), rising) in cells(us, vs).zip(&mut diagonals) {
                let corners = CORNERS.map(|[down, right]| (row + down) * vs.len() + column + right);
                for triangle in halves(rising).map(|half| half.map(|corner| corners[corner])) {
                    let [a, b, c] = triangle.map(|index| vertices[index]);
                    // Along an edge that has collapsed to a point, one triangle of each cell has no
                    // area.
                    if a != b && b != c && c != a {
                        mesh.triangles.push(Triangle {
                            vertices: [a, b, c],
                            normals: triangle.map(|index| first_normal + index),
                        });
                    }
                }
            }
        }
        mesh
    }
}

/// A cell's corners in order around it, as steps in `u` and `v`.
const CORNERS: [[usize; 2]; 4] = [[0, 0], [1, 0], [1, 1], [0, 1]];

/// A cell's two triangles, as indices into [`CORNERS`]. If `rising`, they share the diagonal along
/// which `u` and `v` rise together, and otherwise the other one.
fn halves(rising: bool) -> [[usize; 3]; 2] {
    if rising {
        [[0, 1, 2], [0, 2, 3]]
    } else {
        [[0, 1, 3], [1, 2, 3]]
    }
}

/// The row and column of each cell between these grid lines, row by row.
fn cells(us: &[f64], vs: &[f64]) -> impl Iterator<Item = (usize, usize)> + use<> {
    let columns = vs.len() - 1;
    (0..(us.len() - 1) * columns).map(move |index| (index / columns, index % columns))
}

/// A strip's grid lines in one patch's own parameter, which may run the other way.
fn division(strip: &[f64], patch_axis: PatchAxis) -> Vec<f64> {
    if patch_axis.reversed {
        strip.iter().rev().map(|at| 1.0 - at).collect()
    } else {
        strip.to_vec()
    }
}

/// A key for a grid point on a patch's border, which is the same in every patch that has the point.
/// Inner points give `None`.
///
/// Within an edge, it is the edge's curve and the step along that. At a corner or on a collapsed
/// edge, it is no curve and the welded point's number.
fn border_key(
    axes: &[PatchAxis; 2],
    at: [usize; 2],
    last: [usize; 2],
) -> Option<(Option<usize>, usize)> {
    let axis = (0..2).find(|&axis| at[1 - axis] == 0 || at[1 - axis] == last[1 - axis])?;
    let edge = axes[axis].edges[at[1 - axis].min(1)];
    let step = at[axis];
    Some(match edge.curve {
        Some(_) if 0 < step && step < last[axis] => (
            edge.curve,
            if edge.reversed {
                last[axis] - step
            } else {
                step
            },
        ),
        _ => (None, edge.corners[step.min(1)]),
    })
}

/// Spaces a strip's grid lines anew by equidistribution. `factors` says how many parts each old
/// interval needs, and each new interval gets an equal part of their sum.
fn respaced(strip: &[f64], factors: &[f64]) -> Vec<f64> {
    // Far from the answer the factors are rough. Clamping them keeps a wrong one from costing much.
    let factors: Vec<_> = factors
        .iter()
        .map(|factor| factor.clamp(0.25, 8.0))
        .collect();
    let total: f64 = factors.iter().sum();
    let count = (total / TARGET_FILL).ceil();
    let mut result = vec![0.0];
    let mut before = 0.0;
    for (interval, factor) in strip.windows(2).zip(factors) {
        let fractions = (result.len()..count as usize)
            .map(|index| (index as f64 * total / count - before) / factor);
        result.extend(
            fractions
                .take_while(|&fraction| fraction <= 1.0)
                .map(|fraction| lerp(interval[0], interval[1], fraction)),
        );
        before += factor;
    }
    result.push(1.0);
    result
}

/// Halves each interval whose factor is above 1.
fn halved(strip: &[f64], factors: &[f64]) -> Vec<f64> {
    let parts = strip
        .windows(2)
        .zip(factors)
        .flat_map(|(interval, &factor)| {
            [
                Some(interval[0]),
                (factor > 1.0).then(|| interval[0].midpoint(interval[1])),
            ]
        });
    parts.flatten().chain([1.0]).collect()
}

/// The measured error of one cell of a grid.
struct Cell {
    /// The greatest distance from a sample to its triangle, or from a sample on a side or the
    /// diagonal to that line. With both near, every point of the triangles has the surface near it
    /// too.
    error: f64,
    /// How much further the surface may be between the samples.
    uncertainty: f64,
    /// How far the sides along `u` and along `v` are from their chords, each with its part of the
    /// uncertainty.
    deviations: [f64; 2],
    /// Whether the cell is split along the diagonal on which `u` and `v` rise together.
    rising: bool,
}

impl Cell {
    /// Samples the cell `us` × `vs` on a square grid. `[uu, uv, vv]` bound the patch's second
    /// derivatives, and `allowed` is the error that the cell may have.
    fn measure(
        patch: &BezierPatch,
        us: [f64; 2],
        vs: [f64; 2],
        [uu, uv, vv]: [f64; 3],
        allowed: f64,
    ) -> Self {
        let du = us[1] - us[0];
        let dv = vs[1] - vs[0];
        // The interpolation bound for the whole cell, in a part for each direction. It falls with
        // the square of the number of steps, which is chosen from it, and is even and at most 32.
        let spreads = [
            du * (uu * du + uv * dv) / 8.0,
            dv * (vv * dv + uv * du) / 8.0,
        ];
        let steps = 2
            * ((spreads[0] + spreads[1]) / (4.0 * SAMPLING_FRACTION * allowed))
                .sqrt()
                .ceil()
                .clamp(1.0, 16.0) as usize;
        let fraction = |step: usize| step as f64 / steps as f64;
        let column = |j| {
            let curve = patch.iso_curve(Direction::V, lerp(vs[0], vs[1], fraction(j)));
            (0..=steps).map(move |i| curve.eval(lerp(us[0], us[1], fraction(i))))
        };
        let samples: Vec<_> = (0..=steps).flat_map(column).collect();
        let at = |i: usize, j: usize| samples[j * (steps + 1) + i];
        let corners = CORNERS.map(|[i, j]| at(i * steps, j * steps));
        let deviation = |line: &dyn Fn(usize) -> Point3| {
            (1..steps)
                .map(|step| distance_to_chord(line(step), line(0), line(steps)))
                .fold(0.0, f64::max)
        };
        let sides = [
            deviation(&|i| at(i, 0)).max(deviation(&|i| at(i, steps))),
            deviation(&|j| at(0, j)).max(deviation(&|j| at(steps, j))),
        ];
        // Split along the diagonal that stays closer to the surface.
        let diagonals = [deviation(&|i| at(i, i)), deviation(&|i| at(i, steps - i))];
        let rising = diagonals[0] <= diagonals[1];

        let triangles = halves(rising).map(|half| half.map(|corner| corners[corner]));
        let mut error = sides[0].max(sides[1]).max(diagonals[usize::from(!rising)]);
        for (i, j) in (1..steps).flat_map(|i| (1..steps).map(move |j| (i, j))) {
            let half = if rising { j > i } else { i + j > steps };
            error = error.max(distance_to_triangle(at(i, j), triangles[usize::from(half)]));
        }
        let spreads = spreads.map(|spread| spread / (steps * steps) as f64);
        Self {
            error,
            uncertainty: spreads[0] + spreads[1],
            deviations: [sides[0] + spreads[0], sides[1] + spreads[1]],
            rising,
        }
    }

    /// Estimates into how many parts the cell should be divided along `u` and along `v`.
    ///
    /// The error is attributed to the two directions by their deviations, and each part falls with
    /// the square of its side. When `halving`, the factor is 2 for the direction that is most to
    /// blame for a failure, and otherwise 0.
    fn refinement_factors(&self, allowed: f64, halving: bool) -> [f64; 2] {
        let total = self.error + self.uncertainty;
        // Error that the sides don't explain comes from twist, and is attributed to both equally.
        let twist = (total - self.deviations[0] - self.deviations[1]).max(0.0) / 2.0;
        let parts = self.deviations.map(|deviation| {
            total * (deviation + twist)
                / (self.deviations[0] + self.deviations[1] + 2.0 * twist).max(f64::MIN_POSITIVE)
        });
        [0, 1].map(|axis| match halving {
            true => {
                2.0 * f64::from(
                    !total.is_finite() || (total > allowed && parts[axis] >= parts[1 - axis]),
                )
            }
            false => (parts[axis] / (allowed - parts[1 - axis]).max(allowed / 2.0))
                .sqrt()
                .max(0.0),
        })
    }
}

/// The distance to a triangle: to its plane if the point lies over it, and else to its nearest
/// edge.
fn distance_to_triangle(point: Point3, [a, b, c]: [Point3; 3]) -> f64 {
    let normal = (b - a).cross(c - a);
    let edges = [(a, b), (b, c), (c, a)];
    if edges
        .iter()
        .all(|&(from, to)| (to - from).cross(point - from).dot(normal) > 0.0)
    {
        (point - a).dot(normal).abs() / normal.length()
    } else {
        edges
            .iter()
            .map(|&(from, to)| distance_to_chord(point, from, to))
            .fold(f64::INFINITY, f64::min)
    }
}
