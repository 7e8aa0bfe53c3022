//! Curves from the drawing to the machine, and out again as SVG and DXF.

use fastrand::Rng;
use kurbo::{Affine, Point};
use loftsman::machine::Device;
use loftsman::output::Format;
use loftsman::plot::{Plot, StrokeMode};
use loftsman::{Outline, Segment};

use crate::support::areas::{outline, polylines, seeds, shape};
use crate::support::ink::{self, Ink, page, plot_with, stray_point};
use crate::support::machine::{Cut, cuts, text, track};

fn plot_at(body: &str, tolerance: f64) -> Plot {
    plot_with(&page(body), |options| options.tolerance = tolerance)
}

fn all_cuts(plot: &Plot) -> Vec<Cut> {
    cuts(&text(plot, Format::Gcode, |_| {})).concat()
}

#[track_caller]
fn assert_same(got: &Ink, want: &Ink, allowed: f64) {
    assert_eq!(
        (
            stray_point(got, want, allowed),
            stray_point(want, got, allowed)
        ),
        (None, None)
    );
}

/// A shape of all kinds of segment, anything from tiny to most of the page.
fn placed_shape(seed: u64) -> Outline {
    let mut random = Rng::with_seed(seed);
    let size = [0.03, 0.3, 1.5][random.usize(..3)];
    Affine::translate((45.0, 45.0))
        * Affine::scale(size)
        * shape(&mut random, seed.is_multiple_of(3))
}

#[test]
fn the_edges_of_finger_joints_stay_on_their_axes_in_every_output() {
    let fingers = String::from_iter((0..9).map(|_| "h4v3h4v-3"));
    // The step near the end is less than the tolerance.
    let plot = plot_at(
        &format!("<path d='M5 5{fingers}h5v40h-30v0.02h-40a7 7 0 0 1 -7 -7z'/>"),
        0.05,
    );
    let is_upright = |from: Point, to: Point| from.x == to.x || from.y == to.y;
    let cuts = all_cuts(&plot);
    assert!(
        cuts.iter().all(|cut| cut
            .arc
            .map_or(is_upright(cut.from, cut.to), |(center, _)| center
                .distance((12.0, 38.02).into())
                < 1e-9)),
        "{cuts:?}"
    );
    let points = plot.layers[0].strokes.points();
    assert!(
        points
            .windows(2)
            .all(|edge| edge[0].distance(edge[1]) < 2.0 || is_upright(edge[0], edge[1]))
    );
}

#[test]
fn a_hole_keeps_its_centre_and_its_radius() {
    for radius in [0.2, 1.5, 30.0] {
        let cuts = all_cuts(&plot_at(
            &format!("<circle cx='50.123' cy='40' r='{radius}' transform='rotate(20 50.123 40)'/>"),
            0.05,
        ));
        assert_eq!(cuts.len(), 2);
        for cut in cuts {
            let (center, _) = cut.arc.unwrap();
            assert!(
                center.distance((50.123, 40.0).into()) < 1e-9
                    && (center.distance(cut.to) - radius).abs() < 8e-4
            );
        }
    }
}

#[test]
fn the_bound_holds_on_the_chords_that_grbl_makes_of_arcs() {
    for seed in seeds(24) {
        let shape = placed_shape(seed);
        let tolerance = [0.05, 0.01, 0.004, 0.0015][seed as usize % 4];
        let cuts = cuts(&text(
            &plot_at(&format!("<path d='{shape}'/>"), tolerance),
            Format::Gcode,
            |_| {},
        ));
        assert_same(
            &track(&cuts, 0.002),
            &polylines(&shape, tolerance / 100.0),
            1.01 * tolerance,
        );
        assert!(tolerance > 0.002 || cuts.concat().iter().all(|cut| cut.arc.is_none()));
    }
}

#[test]
fn a_profile_tells_how_far_its_firmware_s_chords_sag() {
    let plot = plot_at(
        "<path d='M10 50C30 0 70 100 90 50'/><circle cx='50' cy='50' r='2'/>",
        0.03,
    );
    let want = [
        ink::path("M10 50C30 0 70 100 90 50"),
        ink::arc((50.0, 50.0), (2.0, 2.0), 0.0, 360.0),
    ]
    .concat();
    let profile = Device::built_in_profile("grbl-laser")
        .unwrap()
        .replace("arc_tolerance = 0.002", "arc_tolerance = 0.02");
    let program = text(&plot, Format::Gcode, |options| {
        options.device = Device::from_toml(&profile).ok()
    });
    assert_same(&track(&cuts(&program), 0.02), &want, 0.03);
}

#[test]
fn clips_and_covers_cut_a_grazing_line_in_its_true_place_and_leave_arcs() {
    // The line dips 10⁻³ into the disc.
    let half = (80.0_f64 * 1e-3 - 1e-6).sqrt();
    let disc = "<circle cx='50' cy='50' r='40' fill='white' stroke='none'/>";
    let clipped = plot_at(
        &format!("<clipPath id='c'>{disc}</clipPath><path d='M0 10.001H100' clip-path='url(#c)'/>"),
        0.05,
    );
    assert!((clipped.bounds().unwrap().width() - 2.0 * half).abs() < 1e-6);
    let covered = plot_with(
        &page(&format!(
            "<path d='M0 10.001H100'/><circle cx='80' cy='50' r='15'/>{disc}"
        )),
        |options| {
            options.hide_covered = true;
            options.paper_color = Some(loftsman::drawing::Color::WHITE);
        },
    );
    let curves = covered.layers[0].curves().unwrap();
    let straight: f64 = curves
        .segments()
        .filter(|segment| matches!(segment, Segment::Line(_)))
        .map(|line| line.start().distance(line.end()))
        .sum();
    assert!((straight - (100.0 - 2.0 * half)).abs() < 1e-6);
    assert!(curves.segments().any(|segment| matches!(segment, Segment::Arc(arc) if arc.circle_radius().is_some_and(|radius| (radius - 15.0).abs() < 1e-9))));
}

#[test]
fn wide_strokes_and_shared_edges_keep_their_arcs() {
    let slot = plot_with(
        &page("<path d='M20 50H80' stroke-width='10' stroke-linecap='round'/>"),
        |options| options.strokes = StrokeMode::Wide,
    );
    assert!(all_cuts(&slot).len() <= 5);
    let twice = plot_with(
        &page("<circle cx='50' cy='50' r='20'/><path d='M50 30A20 20 0 0 1 62 66'/>"),
        |options| options.route.dedupe = true,
    );
    assert_eq!(all_cuts(&twice).len(), 2);
}

#[test]
fn a_writer_follows_polylines_that_were_changed_after_plotting() {
    let mut plot = plot_at("<circle cx='50' cy='50' r='20'/>", 0.05);
    plot.layers[0]
        .strokes
        .points_mut()
        .iter_mut()
        .for_each(|point| point.x += 10.0);
    assert_eq!(plot.layers[0].curves(), None);
    assert_same(
        &track(&cuts(&text(&plot, Format::Gcode, |_| {})), 0.002),
        &ink::arc((60.0, 50.0), (20.0, 20.0), 0.0, 360.0),
        0.05,
    );
}

#[test]
fn svg_with_curves_has_the_same_ink_in_few_segments() {
    for seed in seeds(20) {
        let shape = placed_shape(seed);
        let svg = text(
            &plot_at(&format!("<path d='{shape}'/>"), 0.01),
            Format::Svg,
            |options| options.curves = true,
        );
        let written = outline(&String::from_iter(
            svg.split(" d=\"")
                .skip(1)
                .map(|rest| rest.split('"').next().unwrap()),
        ));
        assert_same(&polylines(&written, 1e-4), &polylines(&shape, 1e-4), 0.0102);
        assert!(written.segments().count() <= 3 * shape.segments().count() + 2);
    }
}

#[test]
fn dxf_has_an_entity_of_each_kind_on_layers_with_safe_names() {
    let body = "<g id='a' inkscape:label='Tür/&#10;0' stroke='red'><circle cx='20' cy='20' r='5'/><ellipse cx='50' cy='20' rx='9' ry='4'/>
        <rect x='10' y='40' width='20' height='10' rx='2'/><path d='M40 40C50 30 60 50 70 40'/><path d='M10 80H30'/><path d='M60 80h0'/>
        <path d='M80 80a5 5 0 0 1 5 5'/></g><g id='b' inkscape:label='tür:&#9;0'><path d='M1 1h5'/></g>";
    let dxf = text(&plot_at(body, 0.01), Format::Dxf, |_| {});
    let lines = Vec::from_iter(dxf.lines());
    let groups = Vec::from_iter(
        lines
            .chunks(2)
            .map(|pair| (pair[0].trim().parse::<u16>().unwrap(), pair[1])),
    );
    let entities = Vec::from_iter(
        groups
            .iter()
            .skip_while(|group| group.1 != "ENTITIES")
            .take_while(|group| group.1 != "ENDSEC")
            .copied(),
    );
    let values = |code| {
        std::collections::BTreeSet::from_iter(
            entities
                .iter()
                .filter(|group| group.0 == code)
                .map(|group| group.1),
        )
    };
    assert_eq!(
        values(0),
        [
            "ARC",
            "CIRCLE",
            "ELLIPSE",
            "LINE",
            "LWPOLYLINE",
            "POINT",
            "SPLINE"
        ]
        .into()
    );
    assert_eq!(values(8), ["T\\U+00FCr__0", "t\\U+00FCr__0-2"].into());
    assert!(
        dxf.contains("AcDbCircle\n 10\n20\n 20\n80\n 30\n0\n 40\n5\n")
            && dxf.contains(" 62\n1\n420\n16711680\n")
    );
}

#[test]
fn fitting_never_takes_many_more_moves_than_flattening() {
    for seed in seeds(200) {
        // Nearly flat and tiny shapes have arcs that fit well, and that no machine takes.
        let shape = Affine::translate((0.0, 50.0))
            * Affine::scale_non_uniform(1.0, [1.0, 0.1, 0.003][seed as usize % 3])
            * Affine::translate((0.0, -45.0))
            * placed_shape(seed);
        let plot = plot_at(&format!("<path d='{shape}'/>"), 0.01);
        let is_dot = plot.ink_length() < 0.1;
        assert!(
            is_dot || all_cuts(&plot).len() <= 2 * plot.layers[0].strokes.line_count() + 2,
            "{shape}"
        );
    }
}
