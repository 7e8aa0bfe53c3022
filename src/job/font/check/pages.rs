//! Findings as web pages.

use std::path::{Path, PathBuf};

use super::findings::CheckedFont;
use crate::font::{Finding, Font, Location};
use crate::job::error::Error;
use crate::job::files::is_standard;
use crate::job::font::face::with_ascii;
use crate::job::phrase::Phrase;
use crate::job::words::{counted, printable};
use crate::view::GlyphPage;

/// The page of the glyphs with findings, the worst first.
pub(super) fn page(font: &Font<'_>, findings: &[(Finding, Location)]) -> Result<Vec<u8>, Error> {
    let ids = with_ascii(font, findings.iter().map(|(finding, _)| finding.glyph));
    let mut page = Vec::new();
    GlyphPage::new(font)
        .with_findings(findings)
        .filtered()
        .write(&ids, &mut page)
        .map_err(Error::new)?;
    Ok(page)
}

/// Adds each font's page to `files`, beside `output` as OUT-NUMBER.html, and returns a page that
/// links to them.
pub(super) fn index(
    fonts: &[CheckedFont],
    output: &Path,
    files: &mut Vec<(PathBuf, Vec<u8>)>,
) -> Result<String, Error> {
    if is_standard(output) {
        return Err(Error::in_settings(Phrase::plain(
            "the pages of several fonts need a file name, not standard output",
        )));
    }
    let mut index =
        String::from("<!doctype html>\n<meta charset=\"utf-8\">\n<title>Fonts</title>\n<ol>\n");
    for (font, number) in fonts.iter().zip(1..) {
        let mut file = output.file_stem().unwrap_or_default().to_owned();
        file.push(format!("-{number}.html"));
        files.push((output.with_file_name(&file), font.page.clone()));
        let link = String::from_iter(
            file.as_encoded_bytes()
                .iter()
                .map(|byte| format!("%{byte:02X}")),
        );
        let name = printable(&font.title)
            .replace('&', "&amp;")
            .replace('<', "&lt;");
        let findings = counted(font.findings.len(), "finding");
        index += &format!("<li><a href=\"{link}\">{name}</a>: {findings}\n");
    }
    Ok(index + "</ol>\n")
}
