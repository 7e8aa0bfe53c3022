//! Clips, dashes, fills, wide strokes, hidden lines, colours and text, against closed forms.

use crate::support::command::{Folder, fixture};
use crate::support::golden;
use crate::support::ink::{self, arc, assert_ink, page, path, plot, plot_with, read, warnings};
use loftsman::drawing::{Color, WarningKind};
use loftsman::kurbo::{BezPath, Point, Shape};
use loftsman::plot::{FillMode, Plot, PlotError, PlotOptions, StrokeMode};

fn hatched(body: &str, choose: impl FnOnce(&mut PlotOptions)) -> Plot {
    plot_with(
        &page(&format!("<g stroke='none' fill='black'>{body}</g>")),
        |options| {
            (
                options.fill,
                options.hatch.spacing,
                options.hatch.angle,
                options.hatch.link,
            ) = (FillMode::Hatch, 10.0, 0.0, false);
            choose(options);
        },
    )
}

#[test]
fn clips_cut_lines_in_all_their_forms() {
    let line = "<path d='M0 50H100' clip-path='url(#c)'/>";
    for (clip, want) in [
        (
            "<clipPath id='c'><rect width='20' height='99'/><rect x='10' width='20' height='99'/><circle cx='70' cy='53' r='5'/></clipPath>",
            "M0 50H30M66 50H74",
        ),
        (
            "<clipPath id='c' transform='scale(2)'><path clip-rule='evenodd' d='M5 0H40V99H5ZM10 9H20V90H10Z'/></clipPath>",
            "M10 50H20M40 50H80",
        ),
        (
            "<clipPath id='d'><rect x='30' width='70' height='99'/></clipPath><clipPath id='c' clip-path='url(#d)'><rect width='60' height='99'/></clipPath>",
            "M30 50H60",
        ),
    ] {
        assert_ink(&plot(&format!("{clip}{line}")), &path(want));
    }
    let by_bounds = "<clipPath id='c' clipPathUnits='objectBoundingBox'><rect y='-1' width='.5' height='3'/></clipPath><circle cx='50' cy='50' r='30' clip-path='url(#c)'/>";
    assert_ink(
        &plot(by_bounds),
        &arc((50.0, 50.0), (30.0, 30.0), 90.0, 270.0),
    );
    let fitted = plot_with(
        &page("<svg width='20' height='10'><path d='M-50 5H90'/></svg>"),
        |options| options.layout.fit = true,
    );
    assert_ink(&fitted, &path("M0 50H100"));
}

#[test]
fn dashes_follow_true_length_before_the_transform() {
    let quarter = 10.0 * std::f64::consts::PI;
    let circle = plot(&format!(
        "<circle cx='25' cy='50' r='20' transform='scale(2 1)' stroke-dasharray='{quarter}'/>"
    ));
    assert_ink(
        &circle,
        &[
            arc((50.0, 50.0), (40.0, 20.0), 0.0, 90.0),
            arc((50.0, 50.0), (40.0, 20.0), 180.0, 270.0),
        ]
        .concat(),
    );
    for (attributes, want) in [
        (
            "stroke-dasharray='0 15' stroke-linecap='round'",
            "M0 5h0M15 5h0M30 5h0",
        ),
        (
            "stroke-dasharray='10' stroke-dashoffset='-5'",
            "M5 5H15M25 5H35",
        ),
        ("stroke-dasharray='1 2' pathLength='4'", "M0 5H10M30 5H40"),
        (
            "stroke-dasharray='96' vector-effect='non-scaling-stroke' transform='scale(2)'",
            "M0 10H25.4M50.8 10H76.2",
        ),
    ] {
        assert_ink(
            &plot(&format!("<path d='M0 5H40' {attributes}/>")),
            &path(want),
        );
    }
    assert_ink(
        &plot_with(
            &page("<path d='M0 5H40' stroke-dasharray='1'/>"),
            |options| options.solid = true,
        ),
        &path("M0 5H40"),
    );
}

#[test]
fn hatching_follows_the_fill_rule_and_its_options() {
    let ring = |rule| format!("<path fill-rule='{rule}' d='M0 0H30V30H0ZM10 10H20V20H10Z'/>");
    assert_ink(
        &hatched(&ring("nonzero"), |_| {}),
        &path("M0 5H30M0 15H30M0 25H30"),
    );
    assert_ink(
        &hatched(&ring("evenodd"), |_| {}),
        &path("M0 5H30M0 15H10M20 15H30M0 25H30"),
    );
    let square = "<rect width='20' height='20'/>";
    assert_ink(
        &hatched(square, |options| options.hatch.cross = true),
        &path("M0 5H20M0 15H20M5 0V20M15 0V20"),
    );
    assert_ink(
        &hatched(square, |options| options.hatch.inset = 1.0),
        &path("M1 5H19M1 15H19"),
    );
    assert_ink(
        &hatched(square, |options| options.hatch.link = true),
        &path("M0 5H20V15H0"),
    );
    assert_ink(
        &hatched("<rect width='40' height='40'/>", |options| {
            options.fill = FillMode::Concentric
        }),
        &path("M5 5H35V35H5ZM15 15H25V25H15Z"),
    );
    assert_ink(
        &hatched("<rect width='20' height='40' opacity='.5'/>", |options| {
            options.hatch.tone = true
        }),
        &path("M0 10H20M0 30H20"),
    );
    assert_ink(
        &hatched("<rect x='1' y='1' width='2' height='2'/>", |_| {}),
        &path("M1 1H3V3H1Z"),
    );
}

#[test]
fn zigzags_stay_inside_random_shapes_and_cover_them() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..12 {
        let mut point = || format!("{} {}", rng.u8(5..95), rng.u8(5..95));
        let data = format!(
            "M{}C{} {} {}L{}Q{} {}Z",
            point(),
            point(),
            point(),
            point(),
            point(),
            point(),
            point()
        );
        let plot = hatched(&format!("<path d='{data}'/>"), |options| {
            (
                options.hatch.link,
                options.hatch.spacing,
                options.hatch.angle,
            ) = (true, 2.0, 30.0)
        });
        let (shape, edge, strokes) = (
            BezPath::from_svg(&data).unwrap(),
            path(&data),
            ink::strokes(&plot),
        );
        let middles = strokes
            .iter()
            .flat_map(|stroke| stroke.windows(2).map(|pair| pair[0].midpoint(pair[1])));
        let outside: Vec<Vec<Point>> = middles
            .filter(|&point| shape.winding(point) == 0)
            .map(|point| vec![point])
            .collect();
        assert_eq!(
            ink::stray_point(&outside, &edge, plot.tolerance),
            None,
            "{data}"
        );
        let filled = (0..2500)
            .filter(|index| {
                shape.winding(
                    (
                        f64::from(index % 50) * 2.0 + 0.7,
                        f64::from(index / 50) * 2.0 + 0.3,
                    )
                        .into(),
                ) != 0
            })
            .count();
        assert!(
            plot.ink_length() * 2.0 >= 0.85 * 4.0 * filled as f64,
            "{data}"
        );
    }
}

#[test]
fn wide_strokes_have_their_caps_and_joins() {
    let wide = |body: &str| plot_with(&page(body), |options| options.strokes = StrokeMode::Wide);
    assert_ink(
        &wide("<path d='M20 20H60V60' stroke-width='10' stroke-linecap='square'/>"),
        &path("M15 15H65V65H55V25H15Z"),
    );
    assert_ink(
        &wide("<path d='M20 20H60V60' stroke-width='10' stroke-miterlimit='1.2'/>"),
        &path("M20 15H60L65 20V60H55V25H20Z"),
    );
    assert_ink(
        &wide("<circle cx='50' cy='50' r='30' stroke-width='8'/>"),
        &[26.0, 34.0]
            .map(|radius| arc((50.0, 50.0), (radius, radius), 0.0, 360.0))
            .concat(),
    );
}

#[test]
fn only_later_opaque_paint_hides_and_paper_is_not_drawn() {
    let covers = "<g stroke='none' fill='white'><rect x='10' width='10' height='9'/><rect x='30' width='10' height='9' opacity='.5'/></g>";
    let document = page(&format!(
        "<rect x='50' width='10' height='9' fill='white' stroke='none'/><g><path d='M0 5H90'/></g>{covers}"
    ));
    assert_ink(
        &plot_with(&document, |options| {
            (options.hide_covered, options.paper_color) = (true, Some(Color::WHITE))
        }),
        &path("M0 5H10M20 5H90"),
    );

    let many: String = (0..90)
        .step_by(2)
        .map(|x| format!("<rect x='{x}' width='1' height='9' fill='white' stroke='none'/>"))
        .collect();
    let comb = plot_with(&page(&format!("<path d='M0 5H90'/>{many}")), |options| {
        (options.hide_covered, options.paper_color) = (true, Some(Color::WHITE))
    });
    assert_ink(
        &comb,
        &path(
            &(1..90)
                .step_by(2)
                .map(|x| format!("M{x} 5h1"))
                .collect::<String>(),
        ),
    );
}

#[test]
fn paint_takes_its_mean_colour_and_the_nearest_pen() {
    let servers = "<linearGradient id='g'><stop stop-color='red'/><stop offset='1' stop-color='blue'/></linearGradient>
        <pattern id='p' width='4' height='4' patternUnits='userSpaceOnUse'><rect width='1' height='4' fill='lime'/></pattern>";
    let fill = |id| {
        read(&page(
            &format!("{servers}<rect width='9' height='9' fill='url(#{id})'/>")
                .replace("fill='lime'", "fill='lime' stroke='none'"),
        ))
        .shapes[0]
            .style
            .fill
            .unwrap()
            .paint
    };
    assert_eq!(
        (fill("g").color, fill("p").color, fill("p").opacity),
        (Color::new(128, 0, 128), Color::new(0, 255, 0), 0.25)
    );
    assert_eq!(
        warnings(&hatched(
            &format!("{servers}<rect width='9' height='9' fill='url(#g)'/>"),
            |_| {}
        )),
        [(WarningKind::MeanColor, 1)]
    );

    let lines = page(
        "<path d='M1 1h9' stroke='tomato'/><path d='M1 2h9' stroke='#123'/><path d='M1 3h9' stroke='crimson'/>",
    );
    let plot = plot_with(&lines, |options| {
        options.palette = vec![Color::BLACK, Color::new(0, 160, 0), Color::new(255, 0, 0)]
    });
    assert_eq!(
        Vec::from_iter(
            plot.layers
                .iter()
                .map(|layer| (layer.pen.get(), layer.strokes.len()))
        ),
        [(1, 1), (3, 2)]
    );
}

#[test]
fn too_much_work_is_refused_before_it_starts() {
    let refusal = |body: &str, choose: fn(&mut PlotOptions)| {
        let mut options = PlotOptions::default();
        choose(&mut options);
        loftsman::plot::plot(&read(&page(body)), &options).unwrap_err()
    };
    assert_eq!(
        refusal("<path d='M0 5H90' stroke-dasharray='1e-6'/>", |_| {}),
        PlotError::TooManyDashes
    );
    assert_eq!(
        refusal("<circle r='90' fill='red'/>", |options| (
            options.fill,
            options.hatch.spacing
        ) =
            (FillMode::Hatch, 1e-7)),
        PlotError::TooManyFillLines
    );
}

#[test]
fn a_substituted_or_missing_font_is_named() {
    let folder = Folder::new();
    folder.write("sans.ttf", dejavu::sans::regular());
    folder.write(
        "a.svg",
        page("<text y='50' font-family='Nonesuch'>l</text>"),
    );
    let messages = |flags: &[&str]| {
        folder
            .succeed(&[&["plot", "a.svg", "--no-system-fonts"], flags].concat())
            .messages
    };
    let with_font = messages(&["--font", "sans.ttf"]);
    assert!(
        with_font.contains("DejaVu Sans for \"Nonesuch\"") && with_font.contains("1.44 × 12.16 mm"),
        "{with_font}"
    );
    assert!(messages(&[]).contains("no font for \"Nonesuch\""));
}

#[test]
fn each_feature_matches_its_picture() {
    let (folder, harbour) = (Folder::new(), fixture("harbour.svg"));
    folder.write("sans.ttf", dejavu::sans::regular());
    for (name, flags) in [
        ("clips-dashes-text", ""),
        ("stroke-text", "--stroke-font --solid"),
        ("hidden-lines", "--hide-covered"),
        ("wide-strokes", "--hide-covered --strokes wide"),
        (
            "hatch",
            "--hide-covered --fill hatch --hatch-spacing 1 --paper-color white",
        ),
        (
            "tone",
            "--hide-covered --fill hatch --hatch-spacing 0.7 --tone --cross-hatch --inset --fill-border",
        ),
        (
            "concentric",
            "--hide-covered --fill concentric --hatch-spacing 1 --strokes wide --paper-color white",
        ),
        (
            "palette",
            "--hide-covered --fill hatch --hatch-spacing 1 --paper-color white --palette black,red",
        ),
    ] {
        let fixed = [
            "plot",
            &harbour,
            "--no-system-fonts",
            "--font",
            "sans.ttf",
            "--route",
            "none",
            "--preview-size",
            "420",
            "-o",
            "a.png",
        ];
        let by_colour = ["--layers", "color"]
            .into_iter()
            .filter(|_| name != "palette");
        folder.succeed(&Vec::from_iter(
            fixed
                .into_iter()
                .chain(flags.split_whitespace())
                .chain(by_colour),
        ));
        golden::check(name, &folder.bytes("a.png"));
    }
}

#[test]
fn hundreds_of_rings_stay_round_and_evenly_spaced() {
    let plot = plot_with(
        &page(r#"<circle cx="50" cy="50" r="49" fill="red" stroke="none"/>"#),
        |options| {
            (options.fill, options.hatch.spacing, options.route.mode) =
                (FillMode::Concentric, 0.25, loftsman::plot::RouteMode::None);
        },
    );
    let radii = |ring: &Vec<kurbo::Point>| {
        Vec::from_iter(ring.iter().map(|point| point.distance((50.0, 50.0).into())))
    };
    let rings = Vec::from_iter(ink::strokes(&plot).iter().map(radii));
    assert!((195..=196).contains(&rings.len()), "{}", rings.len());
    for pair in rings.windows(2) {
        assert!(
            pair[1]
                .iter()
                .all(|radius| (pair[0][0] - radius - 0.25).abs() <= plot.tolerance),
            "{pair:?}"
        );
    }
}

#[test]
fn sizes_beyond_the_polygon_library_s_range_are_no_crash() {
    let inset = |options: &mut loftsman::plot::PlotOptions| {
        (options.fill, options.hatch.inset) = (FillMode::Hatch, 1e300)
    };
    let square = "<rect x='10' y='10' width='20' height='20' fill='red' stroke='none'/>";
    ink::assert_ink(
        &plot_with(&page(square), inset),
        &ink::path("M10 10H30V30H10Z"),
    );
    let mut options = loftsman::plot::PlotOptions::default();
    options.strokes = loftsman::plot::StrokeMode::Wide;
    let far = ink::read(&page(
        "<path d='M1e200 1e200L2e200 3e200' stroke-width='1e30'/>",
    ));
    assert!(matches!(
        loftsman::plot::plot(&far, &options),
        Err(loftsman::plot::PlotError::ToleranceTooFine { .. })
    ));
}

#[test]
fn a_very_long_line_of_text_goes_on_where_each_chunk_ends() {
    let folder = Folder::new();
    folder.write("sans.ttf", dejavu::sans::regular());
    let width = |words: usize| {
        folder.write("text.svg", page(&format!("<text y='50' font-size='1' font-family='DejaVu Sans' fill='black' stroke='none'>{}</text>", "ll ".repeat(words))));
        let json = folder
            .succeed(&[
                "plot",
                "text.svg",
                "--font",
                "sans.ttf",
                "--no-system-fonts",
                "--no-crop",
                "--route",
                "none",
                "--format",
                "json",
            ])
            .out;
        let plot: serde_json::Value = serde_json::from_str(&json).unwrap();
        let strokes = plot["layers"][0]["strokes"].as_array().unwrap();
        assert!(
            strokes.len() == 2 * words
                && strokes
                    .iter()
                    .all(|stroke| (49.0..=50.0).contains(&stroke[0][1].as_f64().unwrap()))
        );
        strokes
            .iter()
            .map(|stroke| stroke[0][0].as_f64().unwrap())
            .fold(0.0, f64::max)
    };
    let step = (width(101) - width(1)) / 100.0;
    assert!((width(1001) - width(1) - 1000.0 * step).abs() < 0.03);
}

#[test]
fn the_fill_of_a_straight_line_adds_nothing_to_its_wide_stroke() {
    let body = "<path d='M10 10H50H90M10 50H30V70' fill='black' stroke-width='2'/>";
    let plot = plot_with(&page(body), |options| options.strokes = StrokeMode::Wide);
    let edges = "M10 9H90V11H10Z M10 49H31V70H29V51H10Z";
    assert_ink(&plot, &path(&format!("{edges} M10 50H30V70")));
}
