//! Booleans against the scan-line oracle, the laws of sets, and past faults.

use std::f64::consts::{PI, TAU};

use fastrand::Rng;
use kurbo::{Affine, Point, Vec2};
use loftsman::{AreaError, Boolean, FillRule, Outline, Segment};

use crate::support::areas::*;

const ALL: [Boolean; 4] = [
    Boolean::Union,
    Boolean::Intersection,
    Boolean::Difference,
    Boolean::Xor,
];
const NON_ZERO: FillRule = FillRule::NonZero;

fn circle(x: f64, y: f64, radius: f64) -> Outline {
    outline(&format!(
        "M{} {y}A{radius} {radius} 0 0 1 {} {y}A{radius} {radius} 0 0 1 {0} {y}Z",
        x + radius,
        x - radius
    ))
}

fn combine(a: &Outline, b: &Outline, boolean: Boolean) -> Outline {
    a.combine(b, boolean, NON_ZERO, 1e-3).unwrap()
}

/// Checks every operation along scan lines, and the laws of areas.
pub fn check(a: &Outline, b: &Outline, rule: FillRule, tolerance: f64) {
    let case = format!("{a} with {b}, {rule:?}, {tolerance}");
    let [first, second] = [a, b].map(|shape| polygons(shape, tolerance / 50.0));
    let both = [first.clone(), second.clone()].concat();
    let results = ALL.map(|boolean| {
        a.combine(b, boolean, rule, tolerance)
            .unwrap_or_else(|error| panic!("{error}: {case}"))
    });
    results.iter().for_each(assert_clean);
    let traced = results
        .each_ref()
        .map(|result| polygons(result, tolerance / 50.0));
    for y in heights(&both, 0.0, 24) {
        let [a, b] = [&first, &second].map(|shape| {
            filled(shape, y, |winding| {
                if rule == NON_ZERO {
                    winding != 0
                } else {
                    winding % 2 != 0
                }
            })
        });
        let only_a = without(&a, &b);
        let truths = [
            either(&a, &b),
            without(&a, &only_a),
            only_a.clone(),
            either(&only_a, &without(&b, &a)),
        ];
        let excused = within(&both, y, tolerance);
        for ((truth, result), boolean) in truths.iter().zip(&traced).zip(ALL) {
            for got in [
                filled(result, y, |winding| winding != 0),
                filled(result, y, |winding| winding % 2 != 0),
            ] {
                let wrong = without(
                    &either(&without(&got, truth), &without(truth, &got)),
                    &excused,
                );
                assert!(
                    wrong.is_empty(),
                    "{boolean:?} is wrong over {wrong:?} at {y}: {case}"
                );
            }
        }
    }
    let [union, intersection, difference, xor] = results.map(|result| result.signed_area().abs());
    let [area_a, area_b] =
        [a, b].map(|shape| shape.weld(rule, tolerance).unwrap().signed_area().abs());
    let allowed = tolerance * (a.length(0.1) + b.length(0.1));
    for (left, right) in [
        (union + intersection, area_a + area_b),
        (difference + intersection, area_a),
        (xor + intersection, union),
    ] {
        assert!(
            (left - right).abs() <= allowed,
            "{left} and {right}: {case}"
        );
    }
}

fn check_pairs(count: u64, pair: impl Fn(&mut Rng) -> [Outline; 2]) {
    for seed in seeds(count) {
        let mut random = Rng::with_seed(seed);
        let [a, b] = pair(&mut random);
        check(
            &a,
            &b,
            if random.bool() {
                NON_ZERO
            } else {
                FillRule::EvenOdd
            },
            [0.03, 1e-3, 1e-4][random.usize(..3)],
        );
    }
}

#[test]
fn shapes_in_general_position_keep_the_bound_and_the_laws_of_areas() {
    check_pairs(40, |random| [shape(random, false), shape(random, false)]);
}

#[test]
fn lattice_shapes_keep_the_bound_and_the_laws_of_areas() {
    check_pairs(80, |random| [shape(random, true), shape(random, true)]);
}

#[test]
fn near_copies_keep_the_bound_and_the_laws_of_areas() {
    check_pairs(60, |random| {
        let lattice = random.bool();
        let shape = shape(random, lattice);
        let copy = near_copy(random, &shape);
        [
            shape,
            if random.bool() {
                copy
            } else {
                copy.split_segments(&[random.f64()])
            },
        ]
    });
}

#[test]
fn results_combine_again_by_the_laws_of_sets() {
    use Boolean::{Difference, Intersection, Union, Xor};
    for seed in seeds(30) {
        let mut random = Rng::with_seed(seed);
        let [a, b, c] = [(); 3].map(|()| shape(&mut random, seed % 2 == 0));
        let c = if seed % 3 == 0 {
            near_copy(&mut random, &a)
        } else {
            c
        };
        let allowed = 1e-3
            * [&a, &b, &c]
                .map(|shape| shape.length(0.1))
                .iter()
                .sum::<f64>();
        let same = |left: Outline, right: Outline| {
            assert!(
                combine(&left, &right, Xor).signed_area().abs() <= allowed,
                "seed {seed}"
            )
        };
        same(combine(&a, &b, Union), combine(&b, &a, Union));
        same(
            combine(&a, &combine(&a, &b, Intersection), Union),
            a.clone(),
        );
        same(combine(&combine(&a, &b, Xor), &b, Xor), a.clone());
        same(
            combine(&a, &combine(&b, &c, Union), Intersection),
            combine(
                &combine(&a, &b, Intersection),
                &combine(&a, &c, Intersection),
                Union,
            ),
        );
        same(
            combine(&a, &combine(&b, &c, Union), Difference),
            combine(
                &combine(&a, &b, Difference),
                &combine(&a, &c, Difference),
                Intersection,
            ),
        );
        for boolean in ALL {
            same(
                Outline::combine_all([&a, &b, &c], boolean, NON_ZERO, 1e-3).unwrap(),
                combine(&combine(&a, &b, boolean), &c, boolean),
            );
        }
        for nothing in [combine(&a, &a, Xor), combine(&a, &a.reversed(), Difference)] {
            assert!(nothing.is_empty(), "{nothing} is left of {a}");
        }
    }
}

#[test]
fn segments_that_nothing_cuts_come_back_bit_for_bit() {
    let kept = outline(
        "M0.1 0.3C3.3 -2.7 6.1 -1.9 9.7 0.2Q12.3 4.1 9.9 8.3A6.1 4.3 12 0 1 0.7 9.1L0.1 0.3Z",
    );
    for shape in [kept.clone(), kept.reversed()] {
        assert_eq!(
            combine(&shape, &circle(5.0, 5.0, 1.0), Boolean::Union),
            shape
        );
        assert_eq!(combine(&shape, &shape, Boolean::Intersection), shape);
        let bitten = combine(&shape, &circle(0.0, 5.0, 1.0), Boolean::Difference);
        assert!(
            shape
                .segments()
                .filter(|segment| !matches!(segment, Segment::Line(_)))
                .all(|segment| bitten.segments().any(|own| own == segment))
        );
    }
}

#[test]
fn circles_stay_circles_and_meet_where_they_truly_do() {
    let lens = circle(0.0, 0.0, 5.0)
        .combine(&circle(6.0, 0.0, 5.0), Boolean::Intersection, NON_ZERO, 0.1)
        .unwrap();
    assert!((lens.signed_area() - (50.0 * 0.6_f64.acos() - 24.0)).abs() < 1e-12);
    for segment in lens.segments() {
        let Segment::Arc(arc) = segment else {
            panic!("{lens}")
        };
        assert!(
            (arc.radii() - Vec2::new(5.0, 5.0)).length() < 1e-13 && arc.center().y.abs() < 1e-13
        );
    }
}

#[test]
fn tangent_shapes_leave_no_specks() {
    let disc = circle(0.0, 0.0, 5.0);
    let square = outline("M-5 -5H5V5H-5Z");
    for angle in [0.0, 0.3, 1.0] {
        let turned = |shape: &Outline| Affine::rotate(angle) * shape;
        assert_eq!(
            combine(&disc, &turned(&square), Boolean::Union)
                .segments()
                .count(),
            4
        );
        assert_eq!(
            combine(&disc, &turned(&square), Boolean::Intersection)
                .segments()
                .count(),
            2
        );
        assert!(
            combine(
                &disc,
                &turned(&circle(8.0, 0.0, 3.0)),
                Boolean::Intersection
            )
            .is_empty()
        );
        assert!(combine(&turned(&circle(2.0, 0.0, 3.0)), &disc, Boolean::Difference).is_empty());
        assert!(
            (combine(&turned(&square), &disc, Boolean::Difference).signed_area()
                - (100.0 - 25.0 * PI))
                .abs()
                < 1e-4
        );
    }
}

#[test]
fn each_hole_belongs_to_the_contour_around_it() {
    let mut shapes = Outline::new();
    for (x, radius) in [
        (0.0, 1.0),
        (30.0, 9.0),
        (0.0, 3.0),
        (27.0, 1.0),
        (0.0, 7.0),
        (33.0, 1.0),
        (0.0, 9.0),
    ] {
        shapes.extend_from(&circle(x, 0.0, radius));
    }
    let radius = |contour: &Outline| {
        ((contour.signed_area() / PI).abs().sqrt().round() * contour.signed_area().signum()) as i32
    };
    let islands = shapes.islands(FillRule::EvenOdd, 0.01).unwrap();
    let found: Vec<_> = islands
        .iter()
        .map(|island| {
            (
                radius(&island.outer),
                Vec::from_iter(island.holes.iter().map(radius)),
            )
        })
        .collect();
    assert_eq!(found, [(9, vec![-1, -1]), (3, vec![-1]), (9, vec![-7])]);
}

#[test]
fn a_hair_between_two_shapes_loses_neither() {
    let shapes =
        outline("M0 20H100V80H0ZM100.00000005 0H200V100H100.00000005V60L80 50L100.00000005 40Z");
    assert!((shapes.try_welded().unwrap().signed_area() - 16_000.0).abs() < 1e-4);
    assert_clean(&shapes.try_welded().unwrap());
}

#[test]
#[allow(deprecated)]
fn a_group_that_cannot_be_welded_is_reported_and_kept() {
    let mut shapes = outline("M0 0H4V4H0ZM2 2H6V6H2Z");
    let mut expected = shapes.try_welded().unwrap();
    let too_far = Affine::scale(1e70) * &outline("M1 1H2V2H1V1Z");
    shapes.extend_from(&too_far);
    expected.extend_from(&too_far);
    let failure = shapes.try_welded().unwrap_err();
    assert_eq!(failure.cause, AreaError::NotFinite);
    assert_eq!(failure.partial, expected);
    assert_eq!(shapes.welded(), expected);
}

#[test]
fn a_polygon_of_many_sides_welds_to_itself() {
    let mut polygon = Outline::new();
    polygon.move_to(Point::new(100.0, 0.0));
    (1..8000).for_each(|index| {
        polygon.line_to((Vec2::from_angle(f64::from(index) * TAU / 8000.0) * 100.0).to_point())
    });
    polygon.line_to(Point::new(100.0, 0.0));
    polygon.close();
    assert_eq!(polygon.try_welded().unwrap(), polygon);
}

#[test]
fn what_cannot_be_bounded_is_refused() {
    let disc = circle(0.0, 0.0, 5.0);
    assert!(matches!(
        disc.weld(NON_ZERO, 1e-14),
        Err(AreaError::ToleranceTooFine { .. })
    ));
    for tolerance in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert!(matches!(
            disc.weld(NON_ZERO, tolerance),
            Err(AreaError::OutOfRange { .. })
        ));
    }
    for scale in [f64::NAN, f64::INFINITY, 1e200] {
        assert_eq!(
            disc.combine(
                &(Affine::scale(scale) * &outline("M1 1H2V2Z")),
                Boolean::Xor,
                NON_ZERO,
                0.1
            ),
            Err(AreaError::NotFinite)
        );
    }
}

#[test]
fn many_nested_polygons_and_circles_keep_the_bound_and_the_laws_of_areas() {
    for seed in seeds(30) {
        let random = &mut Rng::with_seed(seed);
        let is_on_lattice = random.bool();
        let mut operand = || {
            let mut data = String::new();
            for _ in 0..random.usize(1..25) {
                let mut number = |most: f64| {
                    let value = most * random.f64().powi(2);
                    if is_on_lattice {
                        value.ceil()
                    } else {
                        value + 0.05
                    }
                };
                let [x, y, size] = [number(30.0), number(30.0), number(12.0)];
                let (sweep, across) = (random.u8(..2), 2.0 * size);
                data += &match random.u8(..3) {
                    0 => format!("M{x} {y}h{size}v{size}h-{size}Z"),
                    1 => format!("M{x} {y}l{size} 1a{size} {size} 0 0 {sweep} -1 {size}Z"),
                    _ => format!(
                        "M{} {y}a{size} {size} 0 0 {sweep} {across} 0a{size} {size} 0 0 {sweep} -{across} 0Z",
                        x - size
                    ),
                };
            }
            outline(&data)
        };
        let [a, b] = [operand(), operand()];
        check(
            &a,
            &b,
            [FillRule::NonZero, FillRule::EvenOdd][random.usize(..2)],
            1e-3,
        );
    }
}

#[test]
fn quarter_circles_that_end_at_their_extremes_are_nested_rightly() {
    let data = "M0 0AR R 105 1 1 R RAR R 105 1 1 0 0ZM5 RAR R 105 1 1 2 0Z";
    let shape = outline(&data.replace('R', "7.000000000000001"));
    check(&shape, &Outline::new(), FillRule::NonZero, 0.1);
}
