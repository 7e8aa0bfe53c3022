//! A font and its glyphs as text and as JSON.

use std::fmt::Write;

use loftsman::font::{Font, FontError, FontFile, Glyph, GlyphId, Landmarks};
use loftsman::kurbo::{Point, Vec2};
use loftsman::{Joint, JointTolerance, Segment, Subpath};
use serde_json::{Value, json};

use super::structure;
use crate::messages::{counted, printable, short};

const ACCURACY: f64 = 1e-6;

/// A glyph that was asked for, with its place in the text and its advance there.
pub struct Wanted {
    pub id: GlyphId,
    pub position: Vec2,
    pub advance: Option<f64>,
}

pub fn describe(font: &Font<'_>, file: &FontFile) -> String {
    let glyphs = counted(font.glyph_count() as usize, "glyph");
    let characters = counted(font.characters().len(), "character");
    let mut lines = vec![format!(
        "{}: {glyphs}, {characters}, {} units per em",
        font.name(),
        font.metrics().units_per_em
    )];
    lines.extend(font.axes().iter().map(|axis| {
        format!(
            "  axis {}: {} to {}, default {}",
            axis.tag, axis.min, axis.max, axis.default
        )
    }));
    for master in font.source_masters() {
        lines.push(format!(
            "  master {}: {}",
            master.name,
            structure::place(&master.location)
        ));
    }
    lines.extend(
        font.instances()
            .iter()
            .map(|instance| format!("  instance {}: {}", instance.name, instance.location)),
    );
    for index in (0..file.font_count().min(100)).filter(|_| file.font_count() > 1) {
        lines.extend(
            file.font(index)
                .ok()
                .map(|font| format!("  --index {index}: {}", font.name())),
        );
    }
    lines.push("Choose glyphs by text, --unicode, --name, --id or --all.".into());
    lines.iter().map(|line| printable(line) + "\n").collect()
}

/// Rounding to the font's grid leaves even a smooth joint off by a little.
fn tolerance() -> JointTolerance {
    let mut tolerance = JointTolerance::default();
    (tolerance.angle, tolerance.relative) = (1_f64.to_radians(), 0.02);
    tolerance
}

fn kind(segment: &Segment) -> &'static str {
    ["line", "quadratic", "cubic"][segment.handles().len()]
}

fn direction(contour: &Subpath<'_>) -> &'static str {
    if contour.signed_area() < 0.0 {
        "clockwise"
    } else {
        "anticlockwise"
    }
}

fn points(segment: &Segment) -> impl Iterator<Item = Point> {
    [segment.start()]
        .into_iter()
        .chain(segment.handles().iter().copied())
        .chain([segment.end()])
}

pub fn table(font: &Font<'_>, wanted: &Wanted, glyph: &Result<Glyph, FontError>) -> String {
    let head = format!(
        "{} (id {})",
        printable(&font.glyph_name(wanted.id)),
        wanted.id
    );
    let Glyph {
        outline, advance, ..
    } = match glyph {
        Ok(glyph) => glyph,
        Err(error) => return format!("{head}: {error}\n"),
    };
    let Some(bounds) = outline.bounds() else {
        return format!("{head}: advance {advance}, empty\n");
    };
    let place = |point: Point| format!("{},{}", short(point.x), short(point.y));
    let marks = Landmarks::of(outline);
    let mut text = format!(
        "{head}: advance {}, bounds {} to {}, area {}, length {}\n  {}, {}; points: {} on the curve, {} off it, {} implied\n",
        short(*advance),
        place(bounds.origin()),
        place(Point::new(bounds.x1, bounds.y1)),
        short(outline.signed_area().abs()),
        short(outline.length(ACCURACY)),
        counted(outline.subpaths().count(), "contour"),
        counted(outline.segments().count(), "segment"),
        marks.on_curve.len(),
        marks.off_curve.len(),
        marks.implied.len(),
    );
    for (number, contour) in outline.subpaths().enumerate() {
        let area = short(contour.signed_area().abs());
        let length = short(contour.length(ACCURACY));
        let _ = writeln!(
            text,
            "  contour {number}: {}, area {area}, length {length}\n      #  kind       joint at its end  points",
            direction(&contour)
        );
        for (index, (segment, joint)) in contour.segments().zip(contour.joints()).enumerate() {
            let class = joint.continuity(&tolerance());
            let turn = joint.angle.to_degrees();
            let _ = writeln!(
                text,
                "    {index:>3}  {:<9}  {class} {turn:>6.1}°        {}",
                kind(&segment),
                points(&segment).map(place).collect::<Vec<_>>().join("  ")
            );
        }
    }
    text
}

pub fn json(
    font: &Font<'_>,
    wanted: &Wanted,
    glyph: &Result<Glyph, FontError>,
    details: bool,
) -> String {
    let id = wanted.id;
    let name = Value::from(font.glyph_name(wanted.id));
    let advance = wanted.advance.unwrap_or_else(|| font.advance(wanted.id));
    let mut text = format!(
        r#"{{"id":{id},"name":{name},"advance":{advance},"x":{},"y":{},"#,
        wanted.position.x, wanted.position.y
    );
    let _ = match glyph {
        Err(error) => write!(
            text,
            r#""path":"","bounds":null,"error":{}"#,
            Value::from(error.to_string())
        ),
        Ok(Glyph { outline, .. }) => {
            let bounds = json!(
                outline
                    .bounds()
                    .map(|rect| [rect.x0, rect.y0, rect.x1, rect.y1])
            );
            write!(text, r#""path":"{outline}","bounds":{bounds}"#)
        }
    };
    if let (Ok(glyph), true) = (glyph, details) {
        let segment = |(segment, joint): (Segment, Joint)| {
            let points = Value::from_iter(points(&segment).map(|point| [point.x, point.y]));
            json!({ "kind": kind(&segment), "points": points, "continuity": joint.continuity(&tolerance()).to_string(), "angle": joint.angle.to_degrees() })
        };
        let contour = |contour: Subpath<'_>| {
            let segments = Value::from_iter(contour.segments().zip(contour.joints()).map(segment));
            json!({ "direction": direction(&contour), "area": contour.signed_area(), "length": contour.length(ACCURACY), "segments": segments })
        };
        let _ = write!(
            text,
            r#","contours":{},{}"#,
            Value::from_iter(glyph.outline.subpaths().map(contour)),
            structure::fields(font, id),
        );
    }
    text + "}"
}
