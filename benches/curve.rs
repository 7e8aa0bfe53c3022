//! Evaluation, splitting, length and nearest point beside kurbo, and how splines scale:
//! `cargo bench --bench curve`.

pub mod common;

use std::hint::black_box;

use kurbo::{Affine, CubicBez, ParamCurve, ParamCurveArclen, ParamCurveNearest, Point};
use loftsman::{Cubic, CubicSpline, Curve, Flattener, Outline, PlaneCurve, Polylines, Spacing};

const ROUNDS: usize = 25;

fn compare<A, B>(
    job: &str,
    curves: &[CubicBez],
    ours: impl Fn(&Cubic, f64) -> A,
    peer: impl Fn(&CubicBez, f64) -> B,
) {
    let converted: Vec<Cubic> = curves.iter().map(|&curve| curve.into()).collect();
    let own_batches: Vec<_> = converted.chunks(1000).collect();
    let batches: Vec<_> = curves.chunks(1000).collect();
    let parameters: Vec<_> = (0..1000)
        .map(|index| f64::from(index * 377 % 1000) / 1000.0)
        .collect();
    let seconds = common::time_in_turns(
        batches.len(),
        ROUNDS,
        |batch| {
            let inputs = own_batches[batch].iter().zip(&parameters);
            inputs.for_each(|(curve, &t)| _ = black_box(ours(curve, t)));
        },
        |batch| {
            let inputs = batches[batch].iter().zip(&parameters);
            inputs.for_each(|(curve, &t)| _ = black_box(peer(curve, t)));
        },
    );
    let [ours, peer] = seconds.map(|total| total * 1e9 / curves.len() as f64);
    println!("| {job} | {ours:.1} | {peer:.1} | {:.2} |", peer / ours);
}

/// The loosest setting at which no curve's length is further than `wanted` from the truth.
fn setting(
    curves: &[CubicBez],
    truths: &[f64],
    wanted: f64,
    length: impl Fn(CubicBez, f64) -> f64,
) -> f64 {
    let is_enough = |&accuracy: &f64| {
        curves
            .iter()
            .zip(truths)
            .all(|(&curve, truth)| (length(curve, accuracy) - truth).abs() <= wanted)
    };
    (0..40)
        .map(|step| wanted * 1e3 / 2_f64.powi(step))
        .find(is_enough)
        .expect("some setting is enough")
}

/// Times the fast path of `intersections` beside the general search, on each cubic and a turned copy
/// of it.
fn compare_intersectors(curves: &[CubicBez]) {
    let pair = |&curve: &CubicBez| {
        let turned = Affine::rotate_about(1.0, curve.eval(0.3).midpoint(curve.eval(0.6))) * curve;
        // A second segment sends the outline to the general search, which drops it for having no
        // length.
        let mut outline = Outline::from(turned);
        outline.line_to(turned.p3);
        (Cubic::from(curve), Cubic::from(turned), outline)
    };
    let pairs = Vec::from_iter(curves.iter().step_by(10).map(pair));
    let batches = Vec::from_iter(pairs.chunks(250));
    let [fast, general] = common::time_in_turns(
        batches.len(),
        5,
        |batch| {
            for (curve, turned, _) in batches[batch] {
                black_box(curve.intersections(turned, 1e-9));
            }
        },
        |batch| {
            for (curve, _, outline) in batches[batch] {
                black_box(curve.intersections(outline, 1e-9));
            }
        },
    );
    println!(
        "\nTwo cubics are intersected in {:.0} ns. The general search takes {:.1} times as long.",
        fast * 1e9 / pairs.len() as f64,
        general / fast
    );
}

fn main() {
    let curves = common::cubics();
    println!("| Job | loftsman, ns | kurbo, ns | Speed, kurbo = 1 |\n|---|--:|--:|--:|");
    compare(
        "Evaluate",
        &curves,
        |curve, t| curve.eval(t),
        |curve, t| curve.eval(t),
    );
    compare(
        "Split at t",
        &curves,
        |curve, t| curve.split(t),
        |curve, t| (curve.subsegment(0.0..t), curve.subsegment(t..1.0)),
    );
    let truths: Vec<_> = curves.iter().map(|curve| curve.arclen(1e-13)).collect();
    for wanted in [1e-4, 1e-8] {
        let ours = setting(&curves, &truths, wanted, |curve, accuracy| {
            Cubic::from(curve).length(accuracy)
        });
        let peer = setting(&curves, &truths, wanted, |curve, accuracy| {
            curve.arclen(accuracy)
        });
        compare(
            &format!("Length to {wanted:e} mm"),
            &curves,
            |curve, _| curve.length(ours),
            |curve, _| curve.arclen(peer),
        );
    }
    let target =
        |a: Point, b: Point, t: f64| a.lerp(b, 2.0 * t - 0.5) + (b - a).turn_90() * (t - 0.3);
    let ours = |curve: &Cubic, t| {
        curve
            .nearest(target(curve.start(), curve.end(), t))
            .distance
    };
    let peer = |curve: &CubicBez, t| {
        curve
            .nearest(target(curve.p0, curve.p3, t), 1e-9)
            .distance_sq
            .sqrt()
    };
    assert!(
        curves
            .iter()
            .all(|curve| ours(&(*curve).into(), 0.6) <= peer(curve, 0.6) + 1e-9),
        "kurbo found a nearer point"
    );
    compare("Nearest point", &curves, ours, peer);
    compare_intersectors(&curves);

    let mut random = fastrand::Rng::with_seed(1);
    let points: Vec<_> = (0..1_000_000)
        .map(|index| Point::new(f64::from(index), random.f64() * 3.0))
        .collect();
    let (mut flattener, mut lines) = (
        Flattener::new(0.01).expect("a valid tolerance"),
        Polylines::new(),
    );
    let times = common::least_times(2, 7, |turn| {
        let spline = CubicSpline::natural(&points[..[100_000, 1_000_000][turn]], Spacing::Uniform)
            .expect("valid points");
        lines.clear();
        flattener
            .flatten_curve(&spline, &mut lines)
            .expect("a flat spline");
    });
    println!(
        "\nA natural spline, built and flattened: {:.0} ms for a million points, {:.1} times that for 100,000.",
        times[1] * 1e3,
        times[1] / times[0]
    );
}
