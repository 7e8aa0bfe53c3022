//! Offsets against distances along scan lines, and against closed forms.

use std::f64::consts::PI;

use fastrand::Rng;
use kurbo::Join;
use loftsman::{Corners, FillRule, Outline, Segment};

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
