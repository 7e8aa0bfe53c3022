//! The table of a font check's settings.

use std::collections::BTreeSet;
use std::path::PathBuf;

use crate::font::{CheckOptions, Rule, Severity};
use crate::job::font::face::FaceSettings;
use crate::job::font::glyphs::GlyphSettings;
use crate::job::font::reports::ReportSettings;
use crate::job::message::Message;
use crate::job::phrase::Phrase;
use crate::job::settings::settings;
use crate::job::settings::value::Value;

settings! {
    /// What a check looks for, and how it reports that.
    pub struct CheckSettings {
        /// The reports, which may be txt, json, html, sarif or github.
        ..report: ReportSettings;
        /// The glyphs to check. With none chosen, all are.
        ..glyphs: GlyphSettings;
        /// The font in each file.
        ..face: FaceSettings;

        "Choose what to look for" {
            /// Check only the glyphs of this text, and not all.
            text: Option<String>, placeholder("TEXT");
            /// Compare the masters, and check the named instances and places between them too. `var`
            /// then holds an axis still.
            sweep: bool, conflicts(&["instance"]);
            /// Apply only these rules.
            only: Vec<Rule>, placeholder("RULES"), splits_at_commas();
            /// Leave out these rules.
            skip: Vec<Rule>, placeholder("RULES"), splits_at_commas();
            /// The least size at which a rule reports, in thousandths of an em; may repeat.
            threshold: Vec<Threshold>, placeholder("RULE=SIZE");
            /// The step to which points were rounded, in font units; 0 allows for no rounding.
            grid: Option<f64> = "1", placeholder("UNITS"), unit("font units"), at_least_zero();
        }

        "Judge the findings" {
            /// The least severity to report. The default is warning, or info with `only`.
            severity: Option<Severity>, placeholder("SEVERITY");
            /// Fail on a finding of this severity or more.
            fail_on: Option<Severity> = "warning", placeholder("SEVERITY");
            /// Accept the findings that this file lists, so that only new ones are reported.
            baseline: Option<PathBuf>;
            /// Write the findings into the baseline, which need not exist yet, and so accept them.
            update_baseline: bool, requires("baseline");
            /// List only this many findings in text.
            top: Option<usize> = "50";
        }
    }
}

/// The least size at which a rule reports, which is written as `kink=0.5`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Threshold {
    /// The rule.
    pub rule: Rule,
    /// The size, in thousandths of an em.
    pub size: f64,
}

impl Value for Rule {
    fn parse(text: &str) -> Result<Self, String> {
        let names = || Vec::from_iter(Self::ALL.iter().map(|rule| rule.name())).join(", ");
        Self::from_name(text).ok_or_else(|| format!("the rules are {}", names()))
    }

    fn text(&self) -> String {
        self.name().into()
    }
}

impl Value for Threshold {
    fn parse(text: &str) -> Result<Self, String> {
        let (name, size) = text
            .split_once('=')
            .ok_or("write a rule and a size, as in kink=0.5")?;
        let size = size
            .parse()
            .ok()
            .filter(|size| (0.0..f64::INFINITY).contains(size));
        Ok(Self {
            rule: Value::parse(name)?,
            size: size.ok_or("write a number from 0 up")?,
        })
    }

    fn text(&self) -> String {
        format!("{}={}", self.rule.name(), self.size)
    }
}

impl CheckSettings {
    pub(super) fn options(&self) -> CheckOptions {
        let mut options = CheckOptions::default();
        options.rules.retain(|(rule, _)| {
            (self.only.is_empty() || self.only.contains(rule)) && !self.skip.contains(rule)
        });
        for (rule, least) in &mut options.rules {
            let given = self.threshold.iter().rfind(|given| given.rule == *rule);
            *least = given.map_or(*least, |given| given.size);
        }
        options.grid = self.grid();
        let usual = if self.only.is_empty() {
            Severity::Warning
        } else {
            Severity::Info
        };
        // What fails the check must also be reported.
        options.severity = self.severity.unwrap_or(usual).min(self.fail_on());
        options
    }

    /// A warning for each rule that is named, and is not applied.
    pub(super) fn unused_rules(&self) -> Vec<Message> {
        let applied = self.options().rules;
        let named = self
            .only
            .iter()
            .chain(self.threshold.iter().map(|given| &given.rule));
        let warning = |&rule: &Rule| {
            let cause = if applied.iter().all(|applied| applied.0 != rule) {
                "`only` or `skip` leaves it out"
            } else if rule > Rule::Incompatible && !self.sweep {
                "it needs `sweep`"
            } else {
                return None;
            };
            let text = format!("the rule {} is not applied, since {cause}", rule.name());
            Some(Message::warning(None, Phrase::template(&text)))
        };
        BTreeSet::from_iter(named)
            .into_iter()
            .filter_map(warning)
            .collect()
    }
}
