//! Tensor-product surfaces, and the Bézier patch.

use std::ops::Range;

use crate::curve::bezier::casteljau::eval_copy;
use crate::curve::error::{check_count, check_degree, check_points};
use crate::curve::point::{lerp, unit};
use crate::{Bezier, CubicBasis, Curve, CurveError, Point3, Vec3};

/// One of a surface's two parameters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Direction {
    /// The first, which counts the rows of control points.
    U,
    /// The second, which runs along a row.
    V,
}

/// A surface in space over a rectangle of parameters.
pub trait Surface: Sized {
    /// The kind of its iso-curves.
    type IsoCurve: Curve<Point = Point3>;

    /// The ranges of `u` and of `v`.
    fn domain(&self) -> [Range<f64>; 2];

    /// The isoparametric curve on which the parameter `fixed` has the value `at`, and the other
    /// varies.
    #[doc(alias("isoparametric curve", "isoline"))]
    fn iso_curve(&self, fixed: Direction, at: f64) -> Self::IsoCurve;

    /// The parts in which the parameter `direction` is below and above `at`.
    fn split(&self, direction: Direction, at: f64) -> (Self, Self);

    /// The same surface as Bézier patches, exactly.
    fn to_bezier_patches(&self) -> Vec<BezierPatch>;

    /// The point at `(u, v)`.
    fn eval(&self, u: f64, v: f64) -> Point3 {
        self.iso_curve(Direction::V, v).eval(u)
    }

    /// The partial derivatives by `u` and by `v`.
    fn partials(&self, u: f64, v: f64) -> [Vec3; 2] {
        [
            self.iso_curve(Direction::V, v).derivative(u),
            self.iso_curve(Direction::U, u).derivative(v),
        ]
    }

    /// The unit normal: the normalised cross product of the partial derivatives.
    ///
    /// Where that vanishes, as on an edge that has collapsed to a point, the normal is taken a
    /// small step further inside. It is `None` if the surface has no area there either.
    fn normal(&self, u: f64, v: f64) -> Option<Vec3> {
        let [us, vs] = self.domain();
        let at_step = |step: f64| {
            let inward = |at: f64, range: &Range<f64>| {
                lerp(
                    at,
                    if at < range.start.midpoint(range.end) {
                        range.end
                    } else {
                        range.start
                    },
                    step,
                )
            };
            let [by_u, by_v] = self.partials(inward(u, &us), inward(v, &vs));
            // Scale both to the domain, so that the test for a vanishing product doesn't depend on
            // the knots.
            let by_u = by_u * (us.end - us.start);
            let by_v = by_v * (vs.end - vs.start);
            let across = by_u.cross(by_v);
            unit(across).filter(|_| across.length() > 1e-10 * (by_u.dot(by_u) + by_v.dot(by_v)))
        };
        [0.0, 1e-7, 1e-5, 1e-3, 1e-1].into_iter().find_map(at_step)
    }
}

/// A Bézier patch of any degrees, over `0..1` in both parameters.
///
/// ```
/// use loftsman::{BezierPatch, Point3, Surface};
///
/// let row = |x: f64, lift: f64| vec![Point3::new(x, 0.0, 0.0), Point3::new(x, 1.0, lift)];
/// let saddle = BezierPatch::new(vec![row(0.0, 0.0), row(1.0, 4.0)])?;
/// assert_eq!(saddle.eval(0.5, 0.5), Point3::new(0.5, 0.5, 1.0));
/// # Ok::<(), loftsman::CurveError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct BezierPatch {
    rows: Vec<Vec<Point3>>,
}

impl BezierPatch {
    /// The patch with the control points `rows[u][v]`. All rows must be equally long.
    pub fn new(rows: Vec<Vec<Point3>>) -> Result<Self, CurveError> {
        check_net(&rows)?;
        check_degree(rows.len().max(rows[0].len()) - 1)?;
        Ok(Self { rows })
    }

    /// The bicubic patch `U·M·G·Mᵀ·Vᵀ`, for any cubic basis.
    pub fn from_basis(basis: &CubicBasis, geometry: [[Point3; 4]; 4]) -> Result<Self, CurveError> {
        let rows = geometry.map(|row| basis.to_cubic(row).points);
        let columns: Vec<_> = (0..4)
            .map(|column| basis.to_cubic(rows.map(|row| row[column])).points.to_vec())
            .collect();
        Self::new(transposed(&columns))
    }

    pub(super) fn from_valid(rows: Vec<Vec<Point3>>) -> Self {
        Self { rows }
    }

    /// The control points, as `rows[u][v]`.
    pub fn rows(&self) -> &[Vec<Point3>] {
        &self.rows
    }

    /// The degrees in `u` and in `v`.
    pub fn degrees(&self) -> [usize; 2] {
        [self.rows.len() - 1, self.rows[0].len() - 1]
    }

    /// Upper bounds on the lengths of the second derivatives by `uu`, `uv` and `vv`. Each is a
    /// Bézier patch too, and so is no longer than its longest control vector.
    pub(super) fn second_derivative_bounds(&self) -> [f64; 3] {
        let along = |lines: &[Vec<Vec3>]| -> Vec<Vec<Vec3>> {
            lines
                .iter()
                .map(|line| {
                    Bezier::from_valid(line.clone())
                        .derivative_curve()
                        .points()
                        .to_vec()
                })
                .collect()
        };
        let largest = |net: Vec<Vec<Vec3>>| {
            net.iter()
                .flatten()
                .map(|vector| vector.length())
                .fold(0.0, f64::max)
        };
        let net: Vec<Vec<_>> = self
            .rows
            .iter()
            .map(|row| row.iter().map(|&point| point - self.rows[0][0]).collect())
            .collect();
        let by_v = along(&net);
        [
            largest(along(&along(&transposed(&net)))),
            largest(along(&transposed(&by_v))),
            largest(along(&by_v)),
        ]
    }
}

impl Surface for BezierPatch {
    type IsoCurve = Bezier<Point3>;

    fn domain(&self) -> [Range<f64>; 2] {
        [0.0..1.0, 0.0..1.0]
    }

    fn iso_curve(&self, fixed: Direction, at: f64) -> Bezier<Point3> {
        let across = |lines: &[Vec<Point3>]| {
            Bezier::from_valid(lines.iter().map(|line| eval_copy(line, at)).collect())
        };
        if fixed == Direction::V {
            across(&self.rows)
        } else {
            across(&transposed(&self.rows))
        }
    }

    fn split(&self, direction: Direction, at: f64) -> (Self, Self) {
        let oriented = |lines: &[Vec<Point3>]| {
            if direction == Direction::V {
                lines.to_vec()
            } else {
                transposed(lines)
            }
        };
        let halves = oriented(&self.rows)
            .into_iter()
            .map(|line| Bezier::from_valid(line).split(at));
        let (before, after): (Vec<_>, Vec<_>) = halves
            .map(|(a, b)| (a.points().to_vec(), b.points().to_vec()))
            .unzip();
        (
            Self {
                rows: oriented(&before),
            },
            Self {
                rows: oriented(&after),
            },
        )
    }

    fn to_bezier_patches(&self) -> Vec<BezierPatch> {
        vec![self.clone()]
    }
}

pub(super) fn transposed<T: Copy>(rows: &[Vec<T>]) -> Vec<Vec<T>> {
    (0..rows[0].len())
        .map(|column| rows.iter().map(|row| row[column]).collect())
        .collect()
}

/// Checks that a control net is rectangular, finite and not empty. An error counts the points row
/// by row.
pub(super) fn check_net(rows: &[Vec<Point3>]) -> Result<(), CurveError> {
    rows.iter()
        .try_for_each(|row| check_count("points in a row", rows[0].len(), row.len()))?;
    check_points(&rows.concat(), 1)
}
