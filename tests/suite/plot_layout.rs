//! Layout, cropping and layers.

use crate::support::ink::{self, arc, assert_ink, page, path, plot, plot_with, read, warnings};
use loftsman::drawing::WarningKind;
use loftsman::kurbo::{Size, Vec2};
use loftsman::plot::{FillMode, LayerMode, Layout, PlotError, PlotOptions};

#[test]
fn each_layout_puts_the_ink_where_it_says() {
    let document = r#"<svg width="100mm" height="50mm" viewBox="0 0 100 50"><path d="M10 10H30V20" stroke="red"/></svg>"#;
    let check = |choose: fn(&mut Layout), size: (f64, f64), ink: &str| {
        let plot = plot_with(document, |options| choose(&mut options.layout));
        assert!(
            (plot.page - Size::from(size)).to_vec2().hypot() < 1e-9,
            "{ink}: {}",
            plot.page
        );
        assert_ink(&plot, &path(ink));
    };
    check(|layout| layout.scale = 2.0, (200.0, 100.0), "M20 20H60V40");
    check(|layout| layout.rotate = 90.0, (50.0, 100.0), "M40 10V30H30");
    check(
        |layout| layout.mirror_x = true,
        (100.0, 50.0),
        "M90 10H70V20",
    );
    check(
        |layout| layout.mirror_y = true,
        (100.0, 50.0),
        "M10 40H30V30",
    );
    check(|layout| layout.margin = 5.0, (110.0, 60.0), "M15 15H35V25");
    check(|layout| layout.center = true, (100.0, 50.0), "M40 20H60V30");
    check(
        |layout| layout.offset = Vec2::new(-20.0, 1.0),
        (100.0, 50.0),
        "M0 11H10V21",
    );
    check(
        |layout| {
            (layout.page, layout.landscape, layout.fit, layout.margin) =
                (Some(Size::new(200.0, 300.0)), true, true, 10.0)
        },
        (300.0, 200.0),
        "M10 30H290V170",
    );
}

#[test]
fn fitting_copes_with_a_line_and_a_dot() {
    let fitted = |body| plot_with(&page(body), |options| options.layout.fit = true);
    assert_ink(&fitted("<path d='M1 1h2'/>"), &path("M0 50H100"));
    assert_ink(&fitted("<path d='M1 1Z'/>"), &path("M50 50h0"));
}

#[test]
fn the_tolerance_holds_after_enlarging() {
    let plot = plot_with(&page("<circle cx='5' cy='5' r='0.1'/>"), |options| {
        options.layout.fit = true
    });
    assert_ink(&plot, &arc((50.0, 50.0), (50.0, 50.0), 0.0, 360.0));
}

#[test]
fn a_curve_that_grazes_the_edge_is_cut_where_it_truly_crosses() {
    // The circle reaches 0.008 mm into the page, less than the tolerance, over a width of 1.6 mm.
    let plot = plot("<circle cx='50' cy='-39.992' r='40' transform='rotate(7 50 -39.992)'/>");
    let half = (39.992_f64 / 40.0).acos().to_degrees();
    assert_ink(
        &plot,
        &arc((50.0, -39.992), (40.0, 40.0), 90.0 - half, 90.0 + half),
    );
    assert_eq!(warnings(&plot), [(WarningKind::Cropped, 1)]);
}

#[test]
fn cropping_keeps_a_frame_on_the_edge_and_adds_none() {
    let framed = plot("<rect x='-1e-6' width='100.000002' height='100'/>");
    assert_ink(&framed, &path("M0 0H100V100H0Z"));
    assert_eq!(
        (warnings(&framed), framed.bounds().unwrap().x0),
        (vec![], 0.0)
    );
    assert_ink(
        &plot("<rect x='-20' y='-1e-6' width='60' height='50'/>"),
        &path("M0 0H40V50H0"),
    );
    assert_ink(
        &plot("<circle cx='100' cy='100' r='30'/>"),
        &arc((100.0, 100.0), (30.0, 30.0), 180.0, 270.0),
    );
    let uncropped = plot_with(&page("<path d='M-5 5H200'/>"), |options| {
        options.layout.crop = false
    });
    assert_ink(&uncropped, &path("M-5 5H200"));
}

#[test]
fn random_curves_are_cropped_within_the_tolerance() {
    use loftsman::kurbo::{CubicBez, ParamCurve, Point, Shape};
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..20 {
        let mut point = || Point::new(random.f64() * 160.0 - 30.0, random.f64() * 160.0 - 30.0);
        let cubic = CubicBez::new(point(), point(), point(), point());
        let samples: Vec<_> = (0..=20_000)
            .map(|step| cubic.eval(f64::from(step) / 20_000.0))
            .collect();
        let inside = samples
            .split(|point| !(0.0..=100.0).contains(&point.x) || !(0.0..=100.0).contains(&point.y));
        let want = inside
            .filter(|run| !run.is_empty())
            .map(<[Point]>::to_vec)
            .collect();
        let body = format!("<path d='{}'/>", cubic.to_path(0.1).to_svg());
        let mut plot = plot_with(&page(&body), |options| options.tolerance = 0.5);
        // A run of samples ends up to one step short of the edge.
        plot.tolerance += 0.03;
        assert_ink(&plot, &want);
    }
}

#[test]
fn layers_by_colour_and_strokes_only() {
    let document = page(
        "<path d='M1 1h9' stroke='red' fill='lime'/><g><path d='M1 2h9v1' stroke='none' fill='blue'/></g><g><path d='M1 4h9' stroke='red'/></g>",
    );
    let layers = |plot: loftsman::plot::Plot| -> Vec<_> {
        plot.layers
            .into_iter()
            .map(|layer| (layer.name, layer.strokes.len()))
            .collect()
    };
    let by_colour = plot_with(&document, |options| options.layers = LayerMode::Color);
    assert_eq!(
        layers(by_colour),
        [("#ff0000".into(), 2), ("#0000ff".into(), 1)]
    );
    let strokes_only = plot_with(&document, |options| {
        (options.layers, options.fill) = (LayerMode::None, FillMode::None)
    });
    assert_eq!(layers(strokes_only), [("layer 1".into(), 2)]);
}

#[test]
fn an_empty_drawing_gives_an_empty_plot_and_a_warning() {
    let plot = plot("");
    assert_eq!(
        (plot.stroke_count(), warnings(&plot)),
        (0, vec![(WarningKind::NoInk, 1)])
    );
}

#[test]
fn options_out_of_range_are_refused() {
    let drawing = read(&page("<circle cx='50' cy='50' r='40'/>"));
    let refusal = |choose: fn(&mut PlotOptions)| {
        let mut options = PlotOptions::default();
        choose(&mut options);
        loftsman::plot::plot(&drawing, &options).unwrap_err()
    };
    assert!(matches!(
        refusal(|options| options.tolerance = f64::NAN),
        PlotError::BadOption {
            name: "tolerance",
            ..
        }
    ));
    assert!(matches!(
        refusal(|options| options.layout.scale = 0.0),
        PlotError::BadOption { name: "scale", .. }
    ));
    assert!(matches!(
        refusal(|options| (options.layout.fit, options.layout.margin) = (true, 50.0)),
        PlotError::BadOption { name: "margin", .. }
    ));
    assert!(matches!(
        refusal(|options| options.tolerance = 1e-14),
        PlotError::ToleranceTooFine { .. }
    ));
}

#[test]
fn vertices_off_the_curve_keep_the_tolerance_where_ink_touches_the_page_s_edge() {
    let body = r#"<circle cx="50" cy="50" r="50"/><circle cx="50" cy="50" r="40"/>"#;
    let [tight, fewest] = [loftsman::Mode::Tight, loftsman::Mode::Fewest]
        .map(|mode| ink::plot_with(&ink::page(body), |options| options.mode = mode));
    let rings = [50.0, 40.0].map(|radius| ink::arc((50.0, 50.0), (radius, radius), 0.0, 360.0));
    ink::assert_ink(&fewest, &rings.concat());
    assert!(
        fewest
            .page
            .to_rect()
            .contains_rect(fewest.bounds().unwrap())
    );
    assert!(ink::strokes(&fewest).concat().len() * 10 < ink::strokes(&tight).concat().len() * 9);
}

#[test]
fn ink_that_overhangs_by_less_than_the_tolerance_is_pulled_onto_the_page() {
    let clip = "<clipPath id='page'><rect width='100' height='100'/></clipPath>";
    for (body, want) in [
        (
            "<rect x='-0.001' y='10' width='80' height='80'/>",
            path("M0 10H80V90H0Z"),
        ),
        (
            "<rect x='-0.009' y='-0.009' width='100.018' height='100.018'/>",
            path("M0 0H100V100H0Z"),
        ),
        (
            "<rect x='-0.009' y='10' width='80' height='80' clip-path='url(#page)'/>",
            path("M0 10H79.991V90H0Z"),
        ),
        (
            "<circle cx='50' cy='50' r='50.0005'/>",
            arc((50.0, 50.0), (50.0, 50.0), 0.0, 360.0),
        ),
    ] {
        let plot = plot(&format!("{clip}{body}"));
        assert_ink(&plot, &want);
        assert_eq!(
            (plot.stroke_count(), plot.warnings.is_empty()),
            (1, true),
            "{body}"
        );
        assert!(plot.page.to_rect().contains_rect(plot.bounds().unwrap()));
    }
    assert_ink(
        &plot("<rect x='-0.005' y='10' width='200' height='80'/>"),
        &path("M100 10H0V90H100"),
    );
    assert_ink(
        &plot("<rect x='-0.02' y='10' width='80.02' height='80'/>"),
        &path("M0 10H80V90H0"),
    );
}
