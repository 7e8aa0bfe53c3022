//! Writes an [`Outline`] as SVG path data.

use std::f64::consts::FRAC_PI_2;
use std::fmt::{self, Display, Formatter};

use kurbo::Point;

use crate::curve::{EllipticalArc, Outline, OutlineEl};

/// SVG path data with absolute commands.
///
/// By default each number reads back as the same `f64`. A precision, as in `{:.3}`, is the most
/// decimals to write.
///
/// ```
/// let mut outline = loftsman::Outline::new();
/// outline.move_to((0.0, 0.5));
/// outline.line_to((10.0, 1.0 / 3.0));
/// assert_eq!(format!("{outline:.3}"), "M0 0.5L10 0.333");
/// ```
impl Display for Outline {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.elements()
            .iter()
            .try_for_each(|element| match *element {
                OutlineEl::MoveTo(end) => command(f, "M", &[end]),
                OutlineEl::LineTo(end) => command(f, "L", &[end]),
                OutlineEl::QuadTo(handle, end) => command(f, "Q", &[handle, end]),
                OutlineEl::CurveTo(first, second, end) => command(f, "C", &[first, second, end]),
                OutlineEl::ArcTo(ref arc) => write_arc(f, arc),
                OutlineEl::ClosePath => f.write_str("Z"),
            })
    }
}

fn command(f: &mut Formatter<'_>, letter: &str, points: &[Point]) -> fmt::Result {
    numbers(
        f,
        letter,
        points.iter().flat_map(|point| [point.x, point.y]),
    )
}

fn numbers(
    f: &mut Formatter<'_>,
    letter: &str,
    values: impl IntoIterator<Item = f64>,
) -> fmt::Result {
    let scale = f
        .precision()
        .map(|decimals| 10_f64.powi(decimals.min(15) as i32));
    for (index, value) in values.into_iter().enumerate() {
        f.write_str(if index == 0 { letter } else { " " })?;
        let value = scale.map_or(value, |scale| (value * scale).round() / scale);
        // Whole numbers, which fill fonts, print several times faster as integers. This also drops
        // the sign of zero.
        if f64::from(value as i32) == value {
            write!(f, "{}", value as i32)
        } else {
            write!(f, "{value}")
        }?;
    }
    Ok(())
}

/// Writes an arc as `A` commands of about a quarter turn at most. A reader finds the centre from
/// the ends, which is unstable near a half turn.
fn write_arc(f: &mut Formatter<'_>, arc: &EllipticalArc) -> fmt::Result {
    let [u, v] = arc.semi_diameters();
    let radii = arc.radii();
    // `A` can't express an ellipse that has collapsed to a line, so lines run through its extrema.
    if radii.y <= radii.x * 1e-12 {
        return arc
            .extrema()
            .into_iter()
            .chain([1.0])
            .try_for_each(|t| command(f, "L", &[arc.eval(t)]));
    }
    // The major axis is the leading eigenvector of uuᵀ + vvᵀ.
    let tilt =
        (2.0 * (u.x * u.y + v.x * v.y)).atan2(u.x * u.x + v.x * v.x - u.y * u.y - v.y * v.y) / 2.0;
    let tilt = if radii.x - radii.y <= radii.x * 1e-14 {
        0.0
    } else {
        tilt.to_degrees()
    };
    let pieces = (arc.sweep() / (1.01 * FRAC_PI_2)).ceil().clamp(1.0, 1e6);
    (1..=pieces as u32).try_for_each(|piece| {
        let end = arc.eval(f64::from(piece) / pieces);
        numbers(
            f,
            "A",
            [
                radii.x,
                radii.y,
                tilt,
                0.0,
                f64::from(u.cross(v) > 0.0),
                end.x,
                end.y,
            ],
        )
    })
}
