//! What a renderer needs: transforms, `f32`, viewports, and the paths of other crates.

pub use crate::support::oracle;
use fastrand::Rng;
use kurbo::{Affine, BezPath, PathEl, Point, Rect, Shape, Vec2};
use loftsman::{EllipticalArc, FlattenError, Flattener, Mode, Outline, Polylines, Segment};

const MODES: [Mode; 3] = [Mode::Tight, Mode::Fast, Mode::Fewest];

fn random_cubic(rng: &mut Rng) -> [Point; 4] {
    [(); 4].map(|()| Point::new(rng.f64() - 0.5, rng.f64() - 0.5))
}

fn path([a, b, c, d]: [Point; 4]) -> [PathEl; 2] {
    [PathEl::MoveTo(a), PathEl::CurveTo(b, c, d)]
}

fn widened(lines: &Polylines<[f32; 2]>) -> Vec<Point> {
    lines
        .points()
        .iter()
        .map(|&[x, y]| Point::new(x.into(), y.into()))
        .collect()
}

#[test]
fn the_tolerance_holds_after_the_transform_and_the_rounding_to_f32() {
    let mut rng = Rng::with_seed(1);
    for round in 0..150 {
        // Out here, `f32` takes up to an eighth of the tolerance.
        let shift = Vec2::new(rng.f64(), -rng.f64()) * [0.0, 3e5][round % 2];
        let stretch = Affine::scale_non_uniform(300.0 * rng.f64(), 30.0);
        let transform = Affine::translate(shift) * Affine::skew(rng.f64(), 0.0) * stretch;
        let (points, mut lines) = (random_cubic(&mut rng), Polylines::new_f32());
        let mut flattener = Flattener::new(0.25).unwrap().with_mode(MODES[round % 3]);
        flattener
            .flatten_transformed(path(points), transform, &mut lines)
            .unwrap();
        let truth = oracle::bezier(&points);
        let error = oracle::distance(|t| transform * truth(t), &widened(&lines));
        assert!(
            error <= 0.25,
            "{points:?} under {transform:?} strays {error}"
        );
    }
}

#[test]
fn what_f32_can_not_hold_is_refused() {
    let (mut flattener, mut lines) = (Flattener::new(0.25).unwrap(), Polylines::new_f32());
    let line = BezPath::from_svg("M1e7 0L0 0").unwrap();
    let far = flattener.flatten_transformed(&line, Affine::IDENTITY, &mut lines);
    assert!(
        matches!(far, Err(FlattenError::ToleranceTooFine { .. })),
        "{far:?}"
    );
    let dot = BezPath::from_svg("M1e7 0Z").unwrap();
    assert!(
        flattener
            .flatten_transformed(&dot, Affine::IDENTITY, &mut lines)
            .is_err()
    );
    for scale in [1e40, f64::NAN] {
        let beyond = flattener.flatten_transformed(&line, Affine::scale(scale), &mut lines);
        assert!(
            matches!(beyond, Err(FlattenError::NotFinite { element: 0, .. })),
            "{beyond:?}"
        );
    }
    assert!(lines.is_empty());
    flattener
        .flatten_transformed(&line, Affine::IDENTITY, &mut Polylines::new())
        .unwrap();
}

#[test]
fn a_viewport_keeps_the_fill_and_the_bound_at_any_zoom() {
    let (mut rng, viewport) = (Rng::with_seed(2), Rect::new(0.0, 0.0, 200.0, 100.0));
    for round in 0..120 {
        let (points, t, zoom) = (
            random_cubic(&mut rng),
            rng.f64(),
            10_f64.powi(2 + round % 8),
        );
        let closed = BezPath::from_iter(path(points).into_iter().chain([PathEl::ClosePath]));
        let truth = oracle::bezier(&points);
        let focus = if round % 5 == 0 {
            points[0].lerp(points[3], t)
        } else {
            truth(t)
        };
        let transform = Affine::translate(-focus.to_vec2())
            .then_scale(zoom)
            .then_translate((100.0, 50.0).into());
        let mut flattener = Flattener::new(0.25)
            .unwrap()
            .with_mode(MODES[round as usize % 3]);
        let (mut seen, mut whole) = (Polylines::new_f32(), Polylines::new());
        flattener
            .flatten_visible(&closed, transform, viewport, &mut seen)
            .unwrap();
        assert!(
            seen.line_count() < 200,
            "{} lines at {zoom}",
            seen.line_count()
        );

        flattener
            .with_mode(Mode::Tight)
            .flatten_transformed(&closed, transform, &mut whole)
            .unwrap();
        let [seen, whole] = [&widened(&seen), whole.points()].map(|points| {
            loftsman::Outline::polyline(points.iter().copied(), true).to_bez_path(1.0)
        });
        let distance = |path: &BezPath, point| {
            let nearest = path
                .segments()
                .map(|line| kurbo::ParamCurveNearest::nearest(&line, point, 1e-9));
            nearest
                .fold(f64::INFINITY, |least, nearest| {
                    least.min(nearest.distance_sq)
                })
                .sqrt()
        };
        for _ in 0..10 {
            let probe = Point::new(200.0 * rng.f64(), 100.0 * rng.f64());
            assert!(seen.winding(probe) == whole.winding(probe) || distance(&seen, probe) <= 0.5);
            let on_curve =
                transform * truth((t + (rng.f64() - 0.5) * 200.0 / zoom).clamp(0.0, 1.0));
            assert!(!viewport.contains(on_curve) || distance(&seen, on_curve) <= 0.25);
        }
    }
}

/// An outline of one arc of any shape, and its points by a formula of the test's own.
fn random_arc(rng: &mut Rng) -> (Outline, impl Fn(f64) -> Point + use<>) {
    let radii = Vec2::new(0.5, [0.5, rng.f64(), 1e-4][rng.usize(..3)]);
    let [start, sweep, turn] = [(); 3].map(|()| 12.0 * rng.f64() - 6.0);
    let arc = EllipticalArc::from(kurbo::Arc::new((0.1, 0.2), radii, start, sweep, turn));
    let place = Affine::translate((0.1, 0.2))
        * Affine::rotate(turn)
        * Affine::scale_non_uniform(radii.x, radii.y);
    let truth = move |t: f64| place * Vec2::from_angle(start + t * sweep).to_point();
    (Segment::Arc(arc).into(), truth)
}

#[test]
fn an_outline_s_arcs_keep_the_tolerance_after_the_transform_and_the_rounding_to_f32() {
    let mut rng = Rng::with_seed(3);
    for round in 0..150 {
        let shift = Vec2::new(rng.f64(), -rng.f64()) * [0.0, 3e5][round % 2];
        let stretch = Affine::scale_non_uniform(600.0 * rng.f64() - 300.0, 30.0);
        let transform = Affine::translate(shift) * Affine::skew(rng.f64(), 0.0) * stretch;
        let ((outline, truth), mut lines) = (random_arc(&mut rng), Polylines::new_f32());
        let mut flattener = Flattener::new(0.25).unwrap().with_mode(MODES[round % 3]);
        flattener
            .flatten_transformed(&outline, transform, &mut lines)
            .unwrap();
        let error = oracle::distance(|t| transform * truth(t), &widened(&lines));
        assert!(
            error <= 0.25,
            "{outline} under {transform:?} strays {error}"
        );
    }
}

#[test]
fn a_viewport_keeps_the_fill_and_the_bound_of_arcs_at_any_zoom() {
    let (mut rng, viewport) = (Rng::with_seed(4), Rect::new(0.0, 0.0, 200.0, 100.0));
    let disc = Outline::from_svg("M1 0A1 1 0 1 1 0 -1A1 1 0 0 1 1 0Z").unwrap();
    for round in 0..120 {
        let zoom = 10_f64.powi(1 + round % 10);
        let center = viewport.center() + Vec2::from_angle(7.0 * rng.f64()) * zoom;
        let transform = Affine::scale(zoom).then_translate(center.to_vec2());
        let mut flattener = Flattener::new(0.25)
            .unwrap()
            .with_mode(MODES[round as usize % 3]);
        let mut lines = Polylines::new_f32();
        flattener
            .flatten_visible(&disc, transform, viewport, &mut lines)
            .unwrap();
        assert!(
            lines.line_count() < 200,
            "{} lines at {zoom}",
            lines.line_count()
        );
        let polygon = [widened(&lines)];
        for _ in 0..200 {
            // Each probe is a little more than the tolerance inside or outside the circle.
            let near = viewport.center() + Vec2::from_angle(7.0 * rng.f64()) * (110.0 * rng.f64());
            for (depth, winding) in [(0.2501, 1), (-0.2501, 0)] {
                let probe = center + (near - center).normalize() * (zoom - depth);
                let got = crate::support::areas::winding(&polygon, probe);
                assert!(
                    got == winding || !viewport.contains(probe),
                    "{probe} at {zoom}"
                );
            }
        }
    }
}

#[test]
fn an_outline_without_arcs_gets_the_vertices_of_kurbo_s_path() {
    let path = BezPath::from_svg(&"M0 0C1 2 3 2 4 0Q5 -3 9 1C7 7 0 9 1 4L0 3Z".repeat(40)).unwrap();
    let (transform, viewport) = (Affine::scale(90.0), Rect::new(0.0, 0.0, 400.0, 200.0));
    for mode in MODES {
        let mut flattener = Flattener::new(0.25).unwrap().with_mode(mode);
        let [mut own, mut kurbo_s] = [(); 2].map(|()| Polylines::new());
        flattener
            .flatten_visible(&Outline::from(&path), transform, viewport, &mut own)
            .unwrap();
        flattener
            .flatten_visible(&path, transform, viewport, &mut kurbo_s)
            .unwrap();
        assert_eq!(own, kurbo_s);
        // The type of the elements is still inferred from the call.
        flattener
            .flatten_transformed([], transform, &mut own)
            .unwrap();
    }
}

#[test]
fn an_arc_that_is_out_of_range_is_refused() {
    let (mut flattener, mut lines) = (Flattener::new(0.25).unwrap(), Polylines::new_f32());
    let viewport = Rect::new(0.0, 0.0, 9.0, 9.0);
    for (radius, scale) in [
        (1.0, 1e20),
        (1e20, 1.0),
        (1e300, 1e300),
        (f64::NAN, 1.0),
        (1.0, f64::NAN),
    ] {
        let circle = Outline::from(Segment::Arc(EllipticalArc::circle((-radius, 0.0), radius)));
        let transform = Affine::scale(scale);
        assert!(
            flattener
                .flatten_transformed(&circle, transform, &mut lines)
                .is_err()
        );
        assert!(
            flattener
                .flatten_visible(&circle, transform, viewport, &mut lines)
                .is_err()
        );
    }
    assert!(lines.is_empty());
}

#[test]
#[cfg(all(feature = "tiny-skia", feature = "lyon"))]
fn paths_of_tiny_skia_and_lyon_come_back_as_they_went_in() {
    let polygons = BezPath::from_svg("M0 0L9 0L9 9ZM20 0L30 5").unwrap();
    let (mut flattener, mut lines) = (Flattener::new(0.25).unwrap(), Polylines::new_f32());
    flattener
        .flatten_transformed(&polygons, Affine::IDENTITY, &mut lines)
        .unwrap();
    assert_eq!(
        BezPath::from_iter(loftsman::tiny_skia_elements(&lines.to_tiny_skia().unwrap())),
        polygons
    );
    assert_eq!(
        BezPath::from_iter(loftsman::lyon_elements(lines.lyon_events())),
        polygons
    );
}
