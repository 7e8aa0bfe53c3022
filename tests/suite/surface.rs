//! Patches and meshes.

use std::collections::HashMap;

use loftsman::*;

fn patches(file: &str) -> Vec<BezierPatch> {
    input::parse_patches(
        &std::fs::read_to_string(format!("{}/{file}", env!("CARGO_MANIFEST_DIR"))).unwrap(),
    )
    .unwrap()
}

fn bumpy_net(rows: u32, columns: u32) -> Vec<Vec<Point3>> {
    let mut rng = fastrand::Rng::with_seed(1);
    (0..rows)
        .map(|u| {
            (0..columns)
                .map(|v| Point3::new(u.into(), v.into(), rng.f64()))
                .collect()
        })
        .collect()
}

/// A patch's point, by the sum of Bernstein's polynomials.
fn truth(patch: &BezierPatch, u: f64, v: f64) -> Point3 {
    let weight = |degree: usize, k: usize, t: f64| {
        (0..k)
            .map(|i| (degree - i) as f64 / (i + 1) as f64)
            .product::<f64>()
            * t.powi(k as i32)
            * (1.0 - t).powi((degree - k) as i32)
    };
    let ([m, n], origin) = (patch.degrees(), Point3::new(0.0, 0.0, 0.0));
    (0..=m)
        .flat_map(|i| (0..=n).map(move |j| (i, j)))
        .fold(origin, |sum, (i, j)| {
            sum + (patch.rows()[i][j] - origin) * (weight(m, i, u) * weight(n, j, v))
        })
}

/// The distance from a point to a triangle, by projecting on its plane and on its sides.
fn distance(point: Point3, [a, b, c]: [Point3; 3]) -> f64 {
    let (e, f, p) = (b - a, c - a, point - a);
    let determinant = e.dot(e) * f.dot(f) - e.dot(f).powi(2);
    let (s, t) = (
        (p.dot(e) * f.dot(f) - p.dot(f) * e.dot(f)) / determinant,
        (p.dot(f) * e.dot(e) - p.dot(e) * e.dot(f)) / determinant,
    );
    let inside = (s >= 0.0 && t >= 0.0 && s + t <= 1.0).then(|| (p - e * s - f * t).length());
    let side = |(from, to): (Point3, Point3)| {
        point.distance(
            from + (to - from)
                * ((point - from).dot(to - from) / (to - from).dot(to - from)).clamp(0.0, 1.0),
        )
    };
    [(a, b), (b, c), (c, a)]
        .map(side)
        .into_iter()
        .chain(inside)
        .fold(f64::INFINITY, f64::min)
}

/// Checks the distance at random points of the surface, and that only the surface's own rims are
/// open.
fn check_mesh(patches: &[BezierPatch], tolerance: f64, samples: usize) -> Mesh {
    let mesh = Mesh::new(patches, tolerance).unwrap();
    let triangles: Vec<_> = mesh
        .triangles
        .iter()
        .map(|triangle| triangle.vertices.map(|index| mesh.vertices[index]))
        .collect();
    let reach = triangles
        .iter()
        .flat_map(|[a, b, c]| [a.distance(*b), a.distance(*c)])
        .fold(0.0, f64::max)
        + tolerance;
    let mut rng = fastrand::Rng::with_seed(2);
    for _ in 0..samples {
        let point = truth(&patches[rng.usize(..patches.len())], rng.f64(), rng.f64());
        let mut near = triangles.iter().filter(|[a, ..]| {
            (a.z - point.z).abs() <= reach
                && (a.x - point.x).abs() <= reach
                && (a.y - point.y).abs() <= reach
        });
        assert!(
            near.any(|&triangle| distance(point, triangle) <= tolerance),
            "{point:?} is far from the mesh"
        );
    }
    let mut uses = HashMap::new();
    for [a, b, c] in mesh.triangles.iter().map(|triangle| triangle.vertices) {
        [(a, b), (b, c), (c, a)]
            .into_iter()
            .for_each(|(from, to)| *uses.entry((from.min(to), from.max(to))).or_insert(0) += 1);
    }
    let borders: Vec<_> = patches
        .iter()
        .flat_map(|patch| {
            [Direction::U, Direction::V]
                .into_iter()
                .flat_map(|fixed| [0.0, 1.0].map(|at| patch.iso_curve(fixed, at)))
        })
        .collect();
    let is_rim = |border: &&Bezier<Point3>| {
        borders
            .iter()
            .filter(|other| other.eval(0.5).distance(border.eval(0.5)) < 1e-9)
            .count()
            == 1
    };
    let rims: Vec<_> = borders.iter().filter(is_rim).collect();
    for (&(a, b), _) in uses.iter().filter(|&(_, &count)| count != 2) {
        assert!(
            rims.iter().any(|rim| [a, b]
                .iter()
                .all(|&end| rim.nearest(mesh.vertices[end]).distance < 1e-9)),
            "a crack at {:?}",
            mesh.vertices[a]
        );
    }
    mesh
}

#[test]
fn patches_keep_their_shape_when_split_or_converted() {
    let patch = BezierPatch::new(bumpy_net(3, 6)).unwrap();
    assert!(
        patch
            .split(Direction::U, 0.25)
            .1
            .eval(0.2, 0.7)
            .distance(truth(&patch, 0.4, 0.7))
            < 1e-12
    );
    assert!(
        patch
            .split(Direction::V, 0.5)
            .0
            .eval(0.2, 0.7)
            .distance(truth(&patch, 0.2, 0.35))
            < 1e-12
    );

    let spline = BSplinePatch::uniform([2, 3], &bumpy_net(5, 5)).unwrap();
    let pieces = spline.to_bezier_patches();
    assert_eq!(pieces.len(), 6);
    for (index, piece) in pieces.iter().enumerate() {
        assert!(
            truth(piece, 0.3, 0.8)
                .distance(spline.eval((index / 2) as f64 + 0.3, (index % 2) as f64 + 0.8))
                < 1e-12
        );
    }
    assert!(
        spline
            .split(Direction::V, 0.6)
            .1
            .eval(2.5, 0.9)
            .distance(spline.eval(2.5, 0.9))
            < 1e-12
    );
    let net = bumpy_net(4, 4);
    let by_matrix = BezierPatch::from_basis(
        &CubicBasis::BSPLINE,
        std::array::from_fn(|u| std::array::from_fn(|v| net[u][v])),
    )
    .unwrap();
    assert!(
        by_matrix
            .eval(0.2, 0.9)
            .distance(BSplinePatch::uniform([3, 3], &net).unwrap().eval(0.2, 0.9))
            < 1e-12
    );
}

#[test]
fn a_collapsed_edge_has_the_normal_of_its_limit() {
    let foot = &patches("fixtures/vase.bpt")[0];
    assert_eq!(foot.partials(0.0, 0.3)[1].length(), 0.0);
    assert!((foot.normal(0.0, 0.3).unwrap() - Vec3::new(0.0, 0.0, -1.0)).length() < 1e-5);
}

#[test]
fn meshes_keep_the_tolerance_and_have_no_cracks() {
    check_mesh(&patches("fixtures/vase.bpt"), 0.3, 400);
    let mut pieces = BSplinePatch::uniform([2, 3], &bumpy_net(5, 5))
        .unwrap()
        .to_bezier_patches();
    // Neighbours need not run the same way.
    pieces[2] = BezierPatch::new(
        pieces[2]
            .rows()
            .iter()
            .rev()
            .map(|row| row.iter().rev().copied().collect())
            .collect(),
    )
    .unwrap();
    check_mesh(&pieces, 0.004, 400);
    assert!(matches!(
        Mesh::new(&pieces, 1e-14),
        Err(CurveError::TooFine { .. })
    ));
}

#[test]
#[ignore = "needs ../shared/data/teapot.bpt"]
fn the_teapot_needs_fewer_triangles_than_an_even_grid() {
    assert!(
        check_mesh(&patches("../shared/data/teapot.bpt"), 0.005, 20_000)
            .triangles
            .len()
            < 20_000
    );
}
