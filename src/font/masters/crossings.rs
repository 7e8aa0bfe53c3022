//! Where in the design space contours begin to cross.
//!
//! Contours that overlap are usual in variable fonts, so two things are looked for: ink that is
//! inside out, as where a counter passes through its outline, and parts that run into each other.

use std::collections::BTreeSet;

use super::comparison::{Comparison, Fault, Mend};
use super::moments::Moments;
use super::polygons::{Patch, Polygons};
use super::spans::Span;
use crate::font::{GlyphPoints, Rule};

/// The steps in which a span is searched, and the halvings that then find where a fault begins.
const STEPS: u32 = 8;
const HALVINGS: usize = 11;
/// In thousandths of the em: the tolerance of the polygons, and the thickness of a patch that
/// shows.
const TOLERANCE: f64 = 0.4;
const VISIBLE: f64 = 1.5;
/// The most pairs of contours that are followed along one span.
const MOST_PAIRS: usize = 64;

/// What is measured along a span.
#[derive(Clone, Copy, PartialEq)]
enum Harm {
    InsideOut,
    /// The area that two contours share, or that one covers twice.
    Overlap([usize; 2]),
}

impl Comparison<'_> {
    pub(super) fn crossings(&self, span: &Span, ends: &[GlyphPoints; 2]) -> Vec<Fault> {
        if !self.applies(Rule::InterpolatedCrossing) {
            return Vec::new();
        }
        let [start, end] = ends.each_ref().map(|glyph| self.polygons(glyph));
        let mut shares = span.shares(STEPS);
        let reaches_the_end = shares.pop_if(|share| *share == 1.0).is_some();
        let inner = Vec::from_iter(
            shares
                .iter()
                .map(|&share| self.polygons(&self.at(span, share))),
        );
        let mut samples = Vec::from_iter(shares.into_iter().zip(&inner));
        if reaches_the_end {
            samples.push((1.0, &end));
        }
        if samples.len() > 1 {
            samples.insert(0, (0.0, &start));
        }

        let contours = &self.glyph.default.contours;
        let pairs = samples
            .iter()
            .flat_map(|(_, polygons)| polygons.crossings.keys());
        let pairs = Vec::from_iter(BTreeSet::from_iter(pairs));
        let is_new = |pair: &&[usize; 2]| {
            let [a, b] = **pair;
            let is_tested_here = self.is_own[a] || contours[a].component != contours[b].component;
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
            .take(MOST_PAIRS)
            .map(|&pair| Harm::Overlap(pair));
        let inside_out =
            (!pairs.is_empty() && self.is_own.contains(&true)).then_some(Harm::InsideOut);
        let harms = inside_out.into_iter().chain(overlaps);
        harms
            .filter_map(|harm| self.follow(harm, span, [&start, &end], &samples))
            .collect()
    }

    /// The polygons of the contours that are tested here, and of other components' that come near.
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
            |index| self.is_own[index] || meets_another_part(index),
            TOLERANCE * self.mille,
        )
    }

    fn measure(&self, harm: Harm, polygons: &Polygons) -> Patch {
        match harm {
            Harm::InsideOut if polygons.crossings.is_empty() => Patch::default(),
            Harm::InsideOut => {
                let ink = Moments::of(&self.glyph.default.contours).area;
                polygons.patch(
                    |contour| self.is_own[contour],
                    |winding| f64::from(winding) * ink < 0.0,
                )
            }
            Harm::Overlap(pair) => polygons.patch(
                |contour| pair.contains(&contour),
                |winding| winding.abs() > 1,
            ),
        }
    }

    /// The fault, if a harm is absent from an end of the span, or far worse between the ends.
    fn follow(
        &self,
        harm: Harm,
        span: &Span,
        ends: [&Polygons; 2],
        samples: &[(f64, &Polygons)],
    ) -> Option<Fault> {
        let trace = (0.25 * self.mille).powi(2);
        let at_ends = ends.map(|polygons| self.measure(harm, polygons).area);
        let [least, most] = [at_ends[0].min(at_ends[1]), at_ends[0].max(at_ends[1])];
        if harm != Harm::InsideOut && least > trace {
            return None;
        }
        let patches = samples
            .iter()
            .map(|&(share, polygons)| (share, self.measure(harm, polygons)));
        let (worst, patch) = patches.max_by(|a, b| a.1.area.total_cmp(&b.1.area))?;
        let is_only_between = patch.area > 4.0 * most + trace;
        if !is_only_between && (least > trace || patch.area <= trace) {
            return None;
        }
        let [a, b] = match harm {
            Harm::InsideOut => [
                patch.contours[0].min(patch.contours[1]),
                patch.contours[0].max(patch.contours[1]),
            ],
            Harm::Overlap(pair) => pair,
        };
        let mut fault = Fault {
            rule: Rule::InterpolatedCrossing,
            contour: a,
            detail: b,
            worst,
            position: patch.heart,
            size: patch.area.sqrt(),
            allowance: if is_only_between { most.sqrt() } else { 0.0 },
            // Parts that meet in a master were seen there by their designer.
            is_usual: patch.thickness < VISIBLE * self.mille
                || (harm != Harm::InsideOut
                    && !is_only_between
                    && (span.to.is_some() || at_ends[0] > trace)),
            message: match (harm, a == b) {
                (Harm::InsideOut, true) => format!("contour {a} crosses itself"),
                (Harm::InsideOut, false) => format!("contours {a} and {b} cross"),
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
        self.visibility(&fault)?;
        let mut clear = if at_ends[0] <= at_ends[1] || is_only_between {
            0.0
        } else {
            1.0
        };
        let level = at_ends[clear as usize] + trace;
        let mut harmed = worst;
        for _ in 0..HALVINGS {
            let middle = f64::midpoint(clear, harmed);
            let is_harmed = self
                .measure(harm, &self.polygons(&self.at(span, middle)))
                .area
                > level;
            *(if is_harmed { &mut harmed } else { &mut clear }) = middle;
        }
        fault.onset = Some(harmed);
        Some(fault)
    }
}
