//! Findings as code hosts show them beside a change: GitHub's workflow commands, and SARIF 2.1.

use std::path::{Component, Path};

use loftsman::font::Severity;
use serde_json::{Value, json};

use super::report::bracketed;
use super::{Checked, Listed};
use crate::messages::printable;

/// The rule under which a font or a glyph that can't be read is listed.
const UNREADABLE: &str = "unreadable";

struct Annotation {
    severity: Severity,
    rule: &'static str,
    /// A file and a line in it.
    place: Option<(String, usize)>,
    title: String,
    message: String,
}

/// Code hosts want a path from the repository's root, where their jobs start, with no `..` in it.
fn relative(path: &Path) -> String {
    let here = std::env::current_dir()
        .and_then(std::fs::canonicalize)
        .unwrap_or_default();
    let whole = path.canonicalize().unwrap_or_else(|_| path.into());
    let parts = whole
        .strip_prefix(here)
        .unwrap_or(&whole)
        .components()
        .map(|part| match part {
            Component::RootDir => "".into(),
            other => other.as_os_str().to_string_lossy(),
        });
    Vec::from_iter(parts).join("/")
}

fn annotations(fonts: &[Checked], unread: &[anyhow::Error]) -> Vec<Annotation> {
    let unreadable = |place, message| Annotation {
        severity: Severity::Error,
        rule: UNREADABLE,
        place,
        title: UNREADABLE.into(),
        message,
    };
    let mut all = Vec::from_iter(
        unread
            .iter()
            .map(|error| unreadable(None, format!("{error:#}"))),
    );
    for font in fonts {
        let whole_font = (relative(&font.path), 1);
        all.extend(
            font.broken
                .iter()
                .map(|error| unreadable(Some(whole_font.clone()), error.to_string())),
        );
        for Listed {
            finding,
            location,
            glyph_name,
            origin,
        } in &font.findings
        {
            let at = finding.position;
            let mend = finding.mend.iter().map(|mend| format!(". Mend: {mend}"));
            let origin = origin.as_ref().map(|(file, line)| (relative(file), *line));
            all.push(Annotation {
                severity: finding.severity(),
                rule: finding.rule.name(),
                place: origin.or_else(|| Some(whole_font.clone())),
                title: format!("{} in {glyph_name}", finding.rule.name()),
                message: format!(
                    "{glyph_name} at {:.0},{:.0}: {}{}",
                    at.x,
                    at.y,
                    finding.message,
                    bracketed(location)
                ) + &String::from_iter(mend),
            });
        }
    }
    all
}

pub(super) fn github(fonts: &[Checked], unread: &[anyhow::Error]) -> String {
    // A line break in a name would start a command of its own.
    let text = |text: &str| printable(text).replace('%', "%25");
    let property = |value: &str| text(value).replace(':', "%3A").replace(',', "%2C");
    let command = |annotation: Annotation| {
        let level = match annotation.severity {
            Severity::Info => "notice".into(),
            severity => severity.to_string(),
        };
        let place = annotation
            .place
            .map(|(file, line)| format!("file={},line={line},", property(&file)));
        let title = property(&annotation.title);
        format!(
            "::{level} {}title={title}::{}\n",
            place.unwrap_or_default(),
            text(&annotation.message)
        )
    };
    annotations(fonts, unread)
        .into_iter()
        .map(command)
        .collect()
}

pub(super) fn sarif(fonts: &[Checked], unread: &[anyhow::Error]) -> String {
    let uri = |path: &str| {
        String::from_iter(path.bytes().map(|byte| {
            match byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte) {
                true => char::from(byte).to_string(),
                false => format!("%{byte:02X}"),
            }
        }))
    };
    let all = annotations(fonts, unread);
    let rules = std::collections::BTreeSet::from_iter(all.iter().map(|annotation| annotation.rule));
    let result = |annotation: &Annotation| {
        let level = match annotation.severity {
            Severity::Info => "note".into(),
            severity => severity.to_string(),
        };
        let places = annotation.place.iter().map(|(file, line)| {
            let place = json!({ "artifactLocation": { "uri": uri(file) }, "region": { "startLine": line } });
            json!({ "physicalLocation": place })
        });
        // Braces would be placeholders, and brackets links.
        let text = annotation
            .message
            .replace('{', "{{")
            .replace('}', "}}")
            .replace('[', "\\[")
            .replace(']', "\\]");
        json!({
            "ruleId": annotation.rule,
            "level": level,
            "message": { "text": text },
            "locations": Value::from_iter(places),
        })
    };
    let driver = json!({
        "name": "loftsman",
        "version": env!("CARGO_PKG_VERSION"),
        "rules": Value::from_iter(rules.iter().map(|rule| json!({ "id": rule }))),
    });
    let run = json!({ "tool": { "driver": driver }, "results": Value::from_iter(all.iter().map(result)) });
    format!("{}\n", json!({ "version": "2.1.0", "runs": [run] }))
}
