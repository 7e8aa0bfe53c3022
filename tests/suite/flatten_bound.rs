//! The bound and the line count, measured by the independent oracle.

use crate::support::common;
use crate::support::curves::{awkward_points, every_level, power_of_ten, random_point};
use crate::support::oracle;
use std::f64::consts::TAU;

use fastrand::Rng;
use kurbo::{Affine, Arc, Point, SvgArc, Vec2};
use loftsman::{Cubic, EllipticalArc, FlattenError, Flattener, Mode, Quadratic, Segment};

/// Checks `segment` in every mode on every level. Gives the lines of `Tight` on the best level and
/// on the scalar path.
fn check_everywhere(segment: Segment, truth: impl Fn(f64) -> Point, tolerance: f64) -> [usize; 2] {
    let [tight, _, fewest] = [Mode::Tight, Mode::Fast, Mode::Fewest].map(|mode| {
        Vec::from_iter(
            every_level(tolerance, mode)
                .iter_mut()
                .map(|flattener| check(flattener, segment, &truth)),
        )
    });
    assert!(
        fewest
            .iter()
            .zip(&tight)
            .all(|(fewest, tight)| fewest <= tight),
        "{segment:?}"
    );
    [tight[0], tight[tight.len() - 1]]
}

/// Checks that `segment` flattens to lines within the tolerance of `truth`, both ways. Gives their
/// number.
fn check(flattener: &mut Flattener, segment: Segment, truth: impl Fn(f64) -> Point) -> usize {
    let tolerance = flattener.tolerance();
    let mut vertices = vec![(segment.start(), 0.0)];
    flattener
        .flatten_segment(segment, |point, t| vertices.push((point, t)))
        .unwrap();
    assert_eq!(vertices.last(), Some(&(segment.end(), 1.0)));
    // Of very many chords, an even sample is measured.
    for pair in vertices.windows(2).step_by(vertices.len().div_ceil(500)) {
        let [(_, start), (point, end)] = [pair[0], pair[1]];
        assert!(start < end, "{segment:?}: t goes from {start} to {end}");
        let stand_off = if flattener.mode() == Mode::Fewest {
            1.0
        } else {
            0.02
        };
        assert!(
            point.distance(truth(end)) <= stand_off * tolerance,
            "{segment:?} is left at {end}"
        );
        let error = oracle::chord_distance(&truth, pair[0], pair[1]) / tolerance;
        assert!(
            error <= 1.0,
            "{segment:?} at {tolerance}: {error} tolerances from {start} to {end}"
        );
    }
    vertices.len() - 1
}

fn check_cubic(points: [Point; 4], tolerance: f64) -> [usize; 2] {
    check_everywhere(Cubic { points }.into(), oracle::bezier(&points), tolerance)
}

/// `check` is given each curve's control points, and a tolerance.
fn for_awkward_curves(count: usize, finest: f64, mut check: impl FnMut([Point; 4], f64)) {
    let mut rng = Rng::with_seed(1);
    for _ in 0..count {
        let scale = power_of_ten(&mut rng, -6.0, 6.0);
        let tolerance = scale * power_of_ten(&mut rng, finest, 0.5);
        let offset =
            random_point(&mut rng).to_vec2() * tolerance * power_of_ten(&mut rng, 0.0, 12.0);
        let place = Affine::translate(offset) * Affine::scale(scale);
        check(
            awkward_points(&mut rng).map(|point| place * point),
            tolerance,
        );
    }
}

#[test]
fn awkward_curves_keep_the_bound() {
    for_awkward_curves(600, -3.5, |points @ [a, b, _, d], tolerance| {
        check_cubic(points, tolerance);
        check_everywhere(
            Quadratic::new(a, b, d).into(),
            oracle::bezier(&[a, b, d]),
            tolerance,
        );
    });
}

#[test]
#[ignore = "slow: a hundred thousand curves"]
fn many_awkward_curves_keep_the_bound() {
    let mut rng = Rng::with_seed(5);
    let mut check_some = |points @ [a, b, _, d]: [Point; 4], tolerance| {
        let tight = Flattener::new(tolerance).unwrap();
        let mode = rng.choice([Mode::Tight, Mode::Fast, Mode::Fewest]).unwrap();
        let mut any = rng.choice(every_level(tolerance, mode)).unwrap();
        for flattener in [&mut tight.clone(), &mut tight.without_simd(), &mut any] {
            check(flattener, Cubic { points }.into(), oracle::bezier(&points));
        }
        check(
            &mut any,
            Quadratic::new(a, b, d).into(),
            oracle::bezier(&[a, b, d]),
        );
    };
    for_awkward_curves(100_000, -4.0, &mut check_some);
    for_awkward_curves(2_000, -9.0, &mut check_some);
}

#[test]
fn the_bound_holds_at_extreme_scales_and_at_the_finest_tolerance() {
    let unit = [(0.0, 0.0), (1.0, -1.0), (-1.0, 1.0), (1.0, 1.0)].map(Point::from);
    for scale in [1e-140, 1e140] {
        check_cubic(unit.map(|point| Affine::scale(scale) * point), scale * 1e-3);
    }
    check_cubic(unit, 2e-5); // many windows of lanes
    let refusal = Flattener::new(1e-30)
        .unwrap()
        .flatten_segment(Cubic { points: unit }, |_, _| {});
    let Err(FlattenError::ToleranceTooFine { finest, .. }) = refusal else {
        panic!("{refusal:?}")
    };
    let lines = check(
        &mut Flattener::new(finest).unwrap(),
        Cubic { points: unit }.into(),
        oracle::bezier(&unit),
    );
    assert!(lines < 300_000);
}

#[test]
fn a_straight_run_out_and_back_needs_a_line_for_each_leg() {
    let on_axis = |xs: [f64; 4]| xs.map(|x| Point::new(x, 0.0));
    assert_eq!(check_cubic(on_axis([0.0, 1.0, 99.0, 100.0]), 1e-6), [1, 1]);
    assert_eq!(check_cubic(on_axis([0.0, 100.0, 100.0, 0.0]), 0.01), [2, 2]);
    assert_eq!(
        check_cubic(on_axis([0.0, 200.0, -100.0, 100.0]), 0.01),
        [3, 3]
    );
}

#[test]
fn no_straight_run_needs_more_than_a_line_to_spare() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..200 {
        let points = [(); 4].map(|()| Point::new(200.0 * rng.f64(), 0.0));
        assert!(check_cubic(points, 0.01)[0] <= 4, "{points:?}");
    }
}

#[test]
fn beziers_take_nearly_the_fewest_lines() {
    let mut rng = Rng::with_seed(2);
    for degree in [2, 3] {
        let (mut lines, mut fewest) = (0, 0);
        for _ in 0..40 {
            let points = [(); 4].map(|()| random_point(&mut rng));
            let segment = match points {
                [a, b, c, _] if degree == 2 => Quadratic::new(a, b, c).into(),
                _ => Cubic { points }.into(),
            };
            let (truth, tolerance) = (
                oracle::bezier(&points[..=degree]),
                power_of_ten(&mut rng, -3.5, -1.5),
            );
            lines += check(&mut Flattener::new(tolerance).unwrap(), segment, &truth);
            fewest += oracle::greedy_line_count(&truth, tolerance);
        }
        assert!(
            lines as f64 <= 1.02 * fewest as f64,
            "degree {degree}: {lines} lines where {fewest} do"
        );
    }
}

#[test]
fn arcs_keep_the_bound_in_nearly_the_fewest_lines() {
    let mut rng = Rng::with_seed(3);
    let (mut lines, mut fewest) = (0, 0);
    for round in 0..400 {
        let squash = [1.0, 0.0, rng.f64(), power_of_ten(&mut rng, -6.0, 0.0)][round % 4];
        let map = Affine::translate(random_point(&mut rng).to_vec2() * 1e4)
            * Affine::rotate(rng.f64() * TAU)
            * Affine::scale_non_uniform(1.0, squash);
        let (start, sweep) = (rng.f64() * TAU, (rng.f64() - 0.5) * 2.5 * TAU);
        let arc = map * EllipticalArc::from(Arc::new(Point::ZERO, (1.0, 1.0), start, sweep, 0.0));
        let truth = |t: f64| map * Point::new((start + sweep * t).cos(), (start + sweep * t).sin());
        let tolerance = power_of_ten(&mut rng, -3.5, 0.5);
        let [count, _] = check_everywhere(arc.into(), truth, tolerance);
        if round < 60 {
            lines += count;
            fewest += oracle::greedy_line_count(truth, tolerance);
        }
    }
    assert!(
        lines as f64 <= 1.01 * fewest as f64,
        "{lines} lines where {fewest} do"
    );
}

#[test]
fn vertices_off_the_curve_save_a_quarter_of_the_lines() {
    let mut rng = Rng::with_seed(4);
    let circle = EllipticalArc::ellipse(Point::ZERO, Vec2::new(1.0, 1.0));
    let cubics = [(); 20].map(|()| {
        Segment::from(Cubic {
            points: [(); 4].map(|()| random_point(&mut rng)),
        })
    });
    for segments in [&cubics[..], &[circle.into()]] {
        let [tight, fewest] = [Mode::Tight, Mode::Fewest].map(|mode| {
            let (mut flattener, mut lines) = (Flattener::new(1e-3).unwrap().with_mode(mode), 0.0);
            segments.iter().for_each(|&segment| {
                flattener
                    .flatten_segment(segment, |_, _| lines += 1.0)
                    .unwrap()
            });
            lines
        });
        assert!(fewest <= 0.76 * tight, "{fewest} lines against {tight}");
    }
}

#[test]
fn a_short_arc_of_a_huge_circle_keeps_its_precision() {
    for radius in [1e9, 1e15, 1e200] {
        let (from, to, radii) = (
            Point::ZERO,
            Point::new(100.0, 0.0),
            Vec2::new(radius, radius),
        );
        let svg = SvgArc {
            from,
            to,
            radii,
            x_rotation: 0.0,
            large_arc: false,
            sweep: true,
        };
        // At such radii, a parabola is the circle to far within the tolerance.
        let truth = |t: f64| Point::new(100.0 * t, -5000.0 * t * (1.0 - t) / radius);
        let lines = check(
            &mut Flattener::new(1e-7).unwrap(),
            EllipticalArc::from_svg(&svg).unwrap().into(),
            truth,
        );
        assert_eq!(lines, if radius == 1e9 { 4 } else { 1 });
    }
}

#[test]
fn the_oracle_sees_errors_in_both_directions() {
    let arch = [(0.0, 0.0), (1.0, 2.0), (2.0, 0.0)].map(Point::from);
    assert!((oracle::distance(oracle::bezier(&arch), &[arch[0], arch[2]]) - 1.0).abs() < 1e-6);
    let line = [arch[0], arch[2]];
    assert!(
        (oracle::distance(oracle::bezier(&line), &[arch[0], Point::new(5.0, 0.0)]) - 3.0).abs()
            < 1e-6
    );
}

#[test]
#[ignore = "needs ../shared/data/cubics.txt.gz"]
fn real_cubics_keep_the_bound_in_nearly_the_fewest_lines() {
    let cubics = common::shared_cubics().expect("../shared/data/cubics.txt.gz");
    for (tolerance, yardstick) in common::YARDSTICK {
        let lines = |mut flattener: Flattener| {
            let one = |&cubic| {
                let cubic = Cubic::from(cubic);
                check(&mut flattener, cubic.into(), oracle::bezier(&cubic.points))
            };
            cubics.iter().map(one).sum::<usize>() as f64 / yardstick as f64
        };
        let flattener = |mode| Flattener::new(tolerance).unwrap().with_mode(mode);
        // Fast is held to lyon_geom's count.
        let [fast, fewest] = if tolerance == 0.1 {
            [1.644, 0.87]
        } else {
            [1.6999, 0.8]
        };
        for (flattener, most) in [
            (flattener(Mode::Tight), 1.015),
            (flattener(Mode::Tight).without_simd(), 1.015),
            (flattener(Mode::Fast), fast),
            (flattener(Mode::Fewest), fewest),
        ] {
            let (mode, share) = (flattener.mode(), lines(flattener));
            assert!(
                share <= most,
                "{mode:?} takes {share} of the yardstick at {tolerance}"
            );
        }
    }
}
