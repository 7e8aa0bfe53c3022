//! Follows a path's elements, and hands each segment to its flattener.

use fearless_simd::Level;
use kurbo::{PathEl, Point};

use super::arc::flatten_arc;
use super::budget::{Refusal, Tolerance, check_finite};
use super::cubic::flatten_bezier;
use super::vertices::Vertices;
use super::{FlattenError, Mode, Polylines};
use crate::{EllipticalArc, OutlineEl};

/// All that decides where vertices go.
#[derive(Clone, Copy, Debug)]
pub(super) struct Settings {
    pub tolerance: Tolerance,
    pub mode: Mode,
    /// `None` is the scalar path.
    pub level: Option<Level>,
}

/// An element of a kurbo path or of an outline.
pub(super) enum Step<'a> {
    Path(PathEl),
    Arc(&'a EllipticalArc),
}

impl<'a> From<&'a OutlineEl> for Step<'a> {
    fn from(element: &'a OutlineEl) -> Self {
        Self::Path(match *element {
            OutlineEl::MoveTo(point) => PathEl::MoveTo(point),
            OutlineEl::LineTo(end) => PathEl::LineTo(end),
            OutlineEl::QuadTo(handle, end) => PathEl::QuadTo(handle, end),
            OutlineEl::CurveTo(first, second, end) => PathEl::CurveTo(first, second, end),
            OutlineEl::ArcTo(ref arc) => return Self::Arc(arc),
            OutlineEl::ClosePath => PathEl::ClosePath,
        })
    }
}

/// What a walk along a path has just done.
pub(super) enum Event {
    /// It began a subpath, also where the path only implies one.
    Move(Point),
    /// It appended the vertices of a segment.
    Draw,
    Close {
        start: Point,
    },
}

impl Settings {
    #[inline]
    pub fn bezier<const N: usize>(&self, points: &[Point; N], out: &mut Vertices) -> Result<(), Refusal> {
        match self.mode {
            Mode::Tight => flatten_bezier(points, self.tolerance, self.level, out),
        }
    }

    /// Appends one polyline for each subpath, or nothing if a step is refused.
    pub fn append<'a>(
        &self,
        steps: impl Iterator<Item = Step<'a>>,
        lines: &mut Polylines,
    ) -> Result<(), FlattenError> {
        lines.try_append(|points, ends| {
            let mut first = points.len();
            // Ends the polyline that began at `first`, or drops it if it is only a move.
            let mut finish = |points: &mut Vec<Point>, first: usize| match points.len() - first {
                0 | 1 => points.truncate(first),
                _ => ends.push(points.len()),
            };
            self.walk(steps, points, |event, points| match event {
                Event::Move(start) => {
                    finish(points, first);
                    first = points.len();
                    points.push(start);
                }
                Event::Close { start } if points.len() == first + 1 || points.last() != Some(&start) => {
                    points.push(start);
                }
                Event::Draw | Event::Close { .. } => {}
            })?;
            finish(points, first);
            Ok(())
        })
    }

    /// Flattens each step into `points`, and tells `observe` after each.
    #[inline]
    pub fn walk<'a>(
        &self,
        steps: impl Iterator<Item = Step<'a>>,
        points: &mut Vec<Point>,
        mut observe: impl FnMut(Event, &mut Vec<Point>),
    ) -> Result<(), FlattenError> {
        let mut pen = Pen::default();
        let mut steps = steps.enumerate();
        while let Some((index, step)) = steps.next() {
            if let Err(refusal) = self.take(step, &mut pen, points, &mut observe) {
                // The rest is tried too, so that the tolerance that the error names works for all of it.
                return Err(steps.fold(
                    self.tolerance.error(refusal, index),
                    |error, (index, step)| match self.take(step, &mut pen, &mut Vec::new(), &mut |_, _| {}) {
                        Ok(()) => error,
                        Err(refusal) => error.worse(self.tolerance.error(refusal, index)),
                    },
                ));
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn take(
        &self,
        step: Step,
        pen: &mut Pen,
        points: &mut Vec<Point>,
        observe: &mut impl FnMut(Event, &mut Vec<Point>),
    ) -> Result<(), Refusal> {
        let (first, end) = match step {
            Step::Path(PathEl::MoveTo(start)) => {
                *pen = Pen { start: Some(start), current: Some(start) };
                return check_finite(&[start]).map(|()| observe(Event::Move(start), points));
            }
            Step::Path(PathEl::ClosePath) => {
                if let (Some(start), Some(_)) = (pen.start, pen.current.take()) {
                    observe(Event::Close { start }, points);
                }
                return Ok(());
            }
            Step::Path(PathEl::LineTo(end)) => (end, end),
            Step::Path(PathEl::QuadTo(first, end) | PathEl::CurveTo(first, _, end)) => (first, end),
            Step::Arc(arc) => (arc.start(), arc.end()),
        };
        let from = match pen.current.replace(end) {
            Some(current) => current,
            None => {
                let start = *pen.start.get_or_insert(first);
                check_finite(&[start])?;
                observe(Event::Move(start), points);
                start
            }
        };
        let mut out = Vertices { points, parameters: None };
        match step {
            Step::Path(PathEl::CurveTo(_, second, _)) => self.bezier(&[from, first, second, end], &mut out),
            Step::Path(PathEl::QuadTo(..)) => self.bezier(&[from, first, end], &mut out),
            Step::Path(_) => check_finite(&[end]).map(|()| out.push(end, 1.0)),
            Step::Arc(arc) => flatten_arc(arc, self.tolerance, &mut out),
        }?;
        observe(Event::Draw, points);
        Ok(())
    }
}

/// Where a walk stands.
#[derive(Default)]
struct Pen {
    /// The start of the latest subpath.
    start: Option<Point>,
    /// The current point, while that subpath is open.
    current: Option<Point>,
}
