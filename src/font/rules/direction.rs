//! The rule `direction`: contours that run the wrong way round.
//!
//! There are two cases: a counter that runs like the contour around it, and so is filled, and an
//! outer contour that runs against the format's convention. Both are told from the winding numbers
//! of the other contours, at points just inside the contour in question.

use kurbo::Point;

use super::contacts::SplitContour;
use super::crossings::{TOLERANCE, overlap_area};
use super::reporter::{Fault, FontContext, Reporter};
use super::shape::{Contour, Shape};
use crate::font::Rule;

/// How many of a contour's segments are sampled.
const MAX_SAMPLES: usize = 64;
/// How many of the contours around a counter are searched for contact with it.
const MAX_NESTED: usize = 8;
/// The side of the smallest square hole that can be seen, in thousandths of the em.
const MIN_HOLE: f64 = 2.0;
/// How many of a reversed contour's neighbours are measured for holes, in one glyph.
const MAX_MEASURED: usize = 200;

/// Reports filled counters and reversed outer contours.
pub(super) fn check(reporter: &mut Reporter, shape: &Shape) {
    if !reporter.wants(Rule::Direction) {
        return;
    }
    let context = reporter.context;
    let mut measured = 0;
    for contour in &shape.contours {
        let fault = Fault {
            rule: Rule::Direction,
            id: (contour.index, 0),
            position: contour.segments[0].start(),
            size: contour.area.abs().sqrt(),
            allowance: 0.0,
        };
        if is_filled_counter(contour, shape) {
            let message = "an inner contour runs like the one around it, and so is filled";
            reporter.report(fault, || context.may_overlap, || message.into());
        } else if contour.area * context.outer_sign < 0.0 && is_partly_uncovered(contour, shape) {
            // A reversed outer contour still fills. It can be seen only where it cancels another's
            // fill.
            let is_benign = || {
                is_mostly_covered(contour, shape)
                    || !cuts_hole(contour, shape, context, &mut measured)
            };
            let message = || "an outer contour runs the wrong way round".into();
            reporter.report(fault, is_benign, message);
        }
    }
}

fn others<'a>(contour: &Contour, shape: &'a Shape) -> impl Iterator<Item = &'a Contour> {
    let all = shape.contours.iter();
    all.filter(|other| other.index != contour.index)
}

/// The winding numbers that the other contours have just inside this one.
fn windings_under(contour: &Contour, shape: &Shape) -> impl Iterator<Item = i32> {
    samples(contour, shape.probe_distance).map(|point| {
        others(contour, shape)
            .map(|other| other.winding(point))
            .sum()
    })
}

/// Whether some of a contour lies outside the fill of all others, so that it is no proper counter.
fn is_partly_uncovered(contour: &Contour, shape: &Shape) -> bool {
    windings_under(contour, shape).any(|winding| winding == 0)
}

/// Whether most of a contour lies inside the others' fill. A reversed contour like that is a
/// counter that sticks out.
fn is_mostly_covered(contour: &Contour, shape: &Shape) -> bool {
    let votes = windings_under(contour, shape).map(|winding| if winding == 0 { -1 } else { 1 });
    votes.sum::<i32>() > 0
}

/// Whether a contour lies inside a larger one of the same direction without touching it, and the
/// others fill all of it. A contour that touches the edge, or bridges several contours, is only an
/// overlap.
fn is_filled_counter(contour: &Contour, shape: &Shape) -> bool {
    let encloses = |other: &Contour| {
        other.area / contour.area > 1.0
            && other.bounds.overlaps(contour.bounds)
            && samples(contour, shape.probe_distance).all(|point| other.winding(point) != 0)
    };
    let pieces = |own| SplitContour::new(own, shape.probe_distance);
    let is_clear_of = |other| pieces(contour).contacts_with(&pieces(other)).is_empty();
    others(contour, shape)
        .filter(|other| encloses(other))
        .take(MAX_NESTED)
        .any(is_clear_of)
        && windings_under(contour, shape).all(|winding| f64::from(winding) * contour.area > 0.0)
}

/// Whether a reversed contour shares a visible area with an outer one that runs the right way.
/// `measured` counts the contours tried in this glyph, up to [`MAX_MEASURED`].
fn cuts_hole(
    reversed: &Contour,
    shape: &Shape,
    context: FontContext,
    measured: &mut usize,
) -> bool {
    let least_area = (MIN_HOLE * context.milli_em).powi(2);
    others(reversed, shape)
        .filter(|other| other.area * reversed.area < 0.0 && other.bounds.overlaps(reversed.bounds))
        .take(MAX_MEASURED - *measured)
        .inspect(|_| *measured += 1)
        .filter(|other| is_partly_uncovered(other, shape))
        .filter_map(|other| overlap_area(reversed, other, TOLERANCE * context.milli_em))
        .any(|area| area > least_area)
}

/// Points beside the middles of a contour's segments. They lie just inside it, so that they are not
/// on an edge that it shares with another contour.
fn samples(contour: &Contour, probe_distance: f64) -> impl Iterator<Item = Point> + Clone {
    let step = contour.segments.len().div_ceil(MAX_SAMPLES);
    let inward = probe_distance.copysign(contour.area);
    contour
        .segments
        .iter()
        .step_by(step)
        .map(move |segment| {
            segment.eval(0.5) + segment.derivative(0.5).normalize().turn_90() * inward
        })
        .filter(|point| point.is_finite())
}
