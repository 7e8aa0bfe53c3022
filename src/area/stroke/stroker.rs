//! Strokes paths: their dashes, their two sides and their caps.

use kurbo::{Cap, Join, Line, PathEl, Point, Stroke, Vec2};

use super::Corners;
use super::normals::right_of;
use super::side::{EvoluteRun, Settings, SideBuilder, normals};
use super::sink::Sink;
use crate::area::AreaError;
use crate::area::budget::{check_tolerance, magnitude};
use crate::curve::measure::arc_length::RELATIVE_ERROR;
use crate::curve::path::dash::{DashPattern, Dasher, Run};
use crate::flatten::element::{Element, Step};
use crate::{Cubic, Curve, Quadratic, Segment};

/// The fraction of the tolerance for the sides. The rest is for placing dashes, and for rounding.
pub(super) const SIDE_FRACTION: f64 = 0.97;
/// The fraction for the error in arc length when dashes are placed. See `docs/areas.md`, "Dashes".
const DASH_FRACTION: f64 = 0.02;
const MAX_DASHES: usize = 10_000_000;
const MAX_SEGMENTS: usize = 50_000_000;

/// The buffers that stroking reuses from one path to the next.
#[derive(Clone, Debug, Default)]
pub(crate) struct Stroker {
    segments: Vec<Segment>,
    dasher: Dasher,
    evolute: EvoluteRun,
}

#[derive(Clone, Copy)]
pub(crate) struct StrokeParams<'a> {
    pub style: &'a Stroke,
    pub corners: Corners,
    pub tolerance: f64,
}

impl Stroker {
    /// Strokes a path into `sink`, one subpath at a time. After an error, the sink may hold a part
    /// of the result.
    pub fn stroke(
        &mut self,
        steps: impl Iterator<Item = impl Step>,
        params: StrokeParams<'_>,
        sink: &mut impl Sink,
    ) -> Result<(), AreaError> {
        check_tolerance(params.tolerance, 0.0)?;
        AreaError::require(
            params.style.width >= 0.0 && params.style.width.is_finite(),
            "width",
            "finite and not negative",
        )?;
        check_corners(params.corners)?;
        let mut usage = Usage {
            dashes: 0.0,
            first_segment: sink.len(),
        };
        // The start of the latest subpath, and where it has come to.
        let mut ends: Option<(Point, Point)> = None;
        let mut is_open = false;
        self.segments.clear();
        for step in steps {
            let from = |first: Point| ends.map_or(first, |(_, current)| current);
            let segment: Segment = match step.element() {
                Element::Path(PathEl::MoveTo(start)) => {
                    self.finish(false, params, &mut usage, sink)?;
                    ends = Some((start, start));
                    is_open = true;
                    continue;
                }
                Element::Path(PathEl::ClosePath) => {
                    if let Some((start, current)) = ends.filter(|_| is_open) {
                        self.segments.push(Line::new(current, start).into());
                        self.finish(true, params, &mut usage, sink)?;
                        ends = Some((start, start));
                    }
                    is_open = false;
                    continue;
                }
                Element::Path(PathEl::LineTo(end)) => Line::new(from(end), end).into(),
                Element::Path(PathEl::QuadTo(handle, end)) => {
                    Quadratic::new(from(handle), handle, end).into()
                }
                Element::Path(PathEl::CurveTo(first, second, end)) => {
                    Cubic::new(from(first), first, second, end).into()
                }
                Element::Arc(arc) => (*arc).into(),
            };
            ends = Some((
                ends.map_or(segment.start(), |(start, _)| start),
                segment.end(),
            ));
            is_open = true;
            self.segments.push(segment);
        }
        self.finish(false, params, &mut usage, sink)
    }

    /// Strokes the segments so far as one subpath.
    fn finish(
        &mut self,
        is_closed: bool,
        params: StrokeParams<'_>,
        usage: &mut Usage,
        sink: &mut impl Sink,
    ) -> Result<(), AreaError> {
        let Self {
            segments,
            dasher,
            evolute,
        } = self;
        let Some(first) = segments.first() else {
            return Ok(());
        };
        let StrokeParams {
            style,
            corners,
            tolerance,
        } = params;
        let magnitude = magnitude(&*segments)? + style.width;
        check_tolerance(tolerance, magnitude)?;
        let pattern = DashPattern::new(&style.dash_pattern, style.dash_offset);
        let has_round_ends = (is_closed && pattern.is_none())
            || (style.start_cap == Cap::Round && style.end_cap == Cap::Round);
        let mut settings = side_settings(
            style.width / 2.0,
            corners,
            tolerance * SIDE_FRACTION,
            magnitude,
        );
        // What lies beyond the evolute is covered anyway only if the ends are round too.
        settings.draws_beyond_evolute |= !has_round_ends;
        let run = Run {
            start: first.start(),
            segments,
            is_closed,
            heading: Vec2::new(1.0, 0.0),
        };
        let mut draw = |run: Run<'_>| {
            if style.width > 0.0 {
                draw(
                    run,
                    [style.start_cap, style.end_cap],
                    settings,
                    evolute,
                    sink,
                );
            }
            AreaError::at_most(sink.len() - usage.first_segment, MAX_SEGMENTS, "segments")
        };
        if let Some(pattern) = pattern {
            let length: f64 = segments.iter().map(rough_length).sum();
            usage.dashes += pattern.count(length);
            AreaError::at_most(usage.dashes as usize, MAX_DASHES, "dashes")?;
            let finest = length * RELATIVE_ERROR / DASH_FRACTION;
            if tolerance < finest {
                return Err(AreaError::ToleranceTooFine { tolerance, finest });
            }
            let heading = segments
                .iter()
                .find_map(Segment::start_direction)
                .unwrap_or(run.heading);
            dasher.for_each(Run { heading, ..run }, pattern, draw)?;
        } else {
            draw(run)?;
        }
        segments.clear();
        Ok(())
    }
}

/// What one path has used of the limits.
struct Usage {
    dashes: f64,
    first_segment: usize,
}

pub(in crate::area) fn check_corners(corners: Corners) -> Result<(), AreaError> {
    AreaError::require(
        corners.join != Join::Miter || (corners.miter_limit >= 0.0 && corners.miter_limit <= 1e9),
        "miter limit",
        "from 0 to 1e9",
    )
}

/// The settings for the sides of a path whose coordinates are at most `magnitude`.
pub(in crate::area) fn side_settings(
    radius: f64,
    corners: Corners,
    error: f64,
    magnitude: f64,
) -> Settings {
    Settings {
        radius,
        corners,
        error,
        rounding: 64.0 * f64::EPSILON * magnitude,
        draws_beyond_evolute: corners.join != Join::Round,
    }
}

/// Estimates a segment's length for counting dashes, with no allocation. For an arc it is an upper
/// bound.
fn rough_length(segment: &Segment) -> f64 {
    match segment {
        Segment::Arc(arc) => arc.radii().x * arc.sweep(),
        _ => segment.length(f64::INFINITY),
    }
}

/// Strokes one subpath or dash. A closed one gives a contour for each side. An open one gives a
/// single contour: out along the right side, round the cap, and back.
fn draw(
    run: Run<'_>,
    [start_cap, end_cap]: [Cap; 2],
    settings: Settings,
    evolute: &mut EvoluteRun,
    sink: &mut impl Sink,
) {
    let forward = run.segments.iter().copied();
    let back = run.segments.iter().rev().map(Segment::reversed);
    let first_normal = run
        .segments
        .iter()
        .find_map(|segment| normals(segment, settings.rounding))
        .map(|[first, _]| first);
    // The segments of so small a loop may count as points and have no normals, so it is stroked as
    // if it were open.
    let is_tiny = |segment: &Segment| {
        [0.3, 0.7, 1.0]
            .iter()
            .all(|&t| segment.eval(t).distance(run.start) <= 256.0 * settings.rounding)
    };
    if run.is_closed && !run.segments.iter().all(is_tiny) {
        SideBuilder::around(settings, sink, evolute, forward);
        SideBuilder::around(settings, sink, evolute, back);
    } else if first_normal.is_some() || start_cap != Cap::Butt || end_cap != Cap::Butt {
        let normal = first_normal.unwrap_or(right_of(run.heading.normalize()));
        let mut side = SideBuilder::begin(settings, sink, evolute, run.start, normal);
        side.follow(forward, None);
        side.cap(end_cap);
        side.follow(back, None);
        side.snap_to(run.start, -normal);
        side.cap(start_cap);
        side.close();
    }
}
