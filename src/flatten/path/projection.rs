//! Flattening in a renderer's space: through a transform, and only what a viewport shows.

use fearless_simd::{f64x2, prelude::*};
use kurbo::{Affine, Point, Rect};

use super::space::{Space, magnitudes};
use super::walk::SegmentFlattener;
use crate::Vertex;
use crate::curve::point::bounds_of;
use crate::flatten::bound::budget::{Budget, MAX_COORDINATE, SegmentError};
use crate::flatten::math::real::larger;
use crate::flatten::settings::Settings;
use crate::flatten::vertices::Vertices;

/// Covers a transform's rounding and the cutting of a part, as a share of the terms that a
/// coordinate sums.
const ROUNDING: f64 = 32.0 * f64::EPSILON;

pub(crate) struct Projection {
    settings: Settings,
    transform: Affine,
    viewport: Option<Rect>,
    format: VertexFormat,
    /// The gap that every segment is taken to have at least, and that ordinary ones don't pass.
    ordinary_error: f64,
    /// What an ordinary point's coordinates stay within before the transform, and after it.
    ordinary_source: f64,
    ordinary_box: Rect,
}

/// What the type of a vertex can hold.
#[derive(Clone, Copy)]
pub(crate) struct VertexFormat {
    /// How far a vertex moves, as a share of its larger coordinate.
    rounding: f64,
    /// The same near zero, where it is no longer a share.
    min_rounding: f64,
    max_coordinate: f64,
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
        // In `f32` this covers 5,000 pixels at a quarter of one, and costs a line in a thousand.
        let ordinary_error = tolerance
            * if format.rounding > 0.0 {
                1.0 / 512.0
            } else {
                1e-6
            };
        let [a, b, c, d, e, f] = transform.as_coeffs().map(f64::abs);
        // The transform takes up to a sixteenth of the gap, and storing up to seven eighths.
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

    /// The points in device space, and how far rounding may have moved them.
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

    #[inline(always)]
    fn draw<const N: usize>(
        &self,
        points: &[Point; N],
        out: &mut Vertices,
    ) -> Result<(), SegmentError> {
        let (points, extra_error) = self.project(points)?;
        match self.viewport {
            Some(viewport) if !viewport.contains_rect(control_box(&points)) => {
                self.settings
                    .tolerance
                    .budget(Point::ZERO, 0.0, extra_error)?;
                self.draw_visible(&points, [0.0, 1.0], viewport, extra_error, out)
            }
            _ => self.draw_whole(&points, extra_error, out),
        }
    }

    #[inline(always)]
    fn draw_whole<const N: usize>(
        &self,
        points: &[Point; N],
        extra_error: f64,
        out: &mut Vertices,
    ) -> Result<(), SegmentError> {
        let tolerance = self.settings.tolerance;
        let extra_error = extra_error
            + self.format.rounding * (magnitude(points) + tolerance.value())
            + self.format.min_rounding;
        let extra_error = larger(self.ordinary_error, extra_error);
        match N {
            2 => tolerance
                .budget(Point::ZERO, 0.0, extra_error)
                .map(|_| out.push(points[1], 1.0)),
            _ => self.settings.bezier(points, extra_error, out),
        }
    }

    /// Halves the part over `from..to` until each piece is beyond one side of the viewport, or not
    /// far out of it.
    ///
    /// A piece and its chord are beyond the same side, so putting one for the other changes no
    /// winding number inside. The gap is at most an eighth of the tolerance, so there are fewer
    /// than fifty halvings.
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
        let bounds = control_box(&part);
        let tolerance = self.settings.tolerance.value();
        let near = viewport.inflate(tolerance, tolerance);
        if bounds.x1 < near.x0 || bounds.x0 > near.x1 || bounds.y1 < near.y0 || bounds.y0 > near.y1
        {
            out.push(part[N - 1], to);
            return Ok(());
        }
        // Each halving costs about as much as some lines do, so a piece may be as large as the
        // viewport.
        if bounds.size().max_side() > larger(64.0 * tolerance, viewport.size().max_side()) {
            self.draw_visible(whole, [from, from.midpoint(to)], viewport, extra_error, out)?;
            return self.draw_visible(whole, [from.midpoint(to), to], viewport, extra_error, out);
        }
        self.draw_whole(&part, extra_error, out)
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
            // The very sums of `Affine`, so that a point is the same whichever way it goes.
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

    fn settings(&self) -> &Settings {
        &self.settings
    }
}

#[inline(always)]
fn magnitude(points: &[Point]) -> f64 {
    points.iter().fold(0.0, |most, point| {
        larger(most, larger(point.x.abs(), point.y.abs()))
    })
}

#[inline(always)]
fn control_box(points: &[Point]) -> Rect {
    bounds_of(points).unwrap_or_default()
}

/// The control points over `from..to`, each by its blossom, so that errors don't add up from one
/// halving to the next.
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
