//! Creates, paints and encodes tiny-skia images, for the PNG writer and for `view`.

use kurbo::Rect;
use tiny_skia::{Paint, Pixmap};

use super::WriteError;
use crate::drawing::Color;

/// Creates a transparent image with the proportions of `view`, whose longer side has `size` pixels.
/// Also returns the pixels per unit of `view`.
pub(crate) fn pixmap_for(view: Rect, size: u32) -> Result<(Pixmap, f64), WriteError> {
    let scale = f64::from(size) / view.size().max_side();
    let pixels = |side: f64| ((side * scale).round() as u32).clamp(1, size);
    let pixmap = (16..=16384)
        .contains(&size)
        .then(|| Pixmap::new(pixels(view.width()), pixels(view.height())));
    Ok((
        pixmap.flatten().ok_or(WriteError::BadOption(
            "a picture's size must be from 16 to 16384 pixels",
        ))?,
        scale,
    ))
}

pub(crate) fn encode(pixmap: &Pixmap) -> Result<Vec<u8>, WriteError> {
    pixmap
        .encode_png()
        .map_err(|error| std::io::Error::other(error).into())
}

pub(crate) fn paint(color: Color, alpha: u8) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color(skia_color(color, alpha));
    paint
}

pub(super) fn skia_color(color: Color, alpha: u8) -> tiny_skia::Color {
    tiny_skia::Color::from_rgba8(color.red, color.green, color.blue, alpha)
}
