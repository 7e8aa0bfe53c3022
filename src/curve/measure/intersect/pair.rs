//! Intersects one pair of monotone pieces.
//!
//! Two algebraic curves can coincide only along a stretch that is bounded by their ends, so the
//! ends are tested first to find an overlap. Otherwise the pieces are subdivided until they are
//! apart or flat, which gives many contacts around each intersection. A run of contacts with no
//! clear gap in it is then refined to one intersection.

use std::ops::Range;

use kurbo::{Line, Point, Rect};

use super::intersection::{Contact, Intersection};
use super::monotone::Piece;
use super::near_coincident;
use crate::curve::point::{fraction_along, lerp};
use crate::curve::{Curve, RationalBezier};

/// Tangents that differ by less than this angle count as the same.
const TANGENT_ANGLE: f64 = 1e-6;

/// The intersections of two pieces. `joints` lists the pairs of parameters at which they are known
/// to join, and contacts there are left out.
pub(super) fn intersect_pieces(
    a: &Piece,
    b: &Piece,
    joints: &[[f64; 2]],
    tolerance: f64,
) -> Vec<Intersection> {
    let report = |[t, u]: [f64; 2], contact| Intersection {
        point: a.bezier.eval(t),
        t: a.parameter(t),
        other_t: b.parameter(u),
        contact,
        crosses: contact == Contact::Crossing,
    };
    // If the boxes share only a speck around a joint, there is nothing else to find.
    let shared = a.bounds.intersect(b.bounds);
    if shared.size().max_side() <= 6.0 * tolerance
        && joints
            .iter()
            .any(|joint| shared.contains(a.bezier.eval(joint[0])))
    {
        return Vec::new();
    }
    let on = |piece: &Piece, point: Point| {
        let nearest = piece
            .bounds
            .contains(point)
            .then(|| piece.bezier.nearest(point))?;
        (nearest.distance <= tolerance).then_some(nearest.t)
    };
    // Find the ends of each piece that lie on the other.
    let mut hits: Vec<[f64; 2]> = Vec::new();
    for end in [0.0, 1.0] {
        hits.extend(on(b, a.bezier.eval(end)).map(|u| [end, u]));
        hits.extend(on(a, b.bezier.eval(end)).map(|t| [t, end]));
    }
    hits.sort_by(|p, q| p[0].total_cmp(&q[0]));
    // It is an overlap if the outermost two are well apart, and the samples between them lie on `b`
    // too.
    if let [from, .., to] = hits[..]
        && a.bezier.eval(from[0]).distance(a.bezier.eval(to[0])) > 16.0 * tolerance
        && (1..12).all(|step| {
            on(
                b,
                a.bezier.eval(lerp(from[0], to[0], f64::from(step) / 12.0)),
            )
            .is_some()
        })
    {
        return vec![report(
            from,
            Contact::Overlap {
                end_t: a.parameter(to[0]),
                other_end_t: b.parameter(to[1]),
            },
        )];
    }
    // The joints are added so that the runs of contacts around them can be recognised and dropped.
    hits.extend(joints);
    match near_coincident::contacts(&a.bezier, &b.bezier, tolerance) {
        Some(contacts) => hits.extend(contacts),
        None => subdivide(
            (&a.bezier, 0.0..1.0),
            (&b.bezier, 0.0..1.0),
            tolerance,
            0,
            &mut hits,
        ),
    }
    hits.sort_by(|p, q| p[0].total_cmp(&q[0]));
    // Two contacts belong to one run if the curves are still close midway between them.
    let in_touch = |p: &[f64; 2], q: &[f64; 2]| {
        b.bezier
            .nearest(a.bezier.eval(p[0].midpoint(q[0])))
            .distance
            <= 3.0 * tolerance
    };
    let runs = hits
        .chunk_by(in_touch)
        .filter(|run| !run.iter().any(|hit| joints.contains(hit)));
    runs.map(|run| refine(&a.bezier, &b.bezier, run, tolerance))
        .map(|(hit, contact)| report(hit, contact))
        .collect()
}

/// A part of a piece, and the range of the piece's parameter that it covers.
type Subcurve<'a> = (&'a RationalBezier, Range<f64>);

/// Subdivides two parts of monotone pieces until they are apart or flat. For each flat pair within
/// about `tolerance`, it pushes the parameters of the closest approach.
fn subdivide(
    a: Subcurve<'_>,
    b: Subcurve<'_>,
    tolerance: f64,
    depth: u32,
    hits: &mut Vec<[f64; 2]>,
) {
    let [chord_a, chord_b] = [a.0, b.0].map(|part| Line::new(part.start(), part.end()));
    // A monotone part lies in the box of its chord.
    let bounds = |chord: Line| Rect::from_points(chord.p0, chord.p1);
    if !bounds(chord_a)
        .inflate(tolerance, tolerance)
        .overlaps(bounds(chord_b))
    {
        return;
    }
    // Each part lies within its flatness of its chord, which gives a tighter test.
    let flatness_a = a.0.hull_distance(chord_a.p0, chord_a.p1);
    let flatness_b = b.0.hull_distance(chord_b.p0, chord_b.p1);
    let (gap, [s, u]) = closest_approach(chord_a, chord_b);
    if gap > flatness_a + flatness_b + tolerance {
        return;
    }
    if flatness_a + flatness_b <= tolerance / 4.0 || depth > 100 {
        let t = a.0.nearest(chord_a.p0.lerp(chord_a.p1, s)).t;
        let u = b.0.nearest(chord_b.p0.lerp(chord_b.p1, u)).t;
        hits.push([lerp(a.1.start, a.1.end, t), lerp(b.1.start, b.1.end, u)]);
        return;
    }
    let (part, range) = if flatness_a > flatness_b { &a } else { &b };
    let (before, after) = part.split(0.5);
    let middle = range.start.midpoint(range.end);
    for half in [(&before, range.start..middle), (&after, middle..range.end)] {
        let (a, b) = if flatness_a > flatness_b {
            (half, b.clone())
        } else {
            (a.clone(), half)
        };
        subdivide(a, b, tolerance, depth + 1, hits);
    }
}

/// The least distance between two line segments, and the parameter on each at which it occurs. That
/// is at their crossing, or else at an end of one.
fn closest_approach(a: Line, b: Line) -> (f64, [f64; 2]) {
    let along_a = a.p1 - a.p0;
    let along_b = b.p1 - b.p0;
    let offset = b.p0 - a.p0;
    let crossing = [offset.cross(along_b), offset.cross(along_a)]
        .map(|fraction| fraction / along_a.cross(along_b));
    let on = |line: Line, point| fraction_along(point, line.p0, line.p1);
    let candidates = [
        crossing,
        [0.0, on(b, a.p0)],
        [1.0, on(b, a.p1)],
        [on(a, b.p0), 0.0],
        [on(a, b.p1), 1.0],
    ];
    let inside = candidates.into_iter().filter(|fractions| {
        fractions
            .iter()
            .all(|fraction| (0.0..=1.0).contains(fraction))
    });
    let measured = inside.map(|[s, u]| (a.p0.lerp(a.p1, s).distance(b.p0.lerp(b.p1, u)), [s, u]));
    measured
        .min_by(|p, q| p.0.total_cmp(&q.0))
        .unwrap_or((f64::INFINITY, [0.0; 2]))
}

/// Refines a run of contacts to one intersection, starting from the closest contact, and says
/// whether it is a tangency or a crossing.
fn refine(
    a: &RationalBezier,
    b: &RationalBezier,
    run: &[[f64; 2]],
    tolerance: f64,
) -> ([f64; 2], Contact) {
    let gap = |[t, u]: [f64; 2]| a.eval(t).distance(b.eval(u));
    let sine = |[t, u]: [f64; 2]| {
        a.tangent(t)
            .zip(b.tangent(u))
            .map_or(1.0, |(a, b)| a.cross(b))
    };
    let start = run
        .iter()
        .copied()
        .min_by(|&p, &q| gap(p).total_cmp(&gap(q)))
        .unwrap_or(run[0]);
    let inside = |hit: [f64; 2]| {
        hit.map(|t| {
            if t.is_finite() {
                t.clamp(0.0, 1.0)
            } else {
                0.0
            }
        })
    };

    // The distance locates a tangency badly, but the angle between the curves locates it well. So
    // look for a root of the angle's sine, by the secant method.
    if sine(start).abs() < 0.1 {
        let paired = |t: f64| [t, b.nearest(a.eval(t)).t];
        let mut previous = paired(start[0] + if start[0] < 0.5 { 1e-6 } else { -1e-6 });
        let mut hit = start;
        for _ in 0..12 {
            let step = sine(hit) * (hit[0] - previous[0]) / (sine(hit) - sine(previous));
            if !step.is_normal() {
                break;
            }
            (previous, hit) = (hit, paired((hit[0] - step).clamp(0.0, 1.0)));
        }
        let is_contact = gap(hit) <= 2.0 * tolerance
            && gap(paired(hit[0].midpoint(start[0]))) <= 3.0 * tolerance;
        if is_contact && sine(hit).abs() < TANGENT_ANGLE {
            return (hit, Contact::Tangent);
        }
    }
    // Otherwise polish the crossing by Newton's method, keeping only the steps that narrow the gap.
    let mut best = start;
    for _ in 0..4 {
        let residual = b.eval(best[1]) - a.eval(best[0]);
        let along_a = a.derivative(best[0]);
        let along_b = b.derivative(best[1]);
        let turn = along_a.cross(along_b);
        let next = inside([
            best[0] + residual.cross(along_b) / turn,
            best[1] + residual.cross(along_a) / turn,
        ]);
        best = if gap(next) < gap(best) && sine(best).abs() >= TANGENT_ANGLE {
            next
        } else {
            best
        };
    }
    (
        best,
        if sine(best).abs() < TANGENT_ANGLE {
            Contact::Tangent
        } else {
            Contact::Crossing
        },
    )
}
