//! The public ways to stroke.

use std::cell::Cell;

use kurbo::Stroke;

use super::Corners;
use super::sink::Polygons;
use super::stroker::{SIDE_FRACTION, StrokeParams, Stroker};
use crate::{AreaError, Flattener, Outline, PathSource, Polylines};

thread_local! {
    /// The buffers that strokes on this thread reuse. They are not kept in a `Flattener`, since
    /// `flatten/` doesn't depend on this folder.
    static STROKER: Cell<Stroker> = Cell::default();
}

impl Outline {
    /// The area that a stroke of this outline covers, with its dashes, joins and caps, to fill by
    /// the non-zero rule.
    ///
    /// A point is filled wrongly only if it lies within the tolerance of the true edge. The
    /// contours may overlap; [`weld`](Self::weld) removes that. The sides of lines and circular
    /// arcs are exact. A subpath of no length gets its caps, and a cusp a round join.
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
        edge.reserve(2 * self.elements().len() + 8);
        let mut stroker = STROKER.take();
        let outcome = stroker.stroke(
            self.elements().iter(),
            StrokeParams {
                style,
                corners,
                tolerance,
            },
            &mut edge,
        );
        STROKER.set(stroker);
        outcome.map(|()| edge)
    }
}

impl Flattener {
    /// Appends closed polygons that fill, by the non-zero rule, what [`Outline::stroke`] does,
    /// within the tolerance.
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
        let mut stroker = STROKER.take();
        let outcome = lines.try_append(|points, ends| {
            let mut polygons = Polygons {
                points,
                ends,
                arc_tolerance: tolerance * SIDE_FRACTION,
            };
            stroker.stroke(
                path.steps(),
                StrokeParams {
                    style,
                    corners,
                    tolerance,
                },
                &mut polygons,
            )
        });
        STROKER.set(stroker);
        outcome
    }
}
