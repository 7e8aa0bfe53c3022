//! Finds where in the design space contours begin to cross.
//!
//! Overlapping contours are normal in variable fonts, so only two defects are looked for: fill that
//! is inside out, as where a counter passes through its outer contour, and parts that overlap
//! between the masters but not in both. Each span is sampled at equal steps, and `polygons.rs`
//! measures the area affected. Bisection then finds where the defect begins. One that lies wholly
//! between two samples is missed.

use std::collections::BTreeSet;

use super::comparison::{Comparison, Fault, Mend};
use super::moments::Moments;
use super::polygons::{Coverage, Polygons};
use super::spans::Span;
use crate::font::{GlyphPoints, Rule};

/// The number of steps in which a span is sampled.
const STEPS: u32 = 8;
/// The number of bisections that find where a defect begins.
const BISECTIONS: usize = 11;
/// The tolerance of flattening, in thousandths of the em.
const TOLERANCE: f64 = 0.4;
/// The least thickness at which a wrongly filled area can be seen, in thousandths of the em.
const VISIBLE: f64 = 1.5;
/// The most pairs of contours that are followed along one span.
const MAX_PAIRS: usize = 64;

/// An area that is measured along a span.
#[derive(Clone, Copy, PartialEq)]
enum Defect {
    /// The area whose winding number has the opposite sign to the glyph's fill.
    InsideOut,
    /// The area that two contours share, or that one covers twice.
    Overlap([usize; 2]),
}

impl Comparison<'_> {
    /// Finds the crossings along a span. `ends` is the glyph at its two ends.
    pub(super) fn crossings(&self, span: &Span, ends: &[GlyphPoints; 2]) -> Vec<Fault> {
        if !self.applies(Rule::InterpolatedCrossing) {
            return Vec::new();
        }
        let [start, end] = ends.each_ref().map(|glyph| self.polygons(glyph));
        let mut fractions = span.fractions(STEPS);
        let reaches_the_end = fractions.pop_if(|fraction| *fraction == 1.0).is_some();
        let inner = Vec::from_iter(
            fractions
                .iter()
                .map(|&fraction| self.polygons(&self.at(span, fraction))),
        );
        let mut samples = Vec::from_iter(fractions.into_iter().zip(&inner));
        if reaches_the_end {
            samples.push((1.0, &end));
        }
        // Where the pins leave a single point of the span, only that is sampled.
        if samples.len() > 1 {
            samples.insert(0, (0.0, &start));
        }

        let contours = &self.glyph.default.contours;
        let pairs = samples
            .iter()
            .flat_map(|(_, polygons)| polygons.crossings.keys());
        let pairs = Vec::from_iter(BTreeSet::from_iter(pairs));
        // An overlap is followed if its contours cross at some sample, but not at both ends.
        // Counters are left to `InsideOut`.
        let is_new = |pair: &&[usize; 2]| {
            let [a, b] = **pair;
            let is_tested_here =
                self.is_tested[a] || contours[a].component != contours[b].component;
            is_tested_here
                && [&start, &end]
                    .iter()
                    .any(|polygons| !polygons.crossings.contains_key(*pair))
                && !self.is_counter(a)
                && !self.is_counter(b)
        };
        let overlaps = pairs
            .iter()
            .copied()
            .filter(is_new)
            .take(MAX_PAIRS)
            .map(|&pair| Defect::Overlap(pair));
        let inside_out =
            (!pairs.is_empty() && self.is_tested.contains(&true)).then_some(Defect::InsideOut);
        let defects = inside_out.into_iter().chain(overlaps);
        defects
            .filter_map(|defect| self.find_fault(defect, span, [&start, &end], &samples))
            .collect()
    }

    /// Flattens the tested contours, and any other whose box overlaps that of a contour from a
    /// different component.
    fn polygons(&self, glyph: &GlyphPoints) -> Polygons {
        let boxes = Vec::from_iter(
            glyph
                .contours
                .iter()
                .map(|contour| contour.control_bounds()),
        );
        let meets_another_part = |index: usize| {
            let others = (0..boxes.len()).filter(|&other| {
                glyph.contours[other].component != glyph.contours[index].component
            });
            others
                .filter_map(|other| boxes[index].zip(boxes[other]))
                .any(|(a, b)| a.overlaps(b))
        };
        Polygons::new(
            glyph,
            |index| self.is_tested[index] || meets_another_part(index),
            TOLERANCE * self.milli_em,
        )
    }

    /// Measures the area that has a defect.
    fn measure(&self, defect: Defect, polygons: &Polygons) -> Coverage {
        match defect {
            Defect::InsideOut if polygons.crossings.is_empty() => Coverage::default(),
            Defect::InsideOut => {
                let ink = Moments::of(&self.glyph.default.contours).area;
                polygons.coverage(
                    |contour| self.is_tested[contour],
                    |winding| f64::from(winding) * ink < 0.0,
                )
            }
            Defect::Overlap(pair) => polygons.coverage(
                |contour| pair.contains(&contour),
                |winding| winding.abs() > 1,
            ),
        }
    }

    /// Returns a fault if a defect is absent from one end of the span, or is far worse between the
    /// ends than at either. `samples` has the polygons at some fractions of the span.
    fn find_fault(
        &self,
        defect: Defect,
        span: &Span,
        ends: [&Polygons; 2],
        samples: &[(f64, &Polygons)],
    ) -> Option<Fault> {
        let negligible = (0.25 * self.milli_em).powi(2);
        let at_ends = ends.map(|polygons| self.measure(defect, polygons).area);
        let [least, most] = [at_ends[0].min(at_ends[1]), at_ends[0].max(at_ends[1])];
        if defect != Defect::InsideOut && least > negligible {
            return None;
        }
        let coverages = samples
            .iter()
            .map(|&(fraction, polygons)| (fraction, self.measure(defect, polygons)));
        let (worst, coverage) = coverages.max_by(|a, b| a.1.area.total_cmp(&b.1.area))?;
        let is_only_between = coverage.area > 4.0 * most + negligible;
        if !is_only_between && (least > negligible || coverage.area <= negligible) {
            return None;
        }
        let [a, b] = match defect {
            Defect::InsideOut => [
                coverage.contours[0].min(coverage.contours[1]),
                coverage.contours[0].max(coverage.contours[1]),
            ],
            Defect::Overlap(pair) => pair,
        };
        let mut fault = Fault {
            rule: Rule::InterpolatedCrossing,
            contour: a,
            detail: b,
            worst,
            position: coverage.inner_point,
            size: coverage.area.sqrt(),
            allowance: if is_only_between { most.sqrt() } else { 0.0 },
            // An overlap that a master has too was seen there by the designer.
            is_benign: coverage.thickness < VISIBLE * self.milli_em
                || (defect != Defect::InsideOut
                    && !is_only_between
                    && (span.to.is_some() || at_ends[0] > negligible)),
            message: match (defect, a == b) {
                (Defect::InsideOut, true) => format!("contour {a} crosses itself"),
                (Defect::InsideOut, false) => format!("contours {a} and {b} cross"),
                (_, true) => format!("contour {a} runs into itself"),
                (_, false) => format!("contours {a} and {b} run into each other"),
            },
            onset: None,
            mend: Mend::Shared(match is_only_between || span.to.is_none() {
                true => {
                    "add a master where it is worst, or see that the points there correspond".into()
                }
                false => format!(
                    "move them apart in {}",
                    self.masters[if at_ends[0] > at_ends[1] {
                        span.from
                    } else {
                        span.to?
                    }]
                    .name
                ),
            }),
        };
        // Bisection is costly, so it is done only for a fault that will be reported. It runs
        // between the worst sample and an end that is clear of the defect.
        self.visibility(&fault)?;
        let mut clear = if at_ends[0] <= at_ends[1] || is_only_between {
            0.0
        } else {
            1.0
        };
        let level = at_ends[clear as usize] + negligible;
        let mut faulty = worst;
        for _ in 0..BISECTIONS {
            let middle = f64::midpoint(clear, faulty);
            let is_faulty = self
                .measure(defect, &self.polygons(&self.at(span, middle)))
                .area
                > level;
            *(if is_faulty { &mut faulty } else { &mut clear }) = middle;
        }
        fault.onset = Some(faulty);
        Some(fault)
    }
}
