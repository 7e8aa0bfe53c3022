//! The options of a font check, and the check of a single outline.
//!
//! `rules/` measures faults. This file grades them: it turns each size into a visibility, which
//! decides the severity and whether the fault is reported. `report.rs` checks many glyphs at many
//! locations. See `docs/checks.md`.

use super::finding::RuleSpec;
use super::rules::{self, FontContext, open_contours};
use super::{Finding, Font, Glyph, GlyphId, Rule, Severity};
use crate::Outline;

/// Chooses the rules of a check, and which of their findings are reported.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct CheckOptions {
    /// The rules to apply, each with the least size to report, in thousandths of an em. What
    /// rounding to the grid can cause is subtracted from a size before it is compared with that.
    pub rules: Vec<(Rule, f64)>,
    /// The step to which points were rounded, in font units.
    pub grid: f64,
    /// The least severity to report.
    pub severity: Severity,
}

impl Default for CheckOptions {
    fn default() -> Self {
        Self {
            rules: Rule::ALL
                .iter()
                .map(|&rule| (rule, rule.spec().threshold))
                .collect(),
            grid: 1.0,
            severity: Severity::Warning,
        }
    }
}

impl CheckOptions {
    /// Finds the faults of an outline that belongs to no font, most visible first. Outer contours
    /// should run anticlockwise, as in PostScript fonts.
    pub fn check_outline(&self, outline: &Outline, units_per_em: f64) -> Vec<Finding> {
        self.run(
            0,
            outline,
            FontContext {
                milli_em: units_per_em / 1000.0,
                grid: self.grid,
                outer_sign: 1.0,
                may_overlap: false,
                is_interpolated: false,
            },
        )
    }

    /// Returns the visibility of a fault, or `None` if it is not to be reported.
    ///
    /// `excess` is its size beyond what rounding can cause, in thousandths of an em. A benign fault
    /// is one that is intended, hidden or common in good fonts, and is never more than `Info`.
    pub(super) fn grade(&self, rule: Rule, excess: f64, is_benign: bool) -> Option<f64> {
        self.grade_from(self.severity, rule, excess, is_benign)
    }

    /// Like [`grade`](Self::grade), with `least` in place of the options' least severity.
    pub(super) fn grade_from(
        &self,
        least: Severity,
        rule: Rule,
        excess: f64,
        is_benign: bool,
    ) -> Option<f64> {
        let &(_, threshold) = self.rules.iter().find(|(own, _)| *own == rule)?;
        if !(threshold..).contains(&excess) {
            return None;
        }
        let RuleSpec { weight, cap, .. } = rule.spec();
        // The arctangent is nearly linear for small faults. It approaches the cap and never reaches
        // it, so that larger faults still rank first.
        let cap: f64 = if is_benign { 0.05 } else { cap };
        let visibility = cap * (excess * weight / cap).atan() / std::f64::consts::FRAC_PI_2;
        (Severity::of(visibility) >= least).then_some(visibility)
    }

    /// Applies the rules for single outlines, and sorts the findings, most visible first.
    pub(super) fn run(
        &self,
        glyph: GlyphId,
        outline: &Outline,
        context: FontContext,
    ) -> Vec<Finding> {
        let grade = |rule, excess, is_benign| self.grade(rule, excess, is_benign);
        let check = |closed: &Outline| rules::findings(glyph, closed, context, &grade);
        let mut findings = match outline.subpaths().all(|contour| contour.is_closed()) {
            true => check(outline),
            false => open_contours::findings(glyph, outline, context.milli_em, &grade, check),
        };
        findings.sort_by(|a, b| b.visibility.total_cmp(&a.visibility));
        findings
    }
}

impl Font<'_> {
    /// Finds the faults of one of this font's glyphs, most visible first. It doesn't compare
    /// masters; [`check_sweep`](Self::check_sweep) does.
    #[doc(alias = "lint")]
    pub fn check(&self, glyph: &Glyph, options: &CheckOptions) -> Vec<Finding> {
        let context = FontContext {
            milli_em: self.units_per_em() / 1000.0,
            grid: options.grid,
            outer_sign: if self.is_truetype() { -1.0 } else { 1.0 },
            may_overlap: self.may_overlap(glyph.id),
            is_interpolated: self.is_interpolated(),
        };
        options.run(glyph.id, &glyph.outline, context)
    }
}
