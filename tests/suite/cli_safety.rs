//! Strangers' files and mistakes: what is read alike, what stays whole, and what stays text.

use std::io::Write;

use crate::support::command::{Folder, fixture};
use loftsman::machine::Device;

const LINE: &str =
    "<svg width='50mm' height='40mm' viewBox='0 0 50 40'><path d='M10 10H30' stroke='red'/></svg>";

#[test]
fn every_reader_takes_every_saved_form() {
    let (folder, profile) = (
        Folder::new(),
        Device::built_in_profile("grbl-laser").unwrap(),
    );
    let readers = [
        (LINE, "plot --format json"),
        ("M0 0C1 2\n3 4 5 6\n", "path --file"),
        ("x,y\n1,2\n3,5\n9,1\n", "spline --format path"),
        ("1\n1 1\n0 0 0\n0 1 0\n1 0 0\n1 1 1\n", "patch --format obj"),
        (
            "    1  1JZ\n    2  3MWRFRT\n",
            "text ! --format json --font",
        ),
        (profile, "text a --format gcode --device"),
    ];
    for (text, call) in readers {
        let run = |bytes: Vec<u8>| {
            folder.write("ä b.DATA", bytes);
            folder
                .succeed(&Vec::from_iter(call.split(' ').chain(["ä b.DATA"])))
                .out
        };
        let mut gzip = flate2::write::GzEncoder::new(Vec::new(), Default::default());
        gzip.write_all(text.as_bytes()).unwrap();
        let marked = format!("\u{feff}\r\n\r\n{}", text.replace('\n', "\r\n"));
        let wide = marked.encode_utf16().flat_map(u16::to_be_bytes).collect();
        let clean = run(text.into());
        for form in [
            wide,
            marked.into(),
            text.replace('\n', "\r").into(),
            gzip.finish().unwrap(),
        ] {
            assert_eq!(run(form), clean, "{call}");
        }
        folder.write("a.txt", b"%PDF-1.7");
        folder.fail(&Vec::from_iter(call.split(' ').chain(["a.txt"])), 1, "PDF");
    }
}

#[test]
fn spreadsheets_give_their_points_or_a_cause() {
    let points = |text| {
        loftsman::input::parse_points(text)
            .map(|list| list.points)
            .map_err(|error| error.to_string())
    };
    for text in [
        "Hull;2026\n\n;;\nnote;Y;X\n\"two\nlines\";2,5;1\n5\" nail;4;3\n",
        "sep=,\n\"x\",\"y\",note\n\"1\",\"2,5\",\"say \"\"a\nb\"\"\"\n3,4,\n",
        "1\t2,5\r\n\t\r\n3\t4\r\n",
    ] {
        assert_eq!(
            points(text),
            Ok(vec![(1.0, 2.5).into(), (3.0, 4.0).into()]),
            "{text}"
        );
    }
    for (text, cause) in [
        ("n,x,y\n\"a\nb\",1,2\nc,3,\n", "line 4: a number is missing"),
        (
            "n,x,y\na,1,2\nb,3,4\nTotal,4,6\n",
            "line 4: the row \"Total\"",
        ),
        ("1,2\n3,4\nx,y\n5,6\n", "line 3"),
        ("<svg>\n1 2\n</svg>", "XML"),
    ] {
        assert!(
            points(text).is_err_and(|message| message.contains(cause)),
            "{text}"
        );
    }
}

#[test]
fn a_profile_may_not_move_or_end_with_the_tool_on() {
    let fault = |[up, down]: [&str; 2], more: &str| {
        let profile = format!(
            "version = 1\nname = 'a'\n[gcode]\npen_up = [{up}]\npen_down = [{down}]\n{more}"
        );
        Device::from_toml(&profile)
            .err()
            .map(|error| error.to_string())
    };
    let (laser, pen, servo) = (
        ["'M5'", "'M4 S300'"],
        ["'G1 Z3'", "'G1 Z0'"],
        ["'M280 P0 S90'", "'M280 P0 S10'"],
    );
    for (tool, more) in [
        (
            ["'S0'", "'S300'"],
            "start = ['M4 S0']\nend = ['M5', 'G0 X0 Y0']",
        ),
        (
            ["'M3 S30'", "'M3 S90'"],
            "start = ['M3 S30', 'G0 X5']\nend = ['M5']",
        ),
        (
            pen,
            "start = ['G28 X0 Y0', 'G92 X0 Y0', 'M3 S9000']\npause = ['M0 Fix 1 (X5)']\nend = ['G0 Z20', 'M30']",
        ),
        (
            ["'G91', 'G1 Z3', 'G90'", "'G91', 'G1 Z-3', 'G90'"],
            "end = ['G0 X0']",
        ),
        (["'M107'", "'M400', 'M106 S255'"], ""),
        (servo, "end = ['G0 X0 Y0']"),
    ] {
        assert_eq!(fault(tool, more), None, "{more}");
    }
    for (tool, more, cause) in [
        (laser, "end = ['m3s1000']", "line 6: end leaves the tool on"),
        (
            laser,
            "pause = ['M3', 'G0 X0', 'M5']",
            "line 6: pause has \"G0 X0\" while",
        ),
        (pen, "start = ['G0 X5 Y5']", "line 6: start has"),
        (pen, "end = ['G1 Z-1']", "end leaves the tool on"),
        (pen, "start = ['G20']", "in mm"),
        (pen, "pen_change = ['G91']", "relative mode"),
        (servo, "end = ['M280 P0 S10']", "end leaves the tool on"),
        (
            ["'G1 Z3'", "'M3 S900', 'G1 Z0'"],
            "",
            "line 4: pen_up doesn't undo pen_down",
        ),
        (["'G1 Z0'", "'G1 Z0'"], "", "doesn't undo pen_down"),
        (["'M300 S30'", "'M300 S30'"], "", "doesn't undo pen_down"),
        (pen, "dot = ['M3 S50']", "doesn't undo dot"),
        (["'G1 X1', 'M5'", "'M3'"], "", "off its stroke"),
    ] {
        assert!(
            fault(tool, more).is_some_and(|message| message.contains(cause)),
            "{:?}",
            fault(tool, more)
        );
    }
}

#[test]
fn errors_say_what_to_try() {
    let folder = Folder::new();
    folder.write("a.svg", LINE);
    folder.write("a.png", b"\x89PNG\r\n");
    folder.fail(&["plot", "a.png"], 1, "(PNG), not SVG; trace it");
    folder.fail(&["plot", "a.svg", "--bed", "9x9", "-o", "a.nc"], 1, "--fit");
    folder.fail(
        &["plot", "a.svg", "--tolerance", "0.001", "-o", "a.plt"],
        2,
        "larger --tolerance",
    );
    folder.fail(
        &["plot", "a.svg", "-o", "a.json", "--stats", "./a.json"],
        2,
        "named twice",
    );
    folder.fail(&["plot", "a.svg", "-o", "./a.svg"], 2, "is an input");
    assert_eq!(folder.names(), ["a.png", "a.svg"]);
}

#[cfg(unix)]
mod unix {
    use std::ffi::OsStr;
    use std::os::unix::ffi::OsStrExt;
    use std::os::unix::process::ExitStatusExt;
    use std::process::{Command, Stdio};

    use super::*;

    const LOFTSMAN: &str = env!("CARGO_BIN_EXE_loftsman");

    #[test]
    #[cfg(target_os = "linux")]
    fn names_of_any_bytes_work_and_stay_text() {
        let folder = Folder::new();
        let input = folder
            .path("")
            .join(OsStr::from_bytes(b"caf\xe9 \x1b[2J\n.SVG"));
        let layers = "<g id='&lt;b&gt;&#10;M3 S9 (?!~) \"&#x9b;'><path d='M1 1h1'/></g><path";
        std::fs::write(&input, LINE.replace("<path", layers)).unwrap();
        let mut command = Command::new(LOFTSMAN);
        let output = command
            .arg("plot")
            .arg(&input)
            .args(["--format", "gcode", "-o"])
            .arg(folder.path("out/"))
            .output()
            .unwrap();
        let messages = String::from_utf8(output.stderr).unwrap();
        assert!(
            output.status.success()
                && messages.contains(r"\u{1b}[2J\n")
                && !messages.contains(['\x1b', '\u{9b}']),
            "{messages}"
        );
        let program = std::fs::read_to_string(
            folder
                .path("out")
                .join(OsStr::from_bytes(b"caf\xe9 \x1b[2J\n.gcode")),
        )
        .unwrap();
        assert!(
            program.contains("; layer: _b__M3 S9 _____ __, pen 1\n"),
            "{program}"
        );
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn an_input_is_not_replaced_through_a_link_or_a_redirection() {
        let folder = Folder::new();
        folder.write("a.svg", LINE);
        std::os::unix::fs::symlink("a.svg", folder.path("link.svg")).unwrap();
        folder.fail(&["plot", "a.svg", "-o", "link.svg"], 2, "is an input");
        let mut command = Command::new(LOFTSMAN);
        command
            .args(["plot", "-", "-o"])
            .arg(folder.path("a.svg"))
            .stdin(std::fs::File::open(folder.path("a.svg")).unwrap());
        assert_eq!(
            (
                command.output().unwrap().status.code(),
                folder.text("a.svg").as_str()
            ),
            (Some(2), LINE)
        );
    }

    #[test]
    fn a_write_that_fails_midway_leaves_the_old_file_and_no_other() {
        let folder = Folder::new();
        folder.write("a.gcode", "old");
        let mut command = Command::new("sh");
        command.args([
            "-c",
            r#"ulimit -f 1 && exec "$0" "$@""#,
            LOFTSMAN,
            "plot",
            &fixture("sloop.svg"),
            "-o",
        ]);
        let output = command.arg(folder.path("a.gcode")).output().unwrap();
        assert!(
            output.status.code() == Some(1)
                && String::from_utf8_lossy(&output.stderr).contains("make room"),
            "{output:?}"
        );
        assert_eq!(
            (folder.text("a.gcode").as_str(), folder.names().len()),
            ("old", 1)
        );
    }

    /// The second output is far more than a pipe holds, so the run waits there with its first one
    /// staged.
    fn run_into_a_pipe(folder: &Folder) -> std::process::Child {
        folder.write("a.gcode", "old");
        let mut command = Command::new(LOFTSMAN);
        command.args([
            "plot",
            &fixture("sloop.svg"),
            "-q",
            "--tolerance",
            "0.0005",
            "--format",
            "json",
            "-o",
        ]);
        command
            .arg(folder.path("a.gcode"))
            .args(["-o", "-"])
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        std::io::Read::read_exact(child.stdout.as_mut().unwrap(), &mut [0]).unwrap();
        child
    }

    #[test]
    fn an_interrupted_run_leaves_the_old_file_and_no_other() {
        let folder = Folder::new();
        let mut child = run_into_a_pipe(&folder);
        assert_eq!(folder.names().len(), 2);
        assert!(
            Command::new("sh")
                .args(["-c", &format!("kill {}", child.id())])
                .status()
                .unwrap()
                .success()
        );
        assert_eq!(child.wait().unwrap().signal(), Some(15));
        assert_eq!(
            (folder.text("a.gcode").as_str(), folder.names().len()),
            ("old", 1)
        );
    }

    #[test]
    fn a_closed_pipe_ends_quietly_and_the_other_outputs_are_written() {
        let folder = Folder::new();
        let mut child = run_into_a_pipe(&folder);
        drop(child.stdout.take());
        let output = child.wait_with_output().unwrap();
        assert!(
            output.status.success() && output.stderr.is_empty(),
            "{output:?}"
        );
        assert!(folder.text("a.gcode").ends_with("M2\n"));
    }
}
