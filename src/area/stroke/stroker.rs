//! Strokes subpaths: their dashes, their two sides and their caps.

use kurbo::{Cap, Join};

use super::normals::right_of;
use super::side::{EvoluteRun, Move, Settings, SideBuilder};
use super::sink::Sink;
use super::sweep::{Piece, Sweep};
use super::view::View;
use super::{Corners, StrokeStyle};
use crate::area::AreaError;
use crate::area::budget::check_tolerance;
use crate::curve::measure::arc_length::RELATIVE_ERROR;
use crate::curve::path::dash::{DashPattern, Dasher, Run};
use crate::{Curve, Segment};

/// The fraction of the tolerance for the sides. The rest is for placing dashes, and for rounding.
pub(super) const SIDE_FRACTION: f64 = 0.97;
/// The fraction for the error in arc length when dashes are placed. See `docs/areas.md`, "Dashes".
const DASH_FRACTION: f64 = 0.02;
const MAX_DASHES: usize = 10_000_000;
const MAX_SEGMENTS: usize = 50_000_000;

/// What holds for all subpaths of one path, and what they have used of the limits.
pub(super) struct Job<'a> {
    pub style: StrokeStyle<'a>,
    view: Option<&'a View>,
    dashes: f64,
    segments: usize,
}

impl<'a> Job<'a> {
    #[inline]
    pub fn new(style: StrokeStyle<'a>, view: Option<&'a View>) -> Result<Self, AreaError> {
        let width = style.stroke.width;
        AreaError::require(
            width >= 0.0 && width.is_finite(),
            "width",
            "finite and not negative",
        )?;
        check_corners(style.corners)?;
        Ok(Self {
            style,
            view,
            dashes: 0.0,
            segments: 0,
        })
    }
}

/// The buffers that stroking reuses from one subpath to the next.
#[derive(Debug, Default)]
pub(super) struct Stroker {
    dasher: Dasher,
    sides: SideBuffers,
}

#[derive(Debug, Default)]
struct SideBuffers {
    evolute: EvoluteRun,
    left: Vec<Move>,
}

impl Stroker {
    /// Strokes a subpath whose coordinates are at most `magnitude`. After an error, the sink may
    /// hold a part of the result.
    pub fn stroke<S: Sink>(
        &mut self,
        run: Run<'_>,
        magnitude: f64,
        tolerance: f64,
        job: &mut Job<'_>,
        sink: &mut S,
    ) -> Result<(), AreaError> {
        let Job { style, view, .. } = *job;
        let StrokeStyle { stroke, corners } = style;
        let magnitude = magnitude + stroke.width;
        check_tolerance(tolerance, magnitude)?;
        let is_hidden = |run: &Run<'_>| {
            view.is_some_and(|view| view.hides_segments(run.start, run.segments, style.reach()))
        };
        if is_hidden(&run) {
            return Ok(());
        }
        let pattern = DashPattern::new(&stroke.dash_pattern, stroke.dash_offset);
        let caps = [stroke.start_cap, stroke.end_cap];
        let has_round_ends = (run.is_closed && pattern.is_none()) || caps == [Cap::Round; 2];
        let mut settings = side_settings(
            stroke.width / 2.0,
            corners,
            tolerance * SIDE_FRACTION,
            magnitude,
        );
        // What lies beyond the evolute is covered anyway only if the ends are round too.
        settings.draws_beyond_evolute |= !has_round_ends;
        let mut draw = |run: Run<'_>, sink: &mut S| {
            let before = sink.len();
            if settings.radius > 0.0 {
                self.sides.draw(run, caps, settings, view, sink);
            }
            job.segments += sink.len() - before;
            AreaError::at_most(job.segments, MAX_SEGMENTS, "segments")
        };
        let Some(pattern) = pattern else {
            return draw(run, sink);
        };

        let length: f64 = run.segments.iter().map(rough_length).sum();
        let mut count_dashes = |count: f64| {
            job.dashes += count;
            AreaError::at_most(job.dashes as usize, MAX_DASHES, "dashes")
        };
        // With a viewport, only the dashes that are not skipped count.
        if view.is_none() {
            count_dashes(pattern.count(length))?;
        }
        let finest = length * RELATIVE_ERROR / DASH_FRACTION;
        if tolerance < finest {
            return Err(AreaError::ToleranceTooFine { tolerance, finest });
        }
        let heading = run.segments.iter().find_map(Segment::start_direction);
        let run = Run {
            heading: heading.unwrap_or(run.heading),
            ..run
        };
        let clearance = |point| match view {
            Some(view) => count_dashes(1.0).map(|()| view.clearance([point]) - style.reach()),
            None => Ok(0.0),
        };
        let start = sink.len();
        let mut last_dash = start;
        let is_first_last = self
            .dasher
            .for_each_visible(run, pattern, clearance, |dash| {
                last_dash = sink.len();
                if is_hidden(&dash) {
                    Ok(())
                } else {
                    draw(dash, sink)
                }
            })?;
        if is_first_last {
            sink.move_to_front(start, last_dash);
        }
        Ok(())
    }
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

impl SideBuffers {
    /// Strokes one subpath or dash. A closed one gives a contour for each side. An open one gives a
    /// single contour: out along the right side, round the cap, and back.
    fn draw<S: Sink>(
        &mut self,
        run: Run<'_>,
        [start_cap, end_cap]: [Cap; 2],
        settings: Settings,
        view: Option<&View>,
        sink: &mut S,
    ) {
        let Self { evolute, left } = self;
        let mut rest = run.segments.iter();
        let first = Piece::next(&mut rest, settings.rounding);
        let (start, normal) = match first {
            Some(first) => (first.segment.start(), first.normals[0]),
            None if start_cap == Cap::Butt && end_cap == Cap::Butt => return,
            None => (run.start, right_of(run.heading.normalize())),
        };
        // The segments of so small a loop may count as points and have no normals, so it is stroked
        // as if it were open.
        let is_tiny = |segment: &Segment| {
            [1.0, 0.3, 0.7]
                .iter()
                .all(|&t| segment.eval(t).distance(run.start) <= 256.0 * settings.rounding)
        };
        let closing = first.filter(|_| run.is_closed && !run.segments.iter().all(is_tiny));

        left.clear();
        let mut side = SideBuilder::begin(settings, sink, evolute, start, normal);
        let mut sweep = Sweep::new(&mut side, Some(left), view);
        if let Some(first) = first {
            let onward = closing.map(|first| (normal, Some(first.segment)));
            sweep.follow(first, rest, onward);
        }
        let (end, end_normal, last_line) = (sweep.foot, -sweep.normal, sweep.line_length);
        if let Some(first) = closing {
            side.close_with_join(start, normal, [last_line, first.line_length]);
            side = SideBuilder::begin(settings, sink, evolute, end, end_normal);
        } else {
            side.cap(end_cap);
        }
        left.iter().rev().for_each(|next| side.make(next));
        if let Some(first) = closing {
            side.close_with_join(end, end_normal, [first.line_length, last_line]);
        } else {
            side.snap_to(start, -normal);
            side.cap(start_cap);
            side.close();
        }
    }
}
