//! What a renderer needs: transforms, `f32`, viewports, and the paths of other crates.

pub use crate::support::oracle;
use fastrand::Rng;
use kurbo::{Affine, BezPath, PathEl, Point, Rect, Shape, Vec2};
use loftsman::{FlattenError, Flattener, Mode, Polylines};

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
