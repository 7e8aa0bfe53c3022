//! `loftsman check`.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::Args;
use loftsman::font::{CheckOptions, Finding, Font, FontError, Location, Report, Rule, Severity};
use loftsman::output::{PageEntry, glyph_page};

use serde_json::{Value, json};

use crate::files::{self, Inputs, Outputs};
use crate::flags::font::{self, GlyphFlags};
use crate::flags::reports::ReportFlags;
use crate::messages::{self, Progress, counted, printable, short, wrong_call};

/// Find the faults in a font's outlines, most visible first; report as .txt, .json or .html
#[derive(Args)]
#[command(before_help = EXAMPLES)]
pub struct CheckCommand {
    /// Font files, or the name of an installed family. A last word that names no font is taken as
    /// --text
    #[arg(value_name = "FONT", required = true)]
    fonts: Vec<PathBuf>,
    /// Check only the glyphs of this text [default: all glyphs]
    #[arg(long)]
    text: Option<String>,
    /// Check the named instances and places between the masters too
    #[arg(long, conflicts_with_all = ["values", "instance"])]
    sweep: bool,
    /// Apply only these rules
    #[arg(long, value_name = "RULES", value_delimiter = ',', value_parser = rule)]
    only: Vec<Rule>,
    /// Leave out these rules
    #[arg(long, value_name = "RULES", value_delimiter = ',', value_parser = rule)]
    skip: Vec<Rule>,
    /// The least size at which a rule reports, in thousandths of an em; may repeat
    #[arg(long = "threshold", value_name = "RULE=SIZE", value_parser = threshold)]
    thresholds: Vec<(Rule, f64)>,
    /// The step to which points were rounded, in font units; 0 allows for no rounding
    #[arg(long, value_name = "UNITS", default_value = "1", value_parser = amount)]
    grid: f64,
    /// The least severity to report [default: warning; info with --only]
    #[arg(long, value_enum)]
    severity: Option<Severity>,
    /// Exit with 1 on a finding of this severity or more
    #[arg(long, value_name = "SEVERITY", value_enum, default_value = "warning")]
    fail_on: Severity,
    /// List only this many findings in text
    #[arg(long, value_name = "N", default_value = "50")]
    top: usize,
    #[command(flatten)]
    report: ReportFlags,
    #[command(flatten)]
    glyphs: GlyphFlags,
}

const EXAMPLES: &str = "\
Examples:
  loftsman check Font.otf
  loftsman check *.otf --json
  loftsman check Variable.ttf --sweep --fail-on error -o report.html -o -
  loftsman check Font.otf Hamburg --only kink,inflection --threshold kink=0.5 --json";

fn rule(name: &str) -> Result<Rule> {
    Rule::from_name(name).with_context(|| {
        format!(
            "the rules are {}",
            Rule::ALL
                .iter()
                .map(|rule| rule.name())
                .collect::<Vec<_>>()
                .join(", ")
        )
    })
}

fn amount(text: &str) -> Result<f64> {
    text.parse()
        .ok()
        .filter(|&value: &f64| value >= 0.0 && value.is_finite())
        .context("write a number from 0 up")
}

fn threshold(text: &str) -> Result<(Rule, f64)> {
    let (name, size) = text
        .split_once('=')
        .context("write a rule and a size, as in kink=0.5")?;
    Ok((rule(name)?, amount(size)?))
}

type Located = (Finding, Location);

/// What one font adds to the reports.
struct Checked {
    name: String,
    units_per_em: f64,
    text: String,
    findings: Vec<Value>,
    /// The web page, if one is asked for.
    page: Option<String>,
    /// Why some of its glyphs could not be read.
    broken: Vec<FontError>,
    /// The findings of the `--fail-on` severity or more.
    failures: usize,
}

impl CheckCommand {
    pub fn run(&self) -> Result<()> {
        let targets = self.report.targets(&["txt", "json", "html"])?;
        let wants_page = targets.iter().any(|target| target.1 == "html");
        let (fonts, text) = self.fonts_and_text()?;
        let mut inputs = Vec::new();
        let mut check = |name: &PathBuf| {
            let found = font::find(name)?;
            inputs.push(found.path.clone());
            self.glyphs.face.with_font(found, |font, location, path| {
                self.check(font, location, path, text, wants_page)
            })
        };
        let mut checked = Vec::new();
        let mut unread = Vec::new();
        for outcome in fonts.iter().map(&mut check) {
            match outcome {
                Ok(font) => checked.push(font),
                Err(error) if fonts.len() == 1 => return Err(error),
                Err(error) => unread.push(error),
            }
        }

        let is_one = fonts.len() == 1;
        let mut outputs = Outputs::new(Inputs::new(inputs));
        for (output, kind) in targets {
            let report = match kind {
                "txt" => as_text(&checked, is_one),
                "json" => as_json(&checked, &unread, is_one),
                _ if is_one => checked[0].page.clone().unwrap_or_default(),
                _ => write_pages(&checked, output, &mut outputs)?,
            };
            outputs.write_bytes(output, report.as_bytes())?;
        }
        outputs.commit()?;
        let mut faults = unread;
        faults.extend(
            checked
                .into_iter()
                .filter_map(|font| self.verdict(font).err()),
        );
        if is_one {
            return faults.pop().map_or(Ok(()), Err);
        }
        faults.iter().for_each(messages::error);
        ensure!(
            faults.is_empty(),
            "{} of {} failed",
            faults.len(),
            counted(fonts.len(), "font")
        );
        Ok(())
    }

    fn fonts_and_text(&self) -> Result<(&[PathBuf], &str)> {
        match (self.fonts.split_last(), &self.text) {
            (Some((last, fonts)), None) if !fonts.is_empty() && !font::names_a_font_file(last) => {
                let text = last
                    .to_str()
                    .ok_or_else(|| wrong_call("the text is not UTF-8"))?;
                if self.glyphs.selection.is_all() {
                    return Err(wrong_call(format!(
                        "--all can't be used with the text {text:?}"
                    )));
                }
                Ok((fonts, text))
            }
            (_, text) => Ok((&self.fonts, text.as_deref().unwrap_or(""))),
        }
    }

    fn check(
        &self,
        font: &Font<'_>,
        location: &Location,
        path: &Path,
        text: &str,
        wants_page: bool,
    ) -> Result<Checked> {
        let name = files::input_name(path);
        let mut ids: Vec<_> = font::shape(font, text, &[], &name)?
            .iter()
            .map(|glyph| glyph.id)
            .collect();
        ids.extend(self.glyphs.selection.ids(font).context(name.clone())?);
        if ids.is_empty() {
            ids.extend(0..font.glyph_count());
        }
        ids.sort_unstable();
        ids.dedup();
        let locations = if self.sweep {
            font.sweep()
        } else {
            vec![location.clone()]
        };
        let progress = Progress::new(&name);
        let places = locations.iter().enumerate().map(|(index, location)| {
            progress.set(index as f64 / locations.len() as f64);
            location.clone()
        });
        let Report {
            findings,
            errors: broken,
            ..
        } = font
            .check_glyphs(ids.iter().copied(), places, &self.options())
            .context(name.clone())?;
        Ok(Checked {
            units_per_em: font.metrics().units_per_em,
            text: self.text(font, &findings, locations.len(), ids.len()),
            findings: findings
                .iter()
                .map(|finding| finding_as_json(&name, font, finding))
                .collect(),
            page: wants_page.then(|| as_page(font, &findings)).transpose()?,
            failures: findings
                .iter()
                .filter(|(finding, _)| finding.severity() >= self.fail_on)
                .count(),
            broken,
            name,
        })
    }

    fn verdict(
        &self,
        Checked {
            name,
            broken,
            failures,
            ..
        }: Checked,
    ) -> Result<()> {
        let unread = broken.len();
        font::report(&name, broken, false)?;
        ensure!(
            unread == 0,
            "{name}: {} could not be read",
            counted(unread, "glyph")
        );
        ensure!(
            failures == 0,
            "{name}: {} of severity {} or more",
            counted(failures, "finding"),
            self.fail_on
        );
        Ok(())
    }

    fn options(&self) -> CheckOptions {
        let mut options = CheckOptions::default();
        options.rules.retain(|(rule, _)| {
            (self.only.is_empty() || self.only.contains(rule)) && !self.skip.contains(rule)
        });
        for (rule, least) in &mut options.rules {
            *least = self
                .thresholds
                .iter()
                .rfind(|given| given.0 == *rule)
                .map_or(*least, |given| given.1);
        }
        options.grid = self.grid;
        options.severity = self
            .severity
            .unwrap_or(if self.only.is_empty() {
                Severity::Warning
            } else {
                Severity::Info
            })
            .min(self.fail_on);
        options
    }

    fn text(
        &self,
        font: &Font<'_>,
        findings: &[Located],
        locations: usize,
        glyphs: usize,
    ) -> String {
        let mut text = String::new();
        for (finding, location) in findings.iter().take(self.top) {
            let name = font.glyph_name(finding.glyph);
            let place = format!("{:.0},{:.0}", finding.position.x, finding.position.y);
            let location = Some(location)
                .filter(|location| !location.0.is_empty())
                .map(|location| format!(" [{location}]"))
                .unwrap_or_default();
            let line = format!(
                "{:<7}  {:<17}  {name:<16} at {place:<11} size {:<6}  {}{location}",
                finding.severity(),
                finding.rule.name(),
                short(finding.size),
                finding.message
            );
            let _ = writeln!(text, "{}", printable(&line));
        }
        let tally = |&rule: &Rule| {
            Some(findings.iter().filter(|found| found.0.rule == rule).count())
                .filter(|&count| count > 0)
                .map(|count| format!("{count} {}", rule.name()))
        };
        let tallies: Vec<_> = Rule::ALL.iter().filter_map(tally).collect();
        let _ = write!(
            text,
            "{} in {} at {}",
            counted(findings.len(), "finding"),
            counted(glyphs, "glyph"),
            counted(locations, "location")
        );
        let more = if findings.len() > self.top {
            "; --top lists more"
        } else {
            ""
        };
        text + &if tallies.is_empty() {
            "\n".into()
        } else {
            format!(": {}{more}\n", tallies.join(", "))
        }
    }
}

/// With several fonts, each line starts with its font's name.
fn as_text(fonts: &[Checked], is_one: bool) -> String {
    let lines = |font: &Checked| {
        let lead = if is_one {
            String::new()
        } else {
            format!("{}: ", printable(&font.name))
        };
        String::from_iter(font.text.lines().map(|line| format!("{lead}{line}\n")))
    };
    fonts.iter().map(lines).collect()
}

fn finding_as_json(name: &str, font: &Font<'_>, (finding, location): &Located) -> Value {
    json!({
        "font": name,
        "rule": finding.rule.name(),
        "severity": finding.severity().to_string(),
        "glyph": finding.glyph,
        "name": font.glyph_name(finding.glyph),
        "contour": finding.contour,
        "segment": finding.segment,
        "x": finding.position.x,
        "y": finding.position.y,
        "size": finding.size,
        "visibility": finding.visibility,
        "message": finding.message,
        "location": Value::from_iter(location.0.iter().cloned()),
    })
}

fn as_json(fonts: &[Checked], unread: &[anyhow::Error], is_one: bool) -> String {
    let mut errors: Vec<_> = unread.iter().map(|error| format!("{error:#}")).collect();
    for font in fonts {
        let lead = if is_one {
            String::new()
        } else {
            format!("{}: ", font.name)
        };
        errors.extend(font.broken.iter().map(|error| format!("{lead}{error}")));
    }
    let report = json!({
        "version": 1,
        "units_per_em": fonts.first().map(|font| font.units_per_em),
        "fonts": Value::from_iter(fonts.iter().map(|font| json!({ "font": font.name, "units_per_em": font.units_per_em }))),
        "findings": Value::from_iter(fonts.iter().flat_map(|font| font.findings.iter().cloned())),
        "errors": errors,
    });
    format!("{report}\n")
}

/// Writes each font's page beside `output`, as OUT-NUMBER.html, and returns a page that links to
/// them.
fn write_pages(fonts: &[Checked], output: &Path, outputs: &mut Outputs) -> Result<String> {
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
        outputs.write_bytes(
            &output.with_file_name(&file),
            font.page.as_deref().unwrap_or("").as_bytes(),
        )?;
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

/// Each glyph with findings, at each location that has some, with the worst first.
fn as_page(font: &Font<'_>, findings: &[Located]) -> Result<String> {
    let mut entries = Vec::<PageEntry>::new();
    let mut index = BTreeMap::new();
    for (finding, location) in findings {
        let entry = *index
            .entry((finding.glyph, location.to_string()))
            .or_insert(entries.len());
        if entry == entries.len() {
            entries.push(PageEntry::new(
                font.at(location)?.glyph(finding.glyph)?,
                location.clone(),
                Vec::new(),
            ));
        }
        entries[entry].findings.push(finding.clone());
    }
    Ok(glyph_page(font, &entries))
}
