//! Dashes, and the area that a wide stroke covers.

use kurbo::{Affine, Point, Vec2};

use crate::curve::path::dash::{DashPattern, Dasher, Run};
use crate::drawing::Stroke;
use crate::plot::PlotError;
use crate::{AreaError, Corners, Cubic, Outline, Segment, Subpath};

/// About how many dashes [`dash`] would make.
pub(super) fn dash_count(outline: &Outline, lengths: &[f64]) -> f64 {
    let accuracy = lengths.iter().sum::<f64>();
    DashPattern::new(lengths, 0.0).map_or(0.0, |pattern| pattern.count(outline.length(accuracy)))
}

/// Returns the dashes of an outline, as exact parts of its curves, placed by arc length. They are
/// off by under 10⁻¹⁰ of the length, and the last argument is ignored. `docs/areas.md`, "Dashes",
/// has the proof.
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
    _accuracy: f64,
) -> Result<Outline, PlotError> {
    let count = dash_count(outline, pattern);
    let Some(pattern) = DashPattern::new(pattern, offset) else {
        return Ok(outline.clone());
    };
    if count.is_nan() || count > PlotError::MAX_DASHES as f64 {
        return Err(PlotError::TooManyDashes);
    }
    let mut dashed = Outline::new();
    let mut dasher = Dasher::default();
    for subpath in outline.subpaths() {
        let segments = Vec::from_iter(subpath.segments());
        let run = Run {
            start: subpath.start(),
            segments: &segments,
            is_closed: subpath.is_closed(),
            heading: Vec2::ZERO,
        };
        dasher.for_each(run, pattern, |dash| {
            dashed.move_to(dash.start);
            dash.segments.iter().for_each(|&part| dashed.draw_on(part));
            if dash.is_closed {
                dashed.close();
            } else if dash.segments.is_empty() {
                dashed.line_to(dash.start);
            }
            Ok::<(), PlotError>(())
        })?;
    }
    Ok(dashed)
}

/// Whether a subpath goes anywhere.
pub(super) fn has_length(subpath: &Subpath<'_>) -> bool {
    subpath
        .segments()
        .any(|segment| segment.start_direction().is_some())
}

/// Returns contours that fill, by the non-zero rule, the area that a stroke covers. Its caps and
/// joins apply, but its dashes don't.
///
/// This is [`Outline::stroke`] for the style of a drawing. It first straightens the ends of cubics
/// whose handles are only a hair long, and it strokes near the origin where the coordinates are too
/// large for the tolerance.
///
/// # Errors
///
/// As for [`Outline::stroke`], which is given half of the tolerance.
#[doc(alias("expand stroke", "stroke to path"))]
pub fn try_widen(outline: &Outline, stroke: &Stroke, tolerance: f64) -> Result<Outline, AreaError> {
    stroke_area(outline, stroke, &[], tolerance)
}

/// Like [`try_widen`], but a tolerance that is too fine gives way to a coarser one, and any other
/// failure gives no contours. Nothing tells the caller of either.
#[deprecated(note = "this hides a failure; use `try_widen`")]
pub fn widen(outline: &Outline, stroke: &Stroke, mut tolerance: f64) -> Outline {
    loop {
        match try_widen(outline, stroke, tolerance.max(f64::MIN_POSITIVE)) {
            Err(AreaError::ToleranceTooFine { finest, .. }) => tolerance = 4.0 * finest,
            outcome => return outcome.unwrap_or_default(),
        }
    }
}

/// Returns the area of a stroke with the given dashes. Half of the tolerance is for straightening
/// hooks, and half for stroking.
pub(super) fn stroke_area(
    outline: &Outline,
    stroke: &Stroke,
    dashes: &[f64],
    tolerance: f64,
) -> Result<Outline, AreaError> {
    let style = kurbo::Stroke::new(stroke.width)
        .with_caps(stroke.cap)
        .with_dashes(stroke.dash_offset, dashes);
    let corners = Corners {
        join: stroke.join,
        miter_limit: stroke.miter_limit.min(1e9),
        clips_miter: stroke.clips_miter,
    };
    let area = |outline: &Outline| {
        without_hooks(outline, tolerance / 2.0).stroke_with_corners(
            &style,
            corners,
            tolerance / 2.0,
        )
    };
    match area(outline) {
        // The finest tolerance grows with the coordinates, as in a map in degrees.
        Err(AreaError::ToleranceTooFine { .. }) => near_origin(outline, area),
        outcome => outcome,
    }
}

/// Calls `make` on each subpath with its start at the origin, and moves the results back. That
/// rounds each point once, as any transform does.
fn near_origin(
    outline: &Outline,
    make: impl Fn(&Outline) -> Result<Outline, AreaError>,
) -> Result<Outline, AreaError> {
    let mut all = Outline::new();
    for subpath in outline.subpaths() {
        let start = subpath.start().to_vec2();
        // A line of this length is only rounding, as where relative moves come back to the start.
        // Near the origin it would count as a side, and have joins.
        let rounding = 64.0 * f64::EPSILON * (start.x.abs() + start.y.abs());
        let is_rounding = |segment: &Segment| matches!(segment, Segment::Line(line) if line.p0.distance(line.p1) <= rounding);
        let mut moved = Outline::new();
        let mut at = Point::ZERO;
        moved.move_to(at);
        for segment in subpath.segments() {
            if is_rounding(&segment) {
                moved.line_to(at);
                continue;
            }
            let segment = Affine::translate(-start) * segment;
            moved.draw_on(segment);
            at = segment.end();
            if at.to_vec2().hypot() <= rounding {
                at = Point::ZERO;
                moved.move_end(at);
            }
        }
        if subpath.is_closed() {
            moved.close();
        }
        all.extend_from(&(Affine::translate(start) * &make(&moved)?));
    }
    Ok(all)
}

/// Straightens the ends of cubics whose handles are tiny, and moves no point by more than
/// `tolerance`.
///
/// Editors leave handles a hair off their end points. The curve then turns sharply just before its
/// end, and the true stroke swings round with it, which no renderer shows.
fn without_hooks(outline: &Outline, tolerance: f64) -> Outline {
    const HAIR: f64 = 2e-3;
    // Returns the fraction of a cubic, from `end`, to straighten. That part's handle is the same
    // fraction of the whole one's, and dropping a handle moves a cubic by at most 4/9 of its
    // length.
    let hook = |end: Point, handle: Point, next: Point| {
        let length = end.distance(handle);
        if length > 0.0 && length < HAIR * handle.distance(next) {
            (2.25 * tolerance / length).min(0.5)
        } else {
            0.0
        }
    };
    let mut straightened = Outline::new();
    for subpath in outline.subpaths() {
        straightened.rebuild(subpath, |segment, outline| {
            let Segment::Cubic(
                cubic @ Cubic {
                    points: [a, b, c, d],
                },
            ) = segment
            else {
                return outline.draw_on(segment);
            };
            let [from, to] = [hook(a, b, c), 1.0 - hook(d, c, b)];
            if from > 0.0 {
                let [_, _, handle, end] = cubic.subrange(0.0..from).points;
                outline.curve_to(a, handle, end);
            }
            if from < to {
                outline.draw_on(cubic.subrange(from..to).into());
            }
            if to < 1.0 {
                outline.curve_to(cubic.subrange(to..1.0).points[1], d, d);
            }
        });
    }
    straightened
}
