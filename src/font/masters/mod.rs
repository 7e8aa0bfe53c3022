//! Compares a glyph's masters, and looks at what lies between them.
//!
//! The masters are joined to their neighbours by [spans](spans::Span). Along each, first the
//! correspondence of contours and points is tested, since a fault there causes all the others. The
//! contours that pass are then tested for lost weight, kinks and crossings.

mod alignment;
#[cfg(feature = "font-sources")]
mod compatibility;
mod crossings;
mod kinks;
mod order;
mod polygons;
mod spans;
mod weight;

use std::collections::BTreeMap;

use kurbo::Point;

#[cfg(feature = "font-sources")]
pub(super) use compatibility::mismatches;
use spans::Span;

use super::design::{DesignSpace, VariableGlyph};
use super::{CheckOptions, Finding, Font, GlyphId, GlyphPoints, Location, Master, Rule, Severity};

/// Beyond this many points, a glyph's masters are not compared. The time grows by their square.
const MOST_POINTS: usize = 10_000;

/// One glyph, and what its tests share.
pub(super) struct Comparison<'a> {
    id: GlyphId,
    glyph: &'a VariableGlyph,
    masters: &'a [Master],
    space: &'a DesignSpace,
    options: &'a CheckOptions,
    /// A thousandth of the em.
    mille: f64,
    /// For each contour, whether it is tested here, and not in the glyph that it comes from.
    is_own: Vec<bool>,
}

/// A fault on one span.
struct Fault {
    rule: Rule,
    contour: usize,
    /// Tells it from others of its rule in its contour.
    detail: usize,
    /// The share of the span at which it is worst.
    worst: f64,
    position: Point,
    size: f64,
    /// The part of the size that rounding may have caused.
    allowance: f64,
    is_usual: bool,
    message: String,
    /// The share of the span at which it begins.
    onset: Option<f64>,
    mend: Mend,
}

enum Mend {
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
        let is_own = contours.iter().map(|contour| {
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
            mille: font.units_per_em() / 1000.0,
            is_own: is_own.collect(),
        }
    }

    /// The faults that show where the axes have the coordinates that `pins` gives, each once, with
    /// the place at which it is worst. Kinks are given even if they are too slight to report.
    pub fn findings(mut self, pins: &[Option<f64>]) -> Vec<(Finding, Location)> {
        if self.glyph.blend.default.len() > 2 * MOST_POINTS {
            return Vec::new();
        }
        let spans = spans::between(self.masters, pins);
        let mut faults = Vec::new();
        let mut spoilt = Vec::new();
        for span in spans.iter().filter(|span| span.to.is_some()) {
            let (partners, mut found) = self.contour_order(span);
            found.extend(self.alignments(span, &partners));
            found.retain(|fault| self.visibility(fault).is_some());
            for fault in found.iter().filter(|fault| !fault.is_usual && span.shows()) {
                spoilt.push(fault.contour);
                if fault.rule == Rule::ContourOrder {
                    spoilt.extend(
                        (0..partners.len()).filter(|&contour| partners[contour] != contour),
                    );
                }
            }
            faults.extend(found.into_iter().map(|fault| (span, fault)));
        }
        spoilt
            .iter()
            .for_each(|&contour| self.is_own[contour] = false);
        for span in spans.iter().filter(|span| span.shows()) {
            let ends = [0.0, 1.0].map(|share| self.at(span, share));
            let mut found = self.lost_weight(span, &ends);
            found.extend(self.kinks(span, &ends));
            if spoilt.is_empty() {
                found.extend(self.crossings(span, &ends));
            }
            faults.extend(found.into_iter().map(|fault| (span, fault)));
        }

        let mut groups = BTreeMap::<_, Vec<_>>::new();
        for (span, fault) in faults {
            groups
                .entry((fault.rule, fault.contour, fault.detail))
                .or_default()
                .push((span, fault));
        }
        groups
            .values()
            .filter_map(|group| self.worst(group, &spans))
            .collect()
    }

    fn at(&self, span: &Span, share: f64) -> GlyphPoints {
        self.glyph.at(&span.coords(share))
    }

    /// The masters at the ends of a span. A span to a bare corner gives its first twice.
    fn drawings(&self, span: &Span) -> [&'a GlyphPoints; 2] {
        [span.from, span.to.unwrap_or(span.from)].map(|master| &self.masters[master].points)
    }

    fn applies(&self, rule: Rule) -> bool {
        self.options.rules.iter().any(|&(own, _)| own == rule)
    }

    /// The number of a contour's point, counted through the whole glyph.
    fn point_number(&self, contour: usize, node: usize) -> usize {
        let before = self.glyph.default.contours[..contour].iter();
        before.map(|contour| contour.nodes.len()).sum::<usize>() + node
    }

    /// Kinks of any severity pass, since the rule for outlines may find that one shows.
    fn visibility(&self, fault: &Fault) -> Option<f64> {
        let least = if fault.rule == Rule::InterpolatedKink {
            Severity::Info
        } else {
            self.options.severity
        };
        self.options.grade_from(
            least,
            fault.rule,
            (fault.size - fault.allowance) / self.mille,
            fault.is_usual,
        )
    }

    /// One finding for a fault that several spans have.
    fn worst(&self, group: &[(&Span, Fault)], spans: &[Span]) -> Option<(Finding, Location)> {
        let shown = group.iter().filter(|(span, _)| span.shows());
        let graded =
            shown.filter_map(|(span, fault)| Some((self.visibility(fault)?, *span, fault)));
        let (visibility, span, fault) = graded.max_by(|a, b| a.0.total_cmp(&b.0))?;
        let name = |master: usize| self.masters[master].name.clone();
        let mut masters =
            Vec::from_iter([Some(span.from), span.to].into_iter().flatten().map(name));
        let mend = match &fault.mend {
            Mend::Shared(mend) => mend.clone(),
            Mend::InOneMaster(mends) => {
                let faulty = Vec::from_iter(group.iter().map(|&(span, _)| span));
                let odd = spans::odd_ones_out(self.masters.len(), spans, &faulty);
                let is_second =
                    span.to.is_some_and(|to| odd.contains(&to)) || !odd.contains(&span.from);
                let blamed = masters[usize::from(is_second)].clone();
                let reference = masters[usize::from(!is_second)].clone();
                // The master to follow comes first, and then those to mend.
                masters = vec![reference, blamed.clone()];
                let others = Vec::from_iter(
                    odd.into_iter()
                        .map(name)
                        .filter(|other| !masters.contains(other)),
                );
                let mut mend = format!("in {blamed}, {}", mends[usize::from(is_second)]);
                if !others.is_empty() {
                    mend += &format!("; likewise in {}", others.join(", "));
                }
                masters.extend(others);
                mend
            }
        };
        let between = match span.to {
            Some(to) => format!("between {} and {}", name(span.from), name(to)),
            None => format!("past {}, where there is no master", name(span.from)),
        };
        let there = self.at(span, fault.worst);
        let segments = Vec::from_iter(there.contours[fault.contour].outline().segments());
        let away = |&index: &usize| segments[index].end().distance_squared(fault.position);
        let onset = fault
            .onset
            .map(|share| self.space.location(&span.coords(share)));
        let finding = Finding {
            rule: fault.rule,
            glyph: self.id,
            contour: fault.contour,
            segment: (0..segments.len())
                .min_by(|a, b| away(a).total_cmp(&away(b)))
                .unwrap_or(0),
            position: fault.position,
            size: fault.size,
            visibility,
            message: match &onset {
                Some(onset) if onset.0.is_empty() => {
                    format!("{} {between}, beginning at the default", fault.message)
                }
                Some(onset) => format!("{} {between}, beginning at {onset}", fault.message),
                None => format!("{} {between}", fault.message),
            },
            onset,
            masters,
            mend: Some(mend),
        };
        Some((finding, self.space.location(&span.coords(fault.worst))))
    }
}
