//! Findings as text and as JSON.

use std::collections::HashMap;

use loftsman::font::{Location, Rule};
use serde_json::{Value, json};

use super::{Checked, Listed, Unread};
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
        let groups = repeats(&font.findings);
        let listed = groups.iter().take(top).flat_map(|group| lines(group));
        for line in listed.chain([summary(font, groups.len() > top)]) {
            text += &printable(&(lead(font, is_one) + &line));
            text.push('\n');
        }
    }
    text
}

/// The findings, with those together that are the same in several glyphs. A font with no components
/// repeats a letter's fault in each of its accented forms.
fn repeats(findings: &[Listed]) -> Vec<Vec<&Listed>> {
    let mut groups = Vec::<Vec<&Listed>>::new();
    let mut index = HashMap::new();
    for listed in findings {
        let Listed {
            finding, location, ..
        } = listed;
        let numbers = [finding.position.x, finding.position.y, finding.size]
            .map(|value| short(value).to_bits());
        let group = *index
            .entry((
                finding.rule,
                numbers,
                &finding.message,
                location.to_string(),
            ))
            .or_insert(groups.len());
        groups.resize_with(groups.len().max(group + 1), Vec::new);
        groups[group].push(listed);
    }
    groups
}

fn lines(group: &[&Listed]) -> Vec<String> {
    let Listed {
        finding,
        location,
        glyph_name,
        ..
    } = group[0];
    // Faults between masters name them in their messages.
    let is_of_one_outline = finding.rule <= Rule::OpenContour;
    let place = format!("{:.0},{:.0}", finding.position.x, finding.position.y);
    let line = format!(
        "{:<7}  {:<17}  {glyph_name:<16} at {place:<11} size {:<6}  {}{}",
        finding.severity(),
        finding.rule.name(),
        short(finding.size),
        finding.message,
        match &finding.masters[..] {
            [master] if is_of_one_outline => format!(" [{master}]"),
            _ => bracketed(location),
        },
    );
    let mend = finding
        .mend
        .iter()
        .map(|mend| format!("{:9}mend: {mend}", ""));
    let others = Vec::from_iter(group[1..].iter().map(|listed| listed.glyph_name.as_str()));
    let also = (!others.is_empty()).then(|| format!("{:9}also in: {}", "", others.join(", ")));
    [line].into_iter().chain(mend).chain(also).collect()
}

fn summary(font: &Checked, has_more: bool) -> String {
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
    if has_more {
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
        "onset": finding.onset.as_ref().map(|onset| Value::from_iter(onset.0.iter().cloned())),
        "file": origin.as_ref().map(|(file, _)| file.to_string_lossy()),
        "line": origin.as_ref().map(|(_, line)| line),
    })
}

pub(super) fn json(fonts: &[Checked], unread: &[Unread], is_one: bool) -> String {
    let mut errors = Vec::from_iter(unread.iter().map(|font| format!("{:#}", font.error)));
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
