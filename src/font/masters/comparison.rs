//! What the tests of masters share.

use kurbo::Point;

use super::moments::Moments;
use super::spans::Span;
use crate::font::design::{DesignSpace, VariableGlyph};
use crate::font::{CheckOptions, Font, GlyphId, GlyphPoints, Master, Rule, Severity};

/// One glyph, and what its tests share.
pub(in crate::font) struct Comparison<'a> {
    pub(super) id: GlyphId,
    pub(super) glyph: &'a VariableGlyph,
    pub(super) masters: &'a [Master],
    pub(super) space: &'a DesignSpace,
    pub(super) options: &'a CheckOptions,
    /// A thousandth of the em.
    pub(super) milli_em: f64,
    /// For each contour, whether it is tested here, and not in the glyph that it comes from.
    pub(super) is_tested: Vec<bool>,
}

/// A fault on one span.
pub(super) struct Fault {
    pub rule: Rule,
    pub contour: usize,
    /// Tells it from others of its rule in its contour.
    pub detail: usize,
    /// The share of the span at which it is worst.
    pub worst: f64,
    pub position: Point,
    pub size: f64,
    /// The part of the size that rounding may have caused.
    pub allowance: f64,
    pub is_benign: bool,
    pub message: String,
    /// The share of the span at which it begins.
    pub onset: Option<f64>,
    pub mend: Mend,
}

pub(super) enum Mend {
    /// What to do in the first master if that is the odd one, and in the second if that is.
    InOneMaster([String; 2]),
    Shared(String),
}

impl<'a> Comparison<'a> {
    /// `is_checked` says which other glyphs are tested on their own.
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

    pub(super) fn at(&self, span: &Span, fraction: f64) -> GlyphPoints {
        self.glyph.at(&span.coords(fraction))
    }

    /// The masters at the ends of a span. A span to a bare corner gives its first twice.
    pub(super) fn drawings(&self, span: &Span) -> [&'a GlyphPoints; 2] {
        [span.from, span.to.unwrap_or(span.from)].map(|master| &self.masters[master].points)
    }

    pub(super) fn applies(&self, rule: Rule) -> bool {
        self.options.rules.iter().any(|&(own, _)| own == rule)
    }

    /// The number of a contour's point, counted through the whole glyph.
    pub(super) fn point_number(&self, contour: usize, node: usize) -> usize {
        let before = self.glyph.default.contours[..contour].iter();
        before.map(|contour| contour.nodes.len()).sum::<usize>() + node
    }

    /// Kinks of any severity pass, since the rule for outlines may find that one shows.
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

    /// Whether a contour runs against the glyph's ink in the master in which it is largest.
    pub(super) fn is_counter(&self, contour: usize) -> bool {
        let areas = self
            .masters
            .iter()
            .map(|master| Moments::of([&master.points.contours[contour]]).area);
        let largest = areas.max_by(|a, b| a.abs().total_cmp(&b.abs()));
        largest.unwrap_or(0.0) * Moments::of(&self.glyph.default.contours).area < 0.0
    }
}
