//! Contours that run the wrong way round.

use kurbo::Point;

use super::contacts::Pieces;
use super::crossings::{TOLERANCE, overlap_area};
use super::reporter::{Fault, Search, Setting};
use super::shape::{Contour, Shape};
use crate::font::Rule;

/// How many of a contour's segments are sampled.
const MOST_SAMPLES: usize = 64;
/// How many of the contours around a counter are searched for contact with it.
const MOST_NESTED: usize = 8;
/// The side of the least hole that shows, in thousandths of the em.
const LEAST_HOLE: f64 = 2.0;
/// How many of a reversed contour's neighbours are measured for holes, in one glyph.
const MOST_MEASURED: usize = 200;

pub(super) fn check(search: &mut Search, shape: &Shape) {
    if !search.wants(Rule::Direction) {
        return;
    }
    let setting = search.setting;
    let mut measured = 0;
    for contour in &shape.contours {
        let fault = Fault {
            rule: Rule::Direction,
            place: (contour.index, 0),
            position: contour.segments[0].start(),
            size: contour.area.abs().sqrt(),
            allowance: 0.0,
        };
        if is_filled_counter(contour, shape) {
            let message = "an inner contour runs like the one around it, and so is filled";
            search.report(fault, || setting.may_overlap, || message.into());
        } else if contour.area * setting.outer_sign < 0.0 && reaches_the_open(contour, shape) {
            // It shows only where it cancels another contour's fill.
            let is_usual = || {
                is_mostly_covered(contour, shape)
                    || !cuts_hole(contour, shape, setting, &mut measured)
            };
            let message = || "an outer contour runs the wrong way round".into();
            search.report(fault, is_usual, message);
        }
    }
}

fn others<'a>(contour: &Contour, shape: &'a Shape) -> impl Iterator<Item = &'a Contour> {
    let all = shape.contours.iter();
    all.filter(|other| other.index != contour.index)
}

/// The winding numbers that the other contours have just inside this one.
fn windings_under(contour: &Contour, shape: &Shape) -> impl Iterator<Item = i32> {
    samples(contour, shape.beside).map(|point| {
        others(contour, shape)
            .map(|other| other.winding(point))
            .sum()
    })
}

fn reaches_the_open(contour: &Contour, shape: &Shape) -> bool {
    windings_under(contour, shape).any(|winding| winding == 0)
}

/// Then it is a counter that sticks out.
fn is_mostly_covered(contour: &Contour, shape: &Shape) -> bool {
    let votes = windings_under(contour, shape).map(|winding| if winding == 0 { -1 } else { 1 });
    votes.sum::<i32>() > 0
}

/// A counter lies clear inside one contour. A part that reaches its edge, or bridges several
/// contours, is only an overlap.
fn is_filled_counter(contour: &Contour, shape: &Shape) -> bool {
    let encloses = |other: &Contour| {
        other.area / contour.area > 1.0
            && other.bounds.overlaps(contour.bounds)
            && samples(contour, shape.beside).all(|point| other.winding(point) != 0)
    };
    let pieces = |own| Pieces::new(own, shape.beside);
    let is_clear_of = |other| pieces(contour).meetings_with(&pieces(other)).is_empty();
    others(contour, shape)
        .filter(|other| encloses(other))
        .take(MOST_NESTED)
        .any(is_clear_of)
        && windings_under(contour, shape).all(|winding| f64::from(winding) * contour.area > 0.0)
}

/// Whether a reversed contour shares some area with an outer one that runs the right way.
fn cuts_hole(reversed: &Contour, shape: &Shape, setting: Setting, measured: &mut usize) -> bool {
    let least_area = (LEAST_HOLE * setting.mille).powi(2);
    others(reversed, shape)
        .filter(|other| other.area * reversed.area < 0.0 && other.bounds.overlaps(reversed.bounds))
        .take(MOST_MEASURED - *measured)
        .inspect(|_| *measured += 1)
        .filter(|other| reaches_the_open(other, shape))
        .filter_map(|other| overlap_area(reversed, other, TOLERANCE * setting.mille))
        .any(|area| area > least_area)
}

/// Points just inside a contour, so that an edge that it shares doesn't count.
fn samples(contour: &Contour, beside: f64) -> impl Iterator<Item = Point> + Clone {
    let step = contour.segments.len().div_ceil(MOST_SAMPLES);
    let inward = beside.copysign(contour.area);
    contour
        .segments
        .iter()
        .step_by(step)
        .map(move |segment| {
            segment.eval(0.5) + segment.derivative(0.5).normalize().turn_90() * inward
        })
        .filter(|point| point.is_finite())
}
