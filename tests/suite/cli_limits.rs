//! Past a limit, the refusal names it. `cargo bench --bench limits` adds the cases that need a
//! release build.

use crate::support::command::Folder;
pub use crate::support::oversize;

fn check(cases: &[oversize::Case]) {
    for case in cases {
        let folder = Folder::new();
        folder.write("big.file", (case.content)());
        folder.fail(
            &Vec::from_iter(case.call.split(' ').chain(["big.file"])),
            1,
            case.limit,
        );
    }
}

#[test]
fn a_refusal_names_its_limit() {
    check(oversize::QUICK);
}

#[test]
#[ignore = "slow: each counts to a million"]
fn so_does_that_of_endless_copies() {
    check(oversize::SLOW);
}

#[test]
fn the_other_glyphs_of_such_a_font_are_read() {
    let folder = Folder::new();
    for (font, id, segments) in [
        (oversize::fonts::composites(), "1", "90 segments"),
        (oversize::fonts::subroutines(), "0", "2 segments"),
    ] {
        folder.write("a.font", font);
        assert!(
            folder
                .succeed(&["glyph", "a.font", "--id", id])
                .out
                .contains(segments)
        );
    }
}
