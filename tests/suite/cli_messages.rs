//! What the command says of a call: advice, and flags that can do nothing.

use crate::support::command::{Folder, fixture};

#[test]
fn a_file_in_place_of_a_command_suggests_the_command() {
    let folder = Folder::new();
    folder.fail(
        &["drawing.svg", "-o", "a.nc"],
        2,
        "`loftsman plot drawing.svg`",
    );
    folder.fail(&["part.DXF"], 2, "`loftsman plot part.DXF`");
    folder.fail(&["Font.otf"], 2, "`loftsman check Font.otf`");
    folder.fail(&["plto"], 2, "'plot'");
}

const TWO_LAYERS: &str = "<svg width='50mm' height='50mm' viewBox='0 0 50 50'><g id='a'><path d='M5 5H20V20Z'/></g><g id='b'><path d='M30 30H45V45Z'/></g></svg>";

fn messages(call: &str) -> String {
    let folder = Folder::new();
    folder.write("a.svg", TWO_LAYERS);
    folder.write(
        "icon.svg",
        "<svg viewBox='0 0 24 24'><path d='M2 2H22V22Z'/></svg>",
    );
    folder.write("a.csv", "0,0\n10,20\n30,5\n");
    folder.write("a.dxf", std::fs::read(fixture("plate.dxf")).unwrap());
    folder.write("a.bpt", std::fs::read(fixture("vase.bpt")).unwrap());
    folder.write("a.ttf", dejavu::sans::regular());
    folder.write("job.toml", "version = 1\ntone = true\n");
    folder
        .run(&Vec::from_iter(call.split_whitespace()))
        .messages
}

#[test]
fn a_flag_that_can_do_nothing_is_named_until_the_call_has_what_it_needs() {
    for (call, flag, needed) in [
        ("plot a.svg -o b.nc", "--tone", "--fill hatch"),
        (
            "plot a.svg -o b.nc",
            "--hatch-spacing 0.5",
            "--set a:fill=concentric",
        ),
        (
            "plot a.svg -o b.nc --set a:fill=concentric",
            "--cross-hatch",
            "--fill hatch",
        ),
        ("plot a.svg -o b.nc", "--tab-width 1", "--tabs 1"),
        ("plot a.svg -o b.nc", "--group-pens", "--pen a=2 --pause"),
        ("plot a.svg -o b.svg", "--passes 2", "-o b.nc"),
        ("plot a.svg -o b.dxf", "--feed 200", "-o b.html"),
        ("plot a.svg -o b.svg", "--refill 1m", "-o b.nc"),
        ("plot a.svg -o b.png", "--blade-offset 0.2", "-o b.plt"),
        ("plot a.svg -o b.svg", "--bed 1x1m", "-o b.nc"),
        ("plot a.svg -o b.nc", "--bed-origin center", "--bed 1x1m"),
        ("plot a.svg -o b.svg", "--no-arcs", "-o b.dxf"),
        ("plot a.svg -o b.nc", "--curves", "-o b.svg"),
        ("plot a.svg -o b.html", "--show-travel", "-o b.png"),
        ("plot a.svg -o b.nc", "--pen-width 1", "-o b.png"),
        ("plot a.svg -o b.svg", "--format gcode", "-o b.out"),
        ("plot a.svg -o b.nc", "--units cm", "a.dxf"),
        ("plot a.dxf -o b.nc", "--dpi 72", "--margin 9px"),
        ("plot a.dxf -o b.nc", "--page-number 1", "a.svg"),
        ("text A -o b.nc", "--no-weld", "--font a.ttf"),
        ("text A -o b.nc", "--fill hatch", "--font a.ttf"),
        ("patch a.bpt -o b.obj --tolerance 1", "--fit", "-o b.svg"),
        ("glyph a.ttf a -o b.txt", "--details", "-o b.json"),
        ("glyph a.ttf a", "--tolerance 1", "--flatten"),
        ("check a.ttf a -o b.json", "--top 3", "-o -"),
        ("path M0,0H9V9Z", "--mode fast", "--flatten"),
        (
            "path M0,0H9V9Z --offset 1",
            "--miter-limit 2",
            "--join miter",
        ),
    ] {
        let name = flag.split(' ').next().unwrap();
        let said = messages(&format!("{call} {flag}"));
        assert!(
            said.contains(&format!(": {name} has no effect")),
            "{call} {flag}: {said}"
        );
        let said = messages(&format!("{call} {flag} {needed}"));
        assert!(
            !said.contains("no effect") && !said.contains("error"),
            "{call} {flag} {needed}: {said}"
        );
    }
}

#[test]
fn settings_of_layers_and_of_job_files_are_not_ignored_in_silence_either() {
    for (call, warning) in [
        ("plot a.svg --job job.toml", "--tone has no effect"),
        (
            "plot a.svg --tone --inset",
            "--tone and --inset have no effect",
        ),
        (
            "plot a.svg --set a:hatch-angle=0",
            "hatch-angle has no effect on the layer a",
        ),
        (
            "plot a.svg --set a:passes=2 -o b.svg",
            "of the layer a have no effect",
        ),
        (
            "plot a.svg --layer a --pause -o b.nc",
            "no output has a change of pen",
        ),
        (
            "spline a.csv --show comb --fit -o b.svg",
            "--fit has no effect with --show",
        ),
        ("check a.ttf a --only start-point", "it needs --sweep"),
    ] {
        assert!(
            messages(call).contains(warning),
            "{call}: {}",
            messages(call)
        );
    }
}

#[test]
fn no_text_leaves_out_the_text_of_an_svg_too() {
    let folder = Folder::new();
    folder.write("a.ttf", dejavu::sans::regular());
    let svg = "<svg width='9cm' height='9cm'><text y='50' font-family='DejaVu Sans'>o</text><path d='M5 5H20V20Z'/></svg>";
    folder.write("a.svg", svg);
    let summary = |flag| folder.succeed(&["plot", "a.svg", flag]).messages;
    assert!(summary("--font=a.ttf").contains("3 strokes"));
    assert!(
        summary("--no-text").contains("1 stroke,") && !summary("--no-text").contains("warning")
    );
}

#[test]
fn no_advice_is_given_that_the_call_has_taken() {
    for flags in [
        "--page a4 --fit",
        "--to-width 5cm",
        "--to-height 1m",
        "--dpi 96",
    ] {
        assert_eq!(
            messages(&format!("plot icon.svg -q {flags}")),
            "",
            "{flags}"
        );
    }
    for (call, left, taken) in [
        ("plot icon.svg --page a4", "--fit", "--page"),
        ("plot icon.svg --fit", "--page", "--fit"),
        (
            "plot a.svg --page a4 --fit --bed 9x9 -o b.nc",
            "a page that the bed holds",
            "--fit",
        ),
        (
            "plot a.svg --device hp7475a --pen a=9 -o b.plt",
            "fewer pens",
            "--pen",
        ),
        (
            "plot a.svg --stats b.json",
            "2 layers",
            "Nothing was written",
        ),
    ] {
        let said = messages(call);
        assert!(
            said.contains(left) && !said.contains(taken),
            "{call}: {said}"
        );
    }
}

#[test]
fn a_part_too_large_for_its_kind_of_machine_gets_the_hint_about_units() {
    let folder = Folder::new();
    // 100 inches are 2.54 m.
    let header = "0\nSECTION\n2\nHEADER\n9\n$INSUNITS\n70\n1\n0\nENDSEC\n";
    let line =
        "0\nSECTION\n2\nENTITIES\n0\nLINE\n10\n0\n20\n0\n11\n100\n21\n9\n0\nENDSEC\n0\nEOF\n";
    folder.write("a.dxf", [header, line].concat());
    for (flags, is_doubted) in [
        ("", true),
        ("--device grbl-laser", true),
        ("--device axidraw", true),
        ("--device hpgl", false),
        ("--device grbl-laser --bed 3x2m", false),
        ("--scale 0.1", false),
        ("--units in", false),
    ] {
        let call = Vec::from_iter(
            ["plot", "a.dxf"]
                .into_iter()
                .chain(flags.split_whitespace()),
        );
        let said = folder.succeed(&call).messages;
        assert_eq!(said.contains("--units"), is_doubted, "{flags}: {said}");
    }
}

#[test]
fn text_in_single_strokes_raises_no_warning_of_gaps() {
    let folder = Folder::new();
    folder.write("a.ttf", dejavu::sans::regular());
    folder.write(
        "a.svg",
        "<svg width='9cm' height='9cm'><text y='50' font-size='9'>Regatta 68</text></svg>",
    );
    for call in [
        "plot a.svg --font a.ttf --stroke-font",
        "text Regatta68 --size 3mm",
    ] {
        let call = format!("{call} --kerf 0.1 --inner-first -q");
        assert_eq!(
            folder.succeed(&Vec::from_iter(call.split(' '))).messages,
            "",
            "{call}"
        );
    }
}
