//! Faults between masters: each kind is planted beside a design that only looks like it.

use serde_json::{Value, json};

use crate::support::command::Folder;
use crate::support::made_source::{axis, designspace, family, findings, json};

const LIGHT: &str = "M100 0H200V700H100Z";
const HEAVY: &str = "M100 0H400V700H100Z";
const TWISTED: &str = "M400 0V700H100V0Z";

fn sweep(folder: &Folder, flags: &[&str]) -> Vec<Value> {
    findings(
        folder,
        &[&["Family.designspace", "--sweep"], flags].concat(),
    )
}

/// The findings for one glyph between a master at 400 and one at 800.
fn between(light: &str, heavy: &str) -> Vec<Value> {
    let folder = Folder::new();
    family(&folder, &[(400, &[("a", light)]), (800, &[("a", heavy)])]);
    sweep(&folder, &[])
}

#[track_caller]
fn only(found: Vec<Value>, rule: &str) -> Value {
    assert_eq!(
        Vec::from_iter(found.iter().map(|finding| &finding["rule"])),
        [rule],
        "{found:#?}"
    );
    found[0].clone()
}

/// A circle of `count` cubics, leaning by `slant`, which starts at its point `start`.
fn circle(center: [f64; 2], radius: f64, count: u32, start: u32, slant: f64) -> String {
    let step = std::f64::consts::TAU / f64::from(count) * radius.signum();
    let arm = 4.0 / 3.0 * (step / 4.0).tan();
    let at = |index: u32, along: f64| {
        let (sine, cosine) = (step * f64::from(start + index)).sin_cos();
        let [x, y] =
            [cosine - along * sine, sine + along * cosine].map(|value| value * radius.abs());
        format!("{:.2} {:.2}", center[0] + x + slant * y, center[1] + y)
    };
    let curves = (0..count).map(|index| {
        format!(
            "C{} {} {}",
            at(index, arm),
            at(index + 1, -arm),
            at((index + 1) % count, 0.0)
        )
    });
    format!("M{}{}Z", at(0, 0.0), String::from_iter(curves))
}

#[test]
fn a_wrong_start_is_one_finding_with_its_masters_place_and_mend() {
    let finding = only(between(LIGHT, TWISTED), "start-point");
    assert_eq!(finding["masters"], json!(["W400", "W800"]));
    assert_eq!(finding["location"], json!({ "wght": 600.0 }));
    assert_eq!(finding["mend"], "in W800, start contour 0 at point 3");
    assert_eq!(finding["severity"], "error");
    only(
        between(
            &circle([300.0; 2], 200.0, 8, 0, 0.0),
            &circle([300.0; 2], 250.0, 8, 1, 0.0),
        ),
        "start-point",
    );
}

#[test]
fn growth_width_and_slant_are_no_faults() {
    assert_eq!(between(LIGHT, HEAVY), [] as [Value; 0]);
    let ring = |inner, slant| {
        circle([400.0; 2], 300.0, 32, 0, slant) + &circle([400.0; 2], inner, 32, 0, slant)
    };
    assert_eq!(
        between(&ring(-280.0, 0.0), &ring(-100.0, 0.3)),
        [] as [Value; 0]
    );
}

#[test]
fn the_odd_master_out_is_blamed_even_if_it_is_the_default() {
    let folder = Folder::new();
    family(
        &folder,
        &[
            (400, &[("a", TWISTED)]),
            (600, &[("a", LIGHT)]),
            (800, &[("a", HEAVY)]),
        ],
    );
    let finding = only(sweep(&folder, &[]), "start-point");
    assert_eq!(finding["mend"], "in W400, start contour 0 at point 3");
}

#[test]
fn swapped_contours_and_components_are_found() {
    let [left, right] = ["M100 0H200V700H100Z", "M400 0H500V700H400Z"];
    let finding = only(
        between(&format!("{left}{right}"), &format!("{right}{left}")),
        "contour-order",
    );
    assert_eq!(finding["mend"], "in W800, swap contours 0 and 1");
    let [outer, inner] = [300.0, -200.0].map(|radius| circle([400.0; 2], radius, 4, 0, 0.0));
    only(
        between(&format!("{outer}{inner}"), &format!("{inner}{outer}")),
        "contour-order",
    );

    let folder = Folder::new();
    let [first, second] = ["a 1 0 0 1 0 0;", "a 1 0 0 1 500 0;"];
    family(
        &folder,
        &[
            (400, &[("a", LIGHT), ("b", &format!("{first}{second}"))]),
            (800, &[("a", HEAVY), ("b", &format!("{second}{first}"))]),
        ],
    );
    assert_eq!(
        only(sweep(&folder, &[]), "contour-order")["mend"],
        "in W800, swap components 0 and 1"
    );
}

#[test]
fn a_counter_that_shrinks_past_other_ink_has_not_changed_places() {
    let glyph = |counter, hub| {
        [300.0, counter, hub]
            .map(|radius| circle([400.0; 2], radius, 4, 0, 0.0))
            .concat()
    };
    let found = between(&glyph(-250.0, 150.0), &glyph(-160.0, 240.0));
    assert!(
        found
            .iter()
            .all(|finding| finding["rule"] != "contour-order"),
        "{found:#?}"
    );
}

#[test]
fn a_contour_that_turns_round_is_found() {
    let finding = only(between(LIGHT, "M100 0V700H400V0Z"), "master-direction");
    assert_eq!(finding["mend"], "in W800, reverse contour 0");
    let ring = |inner| circle([400.0; 2], 300.0, 4, 0, 0.0) + &circle([400.0; 2], inner, 4, 0, 0.0);
    only(between(&ring(-280.0), &ring(100.0)), "master-direction");
}

#[test]
fn a_fault_of_a_component_is_listed_for_the_glyph_that_is_checked() {
    let folder = Folder::new();
    family(
        &folder,
        &[
            (400, &[("a", LIGHT), ("b", "a;")]),
            (800, &[("a", TWISTED), ("b", "a;")]),
        ],
    );
    assert_eq!(only(sweep(&folder, &[]), "start-point")["name"], "a");
    assert_eq!(
        only(sweep(&folder, &["--name", "b"]), "start-point")["name"],
        "b"
    );
}

#[test]
fn a_stroke_that_turns_loses_weight() {
    // Halfway through a turn of 2·atan(3/4), both sides are 4/5 as long: 36% of the area is lost.
    let finding = only(
        between(
            "M0 0L80 60L-340 620L-420 560Z",
            "M0 0L80 -60L500 500L420 560Z",
        ),
        "lost-weight",
    );
    assert_eq!(
        finding["message"],
        "contour 0 loses 36% of its area between W400 and W800"
    );
    assert_eq!(finding["location"], json!({ "wght": 600.0 }));
}

#[test]
fn a_smooth_point_kinks_if_both_its_angle_and_its_ratio_change() {
    let arch = |[x, y]: [i32; 2], before: i32, after: i32| {
        let [a, b] =
            [-before, after].map(|share| format!("{} {}", 500 + share * x, 600 + share * y));
        format!("M0 0H1000C1000 200 {b} 500 600C{a} 0 200 0 0Z")
    };
    let finding = only(
        between(&arch([50, 0], 1, 5), &arch([40, 30], 5, 1)),
        "interpolated-kink",
    );
    // Halfway, the arms are (125, 75) and (145, 15).
    let turn = (75_f64.atan2(125.0) - 15_f64.atan2(145.0)).to_degrees();
    assert!(
        finding["message"]
            .as_str()
            .unwrap()
            .contains(&format!("point 4 kinks by {turn:.1}°")),
        "{finding}"
    );
    assert_eq!(
        between(&arch([50, 0], 1, 5), &arch([40, 30], 1, 5)),
        [] as [Value; 0]
    );
    assert_eq!(
        between(&arch([50, 0], 1, 5), &arch([50, 0], 5, 1)),
        [] as [Value; 0]
    );
    only(
        between(&arch([60, 0], 3, 5), &arch([60, 12], 5, 3)),
        "interpolated-kink",
    );
}

#[test]
fn the_place_where_contours_begin_to_cross_is_given() {
    // The counter's right side moves from 400 to 560, and so passes 500 at five eighths.
    let glyph = |right: u32| format!("M0 0H500V700H0ZM100 100V600H{right}V100Z");
    let finding = only(between(&glyph(400), &glyph(560)), "interpolated-crossing");
    assert!(
        (finding["onset"]["wght"].as_f64().unwrap() - 650.0).abs() < 0.5,
        "{finding}"
    );
    assert_eq!(finding["location"], json!({ "wght": 800.0 }));

    // A dot passes through a stem, whose left side it reaches at a quarter.
    let glyph = |left: u32| format!("M300 0H400V700H300ZM{left} 300h100v100h-100Z");
    let finding = only(between(&glyph(100), &glyph(500)), "interpolated-crossing");
    assert!(
        (finding["onset"]["wght"].as_f64().unwrap() - 500.0).abs() < 0.5,
        "{finding}"
    );
    assert_eq!(between(&glyph(100), &glyph(250)), [] as [Value; 0]);
}

fn two_axes(folder: &Folder, masters: &[(&str, &str, &str)]) {
    let glyphs = Vec::from_iter(masters.iter().map(|master| [("a", master.2)]));
    let masters = masters
        .iter()
        .zip(&glyphs)
        .map(|(master, glyphs)| (master.0, master.1, &glyphs[..]));
    let axes = axis("Weight", "wght", [400, 400, 800]) + &axis("Width", "wdth", [50, 100, 100]);
    designspace(folder, &axes, &Vec::from_iter(masters));
}

#[test]
fn contours_may_cross_in_a_corner_that_has_no_master() {
    // Each axis narrows the gap of 300 by 200, so at full weight it closes at half the narrowing.
    let glyph = |left: u32| format!("M0 0H100V700H0ZM{left} 100h400v500h-400Z");
    let folder = Folder::new();
    two_axes(
        &folder,
        &[
            ("Regular", "Weight=400", &glyph(400)),
            ("Bold", "Weight=800", &glyph(200)),
            ("Narrow", "Width=50", &glyph(200)),
        ],
    );
    let finding = only(
        sweep(&folder, &["--var", "wght=800"]),
        "interpolated-crossing",
    );
    assert!(
        (finding["onset"]["wdth"].as_f64().unwrap() - 75.0).abs() < 0.1,
        "{finding}"
    );
    assert_eq!(finding["location"], json!({ "wdth": 50.0, "wght": 800.0 }));
    only(sweep(&folder, &[]), "interpolated-crossing");
}

#[test]
fn a_pinned_sweep_reports_what_shows_there() {
    let folder = Folder::new();
    two_axes(
        &folder,
        &[
            ("Regular", "Weight=400", LIGHT),
            ("Bold", "Weight=800", HEAVY),
            ("Narrow", "Width=50", LIGHT),
            ("NarrowBold", "Weight=800 Width=50", TWISTED),
        ],
    );
    assert_eq!(
        only(sweep(&folder, &[]), "start-point")["masters"][1],
        "NarrowBold"
    );
    assert_eq!(sweep(&folder, &["--var", "wdth=100"]), [] as [Value; 0]);
    assert_eq!(sweep(&folder, &["--var", "wght=400"]), [] as [Value; 0]);
    for (pin, tag, value) in [("wdth=60", "wdth", 60.0), ("wght=700", "wght", 700.0)] {
        assert_eq!(
            only(sweep(&folder, &["--var", pin]), "start-point")["location"][tag],
            value
        );
    }
}

#[test]
fn compiled_fonts_have_masters_and_unrounded_outlines() {
    for font in [
        font_test_data::VAZIRMATN_VAR,
        font_test_data::CANTARELL_VF_TRIMMED,
    ] {
        let folder = Folder::new();
        folder.write("font.ttf", font);
        let glyph = &json(
            &folder,
            &[
                "glyph",
                "font.ttf",
                "--id",
                "1",
                "--var",
                "wght=613",
                "--details",
            ],
        )["glyphs"][0];
        assert_eq!(glyph["masters"].as_array().unwrap().len(), 3);
        let points = glyph["stored"][0]["points"].as_array().unwrap();
        assert!(
            points
                .iter()
                .any(|point| (point["x"].as_f64().unwrap() * 64.0).fract() != 0.0)
        );
        assert_eq!(
            findings(&folder, &["font.ttf", "--sweep"]),
            [] as [Value; 0]
        );
    }
}

#[test]
#[ignore = "needs Debian's fonts-inter-variable"]
fn inter_has_the_faults_that_fonttools_finds_and_no_other_errors() {
    let expected =
        "00A1 01C2 0246 02D4 02EF 02F2 02F3 02FA 030B 035D 036E 0377 03CF 1DFD 2380 2423 E000 E117";
    let font = "/usr/share/fonts/truetype/inter-vf/Inter.var.ttf";
    let rules = "start-point,contour-order,master-direction,lost-weight,interpolated-crossing";
    let found = findings(
        &Folder::new(),
        &[font, "--sweep", "--only", rules, "--severity", "warning"],
    );
    let names = std::collections::BTreeSet::from_iter(
        found
            .iter()
            .map(|finding| &finding["name"].as_str().unwrap()[3..]),
    );
    assert_eq!(Vec::from_iter(names).join(" "), expected);
}
