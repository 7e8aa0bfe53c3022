//! Strokes, as curves and as polygons, against distances, swept normals and closed forms.

use std::f64::consts::PI;

use fastrand::Rng;
use kurbo::{
    BezPath, Cap, CubicBez, Join, ParamCurve, ParamCurveDeriv, Point, Shape, Stroke, Vec2,
};
use loftsman::{AreaError, Corners, FillRule, Flattener, Outline, Polylines};

use crate::support::areas::*;
use crate::support::common;

/// The polygons of both ways of stroking.
fn both(path: &Outline, style: &Stroke, tolerance: f64) -> [Vec<Polygon>; 2] {
    let mut lines = Polylines::new();
    Flattener::new(tolerance)
        .unwrap()
        .flatten_stroke(path, style, &mut lines)
        .unwrap();
    [
        polygons(&path.stroke(style, tolerance).unwrap(), tolerance / 100.0),
        lines.iter().map(|line| line.points().to_vec()).collect(),
    ]
}

/// A round stroke is what lies within half the width of the path.
fn check_round(path: &Outline, width: f64, tolerance: f64, scan_lines: usize) {
    let middle = polylines(path, tolerance / 100.0);
    let results = both(path, &Stroke::new(width), tolerance);
    for y in heights(&middle, width / 2.0 + 2.0 * tolerance, scan_lines) {
        let [least, most] =
            [-1.02, 1.02].map(|by| within(&middle, y, (width / 2.0 + by * tolerance).max(0.0)));
        for (result, name) in results.iter().zip(["stroke", "flatten_stroke"]) {
            let got = filled(result, y, |winding| winding != 0);
            let wrong = either(&without(&least, &got), &without(&got, &most));
            assert!(
                wrong.is_empty(),
                "{name} is wrong over {wrong:?} at {y}: {path}, {width} wide, within {tolerance}"
            );
        }
    }
}

fn area(data: &str, style: &Stroke) -> f64 {
    outline(data)
        .stroke(style, 1e-4)
        .unwrap()
        .weld(FillRule::NonZero, 1e-4)
        .unwrap()
        .signed_area()
        .abs()
}

#[track_caller]
fn assert_near(got: f64, wanted: f64) {
    assert!((got - wanted).abs() < 1e-9, "{got} is not {wanted}");
}

#[test]
fn cusps_and_tight_bends_are_filled() {
    for data in [
        "M103.5746 56.6057C104.2459 58.3106 104.2052 59.1036 104.2052 59.1036",
        "M52.8291 133.8799C52.9884 134.3827 52.8137 65.7449 52.8137 65.7449",
        "M89.4091 49.1385C89.5098 49.1385 88.4025 47.528 88.2011 47.3266",
        "M0 0C4 4 0 4 4 0",
        "M0 0C9 0 -5 0 4 0",
        "M0 0Q4 4 0 0",
        "M1 7.00000000000007A6 1 60 0 0 1 7Z",
        "M0 0Q7e-10 7e-10 7e-10 3",
        "M0 0C1 1 -1 1 0 0",
        "M1 0A1 1 0 0 1 -1 0A0.1 3 0 0 1 -0.8 0",
    ] {
        [0.1, 0.5, 2.0, 3.0, 40.0]
            .into_iter()
            .for_each(|width| check_round(&outline(data), width, 0.01, 200));
    }
}

#[test]
fn round_strokes_hold_what_is_within_half_the_width() {
    for seed in seeds(150) {
        let mut random = Rng::with_seed(seed);
        let closed = shape(&mut random, seed % 2 == 0);
        let path = if random.bool() {
            closed
        } else {
            outline(&closed.to_string().replace('Z', ""))
        };
        check_round(
            &path,
            [0.1, 1.0, 2.0, 4.0, 15.0][random.usize(..5)],
            [0.1, 0.01, 1e-3][random.usize(..3)],
            40,
        );
    }
}

#[test]
#[ignore = "needs ../shared"]
fn no_point_is_wrong_on_any_curve_of_the_corpus() {
    let curves = common::cubics();
    std::thread::scope(|scope| {
        for width in [0.5, 3.0] {
            let curves = &curves;
            scope.spawn(move || {
                curves
                    .iter()
                    .for_each(|curve| check_round(&curve.to_path(1.0).into(), width, 0.01, 48))
            });
        }
    });
}

/// Whether some normal of the curve passes through the point within `radius`.
fn is_swept(samples: &[(Point, Vec2)], radius: f64, point: Point) -> bool {
    samples.windows(2).any(|pair| {
        let [before, after] = [pair[0], pair[1]].map(|(at, tangent)| (point - at).dot(tangent));
        before * after <= 0.0
            && pair[0]
                .0
                .lerp(pair[1].0, before / (before - after))
                .distance(point)
                <= radius
    })
}

#[test]
fn a_butt_stroke_is_what_its_normals_sweep() {
    let tolerance = 0.01;
    for seed in seeds(40) {
        let mut random = Rng::with_seed(seed);
        let [a, b, c, d] = [(); 4].map(|()| Point::new(4.0 * random.f64(), 4.0 * random.f64()));
        let curve = CubicBez::new(a, b, c, d);
        let radius = [0.3, 1.0, 3.0][random.usize(..3)];
        let samples = Vec::from_iter(
            (0..=1000)
                .map(|index| f64::from(index) / 1000.0)
                .map(|t| (curve.eval(t), curve.deriv().eval(t).to_vec2())),
        );
        let results = both(
            &curve.to_path(1.0).into(),
            &Stroke::new(2.0 * radius).with_caps(Cap::Butt),
            tolerance,
        );
        for _ in 0..300 {
            let point = curve.eval(random.f64())
                + Vec2::from_angle(7.0 * random.f64()) * (1.2 * radius * random.f64());
            let truth = is_swept(&samples, radius, point);
            let around = |step: u8| {
                point + Vec2::from_angle(f64::from(step) * PI / 32.0) * (1.02 * tolerance)
            };
            let is_near_edge =
                || (0..64).any(|step| is_swept(&samples, radius, around(step)) != truth);
            for (result, name) in results.iter().zip(["stroke", "flatten_stroke"]) {
                assert!(
                    (winding(result, point) != 0) == truth || is_near_edge(),
                    "{name}: {point} of {} at {radius}",
                    curve.to_path(1.0).to_svg()
                );
            }
        }
    }
}

#[test]
fn caps_and_joins_have_their_areas() {
    for (cap, ends) in [(Cap::Butt, 0.0), (Cap::Round, PI), (Cap::Square, 4.0)] {
        for (join, corner) in [
            (Join::Bevel, 0.5),
            (Join::Round, PI / 4.0),
            (Join::Miter, 1.0),
        ] {
            let style = Stroke::new(2.0).with_caps(cap).with_join(join);
            assert_near(area("M0 0H10V10", &style), 39.0 + corner + ends);
            assert_near(area("M0 0H10V10H0Z", &style), 76.0 + 4.0 * corner);
            assert_near(area("M3 3Z", &style), ends);
            assert_near(area("M3 3L3 3", &style), ends);
            assert_near(area("M3 3", &style), 0.0);
        }
    }
    // Beyond the centre of a circle, its normals sweep the other way.
    assert_near(
        area("M1 0A1 1 0 0 1 0 1", &Stroke::new(6.0).with_caps(Cap::Butt)),
        PI / 4.0 * (16.0 + 4.0),
    );
    // A short segment inside a corner is drawn whole.
    assert_near(
        area(
            "M0 0H1V1",
            &Stroke::new(6.0).with_caps(Cap::Butt).with_join(Join::Miter),
        ),
        20.0,
    );
}

#[test]
fn a_long_miter_is_bevelled_or_clipped() {
    let reach = |corners| {
        outline("M0 -1L20 0L0 1")
            .stroke_with_corners(&Stroke::new(2.0), corners, 0.01)
            .unwrap()
            .bounds()
            .unwrap()
            .x1
            - 20.0
    };
    assert_near(reach(Corners::miter(21.0)), 401_f64.sqrt());
    assert_near(reach(Corners::miter(20.0)), 401_f64.sqrt().recip());
    assert_near(reach(Corners::miter_clip(20.0)), 20.0);
}

#[test]
fn dashes_are_placed_by_true_length() {
    let butt = Stroke::new(2.0).with_caps(Cap::Butt).with_join(Join::Miter);
    assert_near(
        area("M0 0H10", &butt.clone().with_dashes(1.0, [3.0, 1.0])),
        2.0 * (2.0 + 3.0 + 3.0),
    );
    assert_near(
        area("M5 0A5 5 0 0 1 -5 0", &butt.clone().with_dashes(0.0, [4.0])),
        16.0,
    );
    // The last dash of a closed path goes on into the first, with a join.
    assert_near(
        area("M0 0H10V10H0Z", &butt.clone().with_dashes(2.0, [4.0, 36.0])),
        8.0,
    );
    assert_near(
        area("M0 0H10", &Stroke::new(2.0).with_dashes(0.0, [0.0, 4.0])),
        3.0 * PI,
    );
    // A straight cubic that speeds up from a standstill.
    let dashed = outline("M0 0C0 0 0 0 10 0")
        .stroke(&butt.with_dashes(0.0, [7.0, 9.0]), 1e-4)
        .unwrap();
    assert_near(dashed.bounds().unwrap().x1, 7.0);
}

#[test]
fn warm_buffers_need_no_allocation() {
    let path = BezPath::from_svg("M0 0C4 4 0 4 4 0Q9 9 2 7L0 3ZM5 5C6 6 4 6 5 5").unwrap();
    let mut flattener = Flattener::new(0.01).unwrap();
    let mut lines = Polylines::new();
    for style in [
        Stroke::new(3.0),
        Stroke::new(3.0)
            .with_caps(Cap::Butt)
            .with_dashes(0.5, [2.0, 1.0]),
    ] {
        let mut run = || {
            lines.clear();
            flattener.flatten_stroke(&path, &style, &mut lines).unwrap();
        };
        run();
        run();
        assert_eq!(allocation_counter::measure(run).count_total, 0);
    }
}

#[test]
fn what_cannot_be_bounded_is_refused_and_leaves_the_lines_as_they_were() {
    let line = outline("M0 0H1000");
    for width in [-1.0, f64::NAN, f64::INFINITY] {
        assert!(matches!(
            line.stroke(&Stroke::new(width), 0.1),
            Err(AreaError::OutOfRange { .. })
        ));
    }
    assert!(matches!(
        line.stroke(&Stroke::new(1.0).with_dashes(0.0, [1e-9]), 0.1),
        Err(AreaError::TooIntricate { .. })
    ));
    let mut lines = Polylines::new();
    let broken = BezPath::from_svg("M0 0H1M0 0H1e300").unwrap();
    assert_eq!(
        Flattener::new(0.1)
            .unwrap()
            .flatten_stroke(&broken, &Stroke::new(1.0), &mut lines),
        Err(AreaError::NotFinite)
    );
    assert!(lines.points().is_empty());
}
