//! What the writers write, read back by parsers of this file's own.

use crate::support::golden;
use std::num::NonZeroU32;

use crate::support::ink::{self, Ink, stray_point};
use loftsman::Polylines;
use loftsman::drawing::Color;
use loftsman::kurbo::{Point, Size};
use loftsman::machine::{Device, Origin};
use loftsman::output::{Format, WriteError, WriteOptions, rounding_error, write};
use loftsman::plot::{Plot, PlotLayer};

fn plot_of(page: (f64, f64), name: &str, strokes: &[&[(f64, f64)]]) -> Plot {
    let mut lines = Polylines::new();
    strokes
        .iter()
        .for_each(|stroke| lines.push(stroke.iter().map(|&point| point.into())));
    let mut plot = Plot::new(page.into(), 0.05);
    plot.layers
        .push(PlotLayer::new(name, Color::new(200, 0, 0), lines));
    plot
}

fn on(device: &str) -> WriteOptions {
    let mut options = WriteOptions::default();
    options.device =
        Some(Device::built_in(device).unwrap_or_else(|| Device::from_toml(device).unwrap()));
    options
}

fn try_text(plot: &Plot, format: Format, options: &WriteOptions) -> Result<String, WriteError> {
    let mut bytes = Vec::new();
    let outcome = write(plot, format, options, &mut bytes);
    assert!(
        outcome.is_ok() || bytes.is_empty(),
        "a refusal came after the first byte"
    );
    outcome.map(|()| String::from_utf8(bytes).unwrap())
}

fn program(plot: &Plot, options: &WriteOptions) -> String {
    try_text(plot, options.device.as_ref().unwrap().format(), options).unwrap()
}

/// The strokes in the machine's coordinates. Panics on what GRBL refuses, and on travel with the
/// tool on.
fn run_gcode(program: &str) -> Ink {
    let (mut strokes, mut at, mut down): (Ink, _, _) = (Vec::new(), Point::ZERO, false);
    for line in program.lines() {
        assert!(
            line.len() < 80 && line.is_ascii() && !line.contains(['?', '!', '~', '(']),
            "{line}"
        );
        let words: Vec<_> = line.split(';').next().unwrap().split_whitespace().collect();
        let value = |letter| {
            words
                .iter()
                .find_map(|word| word.strip_prefix(letter)?.parse::<f64>().ok())
        };
        let was_down = down;
        down = value('Z')
            .map(|z| z <= 0.0)
            .or(value('M')
                .filter(|m| (3.0..=5.0).contains(m))
                .map(|m| m < 5.0))
            .unwrap_or(down);
        // With inline power, the S alone decides.
        if program.contains(" S0\n") {
            down = value('S').map_or(down, |power| power > 0.0);
        }
        if down && !was_down {
            strokes.push(vec![at]);
        }
        if let (Some(x), Some(y)) = (value('X'), value('Y')) {
            assert_eq!(words[0], if down { "G1" } else { "G0" }, "{line}");
            at = Point::new(x, y);
            strokes
                .last_mut()
                .into_iter()
                .filter(|_| down)
                .for_each(|stroke| stroke.push(at));
        }
    }
    assert!(!down, "the program ends with the tool on");
    strokes
}

fn run_hpgl(program: &str, unit: f64) -> Ink {
    let (mut strokes, mut at, mut down): (Ink, _, _) = (Vec::new(), Point::ZERO, false);
    for command in program
        .split(';')
        .map(str::trim)
        .filter(|command| command.starts_with("PU") || command.starts_with("PD"))
    {
        if command.starts_with("PD") && !down {
            strokes.push(vec![at]);
        }
        down = command.starts_with("PD");
        let numbers: Vec<f64> = command[2..]
            .split_terminator(',')
            .map(|number| f64::from(number.parse::<i16>().unwrap()))
            .collect();
        assert!(numbers.len() <= 32);
        for pair in numbers.chunks(2) {
            at = Point::new(pair[0] * unit, pair[1] * unit);
            strokes
                .last_mut()
                .into_iter()
                .filter(|_| down)
                .for_each(|stroke| stroke.push(at));
        }
    }
    assert!(!down, "the program ends with the pen down");
    strokes
}

#[test]
fn every_format_keeps_the_ink_within_its_stated_rounding() {
    let mut random = fastrand::Rng::with_seed(4);
    let mut point = || (20.0 + random.f64() * 60.0, 20.0 + random.f64() * 60.0);
    let long: Vec<_> = (0..40).map(|_| point()).collect();
    let plot = plot_of(
        (100.0, 100.0),
        "a",
        &[&long, &[(15.0, 15.0)], &[(90.0, 15.0), (90.0001, 15.0)]],
    );
    let want = ink::strokes(&plot);
    let check = |got: Ink, format, options: &WriteOptions| {
        let allowed = rounding_error(format, options, plot.tolerance).unwrap();
        assert_eq!(
            (
                got.len(),
                stray_point(&got, &want, allowed),
                stray_point(&want, &got, allowed)
            ),
            (3, None, None),
            "{options:?}"
        );
    };
    let to_page = |ink: Ink, (x, y): (f64, f64)| -> Ink {
        ink.iter()
            .map(|stroke| {
                stroke
                    .iter()
                    .map(|point| Point::new(point.x + x, y - point.y))
                    .collect()
            })
            .collect()
    };
    for name in Device::built_in_names() {
        let (options, text) = (on(name), program(&plot, &on(name)));
        match name {
            "hpgl" => check(
                to_page(run_hpgl(&text, 0.025), (0.0, 100.0)),
                Format::Hpgl,
                &options,
            ),
            "hp7475a" => check(
                to_page(run_hpgl(&text, 0.02488), (10.0, 96.0)),
                Format::Hpgl,
                &options,
            ),
            "axidraw" => assert!(text.contains("<polyline")),
            // Its dots are moves, which `tests/cli_machines.rs` measures.
            _ if name.ends_with("-laser") => {
                let mut strokes = run_gcode(&text);
                strokes[1..].iter_mut().for_each(|dot| dot.truncate(1));
                check(to_page(strokes, (0.0, 100.0)), Format::Gcode, &options)
            }
            _ => check(
                to_page(run_gcode(&text), (0.0, 100.0)),
                Format::Gcode,
                &options,
            ),
        }
    }
    let options = WriteOptions::default();
    let json: serde_json::Value =
        serde_json::from_str(&try_text(&plot, Format::Json, &options).unwrap()).unwrap();
    let strokes: Vec<Vec<(f64, f64)>> =
        serde_json::from_value(json["layers"][0]["strokes"].clone()).unwrap();
    check(
        strokes
            .iter()
            .map(|stroke| stroke.iter().map(|&point| point.into()).collect())
            .collect(),
        Format::Json,
        &options,
    );
    let drawing = ink::read(&try_text(&plot, Format::Svg, &options).unwrap());
    let vertices = |shape: &loftsman::drawing::Shape| {
        shape
            .outline
            .elements()
            .iter()
            .filter_map(|step| step.end_point())
            .collect()
    };
    check(
        drawing.shapes.iter().map(vertices).collect(),
        Format::Svg,
        &options,
    );
}

#[test]
fn a_name_stays_text() {
    let name = "Grün! (a?) <b> & \"~\";\nG1 X0 Y0 PD1,1; %".repeat(3);
    let plot = plot_of((50.0, 50.0), &name, &[&[(1.0, 1.0), (2.0, 2.0)]]);
    let text = |format| try_text(&plot, format, &WriteOptions::default()).unwrap();
    assert_eq!(ink::read(&text(Format::Svg)).layers[0].name, name);
    assert_eq!(
        serde_json::from_str::<serde_json::Value>(&text(Format::Json)).unwrap()["layers"][0]["name"],
        name
    );
    assert_eq!(run_gcode(&text(Format::Gcode)).concat().len(), 2);
    assert_eq!(run_hpgl(&text(Format::Hpgl), 0.025).concat().len(), 2);
}

#[test]
fn the_origin_moves_the_picture_and_the_axes_mirror_it() {
    let plot = plot_of((100.0, 60.0), "a", &[&[(10.0, 20.0)]]);
    let dot =
        |options: &WriteOptions| <(f64, f64)>::from(run_gcode(&program(&plot, options))[0][0]);
    for (origin, want) in [
        (Origin::TopLeft, (10.0, -20.0)),
        (Origin::BottomRight, (-90.0, 40.0)),
        (Origin::Center, (-40.0, 10.0)),
    ] {
        let mut options = on("grbl");
        options.origin = Some(origin);
        assert_eq!(dot(&options), want);
    }
    let edited = |from, to| on(&Device::built_in_profile("grbl").unwrap().replace(from, to));
    assert_eq!(
        dot(&edited("flip_y = false", "flip_y = true")),
        (10.0, -40.0)
    );
    assert_eq!(dot(&edited("swap = false", "swap = true")), (40.0, 10.0));
    assert_eq!(dot(&edited("[0, 0]", "[1, 2.5]")), (11.0, 42.5));
}

#[test]
fn an_upright_page_turns_onto_the_sheet_without_mirroring() {
    let plot = plot_of(
        (210.0, 297.0),
        "a",
        &[&[(50.0, 50.0), (80.0, 50.0), (80.0, 60.0)]],
    );
    let [a, b, c] = run_hpgl(&program(&plot, &on("hp7475a")), 0.02488)[0][..] else {
        panic!()
    };
    assert!(a.distance(Point::new(40.0, 46.0)) < 0.02, "{a}");
    // Right and then down is a clockwise turn, which is negative with Y up.
    assert!(((b - a).cross(c - b) + 300.0).abs() < 1.0);
}

#[test]
fn what_a_machine_can_not_do_is_refused() {
    let mut plot = plot_of((100.0, 100.0), "a", &[&[(0.0, 0.0), (100.0, 100.0)]]);
    let with_bed = |width| {
        let mut options = WriteOptions::default();
        options.device = Some(Device::default_for(Format::Gcode).with_bed(Size::new(width, 100.0)));
        try_text(&plot, Format::Gcode, &options).map_err(|error| error.to_string())
    };
    assert!(with_bed(100.0).is_ok());
    assert!(
        with_bed(99.0)
            .unwrap_err()
            .ends_with("1.000 mm at the right")
    );
    assert!(matches!(
        try_text(&plot, Format::Hpgl, &on("hp7475a")),
        Err(WriteError::OffBed { .. })
    ));
    assert!(matches!(
        try_text(&plot, Format::Hpgl, &on("grbl")),
        Err(WriteError::WrongLanguage { .. })
    ));
    plot.layers[0].pen = NonZeroU32::new(7).unwrap();
    assert!(matches!(
        try_text(&plot, Format::Hpgl, &on("hp7475a")),
        Err(WriteError::NoSuchPen { pen: 7, .. })
    ));
    plot.slack = 0.01;
    assert!(matches!(
        try_text(&plot, Format::Hpgl, &on("hpgl")),
        Err(WriteError::NoSlack { .. })
    ));
    let lost = plot_of((9.0, 9.0), "a", &[&[(1.0, f64::NAN)]]);
    assert!(matches!(
        try_text(&lost, Format::Svg, &on("grbl")),
        Err(WriteError::OutOfRange)
    ));
}

#[test]
fn passes_power_and_dwell_reach_the_program() {
    let plot = plot_of(
        (9.0, 9.0),
        "a",
        &[
            &[(1.0, 1.0), (2.0, 1.0), (2.0, 2.0), (1.0, 1.0)],
            &[(5.0, 5.0), (6.0, 5.0)],
        ],
    );
    let laser = program(
        &plot,
        &on(&Device::built_in_profile("grbl-laser")
            .unwrap()
            .replace("passes = 1", "passes = 2")),
    );
    assert_eq!(
        run_gcode(&laser).iter().map(Vec::len).collect::<Vec<_>>(),
        [7, 2, 2]
    );
    assert!(laser.contains(" S0\nG1 X2 Y8 F1000 S300\n"), "{laser}");
    assert!(program(&plot, &on("grbl-servo")).contains("M3 S90\nG4 P0.15\n"));
    let marlin = Device::built_in_profile("marlin")
        .unwrap()
        .replace("up_dwell = 0 ", "up_dwell = 0.2");
    assert!(program(&plot, &on(&marlin)).contains("G4 P200\nG0 X5 Y4 F6000\n"));
}

#[test]
fn a_fault_in_a_profile_has_a_line_and_a_cause() {
    let good = "version = 1\nname = 'a'\n[gcode]\npen_up = ['M5']\npen_down = ['M3']\n[motion]\ndraw_feed = 100\n";
    assert_eq!(Device::from_toml(good).unwrap().format(), Format::Gcode);
    for (from, to, message) in [
        (
            "draw_feed",
            "drawfeed",
            "line 7: `drawfeed` is not known here; did you mean `draw_feed`?",
        ),
        ("100", "-1", "line 7: -1 is not between"),
        ("100", "nan", "line 7: NaN is not between"),
        ("['M5']", "[]", "line 4: pen_up needs at least one command"),
        ("'M3'", "'M3 S{pwr}'", "line 5: the only placeholders"),
        ("'M3'", "'M3!'", "line 5: '!' can't stand"),
        (
            "version = 1",
            "version = 2\nnew = 1",
            "line 1: this loftsman reads profiles of version 1",
        ),
        (
            "[motion]",
            "[hpgl]\n[motion]",
            "line 1: a profile needs either",
        ),
    ] {
        let error = Device::from_toml(&good.replace(from, to))
            .unwrap_err()
            .to_string();
        assert!(error.starts_with(message), "{error}");
    }
}

#[test]
fn the_preview_shows_travel_dots_white_ink_and_ink_off_the_page() {
    let mut plot = plot_of(
        (40.0, 30.0),
        "a",
        &[
            &[(5.0, 5.0), (15.0, 5.0), (10.0, 14.0), (5.0, 5.0)],
            &[(25.0, 8.0)],
            &[(30.0, 20.0), (46.0, 25.0)],
        ],
    );
    let mut white = plot_of((40.0, 30.0), "b", &[&[(20.0, 25.0), (5.0, 22.0)]])
        .layers
        .remove(0);
    white.color = Color::WHITE;
    plot.layers.push(white);
    let mut options = WriteOptions::default();
    (options.show_travel, options.preview_size, options.pen_width) = (true, 230, 0.8);
    let mut png = Vec::new();
    write(&plot, Format::Png, &options, &mut png).unwrap();
    golden::check("preview", &png);
}
