//! Maps, whose coordinates are large beside their extent. Each must plot as the same drawing in
//! millimetres does.

use base64::Engine;
use loftsman::plot::{FillMode, Plot, PlotOptions, StrokeMode};

use crate::support::ink::{assert_ink, path, plot_with, strokes, warnings};

/// The corner of a view box, and its units to the millimetre.
type Frame = ((f64, f64), f64);

const MILLIMETRES: Frame = ((0.0, 0.0), 1.0);
const MAPS: [Frame; 3] = [
    ((-51.2303, -30.0343), 4e-6),
    ((174.7633, 36.8485), 1e-6),
    ((500_123.0, 9_300_456.0), 0.05),
];

/// Plots `body` on a page of 200 mm. In it, `[x9]` and `[y9]` are coordinates and `[9]` is a length,
/// all in millimetres.
fn plot_in(((x, y), unit): Frame, body: &str, choose: fn(&mut PlotOptions)) -> Plot {
    let template = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='200mm' height='200mm' viewBox='[x0] [y0] [200] [200]'
        fill='none' stroke='black' stroke-width='[4]'>{body}</svg>"
    );
    let part = |(index, part): (usize, &str)| {
        if index % 2 == 0 {
            return part.to_owned();
        }
        let start = match &part[..1] {
            "x" => x,
            "y" => y,
            _ => 0.0,
        };
        let millimetres: f64 = part.trim_start_matches(['x', 'y']).parse().unwrap();
        (start + millimetres * unit).to_string()
    };
    let document = String::from_iter(template.split(['[', ']']).enumerate().map(part));
    plot_with(&document, choose)
}

#[track_caller]
fn assert_as_in_millimetres(body: &str) {
    let ways: [fn(&mut PlotOptions); 4] = [
        |_| {},
        |options| options.strokes = StrokeMode::Wide,
        |options| {
            options.strokes = StrokeMode::Wide;
            options.fill = FillMode::Hatch;
            options.hatch.spacing = 3.1;
            options.hatch.link = false;
            options.hide_covered = true;
        },
        |options| {
            options.fill = FillMode::Concentric;
            options.hatch.spacing = 4.3;
        },
    ];
    for (way, choose) in ways.into_iter().enumerate() {
        let want = plot_in(MILLIMETRES, body, choose);
        assert!(!want.layers.is_empty());
        for frame in MAPS {
            println!("way {way} in {frame:?}");
            let mut got = plot_in(frame, body, choose);
            assert_eq!(warnings(&got), warnings(&want));
            // Both may spend the tolerance.
            got.tolerance *= 2.0;
            assert_ink(&got, &strokes(&want));
        }
    }
}

#[test]
fn a_wide_stroke_keeps_the_tolerance() {
    for frame in MAPS {
        let plot = plot_in(
            frame,
            "<path d='M[x25] [y25]h[150]' fill='black'/>",
            |options| {
                options.strokes = StrokeMode::Wide;
                options.tolerance = 0.001;
            },
        );
        assert_ink(&plot, &path("M25 23H175V27H25Z"));
    }
}

#[test]
fn strokes_dashes_and_covers() {
    assert_as_in_millimetres(
        "<path d='M[x20] [y20]c[50] [90] [90] [-40] [150] [30]' stroke-dasharray='[9] [5]' stroke-linecap='round'/>
        <path d='M[x20] [y120]l[31.7] [11.3] [-9.1] [29.9] [-22.6] [-41.2]z' stroke-linejoin='round'/>
        <path d='M[x120] [y120]l[31.7] [11.3] [-9.1] [29.9] [-22.6] [-41.2]z M[x9] [y190]h[50]'/>
        <path d='M[x90] [y190]h0' stroke-linecap='square'/>
        <rect x='[x70.3]' y='[y150.1]' width='[21]' height='[30]' rx='[99]' ry='[5]'/>
        <circle cx='[x90]' cy='[y50]' r='[25]' fill='red' pathLength='10' stroke-dasharray='1.1'/>
        <svg x='[x0]' y='[y0]' width='[99]' height='[99]' viewBox='[x0] [y0] [99] [99]'>
            <path d='M[x9] [y90]h[120]' stroke-width='20%'/></svg>",
    );
}

#[test]
fn clips_masks_and_markers() {
    assert_as_in_millimetres(
        "<clipPath id='c'><circle cx='[x50]' cy='[y50]' r='[30]'/></clipPath>
        <mask id='m'><path d='M[x100] [y20]l[70] [60]' stroke='white' stroke-width='[20]'/></mask>
        <marker id='a' viewBox='0 0 10 10' refY='5' orient='auto'><path d='M1 1L9 5L1 9z' fill='red' stroke='none'/></marker>
        <marker id='b' markerUnits='userSpaceOnUse' overflow='visible'><circle r='[7]' stroke-width='[1]'/></marker>
        <rect x='[x10]' y='[y40]' width='[60]' height='[50]' fill='red' clip-path='url(#c)'/>
        <rect x='[x110]' y='[y30]' width='[50]' height='[40]' fill='red' mask='url(#m)'/>
        <path d='M[x20] [y150]l[50] [20] [70] [-30]' marker-mid='url(#b)' marker-end='url(#a)'/>",
    );
}

#[test]
fn patterns() {
    // The stripe crosses seams, so it is welded.
    let stripe = |x: &str, y: &str| {
        format!(
            "<path d='M[{x}-5] [{y}-3]l[30] [30]' stroke-width='[3]'/>
            <circle cx='[{x}20]' cy='[{y}5]' r='[4.2]' fill='red' stroke='none'/>"
        )
    };
    let tile = "patternUnits='userSpaceOnUse' width='[20]' height='[20]'";
    for (attributes, content) in [
        (format!("{tile} x='[x0]' y='[y0]'"), stripe("", "")),
        // This is a whole number of tiles from the page.
        (
            format!("{tile} x='[x-10000000]' y='[y8000000]'"),
            stripe("", ""),
        ),
        (
            format!("{tile} x='[x0]' y='[y0]' viewBox='[x0] [y0] [20] [20]'"),
            stripe("x", "y"),
        ),
        ("width='.4' height='.4'".into(), stripe("", "")),
    ] {
        println!("{attributes}");
        assert_as_in_millimetres(&format!(
            "<pattern id='p' {attributes}>{content}</pattern>
            <rect x='[x31]' y='[y33.3]' width='[50]' height='[50]' fill='url(#p)' stroke='none'/>"
        ));
    }
}

#[test]
fn labels() {
    let font = base64::engine::general_purpose::STANDARD.encode(dejavu::sans::regular());
    // Late elements have large tags, which small text must not be lost beside.
    let others = "<g/>".repeat(4000);
    assert_as_in_millimetres(&format!(
        "{others}<style>@font-face {{ font-family: A; src: url(data:;base64,{font}) }}</style>
        <g font-family='A' font-size='[20]' fill='black' stroke='none'>
        <text x='[x90]' y='[y40]' text-anchor='middle'>Rua<tspan x='[x90]' y='[y70]'>7</tspan></text>
        <text><tspan x='[x20] [x50]' y='[y100]'>Sé</tspan></text>
        <path id='p' d='M[x20] [y130]l[30] [10]c[9] [3] [90] [60] [130] [0]' fill='none' display='none'/>
        <text><textPath href='#p' startOffset='10%'>Rio Sul</textPath></text></g>"
    ));
}
