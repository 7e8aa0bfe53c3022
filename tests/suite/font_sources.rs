//! UFO, designspace and Glyphs sources.

use serde_json::{Value, json};

use crate::support::command::Folder;
use crate::support::made_source::{axis, designspace, family, findings, json, plist, ufo};

const FAMILY: &str = "Family.designspace";

fn stem(right: u32) -> String {
    format!("M0 0H{right}V700H0Z")
}

/// The right edge of a glyph.
fn right(folder: &Folder, font: &str, name: &str, place: &[&str]) -> f64 {
    let values = Vec::from_iter(place.iter().flat_map(|value| ["--var", value]));
    let report = json(
        folder,
        &[&["glyph", font, "--name", name], &values[..]].concat(),
    );
    (report["glyphs"][0]["bounds"][2].as_f64().unwrap() * 1e6).round() / 1e6
}

#[test]
fn a_ufo_shows_its_own_points_and_components() {
    let folder = Folder::new();
    ufo(
        &folder,
        "One",
        &[
            ("a", "M100.5 0C300 0 500 200.25 500 400H100.5Z"),
            ("b", "a -1 0 0 1 600 0;"),
        ],
    );
    let report = json(&folder, &["glyph", "One.ufo", "ab", "--details"]);
    let [a, b] = [0, 1].map(|index| &report["glyphs"][index]);
    assert_eq!(
        a["stored"][0]["points"][2],
        json!({ "x": 500.0, "y": 200.25, "kind": "cubic", "smooth": false })
    );
    assert_eq!(b["x"], 700);
    assert_eq!(
        b["components"],
        json!([{ "id": 1, "name": "a", "transform": [-1.0, 0.0, 0.0, 1.0, 600.0, 0.0] }])
    );
    // A mirrored component is turned round, so it still fills.
    assert_eq!(b["contours"][0]["direction"], "anticlockwise");
    assert!(
        folder
            .succeed(&["glyph", "One.ufo", "b"])
            .out
            .contains("component a at 600,0")
    );
    folder.succeed(&["text", "ab", "--font", "One.ufo", "-o", "text.svg"]);
    folder.fail(
        &[
            "glyph",
            "One.ufo",
            "a",
            "--format",
            "txt",
            "-o",
            "One.ufo/glyphs/0.glif",
        ],
        2,
        "is an input",
    );
}

#[test]
fn mappings_sparse_masters_and_corners_interpolate_as_compiled() {
    let folder = Folder::new();
    let map = r#"<map input="400" output="20"/><map input="500" output="60"/><map input="800" output="120"/></axis>"#;
    let axes = axis("Weight", "wght", [400, 400, 800]).replace("</axis>", map)
        + &axis("Width", "wdth", [100, 100, 200]);
    designspace(
        &folder,
        &axes,
        &[
            (
                "Regular",
                "Weight=20",
                &[
                    ("a", &stem(100)),
                    ("b", &stem(100)),
                    ("c", "a 1 0 0 1 0 0;"),
                ],
            ),
            ("Middle", "Weight=70", &[("a", &stem(250))]),
            (
                "Bold",
                "Weight=120",
                &[
                    ("a", &stem(300)),
                    ("b", &stem(300)),
                    ("c", "a 1 0 0 1 100 0;"),
                ],
            ),
            (
                "Wide",
                "Width=200",
                &[
                    ("a", &stem(140)),
                    ("b", &stem(140)),
                    ("c", "a 1 0 0 1 0 0;"),
                ],
            ),
        ],
    );
    let at = |name, place: &[&str]| right(&folder, FAMILY, name, place);
    // A weight of 500 is 60 in design units: two fifths of the axis, and four fifths of the way to
    // the sparse master.
    assert_eq!(at("b", &["wght=500"]), 180.0);
    assert_eq!(at("a", &["wght=500"]), 220.0);
    assert_eq!(at("c", &["wght=500"]), 260.0);
    assert_eq!(at("b", &["wght=800", "wdth=150"]), 320.0);
    assert_eq!(findings(&folder, &[FAMILY, "--sweep"]), [] as [Value; 0]);
}

#[test]
fn a_component_whose_scale_varies_is_decomposed_first() {
    let folder = Folder::new();
    family(
        &folder,
        &[
            (400, &[("a", &stem(100)), ("b", "a 1 0 0 1 0 0;")]),
            (800, &[("a", &stem(300)), ("b", "a 2 0 0 1 0 0;")]),
        ],
    );
    // Halfway between 100 and 600, and not 1.5 times 200.
    assert_eq!(right(&folder, FAMILY, "b", &["wght=600"]), 350.0);
}

#[test]
fn each_value_of_a_discrete_axis_is_a_font_and_all_are_checked() {
    let folder = Folder::new();
    let axes = axis("Weight", "wght", [400, 400, 800])
        + r#"<axis name="Italic" tag="ital" values="0 1" default="0"/>"#;
    designspace(
        &folder,
        &axes,
        &[
            ("Regular", "Weight=400", &[("a", &stem(100))]),
            ("Bold", "Weight=800", &[("a", &stem(300))]),
            ("Italic", "Italic=1", &[("a", "M0 0H120L60 700Z")]),
            ("BoldItalic", "Weight=800 Italic=1", &[("a", &stem(320))]),
        ],
    );
    assert_eq!(right(&folder, FAMILY, "a", &["ital=1"]), 120.0);
    let found = findings(&folder, &[FAMILY]);
    assert_eq!(
        (found.len(), &found[0]["font"]),
        (1, &json!("Family.designspace (Made ital=1)"))
    );
    assert_eq!(
        findings(&folder, &[FAMILY, "--var", "ital=0"]),
        [] as [Value; 0]
    );
}

#[test]
fn masters_that_do_not_match_are_reported_with_a_mend() {
    let bowl = "M0 0H100C300 0 300 700 100 700H0Z";
    let triangle = "M400 0H600L500 200Z";
    for (light, heavy, mend) in [
        (stem(100), triangle.into(), "add 1 point in contour 0"),
        (stem(100), stem(100) + triangle, "remove 1 contour"),
        (
            stem(100) + triangle,
            format!("{triangle}{}", stem(100)),
            "swap contours 0 and 1",
        ),
        (
            bowl.into(),
            "M100 0C300 0 300 700 100 700H0V0Z".into(),
            "start contour 0 at point 5",
        ),
        (stem(100), "b;".into(), "use no components"),
    ] {
        let folder = Folder::new();
        family(
            &folder,
            &[
                (400, &[("a", &light), ("b", triangle), ("c", "a;")]),
                (800, &[("a", &heavy), ("b", triangle), ("c", "a;")]),
            ],
        );
        let report = json(&folder, &["check", FAMILY, "--sweep"]);
        assert_eq!(report["errors"], json!([]));
        let [finding] = &report["findings"].as_array().unwrap()[..] else {
            panic!("{report}")
        };
        assert_eq!(
            (&finding["rule"], &finding["mend"]),
            (&json!("incompatible"), &json!(format!("in W800, {mend}")))
        );
        assert_eq!(
            (&finding["file"], &finding["line"]),
            (&json!("W800.ufo/glyphs/0.glif"), &json!(4))
        );
        folder.succeed(&["glyph", FAMILY, "a", "--var", "wght=800"]);
        folder.fail(
            &["glyph", FAMILY, "a", "--var", "wght=600"],
            1,
            "W400 and W800 of a don't match",
        );
        folder.fail(
            &["check", FAMILY, "c", "--sweep"],
            1,
            "1 glyph could not be read",
        );
    }
}

#[test]
fn open_contours_and_missing_glyphs_are_reported_but_drafts_are_not() {
    let folder = Folder::new();
    let open = "M300 0H400V700";
    let reversed = format!("{open}M0 0V700H100V0Z{}", "M50 300H250V400H50Z");
    family(
        &folder,
        &[
            (400, &[("a", &reversed), ("b", &stem(100)), ("draft", open)]),
            (800, &[("a", &reversed), ("draft", open)]),
        ],
    );
    folder.write(
        "W400.ufo/lib.plist",
        plist("<key>public.skipExportGlyphs</key><array><string>draft</string></array>"),
    );
    let found = findings(&folder, &[FAMILY]);
    let brief = |finding: &Value| {
        format!(
            "{} {} {}",
            finding["name"], finding["rule"], finding["contour"]
        )
        .replace('"', "")
    };
    assert_eq!(
        Vec::from_iter(found.iter().map(brief)),
        ["a open-contour 0", "a direction 1", "b incompatible 0"]
    );
    assert_eq!(
        found[2]["message"],
        "W800 has no such glyph, and W400 has it"
    );
}

#[test]
fn a_broken_source_names_the_file_and_the_cause() {
    let folder = Folder::new();
    let glyphs = [
        ("a", "M0 0H9V9Z"),
        ("b", "b;"),
        ("c", "gone;"),
        ("d", "M0 0H1e30V9Z"),
        ("e", ""),
    ];
    family(&folder, &[(400, &glyphs), (800, &glyphs)]);
    folder.write("W800.ufo/glyphs/4.glif", "<glyph>\n<outline>\n</glyph>");
    let errors = json(&folder, &["check", FAMILY])["errors"].to_string();
    for cause in [
        "b holds itself",
        "the component gone, which the font lacks",
        "d in W400 has a coordinate",
        "4.glif: line 3",
    ] {
        assert!(errors.contains(cause), "{errors}");
    }
    folder.succeed(&["glyph", FAMILY, "a"]);

    let text = folder.text(FAMILY);
    for (from, to, cause) in [
        ("W800.ufo", "Gone.ufo", "Gone.ufo: "),
        (
            "xvalue=\"400\"",
            "xvalue=\"500\"",
            "no source lies at the axes' defaults",
        ),
        (
            "xvalue=\"800\"",
            "xvalue=\"900\"",
            "W800.ufo lies beyond the ends of the axis \"Weight\"",
        ),
        ("xvalue=\"800\"", "xvalue=\"400\"", "lie at the same place"),
        (
            "dimension name=\"Weight\"",
            "dimension name=\"Wait\"",
            "the axis \"Wait\", which is not listed",
        ),
        ("</sources>", "", "Family.designspace: line 7"),
    ] {
        folder.write(FAMILY, text.replace(from, to));
        folder.fail(&["check", FAMILY], 1, cause);
    }
    folder.write(
        "W400.ufo/glyphs/contents.plist",
        plist("<key>a</key><string>../../Family.designspace</string>"),
    );
    folder.fail(&["check", "W400.ufo"], 1, "has no file in this folder");
}

const GLYPHS: &str = r#"{
.formatVersion = 3;
axes = ({name = Weight; tag = wght;});
familyName = Made;
fontMaster = ({axesValues = (400); id = m1; name = Regular;}, {axesValues = (800); id = m2; name = Bold;});
glyphs = (
{
glyphname = a;
layers = (
{layerId = m1; width = 500; shapes = ({closed = 1; nodes = ((100,0,l), (100,700,l), (0,700,l), (0,0,l));});},
{layerId = m2; width = 700; shapes = ({closed = 1; nodes = ((300,0,l), (300,700,l), (0,700,l), (0,0,l));});},
{associatedMasterId = m1; attr = {coordinates = (600);}; layerId = m3; width = 600;
shapes = ({closed = 1; nodes = ((260,0,l), (260,700,l), (0,700,l), (0,0,l));});},
{associatedMasterId = m1; layerId = m4; name = Backup; width = 1;}
);
unicode = 97;
},
{
glyphname = b;
layers = (
{layerId = m1; width = 500; shapes = ({ref = a; pos = (10,0);});},
{layerId = m2; width = 700; shapes = ({ref = a;}, {closed = 1; nodes = ((400,0,l), (500,0,l), (450,90,l));});}
);
unicode = 98;
}
);
instances = ({axesValues = (500); name = Medium;});
unitsPerEm = 1000;
}
"#;

#[test]
fn a_glyphs_file_has_its_masters_layers_and_lines() {
    let folder = Folder::new();
    folder.write("Made.glyphs", GLYPHS);
    let glyph = &json(
        &folder,
        &[
            "glyph",
            "Made.glyphs",
            "a",
            "--instance",
            "Medium",
            "--details",
        ],
    )["glyphs"][0];
    assert_eq!(
        (&glyph["path"], &glyph["advance"]),
        (&json!("M0 0L180 0L180 700L0 700Z"), &json!(550))
    );
    assert_eq!(glyph["masters"][2]["name"], "{600}");
    let found = findings(&folder, &["Made.glyphs", "--sweep"]);
    assert_eq!(
        (found.len(), &found[0]["name"], &found[0]["line"]),
        (1, &json!("b"), &json!(19))
    );

    for (from, to, cause) in [
        (
            "unicode = 97;",
            "unicode = 97",
            "line 17: `;` should come here",
        ),
        (
            "unicode = 98;",
            "unicode = zz;",
            "line 19: in the glyph b: ",
        ),
        ("(260,0,l)", "(wide,0,l)", "line 8: in the glyph a: "),
        ("Made;", &"(".repeat(100_000), "line 4: it nests deeper"),
    ] {
        folder.write("Made.glyphs", GLYPHS.replace(from, to));
        let outcome = folder.run(&["check", "Made.glyphs"]);
        assert!(
            outcome
                .messages
                .starts_with(&format!("error: Made.glyphs: {cause}")),
            "{outcome:?}"
        );
    }
}

#[test]
fn type_1_fonts_are_named_and_ignored_colour_is_told() {
    let folder = Folder::new();
    folder.write("old.pfa", "%!PS-AdobeFont-1.0: Old 001.000\n");
    folder.write("old.pfb", b"\x80\x01\x20\0\0\0%!FontType1-1.1: Old\n");
    for call in [
        &["glyph", "old.pfa"][..],
        &["check", "old.pfb"],
        &["text", "a", "--font", "old.pfb"],
    ] {
        folder.fail(call, 1, "PostScript Type 1 font");
    }
    folder.write("color.ttf", font_test_data::COLRV0V1);
    for command in ["glyph", "check"] {
        assert!(
            folder
                .run(&[command, "color.ttf", "--all"])
                .messages
                .contains("colour layers")
        );
    }
}
