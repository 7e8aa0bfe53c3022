//! Splits a gradient in a mask into bands of flat paint.
//!
//! A pen either draws or doesn't, so a mask is thresholded at one half. The bands are cut wherever
//! the gradient may cross that threshold, so that each band is wholly shown or wholly hidden.

use kurbo::{Affine, Point, Rect, Vec2};

use super::lengths::{Axis, Templates};
use super::shapes::rectangle;
use crate::drawing::{Color, Paint};
use crate::{EllipticalArc, Outline};

/// A gradient that repeats more often than this across its shape is not split, and keeps its mean
/// colour.
const MAX_REPEATS: f64 = 1000.0;

/// Returns each band's outline, to be filled by the even-odd rule, and the paint at its middle.
///
/// `bounds` is the shape's bounding box, and the bands cover `extent`. Both, and the result, are in
/// the shape's user units. Returns `None` if the gradient is degenerate or repeats too often.
pub(super) fn bands(
    gradient: &mut Templates<'_, '_>,
    stops: &[usvg::Stop],
    bounds: Rect,
    extent: Rect,
) -> Option<Vec<(Outline, Paint)>> {
    let to_user =
        gradient.choose_units("gradientUnits", bounds) * gradient.transform("gradientTransform");
    let ramp = Ramp::new(gradient)?;
    let across = to_user.inverse().transform_rect_bbox(extent);
    let (first, last) = ramp.range(across);
    let spread = gradient.text("spreadMethod");
    let repeats = matches!(spread, Some("repeat" | "reflect"));
    if !(last - first).is_finite() || (repeats && last - first > MAX_REPEATS) {
        return None;
    }
    // Maps the gradient's parameter to an offset among its stops, by the spread method.
    let offset = |t: f64| match spread {
        Some("repeat") => t.rem_euclid(1.0),
        Some("reflect") => 1.0 - (t.rem_euclid(2.0) - 1.0).abs(),
        _ => t.clamp(0.0, 1.0),
    };
    let breakpoints = breakpoints(stops);
    let periods = if repeats {
        first.floor() as i64..last.ceil() as i64
    } else {
        0..1
    };
    let mut cuts = vec![first, last];
    for period in periods {
        let is_reversed = spread == Some("reflect") && period % 2 != 0;
        let along = breakpoints
            .iter()
            .map(|&at| period as f64 + if is_reversed { 1.0 - at } else { at });
        cuts.extend(along.filter(|t| (first..last).contains(t)));
    }
    cuts.sort_by(f64::total_cmp);
    cuts.dedup();
    let band = |pair: &[f64]| {
        (
            to_user * ramp.between(pair[0], pair[1], across),
            paint_at(stops, offset(pair[0].midpoint(pair[1]))),
        )
    };
    Some(cuts.windows(2).map(band).collect())
}

/// The geometry of a gradient: the curve on which its parameter has each value `t`.
enum Ramp {
    /// The curve is the image of the line x = `t` under this map.
    Linear(Affine),
    /// The curve is a circle, interpolated between the one at `t` = 0 and the one at `t` = 1.
    Radial {
        centers: [Point; 2],
        radii: [f64; 2],
    },
}

impl Ramp {
    fn new(gradient: &mut Templates<'_, '_>) -> Option<Self> {
        let mut point = |x, y, [right, down]: [f64; 2]| {
            Point::new(
                gradient.length(x, Axis::X, right),
                gradient.length(y, Axis::Y, down),
            )
        };
        let start = point("x1", "y1", [0.0; 2]);
        let end = point("x2", "y2", [100.0, 0.0]);
        let center = point("cx", "cy", [50.0; 2]);
        if gradient.nodes[0].tag_name().name() == "linearGradient" {
            let along = end - start;
            return (start != end).then(|| {
                Self::Linear(Affine::new([
                    along.x, along.y, -along.y, along.x, start.x, start.y,
                ]))
            });
        }
        let focus = Point::new(
            gradient
                .holder_of("fx")
                .length("fx", Axis::X)
                .unwrap_or(center.x),
            gradient
                .holder_of("fy")
                .length("fy", Axis::Y)
                .unwrap_or(center.y),
        );
        let radii = [
            gradient.length("fr", Axis::Diagonal, 0.0),
            gradient.length("r", Axis::Diagonal, 50.0),
        ];
        // Rings make bands only if the first circle lies strictly inside the second.
        (radii[1] - radii[0] > focus.distance(center)).then_some(Self::Radial {
            centers: [focus, center],
            radii,
        })
    }

    /// Returns a range of `t` whose curves cover all of `area`.
    fn range(&self, area: Rect) -> (f64, f64) {
        match self {
            Self::Linear(frame) => {
                let area = frame.inverse().transform_rect_bbox(area);
                (area.x0, area.x1)
            }
            Self::Radial { centers, radii } => {
                let furthest = centers[0].distance(area.center()) + area.size().to_vec2().hypot();
                let growth = radii[1] - radii[0];
                (
                    -radii[0] / growth,
                    furthest / (growth - centers[0].distance(centers[1])),
                )
            }
        }
    }

    /// Returns the strip or the ring between two values of `t`. A strip is long enough to cross
    /// `area`.
    fn between(&self, from: f64, to: f64, area: Rect) -> Outline {
        match self {
            Self::Linear(frame) => {
                *frame
                    * rectangle(Rect {
                        x0: from,
                        x1: to,
                        ..frame.inverse().transform_rect_bbox(area)
                    })
            }
            Self::Radial { centers, radii } => {
                let mut ring = Outline::new();
                for t in [from, to] {
                    let circle = EllipticalArc::ellipse(
                        centers[0].lerp(centers[1], t),
                        Vec2::splat(radii[0] + t * (radii[1] - radii[0])),
                    );
                    ring.push_segment(circle.into());
                    ring.close();
                }
                ring
            }
        }
    }
}

/// Returns the offsets at which bands must end, in no order.
///
/// They are 0, 1, the stops, and the points at which one of three levels crosses one half: the
/// opacity, the luminance over black, and the luminance over white. Crossings are bracketed by
/// sampling between each two stops, and refined by bisection.
fn breakpoints(stops: &[usvg::Stop]) -> Vec<f64> {
    const STEPS: u32 = 16;
    let mut offsets = vec![0.0, 1.0];
    for pair in stops.windows(2) {
        let [from, to] = [&pair[0], &pair[1]].map(|stop| f64::from(stop.offset().get()));
        let sides = |fraction: f64| {
            let [red, green, blue, opacity] = mixed(&pair[0], &pair[1], fraction);
            let on_black = opacity * (0.2126 * red + 0.7152 * green + 0.0722 * blue) / 255.0;
            [opacity, on_black, on_black + 1.0 - opacity].map(|level| level >= 0.5)
        };
        offsets.extend([from, to]);
        for (step, measure) in
            (0..STEPS).flat_map(|step| (0..3).map(move |measure| (step, measure)))
        {
            let [mut low, mut high] =
                [step, step + 1].map(|step| f64::from(step) / f64::from(STEPS));
            if sides(low)[measure] != sides(high)[measure] {
                for _ in 0..40 {
                    let middle = low.midpoint(high);
                    *(if sides(middle)[measure] == sides(low)[measure] {
                        &mut low
                    } else {
                        &mut high
                    }) = middle;
                }
                offsets.push(from + (to - from) * low);
            }
        }
    }
    offsets
}

/// Interpolates the stops at `offset`.
fn paint_at(stops: &[usvg::Stop], offset: f64) -> Paint {
    let after = stops.partition_point(|stop| f64::from(stop.offset().get()) <= offset);
    let from = &stops[after.saturating_sub(1)];
    let to = &stops[after.min(stops.len() - 1)];
    let [start, end] = [from, to].map(|stop| f64::from(stop.offset().get()));
    let [red, green, blue, opacity] = mixed(
        from,
        to,
        if end > start {
            (offset - start) / (end - start)
        } else {
            0.0
        },
    );
    Paint {
        color: Color::new(red.round() as u8, green.round() as u8, blue.round() as u8),
        opacity,
        is_mean: true,
        is_blended: false,
    }
}

/// Interpolates two stops linearly. Returns red, green and blue from 0 to 255, and the opacity from
/// 0 to 1.
fn mixed(from: &usvg::Stop, to: &usvg::Stop, fraction: f64) -> [f64; 4] {
    let [from, to] = [from, to].map(|stop| {
        let usvg::Color { red, green, blue } = stop.color();
        [
            red.into(),
            green.into(),
            blue.into(),
            f64::from(stop.opacity().get()),
        ]
    });
    std::array::from_fn(|channel| from[channel] + fraction * (to[channel] - from[channel]))
}
