//! Strokes a path for a renderer: under a transform, cut to a viewport, and rounded to its type of
//! vertex. See `docs/areas.md`, "Under a transform".

use kurbo::{Affine, Point, Rect};

use super::clip::clip;
use super::lanes::larger;
use super::sink::Polygons;
use super::stroker::{Job, SIDE_FRACTION, Stroker};
use super::view::View;
use crate::Vertex;
use crate::area::AreaError;
use crate::area::budget::check_tolerance;
use crate::curve::path::dash::Run;

/// How far rounding to `f32` can move a vertex, as a fraction of its larger coordinate: half a unit
/// in the last place along both axes.
const F32_ROUNDING: f64 = 0.71 * f32::EPSILON as f64;
/// The range of coordinates in which that holds.
const F32_RANGE: [f64; 2] = [1e-30, 1e30];
/// The most of the tolerance that rounding to `f32` may take.
const F32_FRACTION: f64 = 1.0 / 8.0;
/// The allowance for transforming and clipping a point, as a fraction of the terms that are summed
/// for a coordinate.
const ROUNDING: f64 = 32.0 * f64::EPSILON;
/// The most of the tolerance that this may take.
const ROUNDING_FRACTION: f64 = 1.0 / 8.0;
/// A transform that shrinks more than this, or that collapses the plane, is taken to shrink by it.
const MIN_STRETCH: f64 = 1e-100;
/// A tolerance above this, in the path's space, gains nothing.
const MAX_TOLERANCE: f64 = 1e60;

/// The polygons of one subpath, on their way to the output.
#[derive(Debug, Default)]
pub(super) struct ProjectionBuffers {
    points: Vec<Point>,
    ends: Vec<usize>,
    polygon: Vec<Point>,
    spare: Vec<Point>,
}

pub(super) struct Projection {
    /// Its viewport is a little larger than the caller's, or else the whole plane.
    view: View,
    has_viewport: bool,
    /// The tolerance after the transform.
    tolerance: f64,
}

impl Projection {
    pub fn new(
        transform: Affine,
        viewport: Option<Rect>,
        tolerance: f64,
    ) -> Result<Self, AreaError> {
        check_tolerance(tolerance, 0.0)?;
        let is_nan = viewport.is_some_and(|viewport| viewport.is_nan());
        AreaError::require(!is_nan, "viewport", "made of numbers")?;
        // The larger singular value, as in `EllipticalArc::radii`.
        let [a, b, c, d, ..] = transform.as_coeffs();
        let length = |x: f64, y: f64| (x * x + y * y).sqrt();
        let stretch = (length(a + d, b - c) + length(a - d, b + c)) / 2.0;
        if !(transform.is_finite() && stretch.is_finite()) {
            return Err(AreaError::NotFinite);
        }
        let [low, high] = [f64::NEG_INFINITY, f64::INFINITY];
        let view = View {
            transform,
            stretch: stretch.max(MIN_STRETCH),
            // With this margin, what is cut off or simplified stays out of sight after rounding.
            viewport: viewport.map_or(Rect::new(low, low, high, high), |viewport| {
                viewport.abs().inflate(2.0 * tolerance, 2.0 * tolerance)
            }),
        };
        Ok(Self {
            view,
            has_viewport: viewport.is_some(),
            tolerance,
        })
    }

    pub fn view(&self) -> Option<&View> {
        self.has_viewport.then_some(&self.view)
    }

    /// Strokes one subpath into `buffers`, in the path's space. Its coordinates are at most
    /// `magnitude`.
    pub fn stroke<V: Vertex>(
        &self,
        stroker: &mut Stroker,
        job: &mut Job<'_>,
        (run, magnitude): (Run<'_>, f64),
        buffers: &mut ProjectionBuffers,
    ) -> Result<(), AreaError> {
        let View {
            transform,
            stretch,
            viewport,
        } = self.view;
        check_tolerance(MAX_TOLERANCE, magnitude)?;
        let shift = transform.translation();
        let terms = stretch * (magnitude + job.style.reach()) + shift.x.abs() + shift.y.abs();
        let mut rounding = ROUNDING * terms;
        self.require(rounding / ROUNDING_FRACTION)?;
        if is_f32::<V>() {
            // This only bounds the coordinates. `append` refuses those that do need more.
            let Rect { x0, y0, x1, y1 } = viewport;
            let largest = terms.min(x1.max(y1).max(-x0).max(-y0)) + self.tolerance;
            rounding += f32_rounding(largest).min(F32_FRACTION * self.tolerance);
        }
        let tolerance = ((self.tolerance - rounding) / stretch).min(MAX_TOLERANCE);
        buffers.points.clear();
        buffers.ends.clear();
        let mut polygons = Polygons {
            points: &mut buffers.points,
            ends: &mut buffers.ends,
            arc_tolerance: tolerance * SIDE_FRACTION,
            view: self.view(),
        };
        stroker
            .stroke(run, magnitude, tolerance, job, &mut polygons)
            .map_err(|error| match error {
                AreaError::ToleranceTooFine { finest, .. } => AreaError::ToleranceTooFine {
                    tolerance: self.tolerance,
                    finest: finest * stretch / (1.0 - F32_FRACTION - ROUNDING_FRACTION),
                },
                other => other,
            })
    }

    /// Transforms, clips and rounds the polygons in `buffers`, and appends them to the output.
    pub fn append<V: Vertex>(
        &self,
        buffers: &mut ProjectionBuffers,
        points: &mut Vec<V>,
        ends: &mut Vec<usize>,
    ) -> Result<(), AreaError> {
        let ProjectionBuffers { polygon, spare, .. } = buffers;
        let mut largest = 0.0;
        let mut start = 0;
        for &end in &buffers.ends {
            let corners = &buffers.points[start..end - 1];
            start = end;
            polygon.clear();
            polygon.extend(corners.iter().map(|&point| self.view.transform * point));
            if self.has_viewport {
                clip(polygon, self.view.viewport, spare);
            }
            if polygon.len() < 3 {
                continue;
            }
            polygon.push(polygon[0]);
            points.extend(polygon.iter().map(|&point| {
                largest = larger(largest, larger(point.x.abs(), point.y.abs()));
                V::nearest(point)
            }));
            ends.push(points.len());
        }
        if !is_f32::<V>() {
            Ok(())
        } else if largest > F32_RANGE[1] {
            Err(AreaError::NotFinite)
        } else {
            self.require(f32_rounding(largest) / F32_FRACTION)
        }
    }

    /// Fails if the tolerance is under `finest`.
    fn require(&self, finest: f64) -> Result<(), AreaError> {
        let tolerance = self.tolerance;
        if tolerance >= finest {
            Ok(())
        } else {
            Err(AreaError::ToleranceTooFine { tolerance, finest })
        }
    }
}

fn is_f32<V: Vertex>() -> bool {
    size_of::<V>() < size_of::<Point>()
}

fn f32_rounding(largest: f64) -> f64 {
    F32_ROUNDING * largest.max(F32_RANGE[0])
}
