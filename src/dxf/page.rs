//! Gives a drawing its size and its page.

use std::sync::Arc;

use kurbo::{Affine, Rect, Size};

use super::canvas::Canvas;
use super::{ReadError, ReadOptions, Units};
use crate::drawing::source::{Coordinates, Source};
use crate::drawing::{Drawing, Shape, WarningKind, Warnings};

/// A drawing whose longer side is under this many millimetres probably has the wrong units.
const MIN_SIDE: f64 = 0.5;
/// So does one whose longer side is over this many, unless the options give another length.
const MAX_SIDE: f64 = 5000.0;
/// How many kinds of entities the warning about those that are left out names.
const MAX_KINDS_NAMED: usize = 12;

/// Fits a page around what was drawn, and maps the shapes to it, in millimetres with y down. It
/// also warns of doubtful units and of entities that were left out.
pub(super) fn lay_out(
    canvas: Canvas,
    units: Option<Units>,
    options: &ReadOptions,
) -> Result<Drawing, ReadError> {
    let Canvas {
        mut drawing,
        extents,
        left_out,
        scale,
    } = canvas;
    let content = extents.unwrap_or_default().scale_from_origin(scale);
    let border = options.border.max(0.0);
    let bordered = content.inflate(border, border);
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
    place(&mut drawing.shapes, transform);
    // This lets later messages give a place in the file's own coordinates.
    drawing.sources.push(Source {
        layers: 0..drawing.layers.len(),
        coordinates: Some(Coordinates {
            to_page: transform,
            unit: units.map_or("mm", Units::name),
        }),
    });

    if let (Some(extents), None) = (extents, options.units) {
        warn_of_units(extents.size(), units, options, &mut drawing.warnings);
    }
    let kinds = || {
        Vec::from_iter(
            left_out
                .iter()
                .take(MAX_KINDS_NAMED)
                .map(|(kind, count)| format!("{count} {kind}")),
        )
        .join(", ")
    };
    (0..left_out.values().sum())
        .for_each(|_: usize| drawing.warnings.add_with(WarningKind::OtherEntity, kinds));
    Ok(drawing)
}

/// Takes shapes and their clips from the file's coordinates to the page.
fn place(shapes: &mut [Shape], to_page: Affine) {
    for shape in shapes {
        shape.transform = to_page * shape.transform;
        for clip in &mut shape.clips {
            place(&mut Arc::make_mut(clip).shapes, to_page);
        }
    }
}

/// Warns if the file names no units, or units that make its extents an unlikely size.
fn warn_of_units(
    extents: Size,
    units: Option<Units>,
    options: &ReadOptions,
    warnings: &mut Warnings,
) {
    let likely = MIN_SIDE..=options.longest_side.unwrap_or(MAX_SIDE);
    let is_likely = |size: Size| likely.contains(&size.max_side());
    let words = |size: Size| {
        let [width, height] = [size.width, size.height].map(|side| (side * 1e3).round() / 1e3);
        format!("{width} × {height} mm")
    };
    let Some(units) = units else {
        return warnings.add_with(WarningKind::NoUnits, || words(extents));
    };
    let size = extents * units.millimetres();
    if !is_likely(size) {
        warnings.add_with(WarningKind::UnlikelySize, || {
            let mut detail = format!("{}, with {} as the unit", words(size), units.name());
            // Many programs write millimetres under a header that they never set.
            if is_likely(extents) {
                detail += &format!("; with mm it would be {}", words(extents));
            }
            detail
        });
    }
}
