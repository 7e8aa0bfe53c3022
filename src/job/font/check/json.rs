//! Findings as JSON.

use serde_json::{Value, json};

use super::findings::{CheckedFont, ListedFinding, UnreadFont};

fn finding_as_json(font: &CheckedFont, listed: &ListedFinding) -> Value {
    let ListedFinding {
        finding,
        location,
        glyph_name,
        origin,
        ..
    } = listed;
    json!({
        "font": font.title,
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

pub(super) fn report(fonts: &[CheckedFont], unread: &[UnreadFont], is_one: bool) -> String {
    let mut errors = Vec::from_iter(unread.iter().map(|font| font.error.without_advice()));
    for font in fonts {
        errors.extend(
            font.broken
                .iter()
                .map(|error| format!("{}{error}", font.lead(is_one))),
        );
    }
    let describe = |font: &CheckedFont| json!({ "font": font.title, "units_per_em": font.units_per_em, "known": font.known });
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
