//! What a glyph is made of: its stored points, its components and its masters.

use loftsman::font::{
    Component, Contour, Font, GlyphId, GlyphPoints, Location, Master, Node, NodeKind,
};
use serde_json::{Value, json};

use crate::messages::{counted, printable, short};

pub fn place(location: &Location) -> String {
    if location.0.is_empty() {
        "the default".into()
    } else {
        location.to_string()
    }
}

/// A static font's only drawing is not worth calling a master.
fn masters(font: &Font<'_>, id: GlyphId) -> Vec<Master> {
    if font.axes().is_empty() {
        Vec::new()
    } else {
        font.masters(id).unwrap_or_default()
    }
}

/// The lines that follow a glyph's table.
pub fn lines(font: &Font<'_>, id: GlyphId) -> String {
    let component = |part: &Component| {
        let [xx, yx, xy, yy, x, y] = part.transform.as_coeffs();
        let scales = [xx, yx, xy, yy].map(|value| (value * 1e4).round() / 1e4);
        let matrix = (scales != [1.0, 0.0, 0.0, 1.0]).then(|| format!(", matrix {scales:?}"));
        format!(
            "component {} at {},{}{}",
            font.glyph_name(part.glyph),
            short(x),
            short(y),
            matrix.unwrap_or_default()
        )
    };
    let master = |master: &Master| {
        let GlyphPoints {
            contours, advance, ..
        } = &master.points;
        let points = counted(
            contours.iter().map(|contour| contour.nodes.len()).sum(),
            "point",
        );
        let contours = counted(contours.len(), "contour");
        format!(
            "master {} at {}: advance {}, {contours}, {points}",
            master.name,
            place(&master.location),
            short(*advance)
        )
    };
    let components = font.points(id).unwrap_or_default().components;
    let masters = masters(font, id);
    let lines = components
        .iter()
        .map(component)
        .chain(masters.iter().map(master));
    lines
        .map(|line| format!("  {}\n", printable(&line)))
        .collect()
}

/// The members `stored`, `components` and `masters` of a glyph's JSON object.
pub fn fields(font: &Font<'_>, id: GlyphId) -> String {
    let node = |node: &Node| {
        let kind = match node.kind {
            NodeKind::OnCurve => "on-curve",
            NodeKind::QuadraticHandle => "quadratic",
            _ => "cubic",
        };
        json!({ "x": node.point.x, "y": node.point.y, "kind": kind, "smooth": node.is_smooth })
    };
    let contour = |contour: &Contour| {
        let points = Value::from_iter(contour.nodes.iter().map(node));
        json!({ "closed": contour.is_closed, "component": contour.component, "points": points })
    };
    let component = |part: &Component| json!({ "id": part.glyph, "name": font.glyph_name(part.glyph), "transform": part.transform.as_coeffs() });
    let master = |master: &Master| {
        json!({
            "name": master.name,
            "location": Value::from_iter(master.location.0.iter().cloned()),
            "advance": master.points.advance,
            "path": master.points.outline().to_string(),
        })
    };
    let points = font.points(id).unwrap_or_default();
    format!(
        r#""stored":{},"components":{},"masters":{}"#,
        Value::from_iter(points.contours.iter().map(contour)),
        Value::from_iter(points.components.iter().map(component)),
        Value::from_iter(masters(font, id).iter().map(master)),
    )
}
