//! `loftsman spline` and `loftsman patch`, and the files that they read.

use crate::support::command::{Folder, fixture};
use crate::support::golden;
use loftsman::input::parse_points;

#[test]
fn point_lists_read_alike_however_they_were_saved() {
    for text in [
        "1.5,2\n3,-4\n",
        "# a comment\n1.5 2\n\n3\t -4".replace('\t', " ").as_str(),
        "Hull lines, 2nd draft\n\n\"Y (mm)\";\"X (mm)\";note\n2;1,5;\"a; b\"\n;;\n-4;3;\n",
        "id\tx\ty\r\n7\t1,5\t2\r\n8\t3\t\u{2212}4\r\n",
        "1,5 2\n3,0 -4\n",
        "1.5, 2\n3, -4\n",
        "x,y\n\"1,5\",2\n3,-4e0\n",
        "[[1.5, 2], [3, -4]]",
        r#"{"points": [{"x": 1.5, "Y": 2}, {"x": 3, "y": -4}]}"#,
    ] {
        assert_eq!(
            parse_points(text).map(|list| list.points),
            Ok(vec![(1.5, 2.0).into(), (3.0, -4.0).into()]),
            "{text}"
        );
    }
    for (text, cause) in [
        ("x,y\n1,2\n3,four", "line 3: \"four\" is not"),
        ("x,y\n1,5,2,5\n3,0,4,0", "line 2: the row has 4 cells"),
        ("x,y\n\"1,500\",2", "line 2"),
        ("x (cm),y (cm)\n1,2", "in cm"),
        ("[[1, 2], [3]]", "point 2"),
        ("x,y\n#REF!,2\n3,4", "line 2"),
    ] {
        assert!(
            parse_points(text).unwrap_err().to_string().contains(cause),
            "{text}"
        );
    }
}

#[test]
fn each_kind_gives_its_worked_path() {
    let folder = Folder::new();
    folder.write("p.csv", "x,y,dx,dy\n0,0,3,0\n6,6,3,0\n12,0,3,0\n18,6,3,0");
    let path = |flags: &[&str]| {
        folder
            .succeed(&[&["spline", "p.csv", "--format", "path", "--kind"], flags].concat())
            .out
    };
    assert_eq!(path(&["bezier"]), "M0 0C6 6 12 0 18 6\n");
    assert_eq!(
        path(&["hermite"]),
        "M0 0C1 0 5 6 6 6C7 6 11 0 12 0C13 0 17 6 18 6\n"
    );
    assert_eq!(path(&["catmull-rom", "--inner"]), "M6 6C8 6 10 0 12 0\n");
    assert_eq!(path(&["bspline"]), "M6 4C8 4 10 2 12 2\n");
    assert_eq!(path(&["nurbs", "--clamped"]), path(&["bezier"]));
    assert!(path(&["natural", "--closed"]).ends_with("0 0Z\n"));
    folder.fail(
        &["spline", "p.csv", "--kind", "bspline", "--degree", "4"],
        1,
        "p.csv: too few points",
    );
    folder.fail(&["spline", "p.csv", "--degree", "4"], 2, "--degree");
}

#[test]
fn a_plotted_spline_keeps_its_place_and_its_tolerance() {
    let folder = Folder::new();
    folder.write(
        "arc.json",
        r#"{"degree": 2, "points": [[50, 10], [50, 50], [10, 50]], "weights": [1, 0.7071067811865476, 1]}"#,
    );
    let plot = folder
        .succeed(&[
            "spline",
            "arc.json",
            "--kind",
            "nurbs",
            "--clamped",
            "--tolerance",
            "0.01",
            "--format",
            "json",
        ])
        .out;
    let plot: serde_json::Value = serde_json::from_str(&plot).unwrap();
    let points: Vec<(f64, f64)> =
        serde_json::from_value(plot["layers"][0]["strokes"][0].clone()).unwrap();
    assert!(points.len() > 30);
    for pair in points.windows(2) {
        assert!(
            ((pair[0].0.midpoint(pair[1].0) - 10.0).hypot(pair[0].1.midpoint(pair[1].1) - 10.0)
                - 40.0)
                .abs()
                <= 0.01
        );
    }
}

#[test]
fn pictures_match_their_references() {
    let (folder, points, vase) = (Folder::new(), fixture("points.csv"), fixture("vase.bpt"));
    let check = |name, arguments: &[&str]| {
        folder.succeed(&[arguments, &["--preview-size", "320", "-o", "a.png"]].concat());
        golden::check(name, &folder.bytes("a.png"));
    };
    check(
        "spline-construction",
        &[
            "spline",
            &points,
            "--kind",
            "bezier",
            "--show",
            "polygon,hull,construction",
        ],
    );
    check(
        "spline-comb",
        &[
            "spline",
            &points,
            "--kind",
            "bspline",
            "--clamped",
            "--show",
            "comb,blending",
        ],
    );
    check("patch-shaded", &["patch", &vase, "-o", "a.obj"]);
    check("patch-iso", &["patch", &vase, "--iso", "3"]);
    assert!(
        folder
            .text("a.obj")
            .lines()
            .last()
            .unwrap()
            .starts_with("f ")
            && folder.text("a.obj").contains("\nvn ")
    );
}
