//! Finds the tile of a pattern, and its mean colour.

use kurbo::{Affine, Point, Rect, Size, Vec2};

use super::lengths::{Axis, Templates};
use super::viewport::Viewport;
use crate::Curve;
use crate::drawing::{Color, Paint, Shape};

/// A tile is sampled at the square of this many points.
const SAMPLES: u32 = 24;
/// A tile with more shapes than this is judged by its topmost ones.
const MAX_SHAPES: usize = 200;

/// Returns one tile in the coordinates of the pattern's content, and the map from those to the user
/// units of a shape with these `bounds`. Returns `None` if the tile has no area or the map has no
/// inverse.
pub(super) fn tile(pattern: &mut Templates<'_, '_>, bounds: Rect) -> Option<(Rect, Affine)> {
    let units = pattern.choose_units("patternUnits", bounds);
    // The size is kept apart from the corner, which may be so far out that it would round the size.
    let mut length = |name, axis| pattern.length(name, axis, 0.0);
    let corner = units * Point::new(length("x", Axis::X), length("y", Axis::Y));
    let size = Size::new(length("width", Axis::X), length("height", Axis::Y)).max(Size::ZERO);
    let area = units
        .with_translation(Vec2::ZERO)
        .transform_rect_bbox(size.to_rect());
    let content = if pattern.text("viewBox").is_some() {
        Viewport::new(&mut pattern.holder_of("viewBox"), area).transform
    } else {
        pattern
            .content_units("patternContentUnits", bounds)
            .with_translation(Vec2::ZERO)
    };
    let transform =
        pattern.transform("patternTransform") * Affine::translate(corner.to_vec2()) * content;
    let tile = content.inverse().transform_rect_bbox(area);
    (tile.area() > 0.0 && tile.is_finite() && transform.inverse().is_finite())
        .then_some((tile, transform))
}

/// Estimates a tile's mean paint, by sampling the topmost shape at the points of a golden-ratio
/// lattice.
pub(super) fn mean(tile: Rect, shapes: &[Shape]) -> Paint {
    let curves: Vec<_> = shapes
        .iter()
        .rev()
        .take(MAX_SHAPES)
        .map(|shape| (shape, shape.outline.to_curve()))
        .collect();
    let mut sum = [0.0; 3];
    let mut weight = 0.0;
    for index in (0..SAMPLES * SAMPLES).map(f64::from) {
        // The golden ratio keeps the samples from lining up with stripes.
        let fractions = (
            (index + 0.5) / f64::from(SAMPLES * SAMPLES),
            (index * 0.618_033_988_75).fract(),
        );
        let point = Point::new(
            tile.x0 + fractions.0 * tile.width(),
            tile.y0 + fractions.1 * tile.height(),
        );
        let topmost = curves.iter().find_map(|(shape, curve)| {
            let at = shape.transform.inverse() * point;
            let stroke = shape.style.stroke.as_ref().filter(|stroke| {
                curve
                    .as_ref()
                    .is_some_and(|curve| curve.nearest(at).distance <= stroke.width / 2.0)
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
        is_blended: false,
    }
}
