//! The faults of the joints between segments: spikes, kinks and jumps of curvature.

use std::f64::consts::SQRT_2;

use super::kinks::Joint;
use super::reporter::{Fault, Place, Search};
use super::shape::{Shape, is_line, reach};
use crate::curve::point::distance_to_chord;
use crate::font::Rule;
use crate::font::glyph::is_implied;

/// A turn of more than 8° is a corner that was meant. This is its tangent.
const KINK_SLOPE: f64 = 0.140_540_834_7;
/// A turn within 1° of going back is a spike. This is its tangent.
const CUSP_SLOPE: f64 = 0.017_455_064_9;
/// One side of a joint must bend this many times as much as the other for a jump.
const CURVATURE_RATIO: f64 = 3.0;

pub(super) fn check(search: &mut Search, shape: &Shape) {
    let wants_jumps = search.wants(Rule::CurvatureJump);
    for contour in &shape.contours {
        // A point that is there twice has no direction, and the joint is that of its neighbours.
        let mut sides = contour.placed().filter_map(|(place, segment)| {
            let directions = [segment.start_direction()?, segment.end_direction()?];
            Some((place, segment, directions))
        });
        let Some(first) = sides.next() else {
            continue;
        };
        let mut previous = first;
        for side in sides.chain([first]) {
            let (place, before, [_, arriving]) = std::mem::replace(&mut previous, side);
            let (_, after, [leaving, _]) = side;
            let joint = Joint {
                before,
                after,
                arriving,
                leaving,
            };
            let across = arriving.cross(leaving).abs();
            let along = arriving.dot(leaving);
            let has_curve = !is_line(before) || !is_line(after);
            if across < -CUSP_SLOPE * along {
                spike(search, place, &joint);
            } else if across < KINK_SLOPE * along && has_curve && !is_implied(before, after) {
                let off = across / (arriving + leaving).length();
                // Rounding moves the point and its handles by up to half the grid's diagonal each.
                let allowance = search.setting.grid * SQRT_2;
                kink(search, shape, place, &joint, [off, allowance]);
                if wants_jumps && off <= allowance {
                    curvature_jump(search, shape, place, &joint);
                }
            }
        }
    }
}

/// Whether fill covers either side, so that the glyph's edge doesn't pass through the joint.
fn is_hidden(shape: &Shape, joint: &Joint) -> bool {
    shape.hides(joint.before, 0.97) || shape.hides(joint.after, 0.03)
}

fn spike(search: &mut Search, place: Place, joint: &Joint) {
    let Joint { before, after, .. } = joint;
    let tip = before.end();
    let fault = Fault {
        rule: Rule::Cusp,
        place,
        position: tip,
        size: reach(before).min(reach(after)),
        allowance: 0.0,
    };
    // A curve that leaves along the other side is how a crescent's tip is drawn.
    let opening = distance_to_chord(after.eval(0.5), before.start(), tip).min(distance_to_chord(
        before.eval(0.5),
        tip,
        after.end(),
    ));
    let is_crescent = opening > search.setting.grid;
    let message = || "the outline turns back on itself".into();
    search.report(fault, || is_crescent, message);
}

fn kink(
    search: &mut Search,
    shape: &Shape,
    place: Place,
    joint: &Joint,
    [size, allowance]: [f64; 2],
) {
    let setting = search.setting;
    let fault = Fault {
        rule: Rule::Kink,
        place,
        position: joint.before.end(),
        size,
        allowance,
    };
    let is_usual = || joint.is_meant(shape, setting) || is_hidden(shape, joint);
    search.report(fault, is_usual, || {
        let degrees = joint.turn().abs().to_degrees();
        format!("a nearly smooth joint turns by {degrees:.1}°")
    });
}

fn curvature_jump(search: &mut Search, shape: &Shape, place: Place, joint: &Joint) {
    let [first, second] = joint.bends();
    let ratio = (first / second).max(second / first);
    if ratio.is_finite() && ratio > CURVATURE_RATIO {
        let way_on = reach(joint.before).min(reach(joint.after)) / 3.0;
        let parting = (first - second).abs() * way_on.powi(2) / 2.0;
        let fault = Fault {
            rule: Rule::CurvatureJump,
            place,
            position: joint.before.end(),
            size: parting.min(way_on),
            allowance: search.setting.grid,
        };
        let message = || format!("one side bends {ratio:.1} times as much as the other");
        search.report(fault, || is_hidden(shape, joint), message);
    }
}
