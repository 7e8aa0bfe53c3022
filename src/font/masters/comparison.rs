//! The state and the types that all tests of masters share. Each test adds its own methods to
//! [`Comparison`], and `mod.rs` runs them.

use kurbo::Point;

use super::moments::Moments;
use super::spans::Span;
use crate::font::design::{DesignSpace, VariableGlyph};
use crate::font::{CheckOptions, Font, GlyphId, GlyphPoints, Master, Rule, Severity};

/// One glyph whose masters are being compared.
pub(in crate::font) struct Comparison<'a> {
    pub(super) id: GlyphId,
    pub(super) glyph: &'a VariableGlyph,
    pub(super) masters: &'a [Master],
    pub(super) space: &'a DesignSpace,
    pub(super) options: &'a CheckOptions,
    /// A thousandth of the em, in font units.
    pub(super) milli_em: f64,
    /// For each contour, whether to test it. It is false for an open contour, for one from a
    /// component that is checked on its own, and for one whose points were found not to correspond.
    pub(super) is_tested: Vec<bool>,
}

/// A fault as a test measures it on one span, before it is graded.
pub(super) struct Fault {
    pub rule: Rule,
    pub contour: usize,
    /// Tells it from other faults of the same rule and contour: the index of a point or of a second
    /// contour, or else 0.
    pub detail: usize,
    /// The fraction of the span at which it is worst.
    pub worst: f64,
    pub position: Point,
    pub size: f64,
    /// The part of the size that doesn't count, since rounding may have caused it or the masters
    /// have it too.
    pub allowance: f64,
    /// Whether it is intended, hidden or common in good fonts, and so no more than `Info`.
    pub is_benign: bool,
    pub message: String,
    /// The fraction of the span at which it begins.
    pub onset: Option<f64>,
    pub mend: Mend,
}

/// Advice on how to mend a fault.
pub(super) enum Mend {
    /// One of the span's two masters is wrong, and which is decided later. It holds the advice for
    /// the first, and that for the second.
    InOneMaster([String; 2]),
    /// The advice is the same whichever master is wrong.
    Shared(String),
}

impl<'a> Comparison<'a> {
    /// Prepares the comparison. `is_checked` says which other glyphs are checked on their own, so
    /// that their contours need no test here.
    pub fn new(
        font: &'a Font<'_>,
        id: GlyphId,
        (glyph, masters): (&'a VariableGlyph, &'a [Master]),
        options: &'a CheckOptions,
        is_checked: impl Fn(GlyphId) -> bool,
    ) -> Self {
        let GlyphPoints {
            contours,
            components,
            ..
        } = &glyph.default;
        let is_tested = contours.iter().map(|contour| {
            contour.is_closed
                && contour
                    .component
                    .is_none_or(|part| !is_checked(components[part].glyph))
        });
        Self {
            id,
            glyph,
            masters,
            space: font.space(),
            options,
            milli_em: font.units_per_em() / 1000.0,
            is_tested: is_tested.collect(),
        }
    }

    /// Interpolates the glyph at a fraction of a span.
    pub(super) fn at(&self, span: &Span, fraction: f64) -> GlyphPoints {
        self.glyph.at(&span.coords(fraction))
    }

    /// The masters at the two ends of a span. If it ends at no master, its first is returned twice.
    pub(super) fn drawings(&self, span: &Span) -> [&'a GlyphPoints; 2] {
        [span.from, span.to.unwrap_or(span.from)].map(|master| &self.masters[master].points)
    }

    /// Whether the options include a rule.
    pub(super) fn applies(&self, rule: Rule) -> bool {
        self.options.rules.iter().any(|&(own, _)| own == rule)
    }

    /// The number of a contour's point, counted through the whole glyph.
    pub(super) fn point_number(&self, contour: usize, node: usize) -> usize {
        let before = self.glyph.default.contours[..contour].iter();
        before.map(|contour| contour.nodes.len()).sum::<usize>() + node
    }

    /// Grades a fault, or returns `None` if it is not to be reported. Kinks of any severity pass,
    /// since `report.rs` raises one's visibility if the rule for single outlines finds it too.
    pub(super) fn visibility(&self, fault: &Fault) -> Option<f64> {
        let least = if fault.rule == Rule::InterpolatedKink {
            Severity::Info
        } else {
            self.options.severity
        };
        self.options.grade_from(
            least,
            fault.rule,
            (fault.size - fault.allowance) / self.milli_em,
            fault.is_benign,
        )
    }

    /// Whether a contour is a counter, that is, a hole. It is one if it runs against the glyph as a
    /// whole, in the master where it is largest.
    pub(super) fn is_counter(&self, contour: usize) -> bool {
        let areas = self
            .masters
            .iter()
            .map(|master| Moments::of([&master.points.contours[contour]]).area);
        let largest = areas.max_by(|a, b| a.abs().total_cmp(&b.abs()));
        largest.unwrap_or(0.0) * Moments::of(&self.glyph.default.contours).area < 0.0
    }
}
