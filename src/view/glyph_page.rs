//! A web page for looking at a font's glyphs and their faults.

use std::collections::HashMap;

use kurbo::Point;
use serde_json::{Value, json};

use super::template::{fill, script_data};
use crate::font::{Finding, Font, Glyph, Landmarks, Location};
use crate::writer::text::escape_xml;

/// One glyph on a [`glyph_page`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PageEntry {
    /// The glyph.
    pub glyph: Glyph,
    /// Where in the design space it was taken.
    pub location: Location,
    /// Its faults there.
    pub findings: Vec<Finding>,
}

impl PageEntry {
    /// An entry from its parts.
    pub fn new(glyph: Glyph, location: Location, findings: Vec<Finding>) -> Self {
        Self {
            glyph,
            location,
            findings,
        }
    }
}

/// One HTML file that needs nothing else: a searchable grid of glyphs, and a view of each with its
/// points and faults.
pub fn glyph_page(font: &Font<'_>, entries: &[PageEntry]) -> String {
    let mut characters: HashMap<_, String> = HashMap::new();
    font.characters()
        .into_iter()
        .for_each(|(character, id)| characters.entry(id).or_default().push(character));
    let pair = |point: &Point| [point.x, point.y].map(|value| (value * 100.0).round() / 100.0);
    let entry = |PageEntry {
                     glyph,
                     location,
                     findings,
                 }: &PageEntry| {
        let marks = Landmarks::of(&glyph.outline);
        let [implied, extrema, inflections] = [marks.implied, marks.extrema, marks.inflections]
            .map(|points| Vec::from_iter(points.iter().map(pair)));
        let finding = |finding: &Finding| json!({ "rule": finding.rule.name(), "severity": finding.severity().to_string(), "at": pair(&finding.position), "message": finding.message });
        let entry = json!({
            "id": glyph.id, "name": font.glyph_name(glyph.id), "text": characters.get(&glyph.id).map_or("", String::as_str),
            "location": location.to_string(), "advance": glyph.advance, "path": format!("{:.2}", glyph.outline),
            "implied": implied, "extrema": extrema, "inflections": inflections, "findings": Value::from_iter(findings.iter().map(finding)),
        });
        entry.to_string()
    };
    let metrics = font.metrics();
    let heights = json!({ "baseline": 0, "x-height": metrics.x_height, "cap height": metrics.cap_height, "ascender": metrics.ascender, "descender": metrics.descender });
    let glyphs = entries.iter().map(entry).collect::<Vec<_>>().join(",\n");
    let data = script_data(&format!(
        r#"{{"em":{},"heights":{heights},"glyphs":[{glyphs}]}}"#,
        metrics.units_per_em
    ));
    let name = escape_xml(&font.name());
    fill(
        include_str!("glyph_page.html"),
        &[
            &name,
            include_str!("glyph_page.css"),
            &name,
            &data,
            include_str!("glyph_page.js"),
        ],
    )
}
