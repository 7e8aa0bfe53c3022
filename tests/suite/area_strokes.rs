//! Strokes, as curves and as polygons, against distances, swept normals and closed forms.

use std::f64::consts::PI;

use fastrand::Rng;
use kurbo::{
    Affine, BezPath, Cap, CubicBez, Join, ParamCurve, ParamCurveDeriv, PathEl, PathSeg, Point,
    Rect, Shape, Stroke, Vec2,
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
fn cusps_that_are_turned_and_rounded_are_filled() {
    let shapes = [
        "M0 0C4 4 0 4 4 0",
        "M0 0C0 0 3 1 4 4C4 4 4 4 0 5",
        "M0 0C9 0 -5 0 4 0",
        "M0 0Q4 4 0 0Q-1 -1 -3 0",
        "M0 0H5V5Q5 0 0 0Z",
        "M0 0C2 0 3 1 3 3C3 1 4 0 6 0L3 0Z",
    ];
    for seed in seeds(120) {
        let mut random = Rng::with_seed(seed);
        let mut path = BezPath::from_svg(shapes[random.usize(..shapes.len())]).unwrap();
        path.apply_affine(Affine::rotate(7.0 * random.f64()));
        let scale = 10_f64.powi(random.i32(3..=12));
        let round =
            |point: &mut Point| *point = ((point.to_vec2() * scale).round() / scale).to_point();
        for element in path.elements_mut() {
            match element {
                PathEl::MoveTo(a) | PathEl::LineTo(a) => round(a),
                PathEl::QuadTo(a, b) => [a, b].into_iter().for_each(round),
                PathEl::CurveTo(a, b, c) => [a, b, c].into_iter().for_each(round),
                PathEl::ClosePath => {}
            }
        }
        let width = [0.1, 1.0, 4.0, 15.0][random.usize(..4)];
        check_round(
            &path.into(),
            width,
            [0.1, 0.01, 1e-3][random.usize(..3)],
            40,
        );
    }
}

#[test]
fn extreme_sizes_give_finite_results_or_errors() {
    for seed in seeds(400) {
        let mut random = Rng::with_seed(seed);
        let mut one_of = |values: &[f64]| values[random.usize(..values.len())];
        let size = one_of(&[1e-300, 1e-55, 1e-9, 1.0, 1e55]);
        let width = size * one_of(&[1e-300, 1e-14, 1e-3, 2.0, 1e4, 1e14]);
        let tolerance = (size + width) * one_of(&[1e-4, 0.1, 1e3, 1e100]);
        let zoom = Affine::scale(one_of(&[1e-200, 1.0, 100.0]));
        let dash = size * one_of(&[0.0, 0.0, 3.0]);
        let path = Affine::scale(size) * shape(&mut random, seed % 2 == 0);
        let style = Stroke::new(width)
            .with_caps([Cap::Butt, Cap::Round][random.usize(..2)])
            .with_join([Join::Miter, Join::Round][random.usize(..2)])
            .with_dashes(0.0, [dash]);
        if let Ok(edge) = path.stroke(&style, tolerance) {
            let is_finite = |segment: loftsman::Segment| segment.eval(0.5).is_finite();
            assert!(edge.segments().all(is_finite), "seed {seed}");
        }
        let mut lines = Polylines::new();
        if let Ok(mut flattener) = Flattener::new(tolerance) {
            let viewport = Rect::new(0.0, 0.0, 5.0 * size, 5.0 * size);
            _ = flattener.flatten_stroke(&path, &style, &mut lines);
            _ = flattener.flatten_stroke_visible(&path, &style, zoom, viewport, &mut lines);
        }
        assert!(
            lines.points().iter().all(|point| point.is_finite()),
            "seed {seed}"
        );
    }
}

/// Where two sides overlap by less than the tolerance, a slit may open deep inside the ink. It
/// must lie outside the narrower stroke.
#[test]
fn sides_that_barely_overlap_stay_between_the_narrower_and_the_wider_stroke() {
    for data in [
        "M1 0C1 0.55 0.55 1 0 1C-0.55 1 -1 0.55 -1 0C-1 -0.55 -0.55 -1 0 -1C0.55 -1 1 -0.55 1 0Z",
        "M0 0Q5 3 10 0M0 2Q5 5 10 2",
        "M0 0C4 0.3 8 0 9 0C10.3 0 10.3 2 9 2C8 2 4 2.3 0 2",
    ] {
        for tolerance in [0.1, 0.01] {
            for overlap in [-1.5, -0.5, 0.0, 0.3, 0.9, 1.5, 2.5] {
                check_round(&outline(data), 2.0 + overlap * tolerance, tolerance, 300);
            }
        }
    }
}

/// Convex polygons whose union is the true stroke of one subpath, with half the width as given.
/// The path must bend less tightly than that, and neither joins nor caps may be round.
fn true_stroke(path: &BezPath, is_closed: bool, style: &Stroke, radius: f64) -> Vec<Polygon> {
    // Points of the path with their unit tangents. A corner comes twice.
    let mut samples = Vec::new();
    for segment in path.segments() {
        let count = if matches!(segment, PathSeg::Line(_)) {
            1
        } else {
            100
        };
        let curve = segment.to_cubic();
        samples.extend((0..=count).map(|index| {
            let t = f64::from(index) / f64::from(count);
            let tangent = match segment {
                PathSeg::Line(line) => line.p1 - line.p0,
                _ => curve.deriv().eval(t).to_vec2(),
            };
            (segment.eval(t), tangent.normalize() * radius)
        }));
    }
    let (first, last) = (samples[0], samples[samples.len() - 1]);
    if is_closed {
        samples.push(first);
    } else if style.start_cap == Cap::Square {
        samples.insert(0, (first.0 - first.1, first.1));
        samples.push((last.0 + last.1, last.1));
    }
    let part = |pair: &[(Point, Vec2)]| {
        let [(from, before), (to, after)] = [pair[0], pair[1]];
        let [out, back] = [before.turn_90(), after.turn_90()];
        if from.distance(to) > 1e-12 {
            return vec![from + out, to + back, to - back, from - out, from + out];
        }
        let outside = -before.cross(after).signum();
        let middle = (out + back) * (outside / 2.0);
        let ratio = radius / middle.length();
        let is_miter = style.join == Join::Miter && ratio <= style.miter_limit;
        let tip = from + middle * if is_miter { ratio * ratio } else { 1.0 };
        vec![from, from + out * outside, tip, from + back * outside, from]
    };
    samples.windows(2).map(part).collect()
}

/// Checks that a stroke lies between the true ones that are `margin` narrower and wider on each
/// side, but for specks within `sideways` of their edges.
fn check_between(path: &BezPath, style: &Stroke, tolerance: f64, [margin, sideways]: [f64; 2]) {
    let is_closed = path.elements().last() == Some(&PathEl::ClosePath);
    let [least, most] =
        [-margin, margin].map(|by| true_stroke(path, is_closed, style, style.width / 2.0 + by));
    let ink = |parts: &[Polygon], y: f64| {
        let of_part = |part| filled(std::slice::from_ref(part), y, |winding| winding != 0);
        union(parts.iter().flat_map(of_part).collect())
    };
    let holds = |parts: &[Polygon], point: Point| {
        let spans = ink(parts, point.y);
        spans
            .iter()
            .any(|span| (span[0]..span[1]).contains(&point.x))
    };
    let results = both(&path.into(), style, tolerance);
    for y in heights(&most, 0.0, 60) {
        for result in &results {
            let got = filled(result, y, |winding| winding != 0);
            for (wrong, parts, is_ink) in [
                (without(&ink(&least, y), &got), &least, false),
                (without(&got, &ink(&most, y)), &most, true),
            ] {
                // Rounding alone leaves narrower spans along exact edges.
                for span in wrong.iter().filter(|span| span[1] - span[0] > 1e-9) {
                    let point = Point::new(span[0].midpoint(span[1]), y);
                    let near =
                        |step: u8| point + Vec2::from_angle(f64::from(step) * PI / 8.0) * sideways;
                    assert!(
                        (0..16).any(|step| holds(parts, near(step)) == is_ink),
                        "{point} of {} with {style:?}",
                        path.to_svg()
                    );
                }
            }
        }
    }
}

fn angular_style(random: &mut Rng, width: f64) -> Stroke {
    Stroke::new(width)
        .with_caps([Cap::Butt, Cap::Square][random.usize(..2)])
        .with_join([Join::Miter, Join::Bevel][random.usize(..2)])
}

#[test]
fn the_stroke_of_lines_is_exact_however_short_they_are() {
    for seed in seeds(300) {
        let mut random = Rng::with_seed(seed);
        let size = [1.0, 4.0, 20.0][random.usize(..3)];
        let mut path = BezPath::new();
        path.move_to(Point::ZERO);
        for _ in 0..random.usize(2..7) {
            path.line_to((size * random.f64(), size * random.f64()));
        }
        if random.bool() {
            path.close_path();
        }
        check_between(&path, &angular_style(&mut random, 2.0), 0.01, [1e-7; 2]);
    }
}

#[test]
fn gentle_curves_with_kinks_stay_between_the_narrower_and_the_wider_stroke() {
    let tolerance = 0.01;
    for seed in seeds(100) {
        let mut random = Rng::with_seed(seed);
        let mut path = BezPath::new();
        let (mut at, mut heading) = (Point::ZERO, 7.0 * random.f64());
        path.move_to(at);
        for _ in 0..random.usize(2..5) {
            heading += [0.0, 0.01, 0.08, 5.0][random.usize(..4)] * (random.f64() - 0.5);
            let is_line = random.bool();
            let length = [0.003, 0.1, 2.0][random.usize(..3)];
            // Each leg turns by at most a fifth of its length, so the curvature stays under a half.
            let mut leg = |turn: f64| {
                heading += turn * length * (random.f64() - 0.5);
                at += Vec2::from_angle(heading) * length;
                at
            };
            if is_line {
                path.line_to(leg(0.0));
            } else {
                path.curve_to(leg(0.0), leg(0.4), leg(0.4));
            }
        }
        let style = angular_style(&mut random, 2.0);
        check_between(
            &path,
            &style,
            tolerance,
            [1.02 * tolerance, tolerance / 4.0],
        );
    }
}

/// The curve's last normal reaches past the line's butt end, by five tolerances.
#[test]
fn a_short_line_after_a_slight_kink_hides_none_of_the_curve() {
    let path = BezPath::from_svg("M-30 0.5Q-15 0 0 0L0.001 0.000015").unwrap();
    let style = Stroke::new(8.0).with_caps(Cap::Butt);
    check_between(&path, &style.with_join(Join::Bevel), 0.01, [0.0102, 0.0025]);
}

#[test]
fn joins_of_lines_add_no_points() {
    let style = Stroke::new(2.0).with_caps(Cap::Butt).with_join(Join::Miter);
    for (data, edges) in [("M0 0H10V10H0Z", 8), ("M0 0H10V10", 6)] {
        let edge = outline(data).stroke(&style, 0.01).unwrap();
        assert_eq!(edge.segments().count(), edges, "{edge}");
        let [_, flat] = both(&outline(data), &style, 0.01);
        assert_eq!(flat.concat().len() - flat.len(), edges);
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
fn dashes_come_in_their_order_along_a_closed_path() {
    let path = outline("M0 -9H1M0 0H10V10H0Z");
    // With the offset of one, the last dash goes on into the first.
    for offset in [0.0, 1.0] {
        let style = Stroke::new(0.5).with_dashes(offset, [3.0, 7.0]);
        for result in both(&path, &style, 0.01) {
            let corners = [
                (0.5, -9.0),
                (0.1, 0.1),
                (10.1, 0.1),
                (9.9, 10.1),
                (0.1, 9.9),
            ];
            assert_eq!(result.len(), corners.len());
            for (dash, corner) in result.chunks(1).zip(corners) {
                assert_ne!(winding(dash, corner.into()), 0, "{corner:?}");
            }
        }
    }
}

#[test]
fn a_stroke_is_appended_to_a_reused_outline_or_not_at_all() {
    let path = outline("M0 0Q9 9 9 0H12Z");
    let style = Stroke::new(1.0).with_join(Join::Miter);
    let mut wanted = outline("M7 7H8");
    let mut edge = wanted.clone();
    wanted.extend_from(&path.stroke(&style, 0.01).unwrap());
    path.stroke_into(&style, 0.01, &mut edge).unwrap();
    assert_eq!(edge, wanted);
    let broken = Outline::from(BezPath::from_svg("M0 0H1M0 0H1e300").unwrap());
    assert!(broken.stroke_into(&style, 0.01, &mut edge).is_err());
    assert_eq!(edge, wanted);
    edge.clear();
    let again = || path.stroke_into(&style, 0.01, &mut edge).unwrap();
    assert_eq!(allocation_counter::measure(again).count_total, 0);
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
