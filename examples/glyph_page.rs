//! Rasterises a page of glyphs as a renderer would: `cargo run --example glyph_page -- glyphs.png
//! [FONT]`.

use loftsman::font::FontFile;
use loftsman::kurbo::{Affine, Rect};
use loftsman::{Flattener, Mode, Polylines};
use tiny_skia::{Color, FillRule, Paint, Pixmap, Transform};

const CELL: u32 = 40;
const COLUMNS: u32 = 24;
const ROWS: u32 = 10;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut arguments = std::env::args_os().skip(1);
    let picture = arguments.next().ok_or("name a PNG file to write")?;
    let file = FontFile::new(
        arguments
            .next()
            .map_or(Ok(dejavu::sans::regular().to_vec()), std::fs::read)?,
    )?;
    let font = file.font(0)?;

    let mut page = Pixmap::new(COLUMNS * CELL, ROWS * CELL).ok_or("the page is too large")?;
    page.fill(Color::WHITE);
    let viewport = Rect::new(0.0, 0.0, page.width().into(), page.height().into());
    // One flattener and one buffer serve every glyph. The tolerance is in pixels.
    let mut flattener = Flattener::new(0.1)?.with_mode(Mode::Fast);
    let mut lines = Polylines::new_f32();
    let scale = 0.7 * f64::from(CELL) / font.metrics().units_per_em;
    for id in 0..font.glyph_count().min(COLUMNS * ROWS) {
        let x = f64::from(id % COLUMNS * CELL + CELL / 5);
        let y = f64::from(id / COLUMNS * CELL + CELL * 3 / 4);
        let to_pixels = Affine::new([scale, 0.0, 0.0, -scale, x, y]);
        lines.clear();
        flattener.flatten_visible(&font.glyph(id)?.outline, to_pixels, viewport, &mut lines)?;
        if let Some(path) = lines.to_tiny_skia() {
            page.fill_path(
                &path,
                &Paint::default(),
                FillRule::Winding,
                Transform::identity(),
                None,
            );
        }
    }
    Ok(page.save_png(picture)?)
}
