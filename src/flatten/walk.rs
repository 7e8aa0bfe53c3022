//! Follows a path's elements, and hands each segment to its flattener.

use kurbo::{PathEl, Point};

use super::arc::flatten_arc;
use super::budget::{Refusal, check_finite};
use super::settings::Settings;
use super::vertices::Vertices;
use super::{FlattenError, Polylines};
use crate::{EllipticalArc, OutlineEl};

#[expect(unnameable_types, reason = "it only seals `PathSource`")]
pub enum Element<'a> {
    Path(PathEl),
    Arc(&'a EllipticalArc),
}

/// An element of a kurbo path or of an outline.
#[expect(unnameable_types, reason = "it only seals `PathSource`")]
pub trait Step: Copy {
    fn element(&self) -> Element<'_>;
}

impl Step for PathEl {
    #[inline(always)]
    fn element(&self) -> Element<'_> {
        Element::Path(*self)
    }
}

impl Step for &OutlineEl {
    #[inline(always)]
    fn element(&self) -> Element<'_> {
        Element::Path(match **self {
            OutlineEl::MoveTo(point) => PathEl::MoveTo(point),
            OutlineEl::LineTo(end) => PathEl::LineTo(end),
            OutlineEl::QuadTo(handle, end) => PathEl::QuadTo(handle, end),
            OutlineEl::CurveTo(first, second, end) => PathEl::CurveTo(first, second, end),
            OutlineEl::ArcTo(ref arc) => return Element::Arc(arc),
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
    /// It ended a subpath, and appended the way back to its start if that has any length.
    Close,
}

impl Pencil for Settings {
    #[inline(always)]
    fn start(&self, point: Point) -> Result<Point, Refusal> {
        check_finite(&[point]).map(|()| point)
    }

    #[inline(always)]
    fn line(&self, &[_, end]: &[Point; 2], out: &mut Vertices) -> Result<(), Refusal> {
        check_finite(&[end]).map(|()| out.push(end, 1.0))
    }

    #[inline(always)]
    fn curve<const N: usize>(
        &self,
        points: &[Point; N],
        out: &mut Vertices,
    ) -> Result<(), Refusal> {
        self.bezier(points, 0.0, out)
    }

    fn settings(&self) -> &Settings {
        self
    }
}

/// Turns the segments of a path into vertices.
pub(super) trait Pencil {
    /// The vertex that begins a subpath.
    fn start(&self, point: Point) -> Result<Point, Refusal>;
    fn line(&self, points: &[Point; 2], out: &mut Vertices) -> Result<(), Refusal>;
    fn curve<const N: usize>(&self, points: &[Point; N], out: &mut Vertices)
    -> Result<(), Refusal>;
    fn settings(&self) -> &Settings;

    /// Appends one polyline for each subpath, or nothing if a step is refused.
    #[inline(always)]
    fn append(
        &self,
        steps: impl Iterator<Item = impl Step>,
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
                Event::Close if points.len() == first + 1 => points.push(points[first]),
                Event::Draw | Event::Close => {}
            })?;
            finish(points, first);
            Ok(())
        })
    }

    /// Flattens each step into `points`, and tells `observe` after each.
    #[inline(always)]
    fn walk(
        &self,
        steps: impl Iterator<Item = impl Step>,
        points: &mut Vec<Point>,
        mut observe: impl FnMut(Event, &mut Vec<Point>),
    ) -> Result<(), FlattenError> {
        let mut pen = Pen::default();
        let mut steps = steps.enumerate();
        let mut next = steps.next();
        // With the first move out of the loop, the loop vanishes for a path that is known to be one
        // segment.
        if let Some(Element::Path(first @ PathEl::MoveTo(_))) =
            next.as_ref().map(|(_, step)| step.element())
        {
            if let Err(refusal) = self.take(first, &mut pen, points, &mut observe) {
                return Err(self.worst_error(refusal, 0, pen, steps));
            }
            next = steps.next();
        }
        while let Some((index, step)) = next {
            if let Err(refusal) = self.take(step, &mut pen, points, &mut observe) {
                return Err(self.worst_error(refusal, index, pen, steps));
            }
            next = steps.next();
        }
        Ok(())
    }

    /// The rest is tried too, so that the tolerance that the error names works for all of it.
    #[inline(always)]
    fn worst_error(
        &self,
        refusal: Refusal,
        index: usize,
        mut pen: Pen,
        rest: impl Iterator<Item = (usize, impl Step)>,
    ) -> FlattenError {
        let mut error = self.settings().tolerance.error(refusal, index);
        for (index, step) in rest {
            error = self.try_step(step, index, &mut pen, error);
        }
        error
    }

    #[cold]
    fn try_step(
        &self,
        step: impl Step,
        index: usize,
        pen: &mut Pen,
        error: FlattenError,
    ) -> FlattenError {
        let taken = self.take(step, pen, &mut Vec::new(), &mut |_, _| {});
        taken.map_or_else(
            |refusal| error.worse(self.settings().tolerance.error(refusal, index)),
            |()| error,
        )
    }

    #[inline(always)]
    fn take(
        &self,
        step: impl Step,
        pen: &mut Pen,
        points: &mut Vec<Point>,
        observe: &mut impl FnMut(Event, &mut Vec<Point>),
    ) -> Result<(), Refusal> {
        match step.element() {
            Element::Path(PathEl::MoveTo(start)) => {
                *pen = Pen {
                    start,
                    current: start,
                    state: State::Open,
                };
                return self
                    .start(start)
                    .map(|start| observe(Event::Move(start), points));
            }
            Element::Path(PathEl::ClosePath) => {
                if pen.state == State::Open {
                    pen.state = State::Closed;
                    if pen.current != pen.start {
                        self.line(&[pen.current, pen.start], &mut Vertices::new(points))?;
                    }
                    observe(Event::Close, points);
                }
                return Ok(());
            }
            Element::Path(PathEl::LineTo(end)) => {
                let from = self.go_on(pen, end, end, points, observe)?;
                self.line(&[from, end], &mut Vertices::new(points))
            }
            Element::Path(PathEl::QuadTo(handle, end)) => {
                let from = self.go_on(pen, handle, end, points, observe)?;
                self.curve(&[from, handle, end], &mut Vertices::new(points))
            }
            Element::Path(PathEl::CurveTo(first, second, end)) => {
                let from = self.go_on(pen, first, end, points, observe)?;
                self.curve(&[from, first, second, end], &mut Vertices::new(points))
            }
            Element::Arc(arc) => {
                self.go_on(pen, arc.start(), arc.end(), points, observe)?;
                flatten_arc(arc, *self.settings(), &mut Vertices::new(points))
            }
        }?;
        observe(Event::Draw, points);
        Ok(())
    }

    /// Moves the pen to `end`, and gives the point that it came from. If no subpath is open, it
    /// begins one.
    #[inline(always)]
    fn go_on(
        &self,
        pen: &mut Pen,
        first: Point,
        end: Point,
        points: &mut Vec<Point>,
        observe: &mut impl FnMut(Event, &mut Vec<Point>),
    ) -> Result<Point, Refusal> {
        if pen.state != State::Open {
            let start = if pen.state == State::Fresh {
                first
            } else {
                pen.start
            };
            *pen = Pen {
                start,
                current: start,
                state: State::Open,
            };
            observe(Event::Move(self.start(start)?), points);
        }
        Ok(std::mem::replace(&mut pen.current, end))
    }
}

/// Where a walk stands.
#[derive(Clone, Copy, Default)]
pub(super) struct Pen {
    /// The start of the latest subpath.
    start: Point,
    current: Point,
    state: State,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum State {
    #[default]
    Fresh,
    Open,
    Closed,
}
