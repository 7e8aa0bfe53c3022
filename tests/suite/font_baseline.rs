//! Baselines of known findings, and annotations for code hosts.

use serde_json::{Value, json};

use crate::support::command::Folder;
use crate::support::made_font::truetype;
use crate::support::made_source::{findings, ufo};

/// A clockwise stem whose right side leans.
fn leaning(left: i32) -> String {
    format!("M{left} 0V700H{}L{} 0", left + 104, left + 100)
}

const UPDATE: [&str; 5] = [
    "check",
    "font.ttf",
    "--baseline",
    "known.toml",
    "--update-baseline",
];

fn new_findings(folder: &Folder, shapes: &[(char, &str)]) -> Vec<Value> {
    folder.write("font.ttf", truetype(shapes));
    findings(folder, &["font.ttf", "--baseline", "known.toml"])
}

#[test]
fn a_baseline_survives_moves_and_renumbering_and_lets_new_faults_fail() {
    let folder = Folder::new();
    let known = leaning(100);
    folder.write("font.ttf", truetype(&[('a', &known)]));
    folder.fail(&UPDATE[..4], 1, "--update-baseline makes one");
    folder.succeed(&UPDATE);
    assert!(
        folder
            .succeed(&UPDATE[..4])
            .out
            .contains("the baseline accepts 1 more")
    );

    let sound = "M0 0V700H100V0";
    assert_eq!(
        new_findings(&folder, &[('b', sound), ('a', &leaning(110))]),
        [] as [Value; 0]
    );
    assert_eq!(
        new_findings(&folder, &[('a', &leaning(400))]),
        [] as [Value; 0]
    );
    // The same fault in another glyph, and a second one in the same glyph, are new.
    assert_eq!(
        new_findings(&folder, &[('b', &known), ('a', &known)])[0]["glyph"],
        1
    );
    let found = new_findings(&folder, &[('a', &(leaning(100) + &leaning(400)))]);
    assert_eq!((found.len(), &found[0]["x"]), (1, &json!(502.0)));
    folder.fail(&UPDATE[..4], 1, "1 finding");
}

#[test]
fn an_update_keeps_reasons_and_glyphs_that_were_not_checked() {
    let folder = Folder::new();
    folder.write(
        "font.ttf",
        truetype(&[('a', &leaning(100)), ('b', &leaning(100))]),
    );
    folder.succeed(&UPDATE);
    folder.write(
        "known.toml",
        folder.text("known.toml") + "why = 'Meant: \"b\" leans'\n",
    );
    let before = folder.text("known.toml");
    folder.succeed(&[&UPDATE[..], &["--text", "a"]].concat());
    folder.succeed(&UPDATE);
    assert_eq!(folder.text("known.toml"), before);
    folder.write("font.ttf", truetype(&[('a', &leaning(100))]));
    folder.succeed(&UPDATE);
    assert_eq!(folder.text("known.toml").matches("[[finding]]").count(), 1);
}

#[test]
fn a_baseline_is_read_like_any_file_that_users_edit() {
    // Version 1, which every later release must open.
    const STORED: &str = "version = 1\r\n[[finding]]\r\nfont = \"unnamed\"\r\nglyph = \"gid9\"\r\nunicode = \"u+61\"\r\n\
        rule = \"nearly-aligned\"\r\nseverity = \"warning\"\r\nat = [202, 350.0]\r\nwithin = [0.981, 0.5]\r\nwhy = \"é\"\r\n";
    let folder = Folder::new();
    folder.write("font.ttf", truetype(&[('a', &leaning(100))]));
    let utf16 = format!("\u{feff}{STORED}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect::<Vec<_>>();
    folder.write("known.toml", utf16);
    folder.succeed(&UPDATE[..4]);
    for (from, to, cause) in [
        (
            "version = 1",
            "version = 2",
            "known.toml: line 1: this loftsman reads baselines of version 1, not 2",
        ),
        (
            "glyph =",
            "glyf =",
            "line 4: `glyf` is not known here; did you mean `glyph`?",
        ),
        (
            "nearly-aligned",
            "nearly-alined",
            "line 6: `nearly-alined` is not known here; did you mean `nearly-aligned`?",
        ),
        ("\"warning\"", "\"info\"", "1 finding of severity warning"),
    ] {
        folder.write("known.toml", STORED.replace(from, to));
        folder.fail(&UPDATE[..4], 1, cause);
    }
}

#[test]
fn annotations_point_at_the_glyph_and_keep_names_as_text() {
    let folder = Folder::new();
    ufo(&folder, "A, B", &[("x::y%", "M0 0H100V700")]);
    assert_eq!(
        folder.run(&["check", "A, B.ufo", "--format", "github"]).out,
        "::error file=A%2C B.ufo/glyphs/0.glif,line=4,title=open-contour in x%3A%3Ay%25::\
         x::y%25 at 0,0: contour 0 is open. Mend: close contour 0, or remove it\n"
    );
    folder.run(&["check", "A, B.ufo", "gone.ttf", "-o", "out.sarif"]);
    let report: Value = serde_json::from_str(&folder.text("out.sarif")).unwrap();
    let results = &report["runs"][0]["results"];
    assert_eq!(
        (&results[0]["ruleId"], &results[1]["level"]),
        (&json!("unreadable"), &json!("error"))
    );
    assert_eq!(
        results[1]["locations"][0]["physicalLocation"],
        json!({ "artifactLocation": { "uri": "A%2C%20B.ufo/glyphs/0.glif" }, "region": { "startLine": 4 } })
    );
}

#[test]
fn code_scanning_gets_a_place_and_a_lasting_fingerprint_for_each_result() {
    let folder = Folder::new();
    let prints = |glyphs: &[(&str, &str)]| {
        ufo(&folder, "A", glyphs);
        folder.run(&["check", "A.ufo", "gone.ttf", "-o", "out.sarif"]);
        let log: Value = serde_json::from_str(&folder.text("out.sarif")).unwrap();
        let run = &log["runs"][0];
        for rule in run["tool"]["driver"]["rules"].as_array().unwrap() {
            for key in ["shortDescription", "fullDescription", "help"] {
                assert!(rule[key]["text"].as_str().unwrap().len() > 10, "{rule}");
            }
        }
        let print = |result: &Value| {
            assert!(
                result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"].is_string()
            );
            result["partialFingerprints"]["primaryLocationLineHash"].to_string()
        };
        std::collections::BTreeSet::from_iter(run["results"].as_array().unwrap().iter().map(print))
    };
    let before = prints(&[("a", "M0 0H100V700M200 0H300V700"), ("b", "M0 0H100V700")]);
    assert_eq!(before.len(), 4);
    // One glyph is mended, the other has moved, and they have changed places.
    let after = prints(&[("b", "M0 0H100V700Z"), ("a", "M5 0H100V600M200 0H320V700")]);
    assert!(
        after.len() == 3 && after.is_subset(&before),
        "{before:?} {after:?}"
    );

    folder.fail(&["check", "gone.ttf", "-o", "lone.sarif"], 1, "gone.ttf");
    assert!(folder.text("lone.sarif").contains("\"uri\":\"gone.ttf\""));
}

#[test]
fn github_gets_the_worst_findings_of_all_fonts_and_a_count_of_the_rest() {
    let folder = Folder::new();
    let names = Vec::from_iter((0..12).map(|number| format!("g{number}")));
    let short = Vec::from_iter(names.iter().map(|name| (name.as_str(), "M0 0H10V10")));
    ufo(&folder, "A", &short);
    ufo(&folder, "B", &[("worst", "M0 0H100V700")]);
    let out = folder
        .run(&[
            "check",
            "A.ufo",
            "B.ufo",
            "--only",
            "open-contour",
            "--format",
            "github",
        ])
        .out;
    let lines = Vec::from_iter(out.lines());
    assert!(lines[0].contains("in worst"), "{out}");
    assert!(
        lines[9].starts_with("::error title=4 more errors::"),
        "{out}"
    );
    assert!(
        lines.len() == 14
            && lines[10..]
                .iter()
                .all(|line| line.starts_with("error: A.ufo"))
    );
}
