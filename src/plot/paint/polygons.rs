//! Unions and insets of polygons, by i_overlay on a 64-bit grid, whose snapping is as fine as
//! `f64`'s rounding.

use i_overlay::core::fill_rule::FillRule as OverlayRule;
use i_overlay::float::simplify::SimplifyShape;
use i_overlay::mesh::float::outline::offset::OutlineOffset;
use i_overlay::mesh::float::style::{LineJoin, OutlineStyle};
use kurbo::Point;

use crate::Polylines;
use crate::curve::point::bounds_of;
use crate::drawing::FillRule;
use crate::plot::PlotError;
use crate::plot::geometry::simplify::simplified;

type Shapes = Vec<Vec<Vec<[f64; 2]>>>;

/// Resolves overlaps, and returns i_overlay's shapes: each an outer contour followed by its holes.
fn shapes(contours: &Polylines, rule: FillRule) -> Result<Shapes, PlotError> {
    // i_overlay panics far beyond this.
    if let Some(far) = contours
        .points()
        .iter()
        .find(|point| !(point.x.abs() < 1e100 && point.y.abs() < 1e100))
    {
        return Err(PlotError::ToleranceTooFine {
            finest: 1e-12 * far.x.abs().max(far.y.abs()),
        });
    }
    if contours.is_empty() {
        return Ok(Vec::new());
    }
    let contours: Vec<Vec<_>> = contours
        .iter()
        .map(|contour| {
            contour
                .points()
                .iter()
                .map(|point| [point.x, point.y])
                .collect()
        })
        .collect();
    Ok(
        contours.simplify_shape_as::<i64>(if rule == FillRule::EvenOdd {
            OverlayRule::EvenOdd
        } else {
            OverlayRule::NonZero
        }),
    )
}

fn polylines(shapes: &Shapes) -> Polylines {
    let mut lines = Polylines::new();
    for contour in shapes.iter().flatten() {
        lines.push(
            contour
                .iter()
                .chain(contour.first())
                .map(|&[x, y]| Point::new(x, y)),
        );
    }
    lines
}

/// The closed boundary of what `contours` fill, with no edge inside it.
pub fn boundary(contours: &Polylines, rule: FillRule) -> Result<Polylines, PlotError> {
    Ok(polylines(&shapes(contours, rule)?))
}

/// Offsets what `contours` fill inwards by each of the rising `depths`, and yields the boundaries.
/// The iterator ends at the first depth at which nothing is left.
///
/// Each boundary is made from the one before it, within `tolerance`, since the time for one deep
/// step is quadratic in the number of edges.
pub fn insets(
    contours: &Polylines,
    rule: FillRule,
    depths: impl Iterator<Item = f64>,
    tolerance: f64,
) -> Result<impl Iterator<Item = Polylines>, PlotError> {
    let mut area = shapes(contours, rule)?;
    let mut reached = 0.0;
    let inset = move |depth: f64| {
        let step = depth - reached;
        // Shrinking a shape past nothing would make all its edges cross.
        area.retain(|shape: &Vec<Vec<[f64; 2]>>| {
            let outside = Vec::from_iter(shape[0].iter().map(|&[x, y]| Point::new(x, y)));
            bounds_of(&outside).is_some_and(|bounds| bounds.size().min_side() > 2.0 * step)
        });
        if step > 0.0 && !area.is_empty() {
            // A chord over the angle θ strays from its arc by about step·θ²/8. That and simplifying
            // take half each.
            let join = LineJoin::Round((4.0 * tolerance / step).sqrt().min(1.0));
            for contour in area.iter_mut().flatten() {
                let points = Vec::from_iter(
                    contour
                        .iter()
                        .chain(contour.first())
                        .map(|&[x, y]| Point::new(x, y)),
                );
                *contour = simplified(&points, tolerance / 2.0)
                    .skip(1)
                    .map(|point| [point.x, point.y])
                    .collect();
            }
            (area, reached) = (
                area.outline_as::<i64>(&OutlineStyle::new(-step).line_join(join)),
                depth,
            );
        }
        polylines(&area)
    };
    Ok(depths.map(inset).take_while(|ring| !ring.is_empty()))
}
