//! The corpus and the clock that benchmarks share.

pub mod process;

use std::fs::File;
use std::io::read_to_string;
use std::time::Instant;

use fearless_simd::Level;
use flate2::read::GzDecoder;
use kurbo::{Affine, BezPath, CubicBez, PathSeg, Point};

/// Tolerances in mm, each with the lines that the shared cubics need when every chord is the
/// longest possible.
pub const YARDSTICK: [(f64, usize); 2] = [(0.1, 240_940), (0.01, 688_538)];

/// The shared cubics, or without them those of a font.
pub fn cubics() -> Vec<CubicBez> {
    shared_cubics().unwrap_or_else(|| {
        println!(
            "../shared is missing, so the cubics are made from DejaVu Sans, at 60 mm to the em."
        );
        let segments = Vec::from_iter(glyphs().iter().flat_map(BezPath::segments));
        // Two quadratics about an implied point are what a compiler makes of one cubic.
        let merged = |pair: &[PathSeg]| match *pair {
            [PathSeg::Quad(a), PathSeg::Quad(b)] if a.p1.midpoint(b.p1) == a.p2 => {
                let handles = [a.p0.lerp(a.p1, 4.0 / 3.0), b.p2.lerp(b.p1, 4.0 / 3.0)];
                Some(Affine::scale(60.0) * CubicBez::new(a.p0, handles[0], handles[1], b.p2))
            }
            _ => None,
        };
        segments.windows(2).filter_map(merged).collect()
    })
}

/// 74,175 cubics from real drawings fitted to A4, in mm, if `../shared` is there.
pub fn shared_cubics() -> Option<Vec<CubicBez>> {
    let file = File::open(concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/../shared/data/cubics.txt.gz"
    ))
    .ok()?;
    let text = read_to_string(GzDecoder::new(file)).expect("the corpus is gzipped text");
    let parse = |line: &str| {
        let numbers: Vec<f64> = line
            .split(' ')
            .map(|word| word.parse().expect("a number"))
            .collect();
        let point = |index: usize| Point::new(numbers[2 * index], numbers[2 * index + 1]);
        CubicBez::new(point(0), point(1), point(2), point(3))
    };
    Some(text.lines().map(parse).collect())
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

/// The seconds that we and a peer take for all batches, each batch at its best of `rounds`. The
/// two take turns on every batch, whose number they are given.
pub fn time_in_turns(
    batches: usize,
    rounds: usize,
    mut ours: impl FnMut(usize),
    mut peer: impl FnMut(usize),
) -> [f64; 2] {
    let times = least_times(2 * batches, rounds, |turn| {
        if turn % 2 == 0 {
            ours(turn / 2);
        } else {
            peer(turn / 2);
        }
    });
    [0, 1].map(|side| times.iter().skip(side).step_by(2).sum())
}

/// Every glyph of DejaVu Sans that has an outline, in ems.
pub fn glyphs() -> Vec<BezPath> {
    glyphs_of(dejavu::sans::regular())
}

/// Every glyph of a font that has an outline, in ems.
pub fn glyphs_of(font: &[u8]) -> Vec<BezPath> {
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
    let face = ttf_parser::Face::parse(font, 0).expect("a font");
    let outline = |id| {
        let mut pen = Pen(BezPath::new());
        face.outline_glyph(ttf_parser::GlyphId(id), &mut pen)?;
        Some(Affine::scale(1.0 / f64::from(face.units_per_em())) * pen.0)
    };
    (0..face.number_of_glyphs()).filter_map(outline).collect()
}

/// Each SIMD level that this processor has, with its name, the best first.
pub fn levels() -> Vec<(&'static str, Level)> {
    let best = Level::new();
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    let levels = [
        ("AVX-512", best.as_avx512().map(Level::Avx512)),
        ("AVX2", best.as_avx2().map(Level::Avx2)),
        ("SSE4.2", best.as_sse4_2().map(Level::Sse4_2)),
        ("SSE2", best.as_sse2().map(Level::Sse2)),
    ];
    #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
    let levels = [("the processor's level", Some(best))];
    levels
        .into_iter()
        .filter_map(|(name, level)| Some((name, level?)))
        .collect()
}
