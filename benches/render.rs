//! Flattening and filling together through tiny-skia, beside tiny-skia's own curves:
//! `cargo bench --bench render`.
//!
//! `-- FOLDER` also saves each picture there.

pub mod common;

use kurbo::{Affine, BezPath, PathEl, PathSeg, Shape, Stroke};
use loftsman::{Flattener, Mode, Polylines};
use tiny_skia::{Color, FillRule, LineCap, LineJoin, Paint, Path, PathBuilder, Pixmap, Transform};

const ROUNDS: usize = 15;
const TOLERANCE: f64 = 0.25;
/// The picture that the others are compared with is flattened within this.
const FINE: f64 = 0.005;
const PAGE: [u32; 2] = [1240, 1754];

/// A name, and what draws the whole page.
type Painter<'a> = (String, Box<dyn FnMut(&mut Pixmap) + 'a>);

fn skia_path(path: &BezPath) -> Option<Path> {
    let mut builder = PathBuilder::new();
    for element in path {
        match element {
            PathEl::MoveTo(end) => builder.move_to(end.x as f32, end.y as f32),
            PathEl::LineTo(end) => builder.line_to(end.x as f32, end.y as f32),
            PathEl::QuadTo(a, end) => {
                builder.quad_to(a.x as f32, a.y as f32, end.x as f32, end.y as f32)
            }
            PathEl::CurveTo(a, b, end) => builder.cubic_to(
                a.x as f32,
                a.y as f32,
                b.x as f32,
                b.y as f32,
                end.x as f32,
                end.y as f32,
            ),
            PathEl::ClosePath => builder.close(),
        }
    }
    builder.finish()
}

fn fill(page: &mut Pixmap, path: &Path, transform: Transform) {
    page.fill_path(path, &Paint::default(), FillRule::Winding, transform, None);
}

fn flattener(tolerance: f64) -> Flattener {
    Flattener::new(tolerance).expect("a valid tolerance")
}

/// Prints each painter's time beside the first's, and how far its picture is from that of `truth`.
fn race(title: &str, mut painters: Vec<Painter>, mut truth: Painter) {
    let mut blank = Pixmap::new(PAGE[0], PAGE[1]).expect("a page");
    blank.fill(Color::WHITE);
    let mut pages = vec![blank.clone(); painters.len()];
    let times = common::least_times(painters.len(), ROUNDS, |turn| {
        painters[turn].1(&mut pages[turn])
    });
    let mut true_page = blank.clone();
    truth.1(&mut true_page);
    let darkness =
        |page: &Pixmap| Vec::from_iter(page.pixels().iter().map(|pixel| 255 - pixel.red()));
    let true_ink = darkness(&true_page);

    println!(
        "\n| {title} | ms | Speed | Ink misplaced | Pixels off by half |\n|---|--:|--:|--:|--:|"
    );
    for ((name, paint), time) in painters.iter_mut().zip(&times) {
        let mut page = blank.clone();
        paint(&mut page);
        let errors = Vec::from_iter(
            darkness(&page)
                .iter()
                .zip(&true_ink)
                .map(|(a, &b)| a.abs_diff(b)),
        );
        let total = |levels: &[u8]| levels.iter().map(|&level| f64::from(level)).sum::<f64>();
        let misplaced = 100.0 * total(&errors) / total(&true_ink);
        let far_off = errors.iter().filter(|&&error| error > 128).count();
        println!(
            "| {name} | {:.1} | {:.2} | {misplaced:.2}% | {far_off} |",
            time * 1e3,
            times[0] / time
        );
        if let Some(folder) = std::env::args().skip(1).find(|word| !word.starts_with('-')) {
            page.save_png(format!("{folder}/{title}, {name}.png"))
                .expect("a folder to write to");
        }
    }
}

/// Each glyph is filled by a call of its own, under its own transform.
fn glyphs(size: f64) {
    let outlines = common::glyphs();
    let [columns, rows] = PAGE.map(|side| (f64::from(side) / (1.2 * size)) as usize);
    let place = |index: usize| {
        let column = (index % columns) as f64;
        let row = (index / columns) as f64;
        Affine::new([
            size,
            0.0,
            0.0,
            -size,
            (1.2 * column + 0.1) * size,
            (1.2 * row + 1.0) * size,
        ])
    };
    let page = &Vec::from_iter(outlines.iter().cycle().zip((0..columns * rows).map(place)));
    let own_paths = Vec::from_iter(page.iter().filter_map(|(glyph, place)| {
        let [a, b, c, d, e, f] = place.as_coeffs().map(|value| value as f32);
        Some((skia_path(glyph)?, Transform::from_row(a, b, c, d, e, f)))
    }));
    let own = move |pixels: &mut Pixmap| {
        own_paths
            .iter()
            .for_each(|(path, place)| fill(pixels, path, *place))
    };
    let through = |mut flattener: Flattener| -> Painter {
        let name = format!("{:?}, {} px", flattener.mode(), flattener.tolerance());
        let mut lines = Polylines::new_f32();
        let paint = move |pixels: &mut Pixmap| {
            for &(glyph, place) in page {
                lines.clear();
                flattener
                    .flatten_transformed(glyph, place, &mut lines)
                    .expect("a sound glyph");
                if let Some(path) = lines.to_tiny_skia() {
                    fill(pixels, &path, Transform::identity());
                }
            }
        };
        (name, Box::new(paint))
    };
    let painters = vec![
        ("tiny-skia's curves".into(), Box::new(own) as _),
        through(flattener(TOLERANCE)),
        through(flattener(TOLERANCE).with_mode(Mode::Fast)),
        through(flattener(TOLERANCE).with_mode(Mode::Fewest)),
        through(flattener(0.05)),
    ];
    race(
        &format!("{} glyphs of {size} px", page.len()),
        painters,
        through(flattener(FINE)),
    );
}

/// Runs of cubics from all over the corpus, at 150 dpi, with round ends and joins.
fn strokes(width: f64) {
    let segments = Vec::from_iter(common::cubics().into_iter().map(PathSeg::Cubic));
    let runs = segments.chunks(10).step_by(segments.len() / 3000);
    let paths = &Vec::from_iter(runs.zip(0_u32..).map(|(run, index)| {
        let path = Affine::scale(150.0 / 25.4) * BezPath::from_path_segments(run.iter().copied());
        // They are spread over the page, so that little is hidden.
        let cell = kurbo::Point::new(
            f64::from(index % 15 + 1) * 77.0,
            f64::from(index / 15 + 1) * 80.0,
        );
        Affine::translate(cell - path.bounding_box().center()) * path
    }));
    let own_paths = Vec::from_iter(paths.iter().filter_map(skia_path));
    let own_style = tiny_skia::Stroke {
        width: width as f32,
        line_cap: LineCap::Round,
        line_join: LineJoin::Round,
        ..Default::default()
    };
    let own = move |pixels: &mut Pixmap| {
        for path in &own_paths {
            pixels.stroke_path(
                path,
                &Paint::default(),
                &own_style,
                Transform::identity(),
                None,
            );
        }
    };
    let through = |tolerance: f64| -> Painter {
        let mut flattener = flattener(tolerance);
        let mut lines = Polylines::new();
        let paint = move |pixels: &mut Pixmap| {
            for path in paths {
                lines.clear();
                flattener
                    .flatten_stroke(path, &Stroke::new(width), &mut lines)
                    .expect("a sound path");
                if let Some(path) = lines.to_tiny_skia() {
                    fill(pixels, &path, Transform::identity());
                }
            }
        };
        (format!("`flatten_stroke`, {tolerance} px"), Box::new(paint))
    };
    let painters = vec![
        ("tiny-skia's stroker".into(), Box::new(own) as _),
        through(TOLERANCE),
        through(0.05),
    ];
    race(
        &format!("{} cubics, {width} px wide", 10 * paths.len()),
        painters,
        through(FINE),
    );
}

fn main() {
    glyphs(16.0);
    glyphs(96.0);
    strokes(2.0);
    strokes(12.0);
}
