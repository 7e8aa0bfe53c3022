//! What real firmware needs of a program, and the warnings for what it can't be given.

use crate::support::command::{Folder, Outcome};

const SQUARE: &str = "<rect x='10' y='10' width='80' height='80'/>";
const THREE_LAYERS: &str = "<g id='a'><path d='M1 1h9'/></g><g id='b'><path d='M1 2h9'/></g><g id='c'><path d='M1 3h9'/></g>";

/// Plots a page of 100 mm to standard output, for a built-in device with one edit to its profile.
fn plot_edited(body: &str, device: &str, [from, to]: [&str; 2], flags: &str) -> Outcome {
    let folder = Folder::new();
    let profile = folder.succeed(&["devices", device]).out;
    assert!(profile.contains(from));
    folder.write("device.toml", profile.replacen(from, to, 1));
    folder.write(
        "in.svg",
        format!(
            "<svg width='100mm' height='100mm' viewBox='0 0 100 100' fill='none' stroke='red'>{body}</svg>"
        ),
    );
    let call = format!("plot in.svg --device device.toml -q -o - {flags}");
    folder.run(&call.split_whitespace().collect::<Vec<_>>())
}

fn plot(body: &str, device: &str, flags: &str) -> Outcome {
    plot_edited(body, device, ["", ""], flags)
}

#[test]
fn no_built_in_device_warns_of_a_plain_job() {
    for device in loftsman::machine::Device::built_in_names() {
        let outcome = plot(SQUARE, device, "");
        assert_eq!(
            (outcome.code, outcome.messages.as_str()),
            (Some(0), ""),
            "{device}"
        );
    }
}

#[test]
fn a_laser_draws_a_dot_by_moving_and_stays_on_its_bed() {
    for (x, aside) in [(0, "0.025"), (100, "99.975")] {
        let program = plot(
            &format!("<path d='M{x} 50h0'/>"),
            "grbl-laser",
            "--bed 100x100",
        )
        .out;
        let there_and_back = format!("G1 X{x} Y50\nG1 X{aside} Y50\nG1 X{x} Y50\nM5\n");
        assert!(
            program.contains(&format!(
                "G0 X{x} Y50 S0\nG1 X{aside} Y50 F60 S300\n{there_and_back}"
            )),
            "{program}"
        );
        assert!(!program.contains("M3") && !program.contains("G4"));
    }
    assert!(
        plot("<path d='M5 5h0'/>", "grbl-laser", "--tolerance 0.01")
            .messages
            .contains("one step")
    );
}

/// A program from its first layer on, without its coordinates.
fn skeleton(program: &str) -> String {
    let lines = program.lines().skip_while(|line| !line.starts_with(';'));
    let words = |line: &str| {
        Vec::from_iter(line.split(' ').filter(|word| !word.starts_with(['X', 'Y']))).join(" ")
    };
    Vec::from_iter(lines.filter(|line| !line.starts_with(';')).map(words)).join("|")
}

const TWO_LINES: &str = "<path d='M1 1h9M1 5h9'/>";

#[test]
fn a_laser_stays_switched_on_through_a_layer_and_is_off_for_a_pause() {
    let program = |flags| skeleton(&plot(TWO_LINES, "grbl-laser", flags).out);
    let stroke = "G0 S0|G1 F1000 S300";
    assert_eq!(program(""), format!("M4 S0|{stroke}|{stroke}|M5|G0|M2"));
    assert_eq!(
        program("--refill 10"),
        format!("M4 S0|{stroke}|M5|M0|M5|M4 S0|{stroke}|M5|G0|M2")
    );
}

#[test]
fn each_laser_firmware_gets_its_own_range_of_power() {
    for (device, start, power, end, too_much) in [
        ("fluidnc-laser", "M4 S0|", "77", "M5|G0|M2", "256"),
        ("smoothieware-laser", "", "0.3", "G0 S0|M400", "1.1"),
    ] {
        let stroke = format!("G0 S0|G1 F1000 S{power}");
        assert_eq!(
            skeleton(&plot(TWO_LINES, device, "").out),
            format!("{start}{stroke}|{stroke}|{end}")
        );
        assert_eq!(
            plot(TWO_LINES, device, &format!("--power {too_much}")).code,
            Some(1)
        );
    }
    // Smoothieware has no command for "off", so any feed move burns at the last S.
    let edit = ["G0 X0 Y0 S0", "G1 X0 Y0"];
    let outcome = plot_edited(SQUARE, "smoothieware-laser", edit, "");
    assert!(outcome.messages.contains("add S0"), "{outcome:?}");
}

#[test]
fn klipper_pauses_by_its_own_commands_and_keeps_its_homing() {
    let outcome = plot(THREE_LAYERS, "klipper", "--pen c=2 --pause");
    assert!(
        outcome
            .out
            .contains("M117 Insert pen 2\nSET_IDLE_TIMEOUT TIMEOUT=86400\nPAUSE\nG1 Z3")
    );
    assert!(!outcome.out.contains("M84") && !outcome.out.contains("M0"));
    assert_eq!(outcome.messages, "");
}

#[test]
fn a_stored_laser_profile_still_switches_for_each_stroke() {
    let folder = Folder::new();
    let profile = "version = 1\nname = 'mine'\n[gcode]\npen_up = ['M5']\npen_down = ['M4 S{power}']\npower = 300";
    folder.write("mine.toml", profile);
    folder.write(
        "in.svg",
        "<svg width='99mm' height='99mm' stroke='red'><path d='M9 370h9M99 99h0'/></svg>",
    );
    let program = folder
        .succeed(&["plot", "in.svg", "--device", "mine.toml", "-o", "-"])
        .out;
    assert_eq!(
        skeleton(&program),
        "G0|M4 S300|G1 F2000|M5|G0|M4 S300|G1 F60|G1|G1|G1|M5"
    );
}

#[test]
fn inline_power_is_refused_where_it_could_burn_at_rest() {
    for (edit, cause) in [
        (["\"M4 S0\"", "'M4 S300'"], "may fire at rest"),
        (["\"M4 S0\"", "'M4'"], "may fire at rest"),
        (["\"M4 S0\"", "'M4 S0', 'G1 Z0 F100'"], "moves in Z"),
        (["dot_length = 0.1", "dot = ['M3 S9']"], "inline_power"),
        (["[\"M5\"]", "[]"], "doesn't undo pen_down"),
    ] {
        let outcome = plot_edited(SQUARE, "grbl-laser", edit, "");
        assert!(
            outcome.code == Some(1) && outcome.messages.contains(cause),
            "{outcome:?}"
        );
    }
}

#[test]
fn stored_profiles_that_can_do_harm_are_warned_of() {
    for (device, edit, flags, warning) in [
        (
            "grbl-laser",
            [
                "inline_power = true",
                "dot = ['G1 F100 M03 S9', 'G4 P0.02']",
            ],
            "",
            "M3",
        ),
        ("grbl-laser", ["\"M4 S0\"", "'m3 s0'"], "", "M3"),
        ("linuxcnc", ["arcs = true", "cubics = true"], "", "G5"),
        ("marlin", ["\"M84 S0\"", ""], "--pause", "M84 S0"),
        (
            "marlin",
            ["negative = false", ""],
            "--origin center",
            "negative",
        ),
        (
            "hpgl",
            ["negative = false", ""],
            "--origin top-left",
            "negative",
        ),
    ] {
        let outcome = plot_edited(THREE_LAYERS, device, edit, flags);
        assert!(
            outcome.code == Some(0) && outcome.messages.contains(warning),
            "{outcome:?}"
        );
    }
}

#[test]
fn the_hp7475a_takes_the_sheet_of_the_page() {
    // The middle of each sheet, in mm from the plotter's zero.
    for (page, size, middle) in [
        ("a4", "PS4", [138.5, 101.0]),
        ("letter", "PS4", [129.7, 103.05]),
        ("a3", "PS0", [195.0, 138.5]),
        ("tabloid", "PS0", [200.9, 129.7]),
    ] {
        let [x, y] = middle.map(|mm: f64| ((mm - 40.0) / 0.02488).round());
        let outcome = plot(
            "<path d='M10 90L90 10'/>",
            "hp7475a",
            &format!("--page {page} --landscape --center"),
        );
        assert!(
            outcome.out.starts_with(&format!("IN;\n{size};\n"))
                && outcome.out.contains(&format!("PU{x},{y};")),
            "{outcome:?}"
        );
        assert_eq!(outcome.messages, "");
    }
    assert!(
        plot(SQUARE, "hp7475a", "--page legal --center")
            .messages
            .contains("A3 sheet")
    );
}

#[test]
fn the_origin_does_not_move_the_bed() {
    for device in ["grbl", "marlin", "hpgl"] {
        let outcome = plot(SQUARE, device, "--bed 220x220 --origin center");
        assert!(
            outcome.code == Some(1) && outcome.messages.contains("negative"),
            "{outcome:?}"
        );
    }
    let outcome = plot(
        SQUARE,
        "grbl",
        "--bed 220x220 --origin top-left --bed-origin top-left",
    );
    assert_eq!((outcome.code, outcome.messages.as_str()), (Some(0), ""));
}

#[test]
fn pens_are_changed_or_hinted_at_and_can_be_grouped() {
    assert!(
        plot(THREE_LAYERS, "grbl", "--pen b=2")
            .messages
            .contains("--pause")
    );
    assert_eq!(plot(THREE_LAYERS, "hpgl", "--pen b=2").messages, "");
    let marlin = plot(THREE_LAYERS, "marlin", "--pen b=2 --pause --group-pens");
    let steps: Vec<_> = marlin
        .out
        .lines()
        .filter(|line| line.starts_with(['M', ';']))
        .collect();
    assert_eq!(
        steps,
        [
            "M84 S0",
            "; layer: a, pen 1",
            "; layer: c, pen 1",
            "; layer: b, pen 2",
            "M0 Insert pen 2",
            "M400"
        ]
    );
    assert_eq!(marlin.messages, "");
}

#[test]
fn a_servo_on_z_gets_time_for_each_move() {
    let program = plot(SQUARE, "grbl-z-servo", "").out;
    let lines: Vec<_> = program.lines().collect();
    let after_z: Vec<_> = lines
        .windows(2)
        .filter(|pair| pair[0].contains('Z'))
        .map(|pair| pair[1])
        .collect();
    assert_eq!(after_z, ["G4 P0.2"; 3]);
}

fn figure(outcome: &Outcome, name: &str) -> f64 {
    let stats: serde_json::Value =
        serde_json::from_str(outcome.out.lines().last().unwrap()).unwrap();
    stats["after"][name].as_f64().unwrap()
}

#[test]
fn a_dwell_counts_with_its_stop_and_in_whole_steps() {
    let seconds = |dwell| {
        let edit = ["up_dwell = 0.15", dwell];
        figure(
            &plot_edited(TWO_LINES, "grbl-servo", edit, "--stats -"),
            "seconds",
        )
    };
    let with_none = seconds("up_dwell = 0");
    for (dwell, taken) in [("up_dwell = 0.15", 0.175), ("up_dwell = 0.16", 0.225)] {
        assert!(
            (seconds(dwell) - with_none - 2.0 * taken).abs() < 1e-9,
            "{dwell}"
        );
    }
}

#[test]
fn the_route_starts_at_the_machines_own_zero() {
    let corners = "<path d='M90 90h-5M10 90h5M90 10h-5M10 10h5'/>";
    for (device, flags, first) in [
        ("axidraw", "", "[10,10]"),
        // Its software turns an upright page anticlockwise, which brings the top right to its home.
        ("axidraw", "--page 100x101", "[90,10]"),
        ("grbl", "", "[10,90]"),
        ("grbl", "--origin bottom-right", "[90,90]"),
    ] {
        let out = plot(corners, device, &format!("{flags} --format json")).out;
        assert!(
            out.contains(&format!("\"strokes\":[\n[{first}")),
            "{device} {flags}: {out}"
        );
    }
}

#[test]
fn axidraw_gets_numbered_layers_and_no_notes() {
    let layer = |name| format!("<g inkscape:label='{name}'><path d='M1 1h9'/></g>");
    let notes = "<g inkscape:label=' %notes'><path d='M1 9h9' stroke='blue'/></g>";
    let body = notes.to_owned() + &["sky", "1 red", "!wait", "+S50 slow"].map(layer).concat();
    let labels = |flags| {
        let out = plot(&body, "axidraw", flags).out;
        Vec::from_iter(
            out.split("inkscape:label=\"")
                .skip(1)
                .map(|rest| rest.split('"').next().unwrap().to_owned()),
        )
    };
    assert_eq!(labels(""), ["2 sky", "1 red", "!3 wait", "4+S50 slow"]);
    assert_eq!(
        labels("--pen sky=5 --pause"),
        ["5 sky", "!1 red", "!2 wait", "2+S50 slow"]
    );
    assert_eq!(labels("--layers color"), ["1 #ff0000"]);
}

#[test]
fn axidraw_knows_its_beds_and_turns_an_upright_page() {
    let code = |flags| plot(SQUARE, "axidraw", flags).code;
    assert_eq!(code("--page 210x297 --fit --bed v3"), Some(0));
    assert_eq!(code("--page a3 --fit --bed V3"), Some(1));
    assert_eq!(code("--page a3 --fit --bed a3"), Some(0));
    assert!(
        plot(SQUARE, "axidraw", "--bed tiny")
            .messages
            .contains("minikit")
    );
}
