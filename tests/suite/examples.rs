//! The examples for renderers, against the oracle for areas, and their pictures in the manual.

#[allow(dead_code, reason = "its `main` only saves the picture")]
#[path = "../../examples/distance_field.rs"]
mod distance_field;
#[allow(dead_code, reason = "its `main` only saves the picture")]
#[path = "../../examples/triangles.rs"]
mod triangles;

use kurbo::Point;

use crate::support::areas::*;
use crate::support::golden;

fn triangles_of(mesh: &triangles::Mesh) -> Vec<Polygon> {
    let vertex = |index: u32| mesh.vertices[index as usize].map(f64::from);
    let corners = |triangle: &[u32]| [0, 1, 2, 0].map(|corner| vertex(triangle[corner]));
    let polygon = |triangle| Vec::from_iter(corners(triangle).map(|[x, y]| Point::new(x, y)));
    mesh.indices.chunks(3).map(polygon).collect()
}

#[test]
fn the_triangles_cover_each_shape_once() {
    let tolerance = triangles::TOLERANCE;
    let length = |spans: &Spans| spans.iter().map(|span| span[1] - span[0]).sum::<f64>();
    let non_zero = |polygons: &[Polygon], y| filled(polygons, y, |winding| winding != 0);
    for (shape, style) in triangles::shapes().unwrap() {
        let meshes = triangles::meshes(&shape, &style)
            .unwrap()
            .each_ref()
            .map(triangles_of);
        let area = polygons(&shape, 1e-3);
        let ink = polygons(&shape.stroke(&style, 1e-3).unwrap(), 1e-3);
        let edges = [area.clone(), ink.clone()].concat();
        for y in heights(&edges, 1.0, 300) {
            let [fill, stroke] = meshes.each_ref().map(|mesh| {
                Vec::from_iter(mesh.chunks(1).flat_map(|triangle| non_zero(triangle, y)))
            });
            // A stretch that two triangles cover counts twice in the sum, and once in the union.
            let overlap = length(&fill) + length(&stroke) - length(&either(&fill, &stroke));
            assert!(overlap < 0.01, "{overlap} is covered twice at {y}");
            let excused = within(&edges, y, tolerance);
            let truths = [
                without(&non_zero(&area, y), &non_zero(&ink, y)),
                non_zero(&ink, y),
            ];
            for (got, truth) in [fill, stroke].map(union).iter().zip(&truths) {
                let wrong = without(
                    &either(&without(got, truth), &without(truth, got)),
                    &excused,
                );
                assert!(wrong.is_empty(), "{wrong:?} is wrong at {y}");
            }
        }
    }
    golden::check(
        "triangles",
        &triangles::picture().unwrap().encode_png().unwrap(),
    );
}

#[test]
fn only_the_welded_glyph_s_field_holds_the_distance_to_the_edge_of_the_ink() {
    use distance_field::{GLYPH, REACH, SIZE, field, picture, welded_field};
    let glyph = outline(GLYPH);
    let contours = polygons(&glyph, 1e-3);
    let is_ink = |point| winding(&contours, point) != 0;
    // The edge of the ink, as points at most 0.05 apart that have no ink on one side.
    let mut edge = Vec::new();
    for pair in contours.iter().flat_map(|contour| contour.windows(2)) {
        let count = (pair[0].distance(pair[1]) / 0.05).ceil();
        let across = (pair[1] - pair[0]).normalize().turn_90() * 0.005;
        let points =
            (0..count as u32).map(|step| pair[0].lerp(pair[1], (f64::from(step) + 0.5) / count));
        edge.extend(points.filter(|&point| is_ink(point + across) != is_ink(point - across)));
    }
    let fields = [welded_field(&glyph).unwrap(), field(&glyph)];
    let mut worst = [0.0_f64; 2];
    for (x, row) in (0..SIZE * SIZE).map(|index| (index % SIZE, index / SIZE)) {
        let texel = Point::new(f64::from(x) + 0.5, f64::from(SIZE - row) - 0.5);
        let squares = edge.iter().map(|point| point.distance_squared(texel));
        let distance = squares.fold(REACH * REACH, f64::min).sqrt();
        let truth = if is_ink(texel) { distance } else { -distance };
        for (worst, field) in worst.iter_mut().zip(&fields) {
            let got = (f64::from(field.pixel(x, row)[0]).clamp(0.0, 1.0) - 0.5) * 2.0 * REACH;
            *worst = worst.max((got - truth).abs());
        }
    }
    assert!(worst[0] < 0.05 && worst[1] > 3.0, "{worst:?}");
    golden::check("distance-field", &picture().unwrap().encode_png().unwrap());
}
