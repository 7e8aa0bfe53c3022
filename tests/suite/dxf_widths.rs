//! The widths of DXF polylines.

use std::f64::consts::PI;

use kurbo::{Point, Vec2};
use loftsman::Outline;
use loftsman::plot::{FillMode, PlotOptions, StrokeMode, plot};

use crate::dxf::{assert_same, drawing, plotted};
use crate::dxf_clips::{clipped, inverted, window};
use crate::support::areas::outline;

const TOLERANCE: f64 = 0.002;

fn options(strokes: StrokeMode) -> PlotOptions {
    let mut options = PlotOptions::default();
    options.tolerance = TOLERANCE;
    options.strokes = strokes;
    options
}

#[track_caller]
fn assert_plots(entities: &str, strokes: StrokeMode, want: &Outline) {
    let tables = "0 LTYPE 2 dashed 49 4 49 -2 0 BLOCK 2 b 0 LWPOLYLINE 43 2 10 0 20 0 10 4 20 0 10 4 20 4 0 ENDBLK";
    assert_same(
        &plotted(&drawing(tables, entities), &options(strokes)),
        want,
        1.5 * TOLERANCE,
    );
}

#[test]
fn widths_show_when_strokes_are_wide_and_else_the_centre_line_does() {
    for (entities, center, wide) in [
        (
            "0 POLYLINE 40 2 41 2 0 VERTEX 10 0 20 0 0 VERTEX 10 9 20 0 0 VERTEX 10 9 20 9 0 SEQEND",
            "M0 0H9V9",
            "M0 -1H10V9H8V1H0Z",
        ),
        (
            "0 POLYLINE 40 2 41 2 0 VERTEX 10 0 20 0 0 VERTEX 10 9 20 0 40 4 41 4 0 VERTEX 10 9 20 9 0 SEQEND",
            "M0 0H9V9",
            "M0 -1H11V9H7V1H0Z",
        ),
        (
            "0 LWPOLYLINE 10 0 20 0 10 5 20 0 10 5 20 0 40 4 41 0 10 9 20 0",
            "M0 0H9",
            "M0 0H5M5 -2L9 0L5 2Z",
        ),
        (
            "0 LWPOLYLINE 70 1 10 0 20 0 40 2 41 2 10 9 20 0 10 0 20 9 40 2 41 2",
            "M0 0H9L0 9Z",
            "M9 0L0 9M-1 9V-1H9V1H1V9Z",
        ),
        (
            "0 LWPOLYLINE 43 2 10 0 20 0 40 6 41 0 10 9 20 0",
            "M0 0H9",
            "M0 -1H9V1H0Z",
        ),
        (
            "0 LWPOLYLINE 43 2 10 -4 20 3 10 0 20 0 10 -4 20 -3",
            "M-4 3L0 0L-4 -3",
            "M-3.4 3.8L1.66667 0L-3.4 -3.8L-4.6 -2.2L-1.66667 0L-4.6 2.2Z",
        ),
        (
            "0 LWPOLYLINE 6 dashed 10 0 20 0 40 0 41 2 10 2 20 0 40 2 41 10 10 10 20 0",
            "M0 0H4M6 0H10",
            "M0 0L4 2V-2ZM6 3L10 5V-5L6 -3Z",
        ),
        (
            "0 POLYLINE 70 1 40 4 41 4 0 VERTEX 10 -2 42 1 0 VERTEX 10 2 42 1 0 SEQEND",
            "M2 0A2 2 0 0 0 -2 0A2 2 0 0 0 2 0",
            "M4 0A4 4 0 0 0 -4 0A4 4 0 0 0 4 0",
        ),
    ] {
        assert_plots(entities, StrokeMode::Centerline, &outline(center));
        assert_plots(entities, StrokeMode::Wide, &outline(wide));
    }
    // `plotted` takes this shape back to its own coordinates, in which the block is evenly scaled.
    assert_plots(
        "0 INSERT 2 b 41 4",
        StrokeMode::Wide,
        &outline("M0 -2H10V8H6V2H0Z"),
    );
}

#[test]
fn a_taper_on_a_bulge_has_spirals_for_edges() {
    // The second is wider than its diameter at the end, and so reaches beyond the centre.
    for (bulge, width) in [(1.0, 6.0), (-1.0, 6.0), (1.0, 30.0)] {
        let edge = |side: f64| {
            (0..=900).map(move |step| {
                let t = f64::from(step) / 900.0;
                Point::ZERO + Vec2::from_angle(bulge * PI * t) * (10.0 + side * t * width / 2.0)
            })
        };
        assert_plots(
            &format!("0 LWPOLYLINE 10 10 20 0 40 0 41 {width} 42 {bulge} 10 -10 20 0"),
            StrokeMode::Wide,
            &Outline::polyline(edge(1.0).chain(edge(-1.0).rev()), true),
        );
    }
}

#[test]
fn a_clip_cuts_the_area_of_a_wide_polyline() {
    let mut options = options(StrokeMode::Wide);
    options.fill = FillMode::Hatch;
    for (objects, page) in [(window(), (4.0, 0.5)), (inverted(), (15.0, 1.0))] {
        let read = clipped(
            "0 LWPOLYLINE 43 1 10 -6 20 2 10 9 20 2",
            "2 b 360 A",
            &objects,
        );
        assert_eq!(read.page, page.into());
        let ink = plotted(&read, &options);
        let is_in_window = |point: Point| (0.01..3.99).contains(&point.x) && point.y < 1.99;
        let shows_window = ink.segments().any(|line| is_in_window(line.eval(0.5)));
        assert_eq!(shows_window, objects == window());
    }
}

#[test]
fn thin_lines_still_show_where_wide_ones_are_filled() {
    let read = drawing("", "0 LINE 11 9 0 TEXT 20 3 40 4 1 I");
    let mut options = options(StrokeMode::Wide);
    options.fill = FillMode::Hatch;
    assert!((plot(&read, &options).unwrap().ink_length() - 13.0).abs() < 0.01);
}
