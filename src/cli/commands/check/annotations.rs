//! Findings as code hosts show them beside a change, the worst first.

use std::path::{Component, Path};

use loftsman::font::{Rule, Severity};

use super::report::bracketed;
use super::{Checked, Listed, Unread};

/// The rule under which a font or a glyph that can't be read is listed.
pub(super) const UNREADABLE: &str = "unreadable";

pub(super) struct Annotation {
    pub severity: Severity,
    /// `None` for what can't be read.
    pub rule: Option<Rule>,
    pub file: String,
    pub line: usize,
    pub title: String,
    pub message: String,
    /// What tells it from other findings, and stays the same while points move a little.
    pub identity: String,
    visibility: f64,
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

/// The name of a font's file, which stays the same wherever the repository is checked out.
fn file_name(path: &Path) -> String {
    path.file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}

pub(super) fn annotations(fonts: &[Checked], unread: &[Unread]) -> Vec<Annotation> {
    let unreadable = |path: &Path, message, what: &str| Annotation {
        severity: Severity::Error,
        rule: None,
        file: relative(path),
        line: 1,
        title: UNREADABLE.into(),
        message,
        identity: format!("{}\n{what}", file_name(path)),
        visibility: f64::INFINITY,
    };
    let mut all = Vec::from_iter(
        unread
            .iter()
            .map(|Unread { path, error }| unreadable(path, format!("{error:#}"), "")),
    );
    for font in fonts {
        let broken = font.broken.iter().map(ToString::to_string);
        all.extend(broken.map(|error| unreadable(&font.path, error.clone(), &error)));
        let whole_font = (relative(&font.path), 1);
        all.extend(
            font.findings
                .iter()
                .map(|listed| annotation(font, listed, &whole_font)),
        );
    }
    all.sort_by(|a, b| b.visibility.total_cmp(&a.visibility));
    all
}

fn annotation(font: &Checked, listed: &Listed, whole_font: &(String, usize)) -> Annotation {
    let Listed {
        finding,
        location,
        glyph_name,
        origin,
    } = listed;
    let at = finding.position;
    let rule = finding.rule.name();
    let mend = finding.mend.iter().map(|mend| format!(". Mend: {mend}"));
    let origin = origin.as_ref().map(|(file, line)| (relative(file), *line));
    let (file, line) = origin.unwrap_or_else(|| whole_font.clone());
    let identity = [
        &file_name(&font.path),
        &font.font_name,
        glyph_name,
        rule,
        &format!("{} {}", finding.contour, finding.segment),
        &finding.masters.join("\n"),
    ];
    Annotation {
        severity: finding.severity(),
        rule: Some(finding.rule),
        file,
        line,
        title: format!("{rule} in {glyph_name}"),
        message: format!(
            "{glyph_name} at {:.0},{:.0}: {}{}",
            at.x,
            at.y,
            finding.message,
            bracketed(location)
        ) + &String::from_iter(mend),
        identity: identity.join("\n"),
        visibility: finding.visibility,
    }
}
