//! Findings as code hosts show them beside a change, the worst first.

use std::path::Path;

use crate::font::{Rule, Severity};

use super::findings::{CheckedFont, ListedFinding, UnreadFont};
use crate::job::font::reports::bracketed;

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

/// The name of a font's file, which stays the same wherever the repository is checked out.
fn file_name(path: &Path) -> String {
    path.file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}

/// `relative` gives a file's path from the root of its repository.
pub(super) fn annotations(
    fonts: &[CheckedFont],
    unread: &[UnreadFont],
    relative: &dyn Fn(&Path) -> String,
) -> Vec<Annotation> {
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
            .map(|font| unreadable(&font.name, font.error.without_advice(), "")),
    );
    for font in fonts {
        let broken = font.broken.iter().map(ToString::to_string);
        all.extend(broken.map(|error| unreadable(&font.path, error.clone(), &error)));
        let whole_font = (relative(&font.path), 1);
        all.extend(
            font.findings
                .iter()
                .map(|listed| annotation(font, listed, &whole_font, relative)),
        );
    }
    all.sort_by(|a, b| b.visibility.total_cmp(&a.visibility));
    all
}

fn annotation(
    font: &CheckedFont,
    listed: &ListedFinding,
    whole_font: &(String, usize),
    relative: &dyn Fn(&Path) -> String,
) -> Annotation {
    let ListedFinding {
        finding,
        location,
        glyph_name,
        origin,
        lasting_name,
    } = listed;
    let at = finding.position;
    let rule = finding.rule.name();
    let mend = finding.mend.iter().map(|mend| format!(". Mend: {mend}"));
    let origin = origin.as_ref().map(|(file, line)| (relative(file), *line));
    let (file, line) = origin.unwrap_or_else(|| whole_font.clone());
    let identity = [
        &file_name(&font.path),
        &font.font_name,
        lasting_name,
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
