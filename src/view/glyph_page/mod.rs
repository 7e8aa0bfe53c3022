//! Writes a web page for exploring a font's glyphs, their faults and their changes.
//!
//! `data.rs` encodes the font as JSON. In the page, `model.js` interpolates glyphs, `curves.js`
//! measures segments, `stage.js` draws the chosen glyph and `panels.js` has the controls. The
//! scripts are copied into the page as they are, comments included.

mod data;

use std::collections::HashMap;
use std::io::{self, Write};
use std::ops::Range;

use serde_json::{Value, json};

use crate::font::{Change, Finding, Font, Glyph, GlyphId, GlyphPoints, Location};
use crate::output::template::{fill, script_data};
use crate::output::text::escape_xml;
use crate::parallel::Threads;

/// One glyph on a [`glyph_page`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PageEntry {
    /// The glyph.
    pub glyph: Glyph,
    /// The location in the design space at which the glyph was taken.
    pub location: Location,
    /// The glyph's faults at that location.
    pub findings: Vec<Finding>,
}

impl PageEntry {
    /// Makes an entry from its parts.
    pub fn new(glyph: Glyph, location: Location, findings: Vec<Finding>) -> Self {
        Self {
            glyph,
            location,
            findings,
        }
    }
}

/// Returns the HTML of a page that shows these outlines as they are given, such as after a
/// conversion. It is like a [`GlyphPage`], but has no sliders.
pub fn glyph_page(font: &Font<'_>, entries: &[PageEntry]) -> String {
    let labels = Labels::new(font);
    let entry = |index: usize| {
        let PageEntry {
            glyph,
            location,
            findings,
        } = &entries[index];
        let mut entry = labels.entry(glyph.id);
        entry["shape"] = data::drawing(
            font,
            &GlyphPoints::of_outline(&glyph.outline, glyph.advance),
        );
        entry["place"] = location.to_string().into();
        entry["findings"] = findings
            .iter()
            .map(|finding| data::finding(finding, &Location::default()))
            .collect();
        entry
    };
    let mut header = data::font_header(font);
    header["space"] = Value::Null;
    let mut page = Vec::new();
    write_page(&font.name(), &header, entries.len(), entry, &mut page)
        .expect("memory takes any bytes");
    String::from_utf8_lossy(&page).into_owned()
}

/// A builder for one self-contained HTML file that shows a font.
///
/// The page has a searchable grid of glyphs, and a view of each with its points, its masters and
/// its faults. Sliders move a variable font through its design space.
///
/// ```
/// use loftsman::font::{CheckOptions, FontFile};
/// use loftsman::view::GlyphPage;
///
/// let file = FontFile::new(font_test_data::VAZIRMATN_VAR.to_vec())?;
/// let font = file.font(0)?;
/// let ids = Vec::from_iter(0..font.glyph_count());
/// let report = font.check_glyphs(ids.clone(), font.sweep(), &CheckOptions::default())?;
/// let mut html = Vec::new();
/// GlyphPage::new(&font).with_findings(&report.findings).write(&ids, &mut html)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct GlyphPage<'a> {
    font: &'a Font<'a>,
    findings: &'a [(Finding, Location)],
    older: Option<(&'a Font<'a>, &'a [Change])>,
    is_filtered: bool,
}

impl<'a> GlyphPage<'a> {
    /// Starts a page whose sliders are at first at the font's location.
    pub fn new(font: &'a Font<'a>) -> Self {
        Self {
            font,
            findings: &[],
            older: None,
            is_filtered: false,
        }
    }

    /// Marks these findings on their glyphs. Choosing one moves the sliders to its location.
    #[must_use]
    pub fn with_findings(self, findings: &'a [(Finding, Location)]) -> Self {
        Self { findings, ..self }
    }

    /// Lays an older version over each glyph that changed. Those glyphs come first, in the order of
    /// `changes`.
    #[must_use]
    pub fn with_changes(self, older: &'a Font<'a>, changes: &'a [Change]) -> Self {
        Self {
            older: Some((older, changes)),
            ..self
        }
    }

    /// Makes the page open with only the glyphs that have findings or changes listed.
    #[must_use]
    pub fn filtered(self) -> Self {
        Self {
            is_filtered: true,
            ..self
        }
    }

    /// Writes the page with these glyphs, and with any that have changed. Only a few are in memory
    /// at a time. A glyph that can't be read is shown with the reason.
    pub fn write(&self, ids: &[GlyphId], out: &mut dyn Write) -> io::Result<()> {
        let font = self.font;
        let labels = Labels::new(font);
        let mut findings = HashMap::<_, Vec<_>>::new();
        for (finding, location) in self.findings {
            findings
                .entry(finding.glyph)
                .or_default()
                .push((finding, location));
        }
        let own_entry = |id: GlyphId| {
            let mut entry = labels.entry(id);
            entry["shape"] = data::shape(font, id);
            if let Some(findings) = findings.get(&id) {
                entry["findings"] = findings
                    .iter()
                    .map(|(finding, location)| data::finding(finding, location))
                    .collect();
            }
            entry
        };

        let mut header = data::font_header(font);
        header["isFiltered"] = self.is_filtered.into();
        let (older, changes) = self.older.unwrap_or((font, &[]));
        let older_labels = self.older.map(|_| Labels::new(older));
        if self.older.is_some() {
            header["older"] = data::font_header(older);
        }
        let changed = |change: &Change| {
            let removed = || Some(older_labels.as_ref()?.entry(change.older?));
            let mut entry = change
                .newer
                .map(own_entry)
                .or_else(removed)
                .unwrap_or_else(|| json!({}));
            entry["older"] = change.older.map(|id| data::shape(older, id)).into();
            entry["change"] = data::change(change);
            entry
        };
        let listed: std::collections::HashSet<_> =
            changes.iter().filter_map(|change| change.newer).collect();
        let rest = Vec::from_iter(ids.iter().copied().filter(|id| !listed.contains(id)));
        let entry = |index: usize| {
            changes
                .get(index)
                .map_or_else(|| own_entry(rest[index - changes.len()]), changed)
        };
        write_page(
            &font.name(),
            &header,
            changes.len() + rest.len(),
            entry,
            out,
        )
    }
}

/// Looks up the name and the characters of each glyph.
struct Labels<'a> {
    font: &'a Font<'a>,
    characters: HashMap<GlyphId, String>,
}

impl<'a> Labels<'a> {
    fn new(font: &'a Font<'a>) -> Self {
        let mut characters = HashMap::<_, String>::new();
        for (character, id) in font.characters() {
            characters.entry(id).or_default().push(character);
        }
        Self { font, characters }
    }

    fn entry(&self, id: GlyphId) -> Value {
        let text = self.characters.get(&id).map_or("", String::as_str);
        json!({ "id": id, "name": self.font.glyph_name(id), "text": text })
    }
}

/// Writes the template with `count` entries in it, which are encoded in parallel batches and
/// streamed in order.
fn write_page(
    title: &str,
    header: &Value,
    count: usize,
    entry: impl Fn(usize) -> Value + Sync,
    out: &mut dyn Write,
) -> io::Result<()> {
    const SCRIPT: &str = concat!(
        include_str!("model.js"),
        include_str!("curves.js"),
        include_str!("stage.js"),
        include_str!("panels.js"),
    );
    let (before, after) = include_str!("page.html")
        .split_once("@glyphs@")
        .unwrap_or_default();
    let title = escape_xml(title);
    let header = script_data(&header.to_string());
    out.write_all(fill(before, &[&title, include_str!("page.css"), &title, &header]).as_bytes())?;
    let lines = |run: Range<usize>| {
        let line = |index| format!("{}\n{}", if index == 0 { "" } else { "," }, entry(index));
        script_data(&String::from_iter(run.map(line)))
    };
    Threads::available().in_order(count, 64, lines, |text| out.write_all(text.as_bytes()))?;
    out.write_all(fill(after, &[SCRIPT]).as_bytes())
}
