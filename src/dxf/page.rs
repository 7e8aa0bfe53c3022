//! Gives a drawing its size and its page.

use kurbo::{Affine, Rect, Size};

use super::sheet::Sheet;
use super::{ReadError, ReadOptions, Units};
use crate::drawing::{Drawing, WarningKind};

/// The longer sides, in millimetres, that a machine may plot.
const LIKELY_SIZES: std::ops::RangeInclusive<f64> = 0.5..=5000.0;
const MOST_KINDS_NAMED: usize = 12;

pub(super) fn lay_out(
    sheet: Sheet,
    units: Option<Units>,
    options: &ReadOptions,
) -> Result<Drawing, ReadError> {
    let Sheet {
        mut drawing,
        extents,
        left_out,
        scale,
    } = sheet;
    let ink = extents.unwrap_or_default().scale_from_origin(scale);
    let border = options.border.max(0.0);
    let bordered = ink.inflate(border, border);
    let page = if options.keep_zero {
        Rect {
            x0: 0.0,
            y0: 0.0,
            ..bordered
        }
    } else {
        bordered
    };
    if !(page.size().max_side() < 1e100 && page.is_finite()) {
        return Err(ReadError::TooLarge);
    }
    // A page needs some width and height, also around a single line.
    let side = |length: f64| {
        if length > 1e-9 * page.size().max_side() {
            length
        } else {
            1.0
        }
    };
    drawing.page = Size::new(side(page.width()), side(page.height()));
    let transform = Affine::new([
        scale,
        0.0,
        0.0,
        -scale,
        -page.x0,
        page.y0 + drawing.page.height,
    ]);
    drawing
        .shapes
        .iter_mut()
        .for_each(|shape| shape.transform = transform);

    let [width, height] = [ink.width(), ink.height()].map(|side| (side * 1e3).round() / 1e3);
    match units {
        _ if extents.is_none() || options.units.is_some() => {}
        None => drawing
            .warnings
            .add_with(WarningKind::NoUnits, || format!("{width} × {height} mm")),
        Some(_) if LIKELY_SIZES.contains(&ink.size().max_side()) => {}
        Some(units) => drawing.warnings.add_with(WarningKind::UnlikelySize, || {
            format!("{width} × {height} mm, with {} as the unit", units.name())
        }),
    }
    let kinds = || {
        Vec::from_iter(
            left_out
                .iter()
                .take(MOST_KINDS_NAMED)
                .map(|(kind, count)| format!("{count} {kind}")),
        )
        .join(", ")
    };
    (0..left_out.values().sum())
        .for_each(|_: usize| drawing.warnings.add_with(WarningKind::OtherEntity, kinds));
    Ok(drawing)
}
