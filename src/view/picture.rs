//! A list of filled and stroked outlines that can be written as SVG or as PNG.

use std::fmt::Write;

use kurbo::{Affine, PathEl, Point, Rect, Vec2};
use tiny_skia::{FillRule, LineCap, LineJoin, PathBuilder, Transform};

use crate::drawing::Color;
use crate::output::WriteError;
use crate::output::raster::{encode, paint, pixmap_for};
use crate::{EllipticalArc, Outline};

/// An illustration on white, such as a curve with its handles. Its units are pixels, y down.
#[derive(Clone, Debug, PartialEq)]
pub struct Picture {
    pub(super) size: Vec2,
    marks: Vec<Mark>,
}

/// One filled or stroked outline.
#[derive(Clone, Debug, PartialEq)]
struct Mark {
    outline: Outline,
    color: Color,
    /// The width of the stroke, or `None` for a fill.
    width: Option<f64>,
}

impl Picture {
    pub(super) fn new(size: Vec2) -> Self {
        Self {
            size,
            marks: Vec::new(),
        }
    }

    pub(super) fn fill(&mut self, outline: Outline, color: Color) {
        self.marks.push(Mark {
            outline,
            color,
            width: None,
        });
    }

    pub(super) fn stroke(&mut self, outline: Outline, color: Color, width: f64) {
        self.marks.push(Mark {
            outline,
            color,
            width: Some(width),
        });
    }

    pub(super) fn polyline(
        &mut self,
        points: impl IntoIterator<Item = Point>,
        color: Color,
        width: f64,
    ) {
        self.stroke(Outline::polyline(points, false), color, width);
    }

    /// Draws a disc if `solid`, and otherwise a ring filled with white.
    pub(super) fn dot(&mut self, center: Point, radius: f64, color: Color, solid: bool) {
        let mut circle = Outline::new();
        circle.arc_to(EllipticalArc::ellipse(center, Vec2::splat(radius)));
        self.fill(circle.clone(), if solid { color } else { Color::WHITE });
        self.stroke(circle, color, 1.2);
    }

    /// Writes the picture as an SVG document.
    pub fn to_svg(&self) -> String {
        let Vec2 {
            x: width,
            y: height,
        } = self.size.round();
        let mut svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
             fill=\"none\" stroke-linecap=\"round\" stroke-linejoin=\"round\">\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n"
        );
        for Mark {
            outline,
            color,
            width,
        } in self.marks.iter().filter(|mark| !mark.outline.is_empty())
        {
            let _ = match width {
                Some(width) => {
                    writeln!(
                        svg,
                        r#"<path stroke="{color}" stroke-width="{width}" d="{outline:.2}"/>"#
                    )
                }
                None => writeln!(svg, r#"<path fill="{color}" d="{outline:.2}"/>"#),
            };
        }
        svg + "</svg>\n"
    }

    /// Renders the picture as a PNG file whose longer side has `size` pixels. With `None`, one unit
    /// is one pixel.
    ///
    /// # Errors
    ///
    /// If `size` is not from 16 to 16384.
    pub fn to_png(&self, size: Option<u32>) -> Result<Vec<u8>, WriteError> {
        let size = size.unwrap_or(self.size.x.max(self.size.y).clamp(16.0, 16384.0).round() as u32);
        let (mut pixmap, scale) = pixmap_for(self.size.to_size().to_rect(), size)?;
        pixmap.fill(tiny_skia::Color::WHITE);
        let transform = Transform::from_scale(scale as f32, scale as f32);
        for Mark {
            outline,
            color,
            width,
        } in &self.marks
        {
            let Some(path) = skia_path(outline) else {
                continue;
            };
            match *width {
                None => pixmap.fill_path(
                    &path,
                    &paint(*color, 255),
                    FillRule::Winding,
                    transform,
                    None,
                ),
                Some(width) => {
                    let style = tiny_skia::Stroke {
                        width: width as f32,
                        line_cap: LineCap::Round,
                        line_join: LineJoin::Round,
                        ..Default::default()
                    };
                    pixmap.stroke_path(&path, &paint(*color, 255), &style, transform, None);
                }
            }
        }
        encode(&pixmap)
    }
}

/// Returns the transform that scales the longer side of `content` to `side` and leaves a margin all
/// round, and the size of the result with its margins.
pub(super) fn fit_transform(content: Rect, side: f64, margin: f64) -> (Affine, Vec2) {
    let scale = Some(side / content.size().max_side())
        .filter(|scale| scale.is_finite())
        .unwrap_or(1.0);
    let transform = Affine::translate(-content.origin().to_vec2())
        .then_scale(scale)
        .then_translate(Vec2::splat(margin));
    (
        transform,
        content.size().to_vec2() * scale + Vec2::splat(2.0 * margin),
    )
}

fn skia_path(outline: &Outline) -> Option<tiny_skia::Path> {
    let mut path = PathBuilder::new();
    for element in outline.to_bez_path(0.01) {
        match element {
            PathEl::MoveTo(a) => path.move_to(a.x as f32, a.y as f32),
            PathEl::LineTo(a) => path.line_to(a.x as f32, a.y as f32),
            PathEl::QuadTo(a, b) => path.quad_to(a.x as f32, a.y as f32, b.x as f32, b.y as f32),
            PathEl::CurveTo(a, b, c) => path.cubic_to(
                a.x as f32, a.y as f32, b.x as f32, b.y as f32, c.x as f32, c.y as f32,
            ),
            PathEl::ClosePath => path.close(),
        }
    }
    path.finish()
}
