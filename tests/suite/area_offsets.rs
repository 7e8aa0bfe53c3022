//! Offsets against distances along scan lines, and against closed forms.

use std::f64::consts::PI;

use fastrand::Rng;
use kurbo::{Join, Point, Stroke, Vec2};
use loftsman::{Corners, FillRule, Outline, Segment};

use crate::support::area_bounds::{TrueOffset, every_join};
use crate::support::areas::*;

fn offset(data: &str, distance: f64, corners: impl Into<Corners>) -> Outline {
    let result = outline(data)
        .offset(distance, corners, FillRule::NonZero, 0.01)
        .unwrap();
    assert_clean(&result);
    result
}

#[test]
fn round_offsets_hold_what_is_within_the_distance() {
    for seed in seeds(100) {
        let mut random = Rng::with_seed(seed);
        let tolerance = [0.02, 1e-3][random.usize(..2)];
        let shape = shape(&mut random, seed % 2 == 0)
            .weld(FillRule::NonZero, 1e-5)
            .unwrap();
        let distance = if seed % 4 == 0 {
            f64::from(random.u8(1..3))
        } else {
            0.05 + 3.0 * random.f64().powi(2)
        };
        let edges = polygons(&shape, tolerance / 50.0);
        for sign in [1.0, -1.0] {
            let result = shape
                .offset(sign * distance, Join::Round, FillRule::NonZero, tolerance)
                .unwrap();
            assert_clean(&result);
            let result = polygons(&result, tolerance / 50.0);
            for y in heights(&edges, distance, if shape.is_empty() { 0 } else { 40 }) {
                let inside = filled(&edges, y, |winding| winding != 0);
                let moved = |by: f64| {
                    if sign > 0.0 {
                        either(&inside, &within(&edges, y, distance + by))
                    } else {
                        without(&inside, &within(&edges, y, distance - by))
                    }
                };
                let got = filled(&result, y, |winding| winding % 2 != 0);
                let wrong = either(
                    &without(&moved(-1.04 * tolerance), &got),
                    &without(&got, &moved(1.04 * tolerance)),
                );
                assert!(
                    wrong.is_empty(),
                    "{wrong:?} at {y}: {shape} by {} within {tolerance}",
                    sign * distance
                );
            }
        }
    }
}

#[test]
fn each_join_has_its_area() {
    let ell = "M0 0H10V4H4V10H0Z";
    for (join, corner) in [
        (Join::Round, PI / 4.0),
        (Join::Miter, 1.0),
        (Join::Bevel, 0.5),
    ] {
        assert!(
            (offset(ell, 1.0, join).signed_area() - (64.0 + 40.0 + 5.0 * corner - 1.0)).abs()
                < 1e-12,
            "{join:?}"
        );
        assert!(
            (offset(ell, -1.0, join).signed_area() - (64.0 - 40.0 + 5.0 - corner)).abs() < 1e-12,
            "{join:?}"
        );
    }
    let spike = "M0 -1L20 0L0 1Z";
    assert!(offset(spike, 1.0, Join::Miter).bounds().unwrap().x1 < 20.1);
    assert!(
        (offset(spike, 1.0, Corners::miter_clip(4.0))
            .bounds()
            .unwrap()
            .x1
            - 24.0)
            .abs()
            < 1e-12
    );
    assert!(
        (offset(spike, 1.0, Corners::miter(30.0))
            .bounds()
            .unwrap()
            .x1
            - 20.0
            - 401_f64.sqrt())
        .abs()
            < 1e-9
    );
}

#[test]
fn lines_and_circles_are_offset_exactly() {
    let slot = "M0 -2H10A2 2 0 0 1 10 2H0A2 2 0 0 1 0 -2Z";
    for distance in [0.1, 5.0, -1.9] {
        let result = offset(slot, distance, Join::Miter);
        assert_eq!(result.segments().count(), 4, "{result}");
        for segment in result.segments() {
            match segment {
                Segment::Line(line) => {
                    assert_eq!([line.p0.y.abs(), line.p1.y.abs()], [2.0 + distance; 2])
                }
                Segment::Arc(arc) => assert!(
                    (arc.radii().x - 2.0 - distance).abs() < 1e-13 && arc.center().y.abs() < 1e-13
                ),
                _ => panic!("{result}"),
            }
        }
    }
}

#[test]
fn parts_vanish_split_and_merge() {
    let count = |data, distance| offset(data, distance, Join::Round).subpaths().count();
    let dumbbell = "M0 0H6V2H10V0H16V6H10V4H6V6H0Z";
    assert_eq!(
        [-0.9, -1.5, -3.0, -9.0].map(|distance| count(dumbbell, distance)),
        [1, 2, 0, 0]
    );
    let ring = "M5 0A5 5 0 0 1 -5 0A5 5 0 0 1 5 0ZM2 0A2 2 0 0 0 -2 0A2 2 0 0 0 2 0Z";
    assert_eq!(
        [1.9, 2.0, 7.0, -1.4, -1.5, -6.0].map(|distance| count(ring, distance)),
        [2, 1, 1, 2, 0, 0]
    );
    assert_eq!(
        [0.9, 1.0, 1.1].map(|distance| count("M0 0H4V4H0ZM6 0H9V4H6Z", distance)),
        [2, 1, 1]
    );
}

fn polygon(count: u32, radius: impl Fn(f64) -> f64, digits: i32) -> Outline {
    let round = |value: f64| (value * 10_f64.powi(digits)).round() / 10_f64.powi(digits);
    let vertex = |index| {
        let angle = 2.0 * PI * f64::from(index) / f64::from(count);
        let point = Vec2::from_angle(angle) * radius(angle);
        Point::new(round(point.x), round(point.y))
    };
    Outline::polyline((0..count).map(vertex), true)
}

#[test]
fn a_cusp_keeps_its_cap_however_it_is_rounded() {
    for handle in ["0", "0.00001", "-0.00001", "-1e-9"] {
        let grown = offset(&format!("M0 0H10V10Q10 {handle} 0 0Z"), 2.0, Join::Round);
        assert!(
            (grown.signed_area() - 101.697).abs() < 0.1,
            "{handle}: {grown}"
        );
    }
}

#[test]
fn miters_and_bevels_add_only_their_own_corners() {
    let count = |data, distance, join: Join| offset(data, distance, join).segments().count();
    let beam = "M0 0H30V8H19V40H30V48H0V40H11V8H0Z";
    for (data, outer, inner) in [("M0 0H9V9H0Z", 4, 0), (beam, 8, 4)] {
        assert_eq!(count(data, 1.0, Join::Miter), outer + inner);
        assert_eq!(count(data, -1.0, Join::Miter), outer + inner);
        assert_eq!(count(data, 1.0, Join::Bevel), 2 * outer + inner);
        assert_eq!(count(data, -1.0, Join::Bevel), outer + 2 * inner);
    }
    assert_eq!(count("M0 0H9V9Q4 12 0 9Z", 1.0, Join::Miter), 6);
}

#[test]
fn a_step_far_under_the_tolerance_grows_no_barb() {
    for step in [
        "l1e-5 -1e-5",
        "l2e-5 -1e-5",
        "l1e-5 1e-5",
        "l1e-6 -2e-6l1e-6 3e-6",
    ] {
        for (join, area) in [(Join::Miter, 196.0), (Join::Bevel, 188.0)] {
            let grown = offset(&format!("M0 0H10{step}L10 10H0Z"), 2.0, join);
            assert!((grown.signed_area() - area).abs() < 0.01, "{step}: {grown}");
        }
    }
}

#[test]
fn polygons_of_many_short_edges_keep_the_bound() {
    for seed in seeds(12) {
        let random = &mut Rng::with_seed(seed);
        let waves = [(); 3].map(|()| (f64::from(random.u8(2..40)), 7.0 * random.f64()));
        let wave =
            |angle: f64, (count, phase): (f64, f64)| 6.0 / count * (count * angle + phase).sin();
        let radius = |angle| 10.0 + waves.iter().map(|&each| wave(angle, each)).sum::<f64>();
        let area = polygon(random.u32(30..200), radius, random.i32(1..6));
        for distance in [0.3, -0.3, 3.0, -3.0, -8.0, 25.0] {
            let truth = TrueOffset::new(&area, FillRule::NonZero, distance, 0.01);
            for corners in every_join() {
                assert_eq!(truth.check(corners), Ok(()), "seed {seed}");
            }
        }
    }
}

#[test]
fn a_deep_inset_needs_memory_only_for_its_input_and_its_result() {
    // Rounding leaves the normals of the last two in disorder, so that nearly all of them cross.
    let cases = [
        (45.0, 9, Join::Round),
        (60.0, 9, Join::Round),
        (60.0, 9, Join::Miter),
        (49.9, 3, Join::Round),
        (45.0, 3, Join::Bevel),
    ];
    for (distance, digits, join) in cases {
        let area = polygon(2000, |_| 50.0, digits);
        let mut inset = Outline::new();
        let usage = allocation_counter::measure(|| {
            inset = area
                .offset(-distance, join, FillRule::NonZero, 0.01)
                .unwrap();
        });
        assert!(usage.bytes_max < 60_000_000, "{distance}: {usage:?}");
        let radius = (inset.signed_area() / PI).sqrt();
        assert!(
            (radius - f64::max(50.0 - distance, 0.0)).abs() < 0.011,
            "{distance}: {radius}"
        );
        assert!(inset.subpaths().count() <= 1, "{distance}: {inset}");
    }
}

#[test]
fn an_offset_curve_keeps_its_distance_its_side_and_its_direction() {
    let curve = |data, distance| {
        outline(data)
            .offset_curve(distance, Join::Round, 0.01)
            .unwrap()
    };
    assert_eq!(curve("M0 0H10", 2.0).to_string(), "M0 2L10 2");
    assert_eq!(
        curve("M0 0H10M0 9H10", -2.0).to_string(),
        "M0 -2L10 -2M0 7L10 7"
    );
    // Inside a bend that is narrower than twice the distance, nothing is left.
    assert!(curve("M0 0H10V3H0", 2.0).is_empty());
    let inner = curve("M0 0H10V10H0Z", 2.0);
    assert!(inner.subpaths().all(|subpath| subpath.is_closed()) && inner.signed_area() == 36.0);

    for seed in seeds(40) {
        let random = &mut Rng::with_seed(seed);
        let path = outline(&shape(random, false).to_string().replace('Z', ""));
        let distance = 0.1 + random.f64();
        let truth = polylines(&path, 1e-4);
        let mut length = 0.0;
        for side in [distance, -distance] {
            let side = path.offset_curve(side, Join::Round, 0.01).unwrap();
            for pair in polylines(&side, 1e-3)
                .iter()
                .flat_map(|line| line.windows(2))
            {
                let Point { x, y } = pair[0];
                let is_within = |radius| {
                    within(&truth, y, radius)
                        .iter()
                        .any(|span| span[0] <= x && x <= span[1])
                };
                assert!(
                    is_within(distance + 0.011) && !is_within(distance - 0.011),
                    "seed {seed}"
                );
                length += pair[0].distance(pair[1]);
            }
        }
        // With the caps, the two sides make up the whole boundary of the stroke.
        let stroke = path.stroke(&Stroke::new(2.0 * distance), 0.001).unwrap();
        let boundary = polylines(&stroke.weld(FillRule::NonZero, 0.001).unwrap(), 1e-3);
        let pairs = boundary.iter().flat_map(|line| line.windows(2));
        let whole: f64 = pairs.map(|pair| pair[0].distance(pair[1])).sum();
        let caps = 2.0 * PI * distance * path.subpaths().count() as f64;
        assert!(
            length > 0.97 * (whole - caps),
            "seed {seed}: {length} of {whole}"
        );
    }
}
