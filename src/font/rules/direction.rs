//! Contours that run the wrong way round.

use kurbo::Point;

use super::search::{Fault, Search};
use super::shape::{Contour, Shape};
use crate::font::Rule;

/// How many of a contour's segments are sampled.
const MOST_SAMPLES: usize = 64;

pub(super) fn check(search: &mut Search, shape: &Shape) {
    if !search.wants(Rule::Direction) {
        return;
    }
    let setting = search.setting;
    let wants_usual = search.wants_usual(Rule::Direction);
    let is_all_reversed = shape.fill_sign() != setting.outer_sign;
    for contour in &shape.contours {
        let others = || {
            let all = shape.contours.iter();
            all.filter(|other| other.index != contour.index)
        };
        let sign = contour.area.signum() as i32;
        // The others' winding numbers, positive where they run as this contour does.
        let around = samples(contour, shape.beside)
            .map(|point| sign * others().map(|other| other.winding(point)).sum::<i32>());
        let fault = Fault {
            rule: Rule::Direction,
            place: (contour.index, 0),
            position: contour.segments[0].start(),
            size: contour.area.abs().sqrt(),
            allowance: 0.0,
        };
        let is_enclosed = others().any(|other| {
            other.area * contour.area > 0.0
                && other.area.abs() > contour.area.abs()
                && other.bounds.overlaps(contour.bounds)
                && samples(contour, shape.beside).all(|point| other.winding(point) != 0)
        });
        if is_enclosed && around.clone().all(|winding| winding > 0) {
            let message = "an inner contour runs like the one around it, and so is filled";
            search.report(fault, || setting.may_overlap, || message.into());
        } else if contour.area * setting.outer_sign < 0.0 && (wants_usual || !is_all_reversed) {
            let windings = Vec::from_iter(around);
            let in_the_open = windings.iter().filter(|&&winding| winding == 0).count();
            // It shows only where it cancels another contour's fill.
            let cancels = windings.iter().any(|&winding| winding < 0);
            let is_counter = in_the_open * 2 < windings.len();
            if in_the_open > 0 {
                let message = || "an outer contour runs the wrong way round".into();
                search.report(fault, || !cancels || is_all_reversed || is_counter, message);
            }
        }
    }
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
