//! The rules that look at one segment at a time: `tiny-segment`, `missing-extremum`, `zero-handle`,
//! `cusp` and `inflection`.

use kurbo::Rect;

use super::reporter::{Fault, Reporter, SegmentId};
use super::shape::{Shape, depth, diagonal, is_line};
use crate::font::Rule;
use crate::{Curve, PlaneCurve, Segment};

/// A segment shorter than this many thousandths of the em is tiny.
const TINY: f64 = 3.0;

type CurveRule = fn(&mut Reporter, &Shape, SegmentId, &Segment);

/// Applies these rules to every segment. A tiny segment is reported only as tiny.
pub(super) fn check(reporter: &mut Reporter, shape: &Shape) {
    let tiny = TINY * reporter.context.milli_em;
    let is_tiny = |segment: &Segment| {
        segment.start().distance_squared(segment.end()) < tiny * tiny && diagonal(segment) < tiny
    };
    if reporter.wants(Rule::TinySegment) {
        for (id, segment) in shape.with_ids().filter(|(_, segment)| is_tiny(segment)) {
            let length = diagonal(segment);
            let fault = Fault {
                rule: Rule::TinySegment,
                id,
                position: segment.start(),
                size: tiny - length,
                allowance: 0.0,
            };
            let message = || format!("a segment is {length:.1} units long");
            reporter.report(fault, || shape.hides(segment, 0.5), message);
        }
    }
    let curve_rules: [(Rule, CurveRule); 4] = [
        (Rule::MissingExtremum, missing_extrema),
        (Rule::ZeroHandle, zero_handles),
        (Rule::Cusp, cusps),
        (Rule::Inflection, inflections),
    ];
    for (rule, check_curve) in curve_rules {
        if reporter.wants(rule) {
            shape
                .with_ids()
                .filter(|(_, segment)| !is_line(segment) && !is_tiny(segment))
                .for_each(|(id, curve)| check_curve(reporter, shape, id, curve));
        }
    }
}

/// Reports each extremum inside a curve, by how far it lies outside the box of the curve's ends.
fn missing_extrema(reporter: &mut Reporter, shape: &Shape, id: SegmentId, curve: &Segment) {
    let ends = Rect::from_points(curve.start(), curve.end());
    for t in curve.extrema() {
        let point = curve.eval(t);
        let beyond = (ends.x0 - point.x)
            .max(point.x - ends.x1)
            .max(ends.y0 - point.y)
            .max(point.y - ends.y1);
        let fault = Fault {
            rule: Rule::MissingExtremum,
            id,
            position: point,
            size: beyond,
            allowance: reporter.context.grid / 2.0,
        };
        let message = || format!("a curve reaches {beyond:.1} units past its points");
        reporter.report(fault, || shape.hides(curve, t), message);
    }
}

/// Reports each handle that lies on an end of its curve.
fn zero_handles(reporter: &mut Reporter, shape: &Shape, id: SegmentId, curve: &Segment) {
    for &handle in curve.handles() {
        if handle == curve.start() || handle == curve.end() {
            let fault = Fault {
                rule: Rule::ZeroHandle,
                id,
                position: handle,
                size: depth(curve).max(reporter.context.milli_em),
                allowance: 0.0,
            };
            let message = || "a handle has no length".into();
            reporter.report(fault, || shape.hides(curve, 0.5), message);
        }
    }
}

/// Reports each cusp inside a curve, with the shorter of its two sides as its size.
fn cusps(reporter: &mut Reporter, _: &Shape, id: SegmentId, curve: &Segment) {
    // A fast path: the derivative is a positive combination of the control polygon's legs. If they
    // all point forward along the chord, it is never zero.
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
            id,
            position: before.end(),
            size: diagonal(&before).min(diagonal(&after)),
            allowance: 0.0,
        };
        reporter.report(fault, || false, || "a curve stops and turns back".into());
    }
}

/// Reports each inflection of a cubic, with the depth of the shallower bend as its size.
fn inflections(reporter: &mut Reporter, shape: &Shape, id: SegmentId, curve: &Segment) {
    let Segment::Cubic(cubic) = curve else {
        return;
    };
    // A fast path: the curvature's numerator is a positive combination of these cross products of
    // the control polygon's legs. If they agree in sign, it never changes sign.
    let [a, b, c] = [0, 1, 2].map(|leg| cubic.points[leg + 1] - cubic.points[leg]);
    let turns = [a.cross(b), a.cross(c), b.cross(c)];
    if turns.iter().all(|&turn| turn >= 0.0) || turns.iter().all(|&turn| turn <= 0.0) {
        return;
    }
    for t in cubic.inflections() {
        let (before, after) = curve.split(t);
        let fault = Fault {
            rule: Rule::Inflection,
            id,
            position: before.end(),
            size: depth(&before).min(depth(&after)),
            allowance: reporter.context.grid / 2.0,
        };
        let message = || "a curve bends both ways".into();
        reporter.report(fault, || shape.hides(curve, t), message);
    }
}
