//! Rational curves whose weights are far apart, against a dense polyline made from the definition.

use loftsman::kurbo::{Line, Point, Rect, Vec2};
use loftsman::{BSpline, Curve, Flattener, Nurbs, PlaneCurve, Polylines, RationalBezier, points};

/// Samples by the logarithm of `t / (1 - t)`, which resolves every leap.
fn dense(controls: &[Point], weights: &[f64]) -> Vec<Point> {
    let degree = controls.len() - 1;
    let binomial = |k: usize| {
        (0..k).fold(1.0, |product, i| {
            product * (degree - i) as f64 / (i + 1) as f64
        })
    };
    let sample = |step: i32| {
        let logs = Vec::from_iter(
            (0..=degree)
                .map(|k| (weights[k] * binomial(k)).ln() + k as f64 * f64::from(step) / 200.0),
        );
        let most = logs.iter().copied().fold(f64::MIN, f64::max);
        let shares = Vec::from_iter(logs.iter().map(|log| (log - most).exp()));
        let sum = controls
            .iter()
            .zip(&shares)
            .fold(Vec2::ZERO, |sum, (point, share)| {
                sum + point.to_vec2() * *share
            });
        (sum / shares.iter().sum::<f64>()).to_point()
    };
    let mut kept: Vec<_> = (-30_000..30_000).map(sample).collect();
    kept.dedup_by(|a, b| a.distance(*b) < 1e-5);
    kept
}

fn distance(point: Point, polyline: &[Point]) -> f64 {
    polyline
        .windows(2)
        .map(|edge| {
            loftsman::kurbo::ParamCurveNearest::nearest(&Line::new(edge[0], edge[1]), point, 0.0)
                .distance_sq
                .sqrt()
        })
        .fold(f64::MAX, f64::min)
}

fn check(curve: &impl PlaneCurve, truth: &[Point], name: &str) {
    let length: f64 = truth.windows(2).map(|edge| edge[0].distance(edge[1])).sum();
    let area: f64 = truth
        .windows(2)
        .map(|edge| (edge[0] - truth[0]).cross(edge[1] - truth[0]) / 2.0)
        .sum();
    let bounds = truth
        .iter()
        .fold(Rect::from_points(truth[0], truth[0]), |bounds, &point| {
            bounds.union_pt(point)
        });
    assert!(
        (curve.length(1e-6) - length).abs() < 0.005,
        "{name}: {} for {length}",
        curve.length(1e-6)
    );
    assert!((curve.signed_area() - area).abs() < 0.2, "{name}");
    assert!(
        (curve.bounds().size() - bounds.size()).to_vec2().hypot() < 0.005,
        "{name}"
    );
    for target in [Point::new(30.0, 60.0), Point::new(90.0, 5.0)] {
        assert!(
            (curve.nearest(target).distance - distance(target, truth)).abs() < 0.005,
            "{name}"
        );
    }
    let crossings = truth
        .windows(2)
        .filter(|edge| (edge[0].y < 41.3) != (edge[1].y < 41.3))
        .count();
    assert_eq!(
        curve
            .line_intersections((0.0, 41.3).into(), (1.0, 41.3).into(), 1e-9)
            .len(),
        crossings,
        "{name}"
    );

    let mut flattener = Flattener::new(0.01).unwrap();
    let (mut direct, mut through_cubics) = (Polylines::new(), Polylines::new());
    flattener.flatten_curve(curve, &mut direct).unwrap();
    flattener
        .flatten(&curve.to_outline(0.001).unwrap(), &mut through_cubics)
        .unwrap();
    for (lines, allowed) in [(direct, 0.0101), (through_cubics, 0.0111)] {
        assert_eq!(lines.len(), 1, "{name}");
        assert!(
            truth
                .iter()
                .step_by(3)
                .all(|&point| distance(point, lines.points()) <= allowed),
            "{name}"
        );
    }
}

#[test]
fn every_measure_holds_under_uneven_weights() {
    let peak = points([(0.0, 0.0), (50.0, 100.0), (100.0, 0.0)]);
    assert!(
        (RationalBezier::new(&peak, &[1.0, 1e6, 1.0])
            .unwrap()
            .length(1e-6)
            - 223.607)
            .abs()
            < 1e-3
    );
    let arch = points([(0.0, 0.0), (0.0, 100.0), (100.0, 100.0), (100.0, 0.0)]);
    let mut cases = vec![
        (peak, vec![1.0, 1e6, 1.0]),
        (arch.clone(), vec![1e45, 1e30, 1e15, 1.0]),
        (arch, vec![1e9; 4]),
    ];
    let mut rng = fastrand::Rng::with_seed(2);
    for count in [3, 4, 5, 6].repeat(3) {
        let controls = points((0..count).map(|_| (rng.f64() * 100.0, rng.f64() * 100.0)));
        cases.push((
            controls,
            (0..count)
                .map(|_| 10_f64.powf(rng.f64() * 40.0 - 20.0))
                .collect(),
        ));
    }
    for (controls, weights) in cases {
        let truth = dense(&controls, &weights);
        let name = format!("{controls:?} {weights:?}");
        check(
            &RationalBezier::new(&controls, &weights).unwrap(),
            &truth,
            &name,
        );
        check(
            &Nurbs::new(
                &BSpline::clamped(controls.len() - 1, controls).unwrap(),
                &weights,
            )
            .unwrap(),
            &truth,
            &name,
        );
    }
}

#[test]
fn a_curve_that_rests_near_a_point_still_has_its_direction() {
    let arch = points([(70.0, 30.0), (70.0, 130.0), (170.0, 130.0), (170.0, 30.0)]);
    let curve = RationalBezier::new(&arch, &[1e45, 1e30, 1e15, 1.0]).unwrap();
    assert!((curve.tangent(0.5).unwrap() - Vec2::new(0.0, 1.0)).hypot() < 1e-9);
}
