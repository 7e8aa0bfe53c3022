//! Blocks that XCLIP clips.

use loftsman::drawing::{Drawing, WarningKind};
use loftsman::plot::PlotOptions;

use crate::dxf::{assert_same, curves, drawing, plotted};
use crate::support::areas::outline;

const IDENTITY: &str = "40 1 40 0 40 0 40 0 40 0 40 1 40 0 40 0 40 0 40 0 40 1 40 0";
const BAR: &str = "0 LINE 10 -10 20 1 11 10 21 1";
const WINDOW: &str = "10 0 20 0 10 4 20 2";

/// The objects of a clip, for an `INSERT` with the group `360 {name}`.
fn filter(name: &str, groups: &str) -> String {
    format!(
        "0 DICTIONARY 5 {name} 3 ACAD_FILTER 360 {name}1 0 DICTIONARY 5 {name}1 3 SPATIAL 360 {name}2
        0 SPATIAL_FILTER 5 {name}2 {groups} "
    )
}

fn plain(name: &str, groups: &str) -> String {
    filter(name, &format!("{groups} {IDENTITY} {IDENTITY}"))
}

/// The clip `A`, which hides `WINDOW`.
pub fn inverted() -> String {
    plain("A", "360 E 10 -5 20 -5 10 6 20 -5 10 6 20 5 10 -5 20 5")
        + &format!(
            "0 DICTIONARY 5 E 3 ACAD_XREC_ROUNDTRIP 360 F 0 XRECORD 5 F 102 ACAD_INVERTEDCLIP_ROUNDTRIP {WINDOW}
            102 ACAD_INVERTEDCLIP_ROUNDTRIP_COMPARE 10 -5 20 -5 10 6 20 -5 10 6 20 5 10 -5 20 5"
        )
}

pub fn window() -> String {
    plain("A", WINDOW)
}

/// The block `b` has `content`, and the block `outer` has `b` under the clip `A`.
pub fn clipped(content: &str, insert: &str, objects: &str) -> Drawing {
    drawing(
        &format!(
            "0 LTYPE 2 dashed 49 2 49 -1 0 BLOCK 2 b {content} 0 ENDBLK 0 BLOCK 2 outer 0 INSERT 2 b 360 A 10 1 0 ENDBLK"
        ),
        &format!("0 INSERT {insert} 0 ENDSEC 0 SECTION 2 OBJECTS {objects}"),
    )
}

#[test]
fn lines_show_within_the_boundary_and_the_page_follows() {
    let moved = "40 1 40 0 40 0 40 -3 40 0 40 1 40 0 40 0 40 0 40 0 40 1 40 0";
    for (insert, objects, want) in [
        ("2 b 360 a", window(), "M0 1H4"),
        (
            "2 b 360 A",
            plain("A", "10 0 20 0 10 4 20 0 10 0 20 2"),
            "M0 1H2",
        ),
        (
            "2 b 360 A",
            plain("A", &format!("{WINDOW} 71 0")),
            "M-10 1H10",
        ),
        ("2 b 360 A", inverted(), "M-10 1H0M4 1H10"),
        ("2 b 360 A 10 7 50 90 41 2", window(), "M6 0V8"),
        ("2 b 360 A 41 -1", window(), "M0 1H-4"),
        ("2 b 360 A 10 1 230 -1", window(), "M-1 1H-5"),
        (
            "2 b 360 A 70 2 44 6 71 2 45 3",
            window(),
            "M0 1H4M6 1H10M0 4H4M6 4H10",
        ),
        (
            "2 outer 360 B",
            window() + &plain("B", "10 -9 20 0 10 3 20 2"),
            "M1 1H3",
        ),
        (
            "2 b 360 A",
            filter("A", &format!("{WINDOW} 72 1 40 9 {moved} {IDENTITY}")),
            "M-3 1H1",
        ),
        (
            "2 b 360 A",
            filter("A", &format!("{WINDOW} {IDENTITY} {moved}")),
            "M3 1H7",
        ),
        (
            "2 b 360 A 0 LINE 10 8 20 1 11 9 21 1",
            window(),
            "M0 1H4M8 1H9",
        ),
    ] {
        let read = clipped(BAR, insert, &objects);
        let want = outline(want);
        assert_same(&curves(&read), &want, 1e-9);
        let width = want.bounds().unwrap().width();
        assert!(
            width == 0.0 || (read.page.width - width).abs() < 1e-9,
            "{insert}"
        );
        assert!(read.warnings.is_empty());
    }
}

#[test]
fn curves_dots_fills_and_dashes_are_clipped() {
    let solid = "0 SOLID 10 2 20 1 11 9 21 1 12 2 22 9 13 9 23 9";
    let dashed = "0 LINE 6 dashed 10 -10 20 1 11 10 21 1";
    for (content, objects, want) in [
        ("0 CIRCLE 40 1", window(), "M1 0A1 1 0 0 1 0 1"),
        ("0 POINT 10 1 20 1 0 POINT 10 9 20 1", window(), "M1 1h0"),
        (solid, window(), "M2 1H4V2H2Z"),
        (solid, inverted(), "M4 1H9V9H2V2H4Z"),
        (
            "0 SOLID 10 -9 20 -9 11 9 21 -9 12 -9 22 9 13 9 23 9",
            window(),
            "M0 0H4V2H0Z",
        ),
        (dashed, window(), "M0 1H1M2 1H4"),
        (dashed, inverted(), "M-10 1h2m1 0h2m1 0h2m1 0h1M5 1h2m1 0h2"),
    ] {
        let read = clipped(content, "2 b 360 A", &objects);
        assert_same(
            &plotted(&read, &PlotOptions::default()),
            &outline(want),
            0.06,
        );
    }
    let hidden = clipped(
        "0 SOLID 10 7 20 7 11 9 21 7 12 7 22 9",
        "2 b 360 A",
        &window(),
    );
    assert!(hidden.shapes.is_empty());
}

#[test]
fn a_damaged_clip_is_reported_and_hides_nothing() {
    for objects in [
        filter("A", WINDOW),
        plain("A", "10 1 20 1"),
        plain("A", "10 0 20 x 10 1 20 1"),
        window().replace("SPATIAL_FILTER", "OTHER"),
    ] {
        let read = clipped(BAR, "2 b 360 A", &objects);
        assert_same(&curves(&read), &outline("M-10 1H10"), 1e-9);
        assert!(read.warnings.get(WarningKind::BadValue).is_some());
    }
}
