//! Findings as text and as JSON.

use loftsman::font::{Location, Rule};
use serde_json::{Value, json};

use super::{Checked, Listed};
use crate::messages::{counted, printable, short};

/// With several fonts, each line starts with its font's name.
fn lead(font: &Checked, is_one: bool) -> String {
    if is_one {
        String::new()
    } else {
        format!("{}: ", font.name)
    }
}

/// A location in brackets after a space, or nothing for the default.
pub fn bracketed(location: &Location) -> String {
    if location.0.is_empty() {
        String::new()
    } else {
        format!(" [{location}]")
    }
}

/// Lists the first `top` findings of each font.
pub(super) fn text(fonts: &[Checked], is_one: bool, top: usize) -> String {
    let mut text = String::new();
    for font in fonts {
        let listed = font.findings.iter().take(top).flat_map(lines);
        for line in listed.chain([summary(font, top)]) {
            text += &printable(&(lead(font, is_one) + &line));
            text.push('\n');
        }
    }
    text
}

fn lines(
    Listed {
        finding,
        location,
        glyph_name,
        ..
    }: &Listed,
) -> Vec<String> {
    let place = format!("{:.0},{:.0}", finding.position.x, finding.position.y);
    let line = format!(
        "{:<7}  {:<17}  {glyph_name:<16} at {place:<11} size {:<6}  {}{}",
        finding.severity(),
        finding.rule.name(),
        short(finding.size),
        finding.message,
        bracketed(location),
    );
    let mend = finding
        .mend
        .iter()
        .map(|mend| format!("{:9}mend: {mend}", ""));
    [line].into_iter().chain(mend).collect()
}

fn summary(font: &Checked, top: usize) -> String {
    let tally = |&rule: &Rule| {
        let count = font
            .findings
            .iter()
            .filter(|listed| listed.finding.rule == rule)
            .count();
        (count > 0).then(|| format!("{count} {}", rule.name()))
    };
    let tallies = Vec::from_iter(Rule::ALL.iter().filter_map(tally));
    let mut text = format!(
        "{} in {} at {}",
        counted(font.findings.len(), "finding"),
        counted(font.glyph_count, "glyph"),
        counted(font.location_count, "location")
    );
    if !tallies.is_empty() {
        text += &format!(": {}", tallies.join(", "));
    }
    if font.findings.len() > top {
        text += "; --top lists more";
    }
    if font.known > 0 {
        text += &format!("; the baseline accepts {} more", font.known);
    }
    text
}

fn finding_as_json(font: &Checked, listed: &Listed) -> Value {
    let Listed {
        finding,
        location,
        glyph_name,
        origin,
    } = listed;
    json!({
        "font": font.name,
        "rule": finding.rule.name(),
        "severity": finding.severity().to_string(),
        "glyph": finding.glyph,
        "name": glyph_name,
        "contour": finding.contour,
        "segment": finding.segment,
        "x": finding.position.x,
        "y": finding.position.y,
        "size": finding.size,
        "visibility": finding.visibility,
        "message": finding.message,
        "location": Value::from_iter(location.0.iter().cloned()),
        "masters": finding.masters,
        "mend": finding.mend,
        "file": origin.as_ref().map(|(file, _)| file.to_string_lossy()),
        "line": origin.as_ref().map(|(_, line)| line),
    })
}

pub(super) fn json(fonts: &[Checked], unread: &[anyhow::Error], is_one: bool) -> String {
    let mut errors = Vec::from_iter(unread.iter().map(|error| format!("{error:#}")));
    for font in fonts {
        errors.extend(
            font.broken
                .iter()
                .map(|error| format!("{}{error}", lead(font, is_one))),
        );
    }
    let describe = |font: &Checked| json!({ "font": font.name, "units_per_em": font.units_per_em, "known": font.known });
    let findings = fonts.iter().flat_map(|font| {
        font.findings
            .iter()
            .map(|listed| finding_as_json(font, listed))
    });
    let report = json!({
        "version": 1,
        "units_per_em": fonts.first().map(|font| font.units_per_em),
        "fonts": Value::from_iter(fonts.iter().map(describe)),
        "findings": Value::from_iter(findings),
        "errors": errors,
    });
    format!("{report}\n")
}
