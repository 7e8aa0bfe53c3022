//! Grows and shrinks areas.

use kurbo::{Join, Rect};

use super::cascade::swept_area;
use super::contour::Contour;
use super::cusps::Cusps;
use super::limits::{BOUNDARY_FRACTION, SIDE_FRACTION, WELD_FRACTION, checked_magnitude};
use super::raw::RawOffset;
use super::steps::without_steps;
use crate::area::budget::{ErrorBudget, finest};
use crate::area::overlay::{overlay, overlay_within};
use crate::area::restore::{Borders, Orientation};
use crate::area::sources::Sources;
use crate::area::stroke::stroker::side_settings;
use crate::area::{AreaError, Corners};
use crate::curve::point::widened;
use crate::{FillRule, Outline, Segment, Subpath};

/// The weld of the input keeps within this fraction of the area's size. It must be so fine because
/// a thin gap that it closes could have grown into a wide one.
const BOUNDARY_BY_SIZE: f64 = 1e-9;
/// The fraction to fall back on if that weld fails, as it does where very many edges nearly
/// coincide.
const COARSE_BOUNDARY_BY_SIZE: f64 = 1e-6;
/// With miters and bevels, a step of up to this fraction of the tolerance makes no corner. The
/// sides give up three times as much: for a moved end, its turned normal and a retracted handle.
const STEP_FRACTION: f64 = 1.0 / 16.0;
/// A raw offset is welded at once if that takes at most so many cuts for each of its segments, and
/// so many more. Beyond that a cascaded union is quicker.
const CUTS_PER_SEGMENT: usize = 48;
const SPARE_CUTS: usize = 20_000;

impl Outline {
    /// Returns what the outline fills by `rule`, grown by `distance`, or shrunk if that is
    /// negative. Open subpaths are filled as if closed.
    ///
    /// The result lies between the true offsets by a tolerance less and more. Parts merge
    /// and vanish as they must, and the contours are as [`combine`](Self::combine) gives them.
    /// Lines and circular arcs are offset exactly. A gap or a hair of under about a billionth of
    /// the area's size may count as none. With miters and bevels, a step of under a sixteenth of
    /// the tolerance makes no corner of its own.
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
        let magnitude = checked_magnitude(self, distance, corners, tolerance)?;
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
        let size = rough_size(self);
        let welded = |fraction: f64| {
            let fine = (tolerance * BOUNDARY_FRACTION)
                .min(size * fraction)
                .max(finest(magnitude));
            Ok::<_, AreaError>((self.weld_in(orientation, rule, fine)?, fine))
        };
        let (boundary, fine) =
            welded(BOUNDARY_BY_SIZE).or_else(|_| welded(COARSE_BOUNDARY_BY_SIZE))?;

        let radius = distance.abs();
        let is_round = corners.join == Join::Round;
        let step = if is_round {
            0.0
        } else {
            tolerance * STEP_FRACTION
        };
        let error = tolerance * SIDE_FRACTION - 3.0 * step;
        let settings = side_settings(radius, corners, error, magnitude);
        let tolerance = tolerance * WELD_FRACTION;
        let cusps = Cusps::new(&boundary, fine, step, grows, corners);
        let prepare = |contour: Subpath<'_>| {
            let mut segments = Vec::from_iter(contour.segments());
            if !is_round {
                segments = without_steps(segments, step, radius);
            }
            Contour::new(segments, settings, ErrorBudget::of(tolerance).snap, &cusps)
        };
        let kept = Vec::from_iter(
            (boundary.subpaths()).filter(|&contour| !(is_round && vanishes(contour, radius))),
        );
        let mut raw = RawOffset::new(settings, 2 * boundary.elements().len());
        kept.iter()
            .for_each(|&contour| prepare(contour).draw(&mut raw));
        let raw = raw.into_sources();
        let is_filled = |winding: i32| if grows { winding > 0 } else { winding < 0 };
        let orientation = Orientation::of(self);
        let max_cuts = CUTS_PER_SEGMENT * raw.len() + SPARE_CUTS;
        let is_raw_filled = |[winding, _]: [i32; 2]| is_filled(winding);
        match overlay_within(max_cuts, &raw, &is_raw_filled, orientation, tolerance) {
            Err(AreaError::TooIntricate { .. }) => drop(raw),
            outcome => return outcome.map(|borders| finish(borders, tolerance)),
        }

        // The levels of the cascade together take half of the weld's tolerance.
        let per_level = fine.min(tolerance / 128.0).max(finest(magnitude));
        let swept = swept_area(kept.iter().copied().map(prepare), settings, per_level)?;
        let mut sources = Sources::default();
        kept.iter()
            .for_each(|&contour| sources.add_contour(contour.segments(), 0));
        sources.add(&swept, 1);
        let is_filled = |[area, swept]: [i32; 2]| is_filled(area + swept);
        overlay(&sources, &is_filled, orientation, tolerance / 2.0)
            .map(|borders| finish(borders, tolerance))
    }
}

/// Whether a contour has its inside on its right, and is so narrow that all of that is within
/// `radius` of it. Such a hole closes, and such an island is lost.
fn vanishes(contour: Subpath<'_>, radius: f64) -> bool {
    let is_narrow = |bounds: Rect| bounds.size().min_side() <= 2.0 * radius;
    // The vertices rule out most contours, and sooner than the curves would.
    let start = Rect::from_points(contour.start(), contour.start());
    let ends = contour.segments().map(|segment| segment.end());
    is_narrow(ends.fold(start, widened))
        && contour.signed_area() < 0.0
        && is_narrow(contour.bounds())
}

/// The longer side of an outline's bounds, within a small factor. Arcs are not measured exactly,
/// which would take as long as a weld.
fn rough_size(outline: &Outline) -> f64 {
    let mut bounds = None::<Rect>;
    let mut arc_size: f64 = 0.0;
    for segment in outline.segments() {
        let start = segment.start();
        let ends = widened(bounds.unwrap_or(Rect::from_points(start, start)), start);
        let ends = widened(ends, segment.end());
        bounds = Some(segment.handles().iter().copied().fold(ends, widened));
        if let Segment::Arc(arc) = segment {
            arc_size = arc_size.max(arc.semi_diameters()[1].length() * arc.sweep().min(2.0));
        }
    }
    bounds.map_or(0.0, |bounds| bounds.size().max_side().max(arc_size))
}

/// Makes the outline of a weld within `tolerance`.
///
/// That weld moves edges by up to half of it, and so may part two that overlap by a hair, deep inside
/// the swept area. The slivers between them are dropped, which takes the other half.
fn finish(borders: Borders<'_>, tolerance: f64) -> Outline {
    borders.with_sliver(tolerance).into_outline()
}
