//! The calls that a newcomer tries first.

use loftsman::kurbo::{Affine, BezPath, Line, Point};
use loftsman::{
    ArcFitter, BSpline, Bezier, Contact, Cubic, CubicSpline, Curve, EllipticalArc, Flattener,
    Hermite, Nurbs, Outline, PlaneCurve, Polylines, Quadratic, RationalBezier, Reversible,
    Transformable, points,
};

#[test]
fn an_outline_is_parsed_measured_and_flattened_as_it_is() {
    let outline: Outline = "M0 0H4A2 2 0 0 1 4 4Z".parse().unwrap();
    assert!(outline.eval(1.5).distance(Point::new(6.0, 2.0)) < 1e-12);
    assert!((outline.nearest((9.0, 2.0)).distance - 3.0).abs() < 1e-12);
    assert!((outline.ruler(1e-9).parameter_at(4.0 + std::f64::consts::PI) - 1.5).abs() < 1e-9);
    assert_eq!(
        outline
            .intersections(&Line::new((1.0, -9.0), (1.0, 9.0)), 1e-9)
            .len(),
        2
    );
    let mut lines = Polylines::new();
    Flattener::new(0.01)
        .unwrap()
        .flatten(&outline, &mut lines)
        .unwrap();
    for line in &lines {
        assert!((line.length() - outline.length(1e-9)).abs() < 0.02);
    }
    let owned: Outline = BezPath::from_svg("M0 0L1 1").unwrap().into();
    assert_eq!((owned.to_string(), lines.len()), ("M0 0L1 1".into(), 1));
    assert_eq!(Outline::new().nearest((0.0, 0.0)).distance, f64::INFINITY);
}

#[test]
fn every_curve_has_parts_a_reverse_and_an_image() {
    fn check<C: Reversible + Transformable>(curve: C) {
        let at = |curve: &C, share: f64| {
            curve.eval(curve.domain().start + share * (curve.domain().end - curve.domain().start))
        };
        let t =
            |share: f64| curve.domain().start + share * (curve.domain().end - curve.domain().start);
        let affine = Affine::new([2.0, 0.5, -1.0, 3.0, 7.0, -2.0]);
        let name = std::any::type_name::<C>();
        for share in [0.0, 0.3, 1.0] {
            assert!(
                at(&curve.reversed(), share).distance(at(&curve, 1.0 - share)) < 1e-9,
                "{name}"
            );
            assert!(
                at(&curve.transformed(affine), share).distance(affine * at(&curve, share)) < 1e-9,
                "{name}"
            );
        }
        for (from, to) in [(0.2, 0.7), (0.9, 0.1), (0.0, 1.0), (0.4, 0.4)] {
            let part = curve.subrange(t(from)..t(to));
            let ruler = curve.ruler(1e-10);
            assert!(
                at(&part, 0.0).distance(at(&curve, from)) + at(&part, 1.0).distance(at(&curve, to))
                    < 1e-9,
                "{name}"
            );
            assert!(
                (part.length(1e-10) - (ruler.length_at(t(to)) - ruler.length_at(t(from))).abs())
                    .abs()
                    < 1e-8,
                "{name}"
            );
        }
    }
    let five = points([(0.0, 0.0), (1.0, 3.0), (4.0, 4.0), (5.0, 0.0), (9.0, 2.0)]);
    let weights = [1.0, 3.0, 0.5, 9.0, 1.0];
    let spline = BSpline::new(2, five.clone(), [0.0, 0.5, 1.0, 1.1, 3.0, 4.0, 6.0, 7.0]).unwrap();
    check(Line::new((0.0, 0.0), (3.0, 4.0)));
    check(Quadratic::from_xy((0.0, 0.0), (1.0, 3.0), (4.0, 4.0)));
    check(Cubic::from_xy(
        (0.0, 0.0),
        (1.0, 3.0),
        (4.0, 4.0),
        (5.0, 0.0),
    ));
    check(Hermite::from_xy(
        (0.0, 0.0),
        (1.0, 3.0),
        (4.0, 4.0),
        (5.0, 0.0),
    ));
    check(EllipticalArc::ellipse_xy((1.0, 2.0), (3.0, 1.0)));
    check(Affine::scale(2.0) * Bezier::from_xy(five.clone()).unwrap());
    check(RationalBezier::from_xy(five.clone(), &weights).unwrap());
    check(Nurbs::new(&spline, &weights).unwrap());
    check(Affine::scale(2.0) * &spline);
    check(CubicSpline::natural(&five, Default::default()).unwrap());
    check("M0 0H4A2 2 0 0 1 4 4Q0 9 0 0Z".parse::<Outline>().unwrap());
}

#[test]
fn the_accuracy_of_an_outline_is_that_of_the_whole() {
    let one: Outline = "M0 0c9 9 0 9 9 0".parse().unwrap();
    let many: Outline = format!("M0 0{}", "c9 9 0 9 9 0".repeat(10_000))
        .parse()
        .unwrap();
    assert!((many.length(9.0) - 10_000.0 * one.length(1e-12)).abs() <= 9.0);
}

#[test]
fn a_tangent_contact_says_whether_the_curves_cross() {
    let axis = Line::new((-2.0, 0.0), (2.0, 0.0));
    let third = 1.0 / 3.0;
    let cubed = Cubic::from_xy((-1.0, -1.0), (-third, 1.0), (third, -1.0), (1.0, 1.0));
    let squared = Quadratic::from_xy((-1.0, 1.0), (0.0, -1.0), (1.0, 1.0)).elevate();
    for (curve, crosses) in [(cubed, true), (squared, false)] {
        for found in [
            curve.intersections(&axis, 1e-9),
            axis.intersections(&curve, 1e-9),
        ] {
            assert_eq!(
                Vec::from_iter(found.iter().map(|found| (found.contact, found.crosses))),
                [(Contact::Tangent, crosses)]
            );
        }
    }
    let inner = EllipticalArc::circle((1.0, 0.0), 1.0)
        .intersections(&EllipticalArc::circle((0.0, 0.0), 2.0), 1e-9);
    assert_eq!((inner.len(), inner[0].crosses), (1, false));
}

#[test]
fn a_fitter_checks_its_tolerance_and_its_grid() {
    for (tolerance, grid) in [
        (f64::NAN, 0.0),
        (-1.0, 0.0),
        (0.01, 0.1),
        (0.01, -1.0),
        (0.01, f64::NAN),
    ] {
        assert!(
            ArcFitter::try_new(tolerance, grid).is_err(),
            "{tolerance} {grid}"
        );
    }
    assert!(ArcFitter::try_new(0.01, 0.01).is_ok());
}
