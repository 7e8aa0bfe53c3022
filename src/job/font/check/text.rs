//! Findings as text.

use std::collections::HashMap;

use super::findings::{CheckedFont, ListedFinding};
use crate::font::Rule;
use crate::job::font::reports::bracketed;
use crate::job::words::{counted, printable, short};

/// Lists the first `top` findings of each font.
pub(super) fn report(fonts: &[CheckedFont], is_one: bool, top: usize) -> String {
    let mut text = String::new();
    for font in fonts {
        let groups = repeats(&font.findings);
        let listed = groups.iter().take(top).flat_map(|group| lines(group));
        for line in listed.chain([summary(font, groups.len() > top)]) {
            text += &printable(&(font.lead(is_one) + &line));
            text.push('\n');
        }
    }
    text
}

/// The findings, with those together that are the same in several glyphs. A font with no components
/// repeats a letter's fault in each of its accented forms.
fn repeats(findings: &[ListedFinding]) -> Vec<Vec<&ListedFinding>> {
    let mut groups = Vec::<Vec<&ListedFinding>>::new();
    let mut index = HashMap::new();
    for listed in findings {
        let ListedFinding {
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

fn lines(group: &[&ListedFinding]) -> Vec<String> {
    let ListedFinding {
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

fn summary(font: &CheckedFont, has_more: bool) -> String {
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
