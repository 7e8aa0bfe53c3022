//! The curves of a path are worked out together, and one curve alone by other code. Both give the
//! very same vertices, so what `flatten_bound` shows for one curve holds in a path.

use fastrand::Rng;
use kurbo::{Affine, BezPath, PathEl, Point, Rect};
use loftsman::{FlattenError, Flattener, Mode, Outline, Polylines};

use crate::support::curves::{awkward_points, every_level, power_of_ten};

const MODES: [Mode; 3] = [Mode::Tight, Mode::Fast, Mode::Fewest];

/// Elements of every kind in any order, for a tolerance of one. A few lie too far out to be
/// planned.
fn random_path(rng: &mut Rng, length: usize) -> BezPath {
    let mut path = BezPath::new();
    path.move_to(Point::ZERO);
    let mut pen = Point::ZERO;
    while path.elements().len() < length {
        let size = if rng.u8(..100) == 0 {
            3e6
        } else {
            power_of_ten(rng, -0.5, 3.5)
        };
        let points = awkward_points(rng);
        let [_, a, b, c] = points.map(|point| pen + (point - points[0]) * size);
        match rng.u8(..12) {
            0 => path.move_to(Point::new(rng.f64(), rng.f64())),
            1 => path.close_path(),
            2 | 3 => path.line_to(c),
            4..=6 => path.quad_to(a, c),
            _ => path.curve_to(a, b, c),
        }
        pen = path.current_position().unwrap_or_default();
    }
    path
}

/// The polylines of `path`, put together from calls of `alone` for a move and one more element.
fn piece_by_piece(path: &BezPath, mut alone: impl FnMut([PathEl; 2], &mut Polylines)) -> Polylines {
    let mut whole = Polylines::new();
    let mut polyline = Vec::new();
    let mut start = Point::ZERO;
    let mut pen = start;
    let mut is_open = false;
    for &element in path.elements() {
        let drawn = match element {
            PathEl::MoveTo(point) => {
                start = point;
                None
            }
            PathEl::ClosePath => {
                (is_open && (pen != start || polyline.is_empty())).then_some(PathEl::LineTo(start))
            }
            _ => Some(element),
        };
        if let Some(drawn) = drawn {
            let mut piece = Polylines::new();
            alone([PathEl::MoveTo(pen), drawn], &mut piece);
            polyline.extend(&piece.points()[usize::from(!polyline.is_empty())..]);
        }
        if matches!(element, PathEl::MoveTo(_) | PathEl::ClosePath) {
            whole.push(polyline.drain(..));
        }
        is_open = element != PathEl::ClosePath;
        pen = element.end_point().unwrap_or(start);
    }
    whole.push(polyline);
    whole
}

fn for_paths_and_flatteners(mut check: impl FnMut(&BezPath, &mut Flattener)) {
    let mut rng = Rng::with_seed(7);
    let lengths = [3, 4, 9, 40, 127, 128, 129, 256, 700];
    let paths = lengths.map(|length| random_path(&mut rng, length));
    for mut flattener in MODES.into_iter().flat_map(|mode| every_level(1.0, mode)) {
        paths.iter().for_each(|path| check(path, &mut flattener));
    }
}

#[test]
fn a_path_has_the_vertices_of_its_segments() {
    for_paths_and_flatteners(|path, flattener| {
        let mut expected = Polylines::new();
        expected.push([Point::ZERO, Point::new(1.0, 2.0)]);
        let [mut of_path, mut of_outline, mut of_unknown_length] =
            [(); 3].map(|()| expected.clone());
        expected.extend_from(&piece_by_piece(path, |piece, lines| {
            flattener.flatten(piece, lines).unwrap()
        }));
        flattener.flatten(path, &mut of_path).unwrap();
        flattener
            .flatten(&Outline::from(path), &mut of_outline)
            .unwrap();
        let mut elements = path.iter();
        flattener
            .flatten(
                std::iter::from_fn(|| elements.next()),
                &mut of_unknown_length,
            )
            .unwrap();
        for lines in [of_path, of_outline, of_unknown_length] {
            assert!(
                lines == expected,
                "{:?}, {} elements",
                flattener.mode(),
                path.elements().len()
            );
        }
    });
}

#[test]
fn so_has_a_path_in_a_viewport() {
    let transform = Affine::translate((300.0, 200.0)) * Affine::rotate(0.4) * Affine::scale(0.7);
    let viewport = Rect::new(-500.0, -500.0, 900.0, 700.0);
    for_paths_and_flatteners(|path, flattener| {
        let expected = piece_by_piece(path, |piece, lines| {
            flattener
                .flatten_visible(piece, transform, viewport, lines)
                .unwrap()
        });
        let mut lines = Polylines::new();
        flattener
            .flatten_visible(path, transform, viewport, &mut lines)
            .unwrap();
        assert!(
            lines == expected,
            "{:?}, {} elements",
            flattener.mode(),
            path.elements().len()
        );
    });
}

#[test]
fn a_fault_anywhere_names_its_element_and_leaves_the_lines_as_they_were() {
    let sound = random_path(&mut Rng::with_seed(8), 300);
    let nowhere = Point::new(f64::NAN, 0.0);
    let faults = [
        PathEl::MoveTo(nowhere),
        PathEl::LineTo(nowhere),
        PathEl::QuadTo(nowhere, Point::ZERO),
        PathEl::CurveTo(Point::ZERO, nowhere, Point::ZERO),
    ];
    for mut flattener in MODES.into_iter().flat_map(|mode| every_level(1.0, mode)) {
        let mut before = Polylines::new();
        flattener.flatten(&sound, &mut before).unwrap();
        for (element, fault) in [1, 127, 128, 299].into_iter().zip(faults) {
            let mut elements = sound.elements().to_vec();
            elements[element] = fault;
            let mut lines = before.clone();
            let error = flattener.flatten(elements, &mut lines).unwrap_err();
            assert!(
                matches!(error, FlattenError::NotFinite { element: named, .. } if named == element)
            );
            assert!(lines == before);
        }
        let mut again = Polylines::new();
        flattener.flatten(&sound, &mut again).unwrap();
        assert!(again == before, "a refusal left something in the flattener");
    }
}
