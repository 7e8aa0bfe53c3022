//! `loftsman plot` and `loftsman devices`, as a user calls them.

use crate::support::command::{Folder, fixture};
use crate::support::golden;

const LINE: &str = r#"<svg width="50mm" height="40mm" viewBox="0 0 50 40"><path d="M10 10H30" stroke="red"/></svg>"#;

#[test]
fn one_run_gives_the_program_its_preview_and_a_summary() {
    let folder = Folder::new();
    let outcome = folder.succeed(&[
        "plot",
        &fixture("sloop.svg"),
        "-o",
        "a.NC",
        "-o",
        "a.png",
        "--preview-size",
        "500",
    ]);
    assert_eq!(
        (outcome.out.as_str(), folder.names()),
        ("", vec!["a.NC".into(), "a.png".into()])
    );
    assert!(
        outcome.messages.contains("page 210 × 148 mm") && outcome.messages.contains("4 layers"),
        "{outcome:?}"
    );
    assert!(folder.text("a.NC").contains("G21"));
    golden::check("sloop", &folder.bytes("a.png"));
}

#[test]
fn standard_input_and_output_work() {
    let outcome =
        Folder::new().run_with_input(&["plot", "-", "--format", "hpgl", "-q"], LINE.as_bytes());
    assert!(
        outcome.out.contains("400,1200") && outcome.out.contains("1200,1200"),
        "{outcome:?}"
    );
    assert_eq!(outcome.messages, "");
}

#[test]
fn a_failure_leaves_every_output_as_it_was() {
    let folder = Folder::new();
    folder.write("line.svg", LINE);
    folder.write("cut.svg", "<svg>\n<path d=");
    folder.write("kept.svg", "earlier");
    folder.fail(&["plot", "cut.svg", "-o", "kept.svg"], 1, "cut.svg: line 2");
    folder.fail(
        &[
            "plot",
            "line.svg",
            "-o",
            "kept.svg",
            "-o",
            "big.gcode",
            "--bed",
            "20x20mm",
        ],
        1,
        "bed",
    );
    folder.fail(
        &["plot", "line.svg", "-o", "kept.svg", "-o", "nowhere/a.png"],
        1,
        "no folder",
    );
    folder.fail(&["plot", "line.svg", "-o", "./line.svg"], 2, "is an input");
    assert_eq!(
        (folder.text("kept.svg"), folder.text("line.svg")),
        ("earlier".into(), LINE.into())
    );
    assert_eq!(folder.names(), ["cut.svg", "kept.svg", "line.svg"]);
}

#[test]
fn wrong_calls_exit_with_two_and_list_the_choices() {
    let (folder, sloop) = (Folder::new(), fixture("sloop.svg"));
    folder.fail(&["plot", &sloop, "-o", "a.pdf"], 2, "gcode");
    folder.fail(&["plot", &sloop, "--device", "gerbil"], 2, "grbl-laser");
    folder.fail(&["plot", &sloop, "--layer", "moon"], 2, "\"sails\"");
    folder.fail(&["plot", &sloop, "--page", "a99"], 2, "letter");
    folder.fail(
        &["plot", &sloop, "-o", "a.hpgl", "--tolerance", "0.01"],
        2,
        "tolerance",
    );
}

#[test]
fn layers_plotted_apart_line_up() {
    let (folder, sloop) = (Folder::new(), fixture("sloop.svg"));
    folder.succeed(&[
        "plot",
        &sloop,
        "--page",
        "a3",
        "--fit",
        "--split-layers",
        "-o",
        "a.json",
    ]);
    assert_eq!(
        folder.names(),
        [
            "a-1-hull.json",
            "a-2-sails.json",
            "a-3-sun.json",
            "a-4-sea.json"
        ]
    );
    for layer in ["sun", "3"] {
        let alone = folder.succeed(&[
            "plot", &sloop, "--page", "a3", "--fit", "--layer", layer, "--format", "json",
        ]);
        assert_eq!(alone.out, folder.text("a-3-sun.json"));
    }
}

#[test]
fn pens_follow_their_map_and_pauses_their_changes() {
    let (folder, sloop) = (Folder::new(), fixture("sloop.svg"));
    let program = folder
        .succeed(&[
            "plot", &sloop, "--format", "hpgl", "--pen", "sails=4", "--pen", "3=4",
        ])
        .out;
    let pens: String = program.split("SP").skip(1).map(|rest| &rest[..1]).collect();
    assert!(pens.starts_with("141"), "{pens}");
    let pauses = |flags: &[&str]| {
        let program = folder
            .succeed(&[&["plot", &sloop, "--format", "gcode"], flags].concat())
            .out;
        program
            .lines()
            .filter(|line| line.starts_with("M0"))
            .count()
    };
    assert_eq!(
        [
            pauses(&[]),
            pauses(&["--pause"]),
            pauses(&["--pause", "--pen", "sea=2"])
        ],
        [0, 3, 1]
    );
}

#[test]
fn a_printed_profile_plots_like_its_device() {
    let (folder, sloop) = (Folder::new(), fixture("sloop.svg"));
    let list = folder.succeed(&["devices"]).out;
    assert_eq!(list.lines().count(), 12);
    for name in list.lines().map(|line| line.split(' ').next().unwrap()) {
        folder.write("mine.toml", folder.succeed(&["devices", name]).out);
        let program = |device| {
            folder
                .succeed(&["plot", &sloop, "--device", device, "-o", "-"])
                .out
        };
        assert_eq!(program("mine.toml"), program(name));
    }
}

#[test]
fn names_can_not_command_the_terminal_or_leave_the_folder() {
    let folder = Folder::new();
    let layer = |id| format!(r#"<g id="{id}"><path d="M1 1h5" stroke="red"/></g>"#);
    folder.write(
        "in.svg",
        format!(
            "<svg width='9' height='9'>{}{}</svg>",
            layer("../../up"),
            layer("a&#155;2J&#10;b")
        ),
    );
    let outcome = folder.succeed(&["plot", "in.svg", "--split-layers", "-o", "out.svg"]);
    assert!(outcome.messages.contains(r"a\u{9b}2J\nb"), "{outcome:?}");
    assert_eq!(
        folder.names(),
        ["in.svg", "out-1-up.svg", "out-2-a-2J-b.svg"]
    );
}

/// Enough strokes, layers and clips that every stage shares its work out.
fn busy_drawing() -> String {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut curves = |count: usize| {
        let mut curve = || {
            format!(
                "<path d='M{} {}q9 -9 5 {}t4 4'/>",
                rng.u8(..99),
                rng.u8(..99),
                rng.f32()
            )
        };
        String::from_iter((0..count).map(|_| curve()))
    };
    let (plain, clipped) = (curves(4000), curves(200));
    format!(
        "<svg width='100mm' viewBox='0 0 100 100' fill='none' stroke='red'><clipPath id='c'><circle r='70'/></clipPath>
        <g>{plain}</g><g clip-path='url(#c)' stroke='blue'>{clipped}</g></svg>"
    )
}

#[test]
fn the_bytes_do_not_depend_on_the_number_of_threads() {
    let folder = Folder::new();
    folder.write("in.svg", busy_drawing());
    let run = |threads| {
        let outputs = [
            "-o", "a.svg", "-o", "a.gcode", "-o", "a.hpgl", "-o", "a.json", "--stats", "b.json",
        ];
        let call = [
            &["plot", "in.svg", "--route", "none", "--threads", threads],
            &outputs[..],
        ]
        .concat();
        (
            folder.succeed(&call).messages,
            [1, 3, 5, 7, 9].map(|index| folder.bytes(outputs[index])),
        )
    };
    assert!(run("1") == run("3"));
}

#[test]
fn a_batch_goes_into_a_folder_and_one_bad_file_does_not_stop_it() {
    let folder = Folder::new();
    for (name, content) in [
        ("a.svg", LINE),
        ("bad.svg", "<svg"),
        ("v1.2.svg", &busy_drawing()),
        ("A.svgz", LINE),
    ] {
        folder.write(name, content);
    }
    let files = ["a.svg", "bad.svg", "gone.svg", "v1.2.svg", "A.svgz"];
    let call = |threads| {
        [
            &[
                "plot",
                "--format",
                "gcode",
                "-o",
                "new/jobs/",
                "--threads",
                threads,
            ],
            &files[..],
        ]
        .concat()
    };
    let outcome = folder.run(&call("2"));
    assert_eq!(
        (outcome.code, &outcome.messages),
        (Some(1), &folder.run(&call("1")).messages)
    );
    for cause in [
        "bad.svg: line 1",
        "error: gone.svg",
        "same name as that of a.svg",
        "3 of 5 files failed",
    ] {
        assert!(outcome.messages.contains(cause), "{}", outcome.messages);
    }
    for name in ["a", "v1.2"] {
        let alone = folder
            .succeed(&["plot", &format!("{name}.svg"), "--format", "gcode"])
            .out;
        assert!(folder.text(&format!("new/jobs/{name}.gcode")) == alone);
    }
    folder.fail(&["plot", "a.svg", "-o", "."], 1, "is an input");
    folder.fail(
        &["plot", "a.svg", "-o", "new", "-o", "a.png"],
        2,
        "must be one too",
    );
    assert_eq!(folder.text("a.svg"), LINE);
}

#[test]
fn a_sublayer_is_chosen_by_name_and_stays_a_part_of_its_layer() {
    let folder = Folder::new();
    let line = |y| format!("<path d='M1 {y}h5'/>");
    let body = format!(
        "<g id='art'><g id='red'>{}<g id='deep'>{}</g></g>{}</g><g id='b'>{}</g>",
        line(1),
        line(2),
        line(3),
        line(4)
    );
    folder.write(
        "in.svg",
        format!("<svg width='9mm' viewBox='0 0 9 9' stroke='red'>{body}</svg>"),
    );
    let layers = |flags: &str| {
        let call = format!("plot in.svg --format json {flags}");
        let plot: serde_json::Value =
            serde_json::from_str(&folder.succeed(&Vec::from_iter(call.split(' '))).out).unwrap();
        let describe = |layer: &serde_json::Value| {
            format!(
                "{} {} {}",
                layer["name"].as_str().unwrap(),
                layer["pen"],
                layer["strokes"].as_array().unwrap().len()
            )
        };
        Vec::from_iter(plot["layers"].as_array().unwrap().iter().map(describe))
    };
    assert_eq!(layers("--layer red"), ["red 1 2"]);
    assert_eq!(layers("--layer deep --layer 2"), ["deep 1 1", "b 1 1"]);
    assert_eq!(layers("--layer art --pen deep=2"), ["art 1 2", "deep 2 1"]);
}
