//! Fits a few cubics to a polyline, after Schneider's algorithm.
//!
//! The polyline is cut at its corners. Each cubic is a least-squares fit with given end tangents,
//! which alternates with improving the samples' parameters. A cubic is kept only once its distance
//! from the polyline is proven both ways, and a galloping search makes it as long as that allows.

use crate::curve::error::{check_points, check_tolerance, require};
use crate::curve::point::{
    distance, distance_to_chord, dot, lerp, moved, scaled, scaled_difference, unit,
};
use crate::curve::{ControlPoint, Cubic, CubicSpline, CurveError, Piecewise};

const MAX_ITERATIONS: usize = 24;
/// A run has at least this many samples. Long edges are divided to get them, so that they weigh in
/// the fit as many short ones would.
const MIN_SAMPLES: f64 = 24.0;

/// Fits cubics to a polyline, so that each of the two is within `tolerance` of the other.
///
/// The ends are kept, and so is every corner: a vertex where the polyline turns by more than
/// `corner_angle` radians. Elsewhere the cubics join smoothly, unless no smooth curve is within the
/// tolerance of an edge.
///
/// ```
/// use loftsman::{fit_cubics, kurbo::Point};
///
/// let wave: Vec<_> = (0..=300).map(|i| f64::from(i) / 50.0).map(|x| Point::new(x, x.sin())).collect();
/// assert!(fit_cubics(&wave, 0.01, 0.5)?.pieces().len() <= 4);
/// # Ok::<(), loftsman::CurveError>(())
/// ```
#[doc(alias("curve fitting", "Schneider"))]
pub fn fit_cubics<P: ControlPoint>(
    polyline: &[P],
    tolerance: f64,
    corner_angle: f64,
) -> Result<CubicSpline<P>, CurveError> {
    check_points(polyline, 2)?;
    check_tolerance(tolerance)?;
    require(corner_angle >= 0.0, "corner angle", "zero or more")?;
    let mut points = polyline.to_vec();
    points.dedup();
    if let [only] = points[..] {
        return Piecewise::new(vec![straight(only, only)]);
    }
    Piecewise::new(
        fit_runs(&points, tolerance, corner_angle)
            .into_iter()
            .map(|(_, cubic)| cubic)
            .collect(),
    )
}

/// Like [`fit_cubics`] with no checks, and returns each cubic with the vertices that it replaces.
/// No point may equal the next.
pub(crate) fn fit_runs<P: ControlPoint>(
    points: &[P],
    tolerance: f64,
    corner_angle: f64,
) -> Vec<(&[P], Cubic<P>)> {
    let last = points.len() - 1;
    let tangents: Vec<_> = (0..=last)
        .map(|index| smooth_tangent(points, index, tolerance, corner_angle))
        .collect();

    let mut cubics = Vec::new();
    let mut start = 0;
    let mut corner = 0;
    while start < last {
        // A smooth vertex has one tangent for the cubics on both sides. At a corner or an end, the
        // tangent is estimated from this run alone.
        let attempt = |end: usize| {
            let run = &points[start..=end];
            let leaving =
                tangents[start].or_else(|| end_tangent(run.iter().copied(), tolerance))?;
            let back = tangents[end]
                .map(|tangent| scaled(tangent, -1.0))
                .or_else(|| end_tangent(run.iter().rev().copied(), tolerance))?;
            fit_one(run, [leaving, back], tolerance)
        };
        if corner <= start {
            corner = (start + 1..last)
                .find(|&index| tangents[index].is_none())
                .unwrap_or(last);
        }
        // If no fit spans two edges, one edge is fitted alone, or at worst copied as a straight
        // cubic.
        let one_edge = || {
            (
                start + 1,
                attempt(start + 1).unwrap_or_else(|| straight(points[start], points[start + 1])),
            )
        };
        let (end, cubic) =
            crate::curve::gallop::furthest(start, corner, 2, attempt).unwrap_or_else(one_edge);
        cubics.push((&points[start..=end], cubic));
        start = end;
    }
    cubics
}

fn straight<P: ControlPoint>(from: P, to: P) -> Cubic<P> {
    Cubic::new(
        from,
        lerp(from, to, 1.0 / 3.0),
        lerp(from, to, 2.0 / 3.0),
        to,
    )
}

/// The first of `points` that is over four tolerances from `from`, so that the direction to it is
/// not mere noise. Failing that among the first 64, it is the last one tried.
fn beyond_noise<P: ControlPoint>(
    from: P,
    points: impl Iterator<Item = P>,
    tolerance: f64,
) -> Option<P> {
    let mut found = None;
    for point in points.take(64) {
        found = Some(point);
        if distance(from, point) > 4.0 * tolerance {
            break;
        }
    }
    found
}

/// Estimates the unit tangent at a vertex. It returns `None` at a corner or an open end.
fn smooth_tangent<P: ControlPoint>(
    points: &[P],
    index: usize,
    tolerance: f64,
    corner_angle: f64,
) -> Option<P::Vector> {
    let at = points[index];
    let last = points.len() - 1;
    let is_seam = (index == 0 || index == last) && points[0] == points[last];
    let (behind, ahead) = if is_seam {
        (&points[..last], &points[1..])
    } else {
        (&points[..index], &points[index + 1..])
    };
    let turns = |before: P, after: P| {
        let arriving = unit(scaled_difference(before, at, 1.0));
        let leaving = unit(scaled_difference(at, after, 1.0));
        arriving
            .zip(leaving)
            .is_none_or(|(a, b)| dot(a, b).clamp(-1.0, 1.0).acos() > corner_angle)
    };
    let before = beyond_noise(at, behind.iter().rev().copied(), tolerance)?;
    let after = beyond_noise(at, ahead.iter().copied(), tolerance)?;
    // A corner must be sharp both between its own two edges, and seen from beyond the noise.
    if turns(before, after) && turns(*behind.last()?, ahead[0]) {
        return None;
    }
    // The tangent of the circle through the three points.
    let near = distance(before, at);
    let far = distance(at, after);
    unit(moved(
        scaled_difference(before, at, far / near),
        scaled_difference(at, after, near / far),
        1.0,
    ))
}

/// Estimates the unit tangent at a run's first point, from the circle through it and two later
/// points. With only one later point, it is the direction to that.
fn end_tangent<P: ControlPoint>(
    mut run: impl Iterator<Item = P>,
    tolerance: f64,
) -> Option<P::Vector> {
    let start = run.next()?;
    let first = beyond_noise(start, &mut run, tolerance)?;
    // Inversion about the start turns that circle into a line parallel to the tangent.
    let inverted = |point| scaled_difference(start, point, distance(start, point).powi(-2));
    let on_circle = beyond_noise(first, run, tolerance)
        .and_then(|second| unit(moved(inverted(first), inverted(second), -1.0)));
    on_circle.or_else(|| unit(inverted(first)))
}

/// Fits one cubic to `run`, or returns `None` if none is found within `tolerance`. Its handles
/// point along the unit `directions` from its two ends, so only their lengths are unknown.
fn fit_one<P: ControlPoint>(
    run: &[P],
    directions: [P::Vector; 2],
    tolerance: f64,
) -> Option<Cubic<P>> {
    let start = run[0];
    let end = run[run.len() - 1];
    let total: f64 = run.windows(2).map(|edge| distance(edge[0], edge[1])).sum();
    // Each sample is a point of the polyline and its parameter, at first by chord length.
    let mut samples = vec![(start, 0.0)];
    let mut covered = 0.0;
    for edge in run.windows(2) {
        let fraction = distance(edge[0], edge[1]) / total;
        let parts = (fraction * MIN_SAMPLES).ceil().max(1.0);
        samples.extend(
            (1..=parts as u32)
                .map(|part| f64::from(part) / parts)
                .map(|along| (lerp(edge[0], edge[1], along), covered + fraction * along)),
        );
        covered += fraction;
    }
    let last = samples.len() - 1;
    samples[last].1 = 1.0;

    let mut cubic = Cubic::new(
        start,
        moved(start, directions[0], total / 3.0),
        moved(end, directions[1], total / 3.0),
        end,
    );
    for round in 0..MAX_ITERATIONS {
        // Solve the normal equations for the change in the handles' lengths. After the first round,
        // error along the tangent counts for only a thousandth, since the parameters will follow.
        // That converges far sooner than holding them fixed.
        let mut matrix = [[0.0; 2]; 2];
        let mut target = [0.0; 2];
        for &(point, t) in &samples {
            let gradients = [
                scaled(directions[0], 3.0 * t * (1.0 - t) * (1.0 - t)),
                scaled(directions[1], 3.0 * t * t * (1.0 - t)),
            ];
            let tangent = unit(cubic.derivative(t)).filter(|_| round > 0);
            let product = |a, b| {
                dot(a, b) - tangent.map_or(0.0, |tangent| 0.999 * dot(a, tangent) * dot(b, tangent))
            };
            let residual = scaled_difference(cubic.eval(t), point, 1.0);
            for row in 0..2 {
                matrix[row] = [0, 1]
                    .map(|column| matrix[row][column] + product(gradients[row], gradients[column]));
                target[row] += product(gradients[row], residual);
            }
        }
        let determinant = matrix[0][0] * matrix[1][1] - matrix[0][1] * matrix[1][0];
        let changes = [
            target[0] * matrix[1][1] - target[1] * matrix[0][1],
            target[1] * matrix[0][0] - target[0] * matrix[1][0],
        ];
        for (side, anchor) in [start, end].into_iter().enumerate() {
            let length = distance(anchor, cubic.points[side + 1]) + changes[side] / determinant;
            cubic.points[side + 1] = moved(
                anchor,
                directions[side],
                length.max(0.02 * total).min(2.0 * total),
            );
        }
        // Reparametrise: move each sample's parameter towards its nearest point on the new cubic.
        let mut worst: f64 = 0.0;
        for (point, t) in &mut samples[1..last] {
            for _ in 0..2 {
                let velocity = cubic.derivative(*t);
                let step = dot(scaled_difference(cubic.eval(*t), *point, 1.0), velocity)
                    / dot(velocity, velocity);
                *t = if step.is_finite() {
                    (*t + step).clamp(0.0, 1.0)
                } else {
                    *t
                };
            }
            worst = worst.max(distance(cubic.eval(*t), *point));
        }
        // The proof between samples. Each part of the cubic stays in the hull of its control
        // points, which must all be near its edge. It runs from near one end of the edge to near
        // the other, so the edge is near it too.
        let is_near = |edge: &[(P, f64)]| {
            let part = cubic.subrange(edge[0].1..edge[1].1);
            part.points[1..3]
                .iter()
                .all(|&handle| distance_to_chord(handle, edge[0].0, edge[1].0) <= tolerance)
        };
        if worst <= tolerance && samples.windows(2).all(is_near) {
            return Some(cubic);
        }
        if round >= 5 && worst > 3.0 * tolerance {
            break;
        }
    }
    None
}
