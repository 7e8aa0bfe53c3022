//! Areas grown and shrunk.

use super::arrangement::Sources;
use super::budget::{check_tolerance, finest, magnitude};
use super::overlay::{Orientation, gather, overlay};
use super::stroke::side::{EvoluteRun, SideBuilder};
use super::stroke::stroker::{check_corners, side_settings};
use super::{AreaError, Corners};
use crate::{FillRule, Outline};

/// The shares of the tolerance for the sides, and for welding them.
const SIDE_FRACTION: f64 = 0.75;
const WELD_FRACTION: f64 = 0.2;
/// The most for finding the area's boundary first, as a share of the tolerance and of the area's
/// size. A hair that this closes would have grown into a wide gap.
const BOUNDARY_FRACTION: f64 = 0.04;
const BOUNDARY_BY_SIZE: f64 = 1e-9;
/// The same where very many edges run side by side, too near to tell apart in good time.
const COARSE_BOUNDARY_BY_SIZE: f64 = 1e-6;

impl Outline {
    /// What it fills by `rule`, grown by `distance`, or shrunk if that is negative. Open subpaths
    /// are filled as if closed.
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
        // The right side of each contour is the one to move to. It winds as the contour does, and
        // once more for each rib.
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
