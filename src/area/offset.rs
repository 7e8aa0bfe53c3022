//! Offsets areas: welds the area, draws one side of each contour as a stroke would, and welds those
//! sides. See `docs/areas.md`, "Why strokes and offsets keep it".

use super::arrangement::Sources;
use super::budget::{check_tolerance, finest, magnitude};
use super::overlay::{Orientation, gather, overlay};
use super::stroke::side::{EvoluteRun, SideBuilder};
use super::stroke::stroker::{check_corners, side_settings};
use super::{AreaError, Corners};
use crate::{FillRule, Outline};

/// The fractions of the tolerance for drawing the sides, and for welding them.
const SIDE_FRACTION: f64 = 0.75;
const WELD_FRACTION: f64 = 0.2;
/// The first weld keeps within this fraction of the tolerance, and within the next of the area's
/// size. It must be so fine because a thin gap that it closes could have grown into a wide one.
const BOUNDARY_FRACTION: f64 = 0.04;
const BOUNDARY_BY_SIZE: f64 = 1e-9;
/// The fraction of the size to fall back on if that weld fails, as it does where very many edges
/// nearly coincide.
const COARSE_BOUNDARY_BY_SIZE: f64 = 1e-6;

impl Outline {
    /// Returns what the outline fills by `rule`, grown by `distance`, or shrunk if that is
    /// negative. Open subpaths are filled as if closed.
    ///
    /// A point is filled wrongly only if it lies within the tolerance of the true edge. Parts merge
    /// and vanish as they must, and the contours are as [`combine`](Self::combine) gives them.
    /// Lines and circular arcs are offset exactly. A gap or a hair of under about a billionth of
    /// the area's size may count as none.
    ///
    /// ```
    /// use loftsman::{FillRule, Outline, kurbo::Join};
    ///
    /// let square: Outline = "M0 0H4V4H0Z".parse()?;
    /// assert_eq!(square.offset(1.0, Join::Miter, FillRule::NonZero, 0.01)?.signed_area(), 36.0);
    /// assert!(square.offset(-2.5, Join::Round, FillRule::NonZero, 0.01)?.is_empty());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a number is not finite, or the tolerance is too fine for the coordinates.
    #[doc(alias = "buffer")]
    pub fn offset(
        &self,
        distance: f64,
        corners: impl Into<Corners>,
        rule: FillRule,
        tolerance: f64,
    ) -> Result<Self, AreaError> {
        let corners = corners.into();
        AreaError::require(distance.is_finite(), "distance", "finite")?;
        check_corners(corners)?;
        let magnitude = 2.0 * (magnitude(&Vec::from_iter(self.segments()))? + 2.0 * distance.abs());
        check_tolerance(tolerance, magnitude / BOUNDARY_FRACTION)?;
        let size = self
            .control_bounds()
            .map_or(0.0, |bounds| bounds.size().max_side());
        if distance == 0.0 {
            return self.weld(rule, tolerance);
        }
        // Sides are always drawn on the right, so the contours are oriented to have the outside
        // there for growing, and the inside for shrinking. A side winds as its contour does, plus
        // one for each normal that sweeps over a point.
        let grows = distance > 0.0;
        let orientation = if grows {
            Orientation::Positive
        } else {
            Orientation::Negative
        };
        let boundary = |fraction: f64| {
            self.islands_in(
                orientation,
                rule,
                (tolerance * BOUNDARY_FRACTION)
                    .min(size * fraction)
                    .max(finest(magnitude)),
            )
        };
        let boundary =
            gather(boundary(BOUNDARY_BY_SIZE).or_else(|_| boundary(COARSE_BOUNDARY_BY_SIZE))?);
        let settings = side_settings(
            distance.abs(),
            corners,
            tolerance * SIDE_FRACTION,
            magnitude,
        );
        let mut sides = Self::new();
        let mut evolute = EvoluteRun::default();
        boundary.subpaths().for_each(|contour| {
            SideBuilder::around(settings, &mut sides, &mut evolute, contour.segments())
        });
        let mut sources = Sources::default();
        sources.add(&sides, 0);
        let is_filled = |[winding, _]: [i32; 2]| if grows { winding > 0 } else { winding < 0 };
        overlay(
            &sources,
            &is_filled,
            Orientation::of(self),
            tolerance * WELD_FRACTION,
        )
        .map(gather)
    }
}
