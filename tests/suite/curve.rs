//! Béziers, arcs, segments and outlines, against worked values and kurbo.

use std::f64::consts::{PI, TAU};

use fastrand::Rng;
use kurbo::{
    Affine, Arc, BezPath, CubicBez, Line, ParamCurve, ParamCurveDeriv, PathEl, Point, Rect, SvgArc,
    Vec2,
};
use loftsman::{Cubic, EllipticalArc, Hermite, Outline, OutlineEl, Point3, Quadratic, Segment};

#[track_caller]
fn assert_near(found: Point, expected: Point) {
    assert!(
        found.distance(expected) < 1e-9,
        "{found:?} is not {expected:?}"
    );
}

fn random_points(rng: &mut Rng) -> [Point; 4] {
    [(); 4].map(|()| Point::new(rng.f64() * 20.0 - 10.0, rng.f64() * 20.0 - 10.0))
}

fn random_svg_arc(rng: &mut Rng) -> SvgArc {
    let [from, to, radii, _] = random_points(rng);
    SvgArc {
        from,
        to,
        radii: radii.to_vec2(),
        x_rotation: rng.f64() * TAU,
        large_arc: rng.bool(),
        sweep: rng.bool(),
    }
}

fn random_segments() -> impl Iterator<Item = Segment> {
    let mut rng = Rng::with_seed(1);
    (0..100).flat_map(move |_| {
        let [a, b, c, d] = random_points(&mut rng);
        let arc = EllipticalArc::from_svg(&random_svg_arc(&mut rng)).unwrap();
        let quadratic = Quadratic::new(a, b, c);
        let cubics = [
            Cubic::new(a, b, c, d),
            Cubic::new(a, a, c, c),
            quadratic.elevate(),
        ]
        .map(Segment::from);
        cubics
            .into_iter()
            .chain([Line::new(a, b).into(), quadratic.into(), arc.into()])
    })
}

#[test]
fn hermite_curves_match_worked_midpoints_and_convert_back() {
    for (out, back, middle) in [
        ((0.0, 200.0), (200.0, 0.0), (125.0, 175.0)),
        ((0.0, 1000.0), (1000.0, 0.0), (25.0, 275.0)),
        ((100.0, 2000.0), (-500.0, -200.0), (225.0, 425.0)),
    ] {
        let hermite = Hermite::new(
            Point::new(100.0, 100.0),
            Point::new(200.0, 200.0),
            out.into(),
            back.into(),
        );
        assert_near(hermite.eval(0.5), middle.into());
        let again = Hermite::from(Cubic::from(hermite));
        assert_near(again.start_tangent.to_point(), out.into());
        assert_near(again.end_tangent.to_point(), back.into());
    }
}

#[test]
fn a_cubic_in_space_matches_worked_values() {
    let points = [
        [0.0, 0.0, 0.0],
        [100.0, 0.0, 0.0],
        [0.0, 100.0, 100.0],
        [0.0, 0.0, 100.0],
    ];
    let cubic = Cubic {
        points: points.map(|[x, y, z]| Point3::new(x, y, z)),
    };
    assert_eq!(cubic.eval(0.5), Point3::new(37.5, 37.5, 50.0));
    assert_eq!(Cubic { points }.split(0.5).1.start(), [37.5, 37.5, 50.0]);
    assert!(
        cubic
            .bounds()
            .max
            .distance(Point3::new(400.0 / 9.0, 400.0 / 9.0, 100.0))
            < 1e-12
    );
    assert_eq!(
        Cubic::new(0.0, 4.0, 8.0, 0.0).elevate().points(),
        [0.0, 3.0, 6.0, 6.0, 0.0]
    );
}

#[test]
fn beziers_agree_with_kurbo() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..200 {
        let (cubic, t) = (
            Cubic {
                points: random_points(&mut rng),
            },
            rng.f64(),
        );
        let peer = CubicBez::from(cubic);
        assert_near(cubic.eval(t), peer.eval(t));
        assert_near(cubic.derivative(t).to_point(), peer.deriv().eval(t));
        assert_near(
            cubic.second_derivative(t).to_point(),
            peer.deriv().deriv().eval(t),
        );
        assert_near(cubic.split(t).0.eval(0.3), peer.eval(0.3 * t));
        assert_near(cubic.split(t).1.eval(0.5), peer.eval(t.midpoint(1.0)));
        assert_near(
            Quadratic::from(peer.deriv()).elevate().eval(t),
            peer.deriv().eval(t),
        );
    }
}

#[test]
fn parts_and_images_of_a_segment_follow_it() {
    let (mut rng, map) = (
        Rng::with_seed(3),
        Affine::new([1.0, 2.0, 0.5, -3.0, 7.0, 8.0]),
    );
    for segment in random_segments() {
        let (a, b, t) = (rng.f64(), rng.f64(), rng.f64());
        let part = segment.subrange(a..b);
        assert_eq!(
            (part.start(), part.end()),
            (segment.eval(a), segment.eval(b))
        );
        assert_near(part.eval(t), segment.eval(a + t * (b - a)));
        assert_near(segment.reversed().eval(t), segment.eval(1.0 - t));
        assert_near((map * segment).eval(t), map * segment.eval(t));
    }
}

#[test]
fn bounds_are_tight_and_pieces_between_extrema_are_monotone() {
    let assert_same = |a: Rect, b: Rect, within: f64| {
        let gaps = [a.x0 - b.x0, a.y0 - b.y0, a.x1 - b.x1, a.y1 - b.y1];
        assert!(
            gaps.iter()
                .all(|gap| gap.abs() <= within * (1.0 + a.size().max_side())),
            "{a:?} is not {b:?}"
        );
    };
    let sampled = |segment: Segment| {
        let ends = Rect::from_points(segment.start(), segment.end());
        (1..200).fold(ends, |rect, step| {
            rect.union_pt(segment.eval(f64::from(step) / 200.0))
        })
    };
    for segment in random_segments() {
        assert_same(segment.bounds(), sampled(segment), 2e-4);
        let cuts: Vec<f64> = [0.0]
            .into_iter()
            .chain(segment.extrema())
            .chain([1.0])
            .collect();
        for piece in cuts
            .windows(2)
            .map(|pair| segment.subrange(pair[0]..pair[1]))
        {
            assert_same(
                Rect::from_points(piece.start(), piece.end()),
                sampled(piece),
                1e-9,
            );
        }
    }
}

#[test]
fn svg_arcs_agree_with_kurbo() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..300 {
        let svg = random_svg_arc(&mut rng);
        let (arc, peer) = (
            EllipticalArc::from_svg(&svg).unwrap(),
            Arc::from_svg_arc(&svg).unwrap(),
        );
        assert_eq!((arc.eval(0.0), arc.eval(1.0)), (svg.from, svg.to));
        // The peer's half ellipses are off by the square root of its rounding.
        assert!(
            arc.eval(0.3).distance(peer.eval(0.3)) < 1e-6 * arc.radii().x,
            "{svg:?}"
        );
        assert_near(EllipticalArc::from(peer).eval(0.3), peer.eval(0.3));
    }
}

#[test]
fn svg_arcs_at_the_edges_of_their_definition() {
    let arc = |to: Point, radius: f64| {
        let radii = Vec2::new(radius, radius);
        EllipticalArc::from_svg(&SvgArc {
            from: Point::ZERO,
            to,
            radii,
            x_rotation: 1.0,
            large_arc: true,
            sweep: true,
        })
    };
    assert_eq!(arc(Point::ZERO, 1.0), None);
    assert_eq!(arc(Point::new(1.0, 0.0), 0.0), None);
    for radius in [0.5, -0.5, 0.1, 1e-320] {
        let half = arc(Point::new(0.6, 0.8), radius).unwrap();
        assert_eq!(half.sweep(), PI);
        assert_near(half.center(), Point::new(0.3, 0.4));
    }
    assert_near(
        arc(Point::new(1e-12, 0.0), 1.0).unwrap().eval(0.5),
        Point::new(0.0, -2.0),
    );
}

#[test]
fn directions_skip_handles_of_no_length() {
    let (a, b) = (Point::ZERO, Point::new(3.0, 4.0));
    let cubic = Segment::from(Cubic::new(a, a, b, b));
    assert_eq!(
        [cubic.start_direction(), cubic.end_direction()],
        [Some(b - a); 2]
    );
    assert_eq!(
        Segment::from(Cubic::new(b, b, b, b)).start_direction(),
        None
    );
    let collapsed = Segment::from(EllipticalArc::ellipse(a, Vec2::new(2.0, 0.0)));
    assert_eq!(collapsed.start_direction(), Some(Vec2::new(-2.0, 0.0)));
    assert_eq!(collapsed.end_direction(), Some(Vec2::new(2.0, 0.0)));
}

#[test]
fn arcs_become_cubics_within_the_tolerance() {
    let circle = Outline::from(Segment::from(EllipticalArc::ellipse(
        Point::ZERO,
        Vec2::new(50.0, 50.0),
    )));
    for tolerance in [1.0, 1e-2, 1e-4, 1e-9] {
        for segment in circle.to_bez_path(tolerance).segments() {
            let error =
                |step: u8| (segment.eval(f64::from(step) / 50.0).to_vec2().length() - 50.0).abs();
            assert!((0..=50).map(error).all(|error| error <= tolerance));
        }
    }
    assert!(circle.to_bez_path(0.0).elements().len() < 1000);
}

#[test]
fn outlines_split_into_subpaths() {
    let mut outline = Outline::from(&BezPath::from_svg("M99 99M5 5ZM0 0L1 0L1 1Z").unwrap());
    outline.line_to((-2.0, 0.0));
    outline.push_segment(Line::new((-2.0, 0.0), (-2.0, 1.0)).into());
    outline.push_segment(Line::new((3.0, 3.0), (4.0, 4.0)).into());
    let found: Vec<_> = outline
        .subpaths()
        .map(|part| (part.start().x, part.is_closed(), part.segments().count()))
        .collect();
    assert_eq!(
        found,
        [
            (5.0, true, 0),
            (0.0, true, 3),
            (0.0, false, 2),
            (3.0, false, 1)
        ]
    );
    assert_eq!(outline.bounds(), Some(Rect::new(-2.0, 0.0, 5.0, 5.0)));
    assert_eq!(
        Outline::from_iter([PathEl::MoveTo(Point::ZERO)]).bounds(),
        None
    );
    assert!(size_of::<OutlineEl>() <= size_of::<PathEl>());
}

#[test]
fn path_data_parses_every_spelling_of_a_number_exactly() {
    let mut rng = fastrand::Rng::with_seed(3);
    for _ in 0..20_000 {
        let mut digits = |most| String::from_iter((0..rng.usize(..=most)).map(|_| rng.digit(10)));
        let (whole, fraction, exponent) = (digits(9), digits(12), digits(2));
        let word = format!("{}{whole}.{fraction}", ["", "-", "+"][rng.usize(..3)])
            + &if exponent.is_empty() {
                exponent
            } else {
                format!("e-{exponent}")
            };
        let parsed = format!("M{word},{word}z").parse::<loftsman::Outline>();
        assert_eq!(
            parsed
                .ok()
                .and_then(|outline| outline.elements()[0].end_point())
                .map(|point| point.y),
            word.parse().ok(),
            "{word}"
        );
    }
    let dense: loftsman::Outline = "m1-2.5.5.5h1v+1a1 1 0 012 0zl1 1".parse().unwrap();
    assert!(
        dense
            .to_string()
            .starts_with("M1 -2.5L1.5 -2L2.5 -2L2.5 -1A")
            && dense.to_string().ends_with("4.5 -1ZM1 -2.5L2 -1.5"),
        "{dense}"
    );
    for (data, position) in [
        ("L1 1", 1),
        ("M0 0L5 é", 8),
        ("M0 0Z 5", 7),
        ("M0 0L5", 6),
        ("M0 0A1 1 0 2", 12),
        ("M1e999 0", 2),
    ] {
        assert_eq!(
            data.parse::<loftsman::Outline>().unwrap_err().position,
            position,
            "{data}"
        );
    }
}
