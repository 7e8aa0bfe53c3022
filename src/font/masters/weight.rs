//! Finds contours that thin out or collapse between masters.
//!
//! A stroke's area is its length times its width. If both change linearly, then by the inequality
//! of the arithmetic and geometric means, its area at fraction `t` is at least `A₀^(1-t) A₁^t`,
//! where `A₀` and `A₁` are its areas in the masters. That is the *expected* area. A stroke falls
//! below it when it rotates between the masters.

use std::collections::BTreeMap;

use super::comparison::{Comparison, Fault, Mend};
use super::moments::Moments;
use super::spans::Span;
use crate::font::{GlyphPoints, Rule};

/// A contour with under this fraction of its expected area has a fault.
const LIGHT: f64 = 0.95;
/// Above this fraction, the fault is benign.
const VISIBLY_LIGHT: f64 = 0.9;
/// Under this fraction, the message says that the contour collapses.
const COLLAPSED: f64 = 0.25;

/// Finds where along a span an area is least relative to the expected one. It returns that
/// fraction, the area and the expected area, or `None` if too little is lost or the ends differ in
/// sign.
///
/// Points move linearly, so the signed area is a quadratic in the fraction. Its values at the
/// start, the middle and the end determine it.
fn lightest(span: &Span, [start, middle, end]: [f64; 3]) -> Option<(f64, f64, f64)> {
    if start * end <= 0.0 {
        return None;
    }
    let sign = start.signum();
    let at = |fraction: f64| {
        let bulge = 4.0 * (middle - start.midpoint(end)) * fraction * (1.0 - fraction);
        let area = sign * (start + fraction * (end - start) + bulge);
        (fraction, area, start.abs() * (end / start).powf(fraction))
    };
    // A parabola above its chord is also above the expected area, which lies below that chord.
    if sign * middle >= sign * start.midpoint(end) {
        return None;
    }
    let samples = span.fractions(16).into_iter().map(at);
    let least = samples.min_by(|a, b| (a.1 / a.2).total_cmp(&(b.1 / b.2)));
    least.filter(|(_, area, expected)| *area < LIGHT * expected)
}

impl Comparison<'_> {
    /// Finds the contours, and the rings between a contour and its counters, that lose area along a
    /// span.
    pub(super) fn lost_weight(&self, span: &Span, [from, to]: &[GlyphPoints; 2]) -> Vec<Fault> {
        let own =
            Vec::from_iter((0..self.is_tested.len()).filter(|&contour| self.is_tested[contour]));
        if own.is_empty() || !self.applies(Rule::LostWeight) {
            return Vec::new();
        }
        let glyphs = [from, &self.at(span, 0.5), to];
        let areas_of =
            |&contour: &usize| glyphs.map(|glyph| glyph.contours[contour].outline().signed_area());
        let areas = Vec::from_iter(own.iter().map(areas_of));
        let fault = |contour: usize, subject: String, areas: [f64; 3]| {
            let (worst, area, expected) = lightest(span, areas)?;
            let kept = area / expected;
            Some(Fault {
                rule: Rule::LostWeight,
                contour,
                detail: 0,
                worst,
                position: Moments::of([&self.at(span, worst).contours[contour]]).center,
                size: (expected - area).sqrt(),
                allowance: self.options.grid,
                is_benign: kept > VISIBLY_LIGHT,
                message: match kept < COLLAPSED {
                    true => format!("{subject} collapses"),
                    false => format!("{subject} loses {:.0}% of its area", 100.0 * (1.0 - kept)),
                },
                onset: None,
                mend: Mend::Shared(
                    "add an intermediate master there, or draw the parts at the same angle in both"
                        .into(),
                ),
            })
        };
        let each = own.iter().zip(&areas);
        let mut faults =
            Vec::from_iter(each.filter_map(|(&contour, &areas)| {
                fault(contour, format!("contour {contour}"), areas)
            }));
        // A ring can thin out although neither of its contours loses much of its own area. Each
        // counter is assigned to the smallest contour whose box contains its box.
        if own.len() > 1 && faults.iter().all(|fault| fault.is_benign) {
            let boxes = Vec::from_iter(
                own.iter()
                    .map(|&contour| from.contours[contour].control_bounds().unwrap_or_default()),
            );
            let mut rings = BTreeMap::new();
            for inner in 0..own.len() {
                let around = (0..own.len())
                    .filter(|&outer| outer != inner && boxes[outer].contains_rect(boxes[inner]));
                let nearest = around.min_by(|&a, &b| boxes[a].area().total_cmp(&boxes[b].area()));
                // A contour inside a counter is filled again, and forms no ring with that counter.
                let is_counter_of = |&outer: &usize| {
                    areas[outer][0] * areas[inner][0] < 0.0 && !self.is_counter(own[outer])
                };
                if let Some(outer) = nearest.filter(is_counter_of) {
                    let ink = rings.entry(outer).or_insert(areas[outer]);
                    ink.iter_mut()
                        .zip(areas[inner])
                        .for_each(|(ink, hole)| *ink += hole);
                }
            }
            let ring = |(outer, ink): (usize, _)| {
                fault(
                    own[outer],
                    format!("the stroke within contour {}", own[outer]),
                    ink,
                )
            };
            faults.extend(rings.into_iter().filter_map(ring));
        }
        faults
    }
}
