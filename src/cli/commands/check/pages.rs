//! Findings as web pages.

use std::fmt::Write;
use std::path::Path;

use anyhow::Result;
use loftsman::font::{Finding, Font, Location};
use loftsman::output::GlyphPage;

use super::Checked;
use crate::files::{self, Outputs};
use crate::flags::font::with_ascii;
use crate::messages::{counted, printable, wrong_call};

/// The glyphs with findings, the worst first.
pub(super) fn page(font: &Font<'_>, findings: &[(Finding, Location)]) -> Result<Vec<u8>> {
    let ids = with_ascii(font, findings.iter().map(|(finding, _)| finding.glyph));
    let mut page = Vec::new();
    GlyphPage::new(font)
        .with_findings(findings)
        .filtered()
        .write(&ids, &mut page)?;
    Ok(page)
}

/// Writes each font's page beside `output`, as OUT-NUMBER.html, and returns a page that links to
/// them.
pub(super) fn write_each(
    fonts: &[Checked],
    output: &Path,
    outputs: &mut Outputs,
) -> Result<String> {
    if files::is_standard(output) {
        return Err(wrong_call(
            "the pages of several fonts need a file name, not standard output",
        ));
    }
    let mut index =
        String::from("<!doctype html>\n<meta charset=\"utf-8\">\n<title>Fonts</title>\n<ol>\n");
    for (font, number) in fonts.iter().zip(1..) {
        let mut file = output.file_stem().unwrap_or_default().to_owned();
        file.push(format!("-{number}.html"));
        outputs.write_bytes(&output.with_file_name(&file), &font.page)?;
        let link = String::from_iter(
            file.as_encoded_bytes()
                .iter()
                .map(|byte| format!("%{byte:02X}")),
        );
        let name = printable(&font.name)
            .replace('&', "&amp;")
            .replace('<', "&lt;");
        writeln!(
            index,
            "<li><a href=\"{link}\">{name}</a>: {}",
            counted(font.findings.len(), "finding")
        )?;
    }
    Ok(index + "</ol>\n")
}
