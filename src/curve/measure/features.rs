//! A curve's special points: extrema, inflections, and places of rest.

use kurbo::{Point, Rect};

use crate::curve::bezier::bernstein::{combined, derivative, largest, product, sign_changes};
use crate::curve::point::{coincide, scaled_difference, unit};
use crate::curve::{ControlPoint, Curve, Span, VectorOf};

pub(in crate::curve) fn span_at<C: Curve>(curve: &C, t: f64) -> Option<Span<C::Point>> {
    let end = curve.domain().end;
    curve
        .spans()
        .find(|span| t < span.range.end || span.range.end == end)
}

/// The direction to the next control point that differs, or failing that from the last one that
/// did.
pub(in crate::curve) fn tangent_at_rest<C: Curve>(curve: &C, t: f64) -> Option<VectorOf<C>> {
    let at = curve.eval(t);
    let (before, after) = curve.split(t);
    let differs = |point: &C::Point| !coincide(*point, at, 0.0);
    let ahead = after
        .spans()
        .find_map(|span| span.bezier.points().find(differs));
    let behind = || {
        before
            .spans()
            .filter_map(|span| span.bezier.points().rev().find(differs))
            .last()
    };
    unit(
        ahead
            .map(|to| scaled_difference(at, to, 1.0))
            .or_else(|| Some(scaled_difference(behind()?, at, 1.0)))?,
    )
}

/// Where a polynomial of each span changes sign, inside the spans and from one to the next.
fn changes_along<C: Curve>(
    curve: &C,
    polynomial: impl Fn(&Span<C::Point>) -> (Vec<f64>, f64),
) -> Vec<f64> {
    let mut changes = Vec::new();
    let mut previous = None;
    for span in curve.spans() {
        let (coefficients, noise) = polynomial(&span);
        let mut signs = coefficients
            .iter()
            .filter(|value| value.abs() > noise)
            .map(|&value| value > 0.0);
        let first = signs.clone().next();
        let last = signs.next_back();
        if let (Some((sign, end)), Some(first)) = (previous, first)
            && sign != first
            && coincide(end, span.bezier.start(), span.bezier.size())
        {
            changes.push(span.range.start);
        }
        previous = last
            .or(previous.map(|(sign, _)| sign))
            .map(|sign| (sign, span.bezier.end()));
        changes.extend(
            sign_changes(coefficients, noise)
                .into_iter()
                .map(|local| span.parameter(local)),
        );
    }
    changes
}

pub(in crate::curve) fn extrema<C: Curve>(curve: &C, axis: usize) -> Vec<f64> {
    if axis >= C::Point::DIMENSIONS {
        return Vec::new();
    }
    changes_along(curve, |span| {
        (span.velocity().swap_remove(axis), span.noise())
    })
}

pub(in crate::curve) fn inflections(curve: &impl Curve<Point = Point>) -> Vec<f64> {
    let mut found = changes_along(curve, |span| {
        let [x, y] = &span.velocity()[..] else {
            unreachable!("a plane has two axes")
        };
        let turning = combined(
            product(x, &derivative(y)),
            &product(y, &derivative(x)),
            -1.0,
        );
        (
            turning,
            span.noise() * (largest(x) + largest(y)) * x.len() as f64,
        )
    });
    // At a cusp the polynomial only touches zero, and rounding may make two roots of that.
    if found.len() > 1 {
        let cusps = curve.cusps();
        found.retain(|t| cusps.iter().all(|cusp| (cusp - t).abs() > 1e-6));
    }
    found
}

/// The span's own parameters at which x or y turns back, in order.
pub(in crate::curve) fn turns(span: &Span) -> Vec<f64> {
    let noise = span.noise();
    let mut turns: Vec<_> = span
        .velocity()
        .into_iter()
        .flat_map(|axis| sign_changes(axis, noise))
        .collect();
    turns.sort_by(f64::total_cmp);
    turns
}

pub(in crate::curve) fn bounds(curve: &impl Curve<Point = Point>) -> Rect {
    let start = curve.eval(curve.domain().start);
    curve
        .spans()
        .fold(Rect::from_points(start, start), |bounds, span| {
            if span
                .bezier
                .points()
                .all(|point| bounds.union_pt(point) == bounds)
            {
                return bounds;
            }
            turns(&span)
                .into_iter()
                .chain([0.0, 1.0])
                .fold(bounds, |bounds, t| bounds.union_pt(span.bezier.eval(t)))
        })
}
