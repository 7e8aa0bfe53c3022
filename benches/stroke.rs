//! Strokes beside kurbo, as curves and as polygons: `cargo bench --bench stroke [-- WORD]` runs the
//! rows whose names hold the word.

pub mod common;

use kurbo::{Affine, BezPath, Join, Shape, Stroke, StrokeCtx, StrokeOpts};
use loftsman::{Flattener, Outline, Polylines};

const ROUNDS: usize = 7;
const BATCH: usize = 200;
/// A font of cubics, where Debian's `fonts-cantarell` puts it.
const CUBIC_FONT: &str = "/usr/share/fonts/opentype/cantarell/Cantarell-Regular.otf";

/// A path in each library's own type, so that converting it is not timed.
type Input = (Outline, BezPath);

struct Workload {
    name: String,
    paths: Vec<Input>,
    style: Stroke,
    tolerance: f64,
}

impl Workload {
    /// Prints a row for us and kurbo, who take turns on short batches. Each gives the size of its
    /// result. The results are counted in a pass of their own, for which the flag is true.
    fn compare(
        &self,
        call: &str,
        mut ours: impl FnMut(&Input, bool) -> usize,
        mut peer: impl FnMut(&Input, bool) -> usize,
    ) {
        let name = format!("`{call}`, {}", self.name);
        let mut words = std::env::args().skip(1);
        if !words.all(|word| word.starts_with('-') || name.contains(&word)) {
            return;
        }
        let total = self.paths.len() as f64;
        let own_count: usize = self.paths.iter().map(|path| ours(path, true)).sum();
        let peer_count: usize = self.paths.iter().map(|path| peer(path, true)).sum();
        let batches = Vec::from_iter(self.paths.chunks(BATCH));
        let run = |batch: usize, stroke: &mut dyn FnMut(&Input, bool) -> usize| {
            for path in batches[batch] {
                std::hint::black_box(stroke(path, false));
            }
        };
        let [ours, peer] = common::time_in_turns(
            batches.len(),
            ROUNDS,
            |batch| run(batch, &mut ours),
            |batch| run(batch, &mut peer),
        )
        .map(|seconds| seconds * 1e6 / total);
        println!(
            "| {name} | {ours:.2} | {peer:.2} | {:.2} | {:.2} | {:.2} |",
            peer / ours,
            own_count as f64 / total,
            own_count as f64 / peer_count as f64
        );
    }

    /// kurbo reuses its buffers, while `stroke` allocates its result.
    fn curves(&self) {
        let mut context = StrokeCtx::default();
        let options = StrokeOpts::default();
        self.compare(
            "stroke",
            |(outline, _), counts| {
                let edge = outline.stroke(&self.style, self.tolerance);
                let edge = std::hint::black_box(edge.expect("a stroke"));
                if counts { edge.segments().count() } else { 0 }
            },
            |(_, path), counts| {
                kurbo::stroke_with(path, &self.style, &options, self.tolerance, &mut context);
                let edge = context.output();
                if counts { edge.segments().count() } else { 0 }
            },
        );
    }

    /// kurbo has the whole tolerance for each of its two steps.
    fn polygons(&self) {
        let mut flattener = Flattener::new(self.tolerance).expect("a valid tolerance");
        let mut lines = Polylines::new();
        let mut context = StrokeCtx::default();
        let options = StrokeOpts::default();
        let mut points = Vec::new();
        self.compare(
            "flatten_stroke",
            |(_, path), _| {
                lines.clear();
                flattener
                    .flatten_stroke(path, &self.style, &mut lines)
                    .expect("a stroke");
                lines.points().len()
            },
            |(_, path), _| {
                points.clear();
                kurbo::stroke_with(path, &self.style, &options, self.tolerance, &mut context);
                kurbo::flatten(context.output(), self.tolerance, |element| {
                    points.extend(element.end_point())
                });
                points.len()
            },
        );
    }
}

fn workloads() -> Vec<Workload> {
    let input = |path: BezPath| (Outline::from(&path), path);
    let mut fonts = vec![("quadratic", common::glyphs())];
    match std::fs::read(CUBIC_FONT) {
        Ok(font) => fonts.push(("cubic", common::glyphs_of(&font))),
        Err(_) => println!("{CUBIC_FONT} is missing, so there are no cubic glyphs."),
    }
    let mut all = Vec::new();
    for (kind, glyphs) in &fonts {
        for (joins, join) in [("round", Join::Round), ("miter", Join::Miter)] {
            let scaled = glyphs.iter().map(|glyph| Affine::scale(200.0) * glyph);
            all.push(Workload {
                name: format!("{kind} glyphs, {joins} joins"),
                paths: scaled.map(input).collect(),
                style: Stroke::new(3.0).with_join(join),
                tolerance: 0.25,
            });
        }
    }
    let cubics = common::cubics();
    for width in [0.5, 3.0] {
        let paths = cubics.iter().map(|curve| curve.to_path(1.0));
        all.push(Workload {
            name: format!("real cubics, {width} mm wide"),
            paths: paths.map(input).collect(),
            style: Stroke::new(width),
            tolerance: 0.01,
        });
    }
    all
}

fn main() {
    let workloads = workloads();
    println!(
        "| Job | loftsman, µs | kurbo, µs | Speed | Segments | Segments, kurbo's = 1 |\n|---|--:|--:|--:|--:|--:|"
    );
    workloads.iter().for_each(Workload::curves);
    workloads.iter().for_each(Workload::polygons);
}
