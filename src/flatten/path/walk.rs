//! The general way to flatten a path: one element at a time, with every check.
//!
//! It keeps track of subpaths, takes the elements that the fast path declines, and reports all
//! errors.

use kurbo::{PathEl, Point};

use crate::flatten::bound::budget::{SegmentError, check_finite};
use crate::flatten::element::{Element, Step};
use crate::flatten::segment::ellipse::flatten_arc;
use crate::flatten::settings::Settings;
use crate::flatten::vertices::Vertices;
use crate::{EllipticalArc, FlattenError};

/// Flattens single segments with any coordinates, and fails if it can't keep the tolerance.
pub(crate) trait SegmentFlattener {
    fn settings(&self) -> &Settings;
    /// Checks the first point of a subpath, and returns its vertex.
    fn start(&self, point: Point) -> Result<Point, SegmentError>;
    /// Appends the vertices of a line after its start.
    fn line(&self, points: &[Point; 2], out: &mut Vertices) -> Result<(), SegmentError>;
    /// Appends the vertices of a quadratic or a cubic after its start.
    fn curve<const N: usize>(
        &self,
        points: &[Point; N],
        out: &mut Vertices,
    ) -> Result<(), SegmentError>;
    /// Appends the vertices of an arc after its start.
    fn arc(&self, arc: &EllipticalArc, out: &mut Vertices) -> Result<(), SegmentError>;
}

impl SegmentFlattener for Settings {
    #[inline]
    fn settings(&self) -> &Settings {
        self
    }

    #[inline]
    fn start(&self, point: Point) -> Result<Point, SegmentError> {
        check_finite(&[point]).map(|()| point)
    }

    #[inline]
    fn line(&self, &[_, end]: &[Point; 2], out: &mut Vertices) -> Result<(), SegmentError> {
        check_finite(&[end]).map(|()| out.push(end, 1.0))
    }

    #[inline(always)]
    fn curve<const N: usize>(
        &self,
        points: &[Point; N],
        out: &mut Vertices,
    ) -> Result<(), SegmentError> {
        self.bezier(points, 0.0, out)
    }

    #[inline]
    fn arc(&self, arc: &EllipticalArc, out: &mut Vertices) -> Result<(), SegmentError> {
        flatten_arc(arc, *self, 0.0, out)
    }
}

/// Receives the structure of a path from a walk.
pub(crate) trait Subpaths {
    /// Called when a subpath begins, with or without a `MoveTo`.
    fn begin(&mut self, start: Point, out: &mut Vertices);
    /// Called after the vertices of a segment have been appended.
    fn drawn(&mut self, _: &mut Vertices) {}
    /// Called when a subpath is closed, after the closing line has been appended if it has any
    /// length.
    fn close(&mut self, out: &mut Vertices);
}

/// Makes a polyline of each subpath, by recording where each ends in the output.
pub(crate) struct PolylineEnds<'a> {
    pub ends: &'a mut Vec<usize>,
    /// Where the latest polyline begins.
    pub first: usize,
}

impl PolylineEnds<'_> {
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

impl Subpaths for PolylineEnds<'_> {
    #[inline(always)]
    fn begin(&mut self, start: Point, out: &mut Vertices) {
        self.finish(out);
        out.push(start, 0.0);
    }

    #[inline(always)]
    fn close(&mut self, out: &mut Vertices) {
        // A closed subpath with no segment is a dot, which has its point twice.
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

/// The current point and subpath of a walk, in the path's own coordinates.
#[derive(Clone, Copy, Default)]
pub(crate) struct Cursor {
    /// The start of the latest subpath.
    pub start: Point,
    pub current: Point,
    pub state: SubpathState,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum SubpathState {
    /// No subpath has begun.
    #[default]
    Fresh,
    /// A subpath has begun and has not been closed.
    Open,
    /// The latest subpath was closed. A further segment begins a new one at its start.
    Closed,
}

/// The state of flattening one path: its current point and its output.
pub(crate) struct Walk<'a, S> {
    pub cursor: Cursor,
    pub subpaths: S,
    pub out: Vertices<'a>,
}

impl<'a, S: Subpaths> Walk<'a, S> {
    #[inline(always)]
    pub fn new(subpaths: S, out: Vertices<'a>) -> Self {
        Self {
            cursor: Cursor::default(),
            subpaths,
            out,
        }
    }

    /// Flattens one element.
    #[inline(never)]
    pub fn flatten_element(
        &mut self,
        flattener: &impl SegmentFlattener,
        element: Element,
    ) -> Result<(), SegmentError> {
        self.flatten_element_inline(flattener, element)
    }

    /// Like [`flatten_element`](Self::flatten_element), but inlined for a caller where the compiler
    /// may know the element's kind.
    #[inline(always)]
    pub fn flatten_element_inline(
        &mut self,
        flattener: &impl SegmentFlattener,
        element: Element,
    ) -> Result<(), SegmentError> {
        match element {
            Element::Path(PathEl::MoveTo(start)) => return self.begin(flattener, start),
            Element::Path(PathEl::ClosePath) => {
                let Cursor {
                    start,
                    current,
                    state,
                } = self.cursor;
                if state == SubpathState::Open {
                    self.cursor.state = SubpathState::Closed;
                    if current != start {
                        flattener.line(&[current, start], &mut self.out)?;
                    }
                    self.subpaths.close(&mut self.out);
                }
                return Ok(());
            }
            Element::Path(PathEl::LineTo(end)) => {
                let from = self.advance(flattener, end, end)?;
                flattener.line(&[from, end], &mut self.out)
            }
            Element::Path(PathEl::QuadTo(handle, end)) => {
                let from = self.advance(flattener, handle, end)?;
                flattener.curve(&[from, handle, end], &mut self.out)
            }
            Element::Path(PathEl::CurveTo(first, second, end)) => {
                let from = self.advance(flattener, first, end)?;
                flattener.curve(&[from, first, second, end], &mut self.out)
            }
            Element::Arc(arc) => {
                self.advance(flattener, arc.start(), arc.end())?;
                flattener.arc(arc, &mut self.out)
            }
        }?;
        self.subpaths.drawn(&mut self.out);
        Ok(())
    }

    #[inline(always)]
    fn begin(
        &mut self,
        flattener: &impl SegmentFlattener,
        start: Point,
    ) -> Result<(), SegmentError> {
        self.cursor = Cursor {
            start,
            current: start,
            state: SubpathState::Open,
        };
        self.subpaths.begin(flattener.start(start)?, &mut self.out);
        Ok(())
    }

    /// Makes `end` the current point, and returns the previous one.
    ///
    /// If no subpath is open, it first begins one: at the start of the closed subpath, or at
    /// `first` if there has been none.
    #[inline(always)]
    fn advance(
        &mut self,
        flattener: &impl SegmentFlattener,
        first: Point,
        end: Point,
    ) -> Result<Point, SegmentError> {
        match self.cursor.state {
            SubpathState::Open => {}
            SubpathState::Fresh => self.begin(flattener, first)?,
            SubpathState::Closed => self.begin(flattener, self.cursor.start)?,
        }
        Ok(std::mem::replace(&mut self.cursor.current, end))
    }

    /// Returns the error to report for a failure at element `index`.
    ///
    /// It also flattens the `rest` of the path and discards the result, so that a tolerance that
    /// the error suggests works for the whole path.
    #[cold]
    pub fn worst_error(
        &self,
        flattener: &impl SegmentFlattener,
        failure: SegmentError,
        index: usize,
        rest: impl Iterator<Item = impl Step>,
    ) -> FlattenError {
        let tolerance = flattener.settings().tolerance;
        let mut buffer = Vec::new();
        let ignore: fn(PathEl) = drop;
        let mut walk = Walk {
            cursor: self.cursor,
            subpaths: Callback(ignore),
            out: Vertices::new(&mut buffer, 0),
        };
        let mut error = tolerance.error(failure, index);
        for (step, index) in rest.zip(index + 1..) {
            if let Err(failure) = walk.flatten_element(flattener, step.element()) {
                error = error.worse(tolerance.error(failure, index));
            }
        }
        error
    }
}
