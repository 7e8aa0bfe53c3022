//! Compares a plot with ink known in closed form. The geometry here is kurbo's and plain
//! trigonometry.
#![allow(dead_code, reason = "each test file uses a part")]

use loftsman::drawing::{Drawing, WarningKind};
use loftsman::kurbo::{BezPath, Line, ParamCurve, ParamCurveNearest, PathEl, PathSeg, Point};
use loftsman::plot::{Plot, PlotOptions};
use loftsman::svg;

pub const TOLERANCE: f64 = 0.01;

/// Densely sampled strokes.
pub type Ink = Vec<Vec<Point>>;

/// A page of 100 mm whose units are millimetres, with a black stroke and no fill.
pub fn page(body: &str) -> String {
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape"
        width="100mm" height="100mm" viewBox="0 0 100 100" fill="none" stroke="black">{body}</svg>"#
    )
}

pub fn read(document: &str) -> Drawing {
    svg::read(document.as_bytes(), &Default::default()).unwrap()
}

pub fn plot_with(document: &str, choose: impl FnOnce(&mut PlotOptions)) -> Plot {
    let mut options = PlotOptions::default();
    options.tolerance = TOLERANCE;
    choose(&mut options);
    let drawing = read(document);
    let mut plot = loftsman::plot::plot(&drawing, &options).unwrap();
    plot.warnings.merge(drawing.warnings);
    plot
}

pub fn plot(body: &str) -> Plot {
    plot_with(&page(body), |_| {})
}

pub fn warnings(plot: &Plot) -> Vec<(WarningKind, usize)> {
    plot.warnings
        .iter()
        .map(|warning| (warning.kind, warning.count))
        .collect()
}

/// Path data without arcs.
pub fn path(data: &str) -> Ink {
    let path = BezPath::from_svg(data).unwrap();
    let subpaths = path
        .elements()
        .chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_)));
    let sample = |segment: PathSeg| {
        let steps = if matches!(segment, PathSeg::Line(_)) {
            1
        } else {
            1500
        };
        (0..=steps).map(move |step| segment.eval(f64::from(step) / f64::from(steps)))
    };
    subpaths
        .map(|elements| {
            loftsman::kurbo::segments(elements.iter().copied())
                .flat_map(sample)
                .collect()
        })
        .collect()
}

/// Part of an upright ellipse, between two angles in degrees.
pub fn arc(center: (f64, f64), radii: (f64, f64), from: f64, to: f64) -> Ink {
    let point = |step| {
        let angle = (from + (to - from) * f64::from(step) / 3000.0).to_radians();
        Point::new(
            center.0 + radii.0 * angle.cos(),
            center.1 + radii.1 * angle.sin(),
        )
    };
    vec![(0..=3000).map(point).collect()]
}

pub fn strokes(plot: &Plot) -> Ink {
    plot.layers
        .iter()
        .flat_map(|layer| layer.strokes.iter().map(|stroke| stroke.points().to_vec()))
        .collect()
}

fn lines(ink: &Ink) -> Vec<Line> {
    let of = |stroke: &Vec<Point>| {
        let last = stroke.len() - 1;
        (0..last.max(1))
            .map(|index| Line::new(stroke[index], stroke[last.min(index + 1)]))
            .collect::<Vec<_>>()
    };
    ink.iter().flat_map(of).collect()
}

/// The first point of `from` that is further than `allowed` from all of `to`.
pub fn stray_point(from: &Ink, to: &Ink, allowed: f64) -> Option<Point> {
    let targets = lines(to);
    let mut last_hit = 0;
    let mut is_far = |point: &Point| {
        // The line that was near the last point, or one just after it, is usually near this one
        // too.
        let mut order = (last_hit..targets.len()).chain(0..last_hit);
        let hit = order
            .find(|&index| targets[index].nearest(*point, 0.0).distance_sq <= allowed * allowed);
        last_hit = hit.unwrap_or(0);
        hit.is_none()
    };
    let samples = |line: Line| {
        let steps = (line.length() * 4.0).ceil().clamp(2.0, 200.0);
        (0..=steps as u32).map(move |step| line.eval(f64::from(step) / steps))
    };
    lines(from)
        .into_iter()
        .flat_map(samples)
        .find(|point| is_far(point))
}

/// Each of the two must lie within the plot's tolerance of the other.
#[track_caller]
pub fn assert_ink(plot: &Plot, want: &Ink) {
    let got = strokes(plot);
    assert_eq!(
        stray_point(want, &got, plot.tolerance),
        None,
        "ink is missing"
    );
    assert_eq!(
        stray_point(&got, want, plot.tolerance),
        None,
        "there is stray ink"
    );
}
