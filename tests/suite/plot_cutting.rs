//! Kerf, tabs, welding, drag knives, and the order of cuts on a simulated sheet.

use std::f64::consts::PI;

use fastrand::Rng;
use kurbo::{Point, Vec2};
use loftsman::drawing::WarningKind;
use loftsman::output::Format;
use loftsman::plot::{Blade, FillMode, Plot, PlotError, PlotOptions};

use crate::support::areas::{outline, polylines, seeds};
use crate::support::ink::{self, Ink, assert_ink, page, path, plot_with, stray_point, warnings};
use crate::support::machine::{cuts, text, track};

fn cut(data: &str, choose: impl FnOnce(&mut PlotOptions)) -> Plot {
    plot_with(&page(&format!("<path d='{data}'/>")), choose)
}

fn exact(data: &str) -> Ink {
    polylines(&outline(data), 1e-4)
}

fn circle(x: f64, y: f64, radius: f64) -> String {
    format!(
        "M{} {y}a{radius} {radius} 0 0 1 {} 0a{radius} {radius} 0 0 1 {} 0Z",
        x - radius,
        2.0 * radius,
        -2.0 * radius
    )
}

/// The first point that is cut in a loose part, on a sheet of half-millimetre cells.
fn cut_when_loose(strokes: &Ink) -> Option<Point> {
    const SIDE: usize = 202;
    let cell =
        |point: Point| (2.0 * point.y + 0.75) as usize * SIDE + (2.0 * point.x + 0.75) as usize;
    let steps = |edge: &[Point]| {
        let (from, to) = (edge[0], edge[1]);
        let count = (from.distance(to) * 8.0).ceil().max(1.0);
        (0..=count as u32).map(move |step| from.lerp(to, f64::from(step) / count))
    };
    let points = Vec::from_iter(
        strokes
            .iter()
            .flat_map(|stroke| stroke.windows(2).flat_map(steps)),
    );
    let mut first_cut = vec![usize::MAX; SIDE * SIDE];
    points
        .iter()
        .enumerate()
        .rev()
        .for_each(|(time, &point)| first_cut[cell(point)] = time);
    // For each cell, the latest time at which a way of uncut cells leads to the sheet's edge.
    let mut held_until = vec![None; SIDE * SIDE];
    let mut pending = std::collections::BinaryHeap::from([(usize::MAX, 0)]);
    while let Some((time, at)) = pending.pop() {
        if held_until[at].is_none() {
            held_until[at] = Some(time);
            let around = [at + 1, at.wrapping_sub(1), at + SIDE, at.wrapping_sub(SIDE)]
                .into_iter()
                .filter(|&next| next < SIDE * SIDE);
            pending.extend(around.map(|next| (time.min(first_cut[next]), next)));
        }
    }
    // Near a junction, cells are too coarse to tell.
    let is_loose = |time: usize, at: usize| {
        (0..49)
            .all(|step| held_until[at + step / 7 * SIDE + step % 7 - 3 * SIDE - 3].unwrap() < time)
    };
    points
        .iter()
        .enumerate()
        .find(|&(time, &point)| first_cut[cell(point)] == time && is_loose(time, cell(point)))
        .map(|(_, &point)| point)
}

/// Parts that share edges, as outlines or loose lines, with holes, parts in those, and lines that
/// leave them.
fn nested_sheet(random: &mut Rng) -> Vec<String> {
    let mut data = Vec::new();
    for (x, y) in (0..9).map(|index| (5 + index % 3 * 30, 5 + index / 3 * 30)) {
        match random.u8(..5) {
            0 => {}
            1 | 2 => data.push(format!("M{x} {y}h30v30h-30z")),
            _ => data.extend([
                format!("M{x} {y}h30"),
                format!("M{} {y}v30", x + 30),
                format!("M{x} {}h30", y + 30),
                format!("M{x} {y}v29.995"),
            ]),
        }
        let (middle_x, middle_y) = (f64::from(x + 15), f64::from(y + 15));
        let inner = [
            circle(middle_x, middle_y, 11.0),
            circle(middle_x, middle_y, 6.0),
            format!("M{} {}h4v4h-4z", x + 13, y + 13),
            format!("M{middle_x} {middle_y}l{} 17", random.i8(-17..17)),
            format!("M{x} {}q15 20 30 0", y + 3),
        ];
        data.extend(inner.into_iter().filter(|_| random.bool()));
    }
    random.shuffle(&mut data);
    data
}

#[test]
fn no_cut_is_made_in_a_loose_part_and_no_ink_is_lost() {
    let mut careless_faults = 0;
    for seed in seeds(12) {
        let data = nested_sheet(&mut Rng::with_seed(seed)).concat();
        let plot = cut(&data, |options| {
            options.route.inner_first = true;
            options.route.dedupe = seed % 2 == 0;
        });
        // Following the program checks that the tool is off on every travel.
        let strokes = track(&cuts(&text(&plot, Format::Gcode, |_| {})), 0.002);
        assert_eq!(
            (cut_when_loose(&strokes), warnings(&plot)),
            (None, vec![]),
            "{data}"
        );
        assert_ink(&plot, &exact(&data));
        careless_faults +=
            usize::from(cut_when_loose(&ink::strokes(&cut(&data, |_| {}))).is_some());
    }
    assert!(careless_faults > 6);
}

#[test]
fn layers_move_so_that_nothing_comes_loose_unless_their_order_is_given() {
    let body = page(
        "<g id='outline'><rect x='10' y='10' width='80' height='80'/></g><g id='holes'><circle cx='30' cy='30' r='5'/></g><g id='logo' fill='red' stroke='none'><rect x='50' y='50' width='9' height='9'/></g>",
    );
    let run = |order: &[&str]| {
        let plot = plot_with(&body, |options| {
            options.route.inner_first = true;
            options.fill = FillMode::Hatch;
            options.plan.order = order.iter().map(|&name| name.into()).collect();
        });
        (
            Vec::from_iter(plot.layers.iter().map(|layer| layer.name.as_str())).join(" "),
            warnings(&plot),
        )
    };
    assert_eq!(run(&[]), ("holes logo outline".into(), vec![]));
    assert_eq!(run(&["logo"]), ("logo holes outline".into(), vec![]));
    assert_eq!(
        run(&["holes", "outline"]),
        (
            "holes outline logo".into(),
            vec![(WarningKind::LooseCut, 1)]
        )
    );
}

#[test]
fn a_kerf_moves_contours_into_the_waste_and_leaves_open_lines() {
    let loose = "M10 10H90M90 90V10M10 90H90M10 90V10M10 10L20 20";
    let plot = cut(
        &format!(
            "{loose}{0}{0}{1}",
            circle(50.0, 50.0, 20.0),
            circle(50.0, 50.0, 5.0)
        ),
        |options| options.plan.job.kerf = Some(1.0),
    );
    let frame = "M10 9.5H90a.5 .5 0 0 1 .5 .5V90a.5 .5 0 0 1 -.5 .5H10a.5 .5 0 0 1 -.5 -.5V10a.5 .5 0 0 1 .5 -.5M10 10L20 20";
    assert_ink(
        &plot,
        &exact(&format!(
            "{frame}{}{}",
            circle(50.0, 50.0, 19.5),
            circle(50.0, 50.0, 5.5)
        )),
    );
    assert_eq!(warnings(&plot), []);
    let at_edge = cut("M0 0H9V9H0Z", |options| options.plan.job.kerf = Some(1.0));
    assert!((at_edge.bounds().unwrap().x0 + 0.5).abs() < 1e-9);
}

#[test]
fn a_kerf_warns_of_what_it_loses_and_where() {
    let warning = |data: &str| {
        Vec::from_iter(
            cut(data, |options| options.plan.job.kerf = Some(1.0))
                .warnings
                .iter()
                .map(|warning| (warning.kind, warning.detail.clone())),
        )
    };
    assert_eq!(
        warning(&format!("M10 10H90V90H10Z{}", circle(30.0, 40.0, 0.4))),
        [(WarningKind::HoleVanishes, "at 30.0, 40.0 mm".into())]
    );
    for data in [
        "M10 10H40V40H10ZM40.5 20H70V30H40.5Z",
        "M10 10H40V40H10ZM40 10H70V40H40Z",
        "M10 10H40V40H10ZM20 20H45V30H20Z",
    ] {
        let found = warning(data);
        assert!(
            found.len() == 1
                && found[0].0 == WarningKind::PartsMerge
                && ["at 39", "at 40"]
                    .iter()
                    .any(|start| found[0].1.starts_with(start)),
            "{data}: {found:?}"
        );
    }
    assert_eq!(
        warning("M10 10H40M40 10V40M40 40H10M10 40V10M10 10L40 40")[0].0,
        WarningKind::NoContour
    );
}

#[test]
fn tabs_are_even_away_from_corners_and_spared_by_a_neighbour_s_cut() {
    for count in 1..=9 {
        let plot = cut(
            &format!("M10 10H90V50H10Z{}", circle(30.0, 30.0, 5.0)),
            |options| options.plan.job.tabs = Some(count),
        );
        let outer = Vec::from_iter(
            ink::strokes(&plot)
                .into_iter()
                .filter(|stroke| stroke[0] != stroke[stroke.len() - 1]),
        );
        assert!(
            outer.len() == usize::from(count)
                && (plot.ink_length() - (240.0 + 10.0 * PI - f64::from(count))).abs() < 0.05
        );
        for end in outer
            .iter()
            .flat_map(|stroke| [stroke[0], stroke[stroke.len() - 1]])
        {
            assert!(
                ((end.x - 50.0).abs() - 40.0).hypot((end.y - 30.0).abs() - 20.0) > 2.5,
                "{count}: {end}"
            );
        }
    }
    let pair = cut("M10 10H40V40H10ZM40 10H70V40H40Z", |options| {
        options.plan.job.tabs = Some(4)
    });
    assert!((pair.ink_length() - 232.0).abs() < 1e-6 || (pair.ink_length() - 230.0).abs() < 1e-6);
    let mut options = PlotOptions::default();
    options.plan.job.tabs = Some(9);
    assert!(matches!(
        loftsman::plot::plot(&ink::read(&page("<path d='M1 1h4v4h-4z'/>")), &options),
        Err(PlotError::TooManyTabs { most: 8, .. })
    ));
}

#[test]
fn welding_joins_the_filled_shapes_of_each_layer() {
    let body = "<g fill='red'><path d='M10 10H40V40H10Z'/><path d='M40 10H60V30H40Z' stroke='none'/><path d='M0 20H20' fill='none'/></g><g fill='red'><path d='M30 30H50V50H30Z'/></g>";
    assert_ink(
        &plot_with(&page(body), |options| options.plan.job.weld = Some(true)),
        &path("M10 10H60V30H40V40H10ZM0 20H20M30 30H50V50H30Z"),
    );
}

#[test]
fn a_trailing_tip_follows_the_drawing_through_overcuts_and_passes() {
    let data = format!(
        "M10 10L40 15L12 20Q30 60 50 30Z{}M60 60C90 90 60 90 90 60",
        circle(70.0, 20.0, 3.0)
    );
    let plot = cut(&data, |options| {
        options.route.overcut = 2.0;
        options.plan.job.passes = 2.try_into().ok();
    });
    let offset = 0.5;
    let mut heading = Vec2::new(1.0, 0.0);
    let mut tips = Ink::new();
    for stroke in track(
        &cuts(&text(&plot, Format::Gcode, |options| {
            options.blade = Some(Blade::new(offset))
        })),
        0.002,
    ) {
        let mut tip = vec![stroke[0] - heading * offset];
        for edge in stroke.windows(2) {
            let count = (edge[0].distance(edge[1]) * 400.0).ceil();
            for step in 1..=count as u32 {
                let axis = edge[0].lerp(edge[1], f64::from(step) / count);
                heading = (axis - tip[tip.len() - 1]).normalize();
                tip.push(axis - heading * offset);
            }
        }
        tips.push(tip.into_iter().step_by(5).collect());
    }
    assert_eq!(
        (
            tips.len(),
            stray_point(&tips, &exact(&data), 0.015),
            stray_point(&exact(&data), &tips, 0.02)
        ),
        (6, None, None)
    );
}
