//! Follows a path's elements one by one, and hands each segment to its flattener.

use kurbo::{PathEl, Point};

use crate::FlattenError;
use crate::flatten::bound::budget::{Refusal, check_finite};
use crate::flatten::element::{Element, Step};
use crate::flatten::segment::ellipse::flatten_arc;
use crate::flatten::settings::Settings;
use crate::flatten::vertices::Vertices;

/// Turns the segments of a path into vertices, one at a time, whatever their numbers.
pub(crate) trait Pencil {
    fn settings(&self) -> &Settings;
    /// The vertex that begins a subpath.
    fn start(&self, point: Point) -> Result<Point, Refusal>;
    fn line(&self, points: &[Point; 2], out: &mut Vertices) -> Result<(), Refusal>;
    fn curve<const N: usize>(&self, points: &[Point; N], out: &mut Vertices)
    -> Result<(), Refusal>;
}

impl Pencil for Settings {
    #[inline]
    fn settings(&self) -> &Settings {
        self
    }

    #[inline]
    fn start(&self, point: Point) -> Result<Point, Refusal> {
        check_finite(&[point]).map(|()| point)
    }

    #[inline]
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
}

/// What is told of the subpaths that a walk meets.
pub(crate) trait Subpaths {
    /// One begins, also where the path only implies it.
    fn begin(&mut self, start: Point, out: &mut Vertices);
    /// The vertices of a segment were appended.
    fn drawn(&mut self, _: &mut Vertices) {}
    /// One was closed, and the way back to its start appended if that has any length.
    fn close(&mut self, out: &mut Vertices);
}

/// Makes a polyline of each subpath.
pub(crate) struct Ends<'a> {
    pub ends: &'a mut Vec<usize>,
    /// Where the latest polyline begins.
    pub first: usize,
}

impl Ends<'_> {
    /// Ends the latest polyline, or drops it if it is only a move.
    #[inline(always)]
    pub fn finish(&mut self, out: &mut Vertices) {
        if out.len() - self.first > 1 {
            self.first = out.len();
            self.ends.push(self.first);
        } else {
            out.set_len(self.first);
        }
    }
}

impl Subpaths for Ends<'_> {
    #[inline(always)]
    fn begin(&mut self, start: Point, out: &mut Vertices) {
        self.finish(out);
        out.push(start, 0.0);
    }

    #[inline(always)]
    fn close(&mut self, out: &mut Vertices) {
        if out.len() == self.first + 1 {
            out.push(out.points()[self.first], 1.0);
        }
    }
}

/// Passes each vertex on as an element of a path, and keeps none.
pub(crate) struct Callback<F>(pub F);

impl<F: FnMut(PathEl)> Subpaths for Callback<F> {
    fn begin(&mut self, start: Point, _: &mut Vertices) {
        self.0(PathEl::MoveTo(start));
    }

    fn drawn(&mut self, out: &mut Vertices) {
        out.points()
            .iter()
            .for_each(|&point| self.0(PathEl::LineTo(point)));
        out.set_len(0);
    }

    fn close(&mut self, out: &mut Vertices) {
        out.set_len(0);
        self.0(PathEl::ClosePath);
    }
}

/// Where a walk stands.
#[derive(Clone, Copy, Default)]
pub(crate) struct Pen {
    /// The start of the latest subpath.
    pub start: Point,
    pub current: Point,
    pub state: State,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum State {
    #[default]
    Fresh,
    Open,
    Closed,
}

/// A walk along a path, and where its vertices go.
pub(crate) struct Walk<'a, S> {
    pub pen: Pen,
    pub subpaths: S,
    pub out: Vertices<'a>,
}

impl<'a, S: Subpaths> Walk<'a, S> {
    #[inline(always)]
    pub fn new(subpaths: S, out: Vertices<'a>) -> Self {
        Self {
            pen: Pen::default(),
            subpaths,
            out,
        }
    }

    /// Flattens one element.
    #[inline(never)]
    pub fn take(&mut self, pencil: &impl Pencil, element: Element) -> Result<(), Refusal> {
        self.take_inline(pencil, element)
    }

    /// The same, for a caller that may know the element's kind.
    #[inline(always)]
    pub fn take_inline(&mut self, pencil: &impl Pencil, element: Element) -> Result<(), Refusal> {
        match element {
            Element::Path(PathEl::MoveTo(start)) => return self.begin(pencil, start),
            Element::Path(PathEl::ClosePath) => {
                let Pen {
                    start,
                    current,
                    state,
                } = self.pen;
                if state == State::Open {
                    self.pen.state = State::Closed;
                    if current != start {
                        pencil.line(&[current, start], &mut self.out)?;
                    }
                    self.subpaths.close(&mut self.out);
                }
                return Ok(());
            }
            Element::Path(PathEl::LineTo(end)) => {
                let from = self.go_on(pencil, end, end)?;
                pencil.line(&[from, end], &mut self.out)
            }
            Element::Path(PathEl::QuadTo(handle, end)) => {
                let from = self.go_on(pencil, handle, end)?;
                pencil.curve(&[from, handle, end], &mut self.out)
            }
            Element::Path(PathEl::CurveTo(first, second, end)) => {
                let from = self.go_on(pencil, first, end)?;
                pencil.curve(&[from, first, second, end], &mut self.out)
            }
            Element::Arc(arc) => {
                self.go_on(pencil, arc.start(), arc.end())?;
                flatten_arc(arc, *pencil.settings(), &mut self.out)
            }
        }?;
        self.subpaths.drawn(&mut self.out);
        Ok(())
    }

    #[inline(always)]
    fn begin(&mut self, pencil: &impl Pencil, start: Point) -> Result<(), Refusal> {
        self.pen = Pen {
            start,
            current: start,
            state: State::Open,
        };
        self.subpaths.begin(pencil.start(start)?, &mut self.out);
        Ok(())
    }

    /// Moves the pen to `end`, and gives the point that it came from. If no subpath is open, it
    /// begins one.
    #[inline(always)]
    fn go_on(&mut self, pencil: &impl Pencil, first: Point, end: Point) -> Result<Point, Refusal> {
        match self.pen.state {
            State::Open => {}
            State::Fresh => self.begin(pencil, first)?,
            State::Closed => self.begin(pencil, self.pen.start)?,
        }
        Ok(std::mem::replace(&mut self.pen.current, end))
    }

    /// The error for a refusal at element `index`. The `rest` is tried too, so that the tolerance
    /// that the error names works for all of it.
    #[cold]
    pub fn worst_error(
        &self,
        pencil: &impl Pencil,
        refusal: Refusal,
        index: usize,
        rest: impl Iterator<Item = impl Step>,
    ) -> FlattenError {
        let tolerance = pencil.settings().tolerance;
        let mut room = Vec::new();
        let ignore: fn(PathEl) = drop;
        let mut walk = Walk {
            pen: self.pen,
            subpaths: Callback(ignore),
            out: Vertices::new(&mut room, 0),
        };
        let mut error = tolerance.error(refusal, index);
        for (step, index) in rest.zip(index + 1..) {
            if let Err(refusal) = walk.take(pencil, step.element()) {
                error = error.worse(tolerance.error(refusal, index));
            }
        }
        error
    }
}
