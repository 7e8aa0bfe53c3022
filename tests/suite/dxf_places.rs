//! The places that messages give in a DXF file.

use crate::dxf::file;
use crate::support::command::Folder;
use crate::support::ink::page;

/// A contour that is open by 0.02 units at 101, -50.
const OPEN: &str =
    "0 LWPOLYLINE 10 101 20 -50 10 104 20 -50 10 104 20 -48 10 101 20 -48 10 101 20 -49.98";

/// Checks the messages of a plot of `part.dxf` and perhaps more, whether it fails or not.
#[track_caller]
fn assert_says(entities: &str, arguments: &str, want: &str) {
    let folder = Folder::new();
    folder.write("part.dxf", file("", entities));
    folder.write("other.dxf", file("", "0 CIRCLE 10 -300 20 700 40 200"));
    folder.write("open.svg", page("<path d='M60 60H90V90H60V60.5'/>"));
    let call = Vec::from_iter(["plot"].into_iter().chain(arguments.split(' ')));
    let messages = folder.run(&call).messages;
    assert!(messages.contains(want), "{arguments}: {messages}");
}

#[test]
fn a_place_has_the_files_coordinates_and_units_under_any_layout() {
    for (flags, want) in [
        ("", "101.000, -50.000 in"),
        (
            " --rotate 30 --mirror x --offset 5,7 --page a3",
            "101.000, -50.000 in",
        ),
        (" --keep-zero --layers none", "101.000, -50.000 in"),
        (" --fit --page 100x100mm --rotate 90", "101.000, -50.000 in"),
    ] {
        for job in ["--kerf 0.1", "--inner-first", "--fill hatch"] {
            assert_says(
                OPEN,
                &format!("part.dxf --units in {job}{flags}"),
                &format!("open (at {want})"),
            );
        }
    }
    assert_says(
        OPEN,
        "part.dxf --inner-first --scale 20",
        "(at 101.000, -50.000 mm)",
    );
}

#[test]
fn each_kind_of_message_gives_its_place_in_the_file() {
    let disc = "0 CIRCLE 10 200 20 -90 40 20";
    for (more, flags, want) in [
        (
            "0 HATCH 70 1 91 1 92 1 93 1 72 2 10 200 20 -90 40 20 50 0 51 360 75 0",
            "--fill outline",
            "for a stroke (at 180.0, -70.0 mm)",
        ),
        (
            "0 CIRCLE 10 205 20 -85 40 0.1",
            "--kerf 1",
            "not cut (at 205.0, -85.0 mm)",
        ),
        (
            "0 LINE 10 190 20 -90 11 190.1 21 -90",
            "--min-length 1",
            "left out (at 190.0, -90.0 mm)",
        ),
        (
            "0 CIRCLE 10 240.98 20 -90 40 20",
            "--kerf 1",
            "merge (first: at 220.5, -",
        ),
        (
            "",
            "--tabs 99 --tab-width 5",
            "the contour at 220.0, -90.0 mm has room",
        ),
        (
            "0 CIRCLE 8 hole 10 200 20 -90 40 5",
            "--inner-first --order 0,hole",
            "(\"hole\" at 205.0, -90.0 mm)",
        ),
    ] {
        assert_says(
            &format!("{disc} {more}"),
            &format!("part.dxf --rotate 90 {flags}"),
            want,
        );
    }
}

#[test]
fn each_file_on_a_page_keeps_its_own_coordinates() {
    for layers in ["", " --layers none", " --layers color"] {
        let flags = format!("--units cm --kerf 0.1{layers}");
        assert_says(
            OPEN,
            &format!("other.dxf part.dxf {flags}"),
            "(at 101.00, -50.00 cm in file 2)",
        );
        assert_says(
            OPEN,
            &format!("part.dxf other.dxf {flags}"),
            "(at 101.00, -50.00 cm in file 1)",
        );
        assert_says(
            "0 CIRCLE 40 1",
            &format!("part.dxf open.svg {flags}"),
            "(at 60.0, 60.0 mm)",
        );
    }
}
