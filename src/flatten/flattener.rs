//! The public entry points: [`Flattener`], and the function [`flatten`].

use fearless_simd::Level;
use kurbo::{Affine, PathEl, Point, Rect};

use super::bound::budget::{Tolerance, check_finite};
use super::element::Step;
use super::path::projection::{Projection, VertexFormat};
use super::path::runs::Workspace;
use super::path::walk::{Callback, Walk};
use super::segment::ellipse::flatten_arc;
use super::settings::Settings;
use super::source::sealed::{ProjectedTarget, Target};
use super::vertices::Vertices;
use super::{FlattenError, Mode, PathSource, Polylines, Vertex};
use crate::{Outline, Segment};

/// Turns curves into polylines within a proven tolerance.
///
/// Every point of a polyline lies within the tolerance of its curve, and every point of the curve
/// within the tolerance of the polyline, rounding included. The ends of segments are kept exactly.
///
/// ```
/// use loftsman::{Flattener, Mode, Polylines, kurbo::BezPath};
///
/// let path = BezPath::from_svg("M0 0C0 40 60 40 60 0")?;
/// let mut flattener = Flattener::new(0.1)?.with_mode(Mode::Tight);
/// let mut lines = Polylines::new();
/// flattener.flatten(&path, &mut lines)?;
/// assert!(lines.line_count() <= 20);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[doc(alias = "linearize", alias = "polygonize")]
pub struct Flattener {
    settings: Settings,
    workspace: Workspace,
    /// The vertices of one segment and their parameters, which `flatten_segment` collects before it
    /// calls its callback.
    points: Vec<Point>,
    parameters: Vec<f64>,
    /// Transformed polylines, before they are converted to the caller's type of vertex.
    f64_lines: Polylines,
}

impl Flattener {
    /// A flattener that stays within `tolerance`, in the units of the paths it is given.
    ///
    /// # Errors
    ///
    /// If the tolerance is not positive and finite.
    pub fn new(tolerance: f64) -> Result<Self, FlattenError> {
        // Where the processor has no SIMD level, our own scalar path is used.
        let level = Some(Level::new()).filter(|level| !level.is_fallback());
        let settings = Settings {
            tolerance: Tolerance::new(tolerance)?,
            mode: Mode::default(),
            level,
        };
        Ok(Self {
            settings,
            workspace: Workspace::default(),
            points: Vec::new(),
            parameters: Vec::new(),
            f64_lines: Polylines::new(),
        })
    }

    /// The same flattener in another mode.
    #[must_use]
    pub fn with_mode(mut self, mode: Mode) -> Self {
        self.settings.mode = mode;
        self
    }

    /// The same flattener on these SIMD instructions, instead of the best that the processor has.
    #[must_use]
    pub fn with_simd(mut self, level: Level) -> Self {
        self.settings.level = Some(level);
        self
    }

    /// The same flattener on its scalar path.
    ///
    /// It keeps the same tolerance and is slower. Its Bézier vertices don't depend on the
    /// processor.
    #[must_use]
    pub fn without_simd(mut self) -> Self {
        self.settings.level = None;
        self
    }

    /// The tolerance.
    pub fn tolerance(&self) -> f64 {
        self.settings.tolerance.value()
    }

    /// Returns the tolerance in the form that computes error budgets.
    pub(super) fn checked_tolerance(&self) -> Tolerance {
        self.settings.tolerance
    }

    /// The mode.
    pub fn mode(&self) -> Mode {
        self.settings.mode
    }

    /// Appends one polyline for each subpath of `path`.
    ///
    /// A closed subpath ends on its first point, and one of no length gives a dot. A `MoveTo` alone
    /// gives nothing. Drawing on after a close begins a new subpath at the old start, and a path
    /// that lacks its first `MoveTo` begins at the first point given.
    ///
    /// # Errors
    ///
    /// If a coordinate is not finite, or the tolerance is too fine for a curve. `lines` is then as
    /// it was.
    #[inline]
    pub fn flatten(
        &mut self,
        path: impl PathSource,
        lines: &mut Polylines,
    ) -> Result<(), FlattenError> {
        let target = Target {
            settings: &self.settings,
            workspace: &mut self.workspace,
        };
        path.append_to(target, lines)
    }

    /// Like [`flatten`](Self::flatten), for the path under `transform`. The tolerance holds after
    /// the transform.
    ///
    /// `lines` may hold `f64` or `f32`. The rounding of the transform and of `f32` is inside the
    /// tolerance.
    ///
    /// ```
    /// use loftsman::{Flattener, Mode, Polylines, kurbo::{Affine, BezPath}};
    ///
    /// let path = BezPath::from_svg("M0 0Q1 2 2 0Z")?;
    /// let mut flattener = Flattener::new(0.25)?.with_mode(Mode::Fast);
    /// let mut pixels = Polylines::new_f32();
    /// flattener.flatten_transformed(&path, Affine::scale(100.0), &mut pixels)?;
    /// assert!(pixels.points().contains(&[200.0, 0.0]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`flatten`](Self::flatten). In `f32`, coordinates must stay within 1.3 million
    /// tolerances of zero.
    pub fn flatten_transformed<V: Vertex>(
        &mut self,
        path: impl PathSource,
        transform: Affine,
        lines: &mut Polylines<V>,
    ) -> Result<(), FlattenError> {
        self.project(path, transform, None, lines)
    }

    /// Like [`flatten_transformed`](Self::flatten_transformed), but keeps the tolerance only inside
    /// `viewport`.
    ///
    /// What lies outside becomes a few lines that stay outside, so a fill looks the same, however
    /// deep the zoom. For a stroke, enlarge the viewport by the furthest that the stroke extends
    /// from its path.
    ///
    /// # Errors
    ///
    /// As for [`flatten_transformed`](Self::flatten_transformed), but `f32` limits only what is
    /// near the viewport.
    #[doc(alias = "cull")]
    pub fn flatten_visible<V: Vertex>(
        &mut self,
        path: impl PathSource,
        transform: Affine,
        viewport: Rect,
        lines: &mut Polylines<V>,
    ) -> Result<(), FlattenError> {
        self.project(path, transform, Some(viewport.abs()), lines)
    }

    /// Flattens the transformed path in `f64`, and appends it to `lines` in their type of vertex.
    fn project<V: Vertex>(
        &mut self,
        path: impl PathSource,
        transform: Affine,
        viewport: Option<Rect>,
        lines: &mut Polylines<V>,
    ) -> Result<(), FlattenError> {
        let projection =
            Projection::new(self.settings, transform, viewport, VertexFormat::of::<V>());
        self.f64_lines.clear();
        let target = ProjectedTarget {
            projection: &projection,
            workspace: &mut self.workspace,
        };
        path.append_projected(target, &mut self.f64_lines)?;
        lines.extend_rounded(&self.f64_lines);
        Ok(())
    }

    /// Calls [`flatten`](Self::flatten) on an outline. Its elliptical arcs are flattened directly,
    /// within the same tolerance.
    ///
    /// # Errors
    ///
    /// As for [`flatten`](Self::flatten).
    pub fn flatten_outline(
        &mut self,
        outline: &Outline,
        lines: &mut Polylines,
    ) -> Result<(), FlattenError> {
        self.flatten(outline, lines)
    }

    /// Calls `vertex` with each vertex after the segment's start, and its `t`. The last is the end,
    /// at 1.
    ///
    /// ```
    /// use loftsman::{EllipticalArc, Flattener, kurbo::{Point, Vec2}};
    ///
    /// let circle = EllipticalArc::ellipse(Point::ZERO, Vec2::new(1.0, 1.0));
    /// let mut parameters = Vec::new();
    /// Flattener::new(0.3)?.flatten_segment(circle, |_point, t| parameters.push(t))?;
    /// assert_eq!(parameters, [0.25, 0.5, 0.75, 1.0]);
    /// # Ok::<(), loftsman::FlattenError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`flatten`](Self::flatten); `vertex` is then never called.
    pub fn flatten_segment(
        &mut self,
        segment: impl Into<Segment>,
        mut vertex: impl FnMut(Point, f64),
    ) -> Result<(), FlattenError> {
        self.parameters.clear();
        let mut out = Vertices::new(&mut self.points, 0);
        out.parameters = Some(&mut self.parameters);
        let tolerance = self.settings.tolerance;
        match segment.into() {
            Segment::Line(line) => {
                check_finite(&[line.p0, line.p1]).map(|()| out.push(line.p1, 1.0))
            }
            Segment::Quadratic(curve) => self.settings.bezier(&curve.points, 0.0, &mut out),
            Segment::Cubic(curve) => self.settings.bezier(&curve.points, 0.0, &mut out),
            Segment::Arc(arc) => flatten_arc(&arc, self.settings, 0.0, &mut out),
        }
        .map_err(|failure| tolerance.error(failure, 0))?;
        self.points
            .iter()
            .zip(&self.parameters)
            .for_each(|(&point, &t)| vertex(point, t));
        Ok(())
    }
}

/// Flattens `path` into `MoveTo`, `LineTo` and `ClosePath` elements, as `kurbo::flatten` does but
/// with a proven tolerance.
///
/// A [`Flattener`] is quicker for many paths, as it reuses its memory.
///
/// ```
/// use loftsman::kurbo::{BezPath, Circle, Shape};
///
/// let mut polygon = BezPath::new();
/// loftsman::flatten(Circle::new((0.0, 0.0), 10.0).path_elements(1e-3), 0.1, |element| polygon.push(element))?;
/// assert!((polygon.perimeter(1e-9) - 62.8).abs() < 0.3);
/// # Ok::<(), loftsman::FlattenError>(())
/// ```
///
/// # Errors
///
/// As for [`Flattener::new`] and [`Flattener::flatten`]. The elements before the fault have then
/// been passed on.
pub fn flatten(
    path: impl PathSource,
    tolerance: f64,
    callback: impl FnMut(PathEl),
) -> Result<(), FlattenError> {
    let settings = Flattener::new(tolerance)?.settings;
    let mut buffer = Vec::new();
    let mut walk = Walk::new(Callback(callback), Vertices::new(&mut buffer, 0));
    let mut steps = path.steps().enumerate();
    while let Some((index, step)) = steps.next() {
        if let Err(failure) = walk.flatten_element(&settings, step.element()) {
            return Err(walk.worst_error(&settings, failure, index, steps.map(|(_, step)| step)));
        }
    }
    Ok(())
}
