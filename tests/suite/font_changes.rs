//! `loftsman diff`.

use loftsman::font::{FontFile, Location};
use loftsman::kurbo::{BezPath, ParamCurve, ParamCurveNearest};
use serde_json::{Value, json};

use crate::support::command::Folder;
use crate::support::made_font::{truetype, truetype_with};
use crate::support::made_source::{family, json, ufo};

fn briefly(report: &Value) -> Vec<String> {
    let brief = |change: &Value| {
        format!(
            "{} {} {:.1}",
            change["name"],
            change["kind"],
            change["distance"].as_f64().unwrap()
        )
        .replace('"', "")
    };
    report["changes"]
        .as_array()
        .unwrap()
        .iter()
        .map(brief)
        .collect()
}

#[test]
fn changes_are_ranked_by_how_far_the_outline_moved() {
    let folder = Folder::new();
    let stem = "M0 0H100V700H0Z";
    let ring = "M0 0H500V700H0ZM100 100V600H400V100Z";
    ufo(
        &folder,
        "Old",
        &[
            ("a", stem),
            ("b", stem),
            ("c", stem),
            ("d", ring),
            ("e", stem),
            ("f", stem),
        ],
    );
    ufo(
        &folder,
        "New",
        &[
            ("g", stem),
            ("e", stem),
            ("d", "M0 0H500V700H0ZM100 100H400V600H100Z"),
            ("c", "M100 0V300V700H0V0Z"),
            ("b", "M0 0H100Q180 350 100 700H0Z"),
            ("a", "M0 0H103V704H0Z"),
        ],
    );
    let report = json(&folder, &["diff", "Old.ufo", "New.ufo"]);
    let all = [
        "b moved 40.0",
        "a moved 5.0",
        "d refilled 0.0",
        "c redrawn 0.0",
        "f removed 0.0",
        "g added 0.0",
    ];
    assert_eq!(briefly(&report), all);
    assert_eq!(
        report["changes"][1]["between"],
        json!([[100.0, 700.0], [103.0, 704.0]])
    );
    assert_eq!(
        briefly(&json(
            &folder,
            &["diff", "Old.ufo", "New.ufo", "--threshold", "6"]
        )),
        [all[0], all[2], all[4], all[5]]
    );
    folder.succeed(&["diff", "Old.ufo", "Old.ufo", "--exit-code"]);
    folder.fail(
        &["diff", "Old.ufo", "New.ufo", "--exit-code"],
        1,
        "6 glyphs changed",
    );
}

#[test]
fn unnamed_glyphs_pair_by_character_at_any_em() {
    let folder = Folder::new();
    folder.write(
        "old.ttf",
        truetype(&[('a', "M0 0V700H100V0"), ('b', "M0 0V700H200V0")]),
    );
    folder.write(
        "new.ttf",
        truetype_with(
            &[('b', "M0 0V1400H420V0"), ('a', "M0 0V1400H200V0")],
            2000,
            Vec::new(),
        ),
    );
    assert_eq!(
        briefly(&json(&folder, &["diff", "old.ttf", "new.ttf"])),
        ["gid1 moved 20.0"]
    );
}

#[test]
fn a_change_in_any_master_is_found_there() {
    let [older, newer] = [300, 330].map(|right| {
        let folder = Folder::new();
        family(
            &folder,
            &[
                (400, &[("a", "M0 0H100V700H0Z")]),
                (800, &[("a", &format!("M0 0H{right}V700H0Z"))]),
            ],
        );
        folder
    });
    let path = older.path("Family.designspace");
    let call = ["diff", path.to_str().unwrap(), "Family.designspace"];
    let report = json(&newer, &call);
    assert_eq!(
        (briefly(&report), &report["changes"][0]["location"]),
        (vec!["a moved 30.0".into()], &json!({ "wght": 800.0 }))
    );
    assert_eq!(
        briefly(&json(&newer, &[&call[..], &["--var", "wght=600"]].concat())),
        ["a moved 15.0"]
    );
}

#[test]
fn distances_agree_with_dense_sampling_by_kurbo() {
    let files = [dejavu::sans_mono::regular(), dejavu::sans_mono::bold()]
        .map(|bytes| FontFile::new(bytes.to_vec()).unwrap());
    let [older, newer] = files.each_ref().map(|file| file.font(0).unwrap());
    let one_way = |from: &BezPath, to: &BezPath| {
        let points = from
            .segments()
            .flat_map(|segment| (0..=200).map(move |step| segment.eval(f64::from(step) / 200.0)));
        let away = |point| {
            to.segments()
                .map(|segment| segment.nearest(point, 1e-9).distance_sq)
                .fold(f64::INFINITY, f64::min)
        };
        points.map(away).fold(0.0, f64::max).sqrt()
    };
    let changes = newer
        .changes_since(&older, &[Location::default()])
        .unwrap()
        .changes;
    for name in ["a", "g", "ampersand", "Q", "eight"] {
        let change = changes.iter().find(|change| change.name == name).unwrap();
        let [a, b] = [(&older, change.older), (&newer, change.newer)]
            .map(|(font, id)| font.glyph(id.unwrap()).unwrap().outline.to_bez_path(1.0));
        let sampled = one_way(&a, &b).max(one_way(&b, &a));
        // Samples lie up to 2 units apart, and so may miss the greatest distance by 1.
        assert!(
            (-0.05..1.0).contains(&(change.distance - sampled)),
            "{name}: {} for {sampled}",
            change.distance
        );
    }
}
