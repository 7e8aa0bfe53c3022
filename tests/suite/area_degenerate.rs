//! Booleans, cuts, strokes and offsets of near-degenerate shapes.

use fastrand::Rng;
use kurbo::Join;
use loftsman::{Corners, FillRule, Outline};

use crate::area_booleans;
use crate::support::area_bounds::*;
use crate::support::areas::{outline, seeds, shape};
use crate::support::degenerate::{KINDS, Kinds, every_contour, pair, placed, single};

/// A line and a curve that cross by a hair where they meet in a cusp.
const CROSSED_CUSP: &str = "M0 0L10 0L10 10Q10 -0.00001 0 0Z";

fn any_rule(random: &mut Rng) -> FillRule {
    [FillRule::NonZero, FillRule::EvenOdd][random.usize(..2)]
}

/// Reports how many cases failed, with the shortest of them.
#[track_caller]
fn assert_all(verdicts: Vec<Verdict>) {
    let count = verdicts.len();
    let mut faults = Vec::from_iter(verdicts.into_iter().filter_map(Result::err));
    faults.sort_by_key(String::len);
    let shortest = faults[..faults.len().min(4)].join("\n");
    assert!(
        faults.is_empty(),
        "{} of {count} cases fail:\n{shortest}",
        faults.len()
    );
}

#[track_caller]
fn check_seeds(count: u64, check: impl Fn(&mut Rng) -> Verdict) {
    assert_all(
        seeds(count)
            .map(|seed| check(&mut Rng::with_seed(seed)))
            .collect(),
    );
}

/// Checks each contour, with its axis, at each number of digits. A fault may show only where
/// rounding moves a point by a certain power of ten, which random pairs would seldom hit.
#[track_caller]
fn check_every_contour(check: impl Fn(&Outline, &Outline) -> Verdict) {
    let cases =
        seeds(10).flat_map(|seed| every_contour(&mut Rng::with_seed(seed), 3 + seed as usize % 10));
    assert_all(
        cases
            .map(|[contour, axis]| check(&contour, &axis))
            .collect(),
    );
}

#[test]
fn booleans_keep_the_bound_and_the_laws_of_areas() {
    for kinds in KINDS {
        for seed in seeds(60) {
            let random = &mut Rng::with_seed(seed);
            let [a, b] = pair(random, kinds);
            let tolerance = [0.03, 1e-3, 1e-4][random.usize(..3)];
            area_booleans::check(&a, &b, any_rule(random), tolerance);
        }
    }
}

fn check_cuts(kinds: Kinds) {
    check_seeds(150, |random| {
        let [area, path] = pair(random, kinds);
        let tolerance = [0.01, 1e-4, 1e-6][random.usize(..3)];
        check_cut(&area, any_rule(random), &path, tolerance)
    });
}

#[test]
fn cuts_of_lines_keep_each_part_on_its_side() {
    check_cuts(Kinds::Lines);
}

#[test]
fn cuts_of_lines_and_arcs_keep_each_part_on_its_side() {
    check_cuts(Kinds::LinesAndArcs);
}

#[test]
fn cuts_of_curves_keep_each_part_on_its_side() {
    check_cuts(Kinds::All);
}

#[test]
fn every_contour_cuts_its_axis_at_any_rounding() {
    check_every_contour(|contour, axis| check_cut(contour, FillRule::NonZero, axis, 1e-3));
}

#[test]
fn a_cut_along_the_tangent_of_an_inflection_is_found() {
    check_seeds(40, |random| {
        // Half the cases stay exact, since rounding may hide the fault as well as cause it.
        let turn = kurbo::Affine::rotate(f64::from(random.u8(..2)) * 7.0 * random.f64());
        let digits = random.usize(3..=12);
        let area = placed("M0 -10C10 20 20 -40 30 80L30 -90L0 -90Z", turn, digits);
        check_cut(
            &area,
            FillRule::NonZero,
            &placed("M-10 0L40 0", turn, digits),
            0.01,
        )
    });
}

#[test]
fn strokes_with_every_join_lie_between_the_narrower_and_the_wider() {
    for kinds in KINDS {
        check_seeds(30, |random| {
            let mut path = single(random, kinds);
            if random.u8(..4) == 0 {
                path = outline(&path.to_string().replace('Z', ""));
            }
            let width = [0.2, 1.0, 4.0, 6.0, 15.0][random.usize(..5)];
            let tolerance = [0.05, 0.01, 2e-3][random.usize(..3)];
            let mut joins = every_join().into_iter();
            joins.try_for_each(|corners| check_stroke(&path, width, corners, tolerance))
        });
    }
}

fn check_offsets(count: u64, make: impl Fn(&mut Rng) -> Outline) {
    check_seeds(count, |random| {
        let (area, rule) = (make(random), any_rule(random));
        // Some arcs have a radius of 3, and some blocks a half width of 2.
        let distance = [0.2, 0.5, 0.1 + random.f64(), 2.0, 3.0][random.usize(..5)];
        let tolerance = [0.02, 0.01, 2e-3][random.usize(..3)];
        [distance, -distance].into_iter().try_for_each(|distance| {
            let truth = TrueOffset::new(&area, rule, distance, tolerance);
            every_join()
                .into_iter()
                .try_for_each(|corners| truth.check(corners))
        })
    });
}

#[test]
fn offsets_of_lines_lie_between_the_lesser_and_the_greater() {
    check_offsets(30, |random| single(random, Kinds::Lines));
}

#[test]
fn offsets_of_lines_and_arcs_lie_between_the_lesser_and_the_greater() {
    check_offsets(40, |random| single(random, Kinds::LinesAndArcs));
}

#[test]
fn offsets_of_curves_lie_between_the_lesser_and_the_greater() {
    check_offsets(40, |random| single(random, Kinds::All));
}

#[test]
fn offsets_of_shapes_that_overlap_themselves_lie_between_the_lesser_and_the_greater() {
    check_offsets(20, |random| {
        let lattice = random.bool();
        shape(random, lattice)
    });
}

#[test]
fn every_contour_keeps_its_caps_at_any_rounding() {
    check_every_contour(|contour, _| {
        [1.0, -1.0].into_iter().try_for_each(|distance| {
            let truth = TrueOffset::new(contour, FillRule::NonZero, distance, 0.03);
            truth.check(Join::Round.into())?;
            truth.check(Corners::miter_clip(1.5))
        })
    });
}

#[test]
fn a_cusp_that_is_crossed_by_a_hair_keeps_its_cap() {
    let area = outline(CROSSED_CUSP);
    let truth = TrueOffset::new(&area, FillRule::NonZero, 2.0, 0.01);
    assert_eq!(truth.check(Join::Round.into()), Ok(()));
}

#[test]
fn the_oracle_sees_a_lost_cap_and_a_wrong_distance() {
    let notch = "M0 0L10 0L10 -9L-9 -9L-9 10L10 10Q10 -0.00001 0 0Z";
    for (data, sign) in [(CROSSED_CUSP, 1.0), (notch, -1.0)] {
        let area = outline(data);
        let truth = TrueOffset::new(&area, FillRule::NonZero, sign * 2.0, 0.01);
        // The results are made for the exact cusp, which is within 10⁻⁵ of the crossed one.
        let exact = outline(&data.replace("-0.00001", "0"));
        let passes = |distance: f64, join: Join| {
            let result = exact.offset(sign * distance, join, FillRule::NonZero, 1e-3);
            truth.judge(&result.unwrap(), Join::Round.into()).is_ok()
        };
        assert!(passes(2.0, Join::Round));
        assert!(!passes(2.0, Join::Bevel));
        assert!(!passes(1.987, Join::Round) && !passes(2.013, Join::Round));
    }
}

#[test]
fn a_loop_or_a_hook_too_small_to_weld_loses_no_ink() {
    for data in [
        "M-0.695396647 -1.815763594L3.135420999 -2.96677887C0.455618629 2.015054052 4.286436276 0.864038776 -0.695396647 -1.815763594Z",
        "M1.33263346 0.09350883C1.33263342 0.09350877 3.22564003 1.28368787 5.78965881 -0.27381259L2.6746579 -5.40185016C-0.22486699 -2.47050995 1.33263353 0.0935088 1.33263346 0.09350883Z",
    ] {
        let area = outline(data);
        for distance in [0.4632883057514333, 2.0] {
            let truth = TrueOffset::new(&area, FillRule::NonZero, distance, 0.01);
            assert_eq!(
                every_join()
                    .into_iter()
                    .try_for_each(|corners| truth.check(corners)),
                Ok(())
            );
        }
    }
}

#[test]
fn a_path_that_drifts_off_an_edge_is_cut_where_the_edge_ends() {
    let path = outline("M2.93910582 0.92715924L5.29538606 -2.16199498");
    let area = outline("M2.93910582 0.92715924L5.28996037 -2.15488173L8.37200134 0.19597281Z");
    assert_eq!(check_cut(&area, FillRule::NonZero, &path, 1e-6), Ok(()));
}

#[test]
fn welding_a_deep_inset_leaves_no_sliver() {
    let ellipse = "M2.217815 4.88364A3.24989 2.180565 54.729076 0 0 5.778375 2.365335A3.24989 2.180565 54.729076 0 0 2.217815 4.88364Z";
    for corners in every_join() {
        let inset = outline(ellipse).offset(-3.875, corners, FillRule::NonZero, 0.03);
        assert_eq!(inset.unwrap().to_string(), "");
    }
}

#[test]
fn the_tip_of_a_hair_keeps_its_clipped_miter() {
    let area = outline("M0 0C2 2 6 6 7 3L6 3ZM3 3Q3.0000007 3 3 3.0000007Q1.000007 0 1 0Z");
    let truth = TrueOffset::new(&area, FillRule::EvenOdd, 0.375, 0.03);
    assert_eq!(truth.check(loftsman::Corners::miter_clip(1.5)), Ok(()));
}

#[test]
fn the_stroke_of_a_tiny_loop_is_a_disc() {
    let path =
        outline("M4.000000007 4.000000007C4.000000007 4 4 4.000000007 4.000000007 4.000000007Z");
    assert_eq!(
        check_stroke(&path, 8.0, loftsman::Corners::miter_clip(1.5), 0.03),
        Ok(())
    );
}
