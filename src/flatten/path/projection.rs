//! Flattens a path in device space: under an affine transform, and optionally culled to a viewport.
//!
//! The rounding of the transform and of `f32` output is taken out of the error budget. See
//! `docs/bound.md`, "Rounding".

use fearless_simd::{f64x2, prelude::*};
use kurbo::{Affine, Point, Rect};

use super::space::{Space, magnitudes};
use super::walk::SegmentFlattener;
use crate::curve::point::bounds_of;
use crate::flatten::bound::budget::{Budget, MAX_COORDINATE, SegmentError};
use crate::flatten::math::real::larger;
use crate::flatten::segment::ellipse::{end_gap, flatten_arc};
use crate::flatten::settings::Settings;
use crate::flatten::vertices::Vertices;
use crate::{EllipticalArc, Vertex};

/// The allowance for transforming a point and for subdividing a curve, as a fraction of the terms
/// that are summed for a coordinate.
const ROUNDING: f64 = 32.0 * f64::EPSILON;

/// The settings for flattening under a transform.
pub(crate) struct Projection {
    settings: Settings,
    transform: Affine,
    viewport: Option<Rect>,
    format: VertexFormat,
    /// The extra error that is set aside for every segment. Ordinary segments have no more than
    /// this, so they can share one budget.
    ordinary_error: f64,
    /// Before the transform, the largest sum of absolute x, or of y, that ordinary points may have.
    ordinary_source: f64,
    /// After the transform, the rectangle in which ordinary points lie.
    ordinary_box: Rect,
}

/// The precision and the range of the output's type of vertex.
#[derive(Clone, Copy)]
pub(crate) struct VertexFormat {
    /// How far rounding to the type can move a vertex, as a fraction of its larger coordinate.
    rounding: f64,
    /// The absolute error near zero, where rounding is no longer relative.
    min_rounding: f64,
    /// The largest absolute coordinate that is accepted.
    max_coordinate: f64,
}

/// What becomes of a part of a segment that is not wholly inside the viewport.
enum Culling {
    /// It lies beyond one side, and is replaced by its chord. That lies beyond the same side, so no
    /// winding number inside the viewport changes.
    Chord,
    /// It is large, and each half is looked at again.
    Halves,
    /// It is small enough to flatten whole.
    Whole,
}

impl VertexFormat {
    pub fn of<V: Vertex>() -> Self {
        if size_of::<V>() == size_of::<Point>() {
            return Self {
                rounding: 0.0,
                min_rounding: 0.0,
                max_coordinate: MAX_COORDINATE,
            };
        }
        // Half a unit in the last place along both axes.
        Self {
            rounding: 0.71 * f64::from(f32::EPSILON),
            min_rounding: f32::MIN_POSITIVE.into(),
            max_coordinate: 1e30,
        }
    }
}

impl Projection {
    #[inline]
    pub fn new(
        settings: Settings,
        transform: Affine,
        viewport: Option<Rect>,
        format: VertexFormat,
    ) -> Self {
        let tolerance = settings.tolerance.value();
        // At a tolerance of a quarter pixel, the allowance for `f32` covers coordinates of 5,000
        // pixels, and costs one line in a thousand.
        let ordinary_error = tolerance
            * if format.rounding > 0.0 {
                1.0 / 512.0
            } else {
                1e-6
            };
        let [a, b, c, d, e, f] = transform.as_coeffs().map(f64::abs);
        // Find the coordinates up to which the transform takes at most a sixteenth of that
        // allowance, and rounding the output at most seven eighths.
        let terms = ordinary_error / (16.0 * ROUNDING) - (e + f);
        let stored = (0.875 * ordinary_error - format.min_rounding) / format.rounding - tolerance;
        let max_coordinate = stored
            .min(settings.tolerance.shared_max_coordinates()[0])
            .min(format.max_coordinate);
        let in_range = Rect::new(
            -max_coordinate,
            -max_coordinate,
            max_coordinate,
            max_coordinate,
        );
        Self {
            settings,
            transform,
            viewport,
            format,
            ordinary_error,
            ordinary_source: terms / (a + b + c + d),
            // A comparison with a viewport's NaN fails, and so admits nothing.
            ordinary_box: viewport.map_or(in_range, |view| {
                Rect::new(
                    larger(-max_coordinate, view.x0),
                    larger(-max_coordinate, view.y0),
                    -larger(-max_coordinate, -view.x1),
                    -larger(-max_coordinate, -view.y1),
                )
            }),
        }
    }

    /// Returns the points in device space, and how far rounding may have moved them.
    #[inline(always)]
    fn project<const N: usize>(
        &self,
        points: &[Point; N],
    ) -> Result<([Point; N], f64), SegmentError> {
        let projected = points.map(|point| self.transform * point);
        let max_coordinate = self.format.max_coordinate;
        if !projected.iter().fold(true, |all, point| {
            all & (point.x.abs() <= max_coordinate) & (point.y.abs() <= max_coordinate)
        }) {
            return Err(SegmentError::NotFinite);
        }
        let [a, b, c, d, e, f] = self.transform.as_coeffs().map(f64::abs);
        Ok((
            projected,
            ROUNDING * (larger(a + c, b + d) * magnitude(points) + larger(e, f)),
        ))
    }

    /// Transforms and flattens a line, a quadratic or a cubic, which has `N` control points.
    #[inline(always)]
    fn draw<const N: usize>(
        &self,
        points: &[Point; N],
        out: &mut Vertices,
    ) -> Result<(), SegmentError> {
        let (points, extra_error) = self.project(points)?;
        match self.viewport {
            Some(viewport) if !viewport.contains_rect(control_box(&points)) => {
                // The subdivision below relies on this check that the tolerance covers the
                // rounding.
                self.settings
                    .tolerance
                    .budget(Point::ZERO, 0.0, extra_error)?;
                self.draw_visible(&points, [0.0, 1.0], viewport, extra_error, out)
            }
            _ => self.draw_whole(&points, extra_error, out),
        }
    }

    /// Adds the rounding of output vertices that are within the tolerance of the hull of `points`.
    #[inline(always)]
    fn with_output_rounding(&self, extra_error: f64, points: &[Point]) -> f64 {
        let extra_error = extra_error
            + self.format.rounding * (magnitude(points) + self.settings.tolerance.value())
            + self.format.min_rounding;
        larger(self.ordinary_error, extra_error)
    }

    /// Flattens a segment that is already in device space, without culling.
    #[inline(always)]
    fn draw_whole<const N: usize>(
        &self,
        points: &[Point; N],
        extra_error: f64,
        out: &mut Vertices,
    ) -> Result<(), SegmentError> {
        let tolerance = self.settings.tolerance;
        let extra_error = self.with_output_rounding(extra_error, points);
        match N {
            2 => tolerance
                .budget(Point::ZERO, 0.0, extra_error)
                .map(|_| out.push(points[1], 1.0)),
            _ => self.settings.bezier(points, extra_error, out),
        }
    }

    /// Flattens the part of `whole` over `from..to`, culled to the viewport.
    ///
    /// The extra error is at most an eighth of the tolerance, which limits the coordinates, so the
    /// recursion is fewer than fifty levels deep.
    fn draw_visible<const N: usize>(
        &self,
        whole: &[Point; N],
        [from, to]: [f64; 2],
        viewport: Rect,
        extra_error: f64,
        out: &mut Vertices,
    ) -> Result<(), SegmentError> {
        let part = if to - from == 1.0 {
            *whole
        } else {
            subsegment(whole, from, to)
        };
        match self.cull(control_box(&part), viewport) {
            Culling::Chord => {
                out.push(part[N - 1], to);
                Ok(())
            }
            Culling::Halves => {
                self.draw_visible(whole, [from, from.midpoint(to)], viewport, extra_error, out)?;
                self.draw_visible(whole, [from.midpoint(to), to], viewport, extra_error, out)
            }
            Culling::Whole => self.draw_whole(&part, extra_error, out),
        }
    }

    /// Like [`draw_visible`](Self::draw_visible) for an arc in device space, with or without a
    /// viewport.
    fn draw_arc(
        &self,
        whole: &EllipticalArc,
        [from, to]: [f64; 2],
        extra_error: f64,
        out: &mut Vertices,
    ) -> Result<(), SegmentError> {
        let part = whole.subrange(from..to);
        let bounds = part.bounds();
        let viewport = self.viewport.filter(|view| !view.contains_rect(bounds));
        match viewport.map_or(Culling::Whole, |viewport| self.cull(bounds, viewport)) {
            Culling::Chord => {
                out.push(part.end(), to);
                Ok(())
            }
            Culling::Halves => {
                self.draw_arc(whole, [from, from.midpoint(to)], extra_error, out)?;
                self.draw_arc(whole, [from.midpoint(to), to], extra_error, out)
            }
            Culling::Whole => {
                let extra_error = self.with_output_rounding(extra_error, &corners(bounds));
                flatten_arc(&part, self.settings, extra_error, out)
            }
        }
    }

    /// Decides what becomes of a part that lies in `bounds`.
    #[inline(always)]
    fn cull(&self, bounds: Rect, viewport: Rect) -> Culling {
        let tolerance = self.settings.tolerance.value();
        let near = viewport.inflate(tolerance, tolerance);
        if bounds.x1 < near.x0 || bounds.x0 > near.x1 || bounds.y1 < near.y0 || bounds.y0 > near.y1
        {
            return Culling::Chord;
        }
        // Each halving costs about as much as some lines do, so a piece may be as large as the
        // viewport.
        if bounds.size().max_side() > larger(64.0 * tolerance, viewport.size().max_side()) {
            Culling::Halves
        } else {
            Culling::Whole
        }
    }
}

impl Space for Projection {
    #[inline(always)]
    fn budget(&self) -> Budget {
        self.settings.tolerance.shared_budget(self.ordinary_error)
    }

    #[inline(always)]
    fn admit<S: Simd, const N: usize>(&self, mut points: [f64x2<S>; N]) -> Option<[f64x2<S>; N]> {
        let simd = points[0].simd;
        let [a, b, c, d, e, f] = self.transform.as_coeffs();
        let Rect { x0, y0, x1, y1 } = self.ordinary_box;
        let mut is_ordinary = magnitudes(&points).simd_le(self.ordinary_source);
        for point in &mut points {
            // These are the operations of `Affine`, in its order, so the walk gets the same point.
            *point = f64x2::simd_from(simd, [a, b]) * point[0]
                + f64x2::simd_from(simd, [c, d]) * point[1]
                + f64x2::simd_from(simd, [e, f]);
            is_ordinary &= point.simd_ge([x0, y0]) & point.simd_le([x1, y1]);
        }
        is_ordinary.all_true().then_some(points)
    }
}

impl SegmentFlattener for Projection {
    #[inline(always)]
    fn start(&self, point: Point) -> Result<Point, SegmentError> {
        let ([point], extra_error) = self.project(&[point])?;
        // A subpath may be only this point, so no segment would check it.
        if self
            .viewport
            .is_none_or(|viewport| viewport.contains(point))
        {
            self.settings.tolerance.budget(
                Point::ZERO,
                0.0,
                extra_error + self.format.rounding * magnitude(&[point]),
            )?;
        }
        Ok(point)
    }

    #[inline(always)]
    fn line(&self, points: &[Point; 2], out: &mut Vertices) -> Result<(), SegmentError> {
        self.draw(points, out)
    }

    #[inline(always)]
    fn curve<const N: usize>(
        &self,
        points: &[Point; N],
        out: &mut Vertices,
    ) -> Result<(), SegmentError> {
        self.draw(points, out)
    }

    fn arc(&self, arc: &EllipticalArc, out: &mut Vertices) -> Result<(), SegmentError> {
        // A point of the arc is its start plus multiples of the semi-diameters, by no more than the
        // sweep or 2. So no term exceeds the corners of this box, which also holds the arc.
        let [u, v] = arc.semi_diameters();
        let reach = |u: f64, v: f64| (u.abs() + v.abs()) * arc.sweep().min(2.0);
        let hull =
            Rect::from_points(arc.start(), arc.end()).inflate(reach(u.x, v.x), reach(u.y, v.y));
        let (_, extra_error) = self.project(&corners(hull))?;
        let projected = self.transform * *arc;
        if !projected.is_finite() {
            return Err(SegmentError::NotFinite);
        }
        // The halving ends only because the tolerance covers the rounding and the gap at the end.
        let tolerance = self.settings.tolerance;
        tolerance.budget(Point::ZERO, 0.0, extra_error + end_gap(&projected))?;
        self.draw_arc(&projected, [0.0, 1.0], extra_error, out)
    }

    fn settings(&self) -> &Settings {
        &self.settings
    }
}

/// Returns the largest absolute coordinate.
#[inline(always)]
fn magnitude(points: &[Point]) -> f64 {
    points.iter().fold(0.0, |most, point| {
        larger(most, larger(point.x.abs(), point.y.abs()))
    })
}

fn corners(Rect { x0, y0, x1, y1 }: Rect) -> [Point; 4] {
    [(x0, y0), (x1, y0), (x0, y1), (x1, y1)].map(Point::from)
}

/// Returns the bounding box of the control points, which contains the curve.
#[inline(always)]
fn control_box(points: &[Point]) -> Rect {
    bounds_of(points).unwrap_or_default()
}

/// Returns the control points of the part over `from..to`. Each is a blossom (polar form) of the
/// whole curve, so errors don't add up from one halving to the next.
fn subsegment<const N: usize>(whole: &[Point; N], from: f64, to: f64) -> [Point; N] {
    std::array::from_fn(|index| {
        let mut row = whole.map(Point::to_vec2);
        for level in 1..N {
            let t = if level <= index { to } else { from };
            (0..N - level).for_each(|at| row[at] = row[at] * (1.0 - t) + row[at + 1] * t);
        }
        row[0].to_point()
    })
}
