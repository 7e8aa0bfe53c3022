//! Renders a PNG preview of a plot with tiny-skia.

use kurbo::{Point, Rect};
use tiny_skia::{FillRule, LineCap, LineJoin, Paint, PathBuilder, Pixmap, Stroke, Transform};

use super::raster::{encode, paint, pixmap_for, skia_color};
use super::{WriteError, WriteOptions};
use crate::drawing::Color;
use crate::plot::Plot;

const BACKGROUND: Color = Color::new(214, 214, 214);
const TRAVEL: Color = Color::new(230, 0, 160);
/// Stands in for ink too pale to see on white paper.
const PALE_INK: Color = Color::new(200, 200, 205);
/// The rasteriser's time grows faster than the size of a path, so a long stroke is drawn in parts.
const POINTS_PER_PATH: usize = 64;

/// Returns the bytes of a PNG file that shows the page and any ink outside it.
pub(super) fn render(plot: &Plot, options: &WriteOptions) -> Result<Vec<u8>, WriteError> {
    let page = plot.page.to_rect();
    let mut canvas = Canvas::new(
        plot.bounds().map_or(page, |ink| ink.union(page)),
        options.preview_size,
    )?;
    canvas.pixmap.fill(skia_color(BACKGROUND, 255));
    canvas.fill_page(page);
    let width = (options.checked_pen_width()? * canvas.scale).min(1e3) as f32;
    for layer in &plot.layers {
        let Color { red, green, blue } = layer.color;
        let color = if red.min(green).min(blue) > 235 {
            PALE_INK
        } else {
            layer.color
        };
        for stroke in layer.strokes.iter() {
            canvas.stroke(stroke.points(), &paint(color, 255), width.max(0.7));
        }
    }
    if options.show_travel {
        plot.travels()
            .for_each(|(from, to)| canvas.stroke(&[from, to], &paint(TRAVEL, 150), 0.9));
    }
    encode(&canvas.pixmap)
}

/// An image that is drawn on in page coordinates.
struct Canvas {
    pixmap: Pixmap,
    /// The point of the page at the image's top left.
    corner: Point,
    /// Pixels per millimetre.
    scale: f64,
}

impl Canvas {
    fn new(view: Rect, size: u32) -> Result<Self, WriteError> {
        let (pixmap, scale) = pixmap_for(view, size)?;
        Ok(Self {
            pixmap,
            corner: view.origin(),
            scale,
        })
    }

    fn pixel(&self, point: Point) -> (f32, f32) {
        let at = (point - self.corner) * self.scale;
        (at.x as f32, at.y as f32)
    }

    fn fill_page(&mut self, page: Rect) {
        let (left, top) = self.pixel(page.origin());
        let (right, bottom) = self.pixel(Point::new(page.x1, page.y1));
        if let Some(rect) =
            tiny_skia::Rect::from_ltrb(left.round(), top.round(), right.round(), bottom.round())
        {
            self.pixmap
                .fill_rect(rect, &paint(Color::WHITE, 255), Transform::identity(), None);
        }
    }

    fn stroke(&mut self, points: &[Point], paint: &Paint<'_>, width: f32) {
        let (x, y) = self.pixel(points[0]);
        // A stroke that stays within half a pixel of its start is drawn as a disc, so that it
        // shows.
        if points
            .iter()
            .all(|&point| point.distance_squared(points[0]) * self.scale * self.scale < 0.25)
        {
            if let Some(dot) = PathBuilder::from_circle(x, y, (width / 2.0).max(0.7)) {
                self.pixmap
                    .fill_path(&dot, paint, FillRule::Winding, Transform::identity(), None);
            }
            return;
        }
        let style = Stroke {
            width,
            line_cap: LineCap::Round,
            line_join: LineJoin::Round,
            ..Stroke::default()
        };
        for start in (0..points.len() - 1).step_by(POINTS_PER_PATH) {
            let mut path = PathBuilder::new();
            for (x, y) in points[start..]
                .iter()
                .take(POINTS_PER_PATH + 1)
                .map(|&point| self.pixel(point))
            {
                if path.is_empty() {
                    path.move_to(x, y)
                } else {
                    path.line_to(x, y)
                }
            }
            if let Some(path) = path.finish() {
                self.pixmap
                    .stroke_path(&path, paint, &style, Transform::identity(), None);
            }
        }
    }
}
