//! Patterns and masks, against ink known in closed form.

use crate::support::ink::{arc, assert_ink, page, path, plot, plot_with, warnings};
use loftsman::drawing::{Color, Stroke, WarningKind};
use loftsman::plot::{FillMode, PatternMode, try_widen};
use loftsman::{AreaError, Outline};

const TILE: &str = "width='10' height='10' patternUnits='userSpaceOnUse'";
const PATCH: &str = "<rect x='12' y='12' width='26' height='26' fill='url(#p)' stroke='none'/>";
const ROWS: &str = "M12 15H38M12 25H38M12 35H38";

#[test]
fn every_way_to_give_a_tile_agrees_and_lines_join_across_tiles() {
    for pattern in [
        format!("<pattern id='p' {TILE}><path d='M0 5H10'/></pattern>"),
        format!("<pattern id='p' {TILE} x='3' y='-8'><path d='M-99 3H99M0 14h9'/></pattern>"),
        format!("<pattern id='p' {TILE} viewBox='1 1 2 2'><path d='M1 2h2'/></pattern>"),
        format!(
            "<pattern id='q' {TILE}><path d='M5 0V10'/></pattern><pattern id='p' href='#q' patternTransform='rotate(90)'/>"
        ),
        format!(
            "<pattern id='p' width='50%' height='{}'><path d='M0 3H13'/></pattern>",
            10.0 / 26.0
        ),
        format!(
            "<pattern id='p' {TILE} patternContentUnits='objectBoundingBox'><path d='M0 {}H1'/></pattern>",
            5.0 / 26.0
        ),
        format!(
            "<pattern id='q' {TILE}><path d='M0 5H10'/></pattern><pattern id='p' width='20' height='20' patternUnits='userSpaceOnUse'><rect width='20' height='20' fill='url(#q)' stroke='none'/></pattern>"
        ),
        format!(
            "<clipPath id='c'><rect width='10' height='7'/></clipPath><pattern id='p' {TILE}><path d='M0 5H10M0 8H10' clip-path='url(#c)'/></pattern>"
        ),
    ] {
        let plot = plot(&format!("{pattern}{PATCH}"));
        assert_ink(&plot, &path(ROWS));
        assert_eq!(
            (plot.stroke_count(), warnings(&plot)),
            (3, vec![]),
            "{pattern}"
        );
    }
}

#[test]
fn seams_add_no_ink() {
    let tiled = |content: &str| {
        plot(&format!(
            "<pattern id='p' {TILE}>{content}</pattern>{PATCH}"
        ))
    };
    let grid = tiled("<rect width='10' height='10'/><path d='M0 10H10'/>");
    assert_ink(&grid, &path("M12 20H38M12 30H38M20 12V38M30 12V38"));
    assert!((grid.ink_length() - 104.0).abs() < 1e-3);
    assert_ink(
        &tiled("<rect y='5' width='10' height='2' fill='red' stroke='none'/>"),
        &path(&format!("{ROWS}M12 17H38M12 27H38M12 37H38")),
    );
    assert_ink(
        &tiled("<rect width='11' height='11' fill='red' stroke='none'/>"),
        &path("M12 12H38V38H12Z"),
    );
}

#[test]
fn tiles_keep_their_curves_and_hatch_as_one_area() {
    let dot = format!(
        "<pattern id='p' {TILE}><circle cx='5' cy='5' r='2'/></pattern><rect x='20' y='20' width='10' height='5' fill='url(#p)' stroke='none'/>"
    );
    assert_ink(&plot(&dot), &arc((25.0, 25.0), (2.0, 2.0), 180.0, 360.0));
    let stripes = page(&format!(
        "<pattern id='p' {TILE}><rect y='4' width='10' height='2' fill='red' stroke='none'/></pattern>{PATCH}"
    ));
    let hatched = plot_with(&stripes, |options| {
        (options.fill, options.hatch.angle, options.hatch.spacing) = (FillMode::Hatch, 0.0, 2.0)
    });
    assert_ink(&hatched, &path(ROWS));
    let mean = plot_with(&stripes, |options| options.patterns = PatternMode::Mean);
    assert_ink(&mean, &path("M12 12H38V38H12Z"));
    assert_eq!(warnings(&mean), [(WarningKind::MeanColor, 1)]);
}

fn masked(definitions: &str, attributes: &str, content: &str) -> loftsman::plot::Plot {
    plot(&format!(
        "{definitions}<mask id='m' stroke='none' {attributes}>{content}</mask>
        <g mask='url(#m)'><path d='M0 50H100'/><path d='M0 0V100' visibility='hidden'/></g>"
    ))
}

#[test]
fn hard_masks_clip() {
    let white = "<rect width='100' height='100' fill='white'/>";
    let whiten =
        "<filter id='f'><feColorMatrix values='0 0 0 0 1 0 0 0 0 1 0 0 0 0 1 0 0 0 1 0'/></filter>";
    let stripes = "<pattern id='p' width='50' height='50' patternUnits='userSpaceOnUse' stroke='none'><rect width='9' height='50' fill='#fff'/></pattern>";
    for (definitions, attributes, content, want) in [
        (
            "",
            "",
            format!(
                "{white}<circle cx='50' cy='50' r='20' fill='black'/><circle cx='50' cy='50' r='5' fill='#fff'/>"
            ),
            "M0 50H30M45 50H55M70 50H100",
        ),
        (
            "",
            "mask-type='alpha'",
            "<rect x='25' width='50' height='99' fill='#202020'/>".into(),
            "M25 50H75",
        ),
        ("", "x='.2' width='50%'", white.into(), "M20 50H70"),
        (
            "",
            "maskContentUnits='objectBoundingBox'",
            "<rect width='.3' height='1' fill='white'/>".into(),
            "M0 50H30",
        ),
        (
            "",
            "",
            "<path d='M40 0V99' stroke='white' stroke-width='10'/>".into(),
            "M35 50H45",
        ),
        (
            whiten,
            "",
            "<g filter='url(#f)'><rect width='60' height='99' fill='black'/></g>".into(),
            "M0 50H60",
        ),
        (
            stripes,
            "",
            "<rect width='99' height='99' fill='url(#p)'/>".into(),
            "M0 50H9M50 50H59",
        ),
    ] {
        let plot = masked(definitions, attributes, &content);
        assert_ink(&plot, &path(want));
        assert_eq!(warnings(&plot), [], "{content}");
    }
}

#[test]
fn soft_masks_are_cut_at_half() {
    let fade = "<stop stop-color='white'/><stop offset='1' stop-color='black'/>";
    let filled = "<rect x='10' y='10' width='80' height='80' fill='url(#g)'/>";
    for (definitions, content, want) in [
        (
            format!("<linearGradient id='g'>{fade}</linearGradient>"),
            filled,
            "M10 50H50",
        ),
        (
            format!(
                "<linearGradient id='g' x2='.5' spreadMethod='reflect'>{fade}</linearGradient>"
            ),
            filled,
            "M10 50H30M70 50H90",
        ),
        (
            format!("<radialGradient id='g'>{fade}</radialGradient>"),
            filled,
            "M30 50H70",
        ),
        (
            String::new(),
            "<g fill='white' fill-opacity='.4'><rect width='60' height='99'/><rect x='30' width='60' height='99'/></g>",
            "M30 50H60",
        ),
        (
            "<filter id='f'><feGaussianBlur stdDeviation='2'/></filter>".into(),
            "<rect width='60' height='99' fill='white' filter='url(#f)'/>",
            "M0 50H60",
        ),
    ] {
        let plot = masked(&definitions, "", content);
        assert_ink(&plot, &path(want));
        assert_eq!(
            warnings(&plot),
            [(WarningKind::SoftMask, 1)],
            "{definitions}"
        );
    }
    let photograph = masked("", "", "<image width='9' height='9' href='a.png'/>");
    assert_ink(&photograph, &path("M0 50H100"));
    assert_eq!(warnings(&photograph), [(WarningKind::Mask, 1)]);
}

#[test]
fn what_is_hidden_counts_in_a_bounding_box_and_markers_do_not() {
    let definitions =
        "<clipPath id='c' clipPathUnits='objectBoundingBox'><rect width='.5' height='1'/></clipPath>
        <marker id='m' overflow='visible' stroke='none'><path d='M0 0H999'/></marker>";
    for (other, end) in [
        ("visibility='hidden'", 50),
        ("opacity='0'", 50),
        ("stroke='none'", 50),
        ("display='none'", 35),
    ] {
        let plot = plot(&format!(
            "{definitions}<g clip-path='url(#c)'><path d='M10 50H60M60 40V60' marker-end='url(#m)'/><path d='M90 40V60' {other}/></g>"
        ));
        assert_ink(&plot, &path(&format!("M10 50H{end}")));
    }
}

#[test]
#[allow(deprecated)]
fn try_widen_reports_what_widen_hides() {
    let line: Outline = "M0 0H10".parse().unwrap();
    let stroke = Stroke::new(Color::BLACK, 2.0);
    let area = try_widen(&line, &stroke, 0.01).unwrap();
    assert!((area.signed_area().abs() - 20.0).abs() < 1e-9);
    assert!(matches!(
        try_widen(&line, &stroke, 1e-20),
        Err(AreaError::ToleranceTooFine { .. })
    ));
    assert_eq!(loftsman::plot::widen(&line, &stroke, 1e-20), area);

    let endless = Stroke::new(Color::BLACK, f64::INFINITY);
    assert!(try_widen(&line, &endless, 0.01).is_err());
    assert!(loftsman::plot::widen(&line, &endless, 0.01).is_empty());
}
