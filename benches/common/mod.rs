//! The corpus and the clock that benchmarks share.

pub mod process;

use std::fs::File;
use std::io::read_to_string;
use std::time::Instant;

use flate2::read::GzDecoder;
use kurbo::{Affine, BezPath, CubicBez, Point};

/// Tolerances in mm, each with the lines that the corpus needs when every chord is the longest
/// possible.
pub const YARDSTICK: [(f64, usize); 2] = [(0.1, 240_940), (0.01, 688_538)];

/// 74,175 cubics from real drawings fitted to A4, in mm.
pub fn cubics() -> Vec<CubicBez> {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../shared/data/cubics.txt.gz");
    let file = File::open(path).unwrap_or_else(|error| panic!("{path}: {error}"));
    let text = read_to_string(GzDecoder::new(file)).expect("the corpus is gzipped text");
    let parse = |line: &str| {
        let numbers: Vec<f64> = line
            .split(' ')
            .map(|word| word.parse().expect("a number"))
            .collect();
        let point = |index: usize| Point::new(numbers[2 * index], numbers[2 * index + 1]);
        CubicBez::new(point(0), point(1), point(2), point(3))
    };
    text.lines().map(parse).collect()
}

/// The least seconds that each of `count` jobs took. They take turns, so a busy spell slows them
/// alike.
pub fn least_times(count: usize, rounds: usize, mut run: impl FnMut(usize)) -> Vec<f64> {
    let mut least = vec![f64::INFINITY; count];
    for job in (0..rounds).flat_map(|_| 0..count) {
        let start = Instant::now();
        run(job);
        least[job] = least[job].min(start.elapsed().as_secs_f64());
    }
    least
}

/// Every glyph of DejaVu Sans that has an outline, in ems.
pub fn glyphs() -> Vec<BezPath> {
    struct Pen(BezPath);
    impl ttf_parser::OutlineBuilder for Pen {
        fn move_to(&mut self, x: f32, y: f32) {
            self.0.move_to((x, y));
        }
        fn line_to(&mut self, x: f32, y: f32) {
            self.0.line_to((x, y));
        }
        fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
            self.0.quad_to((x1, y1), (x, y));
        }
        fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
            self.0.curve_to((x1, y1), (x2, y2), (x, y));
        }
        fn close(&mut self) {
            self.0.close_path();
        }
    }
    let face = ttf_parser::Face::parse(dejavu::sans::regular(), 0).expect("DejaVu Sans is a font");
    let outline = |id| {
        let mut pen = Pen(BezPath::new());
        face.outline_glyph(ttf_parser::GlyphId(id), &mut pen)?;
        Some(Affine::scale(1.0 / f64::from(face.units_per_em())) * pen.0)
    };
    (0..face.number_of_glyphs()).filter_map(outline).collect()
}
