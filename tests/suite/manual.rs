//! Runs every command that the README, the manual and the help show, and follows their links.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::support::command::{Folder, fixture};
use crate::support::made_source;

const COMMANDS: [&str; 12] = [
    "plot",
    "path",
    "glyph",
    "check",
    "diff",
    "text",
    "spline",
    "patch",
    "devices",
    "schema",
    "completions",
    "man",
];

fn pages() -> Vec<(PathBuf, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let docs = std::fs::read_dir(root.join("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let paths = docs
        .filter(|path| path.is_file())
        .chain([root.join("README.md")]);
    paths
        .map(|path| (path.clone(), std::fs::read_to_string(path).unwrap()))
        .collect()
}

/// Runs the lines in turn, in a folder that has the files which examples name.
fn run_all<'a>(lines: impl Iterator<Item = &'a str>) -> usize {
    let folder = Folder::new();
    std::os::unix::fs::symlink(fixture(""), folder.path("fixtures")).unwrap();
    for (name, source) in [
        ("drawing.svg", "sloop.svg"),
        ("points.csv", "points.csv"),
        ("vase.bpt", "vase.bpt"),
    ] {
        std::fs::copy(fixture(source), folder.path(name)).unwrap();
    }
    // A font is known by its content, so a small TrueType font can stand for any.
    for name in ["Font.otf", "Font.woff2", "Old.otf", "New.otf"] {
        folder.write(name, dejavu::serif_condensed::italic());
    }
    for name in ["Variable.ttf", "Old.ttf", "New.ttf"] {
        folder.write(name, font_test_data::VAZIRMATN_VAR);
    }
    let letters = [("a", "M0 0H100V500H0Z")];
    made_source::family(&folder, &[(400, &letters), (700, &letters)]);
    folder.write("known.toml", "version = 1");
    let run = |line: &str| {
        let line = line.replace("cargo plot", "loftsman plot");
        // Building, testing and installing are left to CI.
        if line.starts_with("cargo ") {
            return 0;
        }
        let script = format!("loftsman() {{ \"$0\" \"$@\"; }}\n{line}");
        let mut shell = Command::new("sh");
        let output = shell
            .args(["-c", &script, env!("CARGO_BIN_EXE_loftsman")])
            .current_dir(folder.path(""))
            .output()
            .unwrap();
        let messages = String::from_utf8_lossy(&output.stderr);
        let has_findings = line.starts_with("loftsman check") && messages.contains("of severity");
        assert_eq!(
            output.status.code(),
            Some(has_findings.into()),
            "{line}\n{messages}"
        );
        1
    };
    lines.filter(|line| !line.is_empty()).map(run).sum()
}

#[test]
fn every_command_in_the_manual_works() {
    let run_page = |(_, text): (_, String)| {
        run_all(
            text.split("```sh\n")
                .skip(1)
                .flat_map(|block| block.split("```").next().unwrap().lines()),
        )
    };
    assert!(pages().into_iter().map(run_page).sum::<usize>() > 30);
}

#[test]
fn every_help_opens_with_examples_that_work() {
    let folder = Folder::new();
    let overview = folder.succeed(&["--help"]).out;
    let listed = overview
        .split("Commands:\n")
        .nth(1)
        .unwrap()
        .lines()
        .filter(|line| line.starts_with("  ") && !line.starts_with("   "));
    assert!(
        listed
            .map(|line| line.split_whitespace().next().unwrap())
            .take_while(|&name| name != "help")
            .eq(COMMANDS)
    );
    for help in COMMANDS
        .map(|name| folder.succeed(&[name, "--help"]).out)
        .iter()
        .chain([&overview])
    {
        let examples = help
            .strip_prefix("Examples:\n")
            .unwrap()
            .split("\n\n")
            .next()
            .unwrap();
        assert!(run_all(examples.lines().map(str::trim)) >= 2, "{help}");
    }
}

#[test]
fn completions_and_man_pages_know_the_flags() {
    let folder = Folder::new();
    assert!(
        folder
            .succeed(&["completions", "bash"])
            .out
            .contains("--hatch-spacing")
    );
    folder.succeed(&["man", "-o", "."]);
    assert_eq!(folder.names().len(), COMMANDS.len() + 1);
    let page = folder.text("loftsman-plot.1");
    assert!(
        page.contains(r"\-\-hatch\-spacing") && page.contains(".SH EXAMPLES\n.nf\nloftsman plot"),
        "{page}"
    );
}

#[test]
fn every_link_leads_somewhere() {
    for (path, text) in pages() {
        let targets = text
            .split("](")
            .skip(1)
            .map(|rest| rest.split(')').next().unwrap());
        for target in targets.filter(|target| !target.starts_with("https://")) {
            let (file, heading) = target.split_once('#').unwrap_or((target, ""));
            let file = if file.is_empty() {
                path.clone()
            } else {
                path.with_file_name(file)
            };
            let content =
                std::fs::read(&file).unwrap_or_else(|_| panic!("{path:?} links to {target}"));
            let headings = String::from_utf8_lossy(&content)
                .to_lowercase()
                .replace(' ', "-");
            assert!(
                heading.is_empty() || headings.contains(&format!("#-{heading}\n")),
                "{path:?} links to {target}"
            );
        }
    }
}
