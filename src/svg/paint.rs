//! Converts the paint that usvg has resolved into our [`Style`].

use kurbo::{Cap, Join};

use crate::drawing::{Color, Fill, FillRule, Paint, Stroke, Style};

/// The width that the stand-in gives a stroke of width zero. usvg would drop such a stroke, but a
/// pen draws it.
pub(super) const HAIRLINE_WIDTH: f32 = 1e-24;

/// Converts the style of a path, given the combined `opacity` of the groups around it.
///
/// Returns `None` if the path has paint but none of it is visible. A path with no paint at all gets
/// an empty style.
pub(super) fn style(path: &usvg::Path, opacity: f64) -> Option<Style> {
    let fill = path.fill().and_then(|fill| {
        let rule = match fill.rule() {
            usvg::FillRule::NonZero => FillRule::NonZero,
            usvg::FillRule::EvenOdd => FillRule::EvenOdd,
        };
        Some(Fill::new(
            paint(fill.paint(), opacity * f64::from(fill.opacity().get()))?,
            rule,
        ))
    });
    let stroke = path
        .stroke()
        .and_then(|stroke| convert_stroke(stroke, opacity));
    let style = Style {
        fill,
        stroke,
        fill_on_top: path.paint_order() == usvg::PaintOrder::StrokeAndFill,
        ..Style::default()
    };
    let had_paint = path.fill().is_some() || path.stroke().is_some();
    (!had_paint || (style.is_painted() && path.is_visible())).then_some(style)
}

/// Returns the paint servers of a path.
pub(super) fn servers(path: &usvg::Path) -> Servers {
    let paints = [
        path.fill().map(usvg::Fill::paint),
        path.stroke().map(usvg::Stroke::paint),
    ];
    paints.map(|paint| {
        paint
            .filter(|paint| !matches!(paint, usvg::Paint::Color(_)))
            .cloned()
    })
}

/// The paint server (SVG's word for a pattern or a gradient) of a fill and of a stroke, where they
/// have one.
pub(super) type Servers = [Option<usvg::Paint>; 2];

/// Converts a width from usvg, and turns [`HAIRLINE_WIDTH`], or a small multiple of it, back into
/// zero.
pub(super) fn true_width(width: f32) -> f64 {
    if width < 1e6 * HAIRLINE_WIDTH {
        0.0
    } else {
        f64::from(width)
    }
}

fn convert_stroke(stroke: &usvg::Stroke, opacity: f64) -> Option<Stroke> {
    Some(Stroke {
        paint: paint(stroke.paint(), opacity * f64::from(stroke.opacity().get()))?,
        width: true_width(stroke.width().get()),
        cap: match stroke.linecap() {
            usvg::LineCap::Butt => Cap::Butt,
            usvg::LineCap::Round => Cap::Round,
            usvg::LineCap::Square => Cap::Square,
        },
        join: match stroke.linejoin() {
            usvg::LineJoin::Miter | usvg::LineJoin::MiterClip => Join::Miter,
            usvg::LineJoin::Round => Join::Round,
            usvg::LineJoin::Bevel => Join::Bevel,
        },
        miter_limit: f64::from(stroke.miterlimit().get()),
        clips_miter: stroke.linejoin() == usvg::LineJoin::MiterClip,
        dashes: stroke
            .dasharray()
            .unwrap_or_default()
            .iter()
            .map(|&length| f64::from(length))
            .collect(),
        dash_offset: f64::from(stroke.dashoffset()),
    })
}

/// Reduces a paint to one colour, or to `None` if `opacity` is zero. A gradient gives its mean. A
/// pattern gives black, which the walk replaces once it has read the tile.
pub(super) fn paint(paint: &usvg::Paint, opacity: f64) -> Option<Paint> {
    let mean = match paint {
        usvg::Paint::Color(color) => Paint::from(Color::new(color.red, color.green, color.blue)),
        usvg::Paint::LinearGradient(gradient) => gradient_mean(gradient.stops()),
        usvg::Paint::RadialGradient(gradient) => gradient_mean(gradient.stops()),
        usvg::Paint::Pattern(_) => Paint {
            is_mean: true,
            ..Paint::from(Color::BLACK)
        },
    };
    (opacity > 0.0).then_some(Paint {
        opacity: opacity * mean.opacity,
        ..mean
    })
}

/// Returns the mean paint along a gradient. Each stop is weighted by its opacity times the range of
/// offsets that are nearer to it than to any other stop.
pub(super) fn gradient_mean(stops: &[usvg::Stop]) -> Paint {
    let offset = |index: usize| f64::from(stops[index].offset().get());
    let mut sum = [0.0; 3];
    let mut opacity = 0.0;
    for (index, stop) in stops.iter().enumerate() {
        let from = if index == 0 {
            0.0
        } else {
            offset(index - 1).midpoint(offset(index))
        };
        let to = if index + 1 == stops.len() {
            1.0
        } else {
            offset(index).midpoint(offset(index + 1))
        };
        let weight = (to - from) * f64::from(stop.opacity().get());
        let usvg::Color { red, green, blue } = stop.color();
        for (total, channel) in sum.iter_mut().zip([red, green, blue]) {
            *total += weight * f64::from(channel);
        }
        opacity += weight;
    }
    let [red, green, blue] = sum.map(|total| (total / opacity).round() as u8);
    Paint {
        color: Color::new(red, green, blue),
        opacity,
        is_mean: true,
        is_blended: false,
    }
}
