//! `loftsman glyph`, `check` and `text`, as a user calls them.

use crate::support::command::Folder;
use crate::support::golden;
use serde_json::Value;

fn fonts() -> Folder {
    let folder = Folder::new();
    folder.write("sans.ttf", dejavu::sans::regular());
    folder.write("cubic.otf", font_test_data::NOTO_SERIF_DISPLAY_TRIMMED);
    folder.write("variable.ttf", font_test_data::VAZIRMATN_VAR);
    folder
}

#[test]
fn glyphs_are_chosen_in_every_way_and_converted() {
    let folder = fonts();
    let glyphs = |flags: &[&str]| {
        serde_json::from_str::<Value>(
            &folder
                .succeed(&[&["glyph", "sans.ttf", "--json"], flags].concat())
                .out,
        )
        .unwrap()["glyphs"]
            .clone()
    };
    for flags in [
        &["o"][..],
        &["--unicode", "U+006F"],
        &["--name", "o"],
        &["--id", "82-82"],
    ] {
        assert_eq!(
            (&glyphs(flags)[0]["id"], &glyphs(flags)[0]["advance"]),
            (&82.into(), &1253.into())
        );
    }
    let commands = |flag| {
        glyphs(&["o", flag])[0]["path"]
            .as_str()
            .unwrap()
            .matches(['Q', 'C'])
            .collect::<String>()
    };
    assert_eq!(
        ["--weld", "--cubics", "--flatten"].map(commands),
        ["Q".repeat(16), "C".repeat(16), String::new()]
    );
    assert!(
        folder
            .succeed(&["glyph", "sans.ttf", "o"])
            .out
            .contains("bounds 113,-29 to 1141,1147")
    );
    folder.fail(&["glyph", "sans.ttf", "漢"], 1, "U+6F22");
}

#[test]
fn findings_decide_the_exit_code() {
    let folder = fonts();
    folder.succeed(&["check", "sans.ttf", "Hamburg"]);
    folder.succeed(&[
        "check",
        "sans.ttf",
        "--name",
        "uniF403",
        "--fail-on",
        "error",
    ]);
    folder.succeed(&[
        "check",
        "sans.ttf",
        "--name",
        "uniF403",
        "--threshold",
        "kink=50",
    ]);
    folder.fail(
        &["check", "sans.ttf", "--name", "uniF403", "-o", "a.json"],
        1,
        "2 findings",
    );
    let first = &serde_json::from_str::<Value>(&folder.text("a.json")).unwrap()["findings"][0];
    assert_eq!(
        (&first["rule"], &first["x"]),
        (&"kink".into(), &1238.0.into())
    );
    assert!(
        folder
            .run(&["check", "variable.ttf", "--sweep"])
            .out
            .contains("9 locations")
    );
}

#[test]
fn pictures_match_their_references() {
    let folder = fonts();
    for (name, arguments) in [
        ("glyph-quadratic", &["glyph", "sans.ttf", "g"][..]),
        (
            "glyph-cubic",
            &[
                "glyph",
                "cubic.otf",
                "--id",
                "2",
                "--show",
                "points,handles,comb",
            ],
        ),
        ("glyph-composite", &["glyph", "sans.ttf", "Åç"]),
        (
            "glyph-variable",
            &["glyph", "variable.ttf", "A", "--var", "wght=850"],
        ),
        (
            "text-outline",
            &[
                "text",
                "Office AV\\nשלום abc",
                "--font",
                "sans.ttf",
                "--letter-spacing=-1.3",
                "--margin",
                "1",
                "--pen-width",
                "0.15",
            ],
        ),
        (
            "text-stroke",
            &[
                "text",
                "Fair winds & following seas, señor!",
                "--width",
                "90",
                "--align",
                "center",
            ],
        ),
    ] {
        folder.succeed(&[arguments, &["--preview-size", "400", "-o", "a.png"]].concat());
        golden::check(name, &folder.bytes("a.png"));
    }
}

#[test]
fn every_font_named_is_checked() {
    let folder = Folder::new();
    folder.write("A.ttf", font_test_data::VAZIRMATN_VAR);
    folder.write("B", dejavu::serif_condensed::italic());
    folder.write("cut.otf", "OTTO");
    let findings = |call: &[&str]| {
        let outcome = folder.run(&[&["check", "--json", "--severity", "info"], call].concat());
        let report: serde_json::Value = serde_json::from_str(&outcome.out).unwrap();
        report["findings"].as_array().unwrap().clone()
    };
    let second = findings(&["B", "A&gSk"]);
    assert!(!second.is_empty() && second.iter().all(|finding| finding["font"] == "B"));
    assert_eq!(
        findings(&["A.ttf", "B", "A&gSk"]),
        [findings(&["A.ttf", "--text", "A&gSk"]), second.clone()].concat()
    );
    assert_eq!(findings(&["cut.otf", "B", "--text", "A&gSk"]), second);
    folder.fail(&["check", "A.ttf", "B"], 1, "error: B: ");
    folder.fail(&["check", "A.ttf", "gone.otf"], 1, "error: gone.otf");
    folder.run(&["check", "A.ttf", "B", "A", "-o", "all.html"]);
    assert!(
        folder.text("all.html").contains(">B</a>") && folder.text("all-2.html").contains("DejaVu")
    );
}

#[test]
fn families_resolve_as_in_a_browser() {
    let folder = Folder::new();
    for (name, font) in [
        ("a.ttf", dejavu::serif::regular()),
        ("b.ttf", dejavu::sans::regular()),
        ("c.ttf", dejavu::sans_mono::regular()),
    ] {
        folder.write(name, font);
    }
    let set_in = |family: &str| {
        let text = format!(
            "<svg width='99' height='30'><text y='20' font-family='{family}'>Il1</text></svg>"
        );
        let call = [
            "plot",
            "-",
            "--no-system-fonts",
            "--font",
            ".",
            "--format",
            "json",
            "-q",
        ];
        folder.run_with_input(&call, text.as_bytes())
    };
    for (family, want, is_substitute) in [
        ("dejavu SANS", "DejaVu Sans", false),
        ("Sans", "DejaVu Sans", false),
        ("SANS-SERIF", "DejaVu Sans", false),
        ("Arial", "DejaVu Sans", true),
        ("helvetica", "DejaVu Sans", true),
        ("Courier New", "DejaVu Sans Mono", true),
        ("Unheard Of, monospace", "DejaVu Sans Mono", true),
        ("Arial, DejaVu Serif", "DejaVu Serif", true),
        ("Times", "DejaVu Serif", true),
    ] {
        let outcome = set_in(family);
        assert!(
            outcome.out == set_in(want).out && outcome.messages.contains(want) == is_substitute,
            "{family}: {}",
            outcome.messages
        );
    }
    assert_ne!(set_in("DejaVu Sans").out, set_in("DejaVu Serif").out);
}
