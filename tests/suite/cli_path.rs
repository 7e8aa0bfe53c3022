//! `loftsman path`, as a user calls it.

use crate::support::command::Folder;

fn path(arguments: &[&str]) -> String {
    Folder::new()
        .succeed(&[&["path"], arguments].concat())
        .out
        .trim_end()
        .into()
}

#[test]
fn changes_give_their_worked_values() {
    assert_eq!(
        path(&["m0 0q20 40 40 0", "--split", "0.5"]),
        "M0 0Q10 20 20 20Q30 20 40 0"
    );
    assert_eq!(
        path(&["M0 0Q30 60 60 0", "--elevate"]),
        "M0 0C20 40 40 40 60 0"
    );
    assert_eq!(path(&["M0 0Q20 40 40 0", "--bounds"]), "0 0 40 20");
    assert_eq!(
        path(&["M0 0Q20 40 40 0Z", "--flatten", "--tolerance", "21"]),
        "M0 0L40 0Z"
    );
    assert_eq!(
        path(&["--hermite", "100,100 200,200 0,300 300,0"]),
        "M100 100C100 200 100 200 200 200"
    );
}

#[test]
fn json_gives_a_cubic_in_both_forms() {
    let report: serde_json::Value =
        serde_json::from_str(&path(&["M0 0C0 10 20 10 30 10", "--json"])).unwrap();
    assert_eq!(
        report["subpaths"][0]["segments"][0]["tangents"],
        serde_json::json!([[0.0, 30.0], [30.0, 0.0]])
    );
    assert_eq!(report["bounds"], serde_json::json!([0.0, 0.0, 30.0, 10.0]));
}

#[test]
fn bad_data_is_refused_with_its_place() {
    Folder::new().fail(&["path", "M0 0L5 x"], 1, "character 8");
    Folder::new().fail(&["path", "M0 0L5 5", "--tolerance", "0"], 2, "tolerance");
}

#[test]
fn measures_give_their_worked_values() {
    assert_eq!(
        path(&["M0 0H3V4Z", "--length", "--area"]),
        "length: 12\narea: 6"
    );
    assert_eq!(
        path(&["M0 0H4V4", "--nearest", "6,1"]),
        "4 1 t=1.25 distance=2"
    );
    assert_eq!(
        path(&["M0 0L4 4", "--intersections", "M0 1H4"]),
        "1 1 crossing t=0.25 other_t=0.25"
    );
    assert_eq!(
        path(&["M0 0L4 4V0L0 4", "--intersections"]),
        "2 2 crossing t=0.5 other_t=2.5"
    );
    assert!(path(&["M0 0H4Q8 0 8 4", "--joints"]).starts_with("4 0 G1 angle=0 derivative_jump=4"));
    assert_eq!(
        path(&["M0 0C20 40 40 40 60 0", "--quadratics"]),
        "M0 0Q30 60 60 0"
    );
    let flat = path(&["M0 0C10 20 30 20 40 0", "--flatten", "--tolerance", "0.001"]);
    assert_eq!(path(&[&flat, "--fit-cubics"]).matches('C').count(), 1);
}
