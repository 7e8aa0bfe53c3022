//! Finds the contacts of two nearly coincident curves, which subdivision would take very long to
//! tell apart.
//!
//! The signed gap between them is a smooth function with few extrema, and its slope is the angle
//! between them. It is sampled evenly, and the roots of the slope are added to the samples. Between
//! two of those the gap is monotone, and so has at most one root.

use crate::curve::point::lerp;
use crate::curve::{Curve, RationalBezier};

/// Two pieces are nearly coincident within this fraction of the smaller one's size.
const MAX_RELATIVE_GAP: f64 = 2e-3;
const SAMPLE_INTERVALS: u32 = 24;

/// A point of the first curve, compared with the nearest point of the second.
#[derive(Clone, Copy)]
struct Sample {
    parameters: [f64; 2],
    /// Positive where the first curve is on the side of the second one's normal.
    gap: f64,
    /// The sine of the angle between the tangents.
    slope: f64,
    distance: f64,
}

/// The pairs of parameters at which two monotone pieces cross or come within `tolerance`. It
/// returns `None` unless they are nearly coincident all along their common stretch, and that
/// stretch is long compared with the gap.
pub(super) fn contacts(
    a: &RationalBezier,
    b: &RationalBezier,
    tolerance: f64,
) -> Option<Vec<[f64; 2]>> {
    let near = MAX_RELATIVE_GAP * a.size().min(b.size());
    let sample = |t: f64| {
        let point = a.eval(t);
        let foot = b.nearest(point);
        let along = b.tangent(foot.t).unwrap_or_default();
        let slope = along.cross(a.tangent(t).unwrap_or_default());
        Sample {
            parameters: [t, foot.t],
            gap: along.cross(point - foot.point),
            slope,
            distance: foot.distance,
        }
    };
    // The common stretch is bounded by those ends of either piece that lie near the other.
    let own_ends = [0.0, 1.0]
        .into_iter()
        .filter(|&t| b.nearest(a.eval(t)).distance <= near);
    let other_ends = [b.start(), b.end()]
        .map(|end| a.nearest(end))
        .into_iter()
        .filter(|foot| foot.distance <= near);
    let (from, to) = own_ends
        .chain(other_ends.map(|foot| foot.t))
        .fold((1.0, 0.0), |(from, to), t| (t.min(from), t.max(to)));
    if from >= to || a.eval(from).distance(a.eval(to)) <= 16.0 * near {
        return None;
    }
    let from = if a.start().distance(a.eval(from)) <= near {
        0.0
    } else {
        from
    };
    let to = if a.end().distance(a.eval(to)) <= near {
        1.0
    } else {
        to
    };
    let even = (0..=SAMPLE_INTERVALS).map(|index| {
        sample(lerp(
            from,
            to,
            f64::from(index) / f64::from(SAMPLE_INTERVALS),
        ))
    });
    let even: Vec<_> = even
        .map(|found| (found.distance <= 2.0 * near).then_some(found))
        .collect::<Option<_>>()?;

    let with_roots = |samples: &[Sample], value: fn(&Sample) -> f64| {
        let mut all = vec![samples[0]];
        for pair in samples.windows(2) {
            if value(&pair[0]) * value(&pair[1]) < 0.0 {
                all.push(root(pair[0], pair[1], value, &sample));
            }
            all.push(pair[1]);
        }
        all
    };
    let all = with_roots(&with_roots(&even, |found| found.slope), |found| found.gap);
    Some(
        all.iter()
            .filter(|found| found.distance <= tolerance)
            .map(|found| found.parameters)
            .collect(),
    )
}

/// Finds a root of `value` between two samples of opposite sign, by the Illinois method: false
/// position, in which the value at an end that is kept is halved each time.
fn root(
    mut older: Sample,
    mut newer: Sample,
    value: fn(&Sample) -> f64,
    sample: &impl Fn(f64) -> Sample,
) -> Sample {
    let mut weight = value(&older);
    for _ in 0..16 {
        let [from, to] = [newer.parameters[0], older.parameters[0]];
        let t = lerp(from, to, value(&newer) / (value(&newer) - weight));
        if (t - from).abs() <= 1e-12 || t.is_nan() {
            break;
        }
        let next = sample(t);
        if value(&next) * value(&newer) < 0.0 {
            older = newer;
            weight = value(&older);
        } else {
            weight /= 2.0;
        }
        newer = next;
    }
    newer
}
