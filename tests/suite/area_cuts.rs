//! Paths cut by an area.

use fastrand::Rng;
use loftsman::{FillRule, Segment, Stencil};

use crate::support::areas::*;

#[test]
fn each_part_lies_on_its_side_and_none_is_lost() {
    for seed in seeds(150) {
        let mut random = Rng::with_seed(seed);
        let lattice = seed % 2 == 0;
        let [area, path] = [(); 2].map(|()| shape(&mut random, lattice));
        let stencil = Stencil::new(&area, FillRule::EvenOdd, 1e-3).unwrap();
        let edges = polygons(&area, 1e-4);
        let parts = [
            stencil.outside(&path).unwrap(),
            stencil.inside(&path).unwrap(),
        ];
        for (side, parts) in parts.iter().enumerate() {
            for point in polylines(parts, 0.01).into_iter().flatten() {
                let is_on_edge = || {
                    within(&edges, point.y, 1e-3)
                        .iter()
                        .any(|span| span[0] <= point.x && point.x <= span[1])
                };
                assert!(
                    winding(&edges, point).rem_euclid(2) == side as i32 || is_on_edge(),
                    "{point} of {path} by {area}"
                );
            }
        }
        // On a lattice some parts run along an edge, and both sides keep those.
        let surplus = parts[0].length(1e-7) + parts[1].length(1e-7) - path.length(1e-7);
        assert!(
            surplus > -1e-4 && (lattice || surplus < 1e-3),
            "{surplus}: {path} by {area}"
        );
    }
}

#[test]
fn a_cut_at_a_grazing_angle_is_in_its_true_place() {
    // The line dips 10⁻⁵ into a circle of radius 1000, so that the chord inside is 2·√(2000·10⁻⁵ −
    // 10⁻¹⁰) long.
    let disc = outline("M-1000 1000A1000 1000 0 0 1 1000 1000A1000 1000 0 0 1 -1000 1000Z");
    let inside = Stencil::new(&disc, FillRule::NonZero, 1e-3)
        .unwrap()
        .inside(&outline("M-7 0.00001H9"))
        .unwrap();
    let bounds = inside.bounds().unwrap();
    assert!(
        (bounds.x1 - 0.02_f64.sqrt()).abs() < 1e-6 && (bounds.x0 + 0.02_f64.sqrt()).abs() < 1e-6,
        "{inside}"
    );
}

#[test]
fn parts_are_the_path_s_own_curves() {
    let stencil = Stencil::new(&outline("M-9 0H9V9H-9Z"), FillRule::NonZero, 0.01).unwrap();
    let whole = outline("M1 1C2 5 3 5 4 1Q3 2 1 1Z");
    assert_eq!(stencil.inside(&whole).unwrap(), whole);
    assert!(stencil.outside(&whole).unwrap().is_empty());
    let half = stencil
        .inside(&outline("M0 5A5 5 0 0 1 0 -5A5 5 0 0 1 0 5Z"))
        .unwrap();
    assert_eq!(half.subpaths().count(), 1);
    assert!(
        half.segments()
            .all(|segment| matches!(segment, Segment::Arc(_)))
    );
    assert!((half.length(1e-12) - 5.0 * std::f64::consts::PI).abs() < 1e-11);
}

#[test]
fn a_crossing_at_the_very_middle_of_both_curves_is_found() {
    let stencil = Stencil::new(&outline("M4 4L0 2Q4 2 6 8Z"), FillRule::NonZero, 1e-3).unwrap();
    let inside = stencil.inside(&outline("M0 2C2 4 4 4 10 2")).unwrap();
    assert_eq!(
        inside.segments().last().map(|part| part.end()),
        Some((3.5, 3.5).into())
    );
}

#[test]
fn a_crossing_along_the_tangent_of_an_inflection_is_in_its_place() {
    let area = outline("M0 -10C10 20 20 -40 30 80V-90H0Z");
    let stencil = Stencil::new(&area, FillRule::NonZero, 0.01).unwrap();
    let inside = stencil.inside(&outline("M-10 0H40")).unwrap();
    let bounds = inside.bounds().unwrap();
    assert_eq!(inside.segments().count(), 1);
    assert!(
        (bounds.x0 - 10.0).abs() < 0.01 && (bounds.x1 - 30.0).abs() < 1e-9,
        "{inside}"
    );
}
