//! Strokes for a renderer: under a transform, in a viewport and in `f32`.

use fastrand::Rng;
use kurbo::{Affine, Cap, Join, Point, Rect, Stroke, Vec2};
use loftsman::{AreaError, Corners, Flattener, Outline, Polylines};

use crate::support::areas::*;

const TOLERANCE: f64 = 0.25;
const VIEWPORT: Rect = Rect::new(0.0, 0.0, 300.0, 200.0);

fn flattener() -> Flattener {
    Flattener::new(TOLERANCE).unwrap()
}

fn widened(lines: &Polylines<[f32; 2]>) -> Vec<Polygon> {
    let point = |&[x, y]: &[f32; 2]| Point::new(x.into(), y.into());
    lines
        .iter()
        .map(|line| line.points().iter().map(point).collect())
        .collect()
}

fn visible(path: &Outline, style: &Stroke, transform: Affine) -> Vec<Polygon> {
    let mut lines = Polylines::new_f32();
    flattener()
        .flatten_stroke_visible(path, style, transform, VIEWPORT, &mut lines)
        .unwrap();
    widened(&lines)
}

fn in_viewport(spans: &Spans) -> Spans {
    let outside = vec![[f64::MIN, VIEWPORT.x0], [VIEWPORT.x1, f64::MAX]];
    without(spans, &outside)
}

fn scan_lines() -> impl Iterator<Item = f64> {
    (0..25).map(|row| 0.0137 + 8.33 * f64::from(row))
}

fn non_zero(polygons: &[Polygon], y: f64) -> Spans {
    filled(polygons, y, |winding| winding != 0)
}

#[test]
fn a_round_stroke_keeps_its_bound_in_the_viewport_at_any_zoom() {
    for seed in seeds(120) {
        let mut random = Rng::with_seed(seed);
        let path = shape(&mut random, seed % 2 == 0);
        let zoom = [5.0, 40.0, 1e3, 3e4][random.usize(..4)];
        let radius = [2.0 / zoom, 30.0 / zoom, 0.5, 3.0][random.usize(..4)];
        let scale = Vec2::new(zoom, zoom * [1.0, -1.0, 0.2, 4.0][random.usize(..4)]);
        let tolerance = TOLERANCE / scale.x.max(scale.y.abs());
        // The oracle works after the rotation, where scan lines are still level.
        let turn = Affine::rotate(7.0 * random.f64());
        let middle = polylines(&(turn * &path), tolerance / 100.0);
        // Look at the edge of the stroke, at one of its joins, or at the path.
        let at = random.usize(1..middle[0].len());
        let tangent = middle[0][at] - middle[0][at - 1];
        let focus = match random.u8(..4) {
            0 => middle[0][0] + Vec2::from_angle(7.0 * random.f64()) * radius,
            1 => middle[0][at],
            _ => middle[0][at] + Vec2::from_angle(tangent.angle()).turn_90() * radius,
        };
        let center = VIEWPORT.center();
        let transform = Affine::translate(center.to_vec2())
            * Affine::scale_non_uniform(scale.x, scale.y)
            * Affine::translate(-focus.to_vec2())
            * turn;
        let style = Stroke::new(2.0 * radius);
        let mut results = vec![visible(&path, &style, transform)];
        if zoom < 100.0 {
            let mut lines = Polylines::new_f32();
            flattener()
                .flatten_stroke_transformed(&path, &style, transform, &mut lines)
                .unwrap();
            results.push(widened(&lines));
        }
        for y in scan_lines() {
            let [least, most] = [-1.02, 1.02].map(|by| {
                let height = focus.y + (y - center.y) / scale.y;
                let spans = within(&middle, height, radius + by * tolerance).into_iter();
                let place = |x: f64| center.x + (x - focus.x) * scale.x;
                in_viewport(&spans.map(|span| span.map(place)).collect())
            });
            for result in &results {
                let got = in_viewport(&non_zero(result, y));
                let wrong = either(&without(&least, &got), &without(&got, &most));
                assert!(wrong.is_empty(), "seed {seed}: {wrong:?} at {y}");
            }
        }
    }
}

#[test]
fn a_viewport_moves_no_dash_and_loses_no_cap_or_miter() {
    for seed in seeds(200) {
        let mut random = Rng::with_seed(seed);
        let mut point = || Point::new(3000.0 * random.f64() - 1400.0, 900.0 * random.f64() - 350.0);
        let path = Outline::polyline([(); 7].map(|()| point()), seed % 2 == 0);
        let lengths = Vec::from_iter((0..random.usize(1..5)).map(|_| 1.0 + 60.0 * random.f64()));
        // The sides of lines are exact, so both results must be the same.
        let style = Stroke::new(1.0 + 80.0 * random.f64())
            .with_caps([Cap::Butt, Cap::Square][random.usize(..2)])
            .with_join(Join::Miter)
            .with_miter_limit(10.0)
            .with_dashes(
                100.0 * random.f64(),
                &lengths[..random.usize(..=lengths.len())],
            );
        let whole = polygons(&path.stroke(&style, TOLERANCE).unwrap(), TOLERANCE);
        let part = visible(&path, &style, Affine::IDENTITY);
        for y in scan_lines() {
            let [whole, part] = [&whole, &part].map(|result| in_viewport(&non_zero(result, y)));
            let wrong = either(&without(&whole, &part), &without(&part, &whole));
            assert!(
                wrong.iter().all(|span| span[1] - span[0] < 0.05),
                "seed {seed}: {wrong:?} at {y}"
            );
        }
    }
}

#[test]
fn hidden_dashes_are_skipped_and_count_towards_no_limit() {
    let style = Stroke::new(1.0)
        .with_caps(Cap::Butt)
        .with_dashes(0.0, [0.5, 0.5]);
    for data in ["M-1e7 50H1e7", "M-1e7 1e5Q0 -99900 1e7 1e5"] {
        let path = outline(data);
        assert!(matches!(
            path.stroke(&style, TOLERANCE),
            Err(AreaError::TooIntricate { .. })
        ));
        let dashes = visible(&path, &style, Affine::IDENTITY);
        assert!((300..=303).contains(&dashes.len()), "{}", dashes.len());
        let ink: f64 = in_viewport(&non_zero(&dashes, 50.1))
            .iter()
            .map(|span| span[1] - span[0])
            .sum();
        assert!((ink - 150.0).abs() < 0.01, "{ink}");
    }
}

#[test]
fn a_deep_zoom_gives_few_vertices() {
    let path = outline("M0 0C0 1 1 1 1 0");
    let style = Stroke::new(1.0);
    // The top of the stroke, its round cap, and its inside.
    for focus in [(0.5, 1.25), (0.0, -0.5), (0.5, 0.75)] {
        let transform = Affine::translate((150.0, 100.0))
            * Affine::scale(1e7)
            * Affine::translate(-Vec2::from(focus));
        let result = visible(&path, &style, transform);
        assert!((4..20).contains(&result.concat().len()), "{result:?}");
    }
}

#[test]
fn corners_apply_under_a_transform() {
    let mut lines = Polylines::new();
    let style = (&Stroke::new(2.0), Corners::miter_clip(20.0));
    let path = outline("M0 -1L20 0L0 1");
    flattener()
        .flatten_stroke_transformed(&path, style, Affine::scale(3.0), &mut lines)
        .unwrap();
    assert!((lines.bounds().unwrap().x1 - 120.0).abs() < 1e-9);
}

#[test]
fn what_cannot_be_bounded_is_refused_and_leaves_the_lines_as_they_were() {
    let path = outline("M0 0H1M0 0H1e6");
    let style = Stroke::new(1.0);
    let mut lines = Polylines::new_f32();
    let mut transformed =
        |transform| flattener().flatten_stroke_transformed(&path, &style, transform, &mut lines);
    for transform in [
        Affine::IDENTITY,
        Affine::scale(1e30),
        Affine::translate((1e15, 0.0)),
    ] {
        assert!(matches!(
            transformed(transform),
            Err(AreaError::ToleranceTooFine { tolerance: TOLERANCE, finest, .. }) if finest > TOLERANCE
        ));
    }
    for scale in [f64::NAN, f64::INFINITY] {
        assert_eq!(transformed(Affine::scale(scale)), Err(AreaError::NotFinite));
    }
    let broken = Rect::new(0.0, 0.0, f64::NAN, 1.0);
    assert!(matches!(
        flattener().flatten_stroke_visible(&path, &style, Affine::IDENTITY, broken, &mut lines),
        Err(AreaError::OutOfRange { .. })
    ));
    assert!(lines.is_empty());
    // A transform that collapses the plane gives no ink, and no error.
    for transform in [Affine::scale(0.0), Affine::scale_non_uniform(1.0, 0.0)] {
        let result = visible(&path, &style, transform);
        assert!(result.concat().iter().all(|point| point.y == 0.0));
    }
}

#[test]
fn warm_buffers_need_no_allocation() {
    let path = outline("M0 0C4 4 0 4 4 0Q9 9 2 7L0 3ZM5 5C6 6 4 6 5 5");
    let style = Stroke::new(1.0).with_dashes(0.5, [2.0, 1.0]);
    let mut flattener = flattener();
    let mut lines = Polylines::new_f32();
    let mut run = || {
        lines.clear();
        flattener
            .flatten_stroke_visible(&path, &style, Affine::scale(40.0), VIEWPORT, &mut lines)
            .unwrap();
    };
    run();
    run();
    assert_eq!(allocation_counter::measure(run).count_total, 0);
}

#[test]
fn lyon_takes_a_stroke_as_closed_polygons() {
    let mut lines = Polylines::new_f32();
    let style = Stroke::new(2.0).with_join(Join::Miter);
    flattener()
        .flatten_stroke_transformed(
            &outline("M0 0H9V9H0Z"),
            &style,
            Affine::IDENTITY,
            &mut lines,
        )
        .unwrap();
    let ends = lines
        .lyon_events()
        .filter(|event| matches!(event, lyon_path::Event::End { close: true, .. }));
    assert_eq!(ends.count(), 2);
}
