//! Judges whether a mask can be replaced by a region with a sharp edge, and applies the filters in
//! it that we understand. See `docs/picture.md`, "Masks and patterns".

use std::sync::Arc;

use roxmltree::Node;

use crate::drawing::{ClipKind, Color, Paint, Pattern, Shape, Style};
use crate::input::xml::{attribute, svg_name};

/// How faithfully a region with a sharp edge represents a mask, from the best to the worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fidelity {
    /// Each paint shows or hides fully, so the region is the mask.
    Hard,
    /// Some paint shows partly, and the region is where the mask shows at least half.
    Soft,
    /// The mask has images, or filters that may change its shape.
    Unknown,
}

/// Judges a mask by the paint of its shapes. A level within 2% of none or of full counts as hard,
/// since editors don't always write pure black and white.
pub(super) fn fidelity(shapes: &[Shape], kind: ClipKind) -> Fidelity {
    let is_whole = |level: f64| !(0.02..0.98).contains(&level);
    let is_hard = |paint: Paint| {
        !paint.is_mean && is_whole(paint.opacity) && is_whole(kind.level(paint.color))
    };
    let of_shape = |shape: &Shape| {
        let style = &shape.style;
        let paints = [
            (style.fill.map(|fill| fill.paint), &style.fill_pattern),
            (
                style.stroke.as_ref().map(|stroke| stroke.paint),
                &style.stroke_pattern,
            ),
        ];
        let of_paint = |(paint, pattern): (Option<Paint>, &Option<Arc<Pattern>>)| match pattern {
            Some(pattern) if is_whole(pattern.opacity) => fidelity(&pattern.shapes, kind),
            None if paint.is_none_or(is_hard) => Fidelity::Hard,
            _ => Fidelity::Soft,
        };
        paints.map(of_paint)
    };
    shapes
        .iter()
        .flat_map(of_shape)
        .max()
        .unwrap_or(Fidelity::Hard)
}

/// Applies a `filter` element to shapes in a mask, and returns how faithful the result is.
///
/// A colour matrix is applied to their paint; Cairo writes one to turn alpha into luminance. A blur
/// is ignored but makes the mask soft, since it leaves the half level of a straight edge where it
/// was. Any other primitive gives [`Fidelity::Unknown`].
pub(super) fn apply_filter(filter: Node<'_, '_>, shapes: &mut [Shape]) -> Fidelity {
    const MAX_STEPS: usize = 8;
    let step = |step: Node<'_, '_>| match (svg_name(step)?, color_matrix(step)) {
        ("feGaussianBlur", _) => Some(Fidelity::Soft),
        ("feColorMatrix", Some(matrix)) => {
            for style in shapes
                .iter_mut()
                .map(|shape| Arc::make_mut(&mut shape.style))
            {
                paints(style).for_each(|paint| recolor(paint, &matrix));
            }
            Some(Fidelity::Hard)
        }
        (name, _) => name.starts_with("fe").then_some(Fidelity::Unknown),
    };
    if filter
        .children()
        .filter(Node::is_element)
        .nth(MAX_STEPS)
        .is_some()
    {
        return Fidelity::Unknown;
    }
    filter
        .children()
        .filter_map(step)
        .max()
        .unwrap_or(Fidelity::Unknown)
}

/// Makes a style slightly translucent, so that it hides nothing behind it. This is for shapes under
/// a mask that is not hard, which may not be opaque in the picture.
pub(super) fn make_translucent(style: &mut Style) {
    const NEARLY_OPAQUE: f64 = 0.99;
    paints(style).for_each(|paint| paint.opacity *= NEARLY_OPAQUE);
    for pattern in style
        .fill_pattern
        .iter_mut()
        .chain(&mut style.stroke_pattern)
    {
        Arc::make_mut(pattern).opacity *= NEARLY_OPAQUE;
    }
}

/// The paint of a style's fill and of its stroke.
pub(super) fn paints(style: &mut Style) -> impl Iterator<Item = &mut Paint> {
    let fill = style.fill.iter_mut().map(|fill| &mut fill.paint);
    fill.chain(style.stroke.iter_mut().map(|stroke| &mut stroke.paint))
}

/// Reads the 4 × 5 matrix of an `feColorMatrix`, whose rows give red, green, blue and alpha.
/// Returns `None` for other types, and for a matrix that adds a constant to alpha, which would
/// paint outside the shapes.
fn color_matrix(step: Node<'_, '_>) -> Option<[f64; 20]> {
    let numbers = svgtypes::NumberListParser::from(attribute(step, "values")?).take(21);
    let matrix: [f64; 20] = numbers
        .collect::<Result<Vec<_>, _>>()
        .ok()?
        .try_into()
        .ok()?;
    (matrix[19] <= 0.0 && attribute(step, "type").is_none_or(|kind| kind == "matrix"))
        .then_some(matrix)
}

fn recolor(paint: &mut Paint, matrix: &[f64; 20]) {
    let [red, green, blue] = [paint.color.red, paint.color.green, paint.color.blue]
        .map(|channel| f64::from(channel) / 255.0);
    let before = [red, green, blue, paint.opacity, 1.0];
    let after = |row: usize| {
        matrix[5 * row..]
            .iter()
            .zip(before)
            .map(|(factor, value)| factor * value)
            .sum::<f64>()
            .clamp(0.0, 1.0)
    };
    let [red, green, blue] = [0, 1, 2].map(|row| (255.0 * after(row)).round() as u8);
    paint.color = Color::new(red, green, blue);
    paint.opacity = after(3);
}
