//! Finds the intersections of any two plane curves, or of one with itself.
//!
//! Two single segments that cross at clear angles take a fast path, in `crossing_search.rs`.
//! Otherwise `monotone.rs` cuts the curves into pieces that are monotone in x and y, so that no
//! piece meets itself, and pairs those whose boxes overlap. `pair.rs` intersects each pair, and
//! `merge.rs` combines the results.
//!
//! Neither search can replace the other. Only the general one takes weights and any degree, and
//! resolves tangencies and overlaps. But on real cubics that cross, it takes 29 times as long as the
//! fast path, as `cargo bench --bench curve` shows. Booleans, cuts and the font rules need only
//! crossings, and so all use `crossing_search.rs`.

mod intersection;
mod merge;
mod monotone;
mod near_coincident;
mod pair;
mod tangency;

use kurbo::{Line, Point, Rect};

pub use intersection::{Contact, Intersection};
use merge::merge;
use monotone::{monotone_pieces, overlapping_pairs};
use pair::intersect_pieces;

use super::crossing_search::CrossingSearch;
use super::features;
use super::subsegment::Subsegment;
use crate::curve::bezier::param_map::ParamMap;
use crate::curve::point::lerp;
use crate::curve::traits::balanced_spans;
use crate::curve::{Cubic, Curve, Quadratic, Segment};

/// Raises the tolerance to what coordinates of this size can resolve.
fn effective_tolerance(tolerance: f64, bounds: Rect) -> f64 {
    tolerance
        .max(1e-12 * (bounds.size().max_side() + bounds.center().to_vec2().hypot()))
        .max(f64::MIN_POSITIVE)
}

/// The intersections of two curves, in order along `first`.
pub(in crate::curve) fn between(
    first: &impl Curve<Point = Point>,
    second: &impl Curve<Point = Point>,
    tolerance: f64,
) -> Vec<Intersection> {
    if let Some(found) = transversal_crossings(first, second, tolerance) {
        return found;
    }
    let tolerance = effective_tolerance(
        tolerance,
        features::bounds(balanced_spans(first)).union(features::bounds(balanced_spans(second))),
    );
    let mut all = monotone_pieces(first, tolerance);
    let count = all.len();
    all.extend(monotone_pieces(second, tolerance));
    // Keep only the pairs that have one piece from each curve.
    let across = overlapping_pairs(&all)
        .into_iter()
        .filter(|&(a, b)| a < count && b >= count);
    let found = across
        .flat_map(|(a, b)| intersect_pieces(&all[a], &all[b], &[], tolerance))
        .collect();
    merge(found, first, second, tolerance)
}

/// The fast path, for two curves that are each one polynomial span up to degree three. It returns
/// `None` if they are not, or if they come close anywhere but at a crossing with a clear angle. The
/// general search must then decide.
fn transversal_crossings(
    first: &impl Curve<Point = Point>,
    second: &impl Curve<Point = Point>,
    tolerance: f64,
) -> Option<Vec<Intersection>> {
    const MIN_ANGLE: f64 = 1e-3;
    const MAX_STEPS: usize = 100;
    let (a, map_a) = as_single_segment(first)?;
    let (b, map_b) = as_single_segment(second)?;
    let parts = [Subsegment::whole(&a), Subsegment::whole(&b)];
    let tolerance = effective_tolerance(tolerance, parts[0].bounds.union(parts[1].bounds));
    let mut found = Vec::<Intersection>::new();
    let mut are_clear = true;
    let note = |[t, u]: [f64; 2]| {
        let [along_a, along_b] = [a.derivative(t), b.derivative(u)];
        let point = a.eval(t);
        let [t, other_t] = [map_a.parameter(t), map_b.parameter(u)];
        are_clear &= along_a.cross(along_b).powi(2)
            > MIN_ANGLE.powi(2) * along_a.hypot2() * along_b.hypot2();
        // A second report near a known crossing must be that same crossing. Two different ones so
        // close together are left to the general search.
        match found
            .iter()
            .find(|known| known.point.distance_squared(point) <= (tolerance / MIN_ANGLE).powi(2))
        {
            Some(known) => {
                are_clear &= (known.t - t).abs() + (known.other_t - other_t).abs() < 1e-9
            }
            None => found.push(Intersection {
                point,
                t,
                other_t,
                contact: Contact::Crossing,
                crosses: true,
            }),
        }
    };
    let mut search = CrossingSearch {
        segments: [&a, &b],
        margin: tolerance,
        min_flatness: tolerance,
        skips_shared_ends: false,
        reports_contacts: false,
        steps: MAX_STEPS,
        found: note,
    };
    let is_settled = search.run(&parts[0], &parts[1]);
    found.sort_by(|p, q| p.t.total_cmp(&q.t));
    (is_settled && are_clear).then_some(found)
}

/// The curve as a line, a quadratic or a cubic, if it is exactly one with finite points, and the
/// map from that segment's parameter to the curve's.
fn as_single_segment(curve: &impl Curve<Point = Point>) -> Option<(Segment, ParamMap)> {
    let mut spans = curve.spans();
    let span = spans
        .next()
        .filter(|span| span.bezier.is_polynomial() && spans.next().is_none())?;
    let mut points = span.bezier.points();
    let segment: Segment = match [(); 5].map(|()| points.next()) {
        [Some(a), Some(b), None, ..] => Line::new(a, b).into(),
        [Some(a), Some(b), Some(c), None, _] => Quadratic::new(a, b, c).into(),
        [Some(a), Some(b), Some(c), Some(d), None] => Cubic::new(a, b, c, d).into(),
        _ => return None,
    };
    span.bezier
        .points()
        .all(|point| point.is_finite())
        .then(|| (segment, span.param_map()))
}

/// The intersections with an infinite line, whose parameter is 0 at `from` and 1 at `to`.
pub(in crate::curve) fn with_line(
    curve: &impl Curve<Point = Point>,
    from: Point,
    to: Point,
    tolerance: f64,
) -> Vec<Intersection> {
    let bounds = features::bounds(balanced_spans(curve));
    let direction = to - from;
    if direction.hypot2() == 0.0 {
        return Vec::new();
    }
    // Replace the line by a segment of it that reaches past the curve's box both ways.
    let middle = (bounds.center() - from).dot(direction) / direction.hypot2();
    let half_length = (bounds.width() + bounds.height() + tolerance) / direction.hypot();
    let along = |fraction| lerp(middle - half_length, middle + half_length, fraction);
    let mut found = between(
        curve,
        &Segment::Line(Line::new(
            from + direction * along(0.0),
            from + direction * along(1.0),
        )),
        tolerance,
    );
    for intersection in &mut found {
        intersection.other_t = along(intersection.other_t);
        if let Contact::Overlap { other_end_t, .. } = &mut intersection.contact {
            *other_end_t = along(*other_end_t);
        }
    }
    found
}

/// The self-intersections of a curve.
pub(in crate::curve) fn within(
    curve: &impl Curve<Point = Point>,
    tolerance: f64,
) -> Vec<Intersection> {
    let tolerance = effective_tolerance(tolerance, features::bounds(balanced_spans(curve)));
    let all = monotone_pieces(curve, tolerance);
    let joins =
        |a: usize, b: usize| all[a].bezier.end().distance(all[b].bezier.start()) <= 4.0 * tolerance;
    // The first piece of the unbroken run that each piece is in.
    let mut firsts = vec![0; all.len()];
    for index in 1..all.len() {
        firsts[index] = if joins(index - 1, index) {
            firsts[index - 1]
        } else {
            index
        };
    }
    let mut found = Vec::new();
    for (a, b) in overlapping_pairs(&all) {
        // Neighbours meet at their joint, as do the first and last piece of a closed run. Those
        // contacts are not intersections.
        let follows = b == a + 1 && joins(a, b);
        let closes = firsts[b] == a && firsts.get(b + 1) != Some(&a) && joins(b, a);
        let joints: Vec<_> = [(follows, [1.0, 0.0]), (closes, [0.0, 1.0])]
            .iter()
            .filter(|joint| joint.0)
            .map(|joint| joint.1)
            .collect();
        found.extend(intersect_pieces(&all[a], &all[b], &joints, tolerance));
    }
    merge(found, curve, curve, tolerance)
}
