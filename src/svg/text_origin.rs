//! Moves text that lies far out to the origin, since usvg lays it out in `f32`.
//!
//! At a longitude of 51, `f32` has steps of 40 cm on the ground, which would show in a map's labels.

use std::fmt::Write;

use kurbo::{Affine, Point, Vec2};
use roxmltree::Node;
use svgtypes::{LengthListParser, LengthUnit};

use super::lengths::{Attributes, Basis, parse_transform};
use super::shapes;
use crate::Outline;
use crate::drawing::Warnings;
use crate::input::xml::{attribute, svg_name};

/// Within this many ems of the origin, `f32` rounds by less than 10⁻⁴ em.
const NEAR_EMS: f64 = 1024.0;

/// Chooses the point that a `text` is laid out from.
///
/// It is the text's first position, or the start of the `path` that it runs along. It is zero if
/// that point is near the origin, or if the text can't be moved.
pub(super) fn origin(text: Node<'_, '_>, path: Option<&Outline>, font_size: f64) -> Vec2 {
    let first = |name| {
        let mut lists = text.descendants().filter_map(|part| attribute(part, name));
        let first = lists.next().map_or(Some(Vec::new()), numbers)?;
        // Other units are for usvg to resolve, so they can't be moved.
        lists
            .all(|list| numbers(list).is_some())
            .then(|| first.first().copied().unwrap_or(0.0))
    };
    let is_on_path = |part: Node<'_, '_>| {
        part.ancestors()
            .any(|around| svg_name(around) == Some("textPath"))
    };
    let mut letters = text
        .descendants()
        .filter(|part| part.is_text() && part.text().is_some_and(|text| !text.trim().is_empty()));
    let start = match path {
        // A path that is written inline goes to usvg as it is.
        _ if text
            .descendants()
            .any(|part| attribute(part, "path").is_some()) =>
        {
            None
        }
        // Along a path, `x` and `y` are offsets and must stay, so all of the text has to be on one.
        Some(path) => path
            .subpaths()
            .next()
            .filter(|_| letters.all(is_on_path))
            .map(|first| first.start()),
        None => first("x").zip(first("y")).map(Point::from),
    };
    start
        .map(Point::to_vec2)
        .filter(|start| start.is_finite() && start.hypot() > NEAR_EMS * font_size)
        .unwrap_or_default()
}

/// Returns the power of two by which a text's tag is scaled, so that usvg takes the text to be
/// large. usvg places letters on a path only to half a pixel, and drops a text whose size on the
/// page rounds to nothing.
pub(super) fn magnification(font_size: f64) -> f32 {
    const PIXELS_PER_EM: f64 = 65_536.0;
    let exponent = (PIXELS_PER_EM / font_size).log2().ceil() as i32;
    (1_u64 << exponent.clamp(0, 40)) as f32
}

/// Subtracts `origin` from each coordinate of a list.
pub(super) fn moved(list: &str, origin: f64) -> String {
    let mut moved = String::new();
    for number in numbers(list).unwrap_or_default() {
        let _ = write!(moved, "{:e} ", number - origin);
    }
    moved.pop();
    moved
}

/// The outline of a shape that text runs along, under its own transform.
pub(super) fn path(shape: Node<'_, '_>, basis: Basis) -> Option<Outline> {
    let name = svg_name(shape).filter(|&name| shapes::is_shape(name))?;
    let mut attributes = Attributes {
        node: shape,
        basis,
        warnings: &mut Warnings::new(),
    };
    let transform = attribute(shape, "transform").and_then(parse_transform);
    Some(transform.unwrap_or(Affine::IDENTITY) * shapes::outline(name, &mut attributes))
}

/// Parses a list of lengths. Returns `None` unless all are in user units.
fn numbers(list: &str) -> Option<Vec<f64>> {
    LengthListParser::from(list)
        .map(|length| {
            let length = length.ok()?;
            matches!(length.unit, LengthUnit::None | LengthUnit::Px).then_some(length.number)
        })
        .collect()
}
