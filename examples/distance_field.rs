//! Turns a glyph whose contours overlap, as those of variable fonts do, into a signed distance field:
//! `cargo run --example distance_field -- field.png`.

use std::error::Error;

use glyphux::{Bitmap, Contour, Edge, GeneratorConfig, Projection, Range, Shape, Vec2};
use loftsman::kurbo::{Affine, PathSeg, Point};
use loftsman::{FillRule, Flattener, Outline, Polylines};
use tiny_skia::{Color, ColorU8, Paint, Pixmap, Stroke, Transform};

/// An R of a stem, a bowl and a leg, in texels with y upwards.
pub const GLYPH: &str = "M13 8V56H23V8Z \
    M16 56H33C44 56 50 50 50 41C50 32 44 26 33 26H16V34H32Q40 34 40 41Q40 48 32 48H16Z \
    M27 31H38L53 8H41Z";
/// The field's width and height, in texels.
pub const SIZE: u32 = 64;
/// The distance at which the field is saturated, in texels.
pub const REACH: f64 = 6.0;
/// In texels.
pub const TOLERANCE: f64 = 0.01;
/// Pixels to a texel in the picture.
const ZOOM: u32 = 4;

/// The field of the area that `glyph` fills.
pub fn welded_field(glyph: &Outline) -> Result<Bitmap<1>, Box<dyn Error>> {
    // A field holds the distance to the nearest edge, so no edge may be left inside the ink. The
    // curves stay curves.
    Ok(field(&glyph.weld(FillRule::NonZero, TOLERANCE)?))
}

/// The distance to the nearest of all edges, from 0 outside through ½ on the edge to 1 inside.
pub fn field(outline: &Outline) -> Bitmap<1> {
    let at = |point: Point| Vec2::new(point.x, point.y);
    let mut shape = Shape::new();
    for subpath in outline.subpaths() {
        let mut alone = Outline::new();
        alone.push_subpath(subpath);
        let mut contour = Contour::new();
        for segment in alone.to_bez_path(TOLERANCE).segments() {
            contour.add_edge(match segment {
                PathSeg::Line(line) => Edge::line(at(line.p0), at(line.p1)),
                PathSeg::Quad(curve) => Edge::quadratic(at(curve.p0), at(curve.p1), at(curve.p2)),
                PathSeg::Cubic(curve) => {
                    Edge::cubic(at(curve.p0), at(curve.p1), at(curve.p2), at(curve.p3))
                }
            });
        }
        shape.add_contour(contour);
    }
    let placing = Projection::uniform(1.0, Vec2::new(0.0, 0.0));
    let transform = glyphux::Transform::new(placing, Range::symmetric(2.0 * REACH));
    // The generator's own remedy for overlaps is off, and signs come from the fill rule.
    let config = GeneratorConfig::default()
        .with_overlap_support(false)
        .with_sign_correction(Some(glyphux::FillRule::NonZero));
    let mut field = Bitmap::new(SIZE, SIZE);
    glyphux::generate_sdf(&mut field, &shape, &transform, &config);
    field
}

/// The glyph as it is above, and welded below: its contours, its field, and a bordered letter as a
/// shader would draw it from that field.
pub fn picture() -> Result<Pixmap, Box<dyn Error>> {
    let glyph: Outline = GLYPH.parse()?;
    let welded = glyph.weld(FillRule::NonZero, TOLERANCE)?;
    let rows = [(&glyph, field(&glyph)), (&welded, welded_field(&glyph)?)];
    let cell = SIZE * ZOOM;
    let mut picture = Pixmap::new(3 * cell, 2 * cell).ok_or("the picture is too large")?;
    picture.fill(Color::WHITE);
    for ((outline, field), top) in rows.into_iter().zip([0, cell]) {
        let mut lines = Polylines::new_f32();
        let to_pixels = (Affine::scale(ZOOM.into()) * Affine::FLIP_Y)
            .then_translate((0.0, f64::from(top + cell)).into());
        Flattener::new(0.1)?.flatten_transformed(outline, to_pixels, &mut lines)?;
        let path = lines.to_tiny_skia().ok_or("the glyph is empty")?;
        let pen = Stroke {
            width: 1.5,
            ..Default::default()
        };
        picture.stroke_path(&path, &Paint::default(), &pen, Transform::identity(), None);

        for (x, y) in (0..cell * cell).map(|index| (index % cell, index / cell)) {
            let [across, down] = [x, y].map(|pixel| (f64::from(pixel) + 0.5) / f64::from(ZOOM));
            let depth = (f64::from(field.sample(across, down)[0]) - 0.5) * 2.0 * REACH;
            let past = |level: f64| ((depth - level) * f64::from(ZOOM) + 0.5).clamp(0.0, 1.0);
            let grey = glyphux::float_to_byte(field.pixel(x / ZOOM, y / ZOOM)[0]);
            // White paper, a dark border on both sides of the edge, and a pale inside.
            let shaded = [(31.0, 205.0), (95.0, 226.0), (168.0, 248.0)].map(|(dark, pale)| {
                (255.0 + (dark - 255.0) * past(-0.8) + (pale - dark) * past(0.8)).round() as u8
            });
            for (left, [red, green, blue]) in [(cell, [grey; 3]), (2 * cell, shaded)] {
                picture.pixels_mut()[((top + y) * 3 * cell + left + x) as usize] =
                    ColorU8::from_rgba(red, green, blue, 255).premultiply();
            }
        }
    }
    Ok(picture)
}

fn main() -> Result<(), Box<dyn Error>> {
    let file = std::env::args_os()
        .nth(1)
        .ok_or("name a PNG file to write")?;
    Ok(picture()?.save_png(file)?)
}
