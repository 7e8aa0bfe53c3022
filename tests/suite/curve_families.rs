//! Bases, Béziers and splines: worked values, reference values and their defining properties.

pub use crate::support::oracle;
use fastrand::Rng;
use kurbo::{Affine, ParamCurve, Point, Vec2};
use loftsman::*;

fn points(rng: &mut Rng, count: usize) -> Vec<Point> {
    (0..count)
        .map(|_| Point::new(rng.f64() * 200.0 - 100.0, rng.f64() * 200.0 - 100.0))
        .collect()
}

fn steps(domain: std::ops::Range<f64>) -> impl Iterator<Item = f64> {
    (0..=23).map(move |step| domain.start + (domain.end - domain.start) * f64::from(step) / 23.0)
}

#[track_caller]
fn assert_same(domain: std::ops::Range<f64>, a: impl Fn(f64) -> Point, b: impl Fn(f64) -> Point) {
    steps(domain)
        .for_each(|t| assert!(a(t).distance(b(t)) < 1e-9, "at {t}: {} and {}", a(t), b(t)));
}

fn random_bspline(rng: &mut Rng) -> BSpline {
    let degree = rng.usize(1..6);
    let count = degree + rng.usize(1..7);
    let mut knots = vec![0.0];
    while knots.len() <= count + degree {
        // Knots repeat, but not so often that the curve breaks.
        let last = knots[knots.len() - 1];
        let may_repeat =
            knots.iter().filter(|&&knot| knot == last).count() < degree && knots.len() != count;
        knots.push(
            last + if may_repeat && rng.u8(..4) == 0 {
                0.0
            } else {
                0.1 + rng.f64()
            },
        );
    }
    BSpline::new(degree, points(rng, count), knots).unwrap()
}

const BASES: [CubicBasis; 6] = [
    CubicBasis::HERMITE,
    CubicBasis::BEZIER,
    CubicBasis::BSPLINE,
    CubicBasis::CATMULL_ROM,
    CubicBasis::INTERPOLATING,
    CubicBasis::POWER,
];

#[test]
fn bases_match_their_worked_values() {
    let hermite_from_bezier = [
        [1.0, 0.0, 0.0, 0.0],
        [0.0, 0.0, 0.0, 1.0],
        [-3.0, 3.0, 0.0, 0.0],
        [0.0, 0.0, -3.0, 3.0],
    ];
    assert_eq!(
        CubicBasis::BEZIER.conversion_matrix(&CubicBasis::HERMITE),
        hermite_from_bezier
    );
    for (r0, r1, middle) in [
        ((0., 200.), (200., 0.), (125., 175.)),
        ((0., 1000.), (1000., 0.), (25., 275.)),
        ((100., 2000.), (-500., -200.), (225., 425.)),
    ] {
        assert_eq!(
            CubicBasis::HERMITE.eval([(100., 100.), (200., 200.), r0, r1].map(Point::from), 0.5),
            middle.into()
        );
    }
    let geometry = [3.0, -9.0, 15.0, 6.0];
    let span = CubicBasis::BSPLINE.to_cubic(geometry);
    assert_eq!(
        (span.eval(0.0), span.derivative(0.0)),
        ((3.0 - 36.0 + 15.0) / 6.0, 6.0)
    );
    let span = CubicBasis::CATMULL_ROM.to_cubic(geometry);
    assert_eq!(
        (span.start(), span.end(), span.derivative(0.0)),
        (-9.0, 15.0, 6.0)
    );
    (0..4).for_each(|index| {
        assert!(
            (CubicBasis::INTERPOLATING.eval(geometry, index as f64 / 3.0) - geometry[index]).abs()
                < 1e-13
        )
    });
    assert!(CubicBasis::new([[1.0, 2.0, 3.0, 4.0]; 4]).is_err());
}

#[test]
fn any_two_bases_describe_the_same_curve_and_convert_back() {
    let mut rng = Rng::with_seed(1);
    let own = CubicBasis::new([
        [2.0, 0.5, 0.0, 1.0],
        [0.0, 1.0, 3.0, 0.0],
        [1.0, 0.0, 1.0, 0.2],
        [0.0, 0.3, 0.0, 1.0],
    ])
    .unwrap();
    for from in BASES.iter().chain([&own]) {
        for to in BASES.iter().chain([&own]) {
            let geometry: [Point; 4] = points(&mut rng, 4).try_into().unwrap();
            let converted = from.convert(geometry, to);
            assert_same(
                0.0..1.0,
                |t| from.eval(geometry, t),
                |t| to.eval(converted, t),
            );
            assert!(
                to.convert(converted, from)
                    .iter()
                    .zip(geometry)
                    .all(|(a, b)| a.distance(b) < 1e-10)
            );
        }
    }
}

#[test]
fn blending_functions_are_a_partition_of_unity_that_gives_the_point() {
    let mut rng = Rng::with_seed(2);
    let is_partition = |values: &[f64]| {
        (values.iter().sum::<f64>() - 1.0).abs() < 1e-12
            && values.iter().all(|&value| value >= -1e-12)
    };
    let mix = |values: &[f64], points: &[Point]| {
        values
            .iter()
            .zip(points)
            .fold(Point::ZERO, |sum, (share, point)| {
                sum + point.to_vec2() * *share
            })
    };
    for _ in 0..50 {
        assert!(is_partition(&bernstein(rng.usize(..=50), rng.f64())));
        BASES[1..5].iter().for_each(|basis| {
            assert!((basis.blend(rng.f64()).iter().sum::<f64>() - 1.0).abs() < 1e-13)
        });
        let spline = random_bspline(&mut rng);
        let nurbs = Nurbs::new(
            &spline,
            &Vec::from_iter(spline.points().iter().map(|_| 0.2 + 3.0 * rng.f64())),
        )
        .unwrap();
        for t in steps(spline.domain()) {
            for ((first, values), point) in [
                (spline.basis(t), spline.eval(t)),
                (nurbs.basis(t), nurbs.eval(t)),
            ] {
                assert!(
                    is_partition(&values)
                        && mix(&values, &spline.points()[first..]).distance(point) < 1e-9
                );
            }
        }
    }
}

#[test]
fn beziers_keep_their_shape_and_their_hull_up_to_degree_fifty() {
    let mut rng = Rng::with_seed(3);
    let affine = Affine::new([0.3, -1.0, 2.0, 0.7, 5.0, -8.0]);
    for degree in [1, 2, 3, 4, 7, 20, 50] {
        let controls = points(&mut rng, degree + 1);
        let (curve, truth) = (
            Bezier::new(controls.clone()).unwrap(),
            oracle::bezier(&controls),
        );
        let (before, after) = curve.split(0.3);
        assert_same(0.0..1.0, |t| curve.eval(t), &truth);
        assert_same(0.0..1.0, |t| curve.triangle(t)[degree][0], &truth);
        assert_same(0.0..1.0, |t| curve.elevate().eval(t), &truth);
        assert_same(0.0..1.0, |t| before.eval(t), |t| truth(0.3 * t));
        assert_same(0.0..1.0, |t| after.eval(t), |t| truth(0.3 + 0.7 * t));
        assert_same(
            0.0..1.0,
            |t| curve.subrange(0.2..0.7).eval(t),
            |t| truth(0.2 + 0.5 * t),
        );
        assert_same(
            0.0..1.0,
            |t| curve.map(|point| affine * point).eval(t),
            |t| affine * truth(t),
        );
        let hull = convex_hull(controls.clone());
        for (a, b) in hull.iter().zip(hull.iter().cycle().skip(1)) {
            assert!(steps(0.0..1.0).all(|t| (*b - *a).cross(truth(t) - *a) > -1e-8));
        }
        let (same, bound) = curve.elevate().reduce().unwrap();
        assert!(bound < 1e-10 && same.degree() == degree);
        if let Some((lower, bound)) = curve.reduce() {
            assert!(steps(0.0..1.0).all(|t| lower.eval(t).distance(truth(t)) <= bound));
        }
    }
}

#[test]
fn splines_keep_their_shape_when_split_refined_or_converted() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..60 {
        let spline = random_bspline(&mut rng);
        let nurbs = Nurbs::new(
            &spline,
            &Vec::from_iter(spline.points().iter().map(|_| 0.2 + 3.0 * rng.f64())),
        )
        .unwrap();
        let domain = spline.domain();
        let t = [
            domain.start,
            domain.end,
            spline.knots()[spline.degree() + 1],
            domain.start + rng.f64() * (domain.end - domain.start),
        ][rng.usize(..4)];
        assert_same(
            domain.clone(),
            |at| spline.insert_knot(t).unwrap().eval(at),
            |at| spline.eval(at),
        );
        assert_same(
            domain.clone(),
            |at| nurbs.insert_knot(t).unwrap().eval(at),
            |at| nurbs.eval(at),
        );
        assert_same(
            domain.clone(),
            |at| spline.map(|point| Affine::skew(1.0, 0.2) * point).eval(at),
            |at| Affine::skew(1.0, 0.2) * spline.eval(at),
        );
        assert_splits_and_converts(&nurbs, t);
        assert_splits_and_converts(
            &CubicSpline::natural(spline.points(), Spacing::Centripetal).unwrap(),
            1.0,
        );
    }
}

fn assert_splits_and_converts(curve: &impl PlaneCurve, t: f64) {
    let (before, after) = curve.split(t);
    assert_same(
        curve.domain().start..t,
        |at| before.eval(at),
        |at| curve.eval(at),
    );
    assert_same(
        t..curve.domain().end,
        |at| after.eval(at),
        |at| curve.eval(at),
    );
    curve.spans().for_each(|span| {
        assert_same(
            0.0..1.0,
            |at| span.bezier.eval(at),
            |at| curve.eval(span.parameter(at)),
        )
    });
}

#[test]
fn each_spline_has_its_continuity_and_its_reach() {
    type Build = fn(&[Point]) -> Result<CubicSpline, CurveError>;
    let as_cubics: Build = |points| {
        Piecewise::new(
            BSpline::uniform(3, points)?
                .beziers()
                .map(|(_, span)| Cubic {
                    points: span.points().try_into().unwrap(),
                })
                .collect(),
        )
    };
    let kinds: [(Build, Continuity, usize); _] = [
        (
            |points| CubicSpline::hermite(points, &[Vec2::new(9.0, 5.0); 11], false),
            Continuity::C1,
            2,
        ),
        (
            |points| CubicSpline::cardinal(points, 0.3, Ends::Open),
            Continuity::C1,
            4,
        ),
        (
            |points| CubicSpline::catmull_rom(points, Spacing::Uniform, Ends::Closed),
            Continuity::C1,
            4,
        ),
        (
            |points| CubicSpline::catmull_rom(points, Spacing::Centripetal, Ends::Inner),
            Continuity::C1,
            4,
        ),
        (
            |points| CubicSpline::catmull_rom(points, Spacing::Chordal, Ends::Open),
            Continuity::C1,
            4,
        ),
        (
            |points| CubicSpline::natural(points, Spacing::Chordal),
            Continuity::C2,
            10,
        ),
        (
            |points| CubicSpline::clamped(points, [Vec2::new(1.0, 2.0); 2], Spacing::Uniform),
            Continuity::C2,
            10,
        ),
        (
            |points| CubicSpline::periodic(points, Spacing::Centripetal),
            Continuity::C2,
            11,
        ),
        (as_cubics, Continuity::C2, 4),
    ];
    let mut rng = Rng::with_seed(5);
    for (index, (build, continuity, reach)) in kinds.into_iter().enumerate() {
        let mut given = points(&mut rng, 11);
        let spline = build(&given).unwrap();
        assert!(
            spline
                .joints()
                .all(|joint| joint.continuity(&Default::default()) == continuity),
            "kind {index}"
        );
        if spline.pieces().len() == 11 {
            assert_eq!(
                Joint::between(&spline, &spline).continuity(&Default::default()),
                continuity,
                "the seam of kind {index}"
            );
        }
        given[5].x += 10.0;
        assert_eq!(
            build(&given)
                .unwrap()
                .pieces()
                .iter()
                .zip(spline.pieces())
                .filter(|(a, b)| a != b)
                .count(),
            reach,
            "kind {index}"
        );
        for repeated in [
            [Point::ZERO; 11],
            std::array::from_fn(|index| given[index / 3]),
        ] {
            assert!(
                build(&repeated)
                    .unwrap()
                    .pieces()
                    .iter()
                    .flat_map(|cubic| cubic.points)
                    .all(|point| point.is_finite())
            );
        }
    }
    let clamped = CubicSpline::clamped(
        &points(&mut rng, 4),
        [Vec2::new(1.0, 2.0), Vec2::new(3.0, 4.0)],
        Spacing::Chordal,
    )
    .unwrap();
    assert!((clamped.derivative(clamped.domain().end) - Vec2::new(3.0, 4.0)).hypot() < 1e-12);
    let ring = BSpline::closed(3, points(&mut rng, 5)).unwrap();
    assert_eq!(
        Joint::between(&ring, &ring).continuity(&Default::default()),
        Continuity::C2
    );
}

#[test]
fn a_monotone_spline_never_overshoots() {
    let values = [0.0, 0.1, 9.0, 9.0, 9.1, 2.0, 1.9, 30.0];
    for cubic in CubicSpline::monotone(&values, Ends::Open).unwrap().pieces() {
        assert!(
            steps(0.0..1.0)
                .all(|t| cubic.derivative(t) * (cubic.end() - cubic.start()).signum() >= -1e-12),
            "{cubic:?}"
        );
    }
}

#[test]
fn any_curve_flattens_and_becomes_a_path_within_the_tolerance() {
    let mut rng = Rng::with_seed(6);
    for degree in [2, 4, 6] {
        let controls = points(&mut rng, degree + 1);
        let weights: Vec<_> = controls.iter().map(|_| 0.3 + 2.0 * rng.f64()).collect();
        let curve = RationalBezier::new(&controls, &weights).unwrap();
        let products: Vec<_> = controls
            .iter()
            .zip(&weights)
            .map(|(point, weight)| (point.to_vec2() * *weight).to_point())
            .collect();
        let weights: Vec<_> = weights
            .iter()
            .map(|&weight| Point::new(weight, 0.0))
            .collect();
        let truth =
            |t| (oracle::bezier(&products)(t).to_vec2() / oracle::bezier(&weights)(t).x).to_point();

        let mut lines = Polylines::new();
        Flattener::new(0.2)
            .unwrap()
            .flatten_curve(&curve, &mut lines)
            .unwrap();
        assert!(oracle::distance(truth, lines.points()) <= 0.2);
        assert!(lines.line_count() <= oracle::greedy_line_count(truth, 0.2) * 11 / 10 + 1);
        let path = curve.to_bez_path(0.2).unwrap();
        let dense: Vec<_> = path
            .segments()
            .flat_map(|segment| steps(0.0..1.0).map(move |t| segment.eval(t)))
            .collect();
        assert!(oracle::distance(truth, &dense) <= 0.2 + 0.05);
    }
    let helix = Bezier::new(Vec::from_iter(
        (0..7)
            .map(f64::from)
            .map(|z| Point3::new(z.cos() * 9.0, z.sin() * 9.0, z)),
    ))
    .unwrap();
    let mut vertices = Vec::new();
    Flattener::new(0.01)
        .unwrap()
        .for_each_vertex(&helix, |point, t| vertices.push((point, t)))
        .unwrap();
    for pair in vertices.windows(2) {
        let (along, middle) = (
            pair[1].0 - pair[0].0,
            helix.eval(pair[0].1.midpoint(pair[1].1)),
        );
        assert!((middle - pair[0].0).cross(along).length() / along.length() <= 0.01);
    }
}

#[test]
fn wrong_input_names_its_entry() {
    let four = [Point::ZERO; 4];
    let message = |error: Option<CurveError>| error.unwrap().to_string();
    assert_eq!(
        message(BSpline::uniform(4, four).err()),
        "too few points: 4 given, at least 5 needed"
    );
    assert_eq!(
        message(BSpline::new(1, four, [0.0, 1.0, 2.0, 1.5, 3.0, 4.0]).err()),
        "knot 4 is less than the one before it"
    );
    assert_eq!(
        message(RationalBezier::new(&four, &[1.0, 1.0, 0.0, 1.0]).err()),
        "weight 3 is not above zero"
    );
    assert_eq!(
        message(CubicSpline::natural(&[0.0, f64::NAN], Spacing::Uniform).err()),
        "point 2 is not finite"
    );
    assert_eq!(
        message(CubicSpline::hermite(&four, &[Vec2::ZERO], false).err()),
        "wrong number of tangents: 1 given, 4 needed"
    );
}

#[test]
#[ignore = "needs ../shared/data/splines.json"]
fn every_reference_value_is_matched() {
    use serde_json::{Value, from_value};

    #[track_caller]
    fn assert_near<P: ControlPoint>(got: P, want: &Value, case: &Value) {
        let want: Vec<f64> = from_value(want.clone()).unwrap();
        let size = want
            .iter()
            .fold(1.0_f64, |size, value| size.max(value.abs()));
        assert!(
            (0..want.len()).all(|axis| (got.coordinate(axis) - want[axis]).abs() <= 1e-9 * size),
            "{}: {got:?}, not {want:?}",
            case["kind"]
        );
    }
    fn check(curve: impl Curve, case: &Value) {
        for (index, t) in from_value::<Vec<f64>>(case["t"].clone())
            .unwrap()
            .into_iter()
            .enumerate()
        {
            assert_near(curve.eval(t), &case["position"][index], case);
            assert_near(curve.derivative(t), &case["first"][index], case);
            assert_near(curve.second_derivative(t), &case["second"][index], case);
        }
        assert!(
            (curve.length(1e-8) / case["length"].as_f64().unwrap() - 1.0).abs() < 1e-7,
            "{}",
            case["kind"]
        );
    }
    fn list<P: ControlPoint>(value: &Value) -> Vec<P> {
        value
            .as_array()
            .unwrap()
            .iter()
            .map(|point| P::from_coordinates(|axis| point[axis].as_f64().unwrap()))
            .collect()
    }
    fn check_curve<P: ControlPoint>(case: &Value) {
        let (points, numbers) = (list::<P>(&case["points"]), |key| {
            from_value::<Vec<f64>>(case[key].clone()).unwrap()
        });
        let bspline = || {
            BSpline::new(
                case["degree"].as_u64().unwrap() as usize,
                points.clone(),
                numbers("knots"),
            )
            .unwrap()
        };
        match case["kind"].as_str().unwrap() {
            "bezier" => check(Bezier::new(points).unwrap(), case),
            "hermite" => check(
                CubicSpline::hermite(&points, &list(&case["tangents"]), false).unwrap(),
                case,
            ),
            "interpolating-cubic" => check(
                CubicBasis::INTERPOLATING.to_cubic::<P>(points.try_into().unwrap()),
                case,
            ),
            "natural" => check(
                CubicSpline::natural(&points, Spacing::Uniform).unwrap(),
                case,
            ),
            "periodic" => check(
                CubicSpline::periodic(&points, Spacing::Uniform).unwrap(),
                case,
            ),
            "catmull-rom" => check(
                CubicSpline::catmull_rom(&points, Spacing::Uniform, Ends::Inner).unwrap(),
                case,
            ),
            "bspline" => check(bspline(), case),
            "nurbs" => check(Nurbs::new(&bspline(), &numbers("weights")).unwrap(), case),
            other => panic!("unknown kind {other}"),
        }
    }
    fn check_surface(surface: impl Surface, case: &Value) {
        for (index, [u, v]) in list::<[f64; 2]>(&case["uv"]).into_iter().enumerate() {
            assert_near(surface.eval(u, v), &case["position"][index], case);
            surface
                .partials(u, v)
                .into_iter()
                .zip(["du", "dv"])
                .for_each(|(got, key)| assert_near(got, &case[key][index], case));
        }
    }

    let text = std::fs::read_to_string(concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/../shared/data/splines.json"
    ))
    .unwrap();
    let cases: Vec<Value> = serde_json::from_str(&text).unwrap();
    assert_eq!(cases.len(), 41);
    for case in &cases {
        let rows = || {
            case["points"]
                .as_array()
                .unwrap()
                .iter()
                .map(list)
                .collect::<Vec<_>>()
        };
        match case["kind"].as_str().unwrap() {
            "bezier-patch" => check_surface(BezierPatch::new(rows()).unwrap(), case),
            "bspline-patch" => {
                let knots: Vec<f64> = from_value(case["knots"].clone()).unwrap();
                check_surface(
                    BSplinePatch::new([3, 3], &rows(), [&knots, &knots]).unwrap(),
                    case,
                );
            }
            _ if case["points"][0].as_array().unwrap().len() == 2 => check_curve::<Point>(case),
            _ => check_curve::<Point3>(case),
        }
    }
}
