//! Outlines from kurbo's shapes, and under kurbo's names, against kurbo itself.

use kurbo::{
    Arc, BezPath, Circle, CircleSegment, CubicBez, Ellipse, Line, PathEl, Point, QuadBez, Rect,
    RoundedRect, Shape, Triangle,
};
use loftsman::{Outline, Segment};

fn arc_count(outline: &Outline) -> usize {
    let is_arc = |segment: &Segment| matches!(segment, Segment::Arc(_));
    outline.segments().filter(is_arc).count()
}

/// Checks both conversions against kurbo's own path. `arcs` has the number of exact arcs from each.
#[track_caller]
fn check(shape: impl Shape + Into<Outline> + Copy, arcs: [usize; 2]) {
    let path = shape.to_path(1e-10);
    for (outline, arcs) in [shape.into(), Outline::from_shape(&shape, 1e-10)]
        .iter()
        .zip(arcs)
    {
        assert_eq!(arc_count(outline), arcs, "{outline}");
        assert!(
            (outline.perimeter(1e-9) - path.perimeter(1e-9)).abs() < 1e-7,
            "{outline}"
        );
        assert!(
            (outline.area() - Outline::from(&path).area()).abs() < 1e-7,
            "{outline}"
        );
        let [own, theirs] = [
            outline.elements()[0].end_point(),
            path.elements()[0].end_point(),
        ];
        assert!(own.unwrap().distance(theirs.unwrap()) < 1e-12, "{outline}");
        for point in path.iter().filter_map(|element| element.end_point()) {
            assert!(
                outline.nearest(point).distance < 1e-9,
                "{point} is off {outline}"
            );
        }
    }
}

#[test]
fn each_of_kurbo_s_shapes_keeps_its_place_direction_and_arcs() {
    check(Circle::new((1.0, 2.0), 3.0), [1, 1]);
    check(Ellipse::new((1.0, 2.0), (3.0, 5.0), 0.4), [1, 0]);
    check(Arc::new((1.0, 2.0), (3.0, 5.0), 1.0, -4.0, 0.4), [1, 0]);
    check(CircleSegment::new((1.0, 2.0), 5.0, 2.0, 1.0, 4.0), [2, 0]);
    check(CircleSegment::new((1.0, 2.0), 5.0, 0.0, 1.0, -2.0), [1, 0]);
    check(
        RoundedRect::new(1.0, 2.0, 9.0, 8.0, (1.0, 2.0, 3.0, 0.5)),
        [4, 4],
    );
    check(
        RoundedRect::new(1.0, 2.0, 9.0, 8.0, (0.0, 9.0, 9.0, 0.0)),
        [2, 2],
    );
    check(Rect::new(1.0, 2.0, 9.0, 8.0), [0, 0]);
    check(Triangle::new((0.0, 0.0), (4.0, 1.0), (1.0, 3.0)), [0, 0]);
    check(Line::new((0.0, 0.0), (4.0, 1.0)), [0, 0]);
    check(QuadBez::new((0.0, 0.0), (4.0, 1.0), (1.0, 3.0)), [0, 0]);
    check(
        CubicBez::new((0.0, 0.0), (4.0, 1.0), (1.0, 3.0), (5.0, 5.0)),
        [0, 0],
    );
}

#[test]
fn kurbo_s_names_give_kurbo_s_answers() {
    for data in [
        "",
        "M1 1L5 1Q6 6 1 4L1 1ZM7 7C9 7 9 9 8 9L7 7Z",
        "M0 0L4 0L4 4L0 0ZM9 9L8 7",
    ] {
        let path = BezPath::from_svg(data).unwrap();
        let mut outline = Outline::with_capacity(9);
        path.iter().for_each(|element| outline.push(element));
        assert_eq!(outline.to_path(0.1), path);
        assert_eq!(outline.to_svg().parse(), Ok(outline.clone()));
        assert_eq!(outline.current_position(), path.current_position());
        assert_eq!(outline.control_box(), path.control_box());
        assert_eq!(outline.bounding_box().round(), path.bounding_box().round());
        assert_eq!(
            outline.reverse_subpaths().to_path(0.1),
            path.reverse_subpaths()
        );
        for point in [Point::new(3.0, 2.0), Point::new(0.0, 3.0)] {
            assert_eq!(Shape::winding(&outline, point), path.winding(point));
        }
        assert!(outline.is_finite());
        outline.push(PathEl::LineTo(Point::new(f64::NAN, 0.0)));
        assert!(!outline.is_finite());
    }
}
