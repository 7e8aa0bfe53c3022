//! `loftsman diff`.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use clap::Args;
use loftsman::font::{Change, ChangeKind, Changes, Font, Location};
use loftsman::output::GlyphPage;
use serde_json::{Value, json};

use super::check::report::bracketed;
use crate::files::{Inputs, Outputs};
use crate::flags::font::{self, FaceFlags};
use crate::flags::reports::ReportFlags;
use crate::given::warn_unless;
use crate::messages::{counted, printable, short};

/// List the glyphs that changed between two versions of a font, by how far they moved; report as
/// .txt, .json or .html
#[derive(Args)]
#[command(before_help = EXAMPLES)]
pub struct DiffCommand {
    /// The older font: a file, a source, or the name of an installed family
    older: PathBuf,
    /// The newer font
    newer: PathBuf,
    /// Leave out the glyphs of both fonts whose outline and advance moved less than this, in font
    /// units
    #[arg(long, value_name = "UNITS", default_value = "0", value_parser = super::check::amount)]
    threshold: f64,
    /// Exit with 1 if a glyph changed
    #[arg(long)]
    exit_code: bool,
    /// List only this many glyphs in text
    #[arg(long, value_name = "N", default_value = "50")]
    top: usize,
    #[command(flatten)]
    report: ReportFlags,
    #[command(flatten)]
    face: FaceFlags,
}

const EXAMPLES: &str = "\
Examples:
  loftsman diff Old.otf New.otf
  loftsman diff Old.ttf New.ttf --var wght=700 -o changes.html
  loftsman diff Family.designspace New.ttf --threshold 2 --json";

impl DiffCommand {
    pub fn run(&self) -> Result<()> {
        let targets = self.report.targets(&["txt", "json", "html"])?;
        let has_text = targets.iter().any(|target| target.1 == "txt");
        warn_unless(has_text, &["top"], "without a report as text");
        let files = [
            font::find(&self.older)?.open()?,
            font::find(&self.newer)?.open()?,
        ];
        let (older, newer, location) = self.face.either_font(&files)?;
        let mut locations = vec![location];
        if locations[0].0.is_empty() {
            for master in [&newer, &older]
                .into_iter()
                .flat_map(Font::master_locations)
            {
                if !locations.contains(&master) {
                    locations.push(master);
                }
            }
        }
        let mut found = newer
            .changes_since(&older, &locations)
            .context(files[1].name.clone())?;
        let before = found.changes.len();
        found.changes.retain(|change| {
            matches!(
                change.kind,
                ChangeKind::Added | ChangeKind::Removed | ChangeKind::Refilled
            ) || change.distance.max(change.advance.abs()) >= self.threshold
        });
        found.unchanged += before - found.changes.len();

        let mut outputs = Outputs::new(Inputs::new(files.iter().flat_map(font::Opened::inputs)));
        for (output, kind) in targets {
            outputs.write(output, |out| {
                Ok(match kind {
                    "txt" => out.write_all(self.text(&found, locations.len()).as_bytes()),
                    "json" => writeln!(out, "{}", as_json(&found, &newer, &files)),
                    _ => {
                        let page = GlyphPage::new(&newer).with_changes(&older, &found.changes);
                        page.filtered().write(&font::with_ascii(&newer, []), out)
                    }
                }?)
            })?;
        }
        outputs.commit()?;
        let unread: usize = found.errors.iter().map(Vec::len).sum();
        for (file, errors) in files.iter().zip(found.errors) {
            font::report(&file.name, errors, false)?;
        }
        ensure!(
            unread == 0,
            "{} could not be compared",
            counted(unread, "glyph")
        );
        ensure!(
            !self.exit_code || found.changes.is_empty(),
            "{} changed",
            counted(found.changes.len(), "glyph")
        );
        Ok(())
    }

    fn text(&self, found: &Changes, locations: usize) -> String {
        let mut text = String::from_iter(found.changes.iter().take(self.top).map(line));
        let mut tallies = std::collections::BTreeMap::<_, usize>::new();
        for change in &found.changes {
            *tallies.entry(change.kind).or_default() += 1;
        }
        text += &format!(
            "{} of {} changed at {}",
            found.changes.len(),
            counted(found.changes.len() + found.unchanged, "glyph"),
            counted(locations, "location")
        );
        for (index, (kind, count)) in tallies.into_iter().enumerate() {
            text += &format!(
                "{} {count} {}",
                if index == 0 { ":" } else { "," },
                kind.name()
            );
        }
        text + if found.changes.len() > self.top {
            "; --top lists more\n"
        } else {
            "\n"
        }
    }
}

fn line(change: &Change) -> String {
    let moved = change
        .between
        .map(|[_, at]| format!("by {} at {:.0},{:.0}", short(change.distance), at.x, at.y));
    let advance = (change.advance != 0.0).then(|| format!("advance {:+}", short(change.advance)));
    let details = Vec::from_iter(moved.into_iter().chain(advance)).join(", ");
    let line = format!(
        "{:<8}  {:<16} {details}{}",
        change.kind.name(),
        change.name,
        bracketed(&change.location)
    );
    printable(line.trim_end()) + "\n"
}

fn as_json(found: &Changes, newer: &Font<'_>, files: &[font::Opened; 2]) -> Value {
    let change = |change: &Change| {
        let Location(location) = &change.location;
        json!({
            "name": change.name,
            "kind": change.kind.name(),
            "older": change.older,
            "newer": change.newer,
            "distance": change.distance,
            "between": change.between.map(|points| points.map(|point| [point.x, point.y])),
            "advance": change.advance,
            "location": Value::from_iter(location.iter().cloned()),
        })
    };
    let errors = files
        .iter()
        .zip(&found.errors)
        .flat_map(|(file, errors)| errors.iter().map(|error| format!("{}: {error}", file.name)));
    json!({
        "version": 1,
        "units_per_em": newer.metrics().units_per_em,
        "changes": Value::from_iter(found.changes.iter().map(change)),
        "unchanged": found.unchanged,
        "errors": Value::from_iter(errors),
    })
}
