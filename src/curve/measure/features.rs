//! Finds a curve's extrema, inflections, cusps and bounds, from the Bernstein polynomials of its
//! spans.

use kurbo::Rect;

use crate::curve::bezier::bernstein::{combined, derivative, largest, product, sign_changes};
use crate::curve::point::{coincide, scaled_difference, unit};
use crate::curve::{ControlPoint, Span};

/// The span that holds `t`, or else the last.
pub(in crate::curve) fn span_at<P: ControlPoint>(
    spans: impl Iterator<Item = Span<P>>,
    t: f64,
) -> Option<Span<P>> {
    let mut last = None;
    for span in spans {
        if t < last.insert(span).range.end {
            break;
        }
    }
    last
}

/// The tangent at a point where the derivative is zero, given the spans before and after it. It is
/// the direction to the next control point that differs from `at`, or failing that the direction
/// from the last one that did.
pub(in crate::curve) fn singular_tangent<P: ControlPoint>(
    at: P,
    before: impl Iterator<Item = Span<P>>,
    mut after: impl Iterator<Item = Span<P>>,
) -> Option<P::Vector> {
    let differs = |point: &P| !coincide(*point, at, 0.0);
    let ahead = after.find_map(|span| span.bezier.points().find(differs));
    let behind = || {
        before
            .filter_map(|span| span.bezier.points().rev().find(differs))
            .last()
    };
    unit(
        ahead
            .map(|to| scaled_difference(at, to, 1.0))
            .or_else(|| Some(scaled_difference(behind()?, at, 1.0)))?,
    )
}

pub(in crate::curve) fn cusps<P: ControlPoint>(spans: impl Iterator<Item = Span<P>>) -> Vec<f64> {
    spans
        .flat_map(|span| {
            span.cusps()
                .into_iter()
                .map(move |local| span.parameter(local))
        })
        .collect()
}

/// The curve's parameters at which a piecewise polynomial changes sign, inside a span or at a
/// joint. `polynomial` gives a span's coefficients, and the size below which they count as zero.
fn sign_changes_along<P: ControlPoint>(
    spans: impl Iterator<Item = Span<P>>,
    polynomial: impl Fn(&Span<P>) -> (Vec<f64>, f64),
) -> Vec<f64> {
    let mut changes = Vec::new();
    let mut previous = None;
    for span in spans {
        let (coefficients, noise) = polynomial(&span);
        // The first and last nonzero coefficients give the signs just inside the span's ends. A
        // change between two spans counts only if they meet.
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

pub(in crate::curve) fn extrema<P: ControlPoint>(
    spans: impl Iterator<Item = Span<P>>,
    axis: usize,
) -> Vec<f64> {
    if axis >= P::DIMENSIONS {
        return Vec::new();
    }
    sign_changes_along(spans, |span| {
        (span.velocity().swap_remove(axis), span.noise())
    })
}

/// The sign changes of `x′y″ - y′x″`, apart from those at cusps.
pub(in crate::curve) fn inflections(spans: Vec<Span>) -> Vec<f64> {
    let mut found = sign_changes_along(spans.iter().cloned(), |span| {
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
        let cusps = cusps(spans.into_iter());
        found.retain(|t| cusps.iter().all(|cusp| (cusp - t).abs() > 1e-6));
    }
    found
}

/// The span's own parameters at which x or y has an extremum, in order.
pub(in crate::curve) fn turning_points(span: &Span) -> Vec<f64> {
    let noise = span.noise();
    let mut turning_points: Vec<_> = span
        .velocity()
        .into_iter()
        .flat_map(|axis| sign_changes(axis, noise))
        .collect();
    turning_points.sort_by(f64::total_cmp);
    turning_points
}

/// The tight bounding box. With no spans, it is the empty rectangle at the origin.
pub(in crate::curve) fn bounds(spans: impl Iterator<Item = Span>) -> Rect {
    let widen = |bounds: Option<Rect>, span: Span| {
        let start = span.bezier.start();
        let bounds = bounds.unwrap_or(Rect::from_points(start, start));
        // A span whose control points are all inside can't enlarge the box, so it needs no roots.
        if span
            .bezier
            .points()
            .all(|point| bounds.union_pt(point) == bounds)
        {
            return Some(bounds);
        }
        let reached = turning_points(&span).into_iter().chain([0.0, 1.0]);
        Some(reached.fold(bounds, |bounds, t| bounds.union_pt(span.bezier.eval(t))))
    };
    spans.fold(None, widen).unwrap_or_default()
}
