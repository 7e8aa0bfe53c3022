//! Turns filled and stroked shapes into triangles of which no two overlap, so that a GPU can blend
//! them one by one: `cargo run --example triangles -- triangles.png`.

use std::error::Error;

use loftsman::kurbo::{Affine, Circle, Join, RoundedRect, Stroke};
use loftsman::{Boolean, FillRule, Flattener, Outline, Polylines};
use lyon_tessellation::geometry_builder::{BuffersBuilder, VertexBuffers};
use lyon_tessellation::{FillOptions, FillTessellator, FillVertex};
use tiny_skia::{Color, Paint, PathBuilder, Pixmap, PixmapPaint, Rect, Transform};

/// In pixels.
pub const TOLERANCE: f64 = 0.25;

/// A vertex buffer, and an index buffer with three entries for each triangle.
pub type Mesh = VertexBuffers<[f32; 2], u32>;

/// Triangles that cover what `area` fills by the non-zero rule, each point once.
fn tessellate(area: &Outline, flattener: &mut Flattener) -> Result<Mesh, Box<dyn Error>> {
    let mut polygons = Polylines::new_f32();
    flattener.flatten_transformed(area, Affine::IDENTITY, &mut polygons)?;
    let mut mesh = Mesh::new();
    let mut builder = BuffersBuilder::new(&mut mesh, |at: FillVertex| at.position().to_array());
    // lyon gets only lines, so its own tolerance is of use only for merging vertices.
    let options = FillOptions::non_zero().with_tolerance(1e-3);
    FillTessellator::new().tessellate(polygons.lyon_events(), &options, &mut builder)?;
    Ok(mesh)
}

/// The triangles of a shape's fill and of its stroke.
pub fn meshes(shape: &Outline, style: &Stroke) -> Result<[Mesh; 2], Box<dyn Error>> {
    let mut flattener = Flattener::new(0.9 * TOLERANCE)?;
    // A stroke's polygons overlap at joins and crossings. Filling them, unlike lyon's own stroking,
    // covers those places once.
    let mut polygons = Polylines::new();
    flattener.flatten_stroke(shape, style, &mut polygons)?;
    let stroke = Outline::from(&polygons);
    // The stroke hides a part of the fill. With those very polygons cut out of it, the two meet
    // edge to edge, and the whole shape can fade without a layer of its own.
    let fill = shape.combine(
        &stroke,
        Boolean::Difference,
        FillRule::NonZero,
        0.01 * TOLERANCE,
    )?;
    Ok([
        tessellate(&fill, &mut flattener)?,
        tessellate(&stroke, &mut flattener)?,
    ])
}

/// Shapes whose strokes cross themselves, turn sharply, and are dashed.
pub fn shapes() -> Result<[(Outline, Stroke); 3], Box<dyn Error>> {
    let knot = "M40 190C330 10 -70 10 220 190Q130 240 40 190Z".parse()?;
    let star = "M400 45L450 205L318 106H482L350 205Z".parse()?;
    let mut plate = Outline::from(RoundedRect::new(560.0, 45.0, 740.0, 205.0, 40.0));
    plate.extend_from(&Outline::from(Circle::new((650.0, 125.0), 38.0)).reversed());
    Ok([
        (knot, Stroke::new(26.0)),
        (star, Stroke::new(14.0).with_join(Join::Miter)),
        (plate, Stroke::new(18.0).with_dashes(0.0, [26.0, 31.0])),
    ])
}

/// Above, each triangle is blended by itself over a dark bar. Below are their edges.
pub fn picture() -> Result<Pixmap, Box<dyn Error>> {
    // As on a GPU, a sample belongs to one triangle or another. Four samples make a pixel.
    let mut samples = Pixmap::new(1560, 980).ok_or("the picture is too large")?;
    samples.fill(Color::WHITE);
    let above = Transform::from_scale(2.0, 2.0);
    let below = above.pre_translate(0.0, 240.0);
    let bar = Rect::from_xywh(0.0, 140.0, 780.0, 24.0).ok_or("the bar is empty")?;
    samples.fill_rect(bar, &Paint::default(), above, None);
    let thin = tiny_skia::Stroke {
        width: 0.6,
        ..Default::default()
    };
    for (shape, style) in shapes()? {
        let colors = [[240, 150, 20], [31, 95, 200]];
        for (mesh, [red, green, blue]) in meshes(&shape, &style)?.iter().zip(colors) {
            let mut paint = Paint {
                anti_alias: false,
                ..Default::default()
            };
            paint.set_color_rgba8(red, green, blue, 150);
            for triangle in mesh.indices.chunks(3) {
                let [a, b, c] = [0, 1, 2].map(|corner| mesh.vertices[triangle[corner] as usize]);
                let mut path = PathBuilder::new();
                path.move_to(a[0], a[1]);
                path.line_to(b[0], b[1]);
                path.line_to(c[0], c[1]);
                path.close();
                let path = path.finish().ok_or("a triangle is not finite")?;
                samples.fill_path(&path, &paint, tiny_skia::FillRule::Winding, above, None);
                samples.stroke_path(&path, &paint, &thin, below, None);
            }
        }
    }
    let mut picture = Pixmap::new(780, 490).ok_or("the picture is too large")?;
    let average = PixmapPaint {
        quality: tiny_skia::FilterQuality::Bilinear,
        ..Default::default()
    };
    picture.draw_pixmap(
        0,
        0,
        samples.as_ref(),
        &average,
        Transform::from_scale(0.5, 0.5),
        None,
    );
    Ok(picture)
}

fn main() -> Result<(), Box<dyn Error>> {
    let file = std::env::args_os()
        .nth(1)
        .ok_or("name a PNG file to write")?;
    Ok(picture()?.save_png(file)?)
}
