//! The mean colour of a pattern.

use kurbo::{Point, Rect};
use roxmltree::Node;

use super::xml::attribute;
use crate::Curve;
use crate::drawing::{Color, Paint, Shape};

const SAMPLES: u32 = 24;
/// A tile with more shapes than this is judged by its topmost ones.
const MOST_SHAPES: usize = 200;

/// Samples the tile's topmost paint on a lattice. The tile is its view box, else its size in user units, else
/// the bounds of its content.
pub(super) fn mean(node: Option<Node<'_, '_>>, pattern: &usvg::Pattern, shapes: &[Shape]) -> Paint {
    let stated = |name| attribute(node?, name);
    let view = stated("viewBox")
        .and_then(|text| text.parse().ok())
        .map(|view: svgtypes::ViewBox| Rect::from_origin_size((view.x, view.y), (view.w, view.h)));
    let sized = (stated("patternUnits") == Some("userSpaceOnUse"))
        .then(|| Rect::new(0.0, 0.0, pattern.rect().width().into(), pattern.rect().height().into()));
    let tile = view
        .or(sized)
        .or(shapes.iter().filter_map(Shape::bounds).reduce(|a, b| a.union(b)))
        .unwrap_or_default();
    let curves: Vec<_> =
        shapes.iter().rev().take(MOST_SHAPES).map(|shape| (shape, shape.outline.to_curve())).collect();
    let (mut sum, mut weight) = ([0.0; 3], 0.0);
    for index in (0..SAMPLES * SAMPLES).map(f64::from) {
        // The golden ratio keeps the samples from lining up with stripes.
        let shares = ((index + 0.5) / f64::from(SAMPLES * SAMPLES), (index * 0.618_033_988_75).fract());
        let point = Point::new(tile.x0 + shares.0 * tile.width(), tile.y0 + shares.1 * tile.height());
        let topmost = curves.iter().find_map(|(shape, curve)| {
            let at = shape.transform.inverse() * point;
            let stroke = shape.style.stroke.as_ref().filter(|stroke| {
                curve.as_ref().is_some_and(|curve| curve.nearest(at).distance <= stroke.width / 2.0)
            });
            stroke.map(|stroke| stroke.paint).or_else(|| {
                shape
                    .style
                    .fill
                    .filter(|fill| fill.rule.fills(shape.outline.winding(at)))
                    .map(|fill| fill.paint)
            })
        });
        if let Some(Paint { color, opacity, .. }) = topmost {
            sum = [0, 1, 2].map(|channel| {
                sum[channel] + opacity * f64::from([color.red, color.green, color.blue][channel])
            });
            weight += opacity;
        }
    }
    let [red, green, blue] = sum.map(|total| (total / weight).round() as u8);
    Paint {
        color: Color::new(red, green, blue),
        opacity: weight / f64::from(SAMPLES * SAMPLES),
        is_mean: true,
    }
}
