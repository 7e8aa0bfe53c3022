//! Finds the faults that arise when a glyph's masters are interpolated. See `docs/checks.md`,
//! "Between masters".
//!
//! `spans.rs` joins neighbouring masters by straight [spans](Span) through the design space. This
//! file runs the tests along them, in three steps:
//!
//! 1. Do the contours (`order.rs`) and their points (`alignment.rs`) correspond? A fault there
//!    would cause all the others, so such contours are not tested further.
//! 2. Do the other contours lose area (`weight.rs`), kink (`kinks.rs`) or cross (`crossings.rs`)?
//! 3. A fault that several spans have becomes one finding, at the span where it is worst.
//!
//! `compatibility.rs` stands apart, and describes masters that can't be interpolated at all.

mod alignment;
mod assignment;
mod comparison;
#[cfg(feature = "font-sources")]
mod compatibility;
mod crossings;
mod kinks;
mod moments;
mod order;
mod polygons;
mod spans;
mod weight;

use std::collections::BTreeMap;

pub(super) use comparison::Comparison;
use comparison::{Fault, Mend};
#[cfg(feature = "font-sources")]
pub(super) use compatibility::mismatches;
use spans::Span;

use super::{Finding, Location, Rule};

/// Beyond this many points, a glyph's masters are not compared. The time grows by their square.
const MAX_POINTS: usize = 10_000;

impl Comparison<'_> {
    /// Runs all tests, and returns each fault once, with the location at which it is worst.
    ///
    /// `pins` gives the coordinate at which each axis is held, if it is, and only faults that show
    /// there are returned. Kinks are returned even below the least severity; see
    /// [`visibility`](Self::visibility).
    pub fn findings(mut self, pins: &[Option<f64>]) -> Vec<(Finding, Location)> {
        if self.glyph.blend.default.len() > 2 * MAX_POINTS {
            return Vec::new();
        }
        let spans = spans::between(self.masters, pins);
        let mut faults = Vec::new();
        let mut mismatched = Vec::new();
        // Spans that the pins rule out are tested too, since they help to tell which master is
        // wrong.
        for span in spans.iter().filter(|span| span.to.is_some()) {
            let (partners, mut found) = self.contour_order(span);
            found.extend(self.alignments(span, &partners));
            found.retain(|fault| self.visibility(fault).is_some());
            for fault in found
                .iter()
                .filter(|fault| !fault.is_benign && span.is_reachable())
            {
                mismatched.push(fault.contour);
                if fault.rule == Rule::ContourOrder {
                    mismatched.extend(
                        (0..partners.len()).filter(|&contour| partners[contour] != contour),
                    );
                }
            }
            faults.extend(found.into_iter().map(|fault| (span, fault)));
        }
        mismatched
            .iter()
            .for_each(|&contour| self.is_tested[contour] = false);
        for span in spans.iter().filter(|span| span.is_reachable()) {
            let ends = [0.0, 1.0].map(|fraction| self.at(span, fraction));
            let mut found = self.lost_weight(span, &ends);
            found.extend(self.kinks(span, &ends));
            if mismatched.is_empty() {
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

    /// Makes one finding of a fault that several spans have, from the span where it is most
    /// visible. It returns `None` if the fault is too slight, or the pins rule out all those spans.
    fn worst(&self, group: &[(&Span, Fault)], spans: &[Span]) -> Option<(Finding, Location)> {
        let shown = group.iter().filter(|(span, _)| span.is_reachable());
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
        // The finding names the segment whose end is nearest to the fault.
        let there = self.at(span, fault.worst);
        let segments = Vec::from_iter(there.contours[fault.contour].outline().segments());
        let away = |&index: &usize| segments[index].end().distance_squared(fault.position);
        let onset = fault
            .onset
            .map(|fraction| self.space.location(&span.coords(fraction)));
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
