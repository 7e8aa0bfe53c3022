//! Joining, ordering, deduplication, arcs and the time estimate.

use std::f64::consts::TAU;

use crate::support::ink::{self, Ink, assert_ink, page, path, plot, plot_with, stray_point};
use fastrand::Rng;
use loftsman::kurbo::{CubicBez, ParamCurve, ParamCurveDeriv, Point, Vec2};
use loftsman::machine::Device;
use loftsman::output::{WriteOptions, machine_zero, wanted_slack, write};
use loftsman::plot::{Plot, PlotOptions, RouteMode};

/// Lattice edges that nearly meet, loops, curves and dots.
fn scribble(rng: &mut Rng, count: usize) -> String {
    let mut stroke = || {
        let (x, y) = (
            f64::from(rng.u8(1..8) * 10),
            f64::from(rng.u8(1..8) * 10) + [0.0, 0.0, 0.004, 0.009][rng.usize(..4)],
        );
        format!(
            "M{x} {y}{}",
            [
                "h10",
                "v10",
                "l10 10",
                "h5h15",
                "h7v7h-7z",
                "q9 0 10 10",
                "c9 9 -9 9 0 0",
                "h0"
            ][rng.usize(..8)]
        )
    };
    (0..count).map(|_| stroke()).collect()
}

#[test]
fn no_stage_loses_ink_adds_ink_or_changes_its_layer() {
    let mut rng = Rng::with_seed(1);
    for case in 0..16 {
        let layers = [scribble(&mut rng, 25), scribble(&mut rng, 5)];
        let plot = plot_with(
            &page(
                &layers
                    .iter()
                    .map(|data| format!("<g><path d='{data}'/></g>"))
                    .collect::<String>(),
            ),
            |options| {
                let route = &mut options.route;
                (route.mode, route.dedupe, route.keep_direction) = (
                    [RouteMode::Fast, RouteMode::Best][case % 2],
                    case & 2 != 0,
                    case & 4 != 0,
                );
                (route.inner_first, route.overcut) =
                    (case & 8 != 0, if case == 9 { 3.0 } else { 0.0 });
            },
        );
        assert_eq!(plot.layers.len(), 2);
        for layer in &plot.layers {
            let mut alone = plot.clone();
            alone.layers = vec![layer.clone()];
            assert_ink(&alone, &path(&layers[layer.number - 1]));
        }
    }
}

#[test]
fn a_connected_graph_takes_one_stroke_for_each_two_odd_junctions() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..40 {
        let (mut nodes, mut degrees, mut data) = (vec![0], [0; 9], String::new());
        for _ in 0..rng.usize(3..25) {
            let from = nodes[rng.usize(..nodes.len())];
            let to = (from + rng.usize(1..9)) % 9;
            nodes.push(to);
            [from, to].into_iter().for_each(|node| degrees[node] += 1);
            data += &format!("M{} {}L{} {}", from * 10, from * from, to * 10, to * to);
        }
        let odd = degrees.iter().filter(|&&degree| degree % 2 == 1).count();
        assert_eq!(
            plot(&format!("<path d='{data}'/>")).stroke_count(),
            (odd / 2).max(1),
            "{data}"
        );
    }
    // At a crossing the pen goes straight on, and the halves become one line.
    assert_eq!(
        plot("<path d='M10 50H50M50 50V90M90 50H50M50 10V50'/>").layers[0]
            .strokes
            .line_count(),
        2
    );
}

#[test]
fn more_effort_gives_less_travel_and_repeats() {
    let mut rng = Rng::with_seed(3);
    let data: String = (0..300)
        .map(|_| format!("M{} {}l1 1", rng.f64() * 98.0, rng.f64() * 98.0))
        .collect();
    let routed = |mode, keep_direction| {
        plot_with(&page(&format!("<path d='{data}'/>")), |options| {
            (options.route.mode, options.route.keep_direction) = (mode, keep_direction)
        })
    };
    let [none, fast, best] =
        [RouteMode::None, RouteMode::Fast, RouteMode::Best].map(|mode| routed(mode, false));
    assert!(
        best.travel_length() < fast.travel_length()
            && fast.travel_length() < 0.1 * none.travel_length()
    );
    assert_eq!(
        (&none.layers[0].strokes, &best),
        (&none.layers[0].unrouted, &routed(RouteMode::Best, false))
    );
    assert!(
        routed(RouteMode::Best, true).layers[0]
            .strokes
            .iter()
            .all(|stroke| stroke.end().x > stroke.start().x)
    );
}

#[test]
fn cutters_get_holes_first_an_overcut_and_shared_edges_once() {
    let cut = |data: &str, choose: fn(&mut PlotOptions)| {
        plot_with(&page(&format!("<path d='{data}'/>")), choose)
    };
    let nested = cut("M1 99H99V1H1ZM20 20H80V80H20ZM40 40H60V60H40Z", |options| {
        (options.route.inner_first, options.route.overcut) = (true, 2.0)
    });
    assert_eq!(
        Vec::from_iter(
            nested.layers[0]
                .strokes
                .iter()
                .map(|stroke| stroke.length().round())
        ),
        [82.0, 242.0, 394.0]
    );
    let shared = cut(
        "M10 10H50V50H10ZM50 20H90V60H50ZM10 70Q30 99 50 70M50 70Q30 99 10 70",
        |options| options.route.dedupe = true,
    );
    assert!(
        (shared.ink_length() - 290.0 - cut("M10 70Q30 99 50 70", |_| {}).ink_length()).abs() < 0.05
    );
}

fn program(body: &str, device: &str, tolerance: f64) -> String {
    let mut options = WriteOptions::default();
    let device = Device::built_in(device).unwrap_or_else(|| Device::from_toml(device).unwrap());
    let format = device.format();
    options.device = Some(device);
    let plot: Plot = plot_with(&page(body), |plot| {
        (plot.tolerance, plot.slack) = (tolerance, wanted_slack(format, &options, tolerance).ok())
    });
    let mut bytes = Vec::new();
    write(&plot, format, &options, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

fn swing(from: Point, center: Point, sweep: f64, steps: f64) -> impl Iterator<Item = Point> {
    let arm = from - center;
    (1..=steps as u32).map(move |step| {
        center + Vec2::from_angle(arm.atan2() + sweep * f64::from(step) / steps) * arm.hypot()
    })
}

/// What a machine draws, on the page, and in how many moves. Panics on an arc that GRBL refuses.
fn run_gcode(program: &str) -> (Ink, usize) {
    let (mut strokes, mut moves): (Ink, _) = (Vec::new(), 0);
    for line in program
        .lines()
        .filter(|line| line.contains(" X") && *line != "G0 X0 Y0")
    {
        let value = |letter| {
            line.split(' ')
                .find_map(|word| word.strip_prefix(letter)?.parse::<f64>().ok())
                .unwrap()
        };
        let to = Point::new(value('X'), value('Y'));
        if let Some(stroke) = strokes.last_mut().filter(|_| value('G') != 0.0) {
            let from = stroke[stroke.len() - 1];
            if value('G') == 5.0 {
                let cubic = CubicBez::new(
                    from,
                    from + (value('I'), value('J')),
                    to + (value('P'), value('Q')),
                    to,
                );
                stroke.extend((1..400).map(|step| cubic.eval(f64::from(step) / 400.0)));
            } else if value('G') > 1.0 {
                let (center, sense) = (
                    from + (value('I'), value('J')),
                    if value('G') == 3.0 { 1.0 } else { -1.0 },
                );
                assert!(
                    from != to && (center.distance(from) - center.distance(to)).abs() <= 0.005,
                    "{line}"
                );
                stroke.extend(swing(
                    from,
                    center,
                    sense
                        * (sense * ((to - center).atan2() - (from - center).atan2()))
                            .rem_euclid(TAU),
                    900.0,
                ));
            }
            stroke.push(to);
            moves += 1;
        } else {
            strokes.push(vec![to]);
        }
    }
    (
        strokes
            .iter()
            .map(|stroke| {
                stroke
                    .iter()
                    .map(|point| Point::new(point.x, 100.0 - point.y))
                    .collect()
            })
            .collect(),
        moves,
    )
}

fn run_hp7475a(program: &str) -> Ink {
    let mut strokes: Ink = Vec::new();
    for command in program
        .split(';')
        .map(str::trim)
        .filter(|command| command.len() > 2)
    {
        let numbers: Vec<f64> = command[2..]
            .split(',')
            .map(|number| number.parse().unwrap())
            .collect();
        let mut points = numbers
            .chunks_exact(2)
            .map(|pair| Point::new(pair[0], pair[1]));
        match (&command[..2], strokes.last_mut()) {
            ("PU", _) => strokes.push(points.collect()),
            ("PD", Some(stroke)) => stroke.extend(points),
            ("AA", Some(stroke)) => stroke.extend(swing(
                stroke[stroke.len() - 1],
                points.next().unwrap(),
                numbers[2].to_radians(),
                (numbers[2].abs() / numbers[3]).ceil(),
            )),
            _ => {}
        }
    }
    strokes
        .iter()
        .map(|stroke| {
            stroke
                .iter()
                .map(|point| Point::new(point.x * 0.02488 + 10.0, 96.0 - point.y * 0.02488))
                .collect()
        })
        .collect()
}

fn with_cubics() -> String {
    Device::built_in_profile("linuxcnc")
        .unwrap()
        .replace("arcs = true", "cubics = true\narcs = true")
}

/// LinuxCNC divides by the square of the turn between the tangents at the ends of each sixteenth of
/// a `G5`.
#[test]
fn no_span_of_a_cubic_has_parallel_tangents() {
    let mut rng = Rng::with_seed(9);
    let mut count = 0;
    for bulge in [0.2, 2.0, 20.0].repeat(20) {
        let mut y = || 50.0 + bulge * (rng.f64() - 0.5);
        let body = format!(
            "<path d='M5 50C20 {} 30 {} 50 {}S80 {} 95 50'/>",
            y(),
            y(),
            y(),
            y()
        );
        assert!(!program(&body, "linuxcnc", 0.01).contains("G5"));
        let mut from = Point::ZERO;
        for line in program(&body, &with_cubics(), 0.01)
            .lines()
            .filter(|line| line.contains(" X"))
        {
            let value = |letter| {
                line.split(' ')
                    .find_map(|word| word.strip_prefix(letter)?.parse::<f64>().ok())
                    .unwrap()
            };
            let to = Point::new(value('X'), value('Y'));
            if line.starts_with("G5") {
                let cubic = CubicBez::new(
                    from,
                    from + (value('I'), value('J')),
                    to + (value('P'), value('Q')),
                    to,
                );
                let tangent = |step: u32| {
                    cubic
                        .deriv()
                        .eval(f64::from(step) / 16.0)
                        .to_vec2()
                        .normalize()
                };
                assert!(
                    (0..16).all(|step| tangent(step).cross(tangent(step + 1)).abs() > 1e-4),
                    "{line}"
                );
                count += 1;
            }
            from = to;
        }
    }
    assert!(count > 10, "{count}");
}

#[test]
fn arcs_and_cubics_keep_the_tolerance_as_written() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..6 {
        let mut point = || format!("{} {}", 15.0 + rng.f64() * 70.0, 15.0 + rng.f64() * 70.0);
        let data = format!(
            "M{}C{} {} {}L{}Q{} {}",
            point(),
            point(),
            point(),
            point(),
            point(),
            point(),
            point()
        );
        let (body, truth) = (format!("<path d='{data}'/>"), path(&data));
        let [lines, arcs, cubics] = ["marlin", "grbl", &with_cubics()]
            .map(|device| run_gcode(&program(&body, device, 0.05).replace("G0 X0 Y0 F6000", "")));
        assert!(
            cubics.1 < arcs.1 && 2 * arcs.1 < lines.1,
            "{} cubics, {} arcs, {} lines",
            cubics.1,
            arcs.1,
            lines.1
        );
        let hpgl = program(&body, "hp7475a", 0.05);
        assert!(hpgl.contains("AA") && !hpgl.contains('.'));
        for got in [arcs.0, cubics.0, run_hp7475a(&hpgl)] {
            assert_eq!(
                (
                    stray_point(&got, &truth, 0.05),
                    stray_point(&truth, &got, 0.05)
                ),
                (None, None),
                "{data}"
            );
        }
    }
}

#[test]
fn a_circle_is_at_most_two_arcs_even_as_a_polyline() {
    let dense: String = ink::arc((50.0, 50.0), (30.0, 30.0), 0.0, 360.0)[0]
        .iter()
        .map(|point| format!("{},{} ", point.x, point.y))
        .collect();
    let circles =
        [0.3, 1.0, 7.7, 49.0].map(|radius| format!("<circle cx='50.123' cy='50' r='{radius}'/>"));
    for body in circles
        .iter()
        .chain([&format!("<polyline points='{dense}'/>")])
    {
        for tolerance in [0.05, 0.01] {
            assert_eq!(
                run_gcode(&program(body, "grbl", tolerance)).1,
                2,
                "{}",
                &body[..30]
            );
        }
    }
}

#[test]
fn the_estimate_matches_a_worked_trapezoid() {
    let seconds = |data: &str| {
        Device::built_in("grbl")
            .unwrap()
            .estimate([&plot(&format!("<path d='{data}'/>")).layers[0].strokes])
            .seconds
    };
    let (speed, acceleration, lift) = (2000.0 / 60.0, 500.0, 0.3);
    assert!((seconds("M0 5H100") - (100.0 / speed + speed / acceleration + lift)).abs() < 1e-9);
    assert!((seconds("M0 5H1") - (2.0 * (1.0_f64 / acceleration).sqrt() + lift)).abs() < 1e-9);
    assert!(seconds("M0 5H50V55") > seconds("M0 5H100") + 0.04);
}

#[test]
fn the_estimate_counts_the_way_from_zero_and_back() {
    let plot = plot("<path d='M30 60V70'/>");
    let device = Device::built_in("grbl").unwrap();
    let zero = machine_zero(plot.page, device.format(), &WriteOptions::default());
    let strokes = [&plot.layers[0].strokes];
    let (alone, trip) = (
        device.estimate(strokes),
        device.estimate_from(zero, strokes),
    );
    let (way, speed) = (50.0 + 30.0 * 2_f64.sqrt(), 5000.0 / 60.0);
    assert!((trip.travel - way).abs() < 1e-9);
    assert!((trip.seconds - alone.seconds - (way / speed + 2.0 * speed / 500.0)).abs() < 1e-9);
}
