//! The boundaries and the insets of polygons.

use crate::area::budget::finest;
use crate::drawing::FillRule;
use crate::plot::PlotError;
use crate::{AreaError, Flattener, Outline, Polylines, kurbo::Join};

/// Lines and arcs are offset exactly, so each inset is welded this many times more finely than the
/// tolerance. Half the tolerance then lasts for a thousand insets, each made from the one before.
const INSET_FINENESS: f64 = 2048.0;
/// The least tolerance of a weld or an inset, as a multiple of the finest for its coordinates. An
/// offset needs a hundred times that, and more as its distance grows.
const MIN_TOLERANCE: f64 = 512.0;

/// Welds polygons as finely as their coordinates allow, and returns that tolerance too.
fn welded(contours: &Polylines, rule: FillRule) -> Result<(Outline, f64), PlotError> {
    let mut outline = Outline::new();
    for contour in contours.iter() {
        outline.extend_from(&Outline::polyline(contour.points().iter().copied(), true));
    }
    let sizes = contours
        .points()
        .iter()
        .map(|point| point.x.abs() + point.y.abs());
    let tolerance = MIN_TOLERANCE * finest(sizes.fold(0.0, f64::max));
    let area = outline.weld(rule, tolerance).map_err(|error| match error {
        AreaError::OutOfRange { .. } => AreaError::NotFinite,
        _ => error,
    });
    Ok((
        area.map_err(|error| PlotError::of_area(error, &outline, 1.0))?,
        tolerance,
    ))
}

fn flattened(area: &Outline, tolerance: f64) -> Result<Polylines, PlotError> {
    let mut lines = Polylines::new();
    Flattener::new(tolerance)?.flatten(area, &mut lines)?;
    Ok(lines)
}

/// The closed boundary of what `contours` fill, with no edge inside it.
///
/// # Errors
///
/// If a coordinate is not finite or is too large.
pub fn boundary(contours: &Polylines, rule: FillRule) -> Result<Polylines, PlotError> {
    let (area, tolerance) = welded(contours, rule)?;
    flattened(&area, tolerance)
}

/// Like [`try_insets`], but a ring that can't be made ends the iterator, and nothing tells the caller
/// so.
#[deprecated(note = "this hides a failure; use `try_insets`")]
pub fn insets(
    contours: &Polylines,
    rule: FillRule,
    depths: impl Iterator<Item = f64>,
    tolerance: f64,
) -> Result<impl Iterator<Item = Polylines>, PlotError> {
    Ok(try_insets(contours, rule, depths, tolerance)?.map_while(Result::ok))
}

/// Offsets what `contours` fill inwards by each of the rising `depths`, and yields the boundaries
/// within `tolerance`. The iterator ends at the first depth at which nothing is left.
///
/// Each boundary is made from the one before it, which has fewer edges than the first.
///
/// # Errors
///
/// If a coordinate is not finite or is too large. A ring is an error if the tolerance is not above
/// zero, or if it passes a limit.
pub fn try_insets(
    contours: &Polylines,
    rule: FillRule,
    depths: impl Iterator<Item = f64>,
    tolerance: f64,
) -> Result<impl Iterator<Item = Result<Polylines, PlotError>>, PlotError> {
    let (mut area, finest) = welded(contours, rule)?;
    let size = area
        .control_bounds()
        .map_or(0.0, |bounds| bounds.size().min_side());
    let mut reached = 0.0;
    let inset = move |depth: f64| {
        if depth >= size {
            area.clear();
        } else if depth > reached {
            let fine = (tolerance / INSET_FINENESS).max(finest);
            area = (area.offset(reached - depth, Join::Round, FillRule::NonZero, fine))
                .map_err(|error| PlotError::of_area(error, &area, 1.0))?;
            reached = depth;
        }
        flattened(&area, tolerance / 2.0)
    };
    Ok(depths
        .map(inset)
        .take_while(|ring| !ring.as_ref().is_ok_and(Polylines::is_empty)))
}
