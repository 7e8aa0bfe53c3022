//! B-spline surfaces.

use std::ops::Range;

use super::patch::{check_net, transposed};
use super::{BezierPatch, Direction, Surface};
use crate::{BSpline, Curve, CurveError, Point3};

/// A tensor-product B-spline surface, of any degrees on any knots.
#[derive(Clone, Debug, PartialEq)]
pub struct BSplinePatch {
    /// The control net, stored twice: as one spline along `u` for each column, and as one along `v`
    /// for each row.
    lines: [Vec<BSpline<Point3>>; 2],
}

impl BSplinePatch {
    /// The surface with the control points `rows[u][v]`, and with degrees and knots for `u` and for
    /// `v`.
    pub fn new(
        degrees: [usize; 2],
        rows: &[Vec<Point3>],
        knots: [&[f64]; 2],
    ) -> Result<Self, CurveError> {
        Self::build(rows, |axis, points| {
            BSpline::new(degrees[axis], points, knots[axis])
        })
    }

    /// The surface with [uniform](BSpline::uniform) knots both ways.
    pub fn uniform(degrees: [usize; 2], rows: &[Vec<Point3>]) -> Result<Self, CurveError> {
        Self::build(rows, |axis, points| BSpline::uniform(degrees[axis], points))
    }

    /// The degrees in `u` and in `v`.
    pub fn degrees(&self) -> [usize; 2] {
        [0, 1].map(|axis| self.lines[axis][0].degree())
    }

    /// The knots for `u` and for `v`.
    pub fn knots(&self) -> [&[f64]; 2] {
        [0, 1].map(|axis| self.lines[axis][0].knots())
    }

    /// The rows of control points.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[Point3]> {
        self.lines[1].iter().map(BSpline::points)
    }

    /// Checks the control net, and makes each column (axis 0) and row (axis 1) a spline by `line`.
    fn build(
        rows: &[Vec<Point3>],
        line: impl Fn(usize, Vec<Point3>) -> Result<BSpline<Point3>, CurveError>,
    ) -> Result<Self, CurveError> {
        check_net(rows)?;
        let along = |axis, lines: Vec<Vec<Point3>>| {
            lines
                .into_iter()
                .map(|points| line(axis, points))
                .collect::<Result<_, _>>()
        };
        Ok(Self {
            lines: [along(0, transposed(rows))?, along(1, rows.to_vec())?],
        })
    }

    /// The surface with these curves along `axis`, and this one's knots the other way.
    fn with_lines(&self, axis: usize, lines: Vec<BSpline<Point3>>) -> Self {
        let points: Vec<_> = lines.iter().map(|line| line.points().to_vec()).collect();
        let across = transposed(&points)
            .into_iter()
            .map(|points| self.lines[1 - axis][0].with_points(points))
            .collect();
        Self {
            lines: if axis == 0 {
                [lines, across]
            } else {
                [across, lines]
            },
        }
    }
}

impl Surface for BSplinePatch {
    type IsoCurve = BSpline<Point3>;

    fn domain(&self) -> [Range<f64>; 2] {
        [0, 1].map(|axis| self.lines[axis][0].domain())
    }

    fn iso_curve(&self, fixed: Direction, at: f64) -> BSpline<Point3> {
        let axis = fixed as usize;
        self.lines[1 - axis][0]
            .with_points(self.lines[axis].iter().map(|line| line.eval(at)).collect())
    }

    fn split(&self, direction: Direction, at: f64) -> (Self, Self) {
        let axis = direction as usize;
        let (before, after) = self.lines[axis].iter().map(|line| line.split(at)).unzip();
        (self.with_lines(axis, before), self.with_lines(axis, after))
    }

    fn to_bezier_patches(&self) -> Vec<BezierPatch> {
        // Convert along `u`, and then convert each resulting strip along `v`. `by_span` converts
        // parallel splines, and groups their Bézier points by span.
        let by_span = |lines: &[BSpline<Point3>]| {
            let mut spans = vec![Vec::new(); lines[0].beziers().count()];
            for line in lines {
                spans
                    .iter_mut()
                    .zip(line.beziers())
                    .for_each(|(span, (_, bezier))| span.push(bezier.points().to_vec()));
            }
            spans
        };
        let strip = |columns: Vec<Vec<Point3>>| {
            by_span(&Vec::from_iter(
                transposed(&columns)
                    .into_iter()
                    .map(|row| self.lines[1][0].with_points(row)),
            ))
        };
        by_span(&self.lines[0])
            .into_iter()
            .flat_map(strip)
            .map(BezierPatch::from_valid)
            .collect()
    }
}
