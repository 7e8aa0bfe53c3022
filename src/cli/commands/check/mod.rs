//! `loftsman check`.

mod annotations;
mod github;
mod pages;
pub mod report;
mod sarif;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::Args;
use loftsman::font::{CheckOptions, Finding, Font, FontError, GlyphId, Location, Rule, Severity};
use loftsman::output::Baseline;

use crate::files::{self, Inputs, Outputs};
use crate::flags::font::{self, GlyphFlags, Opened};
use crate::flags::reports::ReportFlags;
use crate::given::warn_unless;
use crate::messages::{self, Progress, counted, wrong_call};
use annotations::annotations;

/// Find the faults in a font's outlines, most visible first; report as .txt, .json, .html, .sarif
/// or `--format github`
#[derive(Args)]
#[command(before_help = EXAMPLES)]
pub struct CheckCommand {
    /// Font files, sources (.ufo, .designspace, .glyphs), or the name of an installed family. A
    /// last word that names no font is taken as --text
    #[arg(value_name = "FONT", required = true)]
    fonts: Vec<PathBuf>,
    /// Check only the glyphs of this text [default: all glyphs]
    #[arg(long)]
    text: Option<String>,
    /// Compare the masters, and check the named instances and places between them too. --var then
    /// holds an axis still
    #[arg(long, conflicts_with = "instance")]
    sweep: bool,
    /// Accept the findings that this file lists, so that only new ones are reported
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,
    /// Write the findings into the baseline, which need not exist yet, and so accept them
    #[arg(long, requires = "baseline")]
    update_baseline: bool,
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
  loftsman check Family.designspace --sweep --baseline known.toml --format github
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

pub fn amount(text: &str) -> Result<f64> {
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

/// A finding, with all that reports say of it.
struct Listed {
    finding: Finding,
    location: Location,
    glyph_name: String,
    /// The file of a source that draws the glyph, and the line in it.
    origin: Option<(PathBuf, usize)>,
}

/// What one font adds to the reports.
struct Checked {
    name: String,
    /// The name that it gives itself.
    font_name: String,
    path: PathBuf,
    units_per_em: f64,
    glyph_count: usize,
    location_count: usize,
    findings: Vec<Listed>,
    /// How many more findings the baseline accepts.
    known: usize,
    /// The web page, if one is asked for.
    page: Vec<u8>,
    /// Why some of its glyphs could not be read.
    broken: Vec<FontError>,
}

/// A font that could not be checked.
struct Unread {
    path: PathBuf,
    error: anyhow::Error,
}

/// What the checks of all fonts share.
struct Job<'a> {
    text: &'a str,
    wants_page: bool,
    baseline: Option<Baseline>,
}

impl CheckCommand {
    pub fn run(&self) -> Result<()> {
        let targets = self
            .report
            .targets(&["txt", "json", "html", "sarif", "github"])?;
        self.warn_of_unused_flags(targets.iter().any(|target| target.1 == "txt"));
        let (fonts, text) = self.fonts_and_text()?;
        let mut job = Job {
            text,
            wants_page: targets.iter().any(|target| target.1 == "html"),
            baseline: self
                .baseline
                .as_deref()
                .map(|path| self.read_baseline(path))
                .transpose()?,
        };
        let mut inputs = Vec::from_iter(self.baseline.clone().filter(|_| !self.update_baseline));
        // A workflow's next step expects its report, also of a lone font that can't be read.
        let is_for_code_host = targets
            .iter()
            .all(|target| matches!(target.1, "sarif" | "github"));
        let mut checked = Vec::new();
        let mut unread = Vec::new();
        for name in fonts {
            let outcome = font::find(name)
                .and_then(font::Found::open)
                .and_then(|opened| {
                    inputs.extend(opened.inputs());
                    self.check_file(&opened, fonts.len() == 1, &mut job)
                });
            match outcome {
                Ok(some) => checked.extend(some),
                Err(error) if fonts.len() == 1 && !is_for_code_host => return Err(error),
                Err(error) => unread.push(Unread {
                    path: name.clone(),
                    error,
                }),
            }
        }

        let count = checked.len() + unread.len();
        let is_one = count == 1;
        let mut outputs = Outputs::new(Inputs::new(inputs));
        for (output, kind) in targets {
            let report = match kind {
                "txt" => report::text(&checked, is_one, self.top).into_bytes(),
                "json" => report::json(&checked, &unread, is_one).into_bytes(),
                "sarif" => {
                    let all = annotations(&checked, &unread);
                    if all.len() > sarif::MOST_RESULTS {
                        messages::say(&format!(
                            "warning: SARIF has the worst {} of {} findings, since code scanning takes no more",
                            sarif::MOST_RESULTS,
                            all.len()
                        ));
                    }
                    sarif::log(&all).into_bytes()
                }
                "github" => github::commands(&annotations(&checked, &unread)).into_bytes(),
                _ if is_one => checked[0].page.clone(),
                _ => pages::write_each(&checked, output, &mut outputs)?.into_bytes(),
            };
            outputs.write_bytes(output, &report)?;
        }
        if let (Some(path), Some(baseline), true) =
            (&self.baseline, &job.baseline, self.update_baseline)
        {
            outputs.write_bytes(path, baseline.to_string().as_bytes())?;
        }
        outputs.commit()?;
        let mut faults = Vec::from_iter(unread.into_iter().map(|font| font.error));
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
            counted(count, "font")
        );
        Ok(())
    }

    fn warn_of_unused_flags(&self, has_text: bool) {
        warn_unless(has_text, &["top"], "without a report as text");
        let applied = self.options().rules;
        let named = self
            .only
            .iter()
            .chain(self.thresholds.iter().map(|given| &given.0));
        for &rule in std::collections::BTreeSet::from_iter(named) {
            let cause = if applied.iter().all(|applied| applied.0 != rule) {
                "--only or --skip leaves it out"
            } else if rule > Rule::Incompatible && !self.sweep {
                "it needs --sweep"
            } else {
                continue;
            };
            messages::say(&format!(
                "warning: the rule {} is not applied, since {cause}",
                rule.name()
            ));
        }
    }

    fn read_baseline(&self, path: &Path) -> Result<Baseline> {
        let name = files::input_name(path);
        if !path.exists() && !files::is_standard(path) {
            ensure!(
                self.update_baseline,
                "{name}: there is no such baseline; --update-baseline makes one"
            );
            return Ok(Baseline::default());
        }
        Baseline::parse(&files::read_text(path)?).context(name)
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

    fn check_file(
        &self,
        opened: &Opened,
        is_only_file: bool,
        job: &mut Job<'_>,
    ) -> Result<Vec<Checked>> {
        let fonts = self.glyphs.face.fonts(opened)?;
        if is_only_file && opened.file.font_count() == 1 && !self.update_baseline {
            job.baseline.iter_mut().for_each(Baseline::forget_only_font);
        }
        let check = |(font, location): &(Font<'_>, Location)| {
            let name = match fonts.len() {
                1 => opened.name.clone(),
                _ => format!("{} ({})", opened.name, font.name()),
            };
            self.check(font, location, name, &opened.path, job)
        };
        fonts.iter().map(check).collect()
    }

    fn chosen_glyphs(&self, font: &Font<'_>, text: &str, name: &str) -> Result<Vec<GlyphId>> {
        let mut ids = Vec::from_iter(
            font::shape(font, text, &[], name)?
                .iter()
                .map(|glyph| glyph.id),
        );
        ids.extend(self.glyphs.selection.ids(font).context(name.to_owned())?);
        if ids.is_empty() {
            ids.extend((0..font.glyph_count()).filter(|&id| font.is_exported(id)));
        }
        ids.sort_unstable();
        ids.dedup();
        Ok(ids)
    }

    fn check(
        &self,
        font: &Font<'_>,
        location: &Location,
        name: String,
        path: &Path,
        job: &mut Job<'_>,
    ) -> Result<Checked> {
        let ids = self.chosen_glyphs(font, job.text, &name)?;
        font::warn_of_color(font, ids.clone(), &name);
        let options = self.options();
        let locations = if self.sweep {
            font.sweep_with(location)
        } else {
            font::drawn_locations(font, location)
        };
        let progress = Progress::new(&name);
        let report = match self.sweep {
            true => font.check_sweep(ids.clone(), location, &options, |share| progress.set(share)),
            false => font.check_glyphs(ids.clone(), locations.clone(), &options),
        };
        let mut report = report.context(name.clone())?;
        let mut known = 0;
        if let Some(baseline) = &mut job.baseline {
            if self.update_baseline {
                baseline.record(font, ids.clone(), &report.findings);
            }
            known = baseline.remove_known(font, &mut report.findings);
        }
        let page = if job.wants_page {
            pages::page(font, &report.findings)?
        } else {
            Vec::new()
        };
        let listed = |(finding, location): (Finding, Location)| {
            let there = font.at(&location).ok().filter(Font::is_source);
            let master = finding.masters.get(1).map(String::as_str);
            let origin = there.and_then(|font| font.glyph_file(finding.glyph, master));
            Listed {
                glyph_name: font.glyph_name(finding.glyph),
                origin: origin.map(|(file, line)| (file.into(), line)),
                finding,
                location,
            }
        };
        Ok(Checked {
            name,
            font_name: font.name(),
            path: path.into(),
            units_per_em: font.metrics().units_per_em,
            glyph_count: ids.len(),
            location_count: locations.len(),
            findings: report.findings.into_iter().map(listed).collect(),
            known,
            page,
            broken: report.errors,
        })
    }

    fn verdict(&self, checked: Checked) -> Result<()> {
        let Checked {
            name,
            broken,
            findings,
            ..
        } = checked;
        let unread = broken.len();
        font::report(&name, broken, false)?;
        ensure!(
            unread == 0,
            "{name}: {} could not be read",
            counted(unread, "glyph")
        );
        let failures = findings
            .iter()
            .filter(|listed| listed.finding.severity() >= self.fail_on)
            .count();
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
}
