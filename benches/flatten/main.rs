//! Time, lines and worst error of loftsman and its peers, at each SIMD level, in one run:
//! `cargo bench --bench flatten`.
//!
//! `-- AVX2` runs only that level. `-- --no-errors` skips measuring the errors, which takes most of
//! the time.

#[path = "../common/mod.rs"]
pub mod common;
mod contenders;
#[path = "../../tests/suite/support/oracle/mod.rs"]
pub mod oracle;

use std::hint::black_box;

use fearless_simd::Level;
use kurbo::{Affine, BezPath, CubicBez, PathEl, PathSeg};

use contenders::{Contender, contenders};

/// Each case is repeated for this long. On a shared processor, a busy spell may last seconds.
const SECONDS: f64 = 5.0;
/// Curves are timed in batches that fit the cache, each short enough to run undisturbed now and
/// then.
const BATCH: usize = 1000;
/// The curves in a path of a drawing, for timing whole paths.
const PATH: usize = 50;

type Field = [(&'static str, Box<dyn Contender>)];

fn has_argument(wanted: &str) -> bool {
    std::env::args().any(|argument| argument == wanted)
}

/// For each contender, the nanoseconds that all batches take, over `count`.
fn times<T>(
    field: &mut Field,
    batches: &[&[T]],
    count: usize,
    run: impl Fn(&mut dyn Contender, &T),
) -> Vec<f64> {
    let size = field.len();
    let mut turn = |job: usize| {
        batches[job / size]
            .iter()
            .for_each(|item| run(black_box(&mut *field[job % size].1), item));
    };
    let jobs = size * batches.len();
    let round: f64 = common::least_times(jobs, 1, &mut turn).iter().sum();
    let times = common::least_times(jobs, (SECONDS / round).ceil() as usize, turn);
    let total = |index| times.iter().skip(index).step_by(size).sum::<f64>();
    (0..size)
        .map(|index| total(index) * 1e9 / count as f64)
        .collect()
}

/// The cells for the number of lines, the curves that are over the tolerance and the worst error.
fn judge(contender: &mut dyn Contender, segments: &[PathSeg], tolerance: f64) -> String {
    let with_errors = !has_argument("--no-errors");
    let mut lines = 0;
    let mut errors = Vec::new();
    for &segment in segments {
        let polyline = contender.segment(segment);
        lines += polyline.len().saturating_sub(1);
        if with_errors && !polyline.is_empty() {
            let CubicBez { p0, p1, p2, p3 } = segment.to_cubic();
            errors.push(oracle::distance(oracle::bezier(&[p0, p1, p2, p3]), &polyline) / tolerance);
        }
    }
    let over = errors.iter().filter(|&&error| error > 1.0).count();
    match errors.into_iter().reduce(f64::max) {
        Some(worst) => format!("{lines} | {over} | {worst:.3}×"),
        None => format!("{lines} | - | -"),
    }
}

/// Prints a column of times for each case, and how the modes compare with their peers.
fn report(
    title: &str,
    field: &mut Field,
    cases: &[(&str, Vec<f64>)],
    segments: &[PathSeg],
    tolerance: f64,
) {
    let cells = |cell: &dyn Fn(&str, &[f64]) -> String| {
        Vec::from_iter(cases.iter().map(|(name, times)| cell(name, times))).join(" | ")
    };
    println!(
        "\n| {title} | {} | Lines | Curves over | Worst |",
        cells(&|name, _| name.into())
    );
    println!("|---|{}", "--:|".repeat(cases.len() + 3));
    for (index, (name, contender)) in field.iter_mut().enumerate() {
        let quality = judge(&mut **contender, segments, tolerance);
        println!(
            "| {name} | {} | {quality} |",
            cells(&|_, times| format!("{:.1}", times[index]))
        );
    }
    let place = |name| {
        field
            .iter()
            .position(|entry| entry.0 == name)
            .expect("a contender")
    };
    for (slower, faster) in [
        ("vello_common", "Tight"),
        ("lyon_geom", "Fast"),
        ("Fewest", "Tight"),
    ] {
        let ratios =
            cells(&|_, times| format!("{:.2}", times[place(slower)] / times[place(faster)]));
        println!("| {slower} / {faster} | {ratios} | | | |");
    }
}

fn cubics(curves: &[CubicBez], (name, level): (&str, Level)) {
    let segments = Vec::from_iter(curves.iter().map(|&curve| PathSeg::Cubic(curve)));
    let paths = Vec::from_iter(
        segments
            .chunks(PATH)
            .map(|run| BezPath::from_path_segments(run.iter().copied())),
    );
    let with_moves = curves.iter().flat_map(|curve| {
        [
            PathEl::MoveTo(curve.p0),
            PathEl::CurveTo(curve.p1, curve.p2, curve.p3),
        ]
    });
    let whole = [BezPath::from_iter(with_moves)];
    let each_path = |one: &mut dyn Contender, path: &BezPath| one.path(path.elements());
    for tolerance in [0.1, 0.01] {
        let field = &mut contenders(tolerance, level);
        let cases = [
            (
                "In paths",
                times(
                    field,
                    &Vec::from_iter(paths.chunks(BATCH / PATH)),
                    curves.len(),
                    each_path,
                ),
            ),
            (
                "In one call",
                times(field, &[&whole], curves.len(), each_path),
            ),
            (
                "One by one",
                times(
                    field,
                    &Vec::from_iter(curves.chunks(BATCH)),
                    curves.len(),
                    |one, curve| one.cubic(curve),
                ),
            ),
        ];
        report(
            &format!("{name}, {tolerance} mm, ns per cubic"),
            field,
            &cases,
            &segments,
            tolerance,
        );
    }
}

fn glyphs(glyphs: &[BezPath], (name, level): (&str, Level)) {
    const TOLERANCE: f64 = 0.25;
    for size in [32.0, 256.0] {
        let paths = Vec::from_iter(glyphs.iter().map(|glyph| Affine::scale(size) * glyph));
        let mut curves = Vec::from_iter(paths.iter().flat_map(BezPath::segments));
        curves.retain(|segment| matches!(segment, PathSeg::Quad(_)));
        let field = &mut contenders(TOLERANCE, level);
        let times = times(
            field,
            &Vec::from_iter(paths.chunks(50)),
            paths.len(),
            |one, path| one.path(path.elements()),
        );
        report(
            &format!("{name}, {size} px"),
            field,
            &[("ns per glyph", times)],
            &curves,
            TOLERANCE,
        );
    }
}

fn main() {
    let curves = common::cubics();
    let outlines = common::glyphs();
    let mut levels = common::levels();
    if levels.iter().any(|(name, _)| has_argument(name)) {
        levels.retain(|(name, _)| has_argument(name));
    }
    for level in levels {
        cubics(&curves, level);
        glyphs(&outlines, level);
    }
}
