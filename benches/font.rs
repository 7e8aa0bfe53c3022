//! Reading every outline of a font beside bare ttf-parser: `cargo bench --bench font`.
//!
//! It reads Debian's fonts-noto-cjk, fonts-dejavu-core and fonts-inter-variable, and skips those
//! that are missing.

pub mod common;

use std::hint::black_box;

use kurbo::{BezPath, Point};
use loftsman::{Outline, font::FontFile};

/// Keeps what it is given, as a user of ttf-parser would.
struct Pen(BezPath);

fn point(x: f32, y: f32) -> Point {
    Point::new(x.into(), y.into())
}

impl ttf_parser::OutlineBuilder for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to(point(x, y));
    }
    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to(point(x, y));
    }
    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.0.quad_to(point(x1, y1), point(x, y));
    }
    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.0.curve_to(point(x1, y1), point(x2, y2), point(x, y));
    }
    fn close(&mut self) {
        self.0.close_path();
    }
}

fn compare(path: &str) -> Result<(), Box<dyn std::error::Error>> {
    let bytes = std::fs::read(path).map_err(|error| format!("{path}: {error}"))?;
    let face = ttf_parser::Face::parse(&bytes, 0)?;
    let file = FontFile::new(bytes.clone())?;
    let font = file.font(0)?;
    let mut outline = Outline::new();
    let mut pen = Pen(BezPath::new());
    let times = common::least_times(2, 15, |turn| {
        for id in 0..face.number_of_glyphs() {
            if turn == 0 {
                font.read_outline(id.into(), black_box(&mut outline))
                    .expect("a sound glyph");
            } else {
                pen.0.truncate(0);
                face.outline_glyph(ttf_parser::GlyphId(id), black_box(&mut pen));
            }
        }
    });
    println!(
        "{}: {} outlines in {:.1} ms, {:.2} times ttf-parser's time",
        font.name(),
        font.glyph_count(),
        times[0] * 1e3,
        times[0] / times[1]
    );
    Ok(())
}

fn main() {
    for font in [
        "opentype/noto/NotoSansCJK-Regular.ttc",
        "truetype/dejavu/DejaVuSans.ttf",
        "truetype/inter-vf/Inter.var.ttf",
    ] {
        if let Err(error) = compare(&format!("/usr/share/fonts/{font}")) {
            println!("Skipped {error}");
        }
    }
}
