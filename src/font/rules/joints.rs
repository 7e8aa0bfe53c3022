//! The rules for the joints between segments: `cusp`, `kink` and `curvature-jump`.
//!
//! A joint is classed by the angle through which it turns. Within 1° of a half turn it is a spike.
//! Under 8°, and with a curve on either side, it should be smooth, so its kink is measured; if it
//! is smooth, the curvatures are compared. `kinks.rs` tells which kinks are intended.

use std::f64::consts::SQRT_2;

use super::kinks::Joint;
use super::reporter::{Fault, Reporter, SegmentId};
use super::shape::{Shape, diagonal, is_line};
use crate::curve::point::distance_to_chord;
use crate::font::Rule;
use crate::font::glyph::is_implied;

/// The tangent of 8°. A joint that turns by more is an intended corner.
const KINK_SLOPE: f64 = 0.140_540_834_7;
/// The tangent of 1°. A joint that comes within that of turning right back is a spike.
const CUSP_SLOPE: f64 = 0.017_455_064_9;
/// The ratio of curvatures above which a joint has a jump.
const CURVATURE_RATIO: f64 = 3.0;

pub(super) fn check(reporter: &mut Reporter, shape: &Shape) {
    let wants_jumps = reporter.wants(Rule::CurvatureJump);
    for contour in &shape.contours {
        // A segment of no length has no direction. It is skipped, and its neighbours form the
        // joint.
        let mut sides = contour.with_ids().filter_map(|(id, segment)| {
            let directions = [segment.start_direction()?, segment.end_direction()?];
            Some((id, segment, directions))
        });
        let Some(first) = sides.next() else {
            continue;
        };
        let mut previous = first;
        for side in sides.chain([first]) {
            let (id, before, [_, arriving]) = std::mem::replace(&mut previous, side);
            let (_, after, [leaving, _]) = side;
            let joint = Joint {
                before,
                after,
                arriving,
                leaving,
            };
            // These are the sine and the cosine of the turn, times the same factor.
            let across = arriving.cross(leaving).abs();
            let along = arriving.dot(leaving);
            let has_curve = !is_line(before) || !is_line(after);
            if across < -CUSP_SLOPE * along {
                spike(reporter, id, &joint);
            } else if across < KINK_SLOPE * along && has_curve && !is_implied(before, after) {
                // The distance of the joint from the line between its two neighbouring points.
                let off = across / (arriving + leaving).length();
                // Rounding moves the point and its handles by up to half the grid's diagonal each.
                let allowance = reporter.context.grid * SQRT_2;
                kink(reporter, shape, id, &joint, [off, allowance]);
                if wants_jumps && off <= allowance {
                    curvature_jump(reporter, shape, id, &joint);
                }
            }
        }
    }
}

/// Whether fill covers either side, so that the glyph's edge doesn't pass through the joint.
fn is_hidden(shape: &Shape, joint: &Joint) -> bool {
    shape.hides(joint.before, 0.97) || shape.hides(joint.after, 0.03)
}

/// Reports a joint at which the outline turns back. It is benign if the two sides curve apart, as
/// at the tip of a crescent.
fn spike(reporter: &mut Reporter, id: SegmentId, joint: &Joint) {
    let Joint { before, after, .. } = joint;
    let tip = before.end();
    let fault = Fault {
        rule: Rule::Cusp,
        id,
        position: tip,
        size: diagonal(before).min(diagonal(after)),
        allowance: 0.0,
    };
    // How far the middle of each side lies from the other side's chord.
    let opening = distance_to_chord(after.eval(0.5), before.start(), tip).min(distance_to_chord(
        before.eval(0.5),
        tip,
        after.end(),
    ));
    let is_crescent = opening > reporter.context.grid;
    let message = || "the outline turns back on itself".into();
    reporter.report(fault, || is_crescent, message);
}

/// Reports a joint that is nearly smooth, with a size and an allowance that are already measured.
fn kink(
    reporter: &mut Reporter,
    shape: &Shape,
    id: SegmentId,
    joint: &Joint,
    [size, allowance]: [f64; 2],
) {
    let context = reporter.context;
    let fault = Fault {
        rule: Rule::Kink,
        id,
        position: joint.before.end(),
        size,
        allowance,
    };
    let is_benign = || joint.is_intended(shape, context) || is_hidden(shape, joint);
    reporter.report(fault, is_benign, || {
        let degrees = joint.turn().abs().to_degrees();
        format!("a nearly smooth joint turns by {degrees:.1}°")
    });
}

/// Reports a smooth joint whose sides bend the same way, but by very different amounts.
fn curvature_jump(reporter: &mut Reporter, shape: &Shape, id: SegmentId, joint: &Joint) {
    let [first, second] = joint.curvatures();
    let ratio = (first / second).max(second / first);
    if ratio.is_finite() && ratio > CURVATURE_RATIO {
        // After an arc length s, a curve of curvature κ is about κ s² / 2 from its tangent. The
        // size is the difference of that for the two curvatures, a third of the shorter segment on.
        let arc_length = diagonal(joint.before).min(diagonal(joint.after)) / 3.0;
        let separation = (first - second).abs() * arc_length.powi(2) / 2.0;
        let fault = Fault {
            rule: Rule::CurvatureJump,
            id,
            position: joint.before.end(),
            size: separation.min(arc_length),
            allowance: reporter.context.grid,
        };
        let message = || format!("one side bends {ratio:.1} times as much as the other");
        reporter.report(fault, || is_hidden(shape, joint), message);
    }
}
