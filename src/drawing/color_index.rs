//! The AutoCAD Color Index (ACI), by which DXF files number their colours.

use super::Color;

/// The colour of an index from 1 to 255. The two that are white on screen are black here, since the
/// paper is white.
pub(crate) fn numbered(number: u32) -> Option<Color> {
    let grey = |level: u8| Color::new(level, level, level);
    Some(match number {
        1..=6 => of_hue(f64::from(number - 1), 255.0, 0.0),
        7 | 255 => Color::BLACK,
        8 => grey(128),
        9 => grey(192),
        // There are 24 hues of ten indices each: five shades, each saturated and then pale.
        10..=249 => {
            let top = [255.0, 204.0, 153.0, 127.0, 76.0][number as usize % 10 / 2];
            of_hue(
                f64::from(number / 10 - 1) / 4.0,
                top,
                top * f64::from(number % 2) / 2.0,
            )
        }
        250..=254 => grey([51, 91, 132, 173, 214][number as usize - 250]),
        _ => return None,
    })
}

/// Converts from HSV. The hue is in sixths of the circle from red, and `top` and `bottom` are the
/// greatest and the least channel.
fn of_hue(hue: f64, top: f64, bottom: f64) -> Color {
    let [red, green, blue] = [5.0, 3.0, 1.0].map(|phase| {
        let at = (phase + hue) % 6.0;
        (top - (top - bottom) * at.min(4.0 - at).clamp(0.0, 1.0)) as u8
    });
    Color::new(red, green, blue)
}
