//! The faults that one segment has by itself.

use kurbo::Rect;

use super::reporter::{Fault, Place, Search};
use super::shape::{Shape, depth, is_line, reach};
use crate::font::Rule;
use crate::{Curve, PlaneCurve, Segment};

/// A segment shorter than this many thousandths of the em is tiny.
const TINY: f64 = 3.0;

type CurveRule = fn(&mut Search, &Shape, Place, &Segment);

pub(super) fn check(search: &mut Search, shape: &Shape) {
    let tiny = TINY * search.setting.mille;
    let is_tiny = |segment: &Segment| {
        segment.start().distance_squared(segment.end()) < tiny * tiny && reach(segment) < tiny
    };
    if search.wants(Rule::TinySegment) {
        for (place, segment) in shape.placed().filter(|(_, segment)| is_tiny(segment)) {
            let length = reach(segment);
            let fault = Fault {
                rule: Rule::TinySegment,
                place,
                position: segment.start(),
                size: tiny - length,
                allowance: 0.0,
            };
            let message = || format!("a segment is {length:.1} units long");
            search.report(fault, || shape.hides(segment, 0.5), message);
        }
    }
    let curve_rules: [(Rule, CurveRule); 4] = [
        (Rule::MissingExtremum, missing_extrema),
        (Rule::ZeroHandle, zero_handles),
        (Rule::Cusp, cusps),
        (Rule::Inflection, inflections),
    ];
    for (rule, check_curve) in curve_rules {
        if search.wants(rule) {
            shape
                .placed()
                .filter(|(_, segment)| !is_line(segment) && !is_tiny(segment))
                .for_each(|(place, curve)| check_curve(search, shape, place, curve));
        }
    }
}

fn missing_extrema(search: &mut Search, shape: &Shape, place: Place, curve: &Segment) {
    let ends = Rect::from_points(curve.start(), curve.end());
    for t in curve.extrema() {
        let point = curve.eval(t);
        let beyond = (ends.x0 - point.x)
            .max(point.x - ends.x1)
            .max(ends.y0 - point.y)
            .max(point.y - ends.y1);
        let fault = Fault {
            rule: Rule::MissingExtremum,
            place,
            position: point,
            size: beyond,
            allowance: search.setting.grid / 2.0,
        };
        let message = || format!("a curve reaches {beyond:.1} units past its points");
        search.report(fault, || shape.hides(curve, t), message);
    }
}

fn zero_handles(search: &mut Search, shape: &Shape, place: Place, curve: &Segment) {
    for &handle in curve.handles() {
        if handle == curve.start() || handle == curve.end() {
            let fault = Fault {
                rule: Rule::ZeroHandle,
                place,
                position: handle,
                size: depth(curve).max(search.setting.mille),
                allowance: 0.0,
            };
            let message = || "a handle has no length".into();
            search.report(fault, || shape.hides(curve, 0.5), message);
        }
    }
}

fn cusps(search: &mut Search, _: &Shape, place: Place, curve: &Segment) {
    // The derivative is a mean of the control polygon's legs: if all go forward, it is never zero.
    let chord = curve.end() - curve.start();
    let mut from = curve.start();
    let mut points = curve.handles().iter().copied().chain([curve.end()]);
    let goes_forward = points.all(|to| (to - std::mem::replace(&mut from, to)).dot(chord) > 0.0);
    if goes_forward {
        return;
    }
    for t in curve.cusps() {
        let (before, after) = curve.split(t);
        let fault = Fault {
            rule: Rule::Cusp,
            place,
            position: before.end(),
            size: reach(&before).min(reach(&after)),
            allowance: 0.0,
        };
        search.report(fault, || false, || "a curve stops and turns back".into());
    }
}

fn inflections(search: &mut Search, shape: &Shape, place: Place, curve: &Segment) {
    let Segment::Cubic(cubic) = curve else {
        return;
    };
    // The curvature's sign is that of a mean of these products of the legs.
    let [a, b, c] = [0, 1, 2].map(|leg| cubic.points[leg + 1] - cubic.points[leg]);
    let turns = [a.cross(b), a.cross(c), b.cross(c)];
    if turns.iter().all(|&turn| turn >= 0.0) || turns.iter().all(|&turn| turn <= 0.0) {
        return;
    }
    for t in cubic.inflections() {
        let (before, after) = curve.split(t);
        let fault = Fault {
            rule: Rule::Inflection,
            place,
            position: before.end(),
            size: depth(&before).min(depth(&after)),
            allowance: search.setting.grid / 2.0,
        };
        let message = || "a curve bends both ways".into();
        search.report(fault, || shape.hides(curve, t), message);
    }
}
