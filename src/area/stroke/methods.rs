//! The public ways to stroke.

use std::cell::Cell;

use kurbo::{Affine, Rect, Stroke};

use super::projection::{Projection, ProjectionBuffers};
use super::sink::{Curves, Polygons, Sink};
use super::stroker::{Job, SIDE_FRACTION, Stroker};
use super::subpaths::for_each_subpath;
use super::{Corners, StrokeStyle};
use crate::area::budget::check_tolerance;
use crate::{AreaError, Flattener, Outline, PathSource, Polylines, Segment, Vertex};

#[derive(Default)]
struct Buffers {
    segments: Vec<Segment>,
    stroker: Stroker,
    projection: ProjectionBuffers,
}

thread_local! {
    /// The buffers that strokes on this thread reuse. They are not kept in a `Flattener`, since
    /// `flatten/` doesn't depend on this folder.
    static BUFFERS: Cell<Option<Box<Buffers>>> = const { Cell::new(None) };
}

/// Lends this thread's buffers, or new ones if those are in use or already dropped.
#[inline]
fn with_buffers<T>(work: impl FnOnce(&mut Buffers) -> T) -> T {
    let kept = BUFFERS.try_with(Cell::take).ok().flatten();
    let mut buffers = kept.unwrap_or_default();
    let result = work(&mut buffers);
    _ = BUFFERS.try_with(|kept| kept.set(Some(buffers)));
    result
}

/// Strokes a path in its own units. After an error, the sink may hold a part of the result.
fn stroke(
    path: impl PathSource,
    style: StrokeStyle<'_>,
    tolerance: f64,
    sink: &mut impl Sink,
) -> Result<(), AreaError> {
    check_tolerance(tolerance, 0.0)?;
    let mut job = Job::new(style, None)?;
    with_buffers(
        |Buffers {
             segments, stroker, ..
         }| {
            for_each_subpath(path.steps(), segments, |run, magnitude| {
                stroker.stroke(run, magnitude, tolerance, &mut job, sink)
            })
        },
    )
}

/// Appends the polygons of a stroke under a projection, or nothing if that fails.
fn project<V: Vertex>(
    path: impl PathSource,
    style: StrokeStyle<'_>,
    projection: &Projection,
    lines: &mut Polylines<V>,
) -> Result<(), AreaError> {
    let mut job = Job::new(style, projection.view())?;
    with_buffers(|buffers| {
        lines.try_append(|points, ends| {
            for_each_subpath(path.steps(), &mut buffers.segments, |run, magnitude| {
                let (stroker, polygons) = (&mut buffers.stroker, &mut buffers.projection);
                projection.stroke::<V>(stroker, &mut job, (run, magnitude), polygons)?;
                projection.append(polygons, points, ends)
            })
        })
    })
}

impl Outline {
    /// The area that a stroke of this outline covers, with its dashes, joins and caps, to fill by
    /// the non-zero rule.
    ///
    /// The result holds the true stroke whose sides are a tolerance nearer to the path, and lies
    /// in the one whose sides are a tolerance further away. So where two parts of a stroke overlap
    /// by less than twice the tolerance, a slit may stay between them. Unless joins and caps are
    /// round, the ink also has edges that don't move with the width: its butt ends, and the centres
    /// of curvature of a tight bend. Those are within the tolerance of the true ones.
    ///
    /// The contours may overlap; [`weld`](Self::weld) removes that. The sides of lines and circular
    /// arcs are exact. A subpath of no length gets its caps, and a cusp a round join. Dashes come in
    /// their order along the path.
    ///
    /// ```
    /// use loftsman::{Outline, kurbo::{Cap, Stroke}};
    ///
    /// let line: Outline = "M0 0H10".parse()?;
    /// let edge = line.stroke(&Stroke::new(2.0).with_caps(Cap::Square), 0.01)?;
    /// assert_eq!(edge.signed_area(), 24.0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a number is not finite, the tolerance is too fine for the coordinates, or there are over
    /// ten million dashes.
    #[doc(alias = "expand stroke")]
    pub fn stroke(&self, style: &Stroke, tolerance: f64) -> Result<Self, AreaError> {
        self.stroke_with_corners(style, style.into(), tolerance)
    }

    /// Like [`stroke`](Self::stroke), with `corners` in place of the style's join, as for SVG 2's
    /// `miter-clip`.
    ///
    /// # Errors
    ///
    /// As for [`stroke`](Self::stroke).
    pub fn stroke_with_corners(
        &self,
        style: &Stroke,
        corners: Corners,
        tolerance: f64,
    ) -> Result<Self, AreaError> {
        let mut edge = Self::new();
        edge.reserve(4 * self.elements().len() + 10);
        self.stroke_into((style, corners), tolerance, &mut edge)?;
        Ok(edge)
    }

    /// Like [`stroke`](Self::stroke), but appends to `edge`, whose memory can so be reused. Only
    /// arcs, as of round joins and caps, are still allocated.
    ///
    /// ```
    /// use loftsman::{Outline, kurbo::{Join, Stroke}};
    ///
    /// let square: Outline = "M1 1H5V5H1Z".parse()?;
    /// let mut edge = Outline::new();
    /// for width in [1.0, 2.0] {
    ///     edge.clear();
    ///     square.stroke_into(&Stroke::new(width).with_join(Join::Miter), 0.01, &mut edge)?;
    ///     assert_eq!(edge.signed_area(), 16.0 * width);
    /// }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`stroke`](Self::stroke). `edge` is then as it was.
    #[doc(alias = "stroke_with")]
    pub fn stroke_into<'a>(
        &self,
        style: impl Into<StrokeStyle<'a>>,
        tolerance: f64,
        edge: &mut Self,
    ) -> Result<(), AreaError> {
        let count = edge.elements().len();
        stroke(self, style.into(), tolerance, &mut Curves::new(edge))
            .inspect_err(|_| edge.elements_mut().truncate(count))
    }
}

impl Flattener {
    /// Appends closed polygons that fill, by the non-zero rule, what [`Outline::stroke`] does,
    /// with the same bound: they lie between the true strokes whose sides are a tolerance nearer to
    /// the path and further from it.
    ///
    /// Once `lines` and this thread's own buffers have grown, it allocates nothing. The mode makes
    /// no difference.
    ///
    /// ```
    /// use loftsman::{Flattener, Polylines, kurbo::{BezPath, Stroke}};
    ///
    /// let path = BezPath::from_svg("M10 90C90 10 10 10 90 90")?;
    /// let mut polygons = Polylines::new();
    /// Flattener::new(0.1)?.flatten_stroke(&path, &Stroke::new(6.0), &mut polygons)?;
    /// assert!((polygons.bounds().map_or(0.0, |bounds| bounds.y0) - 27.0).abs() <= 0.1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`Outline::stroke`]. `lines` is then as it was.
    pub fn flatten_stroke(
        &mut self,
        path: impl PathSource,
        style: &Stroke,
        lines: &mut Polylines,
    ) -> Result<(), AreaError> {
        self.flatten_stroke_with_corners(path, style, style.into(), lines)
    }

    /// Like [`flatten_stroke`](Self::flatten_stroke), with `corners` in place of the style's join.
    ///
    /// # Errors
    ///
    /// As for [`flatten_stroke`](Self::flatten_stroke).
    pub fn flatten_stroke_with_corners(
        &mut self,
        path: impl PathSource,
        style: &Stroke,
        corners: Corners,
        lines: &mut Polylines,
    ) -> Result<(), AreaError> {
        let tolerance = self.tolerance();
        lines.try_append(|points, ends| {
            let mut polygons = Polygons {
                points,
                ends,
                arc_tolerance: tolerance * SIDE_FRACTION,
                view: None,
            };
            stroke(path, (style, corners).into(), tolerance, &mut polygons)
        })
    }

    /// Like [`flatten_stroke`](Self::flatten_stroke), for the stroke under `transform`. The
    /// tolerance holds after the transform.
    ///
    /// The width and the dashes are in the path's units, and are transformed with it, as in SVG.
    /// `lines` may hold `f64` or `f32`. The rounding of the transform and of `f32` is inside the
    /// tolerance.
    ///
    /// ```
    /// use loftsman::{Flattener, Polylines, kurbo::{Affine, BezPath, Cap, Stroke}};
    ///
    /// let path = BezPath::from_svg("M0 0H1")?;
    /// let style = Stroke::new(1.0).with_caps(Cap::Butt);
    /// let transform = Affine::scale_non_uniform(100.0, 8.0);
    /// let mut pixels = Polylines::new_f32();
    /// Flattener::new(0.25)?.flatten_stroke_transformed(&path, &style, transform, &mut pixels)?;
    /// assert!(pixels.points().contains(&[100.0, 4.0]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`flatten_stroke`](Self::flatten_stroke). In `f32`, coordinates must stay within 1.4
    /// million tolerances of zero.
    pub fn flatten_stroke_transformed<'a, V: Vertex>(
        &mut self,
        path: impl PathSource,
        style: impl Into<StrokeStyle<'a>>,
        transform: Affine,
        lines: &mut Polylines<V>,
    ) -> Result<(), AreaError> {
        let projection = Projection::new(transform, None, self.tolerance())?;
        project(path, style.into(), &projection, lines)
    }

    /// Like [`flatten_stroke_transformed`](Self::flatten_stroke_transformed), but gives only what
    /// lies in `viewport`, however deep the zoom.
    ///
    /// The polygons are cut off two tolerances outside the viewport, which needs no margin for the
    /// stroke's width. Hidden dashes are skipped without being placed, and the others stay where
    /// they were.
    ///
    /// ```
    /// use loftsman::{Flattener, Polylines, kurbo::{Affine, BezPath, Rect, Stroke}};
    ///
    /// let path = BezPath::from_svg("M-1e7 50H1e7")?;
    /// let style = Stroke::new(2.0).with_dashes(2.0, [4.0, 6.0]);
    /// let viewport = Rect::new(0.0, 0.0, 95.0, 100.0);
    /// let mut pixels = Polylines::new_f32();
    /// Flattener::new(0.25)?.flatten_stroke_visible(&path, &style, Affine::IDENTITY, viewport, &mut pixels)?;
    /// assert_eq!(pixels.len(), 10);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`flatten_stroke_transformed`](Self::flatten_stroke_transformed), but `f32` limits
    /// only what is in the viewport, and only dashes near it count towards their limit.
    #[doc(alias = "cull")]
    pub fn flatten_stroke_visible<'a, V: Vertex>(
        &mut self,
        path: impl PathSource,
        style: impl Into<StrokeStyle<'a>>,
        transform: Affine,
        viewport: Rect,
        lines: &mut Polylines<V>,
    ) -> Result<(), AreaError> {
        let projection = Projection::new(transform, Some(viewport), self.tolerance())?;
        project(path, style.into(), &projection, lines)
    }
}
