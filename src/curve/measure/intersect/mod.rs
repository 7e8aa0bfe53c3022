//! Where plane curves meet.
//!
//! Curves are cut into pieces that are monotone in x and y, so that no piece meets itself. Two
//! pieces of algebraic curves can share a stretch only between ends of theirs, which finds
//! overlaps. Other pairs are halved until they are apart or straight; a run of contacts with no
//! clear gap in it is one intersection.

mod near_coincident;

use std::ops::Range;

use kurbo::{Line, Point, Rect};

use super::features::{self, turns};
use super::subsegment::{CrossingSearch, Part};
use crate::curve::bezier::param_map::Pace;
use crate::curve::point::{lerp, share_along};
use crate::curve::traits::even_spans;
use crate::curve::{Cubic, Curve, Quadratic, RationalBezier, Segment, Span};

/// A place where two curves meet, or one curve meets itself.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Intersection {
    /// The position; for an overlap, its start.
    pub point: Point,
    /// The parameter on the first curve.
    pub t: f64,
    /// The parameter on the other curve.
    pub other_t: f64,
    /// How they meet.
    pub contact: Contact,
    /// Whether one passes from one side of the other to its other side. That holds for every
    /// [`Contact::Crossing`], and for a [`Contact::Tangent`] such as that of `y = x³` with the x
    /// axis. It doesn't for one such as that of `y = x²`, nor for an overlap.
    pub crosses: bool,
}

/// How two curves meet.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Contact {
    /// At an angle.
    Crossing,
    /// With the same tangent.
    Tangent,
    /// They run together up to these parameters.
    Overlap {
        /// Where the overlap ends on the first curve.
        end_t: f64,
        /// Where it ends on the other, which is before its start if the two run against each other.
        other_end_t: f64,
    },
}

/// Tangents that differ by less than this angle count as the same.
const TANGENT_ANGLE: f64 = 1e-6;

struct Piece {
    span: Span,
    /// The part of the span.
    range: Range<f64>,
    bezier: RationalBezier,
    bounds: Rect,
}

impl Piece {
    fn parameter(&self, local: f64) -> f64 {
        self.span
            .parameter(lerp(self.range.start, self.range.end, local))
    }
}

/// The monotone pieces that are more than a point, or failing those the point.
fn pieces(curve: &impl Curve<Point = Point>, tolerance: f64) -> Vec<Piece> {
    let mut pieces = Vec::new();
    for span in even_spans(curve) {
        let mut start = 0.0;
        for end in turns(&span).into_iter().chain([1.0]) {
            let bezier = span.bezier.subrange(start..end);
            let bounds =
                Rect::from_points(bezier.start(), bezier.end()).inflate(tolerance, tolerance);
            if bezier.points().all(|point| point.is_finite()) {
                pieces.push(Piece {
                    span: span.clone(),
                    range: start..end,
                    bezier,
                    bounds,
                });
            }
            start = end;
        }
    }
    let has_length = |piece: &Piece| piece.bezier.size() > tolerance;
    if pieces.iter().any(has_length) {
        pieces.retain(has_length);
    }
    pieces
}

/// The tolerance, but no finer than the coordinates resolve.
fn workable(tolerance: f64, bounds: Rect) -> f64 {
    tolerance
        .max(1e-12 * (bounds.size().max_side() + bounds.center().to_vec2().hypot()))
        .max(f64::MIN_POSITIVE)
}

/// The pairs of pieces whose bounds overlap, by a sweep along x. The lower index comes first.
fn neighbours(pieces: &[Piece]) -> Vec<(usize, usize)> {
    let mut order: Vec<_> = (0..pieces.len()).collect();
    order.sort_by(|&a, &b| pieces[a].bounds.x0.total_cmp(&pieces[b].bounds.x0));
    let mut pairs = Vec::new();
    for (position, &a) in order.iter().enumerate() {
        let reached = order[position + 1..]
            .iter()
            .take_while(|&&b| pieces[b].bounds.x0 <= pieces[a].bounds.x1);
        pairs.extend(
            reached
                .filter(|&&b| pieces[a].bounds.overlaps(pieces[b].bounds))
                .map(|&b| (a.min(b), a.max(b))),
        );
    }
    pairs
}

pub(in crate::curve) fn between(
    first: &impl Curve<Point = Point>,
    second: &impl Curve<Point = Point>,
    tolerance: f64,
) -> Vec<Intersection> {
    if let Some(found) = plain_crossings(first, second, tolerance) {
        return found;
    }
    let tolerance = workable(
        tolerance,
        features::bounds(even_spans(first)).union(features::bounds(even_spans(second))),
    );
    let mut all = pieces(first, tolerance);
    let count = all.len();
    all.extend(pieces(second, tolerance));
    let across = neighbours(&all)
        .into_iter()
        .filter(|&(a, b)| a < count && b >= count);
    let found = across
        .flat_map(|(a, b)| meet(&all[a], &all[b], &[], tolerance))
        .collect();
    merge(found, first, second, tolerance)
}

/// The quick way, for two curves of one span up to degree three that meet only by crossing at a
/// clear angle.
fn plain_crossings(
    first: &impl Curve<Point = Point>,
    second: &impl Curve<Point = Point>,
    tolerance: f64,
) -> Option<Vec<Intersection>> {
    const CLEAR_ANGLE: f64 = 1e-3;
    const MOST_STEPS: usize = 100;
    let (a, pace_a) = only_segment(first)?;
    let (b, pace_b) = only_segment(second)?;
    let parts = [Part::whole(&a), Part::whole(&b)];
    let tolerance = workable(tolerance, parts[0].bounds.union(parts[1].bounds));
    let mut found = Vec::<Intersection>::new();
    let mut are_clear = true;
    let note = |[t, u]: [f64; 2]| {
        let [along_a, along_b] = [a.derivative(t), b.derivative(u)];
        let point = a.eval(t);
        let [t, other_t] = [pace_a.parameter(t), pace_b.parameter(u)];
        are_clear &= along_a.cross(along_b).powi(2)
            > CLEAR_ANGLE.powi(2) * along_a.hypot2() * along_b.hypot2();
        match found
            .iter()
            .find(|known| known.point.distance_squared(point) <= (tolerance / CLEAR_ANGLE).powi(2))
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
        thin: tolerance,
        knows_joints: false,
        steps: MOST_STEPS,
        found: note,
    };
    let is_settled = search.run(&parts[0], &parts[1]);
    found.sort_by(|p, q| p.t.total_cmp(&q.t));
    (is_settled && are_clear).then_some(found)
}

fn only_segment(curve: &impl Curve<Point = Point>) -> Option<(Segment, Pace)> {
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
        .then(|| (segment, span.pace()))
}

pub(in crate::curve) fn with_line(
    curve: &impl Curve<Point = Point>,
    from: Point,
    to: Point,
    tolerance: f64,
) -> Vec<Intersection> {
    let bounds = features::bounds(even_spans(curve));
    let direction = to - from;
    if direction.hypot2() == 0.0 {
        return Vec::new();
    }
    let middle = (bounds.center() - from).dot(direction) / direction.hypot2();
    let reach = (bounds.width() + bounds.height() + tolerance) / direction.hypot();
    let along = |share| lerp(middle - reach, middle + reach, share);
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

pub(in crate::curve) fn within(
    curve: &impl Curve<Point = Point>,
    tolerance: f64,
) -> Vec<Intersection> {
    let tolerance = workable(tolerance, features::bounds(even_spans(curve)));
    let all = pieces(curve, tolerance);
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
    for (a, b) in neighbours(&all) {
        let follows = b == a + 1 && joins(a, b);
        let closes = firsts[b] == a && firsts.get(b + 1) != Some(&a) && joins(b, a);
        let joints: Vec<_> = [(follows, [1.0, 0.0]), (closes, [0.0, 1.0])]
            .iter()
            .filter(|joint| joint.0)
            .map(|joint| joint.1)
            .collect();
        found.extend(meet(&all[a], &all[b], &joints, tolerance));
    }
    merge(found, curve, curve, tolerance)
}

/// The intersections of two pieces, apart from the contacts at `joints`.
fn meet(a: &Piece, b: &Piece, joints: &[[f64; 2]], tolerance: f64) -> Vec<Intersection> {
    let report = |[t, u]: [f64; 2], contact| Intersection {
        point: a.bezier.eval(t),
        t: a.parameter(t),
        other_t: b.parameter(u),
        contact,
        crosses: contact == Contact::Crossing,
    };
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
    let mut hits: Vec<[f64; 2]> = Vec::new();
    for end in [0.0, 1.0] {
        hits.extend(on(b, a.bezier.eval(end)).map(|u| [end, u]));
        hits.extend(on(a, b.bezier.eval(end)).map(|t| [t, end]));
    }
    hits.sort_by(|p, q| p[0].total_cmp(&q[0]));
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
    hits.extend(joints);
    match near_coincident::contacts(&a.bezier, &b.bezier, tolerance) {
        Some(contacts) => hits.extend(contacts),
        None => narrow(
            (&a.bezier, 0.0..1.0),
            (&b.bezier, 0.0..1.0),
            tolerance,
            0,
            &mut hits,
        ),
    }
    hits.sort_by(|p, q| p[0].total_cmp(&q[0]));
    let in_touch = |p: &[f64; 2], q: &[f64; 2]| {
        b.bezier
            .nearest(a.bezier.eval(p[0].midpoint(q[0])))
            .distance
            <= 3.0 * tolerance
    };
    let runs = hits
        .chunk_by(in_touch)
        .filter(|run| !run.iter().any(|hit| joints.contains(hit)));
    runs.map(|run| polish(&a.bezier, &b.bezier, run, tolerance))
        .map(|(hit, contact)| report(hit, contact))
        .collect()
}

type Stretch<'a> = (&'a RationalBezier, Range<f64>);

/// Collects the parameters of contacts between two parts of monotone pieces.
fn narrow(a: Stretch<'_>, b: Stretch<'_>, tolerance: f64, depth: u32, hits: &mut Vec<[f64; 2]>) {
    let [chord_a, chord_b] = [a.0, b.0].map(|part| Line::new(part.start(), part.end()));
    let bounds = |chord: Line| Rect::from_points(chord.p0, chord.p1);
    if !bounds(chord_a)
        .inflate(tolerance, tolerance)
        .overlaps(bounds(chord_b))
    {
        return;
    }
    let bulge_a = a.0.reach_from(chord_a.p0, chord_a.p1);
    let bulge_b = b.0.reach_from(chord_b.p0, chord_b.p1);
    let (gap, [s, u]) = closest(chord_a, chord_b);
    if gap > bulge_a + bulge_b + tolerance {
        return;
    }
    if bulge_a + bulge_b <= tolerance / 4.0 || depth > 100 {
        let t = a.0.nearest(chord_a.p0.lerp(chord_a.p1, s)).t;
        let u = b.0.nearest(chord_b.p0.lerp(chord_b.p1, u)).t;
        hits.push([lerp(a.1.start, a.1.end, t), lerp(b.1.start, b.1.end, u)]);
        return;
    }
    let (part, range) = if bulge_a > bulge_b { &a } else { &b };
    let (before, after) = part.split(0.5);
    let middle = range.start.midpoint(range.end);
    for half in [(&before, range.start..middle), (&after, middle..range.end)] {
        let (a, b) = if bulge_a > bulge_b {
            (half, b.clone())
        } else {
            (a.clone(), half)
        };
        narrow(a, b, tolerance, depth + 1, hits);
    }
}

/// The least distance between two lines, and how far along each it is.
fn closest(a: Line, b: Line) -> (f64, [f64; 2]) {
    let along_a = a.p1 - a.p0;
    let along_b = b.p1 - b.p0;
    let offset = b.p0 - a.p0;
    let crossing =
        [offset.cross(along_b), offset.cross(along_a)].map(|share| share / along_a.cross(along_b));
    let on = |line: Line, point| share_along(point, line.p0, line.p1);
    let candidates = [
        crossing,
        [0.0, on(b, a.p0)],
        [1.0, on(b, a.p1)],
        [on(a, b.p0), 0.0],
        [on(a, b.p1), 1.0],
    ];
    let inside = candidates
        .into_iter()
        .filter(|shares| shares.iter().all(|share| (0.0..=1.0).contains(share)));
    let measured = inside.map(|[s, u]| (a.p0.lerp(a.p1, s).distance(b.p0.lerp(b.p1, u)), [s, u]));
    measured
        .min_by(|p, q| p.0.total_cmp(&q.0))
        .unwrap_or((f64::INFINITY, [0.0; 2]))
}

/// The one intersection that a run of contacts stands for.
fn polish(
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

    // A point of tangency is badly fixed by the distance, but well by the angle between the curves.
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
    let mut best = start;
    for _ in 0..4 {
        let miss = b.eval(best[1]) - a.eval(best[0]);
        let along_a = a.derivative(best[0]);
        let along_b = b.derivative(best[1]);
        let turn = along_a.cross(along_b);
        let next = inside([
            best[0] + miss.cross(along_b) / turn,
            best[1] + miss.cross(along_a) / turn,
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

/// Joins what was found twice, or in parts, because it lies where one piece ends and the next
/// starts.
fn merge(
    mut found: Vec<Intersection>,
    first: &impl Curve<Point = Point>,
    second: &impl Curve<Point = Point>,
    tolerance: f64,
) -> Vec<Intersection> {
    fn is_one_place(curve: &impl Curve<Point = Point>, a: f64, b: f64, reach: f64) -> bool {
        let Range { start, end } = curve.domain();
        let stays = |from: f64, to: f64| {
            (0..=4).all(|step| {
                curve
                    .eval(lerp(from, to, f64::from(step) / 4.0 * 0.999_999_999))
                    .distance(curve.eval(a))
                    <= reach
            })
        };
        a == b || stays(a.min(b), a.max(b)) || (stays(start, a.min(b)) && stays(a.max(b), end))
    }
    let reach = 16.0 * tolerance;
    let same = |p: [f64; 2], q: [f64; 2]| {
        is_one_place(first, p[0], q[0], reach) && is_one_place(second, p[1], q[1], reach)
    };
    let end_of = |found: &Intersection| match found.contact {
        Contact::Overlap { end_t, other_end_t } => Some([end_t, other_end_t]),
        _ => None,
    };
    found.sort_by(|p, q| p.t.total_cmp(&q.t).then(p.other_t.total_cmp(&q.other_t)));
    let (parts, points): (Vec<_>, Vec<_>) =
        found.into_iter().partition(|found| end_of(found).is_some());
    let mut joints = Vec::new();
    let mut merged: Vec<Intersection> = Vec::new();
    for part in parts {
        let start = [part.t, part.other_t];
        joints.extend(
            [Some(start), end_of(&part)]
                .into_iter()
                .flatten()
                .map(|at| (first.eval(at[0]), at)),
        );
        match merged
            .iter_mut()
            .rev()
            .find(|earlier| end_of(earlier).is_some_and(|end| same(end, start)))
        {
            Some(earlier) => earlier.contact = part.contact,
            None => merged.push(part),
        }
    }
    // Points sorted by x need comparing with their near neighbours only.
    joints.sort_by(|p, q| p.0.x.total_cmp(&q.0.x));
    for found in points {
        let at = [found.t, found.other_t];
        let place = joints.partition_point(|known| known.0.x < found.point.x - reach);
        let mut near = joints[place..]
            .iter()
            .take_while(|known| known.0.x <= found.point.x + reach);
        if !near.any(|known| known.0.distance(found.point) <= reach && same(known.1, at)) {
            joints.insert(
                joints.partition_point(|known| known.0.x < found.point.x),
                (found.point, at),
            );
            merged.push(found);
        }
    }
    for found in merged
        .iter_mut()
        .filter(|found| found.contact == Contact::Tangent)
    {
        let [before, after] = [-1.0, 1.0]
            .map(|way| side_beyond(first, second, [found.t, found.other_t], way, tolerance));
        found.crosses = before
            .zip(after)
            .is_some_and(|(before, after)| before != after);
    }
    merged.sort_by(|p, q| p.t.total_cmp(&q.t));
    merged
}

/// Whether `first` is on the side of `second`'s normal where it has parted from it, going one way
/// from a contact. It is on neither if one of them ends first.
fn side_beyond(
    first: &impl Curve<Point = Point>,
    second: &impl Curve<Point = Point>,
    [t, mut u]: [f64; 2],
    way: f64,
    tolerance: f64,
) -> Option<bool> {
    /// The parameter on the curve that `t` stands for, which may have gone round a closed curve's
    /// end.
    fn wrapped(curve: &impl Curve<Point = Point>, t: f64, tolerance: f64) -> Option<f64> {
        let Range { start, end } = curve.domain();
        if (start..=end).contains(&t) {
            return Some(t);
        }
        (curve.eval(start).distance(curve.eval(end)) <= tolerance)
            .then(|| start + (t - start).rem_euclid(end - start))
    }
    let mut step = 1e-8;
    while step < 1.0 {
        let point = first.eval(wrapped(
            first,
            t + way * step * (first.domain().end - first.domain().start).min(1.0),
            tolerance,
        )?);
        for _ in 0..4 {
            let along = second.derivative(u);
            let ahead = (point - second.eval(u)).dot(along) / along.hypot2();
            u = wrapped(
                second,
                if ahead.is_finite() {
                    u + ahead
                } else {
                    u + way * step
                },
                tolerance,
            )?;
        }
        let aside = second.tangent(u)?.cross(point - second.eval(u));
        if aside.abs() > 2.0 * tolerance {
            return Some(aside > 0.0);
        }
        step *= 2.0;
    }
    None
}
