//! Subpaths, callbacks and errors of flattening.

use kurbo::{BezPath, PathEl, Point, Vec2};
use loftsman::{EllipticalArc, FlattenError, Flattener, Outline, Polylines};

fn flatten(
    path: impl IntoIterator<Item = PathEl>,
    tolerance: f64,
) -> Result<Polylines, FlattenError> {
    let mut lines = Polylines::new();
    Flattener::new(tolerance)?
        .flatten(path, &mut lines)
        .map(|()| lines)
}

fn path(data: &str) -> BezPath {
    BezPath::from_svg(data).unwrap()
}

fn xs(path: impl IntoIterator<Item = PathEl>) -> Vec<Vec<f64>> {
    flatten(path, 0.1)
        .unwrap()
        .iter()
        .map(|line| line.points().iter().map(|point| point.x).collect())
        .collect()
}

#[test]
fn each_subpath_gives_one_polyline() {
    assert_eq!(
        xs(path("M1 0L2 0M9 9M3 0L4 0L5 1ZM9 9")),
        [vec![1.0, 2.0], vec![3.0, 4.0, 5.0, 3.0]]
    );
    assert_eq!(xs(path("M1 0L2 0L1 0Z")), [[1.0, 2.0, 1.0]]);
}

#[test]
fn a_subpath_of_no_length_is_a_dot() {
    assert_eq!(
        xs(path("M1 0ZM2 0L2 0M3 0C3 0 3 0 3 0Z")),
        [[1.0, 1.0], [2.0, 2.0], [3.0, 3.0]]
    );
}

#[test]
fn missing_moves_are_implied_as_in_an_outline() {
    let line = |x: f64| PathEl::LineTo(Point::new(x, 0.0));
    let elements = [
        PathEl::ClosePath,
        line(1.0),
        line(2.0),
        PathEl::ClosePath,
        PathEl::ClosePath,
        line(3.0),
    ];
    assert_eq!(xs(elements), [vec![1.0, 1.0, 2.0, 1.0], vec![1.0, 3.0]]);
    assert_eq!(
        xs(Outline::from_iter(elements).to_bez_path(0.1)),
        xs(elements)
    );
}

#[test]
fn every_entry_point_gives_the_same_vertices() {
    let path = path("M0 0C0 40 60 40 60 0Q30 -30 10 0ZM5 5L6 6");
    let expected = flatten(&path, 0.1).unwrap();
    let mut polygon = BezPath::new();
    loftsman::flatten(&path, 0.1, |element| polygon.push(element)).unwrap();
    assert_eq!(flatten(&polygon, 1e3).unwrap(), expected);
    let mut lines = Polylines::new();
    Flattener::new(0.1)
        .unwrap()
        .flatten_outline(&Outline::from(&path), &mut lines)
        .unwrap();
    assert_eq!(lines, expected);
}

#[test]
fn a_circle_closes_exactly() {
    let mut outline = Outline::new();
    outline.arc_to(EllipticalArc::ellipse(
        Point::new(0.1, 0.7),
        Vec2::new(10.0, 10.0),
    ));
    outline.close();
    let mut lines = Polylines::new();
    Flattener::new(0.1)
        .unwrap()
        .flatten_outline(&outline, &mut lines)
        .unwrap();
    assert_eq!(lines.line_count(), 23); // π / acos(0.99) = 22.2
    assert!(lines.get(0).unwrap().is_closed());
}

#[test]
fn a_tolerance_must_be_positive_and_finite() {
    for tolerance in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert!(matches!(
            Flattener::new(tolerance),
            Err(FlattenError::InvalidTolerance { .. })
        ));
    }
}

#[test]
fn too_fine_a_tolerance_names_one_that_works_for_the_whole_path() {
    let path = path("M1e12 0q1 1 2 0M1e15 0q1 1 2 0M1e13 0q1 1 2 0");
    for tolerance in [1e-3, 5e-324] {
        let error = flatten(&path, tolerance).unwrap_err();
        let FlattenError::ToleranceTooFine { finest, .. } = error else {
            panic!("{error:?}")
        };
        assert!(flatten(&path, finest).is_ok() && flatten(&path, finest * 0.99).is_err());
        let message = error.to_string();
        assert!(message.contains("tolerance"));
        assert!(flatten(&path, message.rsplit(' ').next().unwrap().parse().unwrap()).is_ok());
    }
}

#[test]
fn a_coordinate_that_is_not_finite_is_named_and_leaves_the_lines_alone() {
    let good = path("M0 0L1 1M2 2Q3 9 4 2");
    let before = flatten(&good, 0.1).unwrap();
    for value in [f64::NAN, f64::NEG_INFINITY, f64::MAX] {
        let (bad, fine) = (Point::new(0.0, value), Point::ZERO);
        for element in [
            PathEl::MoveTo(bad),
            PathEl::LineTo(bad),
            PathEl::QuadTo(bad, fine),
            PathEl::CurveTo(fine, bad, fine),
        ] {
            let mut lines = before.clone();
            let result = Flattener::new(0.1)
                .unwrap()
                .flatten(good.iter().chain([element]), &mut lines);
            assert!(
                matches!(result, Err(FlattenError::NotFinite { element: 4, .. })),
                "{result:?}"
            );
            assert_eq!(lines, before);
        }
        let arc = EllipticalArc::ellipse(fine, Vec2::new(1.0, value));
        let result = Flattener::new(0.1)
            .unwrap()
            .flatten_segment(arc, |_, _| panic!("a vertex"));
        assert!(matches!(result, Err(FlattenError::NotFinite { .. })));
    }
}

#[test]
fn the_ends_of_the_range_of_f64_scale_like_any_other() {
    let count = |scale: f64, tolerance: f64| {
        let mut outline = Outline::from(&path("M-1 -1C1 -1 -1 1 1 0.5"));
        outline.arc_to(EllipticalArc::ellipse(Point::ZERO, Vec2::new(1.0, 0.3)));
        let (outline, mut lines) = (kurbo::Affine::scale(scale) * outline, Polylines::new());
        Flattener::new(tolerance)
            .unwrap()
            .flatten_outline(&outline, &mut lines)
            .unwrap();
        lines.line_count()
    };
    assert_eq!(count(1e299, 1e297), count(1.0, 0.01));
    assert_eq!(count(1e-280, 1e-282), count(1.0, 0.01));
    assert_eq!(count(1e-320, f64::MAX), 3);
}
