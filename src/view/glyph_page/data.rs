//! Encodes a font and its glyphs as JSON for the page's script. `model.js` declares the types.
//!
//! Rows of numbers are strings, which the script parses only for the glyphs that it shows.

use std::fmt::Write;

use kurbo::Point;
use serde_json::{Value, json};

use crate::font::design::{Blend, Region};
use crate::font::{
    Change, Finding, Font, FontError, GlyphId, GlyphPoints, Location, Master, NodeKind,
};

/// Formats numbers to at most `decimals` places, with spaces between them.
fn number_row(values: &[f64], decimals: i32) -> String {
    let scale = 10_f64.powi(decimals);
    let mut text = String::with_capacity(4 * values.len());
    for &value in values {
        // Most are whole, and those are much quicker to write as integers.
        let whole = value as i64;
        let _ = match whole as f64 == value {
            true => write!(text, "{whole} "),
            // Adding zero turns -0 into 0.
            false => write!(text, "{} ", (value * scale).round() / scale + 0.0),
        };
    }
    text.pop();
    text
}

fn rounded_point(point: Point) -> Value {
    json!([point.x, point.y].map(|value| (value * 100.0).round() / 100.0))
}

fn location(location: &Location) -> Value {
    Value::from_iter(location.0.iter().cloned())
}

/// Encodes the first `length` values of each variation delta, with its region. A region is listed
/// as a tent function for each axis on which it depends.
fn deltas(blend: &Blend, length: usize, decimals: i32) -> Value {
    let delta = |(Region(tents), values): &(Region, Vec<f64>)| {
        let sloping = tents
            .iter()
            .enumerate()
            .filter(|(_, tent)| tent.peak != 0.0);
        let tents = sloping.map(|(axis, tent)| json!([axis, tent.start, tent.peak, tent.end]));
        json!([
            Value::from_iter(tents),
            number_row(&values[..length], decimals)
        ])
    };
    blend.deltas.iter().map(delta).collect()
}

/// Encodes what all glyphs have in common: the name, the metrics, the design space and the
/// instances.
pub(super) fn font_header(font: &Font<'_>) -> Value {
    let metrics = font.metrics();
    let space = font.space();
    let axes = space.axes.iter().zip(&space.maps).map(|(axis, map)| {
        json!({ "tag": axis.tag, "min": axis.min, "default": axis.default, "max": axis.max, "map": map })
    });
    let warp = space.warp.as_ref().map(|warp| {
        json!({ "values": number_row(&warp.default, 9), "deltas": deltas(warp, warp.default.len(), 9) })
    });
    let instances = [font.instances(), font.source_masters()].concat();
    let instances = instances
        .iter()
        .map(|instance| json!([instance.name, location(&instance.location)]));
    json!({
        "name": font.name(),
        "em": metrics.units_per_em,
        "heights": {
            "baseline": 0,
            "x-height": metrics.x_height,
            "cap height": metrics.cap_height,
            "ascender": metrics.ascender,
            "descender": metrics.descender,
        },
        "space": { "axes": Value::from_iter(axes), "warp": warp, "isCompiled": !font.is_source() },
        "instances": Value::from_iter(instances),
        "location": location(&space.location(&font.coords)),
    })
}

/// Counts a glyph's values for its advance and its points. Those of its components' transforms
/// follow them, and the page doesn't need those.
fn outline_value_count(points: &GlyphPoints) -> usize {
    1 + 2 * points
        .contours
        .iter()
        .map(|contour| contour.nodes.len())
        .sum::<usize>()
}

/// Encodes a glyph's points at one location, as the script's `Drawing`.
pub(super) fn drawing(font: &Font<'_>, points: &GlyphPoints) -> Value {
    let mut kinds = String::new();
    for contour in &points.contours {
        kinds.extend(contour.nodes.iter().map(|node| match node.kind {
            NodeKind::OnCurve if node.is_smooth => 's',
            NodeKind::OnCurve => 'o',
            NodeKind::QuadraticHandle => 'q',
            NodeKind::CubicHandle => 'c',
        }));
        kinds.push(if contour.is_closed { 'z' } else { 'e' });
    }
    let mut drawing = json!({ "kinds": kinds, "values": number_row(&points.values()[..outline_value_count(points)], 3) });
    if !points.components.is_empty() {
        let parts = points
            .components
            .iter()
            .map(|part| font.glyph_name(part.glyph));
        drawing["parts"] = parts.collect();
        drawing["owners"] = points
            .contours
            .iter()
            .map(|contour| contour.component)
            .collect();
    }
    drawing
}

/// Encodes a glyph for the whole design space, as the script's `Shape`.
///
/// If the script can't interpolate the glyph, or the glyph can't be read, a `note` says why.
pub(super) fn shape(font: &Font<'_>, id: GlyphId) -> Value {
    let master = |master: &Master| json!({ "name": master.name, "location": location(&master.location), "coords": master.coords });
    let shape = || -> Result<Value, FontError> {
        if font.coords.is_empty() {
            return Ok(drawing(font, &font.points(id)?));
        }
        let glyph = font.variable_glyph(id)?;
        let masters = font.masters_of(id, glyph.as_ref())?;
        let mut shape;
        if let Some(glyph) = &glyph {
            shape = drawing(font, &glyph.default);
            shape["deltas"] = deltas(&glyph.blend, outline_value_count(&glyph.default), 3);
            shape["masters"] = masters.iter().map(master).collect();
        } else if masters.is_empty() {
            shape = drawing(font, &font.points(id)?);
            shape["note"] = "A variable composite, which the sliders don't move.".into();
        } else {
            let with_drawing = |own: &Master| {
                let mut master = master(own);
                master["drawing"] = drawing(font, &own.points);
                master
            };
            shape = drawing(font, &GlyphPoints::default());
            shape["masters"] = masters.iter().map(with_drawing).collect();
            shape["note"] = "Its masters don't match, so the nearest one is shown.".into();
        }
        Ok(shape)
    };
    shape().unwrap_or_else(|error| {
        let mut shape = drawing(font, &GlyphPoints::default());
        shape["note"] = error.to_string().into();
        shape
    })
}

pub(super) fn finding(finding: &Finding, place: &Location) -> Value {
    json!({
        "rule": finding.rule.name(),
        "severity": finding.severity().to_string(),
        "visibility": finding.visibility,
        "contour": finding.contour,
        "at": rounded_point(finding.position),
        "message": finding.message,
        "mend": finding.mend,
        "location": location(place),
    })
}

pub(super) fn change(change: &Change) -> Value {
    json!({
        "kind": change.kind.name(),
        "distance": change.distance,
        "advance": change.advance,
        "between": change.between.map(|points| points.map(rounded_point)),
        "location": location(&change.location),
    })
}
