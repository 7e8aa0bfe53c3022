//! Dashes, and the area that a wide stroke covers.

use kurbo::{BezPath, Cap, Circle, Line, Rect, Shape, StrokeOpts};

use super::PlotError;
use crate::drawing::Stroke;
use crate::{Curve, Outline, Segment};

/// About how many dashes [`dash`] would make.
pub(super) fn dash_count(outline: &Outline, pattern: &[f64]) -> f64 {
    let period: f64 = pattern.iter().sum();
    if period > 0.0 {
        outline.length(period / 100.0) / period * pattern.len() as f64 / 2.0
    } else {
        0.0
    }
}

/// The dashes of an outline, as exact parts of its curves, placed by true length to about
/// `accuracy`.
///
/// `pattern` is the lengths of dashes and gaps in turn, and starts again with each subpath,
/// `offset` into it. A dash of no length is a subpath of no length. A pattern that SVG would ignore
/// leaves the outline solid.
///
/// ```
/// let line = (&loftsman::kurbo::BezPath::from_svg("M0 0H8")?).into();
/// assert_eq!(loftsman::plot::dash(&line, &[3.0, 1.0], 1.0, 1e-9)?.to_string(), "M0 0L2 0M3 0L6 0M7 0L8 0");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn dash(
    outline: &Outline,
    pattern: &[f64],
    offset: f64,
    accuracy: f64,
) -> Result<Outline, PlotError> {
    let pattern = pattern.repeat(1 + pattern.len() % 2);
    let period: f64 = pattern.iter().sum();
    if !(period > 0.0 && period.is_finite() && offset.is_finite())
        || pattern.iter().any(|&length| length < 0.0)
    {
        return Ok(outline.clone());
    }
    let count = dash_count(outline, &pattern);
    if count.is_nan() || count > PlotError::MAX_DASHES as f64 {
        return Err(PlotError::TooManyDashes);
    }
    let mut dashed = Outline::new();
    for subpath in outline.subpaths() {
        let mut index = 0;
        let mut left = pattern[0] - offset.rem_euclid(period);
        while left < 0.0 || (left == 0.0 && pattern[index] > 0.0) {
            index = (index + 1) % pattern.len();
            left += pattern[index];
        }
        let starts_drawn = index % 2 == 0;
        let mut dashes: Vec<Vec<Segment>> = vec![Vec::new(); usize::from(starts_drawn)];
        let accuracy = accuracy / subpath.segments().count().max(1) as f64;
        for segment in subpath.segments() {
            let ruler = (!matches!(segment, Segment::Line(_))).then(|| segment.ruler(accuracy));
            let length = ruler
                .as_ref()
                .map_or_else(|| segment.length(accuracy), |ruler| ruler.length());
            let mut done = 0.0;
            let mut from = 0.0;
            loop {
                let ends_here = done + left < length || (left == 0.0 && length > 0.0);
                let to = if ends_here {
                    ruler.as_ref().map_or((done + left) / length, |ruler| {
                        ruler.parameter_at(done + left)
                    })
                } else {
                    1.0
                };
                if let Some(current) = dashes.last_mut().filter(|_| index % 2 == 0) {
                    current.push(if from == to {
                        Line::new(segment.eval(to), segment.eval(to)).into()
                    } else {
                        segment.subrange(from..to)
                    });
                }
                if !ends_here {
                    left = (left - (length - done)).max(0.0);
                    break;
                }
                (done, from, index) = (done + left, to, (index + 1) % pattern.len());
                left = pattern[index];
                dashes.extend((index % 2 == 0).then(Vec::new));
            }
        }
        // A dash that runs over the start of a closed subpath is one dash.
        let runs_over = subpath.is_closed() && starts_drawn && index % 2 == 0;
        let is_unbroken = runs_over && dashes.len() == 1;
        if runs_over && !is_unbroken {
            let first = dashes.remove(0);
            dashes
                .last_mut()
                .into_iter()
                .for_each(|last| last.extend(&first));
        }
        for parts in dashes {
            dashed.move_to(parts.first().map_or(subpath.start(), Segment::start));
            parts.into_iter().for_each(|part| dashed.draw_on(part));
        }
        if is_unbroken {
            dashed.close();
        }
    }
    Ok(dashed)
}

/// Whether a subpath goes anywhere.
pub(super) fn has_length(subpath: &crate::Subpath<'_>) -> bool {
    subpath
        .segments()
        .any(|segment| segment.start_direction().is_some())
}

/// Contours that fill, by the non-zero rule, the area that a stroke covers, with its caps and joins
/// but not its dashes.
///
/// The offset curves are kurbo's, which aims at `tolerance` but doesn't prove it.
pub fn widen(outline: &Outline, stroke: &Stroke, tolerance: f64) -> Outline {
    let style = kurbo::Stroke::new(stroke.width)
        .with_caps(stroke.cap)
        .with_join(stroke.join)
        .with_miter_limit(stroke.miter_limit);
    let mut area = BezPath::new();
    for subpath in outline.subpaths() {
        if has_length(&subpath) {
            let mut alone = Outline::new();
            alone.push_subpath(subpath);
            area.extend(kurbo::stroke(
                alone.to_bez_path(tolerance / 2.0),
                &style,
                &StrokeOpts::default(),
                tolerance / 2.0,
            ));
        } else if stroke.cap == Cap::Round {
            area.extend(Circle::new(subpath.start(), stroke.width / 2.0).path_elements(tolerance));
        } else if stroke.cap == Cap::Square {
            area.extend(
                Rect::from_center_size(subpath.start(), (stroke.width, stroke.width))
                    .path_elements(tolerance),
            );
        }
    }
    Outline::from(&area)
}
