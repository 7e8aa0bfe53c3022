//! Unions and insets of polygons, by i_overlay on a 64-bit grid, whose snapping is as fine as `f64`'s rounding.

use i_overlay::core::fill_rule::FillRule as OverlayRule;
use i_overlay::float::simplify::SimplifyShape;
use i_overlay::mesh::float::outline::offset::OutlineOffset;
use i_overlay::mesh::float::style::{LineJoin, OutlineStyle};
use kurbo::Point;

use crate::Polylines;
use crate::drawing::FillRule;

type Shapes = Vec<Vec<Vec<[f64; 2]>>>;

fn shapes(contours: &Polylines, rule: FillRule) -> Shapes {
    let contours: Vec<Vec<_>> = contours
        .iter()
        .map(|contour| contour.points().iter().map(|point| [point.x, point.y]).collect())
        .collect();
    contours.simplify_shape_as::<i64>(if rule == FillRule::EvenOdd {
        OverlayRule::EvenOdd
    } else {
        OverlayRule::NonZero
    })
}

fn polylines(shapes: &Shapes) -> Polylines {
    let mut lines = Polylines::new();
    for contour in shapes.iter().flatten() {
        lines.push(contour.iter().chain(contour.first()).map(|&[x, y]| Point::new(x, y)));
    }
    lines
}

/// The closed boundary of what `contours` fill, with no edge inside it.
pub fn boundary(contours: &Polylines, rule: FillRule) -> Polylines {
    if contours.is_empty() { Polylines::new() } else { polylines(&shapes(contours, rule)) }
}

/// The boundaries, within `tolerance`, of the points that are each of `depths` inside what `contours` fill.
/// They end with the first depth at which nothing is left.
pub fn insets(
    contours: &Polylines,
    rule: FillRule,
    depths: impl Iterator<Item = f64>,
    tolerance: f64,
) -> impl Iterator<Item = Polylines> {
    let whole = if contours.is_empty() { Vec::new() } else { shapes(contours, rule) };
    let inset = move |depth: f64| {
        if depth <= 0.0 || whole.is_empty() {
            return polylines(&whole);
        }
        // A chord over the angle θ strays from its arc by about depth·θ²/8.
        polylines(&whole.outline_as::<i64>(
            &OutlineStyle::new(-depth).line_join(LineJoin::Round((8.0 * tolerance / depth).sqrt().min(1.0))),
        ))
    };
    depths.map(inset).take_while(|ring| !ring.is_empty())
}
