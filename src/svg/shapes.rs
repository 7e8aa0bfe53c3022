//! Builds the exact outlines of SVG's shapes, with the start points and directions that the
//! standard gives them.

use kurbo::{Point, Rect, SvgArc, Vec2};

use super::lengths::{Attributes, Axis};
use crate::drawing::WarningKind;
use crate::input::Limit;
use crate::input::xml::attribute;
use crate::parse_path;
use crate::{EllipticalArc, Outline};

pub(super) fn is_shape(name: &str) -> bool {
    matches!(
        name,
        "path" | "line" | "polyline" | "polygon" | "rect" | "circle" | "ellipse"
    )
}

/// The outline of a shape. It is empty where SVG draws nothing, except that a radius of zero gives
/// a dot.
pub(super) fn outline(name: &str, attributes: &mut Attributes<'_, '_>) -> Outline {
    let mut outline = match name {
        "path" => {
            parse_path(attribute(attributes.node, "d").unwrap_or("")).unwrap_or_else(|error| {
                attributes.warn(WarningKind::BadPathData, || error.to_string());
                error.partial
            })
        }
        "line" => Outline::polyline(
            [attributes.point("x1", "y1"), attributes.point("x2", "y2")],
            false,
        ),
        "polyline" | "polygon" => Outline::polyline(points(attributes), name == "polygon"),
        "rect" => rect(attributes),
        "circle" => {
            let radius = attributes.extent("r", Axis::Diagonal);
            ellipse(attributes.point("cx", "cy"), radius.map(Vec2::splat))
        }
        _ => ellipse(attributes.point("cx", "cy"), radii(attributes)),
    };
    outline.shrink_to_fit();
    outline
}

pub(super) fn rectangle(Rect { x0, y0, x1, y1 }: Rect) -> Outline {
    Outline::polyline(
        [(x0, y0), (x1, y0), (x1, y1), (x0, y1)].map(Point::from),
        true,
    )
}

/// Reads the `points` attribute, up to its first fault.
fn points(attributes: &mut Attributes<'_, '_>) -> Vec<Point> {
    let mut numbers =
        svgtypes::NumberListParser::from(attribute(attributes.node, "points").unwrap_or("").trim());
    let mut points = Vec::new();
    // Reading stops just past the limit on segments. The walk then refuses the shape.
    while let Some(x) = numbers
        .next()
        .filter(|_| points.len() <= Limit::Segments.value())
    {
        let (Ok(x), Some(Ok(y))) = (x, numbers.next()) else {
            attributes.warn(WarningKind::BadPathData, || {
                format!("point {} is not two numbers", points.len() + 1)
            });
            break;
        };
        points.push(Point::new(x, y));
    }
    points
}

/// Reads `rx` and `ry`. If only one is given, it is used for both.
fn radii(attributes: &mut Attributes<'_, '_>) -> Option<Vec2> {
    let x = attributes.extent("rx", Axis::X);
    let y = attributes.extent("ry", Axis::Y);
    Some(Vec2::new(x.or(y)?, y.or(x)?))
}

fn ellipse(center: Point, radii: Option<Vec2>) -> Outline {
    let mut outline = Outline::new();
    match radii {
        Some(Vec2::ZERO) => outline.move_to(center),
        Some(radii) if radii.x > 0.0 && radii.y > 0.0 => {
            outline.arc_to(EllipticalArc::ellipse(center, radii))
        }
        _ => {}
    }
    outline.close();
    outline
}

fn rect(attributes: &mut Attributes<'_, '_>) -> Outline {
    let corner = attributes.point("x", "y");
    let size = (
        attributes.extent("width", Axis::X).unwrap_or(0.0),
        attributes.extent("height", Axis::Y).unwrap_or(0.0),
    );
    if size.0 == 0.0 || size.1 == 0.0 {
        return Outline::new();
    }
    let bounds = Rect::from_origin_size(corner, size);
    let Some(radii) = radii(attributes).filter(|radii| radii.x > 0.0 && radii.y > 0.0) else {
        return rectangle(bounds);
    };
    let radii = Vec2::new(radii.x.min(size.0 / 2.0), radii.y.min(size.1 / 2.0));
    let outer = bounds;
    let inner = bounds.inflate(-radii.x, -radii.y);
    let mut outline = Outline::new();
    outline.move_to(Point::new(inner.x0, outer.y0));
    for (from, to) in [
        ((inner.x1, outer.y0), (outer.x1, inner.y0)),
        ((outer.x1, inner.y1), (inner.x1, outer.y1)),
        ((inner.x0, outer.y1), (outer.x0, inner.y1)),
        ((outer.x0, inner.y0), (inner.x0, outer.y0)),
    ] {
        let (from, to) = (Point::from(from), Point::from(to));
        outline.line_to(from);
        match EllipticalArc::from_svg(&SvgArc {
            from,
            to,
            radii,
            x_rotation: 0.0,
            large_arc: false,
            sweep: true,
        }) {
            Some(arc) => outline.arc_to(arc),
            None => outline.line_to(to),
        }
    }
    outline.close();
    outline
}
