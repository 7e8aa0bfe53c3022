//! What the outline rules take as meant, each beside a true fault of the same rule.

use loftsman::Outline;
use loftsman::font::{CheckOptions, Finding, Rule, Severity};
use loftsman::kurbo::{Affine, Point};

const BOX: &str = "M0 0H500V500H0Z";

fn check(outline: &Outline, severity: Severity) -> Vec<Finding> {
    let mut options = CheckOptions::default();
    options.severity = severity;
    options.check_outline(outline, 1000.0)
}

fn warnings(data: &str) -> Vec<Finding> {
    check(&data.parse().unwrap(), Severity::Warning)
}

fn notes(data: &str, rule: Rule) -> Vec<Finding> {
    let mut findings = check(&data.parse().unwrap(), Severity::Info);
    findings.retain(|finding| finding.rule == rule);
    findings
}

/// The rule sees it, and nothing warns.
#[track_caller]
fn assert_meant(data: &str, rule: Rule) {
    assert_eq!(warnings(data), []);
    assert_ne!(notes(data, rule), []);
}

/// There is just one warning, of this rule and size.
#[track_caller]
fn assert_fault(data: &str, rule: Rule, size: f64) -> Finding {
    let mut found = warnings(data);
    assert!(
        found.len() == 1 && found[0].rule == rule && (found[0].size - size).abs() < 0.05,
        "{found:#?}"
    );
    found.remove(0)
}

#[test]
fn an_even_taper_is_not_a_leaning_stem() {
    assert_meant("M103 200H127L130 700H100Z", Rule::NearlyAligned);
    assert_fault("M100 0H200L204 700H100Z", Rule::NearlyAligned, 4.0);
    // The other side is off by no more than a rounding.
    assert_fault("M100 0H200L204 700H99Z", Rule::NearlyAligned, 4.0);
}

#[test]
fn a_stem_that_leans_as_a_whole_is_one_fault() {
    assert_fault("M100 0H200L204 700H104Z", Rule::NearlyAligned, 4.0);
}

#[test]
fn a_stroke_with_a_curved_side_may_lean() {
    assert_meant("M100 0H200Q180 350 200 700H103Z", Rule::NearlyAligned);
    assert_fault("M100 0H600L103 700Z", Rule::NearlyAligned, 3.0);
}

#[test]
fn bars_that_all_rise_follow_the_pen() {
    let rising = "M0 0L400 3V53L0 50Z";
    let second = "M0 200L400 203V253L0 250Z";
    assert_meant(&format!("{rising}{second}"), Rule::NearlyAligned);
    let level = "M0 200H400V250H0Z";
    assert_fault(&format!("{rising}{level}"), Rule::NearlyAligned, 3.0);
}

#[test]
fn the_flat_end_of_a_sweep_may_lean() {
    let cross = |tail| format!("M300 800V500H100V430H300{tail}H600V500H377L380 800Z");
    let sweep = cross("Q290 150 100 0H190Q365 150 376 430");
    assert_meant(&sweep, Rule::NearlyAligned);
    assert_fault(&cross("V0H377V430"), Rule::NearlyAligned, 3.0);
}

#[test]
fn a_bowl_may_overshoot_from_a_corner() {
    assert_meant("M0 0H300Q400 -12 480 -12H600V500H0Z", Rule::Kink);
    assert_fault("M0 0H300C400 -10 500 100 500 300H0Z", Rule::Kink, 7.5);
}

#[test]
fn an_arch_may_leave_its_stem_at_a_corner() {
    let arch = "M0 0H90V300C98 380 160 430 300 430V510Q160 510 90 440";
    assert_meant(&format!("{arch}V700H0Z"), Rule::Kink);
    // Here the stem itself bends, so there is one stroke and no join.
    let bend = "M0 0H90V300C98 380 160 430 300 430V510C100 510 0 420 0 300Z";
    assert_fault(bend, Rule::Kink, 6.31);
}

#[test]
fn an_ink_trap_has_corners() {
    let trap = "M250 0H350L600 700H500L330 240Q315 180 300 110L100 700H0Z";
    assert_meant(trap, Rule::Kink);
    assert_fault("M0 0H300Q400 10 500 26V500H0Z", Rule::Kink, 7.5);
}

#[test]
fn a_rounded_corner_hides_a_slight_turn() {
    assert_meant("M0 0H400Q440 5 440 45V500H0Z", Rule::Kink);
    assert_meant("M0 0H400Q440 -5 440 45V500H0Z", Rule::Kink);
    assert_fault("M0 0H400Q600 -25 600 225V500H0Z", Rule::Kink, 16.65);
}

#[test]
fn a_retracted_handle_makes_a_corner() {
    assert_meant("M0 0H300C300 0 500 20 500 300H0Z", Rule::Kink);
    assert_fault("M0 0H300C400 10 500 100 500 300H0Z", Rule::Kink, 7.5);
}

#[test]
fn a_kink_at_the_edge_of_other_fill_is_unseen() {
    let kinked = "M0 0H300C400 10 500 100 500 300H0Z";
    assert_meant(&format!("{kinked}M200 -99H300V99H200Z"), Rule::Kink);
    assert_fault(&format!("{kinked}M100 -99H200V99H100Z"), Rule::Kink, 7.5);
}

#[test]
fn a_contour_that_grazes_itself_does_not_cross() {
    // A tooth with a right angle goes this deep into the far side of a gap: its area is the square.
    let bite = |depth: f64| {
        let tip = 400.0 + depth;
        format!(
            "M0 0H500V500H400V50H100V100H{0}L{tip} 200L{0} 300H0Z",
            tip - 100.0
        )
    };
    assert_eq!(warnings(&bite(0.17)), []);
    assert_eq!(notes(&bite(0.0), Rule::SelfIntersection), []);
    assert_fault(&bite(30.0), Rule::SelfIntersection, 30.0);
}

#[test]
fn a_twist_is_as_large_as_its_smaller_loop() {
    for data in [
        "M0 0H400L150 500H250Z",
        "M0 0H400L200 400L150 500H250L200 400Z",
    ] {
        let found = assert_fault(data, Rule::SelfIntersection, 5000.0_f64.sqrt());
        assert!(found.position.distance(Point::new(200.0, 400.0)) < 0.01);
    }
}

#[test]
fn an_overlap_is_the_area_that_is_shared() {
    let sizes = |data| {
        Vec::from_iter(
            notes(data, Rule::Overlap)
                .iter()
                .map(|own| own.size.round()),
        )
    };
    assert!(sizes("M0 0H500L0 500ZM500 100V500H100L249.9 249.9Z").is_empty());
    assert_eq!(sizes("M0 0H500V500H0ZM400 400H900V900H400Z"), [100.0]);
    // Of a counter, it is what sticks out.
    assert_eq!(sizes("M0 0H500V500H0ZM100 100V200H504V100Z"), [20.0]);
}

#[test]
fn a_doubled_contour_is_one_fault() {
    for copy in [BOX, "M500 500H0V0H500Z", "M500 0H0V500H500Z"] {
        let data = format!("{BOX}{copy}");
        assert_eq!(
            assert_fault(&data, Rule::DuplicateSegment, 2000.0).contour,
            1
        );
        assert_eq!(check(&data.parse().unwrap(), Severity::Info).len(), 1);
    }
    assert_meant(&format!("{BOX}M500 0H900V500H500Z"), Rule::DuplicateSegment);
}

#[test]
fn a_run_of_doubled_segments_is_one_fault() {
    // The run passes through the copy's start.
    let copy = "M500 0V500L250 600L0 500V0Z";
    assert_fault(&format!("{BOX}{copy}"), Rule::DuplicateSegment, 1500.0);
}

#[test]
fn a_spike_or_a_stray_line_is_one_fault() {
    assert_fault("M0 0H500V200H600H500V500H0Z", Rule::Cusp, 100.0);
    assert_fault(&format!("{BOX}M600 0V90Z"), Rule::DuplicateSegment, 180.0);
    assert_meant("M600 0V90Z", Rule::DuplicateSegment);
}

#[test]
fn a_part_that_reaches_the_edge_is_not_a_filled_counter() {
    assert_meant(&format!("{BOX}M0 100H400V400H0Z"), Rule::Overlap);
    assert_fault(
        &format!("{BOX}M100 100H400V400H100Z"),
        Rule::Direction,
        300.0,
    );
}

#[test]
fn a_reversed_contour_shows_where_it_cuts_a_hole() {
    let reversed = "M0 0V900H100V0Z";
    assert_meant(&format!("{reversed}M200 100H500V150H200Z"), Rule::Direction);
    assert_fault(
        &format!("{reversed}M50 100H500V150H50Z"),
        Rule::Direction,
        300.0,
    );
}

#[test]
fn any_outline_is_checked_and_severity_only_filters() {
    let mut rng = fastrand::Rng::with_seed(3);
    for round in 0..300 {
        let mut outline = Outline::new();
        for _ in 0..rng.u8(1..12) {
            let kind = rng.u8(..6);
            let mut point = || Point::new(f64::from(rng.u8(..5)), f64::from(rng.u8(..5)));
            match kind {
                0 => outline.move_to(point()),
                1 => outline.close(),
                2 => outline.quad_to(point(), point()),
                3 => outline.curve_to(point(), point(), point()),
                _ => outline.line_to(point()),
            }
        }
        let scales = [100.0, 100.0, 100.0, 1e-9, 1e12, 1e150, 1e300, f64::NAN];
        outline.apply_affine(Affine::scale(scales[round % scales.len()]));
        let mut all = check(&outline, Severity::Info);
        all.retain(|finding| finding.severity() >= Severity::Warning);
        assert_eq!(all, check(&outline, Severity::Warning), "{outline}");
    }
}
