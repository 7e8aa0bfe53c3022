//! Measures, intersections, fitting and joints, against closed forms and dense sampling.

pub use crate::support::curves::{awkward_points, power_of_ten};
use crate::support::oracle;
use std::f64::consts::{PI, TAU};

use fastrand::Rng;
use kurbo::{BezPath, Line, Point, Vec2};
use loftsman::*;

fn cubic(points: [(f64, f64); 4]) -> Cubic {
    Cubic {
        points: points.map(Point::from),
    }
}

fn random_cubic(rng: &mut Rng) -> Cubic {
    Cubic {
        points: [(); 4].map(|()| Point::new(rng.f64() * 100.0, rng.f64() * 100.0)),
    }
}

fn dense(curve: impl Fn(f64) -> Point, count: u32) -> Vec<Point> {
    (0..=count)
        .map(|step| curve(f64::from(step) / f64::from(count)))
        .collect()
}

fn path(data: &str) -> Piecewise<Segment> {
    Outline::from(&BezPath::from_svg(data).unwrap())
        .to_curve()
        .unwrap()
}

#[track_caller]
fn assert_near(got: &[f64], want: &[f64], allowed: f64) {
    assert!(
        got.len() == want.len() && got.iter().zip(want).all(|(a, b)| (a - b).abs() <= allowed),
        "{got:?}, not {want:?}"
    );
}

const CUSP: [(f64, f64); 4] = [(10.0, 90.0), (90.0, 10.0), (10.0, 10.0), (90.0, 90.0)];

#[test]
fn lengths_keep_their_accuracy_near_cusps_and_reversals() {
    let mut rng = Rng::with_seed(9);
    for _ in 0..5000 {
        let points @ [a, b, c, d] = awkward_points(&mut rng);
        let truth = kurbo::ParamCurveArclen::arclen(&kurbo::CubicBez::new(a, b, c, d), 1e-13);
        let accuracy = power_of_ten(&mut rng, -10.0, -1.0);
        let error = (Cubic { points }.length(accuracy) - truth).abs();
        assert!(
            error <= accuracy,
            "{points:?} is {error:e} off, at {accuracy:e}"
        );
    }
}

#[test]
fn length_nearest_point_and_area_agree_with_dense_sampling() {
    let mut rng = Rng::with_seed(1);
    for curve in (0..40)
        .map(|_| random_cubic(&mut rng))
        .collect::<Vec<_>>()
        .into_iter()
        .chain([cubic(CUSP)])
    {
        let (samples, general) = (dense(oracle::bezier(&curve.points), 5000), curve.elevate());
        let length: f64 = samples
            .windows(2)
            .map(|pair| pair[0].distance(pair[1]))
            .sum();
        assert_near(
            &[curve.length(1e-7), general.length(1e-7)],
            &[length; 2],
            5e-5,
        );
        let target = Point::new(rng.f64() * 100.0, rng.f64() * 100.0);
        let least = samples
            .iter()
            .map(|point| point.distance(target))
            .fold(f64::INFINITY, f64::min);
        for found in [curve.nearest(target), general.nearest(target)] {
            assert!(
                found.distance <= least + 1e-12
                    && (curve.eval(found.t).distance(target) - found.distance).abs() < 1e-9
            );
        }
        let area: f64 = samples
            .windows(2)
            .map(|pair| (pair[0] - samples[0]).cross(pair[1] - samples[0]) / 2.0)
            .sum();
        assert_near(
            &[
                general.signed_area(),
                Outline::from(Segment::from(curve)).signed_area(),
            ],
            &[area; 2],
            2e-3,
        );
        let ruler = curve.ruler(1e-9);
        for (t, part) in ruler.divide(5).zip(0..) {
            assert_near(
                &[curve.split(t).0.length(1e-10)],
                &[ruler.length() * f64::from(part) / 5.0],
                1e-7,
            );
        }
    }
}

#[test]
fn circles_measure_exactly_as_arcs_and_as_nurbs() {
    fn check(circle: impl PlaneCurve) {
        assert_near(
            &[
                circle.length(1e-10),
                circle.signed_area(),
                circle.signed_curvature(0.37),
            ],
            &[2.0 * TAU, 4.0 * PI, 0.5],
            1e-9,
        );
        let nearest = circle.nearest(Point::new(4.0, 5.0));
        assert!(
            circle.eval(nearest.t).distance(Point::new(2.2, 2.6)) < 1e-9
                && circle.inflections().is_empty()
        );
        assert_near(
            &circle.extrema_along(1),
            &[0.25, 0.75].map(|share| share * circle.domain().end),
            1e-9,
        );
        assert!(circle.self_intersections(1e-9).is_empty());
    }
    check(Nurbs::circle(Point::new(1.0, 1.0), 2.0).unwrap());
    check(EllipticalArc::ellipse(
        Point::new(1.0, 1.0),
        Vec2::splat(2.0),
    ));
}

#[test]
fn special_points_are_found() {
    let wave = cubic([(0.0, 0.0), (1.0, 3.0), (2.0, -3.0), (3.0, 0.0)]);
    assert_near(&wave.inflections(), &[0.5], 1e-12);
    assert_near(
        &wave.extrema_along(1),
        &[0.5 - 12_f64.sqrt().recip(), 0.5 + 12_f64.sqrt().recip()],
        1e-12,
    );
    assert_near(&cubic(CUSP).cusps(), &[0.5], 1e-9);
    assert!(
        cubic(CUSP).inflections().is_empty()
            && wave.cusps().is_empty()
            && cubic(CUSP).self_intersections(1e-9).is_empty()
    );
    let blunt = cubic([(0.1, 0.7), (0.1, 0.7), (3.1, 4.7), (9.0, 4.0)]);
    assert!((blunt.tangent(0.0).unwrap() - Vec2::new(0.6, 0.8)).hypot() < 1e-12);
    assert_eq!(
        (blunt.curvature(0.0), blunt.inflections(), blunt.cusps()),
        (f64::INFINITY, vec![], vec![])
    );
    assert!(
        cubic([(0.1, 0.3), (0.2, 0.6), (0.7, 2.1), (0.9, 2.7)])
            .inflections()
            .is_empty()
    );
}

#[test]
fn crossings_agree_with_those_of_dense_polylines() {
    let mut rng = Rng::with_seed(2);
    let crosses = |p: &[Point], q: &[Point]| {
        let side = |line: &[Point], point: Point| (line[1] - line[0]).cross(point - line[0]) > 0.0;
        side(p, q[0]) != side(p, q[1]) && side(q, p[0]) != side(q, p[1])
    };
    for _ in 0..40 {
        let (a, b) = (random_cubic(&mut rng), random_cubic(&mut rng));
        let [p, q] = [a, b].map(|curve| dense(oracle::bezier(&curve.points), 200));
        let found = a.intersections(&b, 1e-9);
        assert_eq!(
            found.len(),
            p.windows(2)
                .map(|edge| q.windows(2).filter(|other| crosses(edge, other)).count())
                .sum::<usize>(),
            "{a:?} {b:?}"
        );
        assert!(found.iter().all(|hit| hit.contact == Contact::Crossing
            && a.eval(hit.t).distance(b.eval(hit.other_t)) < 1e-9));
        let loops: usize = (0..198)
            .map(|index| {
                p[index + 2..]
                    .windows(2)
                    .filter(|other| crosses(&p[index..], other))
                    .count()
            })
            .sum();
        assert_eq!(a.self_intersections(1e-9).len(), loops, "{a:?}");
    }
}

#[test]
fn tangents_and_overlaps_are_one_intersection_each() {
    let contacts = |found: Vec<Intersection>| Vec::from_iter(found.iter().map(|hit| hit.contact));
    let circle = Nurbs::circle(Point::ZERO, 5.0).unwrap();
    for other in [
        Nurbs::circle(Point::new(4.8, 6.4), 3.0),
        Nurbs::circle(Point::new(0.6, 0.8), 4.0),
    ] {
        let found = circle.intersections(&other.unwrap(), 1e-9);
        assert!(found[0].point.distance(Point::new(3.0, 4.0)) < 1e-8);
        assert_eq!(contacts(found), [Contact::Tangent]);
    }
    assert_eq!(
        contacts(circle.line_intersections(Point::new(5.0, 7.0), Point::new(5.0, 8.0), 1e-9)),
        [Contact::Tangent]
    );
    assert!(
        circle
            .line_intersections(Point::new(5.000001, 7.0), Point::new(5.000001, 8.0), 1e-9)
            .is_empty()
    );
    let across = circle.line_intersections(Point::ZERO, Point::new(1.0, 0.0), 1e-9);
    assert_near(
        &Vec::from_iter(across.iter().map(|hit| hit.other_t)),
        &[5.0, -5.0],
        1e-9,
    );
    let cube = cubic([(-3.0, -1.0), (-1.0, 1.0), (1.0, -1.0), (3.0, 1.0)]);
    assert_eq!(
        contacts(cube.intersections(&Segment::Line(Line::new((-9.0, 0.0), (9.0, 0.0))), 1e-9)),
        [Contact::Tangent]
    );

    let arch = cubic([(0.0, 0.0), (10.0, 60.0), (70.0, 60.0), (50.0, 0.0)]);
    let [
        Intersection {
            t,
            other_t,
            contact: Contact::Overlap { end_t, other_end_t },
            ..
        },
    ] = arch
        .split(0.9)
        .0
        .intersections(&arch.subrange(1.0..0.2), 1e-9)[..]
    else {
        panic!("not one overlap");
    };
    assert_near(
        &[t, other_t, end_t, other_end_t],
        &[0.2 / 0.9, 1.0, 1.0, 0.125],
        1e-7,
    );
    assert_eq!(
        contacts(path("M0 0L4 4V0L0 4Z").self_intersections(1e-9)),
        [Contact::Crossing]
    );
    assert!(matches!(
        contacts(path("M0 0H9H5").self_intersections(1e-9))[..],
        [Contact::Overlap { .. }]
    ));
    assert_eq!(
        path("M0 0H4V4H0ZM2 2H6V6H2Z")
            .self_intersections(1e-9)
            .len(),
        2
    );
}

#[test]
fn fitting_keeps_the_tolerance_and_the_corners_in_few_cubics() {
    let mut rng = Rng::with_seed(3);
    let (arch, tail) = (
        cubic([(0.0, 0.0), (10.0, 60.0), (70.0, 60.0), (50.0, 0.0)]),
        cubic([(50.0, 0.0), (90.0, 10.0), (80.0, 40.0), (120.0, 30.0)]),
    );
    let clean = [dense(|t| arch.eval(t), 80), dense(|t| tail.eval(t), 80)].concat();
    let noisy: Vec<_> = clean
        .iter()
        .map(|&point| point + Vec2::new(rng.f64() - 0.5, rng.f64() - 0.5) * 0.1)
        .collect();
    let jagged = dense(|t| Point::new(40.0 * t, (t * 97.0).sin()), 30);
    for (polyline, tolerance, most) in [(&clean, 0.05, 3), (&noisy, 0.3, 5), (&jagged, 0.01, 30)] {
        let fitted = fit_cubics(polyline, tolerance, 0.6).unwrap();
        assert!(
            fitted.pieces().len() <= most,
            "{} cubics at {tolerance}",
            fitted.pieces().len()
        );
        assert!(oracle::distance(|t| fitted.eval(t * fitted.domain().end), polyline) <= tolerance);
    }
    let fitted = fit_cubics(&clean, 0.05, 0.6).unwrap();
    let corners = fitted
        .joints()
        .zip(fitted.pieces())
        .filter(|(joint, _)| joint.angle > 1e-9);
    assert_eq!(
        Vec::from_iter(corners.map(|(_, piece)| piece.end())),
        [arch.end()]
    );
}

#[test]
fn quadratics_keep_the_tolerance_and_the_end_directions() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..40 {
        let curve = random_cubic(&mut rng);
        let quadratics = Piecewise::new(curve.to_quadratics(0.1).unwrap()).unwrap();
        let truth = oracle::bezier(&curve.points);
        assert!((0..=200).map(|step| f64::from(step) / 200.0).all(|t| {
            quadratics
                .eval(t * quadratics.domain().end)
                .distance(truth(t))
                <= 0.1
        }));
        assert!(
            (quadratics.tangent(0.0).unwrap() - curve.tangent(0.0).unwrap()).hypot() < 1e-9
                && quadratics.pieces().len() <= 12
        );
    }
    assert_eq!(
        Quadratic::new(Point::ZERO, Point::new(3.0, 9.0), Point::new(9.0, 0.0))
            .elevate()
            .to_quadratics(1e-9)
            .unwrap()
            .len(),
        1
    );
}

#[test]
fn joints_fall_into_their_classes_and_can_be_edited() {
    let whole = cubic([(0.0, 0.0), (10.0, 60.0), (70.0, 60.0), (50.0, 0.0)]);
    let class =
        |(a, b): (Cubic, Cubic)| Joint::between(&a, &b).continuity(&JointTolerance::default());
    let edited = |index: usize, by: Vec2| {
        let mut halves = whole.split(0.5);
        halves.1.points[index] += by;
        halves
    };
    let aside = Vec2::new(0.0, 3.0);
    let cases = [
        edited(0, aside),
        edited(1, aside),
        edited(1, whole.derivative(0.5) * 0.1),
        edited(2, aside),
        whole.split(0.3),
        whole.split(0.5),
    ];
    assert_eq!(
        cases.map(class),
        [
            Continuity::Broken,
            Continuity::C0,
            Continuity::G1,
            Continuity::C1,
            Continuity::G2,
            Continuity::C2
        ]
    );
    assert_eq!(Joint::between(&cases[0].0, &cases[0].1).gap, 3.0);
    assert_eq!(
        class((
            cubic([(0., 5.), (0., 0.), (4., 0.), (4., 0.)]),
            cubic([(4., 0.), (6., 0.), (9., 0.), (9., 4.)])
        )),
        Continuity::G1
    );

    for (style, want) in [
        (JointStyle::Corner, Continuity::C0),
        (JointStyle::Straight, Continuity::G1),
        (JointStyle::Smooth, Continuity::C1),
    ] {
        let (mut a, mut b) = cases[0];
        style.apply(&mut a, &mut b);
        assert_eq!(class((a, b)), want);
        style.move_handle(&mut a, &mut b, JointSide::After, Point::new(70.0, 70.0));
        assert_eq!((class((a, b)), b.points[1]), (want, Point::new(70.0, 70.0)));
    }
}
