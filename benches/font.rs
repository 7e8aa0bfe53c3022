//! Reading every outline of a large font beside bare ttf-parser: `cargo bench --bench font`.
//!
//! It needs Debian's fonts-noto-cjk.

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

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let bytes = std::fs::read("/usr/share/fonts/opentype/noto/NotoSansCJK-Regular.ttc")?;
    let (face, file) = (
        ttf_parser::Face::parse(&bytes, 0)?,
        FontFile::new(bytes.clone())?,
    );
    let (font, mut outline, mut pen) = (file.font(0)?, Outline::new(), Pen(BezPath::new()));
    let times = common::least_times(2, 7, |turn| {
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
        "{} outlines in {:.0} ms, {:.2} times ttf-parser's time",
        font.glyph_count(),
        times[0] * 1e3,
        times[0] / times[1]
    );
    Ok(())
}
